#include "encodings/smt/descent.h"

#include "encodings/smt/worker.h"

enum { GALLOP = 3 }; /* the next stride, over the last gain */

static void close_query(ttg_descent *descent) {
    ttg_query_free(descent->query);
    descent->query = NULL;
}

/* The latest makespan that would be news. */
static ttg_time ceiling_of(const ttg_descent *descent, const ttg_snapshot *snapshot) {
    return snapshot->best ? snapshot->best->makespan - 1
                          : descent->setup.instance->integration_cycle;
}

/* Drops a query that others have answered, or whose narrow scope is no longer the best plan's. */
static void catch_up(ttg_descent *descent, const ttg_snapshot *snapshot) {
    const ttg_plan *best = snapshot->best;
    bool moved = best && descent->basis && descent->setup.scope != TTG_SCOPE_GLOBAL &&
                 !ttg_plans_agree(best, descent->basis, descent->setup.scope);
    if (moved || descent->horizon > ceiling_of(descent, snapshot) ||
        descent->horizon < snapshot->bound)
        close_query(descent);
    ttg_plan_free(descent->basis);
    descent->basis = best ? ttg_plan_copy(best) : NULL;
    ttg_worker_require(descent->basis || !best);
}

static void open_query(ttg_descent *descent, const ttg_snapshot *snapshot, ttg_budget *budget) {
    const ttg_engine_setup *setup = &descent->setup;
    ttg_time ceiling = ceiling_of(descent, snapshot);
    descent->horizon = ceiling - ttg_min(descent->stride, (ceiling - snapshot->bound) / 2);
    /* Until there is a plan, a narrow scope has nothing to keep. */
    ttg_question question = {.instance = setup->instance,
                             .scope = snapshot->best ? setup->scope : TTG_SCOPE_GLOBAL,
                             .basis = descent->basis,
                             .horizon = descent->horizon};
    /* Cubes pay only for the last refutation. An engine that is done with its own takes on the
     * whole, so it never depends on the others. */
    descent->in_cube = setup->scope == TTG_SCOPE_GLOBAL && setup->count > 1 &&
                       descent->horizon == ceiling && descent->horizon >= descent->cube_bound;
    ttg_query_options options = {.techniques = TTG_ALL_TECHNIQUES,
                                 .seed = (unsigned)setup->seed + (unsigned)setup->index};
    if (descent->in_cube)
        options.cube = (ttg_cube){setup->index, setup->count};
    descent->query = ttg_query_create(&question, options, budget);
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
    if (!descent->query)
        open_query(descent, snapshot, budget);
    if (!descent->query) {
        finding->retired = true;
        return;
    }
    ttg_status status = ttg_query_run(descent->query, budget, &finding->plan);
    if (status == TTG_UNKNOWN)
        return;
    close_query(descent);
    /* A good plan needs one refutation, where bisection would need a dozen. So the horizon starts
     * just below the best makespan, and gallops down only while schedules keep coming. */
    descent->stride = status == TTG_OK ? GALLOP * (ceiling + 1 - finding->plan->makespan) : 0;
    if (status == TTG_NO && descent->in_cube)
        finding->cube_bound = descent->cube_bound = descent->horizon + 1;
    else if (status == TTG_NO)
        finding->bound = descent->horizon + 1;
}
