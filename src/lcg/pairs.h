/* Lazy variables: whether two frames meet, and which goes first, is modelled only on demand. */
#ifndef TTG_LCG_PAIRS_H
#define TTG_LCG_PAIRS_H

#include "lcg/state.h"

/* Finds or makes the pair of two hops on one link, without propagating it; -1 when memory runs
 * out. */
int ttg_pair_of(ttg_lcg *lcg, int a, int b);
/* Likewise the meeting of two messages. */
int ttg_meeting_of(ttg_lcg *lcg, int m, int n);

#endif
