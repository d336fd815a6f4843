/* Hands each new predicate to the nogoods that watch it and to the propagators. */
#ifndef TTG_LCG_PROPAGATE_H
#define TTG_LCG_PROPAGATE_H

#include "lcg/propagator.h"

/* Enlists the propagators that apply to the problem. */
void ttg_subscribe(ttg_lcg *lcg);
bool ttg_notify(ttg_lcg *lcg, event kind, int subject);
/* Until nothing changes. A stopped budget ends it early. */
bool ttg_propagate(ttg_lcg *lcg);

#endif
