/* Periods that do not suit each other: their gcd is the integration cycle, and can be tiny. */
#ifndef TTG_EXPLAIN_AWKWARD_PERIODS_H
#define TTG_EXPLAIN_AWKWARD_PERIODS_H

#include "model/problem.h"

/* Where the problem states no integration cycle, and a frame cannot cross the network within the
 * gcd of the periods although it could within a longer cycle, stores a sentence that names the
 * period to blame and the remedy. Otherwise stores NULL. */
ttg_status ttg_explain_periods(const ttg_problem *problem, ttg_arena *arena,
                               const char **explanation, ttg_error **error);

#endif
