/* The refutation engine. One refuter aims just below the best makespan, where a refutation is the
 * proof of optimality. In case that is out of reach, a ladder of easier questions raises the bound
 * from below, in steps that grow with success and shrink with failure. */
#include <stdlib.h>

#include "base/error.h"
#include "bounds/refuter/refuter.h"

#define MAX_SPLIT_HOPS 30000 /* on more, case splits get nowhere */

typedef struct {
    ttg_refuter *refuter;
    ttg_time horizon;
    int64_t work; /* spent so far, on this question and those before it */
} attempt;

typedef struct {
    ttg_engine_setup setup;
    ttg_plan *basis; /* of the narrow scope that the attempts are in */
    attempt top, rung;
    ttg_time step;
    ttg_time replayed;          /* the last bound of another's that it tried to certify */
    int64_t patience, rung_end; /* the work that a rung gets, and when this one's is spent */
} ladder;

static void *create(const ttg_engine_setup *setup) {
    ladder *l = calloc(1, sizeof *l);
    if (l)
        *l = (ladder){.setup = *setup, .patience = 2 * TTG_WORK_MS};
    return l;
}

static void abandon(attempt *a) {
    ttg_refuter_free(a->refuter);
    a->refuter = NULL;
}

static void destroy(void *state) {
    ladder *l = state;
    abandon(&l->top);
    abandon(&l->rung);
    ttg_plan_free(l->basis);
    free(l);
}

static ttg_status pursue(const ladder *l, attempt *a, const ttg_standing *standing,
                         ttg_time horizon, int64_t most, ttg_budget *budget, ttg_finding *finding) {
    ttg_budget share = {ttg_min(most, budget->work), budget->stop};
    int64_t granted = share.work;
    if (!a->refuter) {
        ttg_question question = {l->setup.instance, l->setup.scope, standing->best,
                                 horizon,           NULL,           0};
        a->refuter = ttg_refuter_create(&question, l->setup.certify, &share);
    } else if (horizon < a->horizon) {
        ttg_refuter_aim(a->refuter, horizon, standing->best, &share);
    }
    a->horizon = horizon;
    ttg_status status = a->refuter
                            ? ttg_refuter_run(a->refuter, &share, &finding->proof, &finding->plan)
                            : TTG_FAILURE;
    a->work += granted - share.work + 1000;
    budget->work -= granted - share.work + 1000;
    if (status == TTG_NO) {
        finding->bound = horizon + 1;
        abandon(a);
    }
    return status;
}

static ttg_status climb(ladder *l, const ttg_standing *standing, ttg_time floor, ttg_time ceiling,
                        ttg_budget *budget, ttg_finding *finding) {
    if (l->rung.refuter && (l->rung.horizon < floor || l->rung.horizon >= ceiling))
        abandon(&l->rung);
    if (!l->rung.refuter) {
        l->step = l->step > 0 ? l->step : (ceiling - floor) / 8;
        l->step = ttg_max(1, ttg_min(l->step, (ceiling - floor) / 2));
        l->rung.horizon = floor + l->step - 1;
        if (floor < standing->bound && l->replayed != standing->bound)
            l->rung.horizon = (l->replayed = standing->bound) - 1;
        l->rung_end = l->rung.work + l->patience;
    }
    ttg_status status =
        pursue(l, &l->rung, standing, l->rung.horizon, l->rung_end - l->rung.work, budget, finding);
    if (status == TTG_NO) {
        l->step *= 2;
    } else if (status != TTG_FAILURE &&
               (l->rung.work >= l->rung_end || ttg_refuter_is_stuck(l->rung.refuter))) {
        abandon(&l->rung);
        l->step = ttg_max(1, l->step / 3);
        l->patience = ttg_min(2 * l->patience, 100000 * TTG_WORK_MS);
    }
    return status;
}

/* In a narrow scope, other routes or cycles make it another question. */
static bool follow_basis(ladder *l, const ttg_plan *best) {
    if (l->setup.scope == TTG_SCOPE_GLOBAL ||
        (l->basis && ttg_plans_agree(l->basis, best, l->setup.scope)))
        return true;
    abandon(&l->top);
    abandon(&l->rung);
    ttg_plan_free(l->basis);
    l->basis = ttg_plan_copy(best);
    l->replayed = 0;
    return l->basis != NULL;
}

static ttg_status advance(ladder *l, const ttg_standing *standing, ttg_budget *budget,
                          ttg_finding *finding) {
    const ttg_instance *instance = l->setup.instance;
    ttg_time ceiling = standing->best ? standing->best->makespan : instance->integration_cycle + 1;
    ttg_time floor = l->setup.certify ? standing->certified : standing->bound;
    int64_t size = ttg_refuter_size(instance, l->setup.scope, standing->best);
    bool uncertified = floor < standing->bound && l->replayed != standing->bound;
    bool pending = l->rung.refuter && l->rung.horizon == l->replayed - 1;
    if (floor >= ceiling || size > (uncertified || pending ? TTG_MAX_HOPS : MAX_SPLIT_HOPS)) {
        finding->retired = floor < ceiling && (!l->setup.certify || size > TTG_MAX_HOPS);
        budget->work = 0;
        return TTG_UNKNOWN;
    }
    bool blocked =
        l->top.refuter && l->top.horizon == ceiling - 1 && ttg_refuter_is_stuck(l->top.refuter);
    if (blocked && floor + 1 == ceiling) {
        budget->work = 0;
        return TTG_UNKNOWN;
    }
    if (standing->bound < ceiling && floor + 1 < ceiling &&
        (uncertified || pending || blocked || 4 * l->rung.work < l->top.work))
        return climb(l, standing, floor, ceiling, budget, finding);
    return pursue(l, &l->top, standing, ceiling - 1, 20 * TTG_WORK_MS, budget, finding);
}

static ttg_status run(void *state, const ttg_standing *standing, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    ladder *l = state;
    if (l->setup.scope != TTG_SCOPE_GLOBAL && !standing->best)
        return TTG_OK;
    ttg_status status = follow_basis(l, standing->best) ? TTG_UNKNOWN : TTG_FAILURE;
    while (status == TTG_UNKNOWN && ttg_spend(budget, 0))
        status = advance(l, standing, budget, finding);
    return status == TTG_FAILURE ? ttg_out_of_memory(error) : TTG_OK;
}

const ttg_engine ttg_refutation_engine = {"case splits", create, run, destroy};
