/* What a user sees: ttg_solve, and the files. */
#include "invariants/checks.h"
#include "solve/result.h"

/* The naive validator reads the original itself, so it sees a pin that the instance has lost. */
static void require_valid_files(const specimen *t, const char *who, const ttg_schedule *schedule) {
    fuzz_show(t->instance->stated, schedule, t->instance->original);
    REQUIRE(fuzz_is_naively_valid(t->instance->stated, schedule, t->instance->original),
            "the naive validator rejects the schedule of %s", who);
    fuzz_round_trip_schedule(schedule);
    fuzz_show(t->instance->stated, NULL, t->instance->original);
}

void check_files(const specimen *t) {
    fuzz_round_trip_problem(t->instance->stated);
    fuzz_round_trip_schedule(t->instance->original);
    ttg_schedule *best = t->best[0] ? ttg_plan_to_schedule(t->instance, t->best[0]) : NULL;
    if (best)
        require_valid_files(t, "exhaustive search", best);
    ttg_schedule_free(best);
}

static void require_true_claims(const specimen *t, const ttg_result *result) {
    const ttg_schedule *schedule = ttg_result_schedule(result);
    ttg_plan *plan = ttg_plan_from_schedule(t->instance, schedule);
    NEED(plan);
    require_plan(t, "the solver", TTG_SCOPE_GLOBAL, plan);
    require_valid_files(t, "the solver", schedule);
    ttg_scope proved = TTG_SCOPE_NONE;
    for (ttg_scope scope = 0; scope < TTG_SCOPES; scope++) {
        ttg_time bound = schedule->lower_bound[scope];
        ttg_time optimum = exhaustive_optimum(t->instance, scope, plan, NULL);
        REQUIRE(optimum == EXHAUSTIVE_GAVE_UP || (bound <= optimum && optimum <= plan->makespan),
                "the solver has the %s bound %" PRId64 ", but the optimum is %" PRId64,
                ttg_scope_name(scope), bound, optimum);
        REQUIRE(scope == 0 || schedule->lower_bound[scope - 1] <= bound,
                "a wider scope has a higher bound");
        REQUIRE(ttg_result_certified_bound(result, scope) <= bound,
                "more is certified than is claimed");
        if (proved == TTG_SCOPE_NONE && bound == plan->makespan)
            proved = scope;
    }
    REQUIRE(schedule->proved == proved, "the solver states the wrong scope as proved");
    ttg_plan_free(plan);
}

static void require_certificate(const specimen *t, const ttg_result *result) {
    ttg_evidence evidence = {.instance = t->instance,
                             .schedule = result->schedule,
                             .order = result->mirror ? result->mirror->order : NULL};
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        evidence.proofs[scope] = result->incumbent.proofs[scope];
    if (evidence.schedule ||
        ttg_certified_bound(&evidence, TTG_SCOPE_GLOBAL) > t->instance->integration_cycle)
        fuzz_require_certified(&evidence);
}

static ttg_solver *choose_solver(const specimen *t) {
    ttg_solver *solver = ttg_solver_create();
    NEED(solver);
    ttg_method method = choose(t, 2) ? (ttg_method)choose(t, TTG_METHOD_SMT + 1) : TTG_METHOD_AUTO;
    /* The other methods seldom end before the limit, so theirs is short. */
    double limit = method == TTG_METHOD_AUTO && choose(t, 4) < 3 ? 0.02 : 0.001;
    NEED(!ttg_solver_set_method(solver, method) && !ttg_solver_set_work_limit(solver, limit) &&
         !ttg_solver_set_scope(solver, (ttg_scope)(choose(t, 6) % 5 % TTG_SCOPES)) &&
         !ttg_solver_set_certify(solver, choose(t, 4) < 3) &&
         !ttg_solver_set_threads(solver, choose(t, 8) < 7 ? 1 : 2) &&
         !ttg_solver_set_seed(solver, (uint64_t)choose(t, 256)));
    NEED(!ttg_solver_set_price_pins(solver, choose(t, 4) == 3) &&
         !ttg_solver_set_cross_check(solver, method == TTG_METHOD_AUTO && choose(t, 16) == 15));
    return solver;
}

void check_solver(const specimen *t) {
    ttg_solver *solver = choose_solver(t);
    ttg_result *result;
    ttg_error *error = NULL;
    ttg_status status =
        ttg_solve(solver, t->instance->stated, t->instance->original, &result, &error);
    REQUIRE(result, "the solver fails: %s", ttg_error_message(error));
    /* An engine that fails costs the user only a note. */
    REQUIRE(!result->incumbent.failure, "%s", result->incumbent.failure);
    REQUIRE(status != TTG_NO || !t->best[0], "a feasible problem is called infeasible: %s",
            ttg_result_reason(result));
    if (status == TTG_OK)
        require_true_claims(t, result);
    else
        REQUIRE(ttg_result_reason(result) && *ttg_result_reason(result), "no reason is given");
    require_certificate(t, result);
    ttg_result_free(result);
    ttg_solver_free(solver);
}
