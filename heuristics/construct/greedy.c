#include "heuristics/construct/greedy.h"

#include "heuristics/construct/balance.h"

static bool keep_routes(ttg_solution *solution, const ttg_plan *routes) {
    solution->scope = TTG_SCOPE_FIXED_ROUTES;
    if (!ttg_solution_adopt(solution, routes))
        return false;
    for (int m = 0; m < solution->count; m++) {
        const ttg_stream *stream = &solution->instance->streams[m];
        if (stream->first_cycle > stream->last_cycle ||
            !ttg_solution_find_cycle(
                solution, &solution->routes[m],
                ttg_random_between(&solution->random, stream->first_cycle, stream->last_cycle)))
            return false;
    }
    return true;
}

static ttg_status choose(const ttg_instance *instance, const ttg_plan *routes, int sweeps,
                         ttg_budget *budget, ttg_plan **plan) {
    ttg_solution solution;
    ttg_router router;
    ttg_loads loads;
    bool ready = ttg_solution_init(&solution, instance, 0);
    solution.budget = budget;
    ready = ready && ttg_router_init(&router, &solution) && ttg_loads_init(&loads, &router) &&
            (routes ? keep_routes(&solution, routes) : ttg_router_start(&router)) &&
            ttg_balance(&(ttg_balancer){.loads = &loads}, sweeps);
    *plan = ready ? ttg_solution_to_plan(&solution) : NULL;
    ttg_status status = *plan ? TTG_OK : ready ? TTG_FAILURE : ttg_solution_setback(&solution);
    ttg_arena_free(&solution.arena);
    return status;
}

ttg_status ttg_greedy_routes(const ttg_instance *instance, ttg_budget *budget, ttg_plan **plan) {
    return choose(instance, NULL, TTG_GREEDY_SWEEPS, budget, plan);
}

ttg_status ttg_shortest_routes(const ttg_instance *instance, ttg_budget *budget, ttg_plan **plan) {
    return choose(instance, NULL, 0, budget, plan);
}

ttg_status ttg_greedy_cycles(const ttg_instance *instance, const ttg_plan *routes,
                             ttg_budget *budget, ttg_plan **plan) {
    return choose(instance, routes, TTG_GREEDY_SWEEPS, budget, plan);
}
