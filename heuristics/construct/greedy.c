#include "heuristics/construct/greedy.h"

#include "heuristics/construct/balance.h"

static bool keep_routes(ttg_solution *solution, const ttg_plan *routes) {
    solution->scope = TTG_SCOPE_FIXED_ROUTES;
    bool kept = ttg_solution_adopt(solution, routes);
    for (int m = 0; kept && m < solution->count; m++)
        kept = ttg_solution_any_cycle(solution, &solution->routes[m]);
    return kept;
}

static ttg_status choose(const ttg_instance *instance, const ttg_plan *routes, int sweeps,
                         ttg_budget *budget, ttg_plan **plan) {
    ttg_solution solution;
    ttg_router router;
    ttg_loads loads;
    bool ready = ttg_solution_init(&solution, instance, 0);
    solution.budget = budget;
    ready = ready && ttg_router_init(&router, &solution) && ttg_loads_init(&loads, &router) &&
            (routes ? keep_routes(&solution, routes) : ttg_router_start(&router, false));
    ttg_balancer balancer = {.loads = &loads};
    for (int i = 0; ready && i < sweeps; i++)
        ready = ttg_balance(&balancer, (double)i / sweeps, true);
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
