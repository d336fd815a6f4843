#include "analysis/traffic.h"

#include <stdlib.h>

/* Room to put one given route in order. Its copies share no switch, so each has one way in. */
typedef struct {
    int *entering;    /* by switch: the route's link into it */
    int *place;       /* by link: 1 + its hop, or 0 */
    unsigned *served; /* by node: a bit for each copy that enters it */
    int *chain;
} sorter;

/* A link between two endpoints is on no plane, and gets -1. */
static int copy_of(const ttg_problem *problem, const ttg_message *message, const ttg_link *link) {
    const ttg_node *node =
        &problem->nodes[problem->nodes[link->to].is_switch ? link->to : link->from];
    for (int c = 0; node->is_switch && c < message->copies; c++)
        if (ttg_is_on_plane(node, message->plane_ids[c]))
            return c;
    return -1;
}

/* Appends the link after whichever of its ancestors the route still lacks. */
static void append_path(const ttg_problem *problem, const ttg_message *message, sorter *s, int link,
                        ttg_rc_route *route) {
    int length = 0;
    while (link >= 0 && !s->place[link]) {
        s->chain[length++] = link;
        int from = problem->links[link].from;
        link = from == message->source ? -1 : s->entering[from];
    }
    for (int parent = link < 0 ? -1 : s->place[link] - 1; length > 0; parent = route->count - 1) {
        link = s->chain[--length];
        int copy = copy_of(problem, message, &problem->links[link]);
        route->items[route->count++] = (ttg_rc_hop){.link = link, .parent = parent, .copy = copy};
        s->place[link] = route->count;
        s->served[problem->links[link].to] |= copy < 0 ? 0 : 1u << copy;
    }
}

static void sort_route(const ttg_problem *problem, const ttg_message *message, sorter *s,
                       ttg_rc_route *route) {
    for (int i = 0; i < message->route_length; i++) {
        int link = message->route[i], to = problem->links[link].to;
        s->entering[to] = link;
        s->place[link] = 0;
        s->served[to] = 0;
    }
    for (int i = 0; i < message->route_length; i++)
        append_path(problem, message, s, message->route[i], route);
    for (ttg_rc_hop *hop = route->items; hop < route->items + route->count; hop++)
        if (hop->copy < 0)
            hop->copy = __builtin_ctz(~s->served[problem->links[hop->link].to]);
}

bool ttg_traffic_init(ttg_traffic *traffic, const ttg_instance *instance) {
    const ttg_problem *problem = instance->stated;
    *traffic = (ttg_traffic){.instance = instance, .problem = problem};
    ttg_arena *arena = &traffic->arena;
    traffic->flows = TTG_NEW(arena, ttg_rc_flow, problem->rc_message_count);
    traffic->backlogs = TTG_NEW(arena, int64_t, problem->link_count);
    sorter s = {TTG_NEW(arena, int, problem->node_count), TTG_NEW(arena, int, problem->link_count),
                TTG_NEW(arena, unsigned, problem->node_count),
                TTG_NEW(arena, int, problem->node_count)};
    for (int m = 0; !arena->failed && m < problem->rc_message_count; m++) {
        const ttg_message *message = &problem->rc_messages[m];
        ttg_rc_flow *flow = &traffic->flows[m];
        flow->deliveries = TTG_NEW(arena, ttg_rc_delivery, message->destination_count);
        if (!TTG_RESERVE(flow->route, message->route_length + 1))
            return false;
        sort_route(problem, message, &s, &flow->route);
    }
    return !arena->failed;
}

void ttg_traffic_free(ttg_traffic *traffic) {
    for (int m = 0; traffic->flows && m < traffic->problem->rc_message_count; m++)
        free(traffic->flows[m].route.items);
    ttg_arena_free(&traffic->arena);
}

bool ttg_flow_is_refuted(const ttg_traffic *traffic, int m) {
    const ttg_rc_flow *flow = &traffic->flows[m];
    bool refuted = false;
    for (int h = 0; h < flow->route.count; h++)
        refuted |= flow->route.items[h].seen > flow->route.items[h].delay;
    for (int d = 0; d < traffic->problem->rc_messages[m].destination_count; d++)
        refuted |= flow->deliveries[d].seen > flow->deliveries[d].latency;
    return refuted;
}

ttg_shortfall ttg_traffic_shortfall(const ttg_traffic *traffic) {
    ttg_shortfall shortfall = {0, 0, 0};
    for (int m = 0; m < traffic->problem->rc_message_count; m++) {
        const ttg_message *message = &traffic->problem->rc_messages[m];
        const ttg_rc_flow *flow = &traffic->flows[m];
        shortfall.missed += !flow->met;
        shortfall.unbounded += ttg_flow_latency(flow) == TTG_NEVER;
        for (int d = 0; d < message->destination_count; d++)
            if (flow->deliveries[d].latency < TTG_NEVER)
                shortfall.lateness +=
                    (double)ttg_max(0, flow->deliveries[d].latency - message->max_latency);
    }
    return shortfall;
}

bool ttg_shortfall_is_less(ttg_shortfall a, ttg_shortfall b) {
    if (a.unbounded != b.unbounded)
        return a.unbounded < b.unbounded;
    return a.missed != b.missed ? a.missed < b.missed : a.lateness < b.lateness;
}
