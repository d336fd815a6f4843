/* ttg_solve against exhaustive search, and the rest of the public solver. */
#include <math.h>
#include <stdlib.h>

#include "solve/result.h"
#include "support/exhaustive.h"
#include "support/shapes.h"
#include "support/support.h"

static ttg_solver *create_solver(uint64_t seed, double work) {
    ttg_solver *solver = ttg_solver_create();
    ck_assert_int_eq(ttg_solver_set_seed(solver, seed), TTG_OK);
    ck_assert_int_eq(ttg_solver_set_threads(solver, 1 + (int)(seed % 3)), TTG_OK);
    ck_assert_int_eq(ttg_solver_set_work_limit(solver, work), TTG_OK);
    return solver;
}

/* Frees the solver. */
static ttg_result *solve(ttg_solver *solver, const tiny_case *tiny) {
    ttg_result *result;
    ttg_error *error = NULL;
    ttg_status status = ttg_solve(solver, tiny->problem, tiny->original, &result, &error);
    ck_assert_msg(result && status == result->status, "%s", ttg_error_message(error));
    ck_assert_pstr_eq(result->incumbent.failure, NULL);
    ck_assert_int_eq(ttg_result_schedule(result) != NULL, status == TTG_OK);
    ck_assert_int_eq(ttg_result_reason(result) == NULL, status == TTG_OK);
    ttg_solver_free(solver);
    return result;
}

/* Whatever the settings, every claim must be true. */
static void check_claims(const ttg_result *result, const tiny_case *tiny, ttg_time optimum) {
    const ttg_schedule *schedule = ttg_result_schedule(result);
    if (result->status == TTG_NO)
        ck_assert_int_eq(optimum, EXHAUSTIVE_INFEASIBLE);
    if (!schedule)
        return;
    ttg_plan *plan = ttg_plan_from_schedule(tiny->instance, schedule);
    test_assert_valid(tiny->instance, plan);
    ck_assert_int_ge(plan->makespan, optimum);
    for (ttg_scope scope = TTG_SCOPE_GLOBAL; scope < TTG_SCOPE_NONE; scope++) {
        ttg_time bound = ttg_schedule_lower_bound(schedule, scope);
        ck_assert_int_le(bound, exhaustive_optimum(tiny->instance, scope, plan, NULL));
        ck_assert_int_le(ttg_result_certified_bound(result, scope), bound);
        ck_assert_int_eq(bound == plan->makespan, scope >= ttg_schedule_proved(schedule));
    }
    ttg_plan_free(plan);
}

START_TEST(the_default_run_finds_and_proves_the_optimum) {
    for (uint64_t seed = 50 * (uint64_t)_i; seed < 50 * (uint64_t)(_i + 1); seed++) {
        tiny_case tiny = seed % 5 == 4 ? shape_any_2(seed) : tiny_seeded(seed, 6, true);
        ttg_time optimum = exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, NULL);
        ttg_solver *solver = create_solver(seed, 60);
        bool certify = seed % 2;
        ttg_solver_set_certify(solver, certify);
        if (seed % 4 >= 2)
            ttg_solver_set_time_limit(solver, 500);
        ttg_result *result = solve(solver, &tiny);
        check_claims(result, &tiny, optimum);
        ck_assert_int_eq(result->status, optimum == EXHAUSTIVE_INFEASIBLE ? TTG_NO : TTG_OK);
        if (result->schedule)
            ck_assert_int_eq(ttg_schedule_proved(result->schedule), TTG_SCOPE_GLOBAL);
        if (certify)
            ck_assert_int_eq(ttg_result_certified_bound(result, TTG_SCOPE_GLOBAL),
                             ttg_min(optimum, tiny.instance->integration_cycle + 1));
        ttg_result_free(result);
        tiny_free(&tiny);
    }
}
END_TEST

START_TEST(every_method_and_scope_claims_only_what_is_true) {
    int scheduled = 0;
    for (uint64_t seed = 1000; seed < 1036; seed++) {
        tiny_case tiny = seed % 5 == 4 ? shape_any_2(seed) : tiny_seeded(seed, 6, true);
        ttg_solver *solver = create_solver(seed / 3, seed % 4 ? 0.03 : 0.002);
        ttg_solver_set_method(solver, (ttg_method)_i);
        ttg_solver_set_scope(solver, (ttg_scope)(seed % TTG_SCOPES));
        ttg_result *result = solve(solver, &tiny);
        check_claims(result, &tiny,
                     exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, NULL));
        scheduled += result->status == TTG_OK;
        ttg_result_free(result);
        tiny_free(&tiny);
    }
    ck_assert_int_ge(scheduled, 12);
}
END_TEST

/* Some of these planes differ in one detail, and must then not be taken for mirror images. */
START_TEST(one_plane_is_solved_for_its_mirror_images) {
    int mirrored = 0, count = 120;
    for (uint64_t seed = 0; seed < (uint64_t)count; seed++) {
        tiny_case tiny = shape_mirrored(seed);
        ttg_time optimum = exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, NULL);
        ttg_result *result = solve(create_solver(seed, 60), &tiny);
        check_claims(result, &tiny, optimum);
        ck_assert_int_eq(result->schedule ? result->schedule->makespan : EXHAUSTIVE_INFEASIBLE,
                         optimum);
        mirrored += result->mirror != NULL;
        ttg_result_free(result);
        tiny_free(&tiny);
    }
    ck_assert_int_gt(mirrored, count / 10);
    ck_assert_int_lt(mirrored, count);
}
END_TEST

START_TEST(what_pins_cost_is_the_difference_of_two_optima) {
    int costly = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        tiny_case tiny = tiny_seeded(seed, 5, true);
        ttg_solver *solver = create_solver(seed, 60);
        ttg_solver_set_price_pins(solver, true);
        ttg_result *result = solve(solver, &tiny);
        ttg_time afresh = -1;
        if (tiny.original && result->schedule) {
            ttg_instance *loose;
            ttg_instance_create(tiny.problem, NULL, tiny.instance->integration_cycle, &loose, NULL);
            afresh = exhaustive_optimum(loose, TTG_SCOPE_GLOBAL, NULL, NULL);
            costly += afresh < result->schedule->makespan;
            ttg_instance_free(loose);
        }
        ck_assert_int_eq(ttg_result_unpinned_makespan(result), afresh);
        ck_assert_int_eq(ttg_result_unpinned_bound(result), afresh);
        ttg_result_free(result);
        tiny_free(&tiny);
    }
    ck_assert_int_gt(costly, 0);
}
END_TEST

static tiny_case example(void) {
    tiny_case tiny = {0};
    ck_assert_int_eq(
        ttg_problem_read(SOURCE_DIR "/corpus/examples/flight-control.json", &tiny.problem, NULL),
        TTG_OK);
    return tiny;
}

START_TEST(an_interrupt_ends_one_run) {
    tiny_case tiny = example();
    ttg_solver *solver = create_solver(0, 60);
    ttg_result *result;
    ttg_solver_interrupt(solver);
    ck_assert_int_eq(ttg_solve(solver, tiny.problem, NULL, &result, NULL), TTG_UNKNOWN);
    ASSERT_CONTAINS(ttg_result_reason(result), "interrupted");
    ck_assert_int_eq(ttg_result_write_certificate(result, "/dev/null", NULL), TTG_UNKNOWN);
    ttg_result_free(result);
    result = solve(solver, &tiny);
    ck_assert_int_eq(result->status, TTG_OK);
    ttg_result_free(result);
    tiny_free(&tiny);
}
END_TEST

static void watch_progress(void *context, int64_t makespan, int64_t bound, double seconds) {
    int64_t *last = context;
    ck_assert(seconds >= 0 && bound >= last[1] &&
              (last[0] < 0 || (makespan >= bound && makespan <= last[0])));
    last[0] = makespan;
    last[1] = bound;
}

START_TEST(progress_closes_in_on_the_optimum) {
    tiny_case tiny = example();
    ttg_solver *solver = create_solver(0, 60);
    int64_t last[2] = {-1, 0};
    ttg_solver_set_progress(solver, watch_progress, last);
    ttg_result *result = solve(solver, &tiny);
    ck_assert_int_eq(last[0], ttg_schedule_makespan(result->schedule));
    ck_assert_int_eq(last[1], last[0]);
    ttg_result_free(result);
    tiny_free(&tiny);
}
END_TEST

START_TEST(settings_have_ranges) {
    ttg_solver *solver = ttg_solver_create();
    ck_assert_int_eq(ttg_solver_set_time_limit(solver, -1), TTG_BAD_INPUT);
    ck_assert_int_eq(ttg_solver_set_time_limit(solver, NAN), TTG_BAD_INPUT);
    ck_assert_int_eq(ttg_solver_set_work_limit(solver, INFINITY), TTG_BAD_INPUT);
    ck_assert_int_eq(ttg_solver_set_threads(solver, 0), TTG_BAD_INPUT);
    ck_assert_int_eq(ttg_solver_set_threads(solver, TTG_MAX_THREADS + 1), TTG_BAD_INPUT);
    ck_assert_int_eq(ttg_solver_set_scope(solver, TTG_SCOPE_NONE), TTG_BAD_INPUT);
    ck_assert_int_eq(ttg_solver_set_method(solver, (ttg_method)5), TTG_BAD_INPUT);
    ttg_solver_free(solver);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("solve");
    TCase *tests = tcase_create("pipeline");
    tcase_add_loop_test(tests, the_default_run_finds_and_proves_the_optimum, 0, 4);
    tcase_add_loop_test(tests, every_method_and_scope_claims_only_what_is_true, TTG_METHOD_AUTO,
                        TTG_METHOD_SMT + 1);
    tcase_add_test(tests, one_plane_is_solved_for_its_mirror_images);
    tcase_add_test(tests, what_pins_cost_is_the_difference_of_two_optima);
    tcase_add_test(tests, an_interrupt_ends_one_run);
    tcase_add_test(tests, progress_closes_in_on_the_optimum);
    tcase_add_test(tests, settings_have_ranges);
    suite_add_tcase(suite, tests);
    return suite;
}
