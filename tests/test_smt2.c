/* The SMT-LIB script, as cvc5 reads it, against exhaustive search. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "encodings/smt/smt2.h"
#include "support/trial.h"

static bool is_satisfiable(const trial *test, ttg_time horizon) {
    char path[] = "/tmp/ttgap-test-XXXXXX", command[128], answer[256] = "";
    int descriptor = mkstemp(path);
    ck_assert_int_ge(descriptor, 0);
    close(descriptor);
    ttg_question question = trial_question(test, horizon);
    ck_assert_int_eq(ttg_smt2_write(&question, path, NULL, NULL), TTG_OK);
    snprintf(command, sizeof command, "cvc5 --lang=smt2 --strict-parsing --bitblast=eager %s 2>&1",
             path);
    FILE *solver = popen(command, "r");
    ck_assert_ptr_nonnull(solver);
    size_t size = fread(answer, 1, sizeof answer - 1, solver);
    pclose(solver);
    unlink(path);
    bool sat = strcmp(answer, "sat\n") == 0;
    ck_assert_msg(sat || strcmp(answer, "unsat\n") == 0, "cvc5: %.*s", (int)size, answer);
    return sat;
}

/* Where a message does not fit even alone, the script is just "false". */
static bool cvc5_agrees(const trial *test, int unused) {
    (void)unused;
    ttg_windows *windows = trial_windows(test, test->optimum - 1);
    bool contended = windows->stranded < 0 && test->optimal;
    ttg_windows_free(windows);
    if (contended || test->seed < 6) {
        TRIAL_ASSERT(test, !is_satisfiable(test, test->optimum - 1));
        TRIAL_ASSERT(test, !test->optimal || is_satisfiable(test, test->optimum));
    }
    return contended;
}

START_TEST(it_is_unsat_below_the_optimum_and_sat_at_it) {
    trial_run(cvc5_agrees, 0, shape_any, TRIAL_EVERY_SCOPE, 12);
    trial_run(cvc5_agrees, 0, shape_any_2, TRIAL_EVERY_SCOPE, 12);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("smt2");
    TCase *tests = tcase_create("cvc5");
    tcase_set_timeout(tests, 300);
    tcase_add_test(tests, it_is_unsat_below_the_optimum_and_sat_at_it);
    suite_add_tcase(suite, tests);
    return suite;
}
