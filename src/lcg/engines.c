/* The two engines that put questions to a refuter, and differ only in where they aim. */
#include <stdlib.h>

#include "base/error.h"
#include "lcg/solver.h"

#define MAX_SPLIT_HOPS 60000 /* on more, case splits get nowhere */

typedef struct {
    ttg_engine_setup setup;
    ttg_plan *basis; /* of the narrow scope that the refuter is in */
    ttg_lcg *refuter;
    ttg_time horizon;
    ttg_time guessed;       /* the makespan of the plan that the refuter tries first */
    ttg_time replayed;      /* the last bound of another engine's that it set out to certify */
    int64_t work, patience; /* spent in all; and at how much the ladder steps down */
    double reach;           /* how much of the way up to the makespan its next rung goes */
} climber;

static void *create(const ttg_engine_setup *setup) {
    climber *c = calloc(1, sizeof *c);
    if (c)
        *c = (climber){.setup = *setup, .reach = 0.3};
    return c;
}

static void abandon(climber *c) {
    ttg_lcg_free(c->refuter);
    c->refuter = NULL;
}

static void destroy(void *state) {
    climber *c = state;
    abandon(c);
    ttg_plan_free(c->basis);
    free(c);
}

/* The bound so far; and the makespan to beat, or one past the cycle. */
static ttg_time floor_of(const climber *c, const ttg_snapshot *snapshot) {
    return c->setup.certify ? snapshot->certified : snapshot->bound;
}

static ttg_time ceiling_of(const climber *c, const ttg_snapshot *snapshot) {
    return snapshot->best ? snapshot->best->makespan : c->setup.instance->integration_cycle + 1;
}

/* Works on "at most `horizon`?", which is no higher than the last question unless that is over. */
static ttg_status pursue(climber *c, const ttg_snapshot *snapshot, ttg_time horizon, int64_t most,
                         ttg_budget *budget, ttg_finding *finding) {
    ttg_budget share = {ttg_min(most, budget->work), budget->stop};
    int64_t granted = share.work;
    ttg_question question = {c->setup.instance, c->setup.scope, snapshot->best, horizon, NULL, 0};
    if (!c->refuter)
        c->refuter = ttg_lcg_create(&question, c->setup.certify, &share);
    else if (horizon < c->horizon || ceiling_of(c, snapshot) < c->guessed)
        ttg_lcg_aim(c->refuter, horizon, snapshot->best, &share);
    c->horizon = horizon;
    c->guessed = ceiling_of(c, snapshot);
    ttg_status status = TTG_FAILURE;
    if (c->refuter)
        status = ttg_lcg_run(c->refuter, &share, &finding->proof, &finding->plan);
    c->work += granted - share.work + 1000;
    budget->work -= granted - share.work + 1000;
    if (status == TTG_NO) {
        finding->bound = horizon + 1;
        abandon(c);
    }
    return status;
}

static ttg_status rest(ttg_budget *budget) {
    budget->work = 0;
    return TTG_UNKNOWN;
}

static ttg_status aim_at_optimum(climber *c, const ttg_snapshot *snapshot, ttg_budget *budget,
                                 ttg_finding *finding) {
    ttg_time horizon = ceiling_of(c, snapshot) - 1;
    if (c->refuter && c->horizon == horizon && ttg_lcg_is_stuck(c->refuter))
        return rest(budget);
    return pursue(c, snapshot, horizon, budget->work, budget, finding);
}

static bool is_to_replay(const climber *c, const ttg_snapshot *snapshot) {
    return floor_of(c, snapshot) < snapshot->bound &&
           (c->replayed != snapshot->bound || (c->refuter && c->horizon == c->replayed - 1));
}

/* A rung that takes too long is lowered rather than given up, which keeps what was learned. */
static ttg_status climb(climber *c, const ttg_snapshot *snapshot, ttg_budget *budget,
                        ttg_finding *finding) {
    ttg_time floor = floor_of(c, snapshot), ceiling = ceiling_of(c, snapshot);
    ttg_time horizon = c->horizon;
    if (c->refuter &&
        (horizon < floor || (is_to_replay(c, snapshot) && horizon < snapshot->bound - 1)))
        abandon(c);
    if (!c->refuter || c->work >= c->patience || horizon >= ceiling ||
        ttg_lcg_is_stuck(c->refuter)) {
        if (c->refuter && horizon == floor && ttg_lcg_is_stuck(c->refuter))
            return rest(budget);
        c->reach *= c->refuter && horizon < ceiling ? 0.6 : 1;
        ttg_time rung = floor + (ttg_time)(c->reach * (double)(ceiling - floor));
        if (floor < snapshot->bound && c->replayed != snapshot->bound)
            rung = (c->replayed = snapshot->bound) - 1;
        horizon = c->refuter ? ttg_min(horizon, rung) : rung;
        c->patience = c->work + 10 * TTG_WORK_MS + c->work / 3;
    }
    ttg_status status = pursue(c, snapshot, horizon, c->patience - c->work, budget, finding);
    if (status == TTG_NO)
        c->reach = c->reach < 0.02 ? 0.05 : c->reach < 0.25 ? 2 * c->reach : 0.5;
    return status;
}

/* In a narrow scope, other routes or cycles make it another question. */
static bool follow_basis(climber *c, const ttg_plan *best) {
    if (c->setup.scope == TTG_SCOPE_GLOBAL ||
        (c->basis && ttg_plans_agree(c->basis, best, c->setup.scope)))
        return true;
    abandon(c);
    ttg_plan_free(c->basis);
    c->basis = ttg_plan_copy(best);
    c->replayed = 0;
    return c->basis != NULL;
}

typedef ttg_status strategy(climber *, const ttg_snapshot *, ttg_budget *, ttg_finding *);

static ttg_status run(climber *c, strategy *advance, const ttg_snapshot *snapshot,
                      ttg_budget *budget, ttg_finding *finding, ttg_error **error) {
    if ((c->setup.scope != TTG_SCOPE_GLOBAL && !snapshot->best) ||
        floor_of(c, snapshot) >= ceiling_of(c, snapshot))
        return TTG_OK;
    int64_t size = ttg_lcg_size(c->setup.instance, c->setup.scope, snapshot->best);
    bool replaying = advance == climb && is_to_replay(c, snapshot);
    if (size > (replaying ? TTG_MAX_HOPS : MAX_SPLIT_HOPS)) {
        /* Only the ladder may yet have a bound to certify. */
        finding->retired = advance != climb || !c->setup.certify || size > TTG_MAX_HOPS;
        abandon(c);
        budget->work = 0;
        return TTG_OK;
    }
    ttg_status status = follow_basis(c, snapshot->best) ? TTG_UNKNOWN : TTG_FAILURE;
    while (status == TTG_UNKNOWN && ttg_spend(budget, 0))
        status = advance(c, snapshot, budget, finding);
    return status == TTG_FAILURE ? ttg_out_of_memory(error) : TTG_OK;
}

static ttg_status run_refutation(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                                 ttg_finding *finding, ttg_error **error) {
    return run(state, aim_at_optimum, snapshot, budget, finding, error);
}

static ttg_status run_ladder(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                             ttg_finding *finding, ttg_error **error) {
    return run(state, climb, snapshot, budget, finding, error);
}

const ttg_engine ttg_lcg_engine = {"refutation", create, run_refutation, destroy};
const ttg_engine ttg_destructive_engine = {"ladder", create, run_ladder, destroy};
