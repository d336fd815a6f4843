/* The rule load by the methods `sums` and `search`, which see that frames cannot be split. */
#ifndef TTG_LCG_PROPAGATORS_PACKING_H
#define TTG_LCG_PROPAGATORS_PACKING_H

#include "lcg/state.h"

bool ttg_pack_interval(ttg_lcg *lcg, int link, ttg_time from, ttg_time to);
/* Contradicts by `peak`, whose terms name hops; returns true if their reasons do not hold. */
bool ttg_overload(ttg_lcg *lcg, int link, ttg_time from, ttg_time to, const ttg_peak *peak);

#endif
