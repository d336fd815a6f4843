/* The policy: which engines a phase uses, which of them runs next, and for how long. Nothing here
 * can make a result wrong, only late. */
#ifndef TTG_SOLVE_PORTFOLIO_H
#define TTG_SOLVE_PORTFOLIO_H

#include "solve/job.h"
#include "solve/phase.h"
#include "solve/solver.h"

typedef struct ttg_portfolio ttg_portfolio;

/* NULL when memory runs out. */
ttg_portfolio *ttg_portfolio_create(const ttg_solver *solver, const ttg_phase *phase,
                                    const ttg_incumbent *incumbent);
void ttg_portfolio_free(ttg_portfolio *portfolio);

/* An available job and the work for its next slice, or NULL where none is of use now. `now` and
 * `limit` count from the start of the phase, in units of work, whether work or time is being
 * counted. */
ttg_job *ttg_portfolio_next(ttg_portfolio *portfolio, int64_t now, int64_t limit, int64_t *work);
/* After each slice: what it cost, and whether it gave a better plan. */
void ttg_portfolio_charge(ttg_portfolio *portfolio, const ttg_job *job, int64_t now, int64_t cost,
                          bool improved);

/* The jobs of one kind and scope, which `setup.index` numbers. */
const ttg_job *ttg_portfolio_sibling(const ttg_job *job, int index);

#endif
