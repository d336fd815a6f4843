#include "encodings/lp/routing_lp.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "bounds/multipliers.h"
#include "encodings/lp/rounding.h"
#include "encodings/lp/tuning.h"
#include "heuristics/construct/greedy.h"
#include "lcg/lcg.h"

typedef enum { PREPARE, SOLVE, BOUND, GUIDE, PROVE, DONE } phase;

typedef struct {
    ttg_engine_setup setup;
    phase phase;
    ttg_arena arena;
    ttg_time ceiling; /* the windows' horizon */
    ttg_windows *windows;
    ttg_demands demands;
    ttg_columns columns;
    int64_t solve_work;
    ttg_multiplier *multipliers;
    int multiplier_count;
    ttg_time bound;
    int proof_attempts;
} routing;

static void *create(const ttg_engine_setup *setup) {
    routing *engine = calloc(1, sizeof *engine);
    if (engine) {
        engine->setup = *setup;
        engine->phase = setup->scope == TTG_SCOPE_GLOBAL && setup->index == 0 ? PREPARE : DONE;
    }
    return engine;
}

static void destroy(void *state) {
    routing *engine = state;
    if (!engine)
        return;
    ttg_columns_free(&engine->columns);
    ttg_windows_free(engine->windows);
    ttg_arena_free(&engine->arena);
    free(engine);
}

/* Each phase returns false when memory runs out. */

static bool prepare(routing *engine, const ttg_snapshot *snapshot, ttg_budget *budget) {
    const ttg_instance *instance = engine->setup.instance;
    engine->phase = DONE;
    engine->ceiling = snapshot->best ? snapshot->best->makespan : instance->integration_cycle;
    ttg_status status = ttg_windows_create(instance, TTG_SCOPE_GLOBAL, NULL, engine->ceiling,
                                           budget, &engine->windows);
    if (status != TTG_OK || engine->windows->stranded >= 0)
        return status != TTG_FAILURE;
    if (!ttg_demands_init(&engine->demands, instance, engine->windows, &engine->arena))
        return false;
    budget->work -= INT64_C(30) * engine->windows->hops.count;
    if (engine->demands.demand_count == 0 || engine->demands.open_count > LP_MOST_OPEN_LINKS)
        return true;
    engine->phase = SOLVE;
    return ttg_columns_init(&engine->columns, &engine->demands, &engine->arena);
}

static bool solve_round(routing *engine, ttg_budget *budget) {
    ttg_status status = ttg_columns_round(&engine->columns, budget);
    engine->solve_work += LP_STAGE_WORK - budget->work;
    if (status != TTG_OK || engine->columns.finished || engine->solve_work >= LP_STAGE_WORK)
        engine->phase = engine->columns.upper > 0 ? BOUND : DONE;
    return status != TTG_FAILURE;
}

static bool find_bound(routing *engine, ttg_budget *budget, ttg_finding *finding) {
    const ttg_demands *demands = &engine->demands;
    const double *prices = ttg_columns_prices(&engine->columns, engine->columns.best_round);
    int64_t total = ttg_min(LP_PRICE_TOTAL, TTG_NEVER / 2 / engine->ceiling);
    engine->phase = GUIDE;
    engine->multipliers = TTG_NEW(&engine->arena, ttg_multiplier, demands->open_count);
    if (!engine->multipliers)
        return false;
    for (int i = 0; i < demands->open_count; i++) {
        ttg_multiplier multiplier = {demands->open[i].link,
                                     .price = llround(prices[i] * (double)total)};
        if (multiplier.price > 0)
            engine->multipliers[engine->multiplier_count++] = multiplier;
    }
    bool ok =
        ttg_lagrangian_bound(demands->instance, engine->windows, engine->ceiling,
                             engine->multipliers, engine->multiplier_count, budget, &engine->bound);
    finding->bound = engine->bound;
    return ok;
}

static bool find_guide(routing *engine, const ttg_snapshot *snapshot, ttg_budget *budget,
                       ttg_finding *finding) {
    ttg_plan *routes = NULL;
    engine->phase = engine->setup.certify ? PROVE : DONE;
    ttg_status status = ttg_round_routes(&engine->columns, snapshot->best, budget, &routes);
    if (status == TTG_OK)
        status = ttg_greedy_cycles(engine->setup.instance, routes, budget, &finding->guide);
    ttg_plan_free(routes);
    return status != TTG_FAILURE;
}

/* The proof derives its own windows, on which the ascent may fall a little short; so each further
 * attempt asks for less: by 2^-14 of the bound at first, and then by eight times as much. */
static bool find_proof(routing *engine, const ttg_snapshot *snapshot, ttg_budget *budget,
                       ttg_finding *finding) {
    int attempt = engine->proof_attempts++;
    ttg_time retreat = attempt == 0 ? 0 : 1 + (engine->bound >> (17 - 3 * attempt));
    ttg_question question = {.instance = engine->setup.instance,
                             .scope = TTG_SCOPE_GLOBAL,
                             .basis = snapshot->best,
                             .horizon = engine->bound - 1 - retreat,
                             .multipliers = engine->multipliers,
                             .multiplier_count = engine->multiplier_count};
    ttg_status status = TTG_UNKNOWN;
    if (question.horizon >= snapshot->certified) {
        ttg_budget allowance = {LP_PROOF_WORK + LP_PROOF_WORK_PER_HOP * engine->windows->hops.count,
                                budget->stop};
        budget->work -= allowance.work;
        status = ttg_decide(&question, &allowance, &finding->proof, NULL);
        budget->work += allowance.work;
    }
    if (status != TTG_UNKNOWN || engine->proof_attempts == LP_PROOF_ATTEMPTS)
        engine->phase = DONE;
    return status != TTG_FAILURE;
}

static bool run_phase(routing *engine, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding) {
    switch (engine->phase) {
    case PREPARE:
        return prepare(engine, snapshot, budget);
    case SOLVE:
        return solve_round(engine, budget);
    case BOUND:
        return find_bound(engine, budget, finding);
    case GUIDE:
        return find_guide(engine, snapshot, budget, finding);
    default:
        return find_proof(engine, snapshot, budget, finding);
    }
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    routing *engine = state;
    while (engine->phase != DONE && !finding->guide && ttg_spend(budget, 0)) {
        ttg_budget own = {LP_STAGE_WORK, budget->stop};
        if (!run_phase(engine, snapshot, &own, finding))
            return ttg_out_of_memory(error);
        budget->work -= LP_STAGE_WORK - own.work;
    }
    finding->retired = engine->phase == DONE;
    return TTG_OK;
}

const ttg_engine ttg_routing_engine = {"routing LP", create, run, destroy};
