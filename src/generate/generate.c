/* Seeded random problems, alone or as a series of increments. */
#include <inttypes.h>

#include "base/error.h"
#include "generate/draw.h"
#include "model/limits.h"

/* By default about three times what the busiest link of a tree needs, and for bin packing enough
 * for all the frames at once. */
static ttg_time integration_cycle(const ttg_recipe *recipe) {
    if (recipe->integration_cycle > 0)
        return recipe->integration_cycle;
    if (recipe->shape == TTG_SHAPE_PACKING)
        return ttg_planted_makespan(recipe) * recipe->periods[0].cycles + 1;
    int64_t slowest = recipe->trunk_speed_mbps
                          ? ttg_min(recipe->speed_mbps, recipe->trunk_speed_mbps)
                          : recipe->speed_mbps;
    return ttg_ceil_div((200 + 4 * recipe->messages) * 1000, slowest) * 1000;
}

static ttg_status check_times(const ttg_recipe *recipe, ttg_error **error) {
    if (recipe->shape == TTG_SHAPE_PACKING && ttg_planted_makespan(recipe) == 0)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "such frames cannot load all cycles alike; widen --min-payload to "
                        "--max-payload, or make --messages a multiple of the period");
    if (recipe->shape == TTG_SHAPE_PACKING &&
        ttg_planted_makespan(recipe) > integration_cycle(recipe))
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "--cycle-ns: each cycle's frames take %" PRId64 " ns; give at least that",
                        ttg_planted_makespan(recipe));
    for (int i = 0; i < recipe->period_count; i++)
        if (ttg_mul(recipe->periods[i].cycles, integration_cycle(recipe)) > TTG_MAX_PERIOD_NS)
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "--periods: %" PRId64 " cycles are over the limit of %" PRId64
                            " ns; shorten the period or --cycle-ns",
                            recipe->periods[i].cycles, TTG_MAX_PERIOD_NS);
    return TTG_OK;
}

static ttg_status check(const ttg_recipe *recipe, ttg_error **error) {
    ttg_status status = ttg_recipe_check(recipe, error);
    return status == TTG_OK ? check_times(recipe, error) : status;
}

int64_t ttg_recipe_optimum(const ttg_recipe *recipe) {
    bool planted = recipe->shape == TTG_SHAPE_PACKING && check(recipe, NULL) == TTG_OK;
    return planted ? ttg_planted_makespan(recipe) : -1;
}

static void draw(const ttg_recipe *recipe, int increment, ttg_problem *problem) {
    /* Apart, so that the same seed puts the same traffic on networks with more links. */
    ttg_random seeds = {(uint64_t)recipe->seed};
    ttg_random network = {ttg_random_next(&seeds)}, traffic = {ttg_random_next(&seeds)};
    problem->integration_cycle = integration_cycle(recipe);
    if (recipe->shape == TTG_SHAPE_PACKING) {
        ttg_draw_packing(recipe, &traffic, problem);
        return;
    }
    ttg_draw_network(recipe, increment, &network, problem);
    ttg_draw_traffic(recipe, increment, &traffic, problem);
    ttg_draw_rc_traffic(recipe, increment, &seeds, problem);
}

ttg_status ttg_generate(const ttg_recipe *recipe, int increment, ttg_problem **problem,
                        ttg_error **error) {
    *problem = NULL;
    if (increment < 1 || increment > recipe->increments)
        return TTG_FAIL(error, TTG_BAD_INPUT, "there is no increment %d; ask for 1 to %" PRId64,
                        increment, recipe->increments);
    ttg_status status = check(recipe, error);
    if (status != TTG_OK)
        return status;
    ttg_extent extent = ttg_extent_of(recipe, increment);
    int64_t cables = recipe->planes * (extent.switches + recipe->redundant_links +
                                       (int64_t)extent.endpoints * ttg_recipe_homes(recipe));
    ttg_problem *made = ttg_problem_create(ttg_first_endpoint(recipe, extent) + extent.endpoints,
                                           2 * (int)cables, extent.messages);
    if (made)
        draw(recipe, increment, made);
    status =
        made && !made->arena.failed ? ttg_problem_validate(made, error) : ttg_out_of_memory(error);
    if (status == TTG_OK)
        *problem = made;
    else
        ttg_problem_free(made);
    return status;
}
