/* Destructive lower bounding (Klein and Scholl, EJOR 112, 1999): refutes trial bounds between the
 * bound and the makespan, so that a run which ends early still has a strong bound. */
#include <math.h>
#include <stdlib.h>

#include "lcg/lcg.h"
#include "lcg/prover.h"
#include "lcg/tuning.h"

typedef struct {
    ttg_prover prover;
    int64_t patience; /* at so much work the trial bound is lowered */
    double reach;     /* how much of the way up to the makespan the next one goes */
} destructive;

static void *create(const ttg_engine_setup *setup) {
    destructive *self = calloc(1, sizeof *self);
    if (self)
        *self = (destructive){.prover.setup = *setup, .reach = FIRST_REACH};
    return self;
}

/* Whether another engine's bound still awaits its proof. */
static bool is_to_replay(const ttg_prover *prover, const ttg_snapshot *snapshot) {
    return ttg_prover_floor(prover, snapshot) < snapshot->bound &&
           (prover->replayed != snapshot->bound ||
            (prover->lcg && prover->horizon == prover->replayed - 1));
}

/* A trial bound that takes too long is lowered rather than given up, which keeps the nogoods. */
static ttg_status step(ttg_prover *prover, const ttg_snapshot *snapshot, ttg_budget *budget,
                       ttg_finding *finding) {
    destructive *self = (destructive *)prover;
    ttg_time floor = ttg_prover_floor(prover, snapshot), horizon = prover->horizon;
    ttg_time ceiling = ttg_prover_ceiling(prover, snapshot);
    if (prover->lcg &&
        (horizon < floor || (is_to_replay(prover, snapshot) && horizon < snapshot->bound - 1)))
        ttg_prover_abandon(prover);
    if (!prover->lcg || prover->work >= self->patience || horizon >= ceiling ||
        ttg_lcg_is_stuck(prover->lcg)) {
        if (prover->lcg && horizon == floor && ttg_lcg_is_stuck(prover->lcg))
            return ttg_prover_rest(budget);
        self->reach *= prover->lcg && horizon < ceiling ? REACH_SHRINK : 1;
        ttg_time trial = floor + (ttg_time)(self->reach * (double)(ceiling - floor));
        if (floor < snapshot->bound && prover->replayed != snapshot->bound)
            trial = (prover->replayed = snapshot->bound) - 1;
        horizon = prover->lcg ? ttg_min(horizon, trial) : trial;
        self->patience = prover->work + TRIAL_WORK + prover->work / 3;
    }
    ttg_status status =
        ttg_prover_ask(prover, snapshot, horizon, self->patience - prover->work, budget, finding);
    if (status == TTG_NO)
        self->reach = fmax(LEAST_REACH, fmin(2 * self->reach, MOST_REACH));
    return status;
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    ttg_prover *prover = state;
    int64_t most_hops = is_to_replay(prover, snapshot) ? TTG_MAX_HOPS : MAX_SEARCH_HOPS;
    ttg_status status = ttg_prover_run(prover, step, most_hops, snapshot, budget, finding, error);
    /* A problem too large to search may yet get a bound to certify. */
    if (finding->retired && prover->setup.certify)
        finding->retired = ttg_lcg_size(prover->setup.instance, prover->setup.scope,
                                        snapshot->best) > TTG_MAX_HOPS;
    return status;
}

const ttg_engine ttg_destructive_engine = {"destructive", create, run, ttg_prover_destroy};
