/* ttg_solve: start, run the method, and finish. */
#include <math.h>

#include "base/error.h"
#include "solve/result.h"
#include "solve/tuning.h"

static ttg_status search(ttg_result *result, ttg_clock *clock, ttg_error **error) {
    const ttg_solver *solver = clock->solver;
    ttg_incumbent *incumbent = &result->incumbent;
    const ttg_instance *instance = incumbent->instance;
    if (result->mirror)
        clock->copies = (int)ttg_ceil_div(result->instance->problem->message_count,
                                          instance->problem->message_count);
    bool pricing = solver->price_pins && instance->original;
    double share = 1;
    if (pricing)
        share -= fmin(PRICING_SHARE, PRICING_SECONDS / fmax(solver->limit, 1));
    if (instance->problem->rc_message_count > 0)
        share -= fmin(RELIEF_SHARE, RELIEF_SECONDS / fmax(solver->limit, 1));
    ttg_status status = solver->cross_check
                            ? ttg_run_cross_check(clock, share, incumbent, &result->agreed, error)
                            : ttg_run_method(clock, share, incumbent, error);
    if (status == TTG_OK && pricing && incumbent->best)
        status = ttg_price_pins(clock, instance, incumbent->best->plan, &result->unpinned, error);
    return status;
}

ttg_status ttg_solve(ttg_solver *solver, const ttg_problem *problem, const ttg_schedule *original,
                     ttg_result **result, ttg_error **error) {
    ttg_clock clock = ttg_clock_start(solver);
    *result = NULL;
    if (solver->cross_check && solver->method != TTG_METHOD_AUTO)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "a cross-check chooses its own engines; leave the method at auto");
    ttg_status status = ttg_result_create(solver, problem, original, result, error);
    if (status == TTG_OK)
        status = search(*result, &clock, error);
    return ttg_result_finish(result, status, solver, &clock, error);
}
