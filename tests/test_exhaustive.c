/* The oracle of the other suites must itself agree with the verifier, and the tiny problems must
 * be varied enough to be worth solving. */
#include <jansson.h>
#include <stdlib.h>

#include "support/exhaustive.h"
#include "support/shapes.h"
#include "support/support.h"

enum { CASES = 1500, MOST_STORED_COPIES = 7 };

static void check_narrow_scopes(const ttg_instance *instance, const ttg_plan *optimal) {
    for (ttg_scope scope = TTG_SCOPE_FIXED_ROUTES; scope < TTG_SCOPE_NONE; scope++) {
        ttg_plan *plan;
        ck_assert_int_eq(exhaustive_optimum(instance, scope, optimal, &plan), optimal->makespan);
        ck_assert(ttg_plans_agree(plan, optimal, scope));
        ttg_plan_free(plan);
    }
}

START_TEST(optimal_plans_are_valid_and_cases_vary) {
    int infeasible = 0, pinned = 0, gave_up = 0;
    for (uint64_t seed = 0; seed < CASES; seed++) {
        tiny_case tiny = _i ? shape_any_2(seed) : shape_any(seed);
        ttg_plan *plan;
        ttg_time optimum = exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, &plan);
        infeasible += optimum == EXHAUSTIVE_INFEASIBLE;
        gave_up += optimum == EXHAUSTIVE_GAVE_UP;
        if (plan) {
            pinned += tiny.original != NULL;
            ck_assert_int_eq(plan->makespan, optimum);
            test_assert_valid(tiny.instance, plan);
            ck_assert_int_eq(ttg_verify_pins(tiny.instance, NULL), TTG_OK);
            check_narrow_scopes(tiny.instance, plan);
        }
        ttg_plan_free(plan);
        tiny_free(&tiny);
    }
    ck_assert_int_gt(infeasible, CASES / 20);
    ck_assert_int_lt(infeasible, CASES * 2 / 5);
    ck_assert_int_gt(pinned, CASES / 5);
    ck_assert_int_lt(gave_up, CASES / 100);
}
END_TEST

/* The case's optimum by exhaustive search, which is not tried on the larger ones. */
static ttg_time search_stored(const json_t *stored) {
    char *problem_text = json_dumps(json_object_get(stored, "problem"), 0);
    char *original_text = json_dumps(json_object_get(stored, "original"), 0); /* NULL for null */
    tiny_case tiny = {.problem = test_problem("%s", problem_text),
                      .original = original_text ? test_schedule("%s", original_text) : NULL};
    tiny.instance = test_instance(tiny.problem, tiny.original);
    ttg_time optimum = tiny.instance->problem->message_count > MOST_STORED_COPIES
                           ? EXHAUSTIVE_GAVE_UP
                           : exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, NULL);
    tiny_free(&tiny);
    free(problem_text);
    free(original_text);
    return optimum;
}

START_TEST(the_stored_optima_of_version_2_are_found) {
    FILE *file = fopen(SOURCE_DIR "/corpus/exact-2.jsonl", "r");
    ck_assert_ptr_nonnull(file);
    int finished = 0;
    for (json_t *stored; (stored = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL));) {
        const json_t *known = json_object_get(stored, "optimum_ns");
        ttg_time optimum = search_stored(stored);
        if (optimum != EXHAUSTIVE_GAVE_UP) {
            ck_assert_int_eq(optimum, json_is_null(known) ? EXHAUSTIVE_INFEASIBLE
                                                          : json_integer_value(known));
            finished++;
        }
        json_decref(stored);
    }
    fclose(file);
    ck_assert_int_ge(finished, 40);
}
END_TEST

START_TEST(no_bytes_give_the_plainest_case) {
    tiny_choices choices = tiny_from_bytes(NULL, 0);
    tiny_case tiny = tiny_create(&choices, TINY_VERSION_1, 6, true);
    ck_assert_int_eq(tiny.problem->message_count, 1);
    ck_assert_int_eq(exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, NULL), 2);
    tiny_free(&tiny);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("exhaustive");
    TCase *tests = tcase_create("oracle");
    tcase_add_loop_test(tests, optimal_plans_are_valid_and_cases_vary, 0, 2);
    tcase_add_test(tests, the_stored_optima_of_version_2_are_found);
    tcase_add_test(tests, no_bytes_give_the_plainest_case);
    suite_add_tcase(suite, tests);
    return suite;
}
