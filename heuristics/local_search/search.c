/* The stages of a search. A first schedule comes from a few sweeps and one placing. Then the loads
 * are balanced finely and packed, the frames are placed again, and the annealer takes over, in ever
 * longer runs. */
#include "heuristics/local_search/search.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "heuristics/construct/balance.h"
#include "heuristics/construct/levelling.h"
#include "heuristics/construct/placer.h"
#include "heuristics/local_search/anneal.h"
#include "model/verify.h"

typedef enum { ROUTE, SWEEP, BALANCE, PACK, PLACE, ANNEAL } stage;

typedef struct {
    ttg_engine_setup setup;
    ttg_plan *basis;
    ttg_solution solution;
    ttg_router router;
    ttg_loads loads;
    ttg_balancer balancer;
    ttg_leveller leveller;
    ttg_placer placer;
    ttg_annealer annealer;
    stage stage;
    bool routed, guided;
    bool tight;       /* the last placing was as short as its loads allow */
    bool wary;        /* see offer */
    int64_t patience; /* of the packer */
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
    ttg_arena_free(&self->solution.arena);
    ttg_plan_free(self->basis);
    free(self);
}

void *ttg_search_within(const ttg_engine_setup *setup, const ttg_plan *basis) {
    search *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    *self = (search){.setup = *setup,
                     .balancer = {.loads = &self->loads},
                     .run_steps = TTG_FIRST_RUN_STEPS,
                     .wary = setup->instance->original ||
                             ttg_problem_has_new_rules(setup->instance->stated),
                     .patience = TTG_PACK_PATIENCE,
                     .ambition = 1,
                     .record = TTG_NEVER};
    if (ttg_solution_init(&self->solution, setup->instance,
                          setup->seed * 1021 + (uint64_t)setup->index) &&
        ttg_router_init(&self->router, &self->solution) &&
        ttg_loads_init(&self->loads, &self->router) &&
        ttg_packer_init(&self->leveller.packer, &self->loads) &&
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

/* A solution takes it on trust that the pins agree with each other, and sorting a sequence can
 * upset a queue behind a send whose links differ. So a plan with pins or such rules is verified
 * here. */
static void offer(search *self, ttg_finding *finding) {
    ttg_solution *solution = &self->solution;
    ttg_plan *plan = ttg_solution_to_plan(solution);
    ttg_status status = !plan        ? TTG_FAILURE
                        : self->wary ? ttg_verify_plan(solution->instance, plan, NULL)
                                     : TTG_OK;
    if (status == TTG_OK) {
        self->record = plan->makespan;
        ttg_plan_free(finding->plan);
        finding->plan = plan;
    } else {
        ttg_plan_free(plan);
    }
    solution->arena.failed |= status == TTG_FAILURE;
}

static void enter(search *self, stage next) {
    self->stage = next;
    self->step = 0;
}

/* Gives the makespan, or TTG_NEVER where a message came late. */
static ttg_time place(search *self, ttg_finding *finding) {
    ttg_time makespan =
        ttg_place_all(&self->placer) ? ttg_solution_makespan(&self->solution) : TTG_NEVER;
    if (makespan < self->record)
        offer(self, finding);
    return makespan;
}

/* Each route costs a search of the network, so on a vast problem they must be counted. */
static bool is_hurried(const search *self) {
    return (double)self->solution.count * self->solution.problem->link_count > TTG_THOROUGH_SIZE;
}

/* In a hurry, the first schedule comes before any search for lighter routes. */
static void choose_routes(search *self, ttg_finding *finding) {
    self->routed = self->routed || ttg_router_start(&self->router, is_hurried(self));
    if (!self->routed)
        return;
    if (is_hurried(self) && self->record == TTG_NEVER && ttg_balance(&self->balancer, 0, false))
        place(self, finding);
    enter(self, SWEEP);
}

static void sweep(search *self, ttg_finding *finding) {
    if (!ttg_balance(&self->balancer, (double)self->step++ / TTG_SWEEPS, true))
        return;
    bool last = self->step >= TTG_SWEEPS;
    if (is_hurried(self) || (last && self->record == TTG_NEVER))
        place(self, finding);
    if (last)
        enter(self, is_hurried(self) ? PACK : BALANCE);
}

static void balance(search *self) {
    int exchanges = 1 + (int)(TTG_EXCHANGES * self->solution.count);
    ttg_balance_finely(&self->balancer, exchanges, (double)self->step / TTG_BALANCE_STEPS);
    if (++self->step == TTG_BALANCE_STEPS)
        enter(self, PACK);
}

static void pack(search *self) {
    if (self->step++ == 0)
        ttg_level_start(&self->leveller, self->patience);
    if (!ttg_level_step(&self->leveller))
        enter(self, PLACE);
}

/* Aiming well below the record makes every link that is nearly too long count. */
static ttg_time target(const search *self) {
    if (self->record == TTG_NEVER)
        return self->solution.instance->integration_cycle;
    double slack = fmax(0, (double)self->record - self->loads.peak);
    return self->record - 1 -
           (ttg_time)(self->ambition * (TTG_AIM_FRAMES * self->frame + TTG_AIM_SLACK * slack));
}

/* While hops are late for the aim, a pin or a deadline that is missed by less costs little, so a
 * search that aims too far never gets back to a valid plan. True where the ambition changed. */
static bool adapt_ambition(search *self) {
    if (self->record == TTG_NEVER || ++self->kept_moves % TTG_MOVES_PER_AIM != 0)
        return false;
    double former = self->ambition;
    self->ambition = ttg_anneal_is_valid(&self->annealer)
                         ? fmin(1, TTG_AMBITION_GROWTH * former + TTG_LEAST_AMBITION)
                         : former / 2;
    return self->ambition != former;
}

/* Problems differ in the heat that they need, so each run draws its own. */
static void begin_run(search *self) {
    self->heat = self->degree * TTG_LEAST_HEAT *
                 pow(TTG_HEAT_RANGE, ttg_random_unit(&self->solution.random));
    enter(self, ANNEAL);
}

static void begin_annealing(search *self) {
    self->frame = ttg_solution_mean_frame(&self->solution);
    /* Disorder adds up along a link, so many messages need less heat than few. */
    self->degree =
        self->frame * fmin(1, pow((double)TTG_FEW_MESSAGES / self->solution.count, TTG_HEAT_DECAY));
    self->own_best = TTG_NEVER;
    self->fruitless_runs = 0;
    if (ttg_anneal_start(&self->annealer) && ttg_anneal_aim(&self->annealer, target(self)))
        begin_run(self);
    else
        enter(self, ROUTE);
}

/* A search that has stalled starts afresh: once from the relaxation's routes, then from its own. */
static void start_afresh(search *self, const ttg_plan *guide) {
    if (self->solution.scope != TTG_SCOPE_GLOBAL) {
        enter(self, ROUTE);
    } else if (guide && !self->guided) {
        self->guided = true;
        self->routed =
            ttg_solution_adopt(&self->solution, guide) && ttg_solution_fits(&self->solution);
        enter(self, self->routed ? BALANCE : ROUTE);
    } else {
        self->routed = false;
        enter(self, ROUTE);
    }
}

/* On a large problem a fresh start takes too long to catch up, so the searches rather go on from
 * the best plan of all. */
static bool is_to_follow(search *self, const ttg_plan *best) {
    double odds = 1 - fmin(1, (double)TTG_FEW_MESSAGES / self->solution.count);
    if (!best || self->basis || best->makespan > self->own_best)
        return false;
    return self->fruitless_runs > TTG_PATIENCE
               ? ttg_solution_chance(&self->solution, fmax(odds, TTG_FOLLOW_CHANCE))
               : best->makespan < self->own_best && ttg_solution_chance(&self->solution, odds);
}

/* From the best plan of all, or for NULL from the solution as it is. */
static void pack_again(search *self, const ttg_plan *best, const ttg_plan *guide) {
    if (ttg_solution_chance(&self->solution, TTG_FRESH_PACK_CHANCE)) {
        start_afresh(self, guide);
        return;
    }
    if (best && !self->basis)
        self->routed = ttg_solution_adopt(&self->solution, best);
    enter(self, self->routed ? PACK : ROUTE);
}

/* Where the placing loses nothing, the packing is what counts, and it gets more time. The annealer
 * can then only help by other routes. */
static void place_packed(search *self, const ttg_snapshot *snapshot, ttg_finding *finding) {
    self->tight = place(self, finding) <= self->leveller.packer.peak;
    if (self->tight)
        self->patience = ttg_min(self->patience + self->patience / 2, TTG_MAX_PACK_PATIENCE);
    if (self->tight && !self->router.meshed)
        pack_again(self, finding->plan ? NULL : snapshot->best, snapshot->guide);
    else
        begin_annealing(self);
}

static void end_run(search *self, const ttg_snapshot *snapshot) {

    self->run_steps += self->run_steps / TTG_RUN_GROWTH;
    self->fruitless_runs++;
    if (self->tight) {
        pack_again(self, snapshot->best, snapshot->guide);
    } else if (is_to_follow(self, snapshot->best)) {
        self->routed = ttg_solution_adopt(&self->solution, snapshot->best);
        if (self->routed)
            begin_annealing(self);
        else
            enter(self, ROUTE);
    } else if (self->fruitless_runs > TTG_PATIENCE) {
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
    double cold = TTG_COLD * self->degree, progress = (double)self->step / (double)self->run_steps;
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
        choose_routes(self, finding);
        break;
    case SWEEP:
        sweep(self, finding);
        break;
    case BALANCE:
        balance(self);
        break;
    case PACK:
        pack(self);
        break;
    case PLACE:
        place_packed(self, snapshot, finding);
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
    if (basis && self->solution.scope != self->setup.scope) {
        self->solution.scope = self->setup.scope;
        self->routed = ttg_solution_adopt(&self->solution, basis);
        enter(self, ROUTE);
    }
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    search *self = state;
    self->solution.budget = budget;
    finding->retired = self->solution.count == 0;
    take_news(self, snapshot);
    while (!finding->retired && ttg_spend(budget, 100) && !self->solution.arena.failed) {
        advance(self, snapshot, finding);
        if (finding->plan && !snapshot->best)
            break; /* a first schedule is shared at once */
    }
    return self->solution.arena.failed ? ttg_out_of_memory(error) : TTG_OK;
}

const ttg_engine ttg_search_engine = {"search", create, run, destroy};
