/* The formula, and each technique on top of it, against exhaustive search. */
#include "encodings/smt/constraints.h"
#include "encodings/smt/counting_cuts.h"
#include "encodings/smt/descent.h"
#include "encodings/smt/value_precedence.h"
#include "support/trial.h"

/* The plan that answers the question, or NULL for a no. */
static ttg_plan *ask(ttg_question question, ttg_query_options options) {
    ttg_budget budget = {.work = INT64_MAX};
    ttg_plan *plan = NULL;
    ttg_query *query = ttg_query_create(&question, options, &budget);
    ck_assert_ptr_nonnull(query);
    ck_assert_int_ne(ttg_query_run(query, &budget, &plan), TTG_UNKNOWN);
    ttg_query_free(query);
    if (plan)
        test_assert_valid(question.instance, plan);
    return plan;
}

static bool is_satisfiable(ttg_question question, ttg_query_options options) {
    ttg_plan *plan = ask(question, options);
    bool found = plan != NULL;
    ttg_plan_free(plan);
    return found;
}

static void assert_optimum(ttg_question question, unsigned techniques) {
    ttg_query_options options = {.techniques = techniques};
    ttg_plan *plan = ask(question, options);
    ck_assert_ptr_nonnull(plan);
    ck_assert_int_eq(plan->makespan, question.horizon);
    ck_assert(!question.basis || ttg_plans_agree(plan, question.basis, question.scope));
    ttg_plan_free(plan);
    question.horizon--;
    ck_assert(!is_satisfiable(question, options));
}

/* Narrowing and dives would mostly answer in Z3's place. */
enum { Z3_ALONE = TTG_ALL_TECHNIQUES & ~(TTG_NARROWING | TTG_DIVES) };

static const unsigned technique_sets[] = {
    0, TTG_WITNESSES, TTG_LAZY_CONTENTION, TTG_NARROWING, TTG_DIVES, Z3_ALONE, TTG_ALL_TECHNIQUES};

/* It matters where the windows alone do not answer. */
static bool turns_at_the_optimum(const trial *test, int set) {
    ttg_question below = trial_question(test, test->optimum - 1);
    ttg_windows *windows = trial_windows(test, below.horizon);
    bool contended = windows->stranded < 0;
    ttg_windows_free(windows);
    if (test->optimal)
        assert_optimum(trial_question(test, test->optimum), technique_sets[set]);
    else
        TRIAL_ASSERT(
            test, !is_satisfiable(below, (ttg_query_options){.techniques = technique_sets[set]}));
    return contended;
}

START_TEST(the_answer_turns_at_the_optimum_in_every_scope) {
    trial_run(turns_at_the_optimum, _i, shape_any, TRIAL_EVERY_SCOPE, 10);
    trial_run(turns_at_the_optimum, _i, shape_any_2, TRIAL_EVERY_SCOPE, 10);
}
END_TEST

static void state_load_cuts(ttg_formula *formula) {
    for (int link = 0; link < formula->problem->link_count; link++)
        ttg_state_load_cuts(formula, link);
}

static void state_position_cuts(ttg_formula *formula) {
    for (int link = 0; link < formula->problem->link_count; link++)
        ttg_state_position_cuts(formula, link);
}

static const struct {
    void (*state)(ttg_formula *formula);
    unsigned techniques;
} prunings[] = {
    {state_load_cuts, TTG_LOAD_CUTS},
    {state_position_cuts, TTG_POSITION_CUTS},
    {state_position_cuts, TTG_POSITION_CUTS | TTG_WITNESSES},
    {ttg_state_symmetry, TTG_SYMMETRY},
};

static bool states_anything(const trial *test, void (*state)(ttg_formula *formula)) {
    ttg_question question = trial_question(test, test->optimum);
    ttg_windows *windows = trial_windows(test, test->optimum);
    ttg_formula *formula = ttg_formula_create(&question, windows);
    int before = formula->statements.count;
    state(formula);
    bool stated = formula->statements.count > before;
    ttg_formula_free(formula);
    ttg_windows_free(windows);
    return stated;
}

/* Cuts and symmetry only remove schedules, so their one way to err is to remove the optimum. */
static bool keeps_the_optimum(const trial *test, int pruning) {
    if (!test->optimal || !states_anything(test, prunings[pruning].state))
        return false;
    ttg_query_options options = {.techniques = prunings[pruning].techniques};
    TRIAL_ASSERT(test, is_satisfiable(trial_question(test, test->optimum), options));
    return true;
}

START_TEST(each_cut_and_the_symmetry_keep_an_optimal_schedule) {
    trial_run(keeps_the_optimum, _i, shape_any, TRIAL_EVERY_SCOPE, 12);
    trial_run(keeps_the_optimum, _i, shape_any_2, TRIAL_EVERY_SCOPE, 12);
}
END_TEST

static bool some_cube_has_the_optimum(const trial *test, int unused) {
    (void)unused;
    int count = 2 + test->seed % 4, found = 0;
    for (int index = 0; index < count && test->optimal; index++) {
        ttg_query_options options = {Z3_ALONE, 0, {index, count}};
        found += is_satisfiable(trial_question(test, test->optimum), options);
    }
    TRIAL_ASSERT(test, !test->optimal || found > 0);
    return test->optimal && found < count;
}

START_TEST(the_cubes_cover_every_schedule) {
    trial_run(some_cube_has_the_optimum, 0, shape_any, TRIAL_GLOBAL, 10);
}
END_TEST

/* One query, from the whole cycle down. Z3 starts before any narrowing, and then learns of it. */
static bool lowers_to_the_optimum(const trial *test, int unused) {
    (void)unused;
    ttg_time cycle = test->instance->integration_cycle;
    if (!test->optimal || test->optimum == cycle)
        return false;
    ttg_question question = trial_question(test, cycle);
    question.basis = test->basis; /* for the phases */
    ttg_query *query =
        ttg_query_create(&question, (ttg_query_options){.techniques = Z3_ALONE}, TRIAL_PLENTY);
    const ttg_time horizons[] = {cycle, test->optimum, test->optimum - 1};
    for (int i = 0; i < TTG_COUNT(horizons); i++) {
        ttg_plan *plan = NULL;
        ttg_query_lower(query, horizons[i], test->basis);
        TRIAL_ASSERT(test, ttg_query_run(query, TRIAL_PLENTY, &plan) ==
                               (horizons[i] < test->optimum ? TTG_NO : TTG_OK));
        ttg_plan_free(plan);
    }
    bool by_z3 = !ttg_query_is_stranded(query);
    ttg_query_free(query);
    return by_z3;
}

START_TEST(a_query_may_be_lowered) {
    trial_run(lowers_to_the_optimum, 0, shape_any_2, TRIAL_EVERY_SCOPE, 10);
}
END_TEST

/* With a limit of next to nothing, Z3 has no time to repeat what narrowing has found. */
static bool names_the_prover(const trial *test, int hurried) {
    if (!test->optimal)
        return false;
    ttg_descent descent = {.setup = {test->instance, .count = 1, .limit = hurried ? 1e-12 : 0}};
    ttg_finding finding = {0};
    while (finding.bound == 0)
        ttg_descend(&descent, &(ttg_snapshot){.best = test->optimal}, &(ttg_budget){.work = 100},
                    &finding);
    ttg_plan_free(descent.basis);
    bool narrowed = finding.prover && strcmp(finding.prover, "narrowing") == 0;
    TRIAL_ASSERT(test, finding.bound == test->optimum && (hurried || !narrowed));
    return hurried ? narrowed : !finding.prover;
}

START_TEST(a_bound_is_z3s_own_or_says_that_it_is_not) {
    trial_run(names_the_prover, _i, shape_any, TRIAL_GLOBAL, 5);
}
END_TEST

#define LINK_OF(speed)                                                                             \
    "'nodes': [{'name': 'A', 'type': 'endpoint'}, {'name': 'B', 'type': 'endpoint'}],"             \
    "'links': [{'from': 'A', 'to': 'B', 'speed_mbps': " #speed "}],"
#define ONE_LINK LINK_OF(8000)
#define FROM_A_TO_B "'source': 'A', 'destinations': ['B']"

static void assert_optimum_of(ttg_problem *problem, ttg_time optimum) {
    ttg_instance *instance = test_instance(problem, NULL);
    ttg_question question = {.instance = instance, .horizon = optimum};
    assert_optimum(question, 0);
    assert_optimum(question, Z3_ALONE);
    assert_optimum(question, TTG_ALL_TECHNIQUES);
    ttg_instance_free(instance);
    ttg_problem_free(problem);
}

/* The periods, 3 × 1000003 and 2 × 1000003 cycles, share a large prime. a is held to cycle 0 and b
 * to one cycle, which meets a's only if it is a multiple of that prime. */
START_TEST(periods_of_millions_of_cycles_are_not_unrolled) {
    long long cycle = 1000003 + _i;
    assert_optimum_of(
        test_problem(ONE_LINK "'integration_cycle_ns': 1000, 'messages': ["
                              "{'name': 'a', " FROM_A_TO_B ", 'wire_bytes': 100,"
                              " 'period_ns': 3000009000, 'deadline_ns': 1000},"
                              "{'name': 'b', " FROM_A_TO_B ", 'wire_bytes': 70,"
                              " 'period_ns': 2000006000, 'release_ns': %lld, 'deadline_ns': %lld},"
                              "{'name': 'c', " FROM_A_TO_B ", 'wire_bytes': 90,"
                              " 'period_ns': 2000006000}]",
                     cycle * 1000, cycle * 1000 + 1000),
        _i == 0 ? 170 : 100);
}
END_TEST

/* The ends fall on both sides of 2^41, and the weights of the cuts are far beyond 32 bits. At
 * 3 Mbit/s the durations, which are rounded up, have no common factor. */
START_TEST(no_sum_wraps_in_the_longest_cycle) {
    int sizes[] = {274877906, 274877907, 274877907 + _i};
    ttg_time optimum = 0;
    for (int i = 0; i < TTG_COUNT(sizes); i++)
        optimum += ttg_ceil_div(sizes[i] * INT64_C(8000), 3);
    ck_assert_int_eq(optimum > INT64_C(1) << 41, _i);
    assert_optimum_of(test_problem(LINK_OF(3) "'max_wire_bytes': 500000000, 'messages': ["
                                              "{'name': 'a', " FROM_A_TO_B ", 'period_ms': 4000000,"
                                              " 'wire_bytes': %d},"
                                              "{'name': 'b', " FROM_A_TO_B ", 'period_ms': 4000000,"
                                              " 'wire_bytes': %d},"
                                              "{'name': 'c', " FROM_A_TO_B ", 'period_ms': 4000000,"
                                              " 'wire_bytes': %d}]",
                                   sizes[0], sizes[1], sizes[2]),
                      optimum);
}
END_TEST

START_TEST(the_grid_is_the_gcd_of_what_can_hold_a_frame_back) {
    static const struct {
        const char *top, *message;
        ttg_grid grid;
    } cases[] = {
        {"", "", {0, 40}},
        {"'sync_window_ns': 7,", "'deadline_ns': 999,", {7, 40}},
        {"'sync_window_ns': 7,", "'release_ns': 1017,", {7, 10}},
        {"'sync_window_ns': 7, 'tick_ns': 50,", "", {50, 50}},
        {"", "'max_latency_ns': 128,", {0, 8}},
    };
    for (int i = 0; i < TTG_COUNT(cases); i++) {
        ttg_problem *problem =
            test_problem(ONE_LINK "%s 'messages': ["
                                  "{'name': 'a', " FROM_A_TO_B ", 'period_ns': 1000,"
                                  " 'wire_bytes': 80},"
                                  "{'name': 'b', " FROM_A_TO_B ", 'period_ns': 2000,"
                                  " %s 'wire_bytes': 120}]",
                         cases[i].top, cases[i].message);
        ttg_instance *instance = test_instance(problem, NULL);
        ck_assert_int_eq(ttg_grid_of(instance).origin, cases[i].grid.origin);
        ck_assert_int_eq(ttg_grid_of(instance).unit, cases[i].grid.unit);
        ttg_instance_free(instance);
        ttg_problem_free(problem);
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("query");
    TCase *seeded = tcase_create("seeded"), *limits = tcase_create("limits");
    tcase_set_timeout(seeded, 300);
    tcase_set_timeout(limits, 300);
    tcase_add_loop_test(seeded, the_answer_turns_at_the_optimum_in_every_scope, 0,
                        TTG_COUNT(technique_sets));
    tcase_add_loop_test(seeded, each_cut_and_the_symmetry_keep_an_optimal_schedule, 0,
                        TTG_COUNT(prunings));
    tcase_add_loop_test(seeded, a_bound_is_z3s_own_or_says_that_it_is_not, 0, 2);
    tcase_add_test(seeded, a_query_may_be_lowered);
    tcase_add_test(seeded, the_cubes_cover_every_schedule);
    tcase_add_loop_test(limits, periods_of_millions_of_cycles_are_not_unrolled, 0, 2);
    tcase_add_loop_test(limits, no_sum_wraps_in_the_longest_cycle, 0, 2);
    tcase_add_test(limits, the_grid_is_the_gcd_of_what_can_hold_a_frame_back);
    suite_add_tcase(suite, seeded);
    suite_add_tcase(suite, limits);
    return suite;
}
