/* The rule load by the method `blend`, for periods that divide one another. The busiest cycle is at
 * or above the mean of any set of cycles. A set with one cycle for each residue modulo q holds the
 * short periods at their mean, whichever cycles they take, and the long ones where they pile up. */
#ifndef TTG_LCG_PROPAGATORS_BLEND_H
#define TTG_LCG_PROPAGATORS_BLEND_H

#include "lcg/propagators/interval.h"

/* Looks for such a set that overloads the interval, whose weights are up to date. */
bool ttg_blend_cycles(ttg_lcg *lcg, const interval *span);

#endif
