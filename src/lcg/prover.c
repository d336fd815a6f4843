#include "lcg/prover.h"

#include <stdlib.h>

#include "base/error.h"
#include "lcg/tuning.h"

void ttg_prover_abandon(ttg_prover *prover) {
    ttg_lcg_free(prover->lcg);
    prover->lcg = NULL;
}

void ttg_prover_destroy(void *state) {
    ttg_prover *prover = state;
    ttg_prover_abandon(prover);
    ttg_plan_free(prover->basis);
    free(prover);
}

/* Older checkers read only version 1, so a proof that comes quickly keeps to its steps. */
static bool is_classic(const ttg_prover *prover) {
    const ttg_engine_setup *setup = &prover->setup;
    int64_t count = ttg_max(setup->instance->problem->message_count, CLASSIC_MESSAGES);
    return setup->certify && !setup->cube && !ttg_problem_has_new_rules(setup->instance->stated) &&
           prover->work < CLASSIC_WORK * CLASSIC_MESSAGES / count;
}

static ttg_lcg *create(const ttg_prover *prover, const ttg_question *question, ttg_budget *budget) {
    const ttg_engine_setup *setup = &prover->setup;
    ttg_lcg *lcg = setup->cube ? ttg_lcg_in_cube(question, setup->cube, setup->certify, budget)
                   : is_classic(prover) ? ttg_lcg_classic(question, budget)
                                        : ttg_lcg_create(question, setup->certify, budget);
    if (lcg)
        ttg_lcg_diversify(lcg, setup->index);
    return lcg;
}

ttg_status ttg_prover_ask(ttg_prover *prover, const ttg_snapshot *snapshot, ttg_time horizon,
                          int64_t most, ttg_budget *budget, ttg_finding *finding) {
    ttg_budget slice = {ttg_min(most, budget->work), budget->stop};
    int64_t granted = slice.work;
    ttg_time ceiling = ttg_prover_ceiling(prover, snapshot);
    ttg_question question = {prover->setup.instance, prover->setup.scope, snapshot->best,
                             .horizon = horizon};
    if (!prover->lcg)
        prover->lcg = create(prover, &question, &slice);
    else if (horizon < prover->horizon || ceiling < prover->hinted)
        ttg_lcg_aim(prover->lcg, horizon, snapshot->best, &slice);
    prover->horizon = horizon;
    prover->hinted = ceiling;
    ttg_status status = TTG_FAILURE;
    if (prover->lcg)
        status = ttg_lcg_run(prover->lcg, &slice, &finding->proof, &finding->plan);
    bool was_classic = is_classic(prover);
    prover->work += granted - slice.work + 1000;
    budget->work -= granted - slice.work + 1000;
    if (status == TTG_NO) {
        finding->bound = ttg_lcg_bound(prover->lcg);
        ttg_prover_abandon(prover);
    } else if (was_classic && !is_classic(prover)) {
        ttg_prover_abandon(prover);
        prover->replayed = 0;
    }
    return status;
}

/* In a narrow scope, other routes or cycles make it another question. */
static bool follow_basis(ttg_prover *prover, const ttg_plan *best) {
    if (prover->setup.scope == TTG_SCOPE_GLOBAL ||
        (prover->basis && ttg_plans_agree(prover->basis, best, prover->setup.scope)))
        return true;
    ttg_prover_abandon(prover);
    ttg_plan_free(prover->basis);
    prover->basis = ttg_plan_copy(best);
    prover->replayed = 0;
    return prover->basis != NULL;
}

ttg_status ttg_prover_run(ttg_prover *prover, ttg_strategy *step, int64_t most_hops,
                          const ttg_snapshot *snapshot, ttg_budget *budget, ttg_finding *finding,
                          ttg_error **error) {
    if ((prover->setup.scope != TTG_SCOPE_GLOBAL && !snapshot->best) ||
        ttg_prover_floor(prover, snapshot) >= ttg_prover_ceiling(prover, snapshot))
        return TTG_OK;
    if (ttg_lcg_size(prover->setup.instance, prover->setup.scope, snapshot->best) > most_hops) {
        finding->retired = true;
        ttg_prover_abandon(prover);
        budget->work = 0;
        return TTG_OK;
    }
    ttg_status status = follow_basis(prover, snapshot->best) ? TTG_UNKNOWN : TTG_FAILURE;
    while (status == TTG_UNKNOWN && ttg_spend(budget, 0))
        status = step(prover, snapshot, budget, finding);
    return status == TTG_FAILURE ? ttg_out_of_memory(error) : TTG_OK;
}
