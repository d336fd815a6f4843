#include "heuristics/search.h"

#include <stdlib.h>

#include "base/error.h"
#include "heuristics/placer.h"
#include "model/verify.h"

typedef struct {
    ttg_engine_setup setup;
    ttg_plan *basis;
    ttg_draft draft;
    ttg_router router;
    ttg_loads loads;
    ttg_placer placer;
    bool started;
    ttg_time record;
} search;

static void destroy(void *state) {
    search *self = state;
    if (!self)
        return;
    ttg_arena_free(&self->draft.arena);
    ttg_plan_free(self->basis);
    free(self);
}

void *ttg_search_within(const ttg_engine_setup *setup, const ttg_plan *basis) {
    search *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->setup = *setup;
    self->record = TTG_NEVER;
    if (ttg_draft_init(&self->draft, setup->instance,
                       setup->seed * 1021 + (uint64_t)setup->index) &&
        ttg_router_init(&self->router, &self->draft) &&
        ttg_loads_init(&self->loads, &self->router) &&
        ttg_placer_init(&self->placer, &self->loads) &&
        (!basis || (self->basis = ttg_plan_copy(basis))))
        return self;
    destroy(self);
    return NULL;
}

static void *create(const ttg_engine_setup *setup) {
    return ttg_search_within(setup, NULL);
}

static ttg_status run(void *state, const ttg_standing *standing, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    search *self = state;
    ttg_draft *draft = &self->draft;
    draft->budget = budget;
    const ttg_plan *basis = self->basis;
    if (!basis && standing->best) {
        self->record = standing->best->makespan;
        basis = self->setup.scope != TTG_SCOPE_GLOBAL ? standing->best : NULL;
    }
    if (basis) {
        draft->scope = self->setup.scope;
        self->started = ttg_draft_adopt(draft, basis);
    }
    while (ttg_spend(budget, 1000) && !draft->arena.failed && !finding->plan) {
        self->started = self->started || ttg_router_start(&self->router);
        if (!self->started || !ttg_loads_balance(&self->loads, 3) ||
            !ttg_place_all(&self->placer) || ttg_draft_makespan(draft) >= self->record)
            continue;
        ttg_plan *plan = ttg_draft_to_plan(draft);
        ttg_status status = plan ? ttg_verify_plan(draft->instance, plan, NULL) : TTG_FAILURE;
        if (status == TTG_OK) {
            self->record = plan->makespan;
            finding->plan = plan;
        } else {
            ttg_plan_free(plan);
        }
        draft->arena.failed |= status == TTG_FAILURE;
    }
    return draft->arena.failed ? ttg_out_of_memory(error) : TTG_OK;
}

const ttg_engine ttg_search_engine = {"search", create, run, destroy};
