/* The thread pool, which runs the portfolio's jobs in slices. */
#ifndef TTG_SOLVE_POOL_H
#define TTG_SOLVE_POOL_H

#include "solve/clock.h"
#include "solve/incumbent.h"
#include "solve/phase.h"

/* Improves the incumbent until the phase's scope is proved, no job is of use, the phase's share of
 * the limit is spent or the solver is interrupted. */
ttg_status ttg_pool_run(ttg_clock *clock, const ttg_phase *phase, ttg_incumbent *incumbent,
                        ttg_error **error);

#endif
