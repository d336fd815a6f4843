/* The exact optimum of a tiny problem, by a search that shares nothing with the solver or the
 * verifier: every route tree of every copy, every cycle, and both orders of every two frames that
 * clash. */
#ifndef TTG_TESTS_EXHAUSTIVE_H
#define TTG_TESTS_EXHAUSTIVE_H

#include "model/plan.h"

#define EXHAUSTIVE_INFEASIBLE TTG_NEVER
/* The problem is not tiny: too many hops, or too many steps. */
#define EXHAUSTIVE_GAVE_UP (-1)

/* The least makespan in the scope, or one of the two values above. `basis` gives what a narrow
 * scope fixes, and may be NULL for the global one. `plan` may be NULL; it receives an optimal plan
 * for the caller to free, or NULL. Aborts when memory runs out. */
ttg_time exhaustive_optimum(const ttg_instance *instance, ttg_scope scope, const ttg_plan *basis,
                            ttg_plan **plan);
/* The first valid plan in one of many orders of search; NULL where none is found. */
ttg_plan *exhaustive_any(const ttg_instance *instance, int variety);

/* From now on, a search gives up after so many steps in place of five million. */
void exhaustive_limit_steps(int64_t steps);

#endif
