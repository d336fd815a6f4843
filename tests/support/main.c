/* Runs the one suite of a test program. CK_RUN_CASE and CK_FORK=no work as usual in Check. */
#include <stdlib.h>

#include "support/support.h"

int main(void) {
    /* A time limit here only catches a hang: no test may depend on the machine's speed. */
    setenv("CK_DEFAULT_TIMEOUT", "600", 0);
    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
