/* The heuristics, and the verifier that guards them. */
#include "bounds/checks.h"
#include "heuristics/construct/greedy.h"
#include "heuristics/local_search/polish.h"
#include "heuristics/local_search/search.h"
#include "model/verify.h"
#include "support/slices.h"

void check_search(const specimen *t) {
    if (has_sound_pins(t))
        check_engine(t, &ttg_search_engine, t->scope, 10);
}

void check_polish(const specimen *t) {
    ttg_budget budget = fuzz_budget(100);
    ttg_plan *polished;
    if (!t->basis)
        return;
    bool reroute = t->scope == TTG_SCOPE_GLOBAL;
    NEED(ttg_polish(t->instance, t->basis, reroute, &budget, &polished) == TTG_OK);
    require_plan(t, "polishing", t->scope, polished);
    REQUIRE(reroute || ttg_plans_agree(polished, t->basis, TTG_SCOPE_FIXED_ROUTES_AND_CYCLES),
            "polishing changes a route or a cycle");
    REQUIRE(polished->makespan <= t->basis->makespan, "polishing lengthens the schedule");
    ttg_plan_free(polished);
}

/* The greedy stages give no offsets, so their plans are judged by what the last stage makes. */
void check_greedy(const specimen *t) {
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
        drive_engine(t, &ttg_search_engine, ttg_search_within(&setup, cycles), TTG_SCOPE_GLOBAL,
                     NULL, 10);
    }
    ttg_plan_free(routes);
    ttg_plan_free(cycles);
}

/* An optimal plan whose hops from some time on come a tick earlier is too short to be valid. */
void check_verifier(const specimen *t) {
    const ttg_plan *best = t->best[t->scope];
    const ttg_problem *problem = t->instance->problem;
    if (!best)
        return;
    ttg_time from = best->hops.items[choose(t, best->hops.count)].offset;
    ttg_plan *early = ttg_plan_copy(best);
    NEED(early);
    early->makespan = 0;
    for (int m = 0; m < problem->message_count; m++)
        for (int h = 0; h < best->placements.items[m].hop_count; h++) {
            ttg_hop *hop = &early->hops.items[best->placements.items[m].first_hop + h];
            ttg_time duration = ttg_duration(problem, m, hop->link);
            hop->offset -= hop->offset + duration > from ? problem->tick : 0;
            early->makespan = ttg_max(early->makespan, hop->offset + duration);
        }
    REQUIRE(ttg_verify_plan(t->instance, early, NULL) == TTG_NO,
            "the verifier accepts a plan that is shorter than the optimum");
    ttg_plan_free(early);
}
