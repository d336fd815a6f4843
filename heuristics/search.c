#include "heuristics/search.h"

#include <stdlib.h>

#include "base/error.h"
#include "heuristics/anneal.h"
#include "heuristics/placer.h"
#include "model/verify.h"
#include <math.h>

typedef struct {
    ttg_engine_setup setup;
    ttg_plan *basis;
    ttg_draft draft;
    ttg_router router;
    ttg_loads loads;
    ttg_placer placer;
    ttg_annealer annealer;
    bool started, annealing;
    int64_t step, length;
    double unit;
    ttg_time run_best;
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
        ttg_annealer_init(&self->annealer, &self->loads) &&
        (!basis || (self->basis = ttg_plan_copy(basis))))
        return self;
    destroy(self);
    return NULL;
}

static void *create(const ttg_engine_setup *setup) {
    return ttg_search_within(setup, NULL);
}

static void offer(search *self, ttg_finding *finding) {
    ttg_draft *draft = &self->draft;
    ttg_plan *plan = ttg_draft_to_plan(draft);
    ttg_status status = !plan                       ? TTG_FAILURE
                        : draft->instance->original ? ttg_verify_plan(draft->instance, plan, NULL)
                                                    : TTG_OK;
    if (status == TTG_OK) {
        self->record = plan->makespan;
        ttg_plan_free(finding->plan);
        finding->plan = plan;
    } else {
        ttg_plan_free(plan);
    }
    draft->arena.failed |= status == TTG_FAILURE;
}

static ttg_time target(search *self) {
    return self->record == TTG_NEVER ? self->draft.instance->integration_cycle
                                     : self->record - 1 - (ttg_time)(0.3 * self->unit);
}

static ttg_status run(void *state, const ttg_standing *standing, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    search *self = state;
    ttg_draft *draft = &self->draft;
    ttg_annealer *annealer = &self->annealer;
    draft->budget = budget;
    const ttg_plan *basis = self->basis;
    if (!basis && standing->best) {
        self->record = standing->best->makespan;
        basis = self->setup.scope != TTG_SCOPE_GLOBAL ? standing->best : NULL;
    }
    if (basis && draft->scope != self->setup.scope) {
        draft->scope = self->setup.scope;
        self->started = ttg_draft_adopt(draft, basis);
        self->annealing = false;
    }
    while (ttg_spend(budget, 100) && !draft->arena.failed && draft->problem->message_count >= 0) {
        if (!self->annealing) {
            self->started = self->started || ttg_router_start(&self->router);
            if (!self->started || !ttg_loads_balance(&self->loads, 5))
                continue;
            if (ttg_place_all(&self->placer) && ttg_draft_makespan(draft) < self->record)
                offer(self, finding);
            if (ttg_stopped(budget) || draft->arena.failed || draft->problem->message_count == 0)
                break;
            self->unit = 0;
            for (int m = 0; m < draft->problem->message_count; m++)
                self->unit += (double)draft->trips[m].legs[0].busy / draft->problem->message_count;
            self->annealing = ttg_anneal_start(annealer, target(self));
            self->step = 0;
            self->length = 2000;
            self->run_best = TTG_NEVER;
            if (finding->plan)
                break;
            continue;
        }
        double progress = (double)self->step++ / (double)self->length;
        double temperature = self->unit * 0.1 * pow(0.005 / 0.1, progress);
        if (progress >= 1) {
            self->step = 0;
            self->run_best = TTG_NEVER;
            self->length = (int64_t)((double)self->length * 1.3);
        }
        if (!ttg_anneal_step(annealer, temperature))
            continue;
        self->run_best = ttg_min(self->run_best, annealer->makespan);
        if (annealer->makespan < self->record &&
            ttg_sequence_backward(&annealer->sequence, TTG_NEVER) == 0) {
            offer(self, finding);
            self->annealing = ttg_anneal_aim(annealer, target(self));
        }
    }
    return draft->arena.failed ? ttg_out_of_memory(error) : TTG_OK;
}

const ttg_engine ttg_search_engine = {"search", create, run, destroy};
