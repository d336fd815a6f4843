#include "heuristics/solution.h"

bool ttg_solution_init(ttg_solution *solution, const ttg_instance *instance, uint64_t seed) {
    const ttg_problem *problem = instance->problem;
    *solution =
        (ttg_solution){.instance = instance,
                       .problem = problem,
                       .random = {seed},
                       .count = instance->stated->message_count,
                       .most_hops = problem->node_count * (problem->expanded ? TTG_MAX_COPIES : 1)};
    solution->routes = TTG_NEW(&solution->arena, ttg_route, solution->count);
    solution->hops = TTG_NEW(&solution->arena, ttg_hop, solution->most_hops);
    solution->copy_at = TTG_NEW(&solution->arena, int, problem->node_count);
    for (int node = 0; node < problem->node_count; node++)
        solution->queued |= problem->nodes[node].in_order;
    return ttg_route_context_init(&solution->context, instance, &solution->arena);
}

/* The rule `redundancy`, but for the cycle. */
static bool are_separate(const ttg_solution *solution, const ttg_message *message,
                         const ttg_hop_list *trees) {
    const ttg_problem *problem = solution->problem;
    for (int c = 0; c < message->copies; c++)
        for (int i = 0; i < trees[c].count; i++) {
            int node = ttg_contested_node(problem, trees[c].hops[i].link);
            if (node >= 0)
                solution->copy_at[node] = c;
        }
    for (int c = 0; c < message->copies; c++)
        for (int i = 0; i < trees[c].count; i++) {
            int link = trees[c].hops[i].link, node = ttg_contested_node(problem, link);
            if ((node >= 0 && solution->copy_at[node] != c) ||
                !ttg_copy_may_use(problem, message->siblings[c], link))
                return false;
        }
    return true;
}

bool ttg_solution_adopt(ttg_solution *solution, const ttg_plan *plan) {
    for (int m = 0; m < solution->count; m++) {
        const ttg_message *message = &solution->problem->messages[m];
        ttg_route *route = &solution->routes[m];
        ttg_hop_list trees[TTG_MAX_COPIES];
        for (int c = 0; c < message->copies; c++)
            trees[c] = (ttg_hop_list){ttg_plan_hops(plan, message->siblings[c]),
                                      plan->placements.items[message->siblings[c]].hop_count};
        if (!are_separate(solution, message, trees) ||
            !ttg_route_lay(&solution->context, route, m, trees) ||
            !ttg_solution_charge(solution, 40 * route->count))
            return false;
        ttg_route_set_cycle(&solution->context, route, plan->placements.items[m].cycle);
    }
    return true;
}

bool ttg_solution_fits(const ttg_solution *solution) {
    for (int m = 0; m < solution->count; m++)
        if (!solution->routes[m].fits)
            return false;
    return true;
}

ttg_plan *ttg_solution_to_plan(const ttg_solution *solution) {
    ttg_plan *plan = ttg_plan_create();
    for (int m = 0; plan && m < solution->problem->message_count; m++) {
        const ttg_message *message = &solution->problem->messages[m];
        const ttg_route *route = &solution->routes[message->siblings[0]];
        int count = 0;
        for (int i = route->starts[message->copy]; i < route->starts[message->copy + 1]; i++)
            solution->hops[count++] = (ttg_hop){route->hops[i].link, route->hops[i].offset};
        ttg_solution_charge(solution, 30 * count);
        if (!ttg_plan_add(plan, solution->problem, route->cycle, solution->hops, count)) {
            ttg_plan_free(plan);
            return NULL;
        }
    }
    return plan;
}

ttg_time ttg_solution_makespan(const ttg_solution *solution) {
    ttg_time makespan = 0;
    for (int m = 0; m < solution->count; m++)
        TTG_FOR_SENDS (send, &solution->routes[m])
            makespan = ttg_max(makespan, send->offset + send->tail);
    return makespan;
}

int ttg_solution_hop_count(const ttg_solution *solution) {
    int count = 0;
    for (int m = 0; m < solution->count; m++)
        count += solution->routes[m].count;
    return count;
}

double ttg_solution_mean_frame(const ttg_solution *solution) {
    double mean = 0;
    for (int m = 0; m < solution->count; m++)
        mean += (double)solution->routes[m].hops[0].busy / solution->count;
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

bool ttg_solution_any_cycle(ttg_solution *solution, ttg_route *route) {
    const ttg_stream *stream = &solution->instance->streams[route->message];
    int64_t first = stream->first_cycle, last = stream->last_cycle;
    if (first > last)
        return false;
    int64_t cycle = ttg_random_between(&solution->random, first, last);
    if (ttg_route_set_cycle(&solution->context, route, cycle))
        return true;
    /* Only the first and the last cycle are cut short, so any other stands for all the rest. */
    if (last - first >= 2)
        return ttg_route_set_cycle(&solution->context, route,
                                   ttg_random_between(&solution->random, first + 1, last - 1));
    return first < last && ttg_route_set_cycle(&solution->context, route, first + last - cycle);
}
