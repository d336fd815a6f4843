/* Makes the variables, in the state that a checker starts from. */
#ifndef TTG_LCG_BUILD_H
#define TTG_LCG_BUILD_H

#include "lcg/state.h"

void ttg_build(ttg_lcg *lcg, const ttg_plan *basis);
/* The message's hop on that link, or -1. */
int ttg_hop_on(const ttg_lcg *lcg, int m, int link);

#endif
