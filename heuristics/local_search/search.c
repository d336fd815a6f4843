/* A first schedule comes from one greedy pass. Then the loads are balanced finely, the frames are
 * placed again, and the annealer takes over, in ever longer runs. */
#include "heuristics/local_search/search.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "heuristics/construct/balance.h"
#include "heuristics/construct/placer.h"
#include "heuristics/local_search/anneal.h"
#include "model/verify.h"

enum {
    SWEEPS = 5,
    BALANCE_STEPS = 40,
    FIRST_RUN_STEPS = 1000,
    PATIENCE = 2, /* fruitless runs before a search counts as stalled */
    MOVES_PER_AIM = 5,
    FEW_MESSAGES = 100
};

typedef enum { ROUTE, BALANCE, PLACE, ANNEAL } stage;

typedef struct {
    ttg_engine_setup setup;
    ttg_plan *basis;
    ttg_draft draft;
    ttg_router router;
    ttg_loads loads;
    ttg_balancer balancer;
    ttg_placer placer;
    ttg_annealer annealer;
    stage stage;
    bool routed, guided;
    int64_t step, run_steps, kept_moves;
    double ambition;    /* from 0 to 1: how far below the record the aim is */
    double frame;       /* the unit of aims */
    double degree;      /* the unit of temperatures */
    double heat;        /* the temperature at which this run began */
    ttg_time own_best;  /* since the last fresh start */
    int fruitless_runs; /* since that was found */
    ttg_time record;    /* of anyone's */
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
    *self = (search){.setup = *setup,
                     .balancer = {.loads = &self->loads},
                     .run_steps = FIRST_RUN_STEPS,
                     .ambition = 1,
                     .record = TTG_NEVER};
    if (ttg_draft_init(&self->draft, setup->instance,
                       setup->seed * 1021 + (uint64_t)setup->index) &&
        ttg_router_init(&self->router, &self->draft) &&
        ttg_loads_init(&self->loads, &self->router) &&
        ttg_placer_init(&self->placer, &self->loads) &&
        ttg_annealer_init(&self->annealer, &self->loads, &self->placer.table) &&
        (!basis || (self->basis = ttg_plan_copy(basis))))
        return self;
    destroy(self);
    return NULL;
}

static void *create(const ttg_engine_setup *setup) {
    return ttg_search_within(setup, NULL);
}

/* A draft takes it on trust that the pins agree with each other, so those plans are verified. */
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

static void enter(search *self, stage next) {
    self->stage = next;
    self->step = 0;
}

static void place(search *self, ttg_finding *finding) {
    if (ttg_place_all(&self->placer) && ttg_draft_makespan(&self->draft) < self->record)
        offer(self, finding);
}

/* From 0 to 1. Each route costs a search of the network, so a vast problem gets less balancing. */
static double thoroughness(const ttg_problem *problem) {
    return fmin(1, 1e7 / ((double)problem->message_count * problem->link_count + 1));
}

static void route(search *self, ttg_finding *finding) {
    int sweeps = (int)ceil(SWEEPS * thoroughness(self->draft.problem));
    self->routed = self->routed || ttg_router_start(&self->router);
    if (!self->routed || !ttg_balance(&self->balancer, sweeps))
        return;
    if (self->record == TTG_NEVER)
        place(self, finding);
    enter(self, BALANCE);
}

static void balance(search *self) {
    const ttg_problem *problem = self->draft.problem;
    int exchanges = 1 + (int)(0.15 * problem->message_count * thoroughness(problem));
    ttg_balance_finely(&self->balancer, exchanges, (double)self->step / BALANCE_STEPS);
    if (++self->step == BALANCE_STEPS)
        enter(self, PLACE);
}

/* Aiming well below the record makes every link that is nearly too long count. */
static ttg_time target(const search *self) {
    if (self->record == TTG_NEVER)
        return self->draft.instance->integration_cycle;
    double slack = fmax(0, (double)self->record - self->loads.peak);
    return self->record - 1 - (ttg_time)(self->ambition * (0.3 * self->frame + 0.8 * slack));
}

/* While hops are late for the aim, a pin or a deadline that is missed by less costs little, so a
 * search that aims too far never gets back to a valid plan. True where the ambition changed. */
static bool adapt_ambition(search *self) {
    if (self->record == TTG_NEVER || ++self->kept_moves % MOVES_PER_AIM != 0)
        return false;
    double former = self->ambition;
    self->ambition =
        ttg_anneal_is_valid(&self->annealer) ? fmin(1, 1.2 * former + 0.001) : former / 2;
    return self->ambition != former;
}

/* Problems differ in the heat that they need, so each run draws its own. */
static void begin_run(search *self) {
    self->heat = self->degree * 0.04 * pow(8, ttg_random_unit(&self->draft.random));
    enter(self, ANNEAL);
}

static void begin_annealing(search *self) {
    self->frame = ttg_draft_mean_frame(&self->draft);
    /* Disorder adds up along a link, so many messages need less heat than few. */
    self->degree =
        self->frame * fmin(1, pow((double)FEW_MESSAGES / self->draft.problem->message_count, 0.6));
    self->own_best = TTG_NEVER;
    self->fruitless_runs = 0;
    if (ttg_anneal_start(&self->annealer) && ttg_anneal_aim(&self->annealer, target(self)))
        begin_run(self);
    else
        enter(self, ROUTE);
}

/* A search that has stalled starts afresh: once from the relaxation's routes, then from its own. */
static void start_afresh(search *self, const ttg_plan *guide) {
    if (self->draft.scope != TTG_SCOPE_GLOBAL) {
        enter(self, ROUTE);
    } else if (guide && !self->guided) {
        self->guided = true;
        self->routed = ttg_draft_adopt(&self->draft, guide) && ttg_draft_fits(&self->draft);
        enter(self, self->routed ? BALANCE : ROUTE);
    } else {
        self->routed = false;
        enter(self, ROUTE);
    }
}

/* On a large problem a fresh start takes too long to catch up, so the searches rather go on from
 * the best plan of all. */
static bool is_to_follow(search *self, const ttg_plan *best) {
    double odds = 1 - fmin(1, (double)FEW_MESSAGES / self->draft.problem->message_count);
    if (!best || self->basis || best->makespan > self->own_best)
        return false;
    return self->fruitless_runs > PATIENCE
               ? ttg_draft_chance(&self->draft, fmax(odds, 0.25))
               : best->makespan < self->own_best && ttg_draft_chance(&self->draft, odds);
}

static void end_run(search *self, const ttg_snapshot *snapshot) {
    self->run_steps += self->run_steps / 5;
    self->fruitless_runs++;
    if (is_to_follow(self, snapshot->best)) {
        self->routed = ttg_draft_adopt(&self->draft, snapshot->best);
        if (self->routed)
            begin_annealing(self);
        else
            enter(self, ROUTE);
    } else if (self->fruitless_runs > PATIENCE) {
        start_afresh(self, snapshot->guide);
    } else {
        begin_run(self);
    }
}

/* True where the move that was just kept gave this search's best plan. */
static bool note_progress(search *self, ttg_finding *finding) {
    ttg_annealer *annealer = &self->annealer;
    if (annealer->makespan >= self->own_best || !ttg_anneal_is_valid(annealer))
        return false;
    self->own_best = annealer->makespan;
    self->fruitless_runs = 0;
    if (annealer->makespan < self->record)
        offer(self, finding);
    return true;
}

static void anneal(search *self, const ttg_snapshot *snapshot, ttg_finding *finding) {
    ttg_annealer *annealer = &self->annealer;
    double cold = 0.005 * self->degree, progress = (double)self->step / (double)self->run_steps;
    if (ttg_anneal_step(annealer, self->heat * pow(cold / self->heat, progress)) &&
        (note_progress(self, finding) || adapt_ambition(self)) &&
        !ttg_anneal_aim(annealer, target(self)))
        enter(self, ROUTE);
    if (self->stage == ANNEAL && ++self->step >= self->run_steps)
        end_run(self, snapshot);
}

static void advance(search *self, const ttg_snapshot *snapshot, ttg_finding *finding) {
    switch (self->stage) {
    case ROUTE:
        route(self, finding);
        break;
    case BALANCE:
        balance(self);
        break;
    case PLACE:
        place(self, finding);
        begin_annealing(self);
        break;
    case ANNEAL:
        anneal(self, snapshot, finding);
    }
}

static void take_news(search *self, const ttg_snapshot *snapshot) {
    const ttg_plan *basis = self->basis;
    if (!basis && snapshot->best) {
        self->record = snapshot->best->makespan;
        basis = snapshot->best;
    }
    if (basis && self->draft.scope != self->setup.scope) {
        self->draft.scope = self->setup.scope;
        self->routed = ttg_draft_adopt(&self->draft, basis);
        enter(self, ROUTE);
    }
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    search *self = state;
    self->draft.budget = budget;
    finding->retired = self->draft.problem->message_count == 0;
    take_news(self, snapshot);
    while (!finding->retired && ttg_spend(budget, 100) && !self->draft.arena.failed) {
        advance(self, snapshot, finding);
        if (finding->plan && !snapshot->best)
            break; /* a first schedule is shared at once */
    }
    return self->draft.arena.failed ? ttg_out_of_memory(error) : TTG_OK;
}

const ttg_engine ttg_search_engine = {"search", create, run, destroy};
