#include "solve/methods.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "solve/pool.h"
#include "solve/tuning.h"

/* Phases that share one part of the limit. */
typedef struct {
    ttg_clock *clock;
    ttg_incumbent *incumbent;
    int64_t spared; /* of the limit, for what follows them */
    bool silent;
    ttg_status status;
    ttg_error **error;
} series;

static series begin(ttg_clock *clock, double share, ttg_incumbent *incumbent, ttg_error **error) {
    double left = (double)(ttg_clock_end(clock) - ttg_clock_now(clock));
    return (series){clock, incumbent, (int64_t)(fmax(0, left) * (1 - share)), .error = error};
}

/* After a failure it does nothing. */
static void run(series *s, ttg_lineup lineup, double share, bool certify) {
    int64_t left = ttg_clock_end(s->clock) - ttg_clock_now(s->clock);
    if (s->status != TTG_OK || left <= s->spared)
        return;
    ttg_phase phase = {lineup,
                       share * (1 - (double)s->spared / (double)left),
                       s->clock->solver->scope,
                       certify,
                       s->silent,
                       NULL};
    s->status = ttg_pool_run(s->clock, &phase, s->incumbent, s->error);
}

/* Z3 declines a problem above its size limits, and the time is then better spent than lost. */
static void run_smt(series *s, double share) {
    ttg_scope scope = s->clock->solver->scope;
    run(s, TTG_LINEUP_WARM_START, WARM_START_SHARE, false);
    int64_t start = ttg_clock_now(s->clock), left = ttg_clock_end(s->clock) - start - s->spared;
    run(s, TTG_LINEUP_SMT, share, false);
    if (ttg_incumbent_settled(s->incumbent, scope) || s->incumbent->failure ||
        atomic_load(&s->clock->solver->interrupted) ||
        (double)(ttg_clock_now(s->clock) - start) >= (double)left * share / 2)
        return;
    ttg_incumbent_note(
        s->incumbent,
        "the problem is too large for the bit-vector model, so the warm start went on");
    run(s, TTG_LINEUP_HEURISTIC, share, false);
}

ttg_status ttg_run_method(ttg_clock *clock, double share, ttg_incumbent *incumbent,
                          ttg_error **error) {
    static const ttg_lineup lineups[] = {[TTG_METHOD_HEURISTIC] = TTG_LINEUP_HEURISTIC,
                                         [TTG_METHOD_STAGED] = TTG_LINEUP_STAGED,
                                         [TTG_METHOD_SPT] = TTG_LINEUP_SPT};
    const ttg_solver *solver = clock->solver;
    series s = begin(clock, share, incumbent, error);
    double searching = solver->certify ? BEFORE_CERTIFYING_SHARE : 1;
    if (solver->method == TTG_METHOD_AUTO)
        run(&s, TTG_LINEUP_ALL, 1, solver->certify);
    else if (solver->method == TTG_METHOD_SMT)
        run_smt(&s, searching);
    else
        run(&s, lineups[solver->method], searching, false);
    if (solver->method != TTG_METHOD_AUTO && solver->certify)
        run(&s, TTG_LINEUP_CERTIFYING, 1, true);
    return s.status;
}

/* Either's bound must respect the other's verified schedule. */
static ttg_status compare(const ttg_incumbent *prover, const char *name, const ttg_incumbent *rival,
                          ttg_scope scope, ttg_error **error) {
    const ttg_plan *ours = ttg_plan_of(prover->best), *theirs = ttg_plan_of(rival->best);
    if (!theirs)
        return TTG_OK;
    if (!ours || !ttg_plans_agree(ours, theirs, scope))
        scope = TTG_SCOPE_GLOBAL;
    if (ttg_incumbent_bound(prover, scope) <= theirs->makespan)
        return TTG_OK;
    return TTG_FAIL(error, TTG_FAILURE,
                    "the cross-check failed: %s rules out a makespan below %" PRId64 " ns, but a "
                    "verified schedule has %" PRId64 " ns; please report this with the problem",
                    name, ttg_incumbent_bound(prover, scope), theirs->makespan);
}

/* A refutation by the narrowing alone is not Z3's opinion. */
static bool is_confirmed(const ttg_incumbent *second, ttg_scope scope, ttg_time target) {
    for (ttg_scope wider = TTG_SCOPE_GLOBAL; wider <= scope; wider++) {
        const char *prover = second->provers[wider];
        if (second->bounds[wider] >= target && !(prover && strcmp(prover, "narrowing") == 0))
            return true;
    }
    return false;
}

/* The second prover's findings count too, once they have been compared. */
static ttg_status take_over(ttg_incumbent *first, const ttg_incumbent *second, ttg_error **error) {
    if (second->best && !ttg_incumbent_offer(first, second->best->plan))
        return ttg_out_of_memory(error);
    for (ttg_scope scope = 0; scope < TTG_SCOPES; scope++)
        ttg_incumbent_merge(
            first, scope, ttg_plan_of(second->best),
            &(ttg_finding){.bound = second->bounds[scope], .prover = second->provers[scope]});
    if (second->failure)
        ttg_incumbent_note(first, ttg_arena_string(&first->arena, second->failure));
    return TTG_OK;
}

ttg_status ttg_run_cross_check(ttg_clock *clock, double share, ttg_incumbent *incumbent,
                               ttg_scope *agreed, ttg_error **error) {
    ttg_scope scope = clock->solver->scope;
    series s = begin(clock, share, incumbent, error);
    /* A bound with a recorded proof is one that the clause-learning solver has derived itself. */
    run(&s, TTG_LINEUP_WITHOUT_SMT, FIRST_PROVER_SHARE, true);
    ttg_incumbent second = {.instance = incumbent->instance};
    if (s.status == TTG_OK && incumbent->best &&
        !ttg_incumbent_offer(&second, incumbent->best->plan))
        s.status = ttg_out_of_memory(error);
    s.incumbent = &second;
    s.silent = true;
    /* No engine takes a pin on a link that is gone, and it needs no proof. */
    if (incumbent->instance->broken_pin)
        second.bounds[TTG_SCOPE_GLOBAL] = incumbent->bounds[TTG_SCOPE_GLOBAL];
    run(&s, TTG_LINEUP_SMT, 1, false);
    if (s.status == TTG_OK)
        s.status = compare(incumbent, "the clause-learning solver", &second, scope, error);
    if (s.status == TTG_OK)
        s.status = compare(&second, "Z3", incumbent, scope, error);
    ttg_time target = ttg_incumbent_target(incumbent);
    for (int wider = (int)scope; wider >= TTG_SCOPE_GLOBAL; wider--)
        if (ttg_incumbent_certified(incumbent, (ttg_scope)wider) >= target &&
            is_confirmed(&second, (ttg_scope)wider, target))
            *agreed = (ttg_scope)wider;
    if (s.status == TTG_OK)
        s.status = take_over(incumbent, &second, error);
    ttg_incumbent_free(&second);
    return s.status;
}

ttg_status ttg_price_pins(ttg_clock *clock, const ttg_instance *instance, const ttg_plan *plan,
                          ttg_unpinned *unpinned, ttg_error **error) {
    ttg_instance *relaxed;
    ttg_status status =
        ttg_instance_create(instance->stated, NULL, instance->integration_cycle, &relaxed, error);
    if (status != TTG_OK)
        return status;
    ttg_incumbent afresh = {.instance = relaxed};
    double left = (double)(ttg_clock_end(clock) - ttg_clock_now(clock));
    double most = (double)ttg_as_work(fmin(PRICING_SECONDS, clock->solver->limit * PRICING_SHARE));
    ttg_phase phase = {TTG_LINEUP_WITHOUT_SMT, most / fmax(left, fmax(most, 1)), TTG_SCOPE_GLOBAL,
                       .silent = true};
    status = ttg_incumbent_offer(&afresh, plan) ? ttg_pool_run(clock, &phase, &afresh, error)
                                                : ttg_out_of_memory(error);
    if (status == TTG_OK)
        status = ttg_incumbent_audit(&afresh, error);
    *unpinned = (ttg_unpinned){ttg_incumbent_target(&afresh),
                               ttg_incumbent_bound(&afresh, TTG_SCOPE_GLOBAL)};
    ttg_incumbent_free(&afresh);
    ttg_instance_free(relaxed);
    return status;
}
