/* Solution-guided search: the saved phases start from a known plan, and return to it. */
#ifndef TTG_LCG_HINT_H
#define TTG_LCG_HINT_H

#include "lcg/state.h"

void ttg_take_hint(ttg_lcg *lcg, const ttg_plan *hint);
void ttg_reset_phases(ttg_lcg *lcg);

#endif
