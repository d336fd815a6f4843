#include "heuristics/solution.h"

bool ttg_solution_init(ttg_solution *solution, const ttg_instance *instance, uint64_t seed) {
    const ttg_problem *problem = instance->problem;
    *solution = (ttg_solution){.instance = instance, .problem = problem, .random = {seed}};
    solution->routes = TTG_NEW(&solution->arena, ttg_route, problem->message_count);
    solution->entry = TTG_NEW(&solution->arena, int, problem->node_count);
    solution->hop_at = TTG_NEW(&solution->arena, int, problem->node_count);
    solution->links = TTG_NEW(&solution->arena, int, problem->node_count);
    solution->plan_hops = TTG_NEW(&solution->arena, ttg_hop, problem->node_count);
    for (int m = 0; m < problem->message_count; m++)
        solution->latent |= problem->messages[m].max_latency < instance->integration_cycle;
    return ttg_classes_init(&solution->classes, instance, &solution->arena) &&
           !solution->arena.failed;
}

bool ttg_solution_adopt(ttg_solution *solution, const ttg_plan *plan) {
    for (int m = 0; m < solution->problem->message_count; m++) {
        const ttg_placement *placement = &plan->placements.items[m];
        const ttg_hop *hops = ttg_plan_hops(plan, m);
        ttg_route *route = &solution->routes[m];
        for (int i = 0; i < placement->hop_count; i++)
            solution->links[i] = hops[i].link;
        if (!ttg_route_lay(solution, route, m, solution->links, placement->hop_count) ||
            !ttg_solution_charge(solution, 40 * route->count))
            return false;
        ttg_route_set_cycle(solution, route, placement->cycle);
        for (int i = 0; i < route->count; i++)
            route->hops[solution->hop_at[solution->problem->links[hops[i].link].to]].offset =
                hops[i].offset;
    }
    return true;
}

bool ttg_solution_fits(const ttg_solution *solution) {
    for (int m = 0; m < solution->problem->message_count; m++)
        if (!ttg_route_set_cycle(solution, &solution->routes[m], solution->routes[m].cycle))
            return false;
    return true;
}

ttg_plan *ttg_solution_to_plan(const ttg_solution *solution) {
    ttg_plan *plan = ttg_plan_create();
    for (int m = 0; plan && m < solution->problem->message_count; m++) {
        const ttg_route *route = &solution->routes[m];
        for (int i = 0; i < route->count; i++)
            solution->plan_hops[i] = (ttg_hop){route->hops[i].link, route->hops[i].offset};
        ttg_solution_charge(solution, 30 * route->count);
        if (!ttg_plan_add(plan, solution->problem, route->cycle, solution->plan_hops,
                          route->count)) {
            ttg_plan_free(plan);
            return NULL;
        }
    }
    return plan;
}

ttg_time ttg_solution_makespan(const ttg_solution *solution) {
    ttg_time makespan = 0;
    for (int m = 0; m < solution->problem->message_count; m++)
        for (int i = 0; i < solution->routes[m].count; i++)
            makespan = ttg_max(makespan, solution->routes[m].hops[i].offset +
                                             solution->routes[m].hops[i].tail);
    return makespan;
}

int ttg_solution_hop_count(const ttg_solution *solution) {
    int count = 0;
    for (int m = 0; m < solution->problem->message_count; m++)
        count += solution->routes[m].count;
    return count;
}

double ttg_solution_mean_frame(const ttg_solution *solution) {
    double mean = 0;
    for (int m = 0; m < solution->problem->message_count; m++)
        mean += (double)solution->routes[m].hops[0].busy / solution->problem->message_count;
    return mean;
}

ttg_status ttg_solution_setback(const ttg_solution *solution) {
    return solution->arena.failed ? TTG_FAILURE : TTG_UNKNOWN;
}

int ttg_solution_cycles(ttg_solution *solution, const ttg_route *route, int most, int64_t *cycles) {
    const ttg_stream *stream = &solution->instance->streams[route->message];
    int64_t range = stream->last_cycle - stream->first_cycle + 1;
    int count =
        solution->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES ? 1 : (int)ttg_min(range, most);
    cycles[0] = route->cycle;
    for (int i = 1; i < count; i++) {
        int64_t step = count == range ? i : ttg_random_between(&solution->random, 1, range - 1);
        cycles[i] = stream->first_cycle + (route->cycle - stream->first_cycle + step) % range;
    }
    return (int)ttg_max(count, 1);
}
