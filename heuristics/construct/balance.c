#include "heuristics/construct/balance.h"

#include <math.h>

/* Gives the cost in the cycle that it chose. */
static double choose_cycle(ttg_loads *loads, ttg_route *route) {
    int64_t cycles[TTG_BALANCE_CYCLES], best = route->cycle;
    int count = ttg_solution_cycles(loads->solution, route, TTG_BALANCE_CYCLES, cycles);
    double least = ttg_loads_cost(loads, route);
    for (int i = 1; i < count; i++) {
        if (!ttg_route_set_cycle(&loads->solution->context, route, cycles[i]))
            continue;
        double cost = ttg_loads_cost(loads, route);
        if (cost < least) {
            least = cost;
            best = cycles[i];
        }
    }
    if (route->cycle != best)
        ttg_route_set_cycle(&loads->solution->context, route, best);
    loads->solution->budget->work -= count * (60 + 20 * route->count);
    return least;
}

/* Adds a route that the loads lack, in its lightest cycle. If it costs more than `heavy` there, a
 * lighter route may take its place. Gives that cost. */
static double put_back(ttg_balancer *balancer, ttg_route *route, double heavy) {
    ttg_loads *loads = balancer->loads;
    double cost = choose_cycle(loads, route);
    if (cost > heavy && ttg_has_choice(loads->router, route->message)) {
        int64_t cycles[2];
        int count = ttg_solution_cycles(loads->solution, route, 2, cycles);
        int64_t cycle = cycles[ttg_random_below(&loads->solution->random, count)];
        if (ttg_loads_route(loads, &balancer->rival, route->message, cycle, TTG_NEAR_NOISE) &&
            ttg_loads_cost(loads, &balancer->rival) < cost)
            ttg_route_copy(&loads->solution->context, route, &balancer->rival);
    }
    ttg_loads_add(loads, route, 1);
    return cost;
}

bool ttg_balance(ttg_balancer *balancer, double progress, bool reroute) {
    ttg_solution *solution = balancer->loads->solution;
    ttg_loads_measure(balancer->loads, TTG_SWEEP_WIDTH * pow(TTG_SWEEP_NARROWING, progress));
    double mean = 0; /* of the recent costs, since they fall as the sweep goes on */
    for (int m = 0; m < solution->count && ttg_solution_charge(solution, 20); m++) {
        ttg_loads_add(balancer->loads, &solution->routes[m], -1);
        double cost =
            put_back(balancer, &solution->routes[m], reroute ? TTG_LIGHT_COST * mean : INFINITY);
        mean += TTG_COST_MEMORY * (cost - mean);
    }
    return !solution->arena.failed && !ttg_stopped(solution->budget);
}

static int heavy_link(const ttg_loads *loads, double potential) {
    double left = potential * ttg_random_unit(&loads->solution->random);
    int link = 0;
    while (link + 1 < loads->solution->problem->link_count && (left -= loads->total[link]) > 0)
        link++;
    loads->solution->budget->work -= 10 + link;
    return link;
}

/* A random message on the link, if a few draws find one. */
static ttg_route *draw_route(ttg_solution *solution, int link) {
    ttg_route *route = NULL;
    for (int i = 0; i < TTG_DRAWS; i++) {
        route = &solution->routes[ttg_random_below(&solution->random, solution->count)];
        solution->budget->work -= 20 + 3 * route->count;
        if (ttg_route_find(route, link))
            break;
    }
    return route;
}

static int take_out(ttg_balancer *balancer, double potential) {
    ttg_solution *solution = balancer->loads->solution;
    ttg_route *saved = balancer->saved;
    int count = 0;
    for (int left = 2 + ttg_random_below(&solution->random, TTG_MAX_EXCHANGE - 1); left > 0;
         left--) {
        const ttg_route *route = draw_route(solution, heavy_link(balancer->loads, potential));
        bool fresh = true;
        for (int i = 0; i < count; i++)
            fresh &= saved[i].message != route->message;
        count += fresh && ttg_route_copy(&solution->context, &saved[count], route);
    }
    for (int i = 0; i < count; i++)
        ttg_loads_add(balancer->loads, &saved[i], -1);
    return count;
}

static void exchange(ttg_balancer *balancer) {
    ttg_loads *loads = balancer->loads;
    ttg_solution *solution = loads->solution;
    double before = ttg_loads_potential(loads);
    int count = take_out(balancer, before);
    bool reroute = ttg_random_unit(&solution->random) < TTG_EXCHANGE_REROUTES;
    for (int i = 0; i < count; i++)
        put_back(balancer, &solution->routes[balancer->saved[i].message], reroute ? 0 : INFINITY);
    if (ttg_loads_potential(loads) <=
        before * (1 + TTG_EXCHANGE_TOLERANCE * ttg_random_unit(&solution->random)))
        return;
    for (int i = 0; i < count; i++) {
        ttg_route *route = &solution->routes[balancer->saved[i].message];
        ttg_loads_add(loads, route, -1);
        ttg_route_copy(&solution->context, route, &balancer->saved[i]);
        ttg_loads_add(loads, route, 1);
    }
}

bool ttg_balance_finely(ttg_balancer *balancer, int exchanges, double progress) {
    ttg_loads *loads = balancer->loads;
    ttg_solution *solution = loads->solution;
    double frame = ttg_solution_mean_frame(solution);
    ttg_loads_measure(loads, frame / loads->peak * pow(TTG_EXCHANGE_NARROWING, progress));
    for (int i = 0; i < exchanges && ttg_solution_charge(solution, 100) && !solution->arena.failed;
         i++)
        exchange(balancer);
    return !solution->arena.failed && !ttg_stopped(solution->budget);
}
