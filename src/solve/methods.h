/* Each method of `solve` as a series of phases. */
#ifndef TTG_SOLVE_METHODS_H
#define TTG_SOLVE_METHODS_H

#include "solve/clock.h"
#include "solve/incumbent.h"

/* Runs the solver's method for at most that share of the limit that is left. */
ttg_status ttg_run_method(ttg_clock *clock, double share, ttg_incumbent *incumbent,
                          ttg_error **error);

/* The clause-learning solver proves the result. Then Z3 does, starting from the same verified
 * schedule but from no bound. `agreed` is the widest scope in which both finished; a disagreement
 * is TTG_FAILURE. */
ttg_status ttg_run_cross_check(ttg_clock *clock, double share, ttg_incumbent *incumbent,
                               ttg_scope *agreed, ttg_error **error);

/* What the instance's pins cost: a makespan and a global bound without them. */
typedef struct {
    ttg_time makespan, bound;
} ttg_unpinned;
ttg_status ttg_price_pins(ttg_clock *clock, const ttg_instance *instance, const ttg_plan *plan,
                          ttg_unpinned *unpinned, ttg_error **error);

#endif
