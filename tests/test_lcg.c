/* The solver and its engines against exhaustive search, with every proof checked. */
#include <msgpack.h>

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

START_TEST(copies_and_switches_as_built_are_decided_and_certified) {
    trial_run(is_exact, 0, shape_any_2, TRIAL_EVERY_SCOPE, 600);
}
END_TEST

/* In the terms of docs/certificate.md. */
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
static bool rule_holds(const trial *test, int kind) {
    ttg_proof *proof = decide(test);
    msgpack_unpacked steps;
    msgpack_unpacked_init(&steps);
    TRIAL_ASSERT(test,
                 msgpack_unpack_next(&steps, (const char *)proof->steps.items,
                                     (size_t)proof->steps.count, NULL) == MSGPACK_UNPACK_SUCCESS);
    bool needed = has_kind(&steps.data, kinds[kind]);
    if (needed)
        trial_assert_certified(test, proof);
    msgpack_unpacked_destroy(&steps);
    ttg_proof_free(proof);
    return needed;
}

START_TEST(each_rule_is_needed_and_keeps_the_optimum) {
    trial_run(rule_holds, _i, kinds[_i].shape, TRIAL_EVERY_SCOPE, 3);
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
    suite_add_tcase(suite, tests);
    return suite;
}
