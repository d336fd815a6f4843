/* The rules that bind one message alone. */
#include <string.h>

#include "heuristics/solution.h"

static bool reserve(ttg_solution *solution, ttg_route *route, int count) {
    if (count <= route->capacity)
        return true;
    int capacity = (int)ttg_max(count, route->capacity + route->capacity / 2);
    size_t classes_size = 2 * (size_t)solution->classes.period_count * sizeof(int);
    ttg_route_hop *hops = ttg_arena_alloc(&solution->arena, 1,
                                          (size_t)capacity * sizeof(ttg_route_hop) + classes_size);
    if (hops)
        *route =
            (ttg_route){.hops = hops, .capacity = capacity, .classes = (int *)(hops + capacity)};
    return hops != NULL;
}

/* Appends the hop on a link whose start the route has reached. */
static void append_hop(ttg_solution *solution, ttg_route *route, int link) {
    const ttg_problem *problem = solution->problem;
    const ttg_message *message = &problem->messages[route->message];
    const ttg_link *wire = &problem->links[link];
    ttg_time duration = ttg_duration(problem, route->message, link);
    ttg_route_hop *hop = &route->hops[route->count];
    *hop = (ttg_route_hop){.busy = ttg_round_up(duration, problem->tick),
                           .lead = -TTG_NEVER,
                           .tail = duration,
                           .span = TTG_NEVER,
                           .pin = TTG_NEVER,
                           .classes = route->classes,
                           .message = route->message,
                           .link = link};
    if (wire->from != message->source) {
        hop->up = route->count - solution->hop_at[wire->from];
        hop->root = hop->up + hop[-hop->up].root;
        hop->lead =
            ttg_round_up(ttg_least_lag(problem, route->message, hop[-hop->up].link), problem->tick);
    }
    if (!problem->nodes[wire->to].is_switch &&
        message->max_latency < solution->instance->integration_cycle) {
        hop->span = ttg_round_down(message->max_latency - duration - wire->delay, problem->tick);
        route->bound = true;
    }
    solution->hop_at[wire->to] = route->count++;
}

bool ttg_route_lay(ttg_solution *solution, ttg_route *route, int message, const int *links,
                   int count) {
    const ttg_link *network = solution->problem->links;
    if (!reserve(solution, route, count))
        return false;
    route->message = message;
    route->count = 0;
    route->bound = false;
    for (int i = 0; i < count; i++) {
        solution->entry[network[links[i]].to] = links[i];
        solution->hop_at[network[links[i]].to] = -1;
    }
    solution->hop_at[solution->problem->messages[message].source] = 0;
    for (int i = 0; i < count; i++) {
        int depth = 0;
        for (int node = network[links[i]].to; solution->hop_at[node] < 0;
             node = network[solution->entry[node]].from)
            solution->plan_hops[depth++].link = solution->entry[node];
        while (depth > 0)
            append_hop(solution, route, solution->plan_hops[--depth].link);
    }
    const ttg_stream *stream = &solution->instance->streams[message];
    for (int i = 0; i < stream->pin_count; i++) {
        int at = solution->hop_at[network[stream->pins[i].link].to];
        if (at >= 0 && at < count && route->hops[at].link == stream->pins[i].link)
            route->hops[at].pin = stream->pins[i].offset;
    }
    for (ttg_route_hop *hop = route->hops + count; hop-- > route->hops;)
        hop[-hop->up].tail = ttg_max(hop[-hop->up].tail, hop->lead + hop->tail);
    return true;
}

bool ttg_route_copy(ttg_solution *solution, ttg_route *copy, const ttg_route *route) {
    if (!reserve(solution, copy, route->count))
        return false;
    copy->count = route->count;
    copy->message = route->message;
    copy->cycle = route->cycle;
    copy->bound = route->bound;
    memcpy(copy->classes, route->classes, 2 * (size_t)solution->classes.period_count * sizeof(int));
    for (int i = 0; i < route->count; i++) {
        copy->hops[i] = route->hops[i];
        copy->hops[i].classes = copy->classes;
    }
    return true;
}

/* What the sync window, the cycle's end, the release, the deadline and a pin leave of one hop. */
static void open_window(const ttg_solution *solution, ttg_route_hop *hop, ttg_time cycle_start) {
    const ttg_problem *problem = solution->problem;
    const ttg_message *message = &problem->messages[hop->message];
    const ttg_link *wire = &problem->links[hop->link];
    ttg_time from = problem->sync_window, arrival = solution->instance->integration_cycle;
    if (hop->up == 0)
        from = ttg_max(from, message->release - cycle_start);
    hop->earliest = ttg_round_up(from, problem->tick);
    hop->latest = TTG_NEVER; /* a hop into a switch is bound by those that continue it */
    if (!problem->nodes[wire->to].is_switch) {
        arrival = ttg_min(arrival, message->deadline - cycle_start);
        hop->latest = ttg_round_down(arrival - wire->delay - hop->tail, problem->tick);
    }
    if (ttg_hop_pinned(hop)) {
        hop->earliest = ttg_max(hop->earliest, hop->pin);
        hop->latest = ttg_min(hop->latest, hop->pin);
    }
}

static void follow_precedence(ttg_route *route) {
    for (ttg_route_hop *hop = route->hops; hop < route->hops + route->count; hop++)
        hop->earliest = ttg_max(hop->earliest, hop[-hop->up].earliest + hop->lead);
    for (ttg_route_hop *hop = route->hops + route->count; hop-- > route->hops;)
        hop[-hop->up].latest = ttg_min(hop[-hop->up].latest, hop->latest - hop->lead);
}

/* True where the latencies held already. */
static bool follow_latency(ttg_route *route) {
    bool held = true;
    for (ttg_route_hop *hop = route->hops; hop < route->hops + route->count; hop++) {
        ttg_route_hop *root = hop - hop->root;
        held &= hop->earliest - root->earliest <= hop->span;
        root->earliest = ttg_max(root->earliest, hop->earliest - hop->span);
        hop->latest = ttg_min(hop->latest, root->latest + hop->span);
    }
    return held;
}

bool ttg_route_set_cycle(const ttg_solution *solution, ttg_route *route, int64_t cycle) {
    route->cycle = cycle;
    ttg_classes_locate(&solution->classes, route->message, cycle, route->classes);
    for (int i = 0; i < route->count; i++)
        open_window(solution, &route->hops[i], cycle * solution->instance->integration_cycle);
    follow_precedence(route);
    bool fits = true;
    if (route->bound) {
        /* One round settles it, unless a path takes longer than the latency even without a wait. */
        follow_latency(route);
        follow_precedence(route);
        fits = follow_latency(route);
    }
    for (int i = 0; i < route->count; i++)
        fits &= route->hops[i].earliest <= route->hops[i].latest;
    return fits;
}

bool ttg_route_find_cycle(ttg_solution *solution, ttg_route *route, int64_t cycle) {
    if (ttg_route_set_cycle(solution, route, cycle))
        return true;
    if (solution->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES)
        return false;
    /* Only the first and the last cycle are cut short, so any other stands for all the rest. */
    const ttg_stream *stream = &solution->instance->streams[route->message];
    int64_t first = stream->first_cycle, last = stream->last_cycle;
    if (last - first >= 2)
        return ttg_route_set_cycle(solution, route,
                                   ttg_random_between(&solution->random, first + 1, last - 1));
    return first < last && ttg_route_set_cycle(solution, route, first + last - cycle);
}

ttg_time ttg_route_least_end(const ttg_route *route) {
    ttg_time end = 0;
    for (int i = 0; i < route->count; i++)
        end = ttg_max(end, route->hops[i].earliest + route->hops[i].tail);
    return end;
}
