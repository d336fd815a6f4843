/* ttg_solve: check the pins, search and prove, polish, verify, and state what is known. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "heuristics/local_search/search.h"
#include "model/verify.h"
#include "solve/bottleneck.h"
#include "solve/job.h"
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

/* The best plan may be newer than the last look at its routes and cycles. */
static void bound_last_plan(ttg_incumbent *incumbent, const atomic_bool *stop) {
    for (ttg_scope scope = TTG_SCOPE_FIXED_ROUTES; scope < TTG_SCOPE_NONE; scope++) {
        if (ttg_incumbent_settled(incumbent, scope))
            return;
        ttg_job job = {.engine = &ttg_bottleneck_engine,
                       .setup = {.instance = incumbent->instance, .scope = scope},
                       .prover = "bound"};
        ttg_job_open(&job, incumbent, (ttg_budget){LAST_BOUND_WORK, stop});
        ttg_job_run(&job);
        ttg_job_close(&job, incumbent);
        ttg_job_end(&job);
    }
}

/* The plan is replaced only by a valid one for which every bound still holds. */
static void polish(ttg_incumbent *incumbent, const atomic_bool *stop) {
    ttg_plan **best = &incumbent->best->plan, *polished = NULL;
    ttg_budget budget = {POLISH_WORK, stop};
    if (ttg_stopped(&budget) ||
        ttg_polish(incumbent->instance, *best, &budget, &polished) != TTG_OK)
        return;
    if (ttg_verify_plan(incumbent->instance, polished, NULL) == TTG_OK &&
        polished->makespan <= (*best)->makespan &&
        ttg_plans_agree(polished, *best, TTG_SCOPE_FIXED_ROUTES_AND_CYCLES)) {
        ttg_plan_free(*best);
        *best = polished;
    } else {
        ttg_plan_free(polished);
    }
}

static const char *prover_of(const ttg_result *result, ttg_scope scope) {
    if (scope == TTG_SCOPE_NONE)
        return "none";
    if (result->cross_checked)
        return "lcg+smt";
    const char *prover = result->incumbent.provers[scope];
    return prover ? prover : "bound"; /* no frames need no time */
}

/* From here on the incumbent is of the whole instance. Its bounds and proofs hold there too. */
static bool reflect(ttg_result *result) {
    ttg_incumbent *incumbent = &result->incumbent;
    if (result->mirror && incumbent->best) {
        ttg_plan *whole = ttg_mirror_plan(result->mirror, incumbent->best->plan);
        if (!whole)
            return false;
        ttg_plan_free(incumbent->best->plan);
        incumbent->best->plan = whole;
    }
    incumbent->instance = result->instance;
    return true;
}

/* The schedule is checked once more as it will be written: by name, with its figures. */
static ttg_status state_schedule(ttg_result *result, ttg_error **error) {
    const ttg_instance *instance = result->instance;
    ttg_schedule *schedule = ttg_plan_to_schedule(instance, result->incumbent.best->plan);
    if (!schedule)
        return ttg_out_of_memory(error);
    result->schedule = schedule;
    for (int scope = TTG_SCOPES - 1; scope >= 0; scope--) {
        schedule->lower_bound[scope] = ttg_incumbent_bound(&result->incumbent, (ttg_scope)scope);
        if (schedule->lower_bound[scope] == schedule->makespan)
            schedule->proved = (ttg_scope)scope;
    }
    schedule->proved_by = prover_of(result, schedule->proved);
    ttg_verdict *verdict;
    ttg_status status = ttg_verify(instance->stated, schedule, instance->original, &verdict, error);
    if (status == TTG_NO)
        status = TTG_FAIL(error, TTG_FAILURE, "internal error: the schedule breaks a rule: %s",
                          ttg_verdict_text(verdict, 0));
    ttg_verdict_free(verdict);
    return status;
}

static ttg_status conclude(ttg_result *result, const ttg_solver *solver, const atomic_bool *stop,
                           ttg_error **error) {
    ttg_incumbent *incumbent = &result->incumbent;
    if (incumbent->best) {
        bound_last_plan(incumbent, stop);
        polish(incumbent, stop);
    }
    if (!reflect(result))
        return ttg_out_of_memory(error);
    if (incumbent->best) {
        ttg_status status = ttg_incumbent_audit(incumbent, error);
        return status == TTG_OK ? state_schedule(result, error) : status;
    }
    result->status = ttg_incumbent_settled(incumbent, TTG_SCOPE_GLOBAL) ? TTG_NO : TTG_UNKNOWN;
    if (result->status == TTG_UNKNOWN && incumbent->failure)
        return TTG_FAIL(error, TTG_FAILURE, "%s", incumbent->failure);
    ttg_budget budget = {REASON_WORK, stop};
    if (solver->repeatable)
        budget.work = (int64_t)fmin((double)budget.work, solver->limit * (double)TTG_WORK_SECOND);
    return ttg_result_give_reason(result, solver, &budget) ? TTG_OK : ttg_out_of_memory(error);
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
    double share = pricing ? 1 - fmin(PRICING_SHARE, PRICING_SECONDS / fmax(solver->limit, 1)) : 1;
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
        return conclude(result, solver, &at_once, error);
    status = conclude(result, solver, &watchdog.stop, error);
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
    if (status == TTG_OK && !ttg_result_summarise(made, solver))
        status = ttg_out_of_memory(error);
    atomic_store(&solver->interrupted, false);
    if (status != TTG_OK) {
        ttg_result_free(made);
        return status;
    }
    *result = made;
    return made->status;
}
