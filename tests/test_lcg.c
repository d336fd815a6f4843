/* The solver and its engines against exhaustive search, with every proof checked. */
#include <msgpack.h>
#include <stdio.h>
#include <string.h>

#include "lcg/proof.h"
#include "lcg/propagate.h"
#include "support/trial.h"

/* Refutes one below the optimum, and finds a plan at it. */
static ttg_proof *decide(const trial *test) {
    ttg_question below = trial_question(test, test->optimum - 1);
    ttg_question at = trial_question(test, test->optimum);
    ttg_proof *proof = NULL;
    ttg_plan *found = NULL;
    TRIAL_ASSERT(test, ttg_decide(&below, TRIAL_PLENTY, &proof, NULL) == TTG_NO);
    if (test->optimal) {
        TRIAL_ASSERT(test, ttg_decide(&at, TRIAL_PLENTY, NULL, &found) == TTG_OK);
        TRIAL_ASSERT(test, found->makespan == test->optimum);
        TRIAL_ASSERT(test, ttg_plans_agree(found, test->basis, test->scope));
    }
    ttg_plan_free(found);
    return proof;
}

static bool is_exact(const trial *test, int unused) {
    (void)unused;
    ttg_proof *proof = decide(test);
    trial_assert_certified(test, proof);
    ttg_proof_free(proof);
    return true;
}

START_TEST(every_scope_is_decided_and_certified) {
    trial_run(is_exact, 0, shape_any, TRIAL_EVERY_SCOPE, 600);
}
END_TEST

/* Seven frames with the periods 1, 2, 4 and 8 on one link. */
static tiny_case shape_nested(uint64_t seed) {
    ttg_random random = {seed};
    char messages[1000];
    int length = 0;
    for (int m = 0; m < 7; m++) {
        int period = 4000 << (m % 6 == 0 ? 0 : ttg_random_between(&random, 1, 2 + (m == 1)));
        int bytes = 4 * (int)ttg_random_between(&random, 10, 99);
        int release = m == 6 ? ttg_random_below(&random, 900) : 0;
        length += snprintf(messages + length, sizeof messages - (size_t)length,
                           "%s{'name': 'm%d', 'source': 'A', 'destinations': ['B'], 'wire_bytes': "
                           "%d, 'period_ns': %d, 'release_ns': %d}",
                           m ? "," : "", m, bytes, period, release);
    }
    tiny_case tiny = {
        test_problem(
            "'tick_ns': %d, 'nodes': [{'name': 'A', 'type': 'endpoint'}, {'name': 'B', 'type': "
            "'endpoint'}, {'name': 'C', 'type': 'switch'}], 'links': [{'from': 'A', 'to': 'B', "
            "'speed_mbps': 8000}, {'from': 'B', 'to': 'C', 'speed_mbps': %d}], 'messages': [%s]",
            seed % 3 ? 1 : 2 + (int)(seed % 5), seed % 5 ? 8000 : 4000, messages),
        NULL, NULL};
    if (seed % 2 == 0)
        tiny.original =
            test_schedule("'integration_cycle_ns': 4000, 'messages': [{'name': 'm0', 'cycle': 0, "
                          "'hops': [{'from': 'A', 'to': 'B', 'offset_ns': 60}]}]");
    tiny.instance = test_instance(tiny.problem, tiny.original);
    return tiny;
}

static bool is_exact_in_version_1(const trial *test, int unused) {
    (void)unused;
    ttg_question below = trial_question(test, test->optimum - 1);
    ttg_lcg *lcg = ttg_lcg_classic(&below, TRIAL_PLENTY);
    ttg_proof *proof = NULL;
    TRIAL_ASSERT(test, ttg_lcg_run(lcg, TRIAL_PLENTY, &proof, NULL) == TTG_NO);
    TRIAL_ASSERT(test, !proof->needs_version_2 && !proof->grid);
    trial_assert_certified(test, proof);
    ttg_proof_free(proof);
    ttg_lcg_free(lcg);
    return true;
}

START_TEST(the_steps_of_version_1_suffice) {
    trial_run(is_exact_in_version_1, 0, _i ? shape_nested : shape_any, TRIAL_EVERY_SCOPE, 200);
}
END_TEST

START_TEST(copies_and_switches_as_built_are_decided_and_certified) {
    trial_run(is_exact, 0, shape_any_2, TRIAL_EVERY_SCOPE, 600);
}
END_TEST

/* In the terms of docs/certificate.md. */
enum { BY_BLEND = 3, HIGHER_DIGIT };
enum { ANY = -1, FALSITY = 0, NOT_BEFORE = 3, NOT_AFTER = 4, NOT_IN_CYCLE = 6 };

typedef struct {
    rule rule;
    int conclusion, method;
    tiny_shape *shape;
} inference_kind;

static const inference_kind kinds[] = {
    {RULE_WINDOW, ANY, ANY, shape_any},
    {RULE_PARENT, ANY, ANY, shape_any},
    {RULE_CHILD, ANY, ANY, shape_any},
    {RULE_FORWARD, ANY, ANY, shape_any},
    {RULE_REACH, ANY, ANY, shape_any},
    {RULE_LATENCY, ANY, ANY, shape_overtaking},
    {RULE_TRANSIT, ANY, ANY, shape_any},
    {RULE_CYCLES, ANY, ANY, shape_any},
    {RULE_ORDER, ANY, ANY, shape_any},
    {RULE_CONTENTION, ANY, ANY, shape_any},
    {RULE_LOOP, ANY, ANY, shape_overtaking},
    {RULE_LOAD, FALSITY, TTG_BY_MEAN, shape_any},    /* overload */
    {RULE_LOAD, NOT_BEFORE, TTG_BY_MEAN, shape_any}, /* energetic reasoning, in its three forms */
    {RULE_LOAD, NOT_AFTER, TTG_BY_MEAN, shape_any},
    {RULE_LOAD, NOT_IN_CYCLE, TTG_BY_MEAN, shape_any},
    {RULE_LOAD, FALSITY, TTG_BY_SUMS, shape_any}, /* packing */
    {RULE_LOAD, FALSITY, TTG_BY_SEARCH, shape_any},
    {RULE_SYMMETRY, ANY, ANY, shape_any},
    {RULE_SYMMETRY, ANY, HIGHER_DIGIT, shape_nested},

    {RULE_SEPARATE, ANY, ANY, shape_any_2},
    {RULE_SKEW, ANY, ANY, shape_any_2},
    {RULE_TOGETHER, ANY, ANY, shape_any_2},
    {RULE_QUEUE, ANY, ANY, shape_any_2},
};

static const msgpack_object *item(const msgpack_object *list, uint32_t index) {
    return &list->via.array.ptr[index];
}

static bool is_of_kind(const msgpack_object *inference, inference_kind kind) {
    if (item(inference, 1)->via.i64 != kind.rule ||
        (kind.conclusion != ANY && item(item(inference, 0), 0)->via.i64 != kind.conclusion))
        return false;
    if (kind.method == ANY)
        return true;
    if (kind.method == HIGHER_DIGIT)
        return item(inference, 4)->via.i64 > 1;
    const msgpack_object *groups = item(inference, 5);
    int64_t strongest = TTG_BY_MEAN;
    for (uint32_t g = 0; g < groups->via.array.size; g++)
        strongest = ttg_max(strongest, item(item(groups, g), 0)->via.i64);
    return strongest == kind.method;
}

static bool has_kind(const msgpack_object *steps, inference_kind kind) {
    for (uint32_t i = 0; i < steps->via.array.size; i++) {
        const msgpack_object *step = item(steps, i);
        bool is_case = item(step, 0)->type != MSGPACK_OBJECT_ARRAY;
        if (is_case ? has_kind(item(step, 2), kind) : is_of_kind(step, kind))
            return true;
    }
    return false;
}

/* A proof holds only the steps that it needs. */
static bool is_needed(const trial *test, inference_kind kind) {
    ttg_proof *proof = decide(test);
    msgpack_unpacked steps;
    msgpack_unpacked_init(&steps);
    TRIAL_ASSERT(test,
                 msgpack_unpack_next(&steps, (const char *)proof->steps.items,
                                     (size_t)proof->steps.count, NULL) == MSGPACK_UNPACK_SUCCESS);
    bool needed = has_kind(&steps.data, kind);
    if (needed)
        trial_assert_certified(test, proof);
    msgpack_unpacked_destroy(&steps);
    ttg_proof_free(proof);
    return needed;
}

static bool rule_holds(const trial *test, int kind) {
    return is_needed(test, kinds[kind]);
}

START_TEST(each_rule_is_needed_and_keeps_the_optimum) {
    trial_run(rule_holds, _i, kinds[_i].shape, TRIAL_EVERY_SCOPE, 3);
}
END_TEST

enum { BLEND_FRAMES = 18 };

static int blend_period(int m) {
    return m < 1 ? 8 : m < 4 ? 4 : 2;
}

/* The least load of the busiest of 8 cycles, over every choice of cycles from frame m on. */
static int least_peak(const int *sizes, int m, int *loads, int peak, int best) {
    for (int first = 0; m < BLEND_FRAMES && first < blend_period(m) && peak < best; first++) {
        int top = peak;
        for (int c = first; c < 8; c += blend_period(m))
            top = (int)ttg_max(top, loads[c] += sizes[m]);
        best = least_peak(sizes, m + 1, loads, top, best);
        for (int c = first; c < 8; c += blend_period(m))
            loads[c] -= sizes[m];
    }
    return m == BLEND_FRAMES && peak < best ? peak : best;
}

/* In tiny problems the method `search` makes blends needless. On one link with nested periods the
 * optimum is the least peak, which is quick to enumerate for more frames. */
START_TEST(blends_of_cycles_keep_the_optimum) {
    ttg_random random = {(uint64_t)_i};
    int sizes[BLEND_FRAMES], length = 0;
    char messages[2500];
    for (int m = 0; m < BLEND_FRAMES; m++) {
        sizes[m] = (int)ttg_random_between(&random, m < 4 ? 40 : 10, m < 4 ? 90 : 30);
        length += sprintf(messages + length,
                          "%s{'name': 'm%d', 'source': 'A', 'destinations': ['B'], 'wire_bytes': "
                          "%d, 'period_ns': %d}",
                          m ? "," : "", m, sizes[m], 1000 * blend_period(m));
    }
    trial test = {.seed = _i, .optimum = least_peak(sizes, 0, (int[8]){0}, 0, 1000)};
    test.tiny.problem =
        test_problem("'integration_cycle_ns': 1000, 'nodes': [{'name': 'A', 'type': 'endpoint'}, "
                     "{'name': 'B', 'type': 'endpoint'}], 'links': [{'from': 'A', 'to': 'B', "
                     "'speed_mbps': 8000}], 'messages': [%s]",
                     messages);
    test.instance = test.tiny.instance = test_instance(test.tiny.problem, NULL);
    ttg_question at = trial_question(&test, test.optimum);
    ck_assert_int_eq(ttg_decide(&at, TRIAL_PLENTY, NULL, &test.optimal), TTG_OK);
    test.basis = test.optimal;
    ck_assert(is_needed(&test, (inference_kind){RULE_LOAD, FALSITY, BY_BLEND, NULL}));
    ttg_plan_free(test.optimal);
    tiny_free(&test.tiny);
}
END_TEST

static int count_unused(const ttg_lcg *lcg) {
    int count = 0;
    for (int h = 0; h < lcg->hops.count; h++)
        count += holds(lcg, unused(h));
    return count;
}

/* Hardly any tiny proof needs the rule merge, so it is led along the optimal routes. */
static bool merge_holds(const trial *test, int variant) {
    (void)variant;
    if (!test->optimal)
        return false;
    ttg_question at = trial_question(test, test->optimum);
    ttg_lcg *lcg = ttg_lcg_create(&at, false, TRIAL_PLENTY);
    int before = count_unused(lcg);
    for (int h = 0; h < lcg->hops.count; h++) {
        if (!ttg_plan_find(test->optimal, lcg->hops.items[h].message, lcg->hops.items[h].link))
            continue;
        TRIAL_ASSERT(test, !holds(lcg, unused(h)));
        TRIAL_ASSERT(test, holds(lcg, used(h)) || ttg_push_decision(lcg, used(h)));
        TRIAL_ASSERT(test, ttg_propagate(lcg));
    }
    bool excluded = count_unused(lcg) > before;
    const ttg_lcg_statistics *statistics = ttg_lcg_statistics_of(lcg);
    const ttg_lcg_tally *tree = &statistics->propagators[1];
    TRIAL_ASSERT(test, !strcmp(tree->name, "tree") && tree->calls > tree->conflicts);
    ttg_lcg_free(lcg);
    return excluded;
}

START_TEST(merge_excludes_hops_but_none_of_an_optimal_route) {
    trial_run(merge_holds, 0, shape_any, TRIAL_GLOBAL, 30);
}
END_TEST

/* b must overtake a, whose latency limit forbids that by 1 ns; there are 3,000,000 ns to creep
 * through. With c, the link has enough frames for energetic reasoning. */
START_TEST(a_loop_is_broken_with_or_without_a_proof) {
    ttg_problem *problem =
        test_problem("'max_wire_bytes': 12000000, 'nodes': [{'name': 'A', 'type': 'endpoint'},"
                     " {'name': 'B', 'type': 'endpoint'}, {'name': 'S', 'type': 'switch'}],"
                     "'links': [{'from': 'A', 'to': 'S', 'speed_mbps': 8000},"
                     " {'from': 'S', 'to': 'B', 'speed_mbps': 8000}], 'messages': ["
                     "{'name': 'a', %1$s 12000000, 'deadline_ms': 29, 'max_latency_ns': 25999999},"
                     "{'name': 'b', %1$s 1000000, 'release_ms': 6, 'deadline_ms': 17},"
                     "{'name': 'c', %1$s 1000000, 'release_ms': 50}]",
                     "'source': 'A', 'destinations': ['B'], 'period_ms': 80, 'wire_bytes':");
    ttg_instance *instance = test_instance(problem, NULL);
    ttg_question question = {.instance = instance, .horizon = instance->integration_cycle};
    ttg_proof *proof = NULL;
    ck_assert_int_eq(ttg_decide(&question, TRIAL_PLENTY, _i ? &proof : NULL, NULL), TTG_NO);
    ttg_proof_free(proof);
    ttg_instance_free(instance);
    ttg_problem_free(problem);
}
END_TEST

/* The relaxation never refutes the optimum, and what it refutes below that is certified. */
static bool ends_hold(const trial *test, int unused) {
    (void)unused;
    bool searched = false;
    for (int below = !test->optimal; below < 2; below++) {
        ttg_question question = trial_question(test, test->optimum - below);
        ttg_lcg *lcg = ttg_lcg_for_ends(&question, true, TRIAL_PLENTY);
        bool open = !lcg->refuted;
        ttg_lcg_ends ends = {0};
        ttg_proof *proof = NULL;
        if (ttg_lcg_run_ends(lcg, 2, TRIAL_PLENTY, &proof, &ends) == TTG_NO) {
            TRIAL_ASSERT(test, below);
            trial_assert_certified(test, proof);
            searched = open;
        }
        ttg_proof_free(proof);
        free(ends.frames.items);
        ttg_lcg_free(lcg);
    }
    return searched;
}

START_TEST(branching_at_the_ends_keeps_the_optimum) {
    trial_run(ends_hold, 0, _i ? shape_nested : shape_any, TRIAL_GLOBAL, 5);
}
END_TEST

static ttg_status decide_cube(const trial *test, const ttg_lcg_cube *cube, ttg_time horizon) {
    ttg_question question = trial_question(test, horizon);
    ttg_lcg *lcg = ttg_lcg_in_cube(&question, cube, false, TRIAL_PLENTY);
    ttg_lcg_diversify(lcg, test->seed % 4);
    ttg_status status = ttg_lcg_run(lcg, TRIAL_PLENTY, NULL, NULL);
    ttg_lcg_free(lcg);
    return status;
}

/* Of a fact and its denial, one keeps an optimal schedule, and neither has a shorter one. */
static bool halves_hold(const trial *test, int kind) {
    const ttg_problem *problem = test->instance->problem;
    if (!test->optimal || test->instance->stated->message_count < 2)
        return false;
    int link = ttg_plan_hops(test->optimal,
                             0)[test->seed % test->optimal->placements.items[0].hop_count]
                   .link,
        refuted = 0;
    for (int denied = 0; denied < 2; denied++) {
        ttg_lcg_cube cube = {{{{kind + denied, 0, kind == 1 ? link : kind > 5, link}}}, .count = 1};
        TRIAL_ASSERT(test, ttg_cube_is_valid(test->instance, &cube));
        TRIAL_ASSERT(test, decide_cube(test, &cube, test->optimum - 1) == TTG_NO);
        refuted += decide_cube(test, &cube, test->optimum) == TTG_NO;
        cube.facts[0].items[1] = problem->message_count;
        TRIAL_ASSERT(test, !ttg_cube_is_valid(test->instance, &cube));
    }
    TRIAL_ASSERT(test, refuted < 2);
    return refuted == 1;
}

START_TEST(a_cube_and_its_denial_cover_every_schedule) {
    trial_run(halves_hold, (int[]){1, 5, 7, 9}[_i], shape_any_2, TRIAL_GLOBAL, 10);
}
END_TEST

static const ttg_engine *const engines[] = {&ttg_destructive_engine, &ttg_lcg_engine};

static bool engine_is_exact(const trial *test, int engine) {
    bool certify = test->seed % 2;
    trial_outcome outcome = trial_drive(test, engines[engine], certify);
    TRIAL_ASSERT(test, outcome.bound == test->optimum && outcome.makespan == test->optimum);
    TRIAL_ASSERT(test, !certify || outcome.certified == test->optimum);
    return outcome.steps > 2;
}

START_TEST(each_engine_alone_reaches_the_optimum_and_never_passes_it) {
    trial_run(engine_is_exact, _i, shape_any, TRIAL_EVERY_SCOPE, 40);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("lcg");
    TCase *tests = tcase_create("exhaustive");
    tcase_set_timeout(tests, 300);
    tcase_add_test(tests, every_scope_is_decided_and_certified);
    tcase_add_test(tests, copies_and_switches_as_built_are_decided_and_certified);
    tcase_add_loop_test(tests, each_rule_is_needed_and_keeps_the_optimum, 0, TTG_COUNT(kinds));
    tcase_add_test(tests, merge_excludes_hops_but_none_of_an_optimal_route);
    tcase_add_loop_test(tests, each_engine_alone_reaches_the_optimum_and_never_passes_it, 0,
                        TTG_COUNT(engines));
    tcase_add_loop_test(tests, a_loop_is_broken_with_or_without_a_proof, 0, 2);
    tcase_add_loop_test(tests, branching_at_the_ends_keeps_the_optimum, 0, 2);
    tcase_add_loop_test(tests, a_cube_and_its_denial_cover_every_schedule, 0, 4);
    tcase_add_loop_test(tests, blends_of_cycles_keep_the_optimum, 0, 4);
    tcase_add_loop_test(tests, the_steps_of_version_1_suffice, 0, 2);
    suite_add_tcase(suite, tests);
    return suite;
}
