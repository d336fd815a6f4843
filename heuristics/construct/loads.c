#include "heuristics/construct/loads.h"

#include <math.h>
#include <string.h>

/* The cluster cycle, or else a divisor of it that serves the short periods. */
static int count_slots(const ttg_solution *solution) {
    int64_t most =
        ttg_min(TTG_MAX_SLOTS, TTG_MAX_LOADS / ttg_max(solution->problem->link_count, 1));
    int64_t count = 1;
    for (int k = 0; k < solution->context.classes.period_count; k++) {
        int64_t lacking = solution->context.classes.periods[k] /
                          ttg_gcd(solution->context.classes.periods[k], count);
        int64_t factor = most / count;
        while (lacking % factor != 0)
            factor--;
        count *= factor;
    }
    return (int)count;
}

bool ttg_loads_init(ttg_loads *loads, ttg_router *router) {
    ttg_solution *solution = router->solution;
    int slots = count_slots(solution), links = solution->problem->link_count;
    *loads = (ttg_loads){.solution = solution,
                         .router = router,
                         .slot_count = slots,
                         .stride = TTG_NEW(&solution->arena, int, solution->count),
                         .load = TTG_NEW(&solution->arena, double, links *slots),
                         .weight = TTG_NEW(&solution->arena, double, links *slots),
                         .total = TTG_NEW(&solution->arena, double, links),
                         .head = TTG_NEW(&solution->arena, double, links),
                         .tail = TTG_NEW(&solution->arena, double, links)};
    if (solution->arena.failed)
        return false;
    for (int m = 0; m < solution->count; m++)
        loads->stride[m] = (int)ttg_gcd(solution->instance->streams[m].period, slots);
    return true;
}

static double bounded_exp(double x) {
    return exp(x < -200 ? -200 : x > 60 ? 60 : x);
}

/* The frame's part in each of its slots: less than all of it where the slots are too few. */
static double share(const ttg_loads *loads, int message, ttg_time busy) {
    return (double)busy * loads->stride[message] /
           (double)loads->solution->instance->streams[message].period;
}

static void sum_weights(ttg_loads *loads, int link) {
    const double *weight = loads->weight + link * loads->slot_count;
    double sum = 0;
    for (int slot = 0; slot < loads->slot_count; slot++)
        sum += weight[slot];
    loads->total[link] = sum;
}

void ttg_loads_add(ttg_loads *loads, const ttg_route *route, int sign) {
    int stride = loads->stride[route->message], first = (int)(route->cycle % stride);
    for (const ttg_timed_hop *hop = route->hops; hop < route->hops + route->count; hop++) {
        double *weight = loads->weight + hop->link * loads->slot_count;
        double factor = bounded_exp(loads->sharpness * share(loads, route->message, hop->busy));
        factor = sign > 0 ? factor : 1 / factor;
        for (int slot = first; slot < loads->slot_count; slot += stride)
            weight[slot] *= factor;
        sum_weights(loads, hop->link);
    }
    loads->solution->budget->work -= route->count * (30 + 2 * loads->slot_count);
}

double ttg_loads_potential(const ttg_loads *loads) {
    double sum = 0;
    for (int link = 0; link < loads->solution->problem->link_count; link++)
        sum += loads->total[link];
    loads->solution->budget->work -= loads->solution->problem->link_count;
    return sum;
}

static void add_load(ttg_loads *loads, const ttg_route *route) {
    int stride = loads->stride[route->message], first = (int)(route->cycle % stride);
    for (const ttg_timed_hop *hop = route->hops; hop < route->hops + route->count; hop++) {
        double amount = share(loads, route->message, hop->busy);
        for (int slot = first; slot < loads->slot_count; slot += stride)
            loads->load[hop->link * loads->slot_count + slot] += amount;
    }
    loads->solution->budget->work -= route->count * (25 + loads->slot_count / stride);
}

static void note_ends(ttg_loads *loads, const ttg_route *route) {
    for (const ttg_timed_hop *hop = route->hops; hop < route->hops + route->count; hop++) {
        loads->head[hop->link] = fmin(loads->head[hop->link], (double)hop->earliest);
        loads->tail[hop->link] = fmin(loads->tail[hop->link], (double)(hop->tail - hop->busy));
    }
}

void ttg_loads_count(ttg_loads *loads, int64_t except) {
    const ttg_solution *solution = loads->solution;
    int links = solution->problem->link_count;
    memset(loads->load, 0, (size_t)(links * loads->slot_count) * sizeof *loads->load);
    for (int link = 0; link < links; link++)
        loads->head[link] = loads->tail[link] = INFINITY;
    for (int m = 0; m < solution->count; m++) {
        if (solution->instance->streams[m].period != except)
            add_load(loads, &solution->routes[m]);
        note_ends(loads, &solution->routes[m]);
    }
    for (int link = 0; link < links; link++)
        if (isinf(loads->head[link]))
            loads->head[link] = loads->tail[link] = 0;
}

double ttg_loads_height(const ttg_loads *loads, int link, int64_t period, int64_t cycle) {
    int stride = (int)ttg_gcd(period, loads->slot_count);
    double load = 0;
    for (int slot = (int)(cycle % stride); slot < loads->slot_count; slot += stride)
        load = fmax(load, loads->load[link * loads->slot_count + slot]);
    return loads->head[link] + load + loads->tail[link];
}

void ttg_loads_measure(ttg_loads *loads, double width) {
    const ttg_solution *solution = loads->solution;
    int links = solution->problem->link_count, slots = loads->slot_count;
    ttg_loads_count(loads, 0);
    loads->peak = 1;
    for (int link = 0; link < links; link++)
        loads->peak = fmax(loads->peak, ttg_loads_height(loads, link, 1, 0));
    loads->sharpness = 1 / (width * loads->peak);
    for (int link = 0; link < links; link++) {
        double room = loads->peak - loads->head[link] - loads->tail[link];
        for (int at = link * slots; at < (link + 1) * slots; at++)
            loads->weight[at] = bounded_exp(loads->sharpness * (loads->load[at] - room));
        sum_weights(loads, link);
    }
    solution->budget->work -= 10 * links * slots;
}

/* The cost of one frame in one cycle, link by link. Most links have the speed of the one before,
 * so what follows from the speed is kept. */
typedef struct {
    const ttg_loads *loads;
    int first_slot;
    double noise;
    int64_t speed;
    double growth, idle_cost;
} tariff;

/* By how much the weights would grow. */
static double link_cost(tariff *tariff, int message, int link) {
    const ttg_loads *loads = tariff->loads;
    const ttg_problem *problem = loads->solution->problem;
    int stride = loads->stride[message], steps = 0;
    if (tariff->speed != problem->links[link].speed_mbps) {
        double amount = share(loads, message,
                              ttg_round_up(ttg_duration(problem, message, link), problem->tick));
        tariff->speed = problem->links[link].speed_mbps;
        tariff->growth = bounded_exp(loads->sharpness * amount) - 1;
        tariff->idle_cost = TTG_IDLE_PRICE * amount / loads->peak * loads->slot_count / stride;
        steps = 20;
    }
    const double *weight = loads->weight + link * loads->slot_count;
    double sum = 0;
    for (int slot = tariff->first_slot; slot < loads->slot_count; slot += stride, steps++)
        sum += weight[slot];
    loads->solution->budget->work -= 8 + steps;
    return sum * tariff->growth + tariff->idle_cost;
}

double ttg_loads_cost(const ttg_loads *loads, const ttg_route *route) {
    tariff tariff = {loads, .first_slot = (int)(route->cycle % loads->stride[route->message])};
    /* A late release or a long route can set the makespan on its own. */
    double cost =
        bounded_exp(loads->sharpness * ((double)ttg_route_least_end(route) - loads->peak));
    for (int i = 0; i < route->count; i++)
        cost += link_cost(&tariff, route->message, route->hops[i].link);
    return cost;
}

static double link_price(void *context, int message, int link) {
    tariff *tariff = context;
    double luck = ttg_random_unit(&tariff->loads->solution->random);
    return link_cost(tariff, message, link) * (1 + tariff->noise * luck * luck * luck);
}

bool ttg_loads_route(ttg_loads *loads, ttg_route *route, int message, int64_t cycle, double noise) {
    tariff tariff = {loads, (int)(cycle % loads->stride[message]), .noise = noise};
    if (ttg_router_lay(loads->router, route, (ttg_tree_request){message, link_price, &tariff, 0}) &&
        ttg_route_set_cycle(&loads->solution->context, route, cycle))
        return true;
    return ttg_router_lay_quick(loads->router, route, message, 1) &&
           ttg_route_set_cycle(&loads->solution->context, route, cycle);
}
