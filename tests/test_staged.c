/* The staged engines on their own: they claim nothing, and lose no feasible problem. */
#include <stdlib.h>

#include "encodings/lp/staged.h"
#include "support/trial.h"

enum { MOST_SLICES = 1000 };

static const ttg_engine *const engines[] = {&ttg_staged_engine, &ttg_spt_engine};

static bool finds_a_schedule(const trial *test, int variant) {
    const ttg_engine *engine = engines[variant];
    void *state = engine->create(&(ttg_engine_setup){.instance = test->instance, .count = 1});
    ttg_finding finding = {0};
    /* Where there is none, a few slices take it through the stages. */
    for (int slice = 0;
         slice < (test->optimal ? MOST_SLICES : 4) && !finding.plan && !finding.retired; slice++) {
        ttg_budget budget = {.work = TTG_WORK_MS};
        TRIAL_ASSERT(test,
                     engine->run(state, &(ttg_snapshot){0}, &budget, &finding, NULL) == TTG_OK);
        TRIAL_ASSERT(test, finding.bound == 0 && !finding.proof);
    }
    TRIAL_ASSERT(test, !finding.plan == !test->optimal);
    if (finding.plan)
        test_assert_valid(test->instance, finding.plan);
    ttg_plan_free(finding.plan);
    engine->destroy(state);
    return test->optimal != NULL;
}

START_TEST(it_finds_a_valid_schedule_where_there_is_one) {
    trial_run(finds_a_schedule, _i, shape_any, TRIAL_GLOBAL, 80);
    trial_run(finds_a_schedule, _i, shape_any_2, TRIAL_GLOBAL, 80);
}
END_TEST

/* These take the place of the C library's for lp_solve too. Even putting the host's state back
 * afterwards would disturb the host's other threads. */
int rand(void) {
    ck_abort_msg("rand() was called");
    return 0;
}

void srand(unsigned seed) {
    ck_abort_msg("srand(%u) was called", seed);
}

/* Parallel paths give both MILPs something to choose. */
START_TEST(it_leaves_the_hosts_random_numbers_alone) {
    trial_run(finds_a_schedule, 0, shape_parallel, TRIAL_GLOBAL, 40);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("staged");
    TCase *tests = tcase_create("exhaustive");
    tcase_set_timeout(tests, 300);
    tcase_add_loop_test(tests, it_finds_a_valid_schedule_where_there_is_one, 0, TTG_COUNT(engines));
    tcase_add_test(tests, it_leaves_the_hosts_random_numbers_alone);
    suite_add_tcase(suite, tests);
    return suite;
}
