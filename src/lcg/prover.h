/* What the two engines share: a solver that follows the incumbent from slice to slice. They differ
 * only in the horizon that they ask about. */
#ifndef TTG_LCG_PROVER_H
#define TTG_LCG_PROVER_H

#include "lcg/solver.h"

typedef struct {
    ttg_engine_setup setup;
    ttg_plan *basis; /* of the narrow scope that the solver is in */
    ttg_lcg *lcg;
    ttg_time horizon;
    ttg_time hinted;   /* the makespan of the solver's hint */
    ttg_time replayed; /* the last bound of another engine's that it set out to certify */
    int64_t work;      /* spent in all */
} ttg_prover;

/* One step of an engine, as ttg_prover_ask. */
typedef ttg_status ttg_strategy(ttg_prover *prover, const ttg_snapshot *snapshot,
                                ttg_budget *budget, ttg_finding *finding);

/* An engine's `destroy`, for a state that starts with the prover. */
void ttg_prover_destroy(void *state);
void ttg_prover_abandon(ttg_prover *prover);

/* Works on "at most `horizon`?", which is no higher than the last question unless that is over. */
ttg_status ttg_prover_ask(ttg_prover *prover, const ttg_snapshot *snapshot, ttg_time horizon,
                          int64_t most, ttg_budget *budget, ttg_finding *finding);

/* Takes steps until there is news or the budget is spent, unless there are over `most_hops`. */
ttg_status ttg_prover_run(ttg_prover *prover, ttg_strategy *step, int64_t most_hops,
                          const ttg_snapshot *snapshot, ttg_budget *budget, ttg_finding *finding,
                          ttg_error **error);

static inline ttg_time ttg_prover_floor(const ttg_prover *prover, const ttg_snapshot *snapshot) {
    return prover->setup.certify ? snapshot->certified : snapshot->bound;
}

/* The makespan to beat, or one past the cycle. */
static inline ttg_time ttg_prover_ceiling(const ttg_prover *prover, const ttg_snapshot *snapshot) {
    return snapshot->best ? snapshot->best->makespan
                          : prover->setup.instance->integration_cycle + 1;
}

static inline ttg_status ttg_prover_rest(ttg_budget *budget) {
    budget->work = 0;
    return TTG_UNKNOWN;
}

#endif
