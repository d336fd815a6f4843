/* Shares the threads among the portfolio's jobs, in slices. */
#ifndef TTG_SOLVE_POOL_H
#define TTG_SOLVE_POOL_H

#include "solve/incumbent.h"
#include "solve/solver.h"

/* Fills the incumbent until the solver's scope is proved, no job is of use, the limit is reached or
 * the solver is interrupted. The run began at `start`, a time of ttg_now. `deadline` is when a
 * search must end; it is brought forward by the time that writing the schedule will take. */
ttg_status ttg_pool_run(const ttg_solver *solver, ttg_incumbent *incumbent, double start,
                        double *deadline, ttg_error **error);

#endif
