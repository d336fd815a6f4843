/* Branch and bound: asks for a plan just shorter than the best one, so that a refutation proves the
 * optimum. The horizon only falls, and every nogood stays valid. */
#include <stdlib.h>

#include "lcg/lcg.h"
#include "lcg/prover.h"
#include "lcg/tuning.h"

static void *create(const ttg_engine_setup *setup) {
    ttg_prover *prover = calloc(1, sizeof *prover);
    if (prover)
        prover->setup = *setup;
    return prover;
}

static ttg_status step(ttg_prover *prover, const ttg_snapshot *snapshot, ttg_budget *budget,
                       ttg_finding *finding) {
    ttg_time horizon = ttg_prover_ceiling(prover, snapshot) - 1;
    if (prover->lcg && prover->horizon == horizon && ttg_lcg_is_stuck(prover->lcg))
        return ttg_prover_rest(budget);
    return ttg_prover_ask(prover, snapshot, horizon, budget->work, budget, finding);
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    return ttg_prover_run(state, step, MAX_SEARCH_HOPS, snapshot, budget, finding, error);
}

const ttg_engine ttg_lcg_engine = {"lcg", create, run, ttg_prover_destroy};
