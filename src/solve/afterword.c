/* What a result can still be asked: an explanation, and its question as SMT-LIB. */
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "encodings/smt/smt2.h"
#include "explain/explain.h"
#include "format/file.h"
#include "format/text.h"
#include "solve/result.h"
#include "solve/tuning.h"
#include "solve/watchdog.h"

static ttg_status start_watchdog(ttg_watchdog *watchdog, ttg_solver *solver, ttg_error **error) {
    double deadline = solver->repeatable ? INFINITY : ttg_now() + solver->limit + GRACE_SECONDS;
    return ttg_watchdog_start(watchdog, deadline, &solver->interrupted, error);
}

static ttg_status print_lines(FILE *stream, const void *context, ttg_error **error) {
    const ttg_explanation *explanation = context;
    (void)error;
    for (int i = 0; i < explanation->lines.count; i++)
        ttg_print(stream, "%s\n", explanation->lines.items[i]);
    return TTG_OK;
}

ttg_status ttg_result_explain(const ttg_result *result, ttg_solver *solver, char **text,
                              ttg_error **error) {
    *text = NULL;
    if (!result->schedule)
        return TTG_FAIL(error, TTG_BAD_INPUT, "there is no schedule to explain; see the reason");
    ttg_watchdog watchdog;
    if (start_watchdog(&watchdog, solver, error) != TTG_OK)
        return TTG_FAILURE;
    ttg_explanation *explanation =
        ttg_explain(result->instance, result->incumbent.best->plan, result->schedule->lower_bound,
                    &(ttg_budget){EXPLAIN_WORK, &watchdog.stop});
    ttg_watchdog_end(&watchdog);
    ttg_status status = explanation ? ttg_memory_print(print_lines, explanation, text, NULL, error)
                                    : ttg_out_of_memory(error);
    ttg_explanation_free(explanation);
    return status;
}

ttg_status ttg_result_write_smt2(const ttg_result *result, ttg_solver *solver, const char *path,
                                 ttg_error **error) {
    const ttg_plan *plan = ttg_plan_of(result->incumbent.best);
    ttg_question question = {.instance = result->instance,
                             .scope = plan ? solver->scope : TTG_SCOPE_GLOBAL,
                             .basis = plan,
                             .horizon = ttg_incumbent_target(&result->incumbent) - 1};
    ttg_watchdog watchdog;
    if (start_watchdog(&watchdog, solver, error) != TTG_OK)
        return TTG_FAILURE;
    ttg_status status = ttg_smt2_write(&question, path, &watchdog.stop, error);
    ttg_watchdog_end(&watchdog);
    return status;
}
