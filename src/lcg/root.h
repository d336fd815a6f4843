/* The root level: all that holds before any decision. Bounds found elsewhere are derived again
 * here, step by step, so that a certificate can replay them. */
#ifndef TTG_LCG_ROOT_H
#define TTG_LCG_ROOT_H

#include "lcg/state.h"

void ttg_settle_root(ttg_lcg *lcg, const ttg_question *question);

#endif
