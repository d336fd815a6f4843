#include "encodings/lp/staged.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "encodings/lp/stages.h"
#include "encodings/lp/tuning.h"
#include "heuristics/construct/greedy.h"
#include "heuristics/local_search/search.h"

typedef enum { ROUTES, CYCLES, LINKS } stage;

typedef struct {
    ttg_engine_setup setup; /* its scope says what the third stage keeps of the basis */
    bool shortest_paths;
    stage stage;
    ttg_plan *basis; /* what the stages so far chose; NULL where they failed */
    void *search;
    int64_t patience; /* the work left for the search to find its first schedule */
} staged;

static const char *const routing_notes[] = {
    [TTG_MILP_TOO_LARGE] =
        "the routing MILP is too large for lp_solve; routes were chosen greedily",
    [TTG_MILP_UNSOLVED] =
        "the routing MILP gave no usable routes as good as the greedy ones within "
        "its work limit; routes were chosen greedily",
};
static const char *const assignment_notes[] = {
    [TTG_MILP_TOO_LARGE] =
        "the assignment MILP is too large for lp_solve; cycles were chosen greedily",
    [TTG_MILP_UNSOLVED] =
        "the assignment MILP gave no cycles as good as the greedy ones within its "
        "work limit; cycles were chosen greedily",
};
static const char *const retreat_notes[] = {
    [TTG_SCOPE_FIXED_ROUTES] = "no link schedules were found for the stages' cycles; the cycles "
                               "were chosen again",
    [TTG_SCOPE_GLOBAL] = "no link schedules were found for the stages' routes; the routes were "
                         "chosen again",
};

static void *create(const ttg_engine_setup *setup, bool shortest_paths) {
    staged *engine = calloc(1, sizeof *engine);
    if (engine) {
        *engine = (staged){.setup = *setup, .shortest_paths = shortest_paths};
        engine->setup.scope = TTG_SCOPE_FIXED_ROUTES_AND_CYCLES;
    }
    return engine;
}

static void *create_staged(const ttg_engine_setup *setup) {
    return create(setup, false);
}

static void *create_spt(const ttg_engine_setup *setup) {
    return create(setup, true);
}

static void end_search(staged *engine) {
    if (engine->search)
        ttg_search_engine.destroy(engine->search);
    engine->search = NULL;
}

static void destroy(void *state) {
    staged *engine = state;
    if (!engine)
        return;
    end_search(engine);
    ttg_plan_free(engine->basis);
    free(engine);
}

static void set_basis(staged *engine, ttg_plan *basis) {
    ttg_plan_free(engine->basis);
    engine->basis = basis;
}

/* The functions below return false when memory runs out. */

static bool start_search(staged *engine, const ttg_plan *basis) {
    end_search(engine);
    engine->stage = LINKS;
    engine->patience =
        TTG_WORK_MS * (LP_PATIENCE_MS + engine->setup.instance->problem->message_count);
    engine->search = ttg_search_within(&engine->setup, basis);
    return engine->search != NULL;
}

/* A stage's failure shows nothing about the problem: the search takes over the earlier choices. */
static bool retreat(staged *engine, ttg_scope scope, ttg_finding *finding) {
    engine->setup.scope = scope;
    finding->note = retreat_notes[scope];
    return start_search(engine, scope == TTG_SCOPE_GLOBAL ? NULL : engine->basis);
}

/* The MILP knows nothing of time, so its routes stand only if each message has a cycle to fit. */
static ttg_milp_outcome improve_routes(staged *engine, ttg_budget *budget) {
    const ttg_instance *instance = engine->setup.instance;
    ttg_plan *routes = NULL, *fitted = NULL;
    ttg_milp_outcome outcome = ttg_routing_milp(instance, engine->basis, budget, &routes);
    if (outcome == TTG_MILP_SOLVED)
        outcome = ttg_milp_outcome_of(ttg_greedy_cycles(instance, routes, budget, &fitted));
    if (outcome == TTG_MILP_SOLVED)
        set_basis(engine, fitted);
    ttg_plan_free(routes);
    return outcome;
}

/* Leaves greedy cycles on the routes, as the next stage's rival. */
static bool choose_routes(staged *engine, ttg_budget *budget, ttg_finding *finding) {
    const ttg_instance *instance = engine->setup.instance;
    ttg_plan *trees = NULL;
    ttg_status status = engine->shortest_paths
                            ? ttg_shortest_routes(instance, budget, &trees)
                            : ttg_greedy_routes(instance, budget, &engine->basis);
    if (trees)
        status = ttg_greedy_cycles(instance, trees, budget, &engine->basis);
    ttg_plan_free(trees);
    if (status != TTG_OK)
        return status != TTG_FAILURE &&
               (ttg_stopped(budget) || retreat(engine, TTG_SCOPE_GLOBAL, finding));
    engine->stage = CYCLES;
    ttg_milp_outcome outcome =
        engine->shortest_paths ? TTG_MILP_SOLVED : improve_routes(engine, budget);
    if (outcome == TTG_MILP_NO_MEMORY)
        return false;
    finding->note = routing_notes[outcome];
    return true;
}

static bool choose_cycles(staged *engine, ttg_budget *budget, ttg_finding *finding) {
    ttg_plan *plan = NULL;
    ttg_milp_outcome outcome =
        ttg_assignment_milp(engine->setup.instance, engine->basis, budget, &plan);
    if (outcome == TTG_MILP_NO_MEMORY)
        return false;
    if (outcome == TTG_MILP_SOLVED)
        set_basis(engine, plan);
    finding->note = assignment_notes[outcome];
    return start_search(engine, engine->basis);
}

static int64_t milp_allowance(const ttg_engine_setup *setup) {
    int messages = setup->instance->problem->message_count;
    double most = setup->limit > 0
                      ? fmin(LP_MILP_MOST_MS, 1000 * setup->limit * LP_MILP_PART_OF_LIMIT)
                      : LP_MILP_MOST_MS;
    return TTG_WORK_MS *
           ttg_min(LP_MILP_BASE_MS + LP_MILP_MS_PER_MESSAGE * messages, (int64_t)ceil(most));
}

static bool choose(staged *engine, ttg_budget *budget, ttg_finding *finding) {
    int64_t allowance = milp_allowance(&engine->setup);
    ttg_budget own = {allowance, budget->stop};
    bool ok = engine->stage == ROUTES ? choose_routes(engine, &own, finding)
                                      : choose_cycles(engine, &own, finding);
    budget->work -= allowance - own.work;
    return ok;
}

static ttg_status schedule_links(staged *engine, const ttg_snapshot *snapshot, ttg_budget *budget,
                                 ttg_finding *finding, ttg_error **error) {
    ttg_snapshot unguided = *snapshot;
    unguided.guide = NULL;
    int64_t before = budget->work;
    ttg_status status = ttg_search_engine.run(engine->search, &unguided, budget, finding, error);
    if (status != TTG_OK || finding->plan || snapshot->best ||
        engine->setup.scope == TTG_SCOPE_GLOBAL)
        return status;
    engine->patience -= before - budget->work;
    if (engine->patience > 0 && !finding->retired)
        return TTG_OK;
    finding->retired = false;
    ttg_scope wider =
        engine->setup.scope == TTG_SCOPE_FIXED_ROUTES ? TTG_SCOPE_GLOBAL : TTG_SCOPE_FIXED_ROUTES;
    return retreat(engine, wider, finding) ? TTG_OK : ttg_out_of_memory(error);
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    staged *engine = state;
    if (engine->stage == LINKS)
        return schedule_links(engine, snapshot, budget, finding, error);
    bool ok = true;
    if (engine->setup.index == 0)
        ok = choose(engine, budget, finding);
    else if (snapshot->best)
        ok = start_search(engine, snapshot->best);
    else
        budget->work = 0;
    return ok ? TTG_OK : ttg_out_of_memory(error);
}

const ttg_engine ttg_staged_engine = {"staged", create_staged, run, destroy};
const ttg_engine ttg_spt_engine = {"shortest-path trees", create_spt, run, destroy};
