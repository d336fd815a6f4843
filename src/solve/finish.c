/* What follows the search: the last bounds, the polish, and the statement of what is known. */
#include <math.h>

#include "analysis/relief.h"
#include "base/error.h"
#include "heuristics/local_search/polish.h"
#include "model/verify.h"
#include "solve/bottleneck.h"
#include "solve/job.h"
#include "solve/result.h"
#include "solve/tuning.h"
#include "solve/watchdog.h"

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

/* Takes the candidate, which may be NULL, if it is valid and agrees with the plan in that scope. */
static bool replace_plan(ttg_incumbent *incumbent, ttg_plan *candidate, ttg_scope scope) {
    ttg_plan **best = &incumbent->best->plan;
    bool taken = candidate && ttg_verify_plan(incumbent->instance, candidate, NULL) == TTG_OK &&
                 candidate->makespan <= (*best)->makespan &&
                 ttg_plans_agree(candidate, *best, scope);
    ttg_plan_free(taken ? *best : candidate);
    if (taken)
        *best = candidate;
    return taken;
}

/* Routes and cycles may change only where the global bound makes the narrow ones needless. */
static void polish(ttg_incumbent *incumbent, bool certify, const atomic_bool *stop) {
    ttg_time bound = certify ? ttg_incumbent_certified(incumbent, TTG_SCOPE_GLOBAL)
                             : ttg_incumbent_bound(incumbent, TTG_SCOPE_GLOBAL);
    bool reroute = bound >= ttg_incumbent_target(incumbent);
    ttg_plan *polished = NULL;
    ttg_budget budget = {POLISH_WORK, stop};
    if (ttg_stopped(&budget) ||
        ttg_polish(incumbent->instance, incumbent->best->plan, reroute, &budget, &polished) !=
            TTG_OK ||
        !replace_plan(incumbent, polished,
                      reroute ? TTG_SCOPE_GLOBAL : TTG_SCOPE_FIXED_ROUTES_AND_CYCLES))
        return;
    for (int scope = TTG_SCOPE_FIXED_ROUTES; reroute && scope < TTG_SCOPES; scope++) {
        ttg_proof_free(incumbent->proofs[scope]);
        incumbent->proofs[scope] = NULL;
        incumbent->bounds[scope] = 0;
    }
}

static void relieve(ttg_incumbent *incumbent, const ttg_solver *solver, const atomic_bool *stop) {
    ttg_plan *relieved = NULL;
    ttg_budget budget = {ttg_as_work(fmin(RELIEF_SECONDS, RELIEF_SHARE * solver->limit)), stop};
    if (incumbent->instance->problem->rc_message_count > 0 && !ttg_stopped(&budget) &&
        ttg_relieve_rc(incumbent->instance, incumbent->best->plan, solver->seed, &budget,
                       &relieved) == TTG_OK)
        replace_plan(incumbent, relieved, TTG_SCOPE_FIXED_ROUTES_AND_CYCLES);
}

static const char *prover_of(const ttg_result *result, ttg_scope scope) {
    if (scope == TTG_SCOPE_NONE)
        return "none";
    if (result->agreed <= scope)
        return "lcg+smt";
    while (scope > TTG_SCOPE_GLOBAL && result->incumbent.bounds[scope] < result->schedule->makespan)
        scope--; /* a wider bound that has no certificate came first */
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

/* The schedule is checked once more as it will be written: by name, with its figures. Beside a
 * certificate it claims only what that carries, since ttgap-check holds it to each claim. */
static ttg_status state_schedule(ttg_result *result, bool certified, ttg_error **error) {
    const ttg_instance *instance = result->instance;
    ttg_schedule *schedule = ttg_plan_to_schedule(instance, result->incumbent.best->plan);
    if (!schedule)
        return ttg_out_of_memory(error);
    result->schedule = schedule;
    for (int scope = TTG_SCOPES - 1; scope >= 0; scope--) {
        schedule->lower_bound[scope] =
            certified ? ttg_result_certified_bound(result, (ttg_scope)scope)
                      : ttg_incumbent_bound(&result->incumbent, (ttg_scope)scope);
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
        polish(incumbent, solver->certify, stop);
    }
    if (!reflect(result))
        return ttg_out_of_memory(error);
    if (incumbent->best) {
        relieve(incumbent, solver, stop);
        ttg_status status = ttg_incumbent_audit(incumbent, error);
        return status == TTG_OK ? state_schedule(result, solver->certify, error) : status;
    }
    result->status = ttg_incumbent_settled(incumbent, TTG_SCOPE_GLOBAL) ? TTG_NO : TTG_UNKNOWN;
    if (result->status == TTG_UNKNOWN && incumbent->failure)
        return TTG_FAIL(error, TTG_FAILURE, "%s", incumbent->failure);
    ttg_budget budget = {REASON_WORK, stop};
    if (solver->repeatable)
        budget.work = (int64_t)fmin((double)budget.work, solver->limit * (double)TTG_WORK_SECOND);
    return ttg_result_give_reason(result, solver, &budget) ? TTG_OK : ttg_out_of_memory(error);
}

/* An interrupt leaves the same grace as the limit does, and a second one ends that too. */
static ttg_status conclude_in_time(ttg_result *result, ttg_solver *solver, const ttg_clock *clock,
                                   ttg_error **error) {
    static const atomic_bool at_once = true;
    result->interrupted = atomic_exchange(&solver->interrupted, false);
    double deadline =
        result->interrupted ? ttg_now() : ttg_clock_deadline(clock, ttg_clock_end(clock));
    ttg_watchdog watchdog;
    if (ttg_watchdog_start(&watchdog, deadline + GRACE_SECONDS, &solver->interrupted, NULL) !=
        TTG_OK)
        return conclude(result, solver, &at_once, error);
    ttg_status status = conclude(result, solver, &watchdog.stop, error);
    ttg_watchdog_end(&watchdog);
    return status;
}

ttg_status ttg_result_finish(ttg_result **result, ttg_status status, ttg_solver *solver,
                             const ttg_clock *clock, ttg_error **error) {
    if (status == TTG_OK)
        status = conclude_in_time(*result, solver, clock, error);
    if (status == TTG_OK && !ttg_result_summarise(*result, solver))
        status = ttg_out_of_memory(error);
    atomic_store(&solver->interrupted, false);
    if (status == TTG_OK)
        return (*result)->status;
    ttg_result_free(*result);
    *result = NULL;
    return status;
}
