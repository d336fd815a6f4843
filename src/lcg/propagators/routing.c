/* The rules merge, reach and transit. */
#include "lcg/propagators/rules.h"

bool ttg_exclude_rivals(ttg_lcg *r, int h) {
    const hop *p = &r->hops.items[h];
    for (int i = 0; i < p->rivals.count; i++) {
        int k = r->adjacent.items[p->rivals.first + i];
        if (k == h || holds(r, unused(k)))
            continue;
        by_rule(r, RULE_MERGE);
        WITH(r, p->message, p->link, r->hops.items[k].link);
        because(r, used(h));
        if (!ttg_imply(r, unused(k)))
            return false;
    }
    return true;
}

/* The last possible hop into a destination is used. */
bool ttg_serve_destination(ttg_lcg *r, int h) {
    const hop *p = &r->hops.items[h];
    const int *rivals = r->adjacent.items + p->rivals.first;
    int possible = 0, left = h;
    for (int i = 0; i < p->rivals.count; i++)
        if (!holds(r, unused(rivals[i]))) {
            possible++;
            left = rivals[i];
        }
    if (possible > 1 || holds(r, used(left)))
        return true;
    by_rule(r, RULE_REACH);
    WITH(r, p->message, -1);
    for (int i = 0; i < p->rivals.count; i++)
        if (rivals[i] != left)
            because(r, unused(rivals[i]));
    return ttg_imply(r, used(left));
}

/* Side LO walks away from the source, side HI towards it from the destinations. */
static int near_node(const hop *p, int side) {
    return side == LO ? p->from : p->to;
}

static bool starts_walk(const hop *p, int side) {
    return side == LO ? p->first : p->last;
}

static bool is_reached(const ttg_lcg *r, int node) {
    return r->node_marks[node] == r->node_stamp;
}

static void mark_reached(ttg_lcg *r, range hops, int side) {
    int *stack = r->scratch.items, depth = 0;
    r->node_stamp++;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (starts_walk(&r->hops.items[h], side)) {
            r->node_marks[near_node(&r->hops.items[h], side)] = r->node_stamp;
            stack[depth++] = h;
        }
    while (depth > 0) {
        int h = stack[--depth];
        const hop *p = &r->hops.items[h];
        if (holds(r, unused(h)) || is_reached(r, near_node(p, side ^ 1)))
            continue;
        r->node_marks[near_node(p, side ^ 1)] = r->node_stamp;
        for (int i = 0; i < p->neighbours[side ^ 1].count; i++)
            stack[depth++] = r->adjacent.items[p->neighbours[side ^ 1].first + i];
    }
}

static bool cut_off(ttg_lcg *r, int m, int side) {
    range hops = r->streams[m].hops;
    mark_reached(r, hops, side);
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        if (holds(r, unused(h)) || is_reached(r, near_node(&r->hops.items[h], side)))
            continue;
        by_rule(r, RULE_REACH);
        WITH(r, m, r->hops.items[h].link);
        for (int k = hops.first; k < hops.first + hops.count; k++)
            if (is_reached(r, near_node(&r->hops.items[k], side)) &&
                !is_reached(r, near_node(&r->hops.items[k], side ^ 1)))
                because(r, unused(k));
        r->budget->work -= 3 * hops.count;
        if (!ttg_imply(r, unused(h)))
            return false;
    }
    return true;
}

static ttg_time transit_of(const ttg_lcg *r, const hop *p) {
    return p->last ? p->duration + r->problem->links[p->link].delay : p->lag;
}

/* The least transit from the source to each node (LO), and from there to a destination (HI). */
static void measure_transit(ttg_lcg *r, range hops, int side) {
    ttg_time *times = r->node_times[side];
    for (const hop *p = r->hops.items + hops.first; p < r->hops.items + hops.first + hops.count;
         p++) {
        times[near_node(p, side)] = starts_walk(p, side) ? 0 : TTG_NEVER;
        times[near_node(p, side ^ 1)] = TTG_NEVER;
    }
    for (bool changed = true; changed; r->budget->work -= 4 * hops.count) {
        changed = false;
        for (int h = hops.first; h < hops.first + hops.count; h++) {
            const hop *p = &r->hops.items[h];
            ttg_time time = times[near_node(p, side)] + transit_of(r, p);
            if (!holds(r, unused(h)) && time < times[near_node(p, side ^ 1)]) {
                times[near_node(p, side ^ 1)] = time;
                changed = true;
            }
        }
    }
}

static bool cut_detours(ttg_lcg *r, int m) {
    range hops = r->streams[m].hops;
    measure_transit(r, hops, LO);
    measure_transit(r, hops, HI);
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        const hop *p = &r->hops.items[h];
        ttg_time transit = r->node_times[LO][p->from] + transit_of(r, p) + r->node_times[HI][p->to];
        if (holds(r, unused(h)) || transit <= r->problem->messages[m].max_latency)
            continue;
        by_rule(r, RULE_TRANSIT);
        WITH(r, m, p->link);
        for (int k = hops.first; k < hops.first + hops.count; k++)
            if (holds(r, unused(k)))
                because(r, unused(k));
        if (!ttg_imply(r, unused(h)))
            return false;
    }
    return true;
}

/* Below the root, offsets find a detour out as well, and explain it with fewer causes. */
bool ttg_trim_route(ttg_lcg *r, int m) {
    stream *s = &r->streams[m];
    if (!s->rerouted)
        return true;
    s->rerouted = false;
    r->budget->work -= 14 * s->hops.count;
    r->scratch.count = 0;
    return succeeded(r, TTG_RESERVE(r->scratch, 2 * s->hops.count)) && cut_off(r, m, LO) &&
           cut_off(r, m, HI) &&
           (r->levels.count > 0 || r->problem->messages[m].max_latency == TTG_NEVER ||
            cut_detours(r, m));
}
