/* Each engine by itself, in slices, with no other engine's findings but a first plan. */
#include "encodings/lp/routing_lp.h"
#include "encodings/lp/staged.h"
#include "encodings/smt/descent.h"
#include "heuristics/construct/greedy.h"
#include "heuristics/lns/neighbourhood.h"
#include "heuristics/local_search/search.h"
#include "invariants/trial.h"
#include "model/verify.h"
#include "solve/bottleneck.h"

enum { SLICES = 4 };

static void require_finding(const trial *t, const char *who, ttg_scope scope,
                            const ttg_finding *finding) {
    require_bound(t, who, scope, finding->bound);
    if (finding->plan)
        require_plan(t, who, scope, finding->plan);
    if (finding->proof)
        require_proof(t, who, finding->proof);
}

/* Runs the engine as the solver would, and ends it. */
static void drive(const trial *t, const ttg_engine *engine, void *state, ttg_scope scope,
                  const ttg_plan *first, int microseconds) {
    ttg_snapshot snapshot = {.best = first};
    ttg_plan *best = NULL;
    ttg_finding finding = {0};
    NEED(state);
    for (int slice = 0; slice < SLICES && !finding.retired; slice++) {
        ttg_budget budget = fuzz_budget(microseconds);
        ttg_error *error = NULL;
        finding = (ttg_finding){0};
        REQUIRE(engine->run(state, &snapshot, &budget, &finding, &error) != TTG_FAILURE,
                "%s fails: %s", engine->name, ttg_error_message(error));
        require_finding(t, engine->name, scope, &finding);
        snapshot.bound = ttg_max(snapshot.bound, finding.bound);
        if (finding.proof)
            snapshot.certified = ttg_max(snapshot.certified, finding.proof->bound);
        if (finding.plan && (!snapshot.best || finding.plan->makespan < snapshot.best->makespan)) {
            ttg_plan_free(best);
            snapshot.best = best = finding.plan;
        } else {
            ttg_plan_free(finding.plan);
        }
        ttg_plan_free(finding.guide);
        ttg_proof_free(finding.proof);
        finding.retired |= snapshot.bound >= (snapshot.best ? snapshot.best->makespan
                                                            : t->instance->integration_cycle + 1);
    }
    engine->destroy(state);
    ttg_plan_free(best);
}

static ttg_engine_setup choose_setup(const trial *t, ttg_scope scope) {
    ttg_engine_setup setup = {.instance = t->instance, .scope = scope, .count = 1};
    setup.seed = (uint64_t)choose(t, 256);
    setup.certify = choose(t, 4) > 0;
    return setup;
}

static void check_engine(const trial *t, const ttg_engine *engine, ttg_scope scope,
                         int microseconds) {
    ttg_engine_setup setup = choose_setup(t, scope);
    bool warm = scope != TTG_SCOPE_GLOBAL || choose(t, 2);
    drive(t, engine, engine->create(&setup), scope, warm ? t->basis : NULL, microseconds);
}

void check_prover(const trial *t) {
    static const ttg_engine *const provers[] = {&ttg_lcg_engine, &ttg_destructive_engine,
                                                &ttg_bottleneck_engine, &ttg_routing_engine};
    const ttg_engine *engine = provers[choose(t, TTG_COUNT(provers))];
    ttg_scope scope = engine == &ttg_routing_engine ? TTG_SCOPE_GLOBAL : choose_scope(t);
    check_engine(t, engine, scope, choose(t, 2) ? 20 : 1000);
}

/* The solver starts no search for pins that break a rule by themselves. */
static bool has_sound_pins(const trial *t) {
    return !t->instance->original || ttg_verify_pins(t->instance, NULL) == TTG_OK;
}

void check_search(const trial *t) {
    static const ttg_engine *const searches[] = {&ttg_staged_engine, &ttg_spt_engine,
                                                 &ttg_search_engine, &ttg_search_engine,
                                                 &ttg_neighbourhood_engine};
    int which = choose(t, TTG_COUNT(searches));
    if (has_sound_pins(t))
        check_engine(t, searches[which], which < 2 ? TTG_SCOPE_GLOBAL : choose_scope(t), 100);
}

static void check_polish(const trial *t) {
    ttg_budget budget = fuzz_budget(100);
    ttg_plan *polished;
    NEED(ttg_polish(t->instance, t->basis, &budget, &polished) == TTG_OK);
    require_plan(t, "polishing", TTG_SCOPE_FIXED_ROUTES_AND_CYCLES, polished);
    REQUIRE(polished->makespan <= t->basis->makespan, "polishing lengthens the schedule");
    ttg_plan_free(polished);
}

/* The greedy stages give no offsets, so their plans are judged by what the last stage makes. */
void check_greedy(const trial *t) {
    if (!has_sound_pins(t))
        return;
    ttg_budget budget = fuzz_budget(1000);
    ttg_plan *routes = NULL, *cycles = NULL;
    if ((choose(t, 2) ? ttg_greedy_routes : ttg_shortest_routes)(t->instance, &budget, &routes) ==
            TTG_OK &&
        ttg_greedy_cycles(t->instance, routes, &budget, &cycles) == TTG_OK) {
        REQUIRE(ttg_plans_agree(routes, cycles, TTG_SCOPE_FIXED_ROUTES),
                "the choice of cycles changes a route");
        ttg_engine_setup setup = choose_setup(t, TTG_SCOPE_FIXED_ROUTES_AND_CYCLES);
        drive(t, &ttg_search_engine, ttg_search_within(&setup, cycles), TTG_SCOPE_GLOBAL, NULL, 50);
    }
    ttg_plan_free(routes);
    ttg_plan_free(cycles);
    if (t->basis)
        check_polish(t);
}

/* The answer for the whole: yes if some share has a plan, and no only if every share says so. */
static void ask_z3(const trial *t, const ttg_question *question, ttg_query_options options) {
    int refuted = 0;
    for (int index = 0; index < options.cube.count; index++) {
        ttg_budget budget = fuzz_budget(200000);
        ttg_plan *plan = NULL;
        options.cube.index = index;
        ttg_query *query = ttg_query_create(question, options, &budget);
        REQUIRE(query, "a tiny question is too large for Z3");
        ttg_status answer = ttg_query_run(query, &budget, &plan);
        if (answer != TTG_NO || ++refuted == options.cube.count)
            require_answer(t, "the bit-vector query", question, answer, plan);
        ttg_query_free(query);
        ttg_plan_free(plan);
    }
}

void check_query(const trial *t) {
    ttg_scope scope = choose_scope(t);
    ttg_query_options options = {.techniques = (unsigned)choose(t, TTG_ALL_TECHNIQUES + 1)};
    options.cube.count = scope == TTG_SCOPE_GLOBAL && choose(t, 4) == 3 ? 2 + choose(t, 2) : 1;
    for (ttg_time slack = t->best[scope] ? -1 : 0; slack <= 0; slack++) {
        ttg_question question = question_at(t, scope, slack);
        ask_z3(t, &question, options);
    }
}

static ttg_status descend(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                          ttg_finding *finding, ttg_error **error) {
    (void)error;
    ttg_descend(state, snapshot, budget, finding);
    return TTG_OK;
}

static void end_descent(void *state) {
    ttg_descent *descent = state;
    ttg_query_free(descent->query);
    ttg_plan_free(descent->basis);
}

/* The bit-vector engine without its worker, where the sanitizers and the fuzzer can see it. */
void check_descent(const trial *t) {
    static const ttg_engine engine = {"the descent", NULL, descend, end_descent};
    ttg_scope scope = choose_scope(t);
    ttg_descent descent = {.setup = choose_setup(t, scope)};
    bool warm = scope != TTG_SCOPE_GLOBAL || choose(t, 2);
    drive(t, &engine, &descent, scope, warm ? t->basis : NULL, 50000);
}
