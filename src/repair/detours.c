#include "repair/detours.h"

enum { WORK_PER_PRICE = 25, FULL_LINK_FACTOR = 8 };

/* Each field holds only if it is the present round. */
struct ttg_link_mark {
    int taken;           /* in a message's round: by an earlier copy */
    int given, favoured; /* in a copy's round */
    ttg_time pin;        /* of a favoured link */
};

struct ttg_node_mark {
    int owned, owner; /* in a message's round: the switch belongs to that copy */
    int entered;      /* in a copy's round: by a pin, so by no other link */
};

bool ttg_detours_init(ttg_detours *d, ttg_occupancy *occupancy) {
    const ttg_problem *problem = occupancy->instance->problem;
    ttg_arena *arena = &occupancy->arena;
    *d = (ttg_detours){.occupancy = occupancy,
                       .links = TTG_NEW(arena, struct ttg_link_mark, problem->link_count),
                       .nodes = TTG_NEW(arena, struct ttg_node_mark, problem->node_count)};
    int cables = 0;
    for (int l = 0; l < problem->link_count; l++)
        cables += ttg_find_link(problem, problem->links[l].to, problem->links[l].from) < l;
    d->meshed = cables >= problem->node_count;
    return ttg_pathfinder_init(&d->finder, problem, arena);
}

static ttg_time price(void *context, int l) {
    ttg_detours *d = context;
    ttg_occupancy *o = d->occupancy;
    const ttg_problem *problem = o->instance->problem;
    const struct ttg_link_mark *link = &d->links[l];
    const struct ttg_node_mark *node = &d->nodes[problem->links[l].to];
    o->work += WORK_PER_PRICE;
    if (link->taken == d->message_round || !ttg_copy_may_use(problem, d->copy, l) ||
        (problem->messages[d->copy].route_length > 0 && link->given != d->copy_round) ||
        (node->owned == d->message_round && node->owner != d->copy))
        return TTG_NEVER;
    if (link->favoured == d->copy_round)
        return 0;
    if (node->entered == d->copy_round)
        return TTG_NEVER;
    double use = o->links[l].load / (double)ttg_max(1, o->horizon);
    return (ttg_time)((double)ttg_least_lag(problem, d->copy, l) *
                      (1 + FULL_LINK_FACTOR * use * use * use) *
                      (1 + 2 * ttg_random_unit(&o->random)));
}

static void claim_switch(ttg_detours *d, int node, int copy) {
    if (d->finder.problem->nodes[node].is_switch) {
        d->nodes[node].owned = d->message_round;
        d->nodes[node].owner = copy;
    }
}

static void favour(ttg_detours *d, const ttg_hop *hops, int count, bool binding) {
    for (int h = 0; h < count; h++) {
        d->links[hops[h].link].favoured = d->copy_round;
        d->links[hops[h].link].pin = binding ? hops[h].offset : TTG_NEVER;
        if (binding)
            d->nodes[d->finder.problem->links[hops[h].link].to].entered = d->copy_round;
    }
}

static void mark_links(ttg_detours *d, ttg_route_style style) {
    const ttg_message *copy = &d->finder.problem->messages[d->copy];
    const ttg_stream *stream = &d->occupancy->instance->streams[d->copy];
    d->copy_round++;
    for (int i = 0; i < copy->route_length; i++)
        d->links[copy->route[i]].given = d->copy_round;
    if (style == TTG_ROUTE_PINNED || style == TTG_ROUTE_NEAR_PINS)
        favour(d, stream->pins, stream->pin_count, style == TTG_ROUTE_PINNED);
    else if (style == TTG_ROUTE_NEAR_PLAN && d->model)
        favour(d, ttg_plan_hops(d->model, d->copy), d->model->placements.items[d->copy].hop_count,
               false);
}

static bool draw_copy(ttg_detours *d, ttg_route_style style, ttg_position *position) {
    const ttg_problem *problem = d->finder.problem;
    const ttg_message *copy = &problem->messages[d->copy];
    mark_links(d, style);
    if (!ttg_find_tree(&d->finder, copy, price, d))
        return false;
    d->occupancy->arena.failed |= !TTG_RESERVE(position->hops, d->finder.edge_count);
    int first = position->hops.count, pins = 0;
    for (int e = 0; !d->occupancy->arena.failed && e < d->finder.edge_count; e++) {
        ttg_edge edge = d->finder.edges[e];
        struct ttg_link_mark *link = &d->links[edge.link];
        ttg_time pin = link->favoured == d->copy_round ? link->pin : TTG_NEVER;
        position->hops.items[position->hops.count++] = (ttg_position_hop){
            edge.link, edge.parent < 0 ? -1 : first + edge.parent, copy->copy, 0, pin};
        pins += pin < TTG_NEVER;
        link->taken = d->message_round;
        claim_switch(d, problem->links[edge.link].to, d->copy);
    }
    return !d->occupancy->arena.failed &&
           (style != TTG_ROUTE_PINNED ||
            pins == d->occupancy->instance->streams[d->copy].pin_count);
}

bool ttg_draw_route(ttg_detours *d, int m, ttg_route_style style, ttg_position *position) {
    const ttg_problem *problem = d->finder.problem;
    const ttg_message *message = &problem->messages[m];
    d->message_round++;
    position->hops.count = 0;
    for (int c = 0; style == TTG_ROUTE_PINNED && c < message->copies; c++) {
        const ttg_stream *stream = &d->occupancy->instance->streams[message->siblings[c]];
        for (int p = 0; p < stream->pin_count; p++)
            claim_switch(d, problem->links[stream->pins[p].link].to, message->siblings[c]);
    }
    for (int c = 0; c < message->copies; c++) {
        d->copy = message->siblings[c];
        if (!draw_copy(d, style, position))
            return false;
    }
    return true;
}
