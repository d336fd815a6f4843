#include "encodings/smt/query.h"

#include <stdlib.h>

#include "base/invariant.h"
#include "encodings/smt/dive.h"
#include "encodings/smt/narrowing/fixpoint.h"
#include "encodings/smt/narrowing/shaving.h"
#include "encodings/smt/tuning.h"
#include "encodings/smt/worker.h"
#include "model/verify.h"

typedef enum { SHAVING, DIVING, SOLVING, ACTIVITIES } activity;

/* The cost of an activity that has nothing more to give under this horizon. */
#define FINISHED INT64_MAX

struct ttg_query {
    ttg_question question;
    ttg_plan *basis;
    ttg_query_options options;
    ttg_domains *domains; /* NULL where a message is stranded */
    ttg_shaver *shaver;
    ttg_dive *dive;            /* may be NULL */
    ttg_relaxation relaxation; /* from Z3's first turn on */
    bool narrowed;             /* since the relaxation last saw the domains */
    int64_t work;              /* under this horizon */
    int64_t costs[ACTIVITIES]; /* their parts of that work over their shares; the least goes next */
};

static bool uses(const ttg_query *query, unsigned technique) {
    return query->options.techniques & technique;
}

void ttg_query_lower(ttg_query *query, ttg_time horizon, const ttg_plan *basis) {
    TTG_ASSERT(horizon <= query->question.horizon);
    ttg_plan_free(query->basis);
    query->question.basis = query->basis = basis ? ttg_plan_copy(basis) : NULL;
    ttg_worker_require(query->basis || !basis);
    query->question.horizon = horizon;
    if (!query->domains)
        return;
    ttg_limit_makespan(query->domains, horizon);
    query->shaver->idle = 0;
    if (query->dive)
        ttg_dive_restart(query->dive);
    query->narrowed = true;
    query->work = 0;
    query->costs[SHAVING] = uses(query, TTG_NARROWING) ? 0 : FINISHED;
    query->costs[DIVING] = query->dive ? 0 : FINISHED;
    query->costs[SOLVING] = SMT_Z3_DELAY_PER_HOP * query->domains->hop_count / SMT_Z3_SHARE;
}

ttg_query *ttg_query_create(const ttg_question *question, ttg_query_options options,
                            ttg_budget *budget) {
    ttg_windows *windows;
    ttg_status status = ttg_windows_create(question->instance, question->scope, question->basis,
                                           question->horizon, budget, &windows);
    ttg_worker_require(status != TTG_FAILURE);
    if (status != TTG_OK)
        return NULL;
    ttg_query *query = calloc(1, sizeof *query);
    ttg_worker_require(query);
    *query = (ttg_query){.question = *question, .options = options};
    if (windows->stranded < 0) {
        query->domains = ttg_domains_create(question->instance, windows);
        query->shaver = ttg_shaver_create(query->domains);
        query->dive = uses(query, TTG_DIVES)
                          ? ttg_dive_create(query->domains, question->scope, options.seed)
                          : NULL;
    }
    ttg_windows_free(windows);
    ttg_query_lower(query, question->horizon, question->basis);
    if (!query->domains || ttg_count_rivals(query->domains) <= SMT_MOST_RIVALS)
        return query;
    ttg_query_free(query);
    return NULL;
}

void ttg_query_free(ttg_query *query) {
    if (!query)
        return;
    ttg_relaxation_free(&query->relaxation);
    ttg_domains_free(query->domains);
    ttg_plan_free(query->basis);
    free(query);
}

bool ttg_query_is_narrowed_away(const ttg_query *query) {
    return query->domains && query->domains->empty;
}

bool ttg_query_is_stranded(const ttg_query *query) {
    return !query->domains;
}

static bool is_answer(const ttg_question *question, const ttg_plan *plan) {
    ttg_status status = ttg_verify_plan(question->instance, plan, NULL);
    ttg_worker_require(status != TTG_FAILURE);
    return status == TTG_OK && plan->makespan <= question->horizon;
}

/* Each turn gives what ttg_query_run gives. */

static ttg_status shave(ttg_query *query, ttg_budget *budget) {
    query->narrowed = true;
    if (ttg_reach_fixpoint(query->domains, budget) && !ttg_shave(query->shaver, budget))
        query->costs[SHAVING] = FINISHED;
    return TTG_UNKNOWN;
}

/* Once a dive has run out of choices, or ended in a plan that is not valid, the question is left to
 * Z3. */
static ttg_status dive(ttg_query *query, ttg_budget *budget, ttg_plan **plan) {
    query->narrowed = true;
    if (!ttg_reach_fixpoint(query->domains, budget))
        return TTG_UNKNOWN;
    ttg_plan *found = NULL;
    ttg_status status = ttg_dive_run(query->dive, query->basis, budget, &found);
    if (found && is_answer(&query->question, found)) {
        *plan = found;
        return TTG_OK;
    }
    ttg_plan_free(found);
    if (status != TTG_UNKNOWN)
        query->costs[DIVING] = FINISHED;
    return TTG_UNKNOWN;
}

static ttg_status solve(ttg_query *query, ttg_budget *budget, ttg_plan **plan) {
    if (query->narrowed) {
        ttg_windows *windows = ttg_domains_to_windows(query->domains);
        if (query->relaxation.formula)
            ttg_relaxation_tighten(&query->relaxation, windows, query->question.horizon);
        else
            ttg_relaxation_init(&query->relaxation, &query->question, windows, query->options,
                                budget);
        ttg_windows_free(windows);
        query->narrowed = false;
    }
    ttg_status status = ttg_relaxation_solve(&query->relaxation, budget, plan);
    if (status == TTG_OK && !is_answer(&query->question, *plan))
        ttg_worker_quit(TTG_WORKER_FAULT);
    return status;
}

static ttg_status take_turn(ttg_query *query, ttg_budget *budget, ttg_plan **plan) {
    static const int shares[ACTIVITIES] = {SMT_SHAVING_SHARE, SMT_DIVING_SHARE, SMT_Z3_SHARE};
    if (query->domains->empty)
        query->costs[SHAVING] = query->costs[DIVING] = FINISHED;
    activity next = SHAVING;
    for (activity other = DIVING; other < ACTIVITIES; other++)
        next = query->costs[other] < query->costs[next] ? other : next;
    int64_t granted =
        ttg_min(budget->work, ttg_max(SMT_TURN_WORK, query->work / SMT_TURNS_PER_QUERY));
    ttg_budget turn = {.work = granted};
    ttg_status status = next == SHAVING  ? shave(query, &turn)
                        : next == DIVING ? dive(query, &turn, plan)
                                         : solve(query, &turn, plan);
    int64_t spent = granted - turn.work;
    query->costs[next] = ttg_add(query->costs[next], spent / shares[next]);
    query->work += spent;
    budget->work -= spent;
    return status;
}

ttg_status ttg_query_run(ttg_query *query, ttg_budget *budget, ttg_plan **plan) {
    ttg_status status = query->domains ? TTG_UNKNOWN : TTG_NO;
    while (status == TTG_UNKNOWN && budget->work > 0)
        status = take_turn(query, budget, plan);
    return status;
}
