/* The heuristics against exhaustive search. They prove nothing, but must be valid and good. */
#include "heuristics/lns/neighbourhood.h"
#include "heuristics/local_search/polish.h"
#include "heuristics/local_search/search.h"
#include "support/exhaustive.h"
#include "support/support.h"
#include "support/tiny.h"

enum { SEEDS = 150, MESSAGES = 5, SLICES = 4 };

/* The best plan after a few slices. Takes over `best`, which may be NULL. */
static ttg_plan *improve(const ttg_engine *engine, const ttg_instance *instance, ttg_scope scope,
                         ttg_plan *best, ttg_time optimum) {
    void *state = engine->create(&(ttg_engine_setup){instance, scope, .count = 1});
    ck_assert_ptr_nonnull(state);
    for (int i = 0; i < SLICES && !(best && best->makespan == optimum); i++) {
        ttg_finding finding = {0};
        ttg_budget budget = {.work = 3 * TTG_WORK_MS};
        ck_assert_int_eq(engine->run(state, &(ttg_snapshot){.best = best}, &budget, &finding, NULL),
                         TTG_OK);
        ck_assert_int_eq(finding.bound, 0);
        if (!finding.plan)
            continue;
        test_assert_valid(instance, finding.plan);
        ck_assert(!best || (finding.plan->makespan < best->makespan &&
                            ttg_plans_agree(finding.plan, best, scope)));
        ttg_plan_free(best);
        best = finding.plan;
    }
    engine->destroy(state);
    return best;
}

/* A valid plan that has had no search: the search's first. */
static ttg_plan *first_plan(const ttg_instance *instance) {
    void *state = ttg_search_engine.create(&(ttg_engine_setup){instance, .count = 1});
    ttg_finding finding = {0};
    ttg_budget budget = {.work = 3 * TTG_WORK_MS};
    ck_assert_int_eq(ttg_search_engine.run(state, &(ttg_snapshot){0}, &budget, &finding, NULL),
                     TTG_OK);
    ttg_search_engine.destroy(state);
    return finding.plan;
}

START_TEST(searches_keep_their_scope_and_nearly_always_reach_its_optimum) {
    const ttg_engine *engine = _i < TTG_SCOPES ? &ttg_search_engine : &ttg_neighbourhood_engine;
    ttg_scope scope = (ttg_scope)(_i % TTG_SCOPES);
    int improvable = 0, reached = 0;
    for (uint64_t seed = 0; seed < 3 * (uint64_t)SEEDS; seed++) {
        tiny_case tiny = tiny_seeded(seed, MESSAGES, true);
        ttg_plan *plan = tiny.instance->broken_pin ? NULL : first_plan(tiny.instance);
        ttg_time optimum = plan ? exhaustive_optimum(tiny.instance, scope, plan, NULL) : 0;
        if (optimum > 0 && optimum < plan->makespan) {
            plan = improve(engine, tiny.instance, scope, plan, optimum);
            ck_assert_int_ge(plan->makespan, optimum);
            improvable++;
            reached += plan->makespan == optimum;
        }
        ttg_plan_free(plan);
        tiny_free(&tiny);
    }
    ck_assert_int_ge(improvable, 20);
    ck_assert_int_ge(10 * reached, 9 * improvable);
}
END_TEST

/* The search itself rejects an invalid plan, so a rule that it got wrong shows as a missing one. */
START_TEST(the_search_nearly_always_reaches_the_optimum_under_the_rules_of_version_2) {
    int feasible = 0, found = 0, reached = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        tiny_case tiny = tiny_of_kind(seed, (tiny_kind)_i, MESSAGES - 1, true);
        ttg_time optimum = tiny.instance->broken_pin
                               ? 0
                               : exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, NULL);
        if (optimum > 0 && optimum <= tiny.instance->integration_cycle) {
            ttg_plan *plan =
                improve(&ttg_search_engine, tiny.instance, TTG_SCOPE_GLOBAL, NULL, optimum);
            feasible++;
            found += plan != NULL;
            reached += plan && plan->makespan == optimum;
            ttg_plan_free(plan);
        }
        tiny_free(&tiny);
    }
    ck_assert_int_ge(feasible, SEEDS / 4);
    ck_assert_int_ge(50 * found, 49 * feasible);
    ck_assert_int_ge(20 * reached, 19 * feasible);
}
END_TEST

/* When the links fall silent that are busy for half of `makespan` in the mean cycle. */
static ttg_time sum_of_busy_ends(const ttg_instance *instance, const ttg_plan *plan,
                                 ttg_time makespan) {
    const ttg_problem *problem = instance->problem;
    ttg_time sum = 0;
    for (int link = 0; link < problem->link_count; link++) {
        ttg_time end = 0, load = 0;
        for (int m = 0; m < problem->message_count; m++) {
            const ttg_hop *hop = ttg_plan_find(plan, m, link);
            if (!hop)
                continue;
            end = ttg_max(end, hop->offset + ttg_duration(problem, m, link));
            load += ttg_duration(problem, m, link) / instance->streams[m].period;
        }
        sum += 2 * load >= makespan ? end : 0;
    }
    return sum;
}

START_TEST(the_polish_frees_busy_links_and_keeps_routes_cycles_and_makespan) {
    ttg_time gained = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        tiny_case tiny = tiny_seeded(seed, MESSAGES, true);
        ttg_plan *plan = tiny.instance->broken_pin ? NULL : first_plan(tiny.instance), *polished;
        if (plan) {
            ttg_budget budget = {.work = 10 * TTG_WORK_MS};
            ck_assert_int_eq(ttg_polish(tiny.instance, plan, false, &budget, &polished), TTG_OK);
            test_assert_valid(tiny.instance, polished);
            ck_assert_int_le(polished->makespan, plan->makespan);
            ck_assert(ttg_plans_agree(polished, plan, TTG_SCOPE_FIXED_ROUTES_AND_CYCLES));
            gained += sum_of_busy_ends(tiny.instance, plan, plan->makespan) -
                      sum_of_busy_ends(tiny.instance, polished, plan->makespan);
            ttg_plan_free(polished);
        }
        ttg_plan_free(plan);
        tiny_free(&tiny);
    }
    ck_assert_int_gt(gained, 0);
}
END_TEST

START_TEST(the_polish_may_take_shorter_routes_but_never_longer_ones) {
    int saved = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        tiny_case tiny =
            tiny_of_kind(seed, seed % 2 ? TINY_VERSION_2 : TINY_VERSION_1, MESSAGES, true);
        ttg_plan *plan = tiny.instance->broken_pin ? NULL : first_plan(tiny.instance), *polished;
        if (plan) {
            ttg_budget budget = {.work = TTG_WORK_MS};
            ck_assert_int_eq(ttg_polish(tiny.instance, plan, true, &budget, &polished), TTG_OK);
            test_assert_valid(tiny.instance, polished);
            ck_assert_int_le(polished->makespan, plan->makespan);
            ck_assert_int_le(polished->hops.count, plan->hops.count);
            saved += plan->hops.count - polished->hops.count;
            ttg_plan_free(polished);
        }
        ttg_plan_free(plan);
        tiny_free(&tiny);
    }
    ck_assert_int_gt(saved, 0);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("search");
    TCase *cases = tcase_create("search");
    tcase_set_timeout(cases, 0);
    tcase_add_loop_test(cases, searches_keep_their_scope_and_nearly_always_reach_its_optimum, 0,
                        2 * TTG_SCOPES);
    tcase_add_loop_test(cases,
                        the_search_nearly_always_reaches_the_optimum_under_the_rules_of_version_2,
                        TINY_SINGLE, TINY_VERSION_2);
    tcase_add_test(cases, the_polish_frees_busy_links_and_keeps_routes_cycles_and_makespan);
    tcase_add_test(cases, the_polish_may_take_shorter_routes_but_never_longer_ones);
    suite_add_tcase(suite, cases);
    return suite;
}
