#include "encodings/smt/descent.h"

#include "encodings/smt/protocol.h"
#include "encodings/smt/tuning.h"
#include "encodings/smt/worker.h"

static void close_query(ttg_descent *descent) {
    ttg_query_free(descent->query);
    descent->query = NULL;
}

/* The latest makespan that would be news. */
static ttg_time ceiling_of(const ttg_descent *descent, const ttg_snapshot *snapshot) {
    return snapshot->best ? snapshot->best->makespan - 1
                          : descent->setup.instance->integration_cycle;
}

/* Drops a query that others have refuted, that takes too long for a stride, or whose narrow scope
 * is no longer the best plan's. */
static void catch_up(ttg_descent *descent, const ttg_snapshot *snapshot) {
    const ttg_plan *best = snapshot->best;
    ttg_scope scope = descent->setup.scope;
    bool moved = best && scope != TTG_SCOPE_GLOBAL &&
                 (!descent->basis || !ttg_plans_agree(best, descent->basis, scope));
    bool overreached = descent->horizon < ceiling_of(descent, snapshot) && descent->patience <= 0;
    if (overreached)
        descent->stride = 0;
    if (moved || overreached || descent->horizon < snapshot->bound)
        close_query(descent);
    ttg_plan_free(descent->basis);
    descent->basis = best ? ttg_plan_copy(best) : NULL;
    ttg_worker_require(descent->basis || !best);
}

/* Lowers the open query, or opens one. An engine that is done with its own cube takes on the whole,
 * so it never depends on the others. */
static void aim(ttg_descent *descent, const ttg_snapshot *snapshot, ttg_budget *budget) {
    const ttg_engine_setup *setup = &descent->setup;
    ttg_time ceiling = ceiling_of(descent, snapshot);
    descent->horizon = ceiling - ttg_min(descent->stride, (ceiling - snapshot->bound) / 2);
    descent->patience = SMT_STRIDE_PATIENCE;
    descent->waited = 0;
    if (descent->query) {
        ttg_query_lower(descent->query, descent->horizon, descent->basis);
        return;
    }
    /* Until there is a plan, a narrow scope has nothing to keep. */
    ttg_question question = {.instance = setup->instance,
                             .scope = snapshot->best ? setup->scope : TTG_SCOPE_GLOBAL,
                             .basis = descent->basis,
                             .horizon = descent->horizon};
    descent->in_cube = setup->scope == TTG_SCOPE_GLOBAL && setup->count > 1 &&
                       descent->horizon >= descent->cube_bound;
    ttg_query_options options = {.techniques = TTG_ALL_TECHNIQUES,
                                 .seed = (unsigned)setup->seed + (unsigned)setup->index};
    if (descent->in_cube)
        options.cube = (ttg_cube){setup->index, setup->count};
    descent->query = ttg_query_create(&question, options, budget);
}

static void end_horizon(ttg_descent *descent) {
    descent->stride = 0;
    close_query(descent);
}

static void report_refutation(ttg_descent *descent, ttg_finding *finding) {
    bool stranded = ttg_query_is_stranded(descent->query);
    if (descent->in_cube && !stranded)
        finding->cube_bound = descent->cube_bound =
            ttg_max(descent->cube_bound, descent->horizon + 1);
    else
        finding->bound = descent->horizon + 1;
    finding->prover = stranded ? ttg_other_provers[TTG_BY_WINDOWS] : NULL;
    end_horizon(descent);
}

/* Narrowing has refuted the horizon, and Z3 not yet. After a stride the bound is given as 1 ns
 * less, so that it closes no proof. Just below the best makespan it stands only once Z3 has had its
 * time. */
static void await_z3(ttg_descent *descent, ttg_time ceiling, int64_t work, ttg_finding *finding) {
    double limit = descent->setup.limit, seconds = SMT_Z3_MOST_SECONDS;
    if (limit > 0 && limit * SMT_Z3_PART_OF_LIMIT < seconds)
        seconds = limit * SMT_Z3_PART_OF_LIMIT;
    descent->waited += work;
    if (descent->horizon == ceiling && (double)descent->waited < seconds * 1000 * TTG_WORK_MS)
        return;
    finding->bound = descent->horizon + (descent->horizon == ceiling);
    finding->prover = ttg_other_provers[TTG_BY_NARROWING];
    end_horizon(descent);
}

void ttg_descend(ttg_descent *descent, const ttg_snapshot *snapshot, ttg_budget *budget,
                 ttg_finding *finding) {
    ttg_time ceiling = ceiling_of(descent, snapshot);
    if (snapshot->bound > ceiling) {
        /* A narrow scope may yet move on to another plan's routes. */
        finding->retired = descent->setup.scope == TTG_SCOPE_GLOBAL || !snapshot->best;
        budget->work = 0;
        return;
    }
    catch_up(descent, snapshot);
    if (!descent->query || descent->horizon > ceiling)
        aim(descent, snapshot, budget);
    if (!descent->query) {
        finding->retired = true;
        return;
    }
    int64_t granted = budget->work;
    ttg_status status = ttg_query_run(descent->query, budget, &finding->plan);
    descent->patience -= granted - budget->work;
    /* A good plan needs one refutation, where bisection would need a dozen. So the horizon starts
     * just below the best makespan, and gallops down only while schedules keep coming. */
    if (status == TTG_OK)
        descent->stride = SMT_GALLOP * (ceiling + 1 - finding->plan->makespan);
    else if (status == TTG_NO)
        report_refutation(descent, finding);
    else if (ttg_query_is_narrowed_away(descent->query))
        await_z3(descent, ceiling, granted - budget->work, finding);
}
