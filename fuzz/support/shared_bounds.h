/* What the checks of the plain bounds and of the solver's both use. */
#ifndef FUZZ_SHARED_BOUNDS_H
#define FUZZ_SHARED_BOUNDS_H

#include "support/specimen.h"

enum { MOST_MULTIPLIERS = 4 };

ttg_windows *plain_windows(const ttg_question *question);
void require_inside(const char *who, const ttg_problem *problem, const ttg_windows *windows,
                    const ttg_plan *plan);
/* Draws multipliers, checks their global bound, and returns it; 0 without one. */
ttg_time require_dual_bound(const specimen *t, ttg_multiplier multipliers[MOST_MULTIPLIERS],
                            int *count);

#endif
