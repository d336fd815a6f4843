/* ttg_solve: check the pins, run the method, and finish. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "model/verify.h"
#include "solve/result.h"
#include "solve/tuning.h"
#include "solve/watchdog.h"

/* A certificate's checker sees a missing link or cycle by itself, so the proof has no steps. */
static ttg_proof *prove_broken_pin(const ttg_instance *instance) {
    enum { EMPTY_LIST = 0x90 };
    ttg_proof *proof = calloc(1, sizeof *proof);
    if (!proof || !TTG_PUSH(proof->symmetry, EMPTY_LIST) || !TTG_PUSH(proof->steps, EMPTY_LIST)) {
        ttg_proof_free(proof);
        return NULL;
    }
    proof->scope = TTG_SCOPE_GLOBAL;
    proof->bound = instance->integration_cycle + 1;
    return proof;
}

/* Enters what needs no search: pins that cannot hold, or the plan for no messages. */
static ttg_status open_incumbent(ttg_incumbent *incumbent, ttg_error **error) {
    const ttg_instance *instance = incumbent->instance;
    ttg_finding finding = {.prover = "bound"};
    ttg_status pins = instance->original ? ttg_verify_pins(instance, NULL) : TTG_OK;
    bool allocated = pins != TTG_FAILURE;
    if (pins == TTG_NO)
        finding.bound = instance->integration_cycle + 1;
    if (instance->broken_pin)
        allocated = (finding.proof = prove_broken_pin(instance)) != NULL;
    else if (instance->problem->message_count == 0)
        allocated = (finding.plan = ttg_plan_create()) != NULL;
    ttg_incumbent_merge(incumbent, TTG_SCOPE_GLOBAL, NULL, &finding);
    return allocated && !incumbent->failure ? TTG_OK : ttg_out_of_memory(error);
}

static ttg_status search(ttg_result *result, ttg_clock *clock, ttg_error **error) {
    const ttg_solver *solver = clock->solver;
    ttg_incumbent *incumbent = &result->incumbent;
    if (!ttg_mirror_find(result->instance, &result->mirror))
        return ttg_out_of_memory(error);
    const ttg_instance *instance = result->mirror ? result->mirror->instance : result->instance;
    incumbent->instance = instance;
    if (result->mirror)
        clock->copies = (int)ttg_ceil_div(result->instance->problem->message_count,
                                          instance->problem->message_count);
    bool pricing = solver->price_pins && instance->original;
    double share = 1;
    if (pricing)
        share -= fmin(PRICING_SHARE, PRICING_SECONDS / fmax(solver->limit, 1));
    if (instance->problem->rc_message_count > 0)
        share -= fmin(RELIEF_SHARE, RELIEF_SECONDS / fmax(solver->limit, 1));
    ttg_status status = open_incumbent(incumbent, error);
    if (status == TTG_OK)
        status = solver->cross_check
                     ? ttg_run_cross_check(clock, share, incumbent, &result->cross_checked, error)
                     : ttg_run_method(clock, share, incumbent, error);
    if (status == TTG_OK && pricing && incumbent->best)
        status = ttg_price_pins(clock, instance, incumbent->best->plan, &result->unpinned, error);
    return status;
}

static ttg_status run(ttg_result *result, ttg_solver *solver, ttg_clock *clock, ttg_error **error) {
    ttg_status status = search(result, clock, error);
    if (status != TTG_OK)
        return status;
    double deadline = ttg_clock_deadline(clock, ttg_clock_end(clock));
    /* An interrupt leaves the same grace as the limit does, and a second one ends that too. */
    result->interrupted = atomic_exchange(&solver->interrupted, false);
    if (result->interrupted)
        deadline = ttg_now();
    static const atomic_bool at_once = true;
    ttg_watchdog watchdog;
    if (ttg_watchdog_start(&watchdog, deadline + GRACE_SECONDS, &solver->interrupted, NULL) !=
        TTG_OK)
        return ttg_result_finish(result, solver, &at_once, error);
    status = ttg_result_finish(result, solver, &watchdog.stop, error);
    ttg_watchdog_end(&watchdog);
    return status;
}

static const char *describe_options(const ttg_solver *solver, ttg_arena *arena) {
    return ttg_arena_format(
        arena, "--method %s --scope %s --seed %" PRIu64 " --threads %d --%s-limit %.10g%s",
        ttg_method_name(solver->method), ttg_scope_name(solver->scope), solver->seed,
        solver->threads, solver->repeatable ? "work" : "time", solver->limit,
        solver->cross_check ? " --cross-check" : "");
}

ttg_status ttg_solve(ttg_solver *solver, const ttg_problem *problem, const ttg_schedule *original,
                     ttg_result **result, ttg_error **error) {
    ttg_clock clock = ttg_clock_start(solver);
    *result = NULL;
    if (solver->cross_check && solver->method != TTG_METHOD_AUTO)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "a cross-check chooses its own engines; leave the method at auto");
    ttg_result *made = calloc(1, sizeof *made);
    if (!made)
        return ttg_out_of_memory(error);
    made->unpinned = (ttg_unpinned){-1, -1};
    made->options = describe_options(solver, &made->incumbent.arena);
    ttg_status status = made->options
                            ? ttg_instance_create(problem, original, 0, &made->instance, error)
                            : ttg_out_of_memory(error);
    made->incumbent.instance = made->instance;
    if (status == TTG_OK)
        status = run(made, solver, &clock, error);
    atomic_store(&solver->interrupted, false);
    if (status != TTG_OK) {
        ttg_result_free(made);
        return status;
    }
    *result = made;
    return made->status;
}
