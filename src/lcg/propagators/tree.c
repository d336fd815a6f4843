/* The rules merge, reach and transit: the used hops of a message form a tree to its destinations.
 */
#include "lcg/propagator.h"

static bool exclude_rivals(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    for (int i = 0; i < p->rivals.count; i++) {
        int k = lcg->adjacent.items[p->rivals.first + i];
        if (k == h || holds(lcg, unused(k)))
            continue;
        by_rule(lcg, RULE_MERGE);
        WITH(lcg, p->message, p->link, lcg->hops.items[k].link);
        because(lcg, used(h));
        if (!ttg_imply(lcg, unused(k)))
            return false;
    }
    return true;
}

/* The last possible hop into a destination is used. */
static bool serve_destination(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    const int *rivals = lcg->adjacent.items + p->rivals.first;
    int possible = 0, left = h;
    for (int i = 0; i < p->rivals.count; i++)
        if (!holds(lcg, unused(rivals[i]))) {
            possible++;
            left = rivals[i];
        }
    if (possible > 1 || holds(lcg, used(left)))
        return true;
    by_rule(lcg, RULE_REACH);
    WITH(lcg, p->message, -1);
    for (int i = 0; i < p->rivals.count; i++)
        if (rivals[i] != left)
            because(lcg, unused(rivals[i]));
    return ttg_imply(lcg, used(left));
}

/* Side LO walks away from the source, side HI towards it from the destinations. */
static int near_node(const hop *p, int side) {
    return side == LO ? p->from : p->to;
}

static bool starts_walk(const hop *p, int side) {
    return side == LO ? p->first : p->last;
}

static bool is_reached(const ttg_lcg *lcg, int node) {
    return lcg->node_marks[node] == lcg->node_stamp;
}

static void mark_reached(ttg_lcg *lcg, range hops, int side) {
    int *stack = lcg->scratch.items, depth = 0;
    lcg->node_stamp++;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (starts_walk(&lcg->hops.items[h], side)) {
            lcg->node_marks[near_node(&lcg->hops.items[h], side)] = lcg->node_stamp;
            stack[depth++] = h;
        }
    while (depth > 0) {
        int h = stack[--depth];
        const hop *p = &lcg->hops.items[h];
        if (holds(lcg, unused(h)) || is_reached(lcg, near_node(p, side ^ 1)))
            continue;
        lcg->node_marks[near_node(p, side ^ 1)] = lcg->node_stamp;
        for (int i = 0; i < p->neighbours[side ^ 1].count; i++)
            stack[depth++] = lcg->adjacent.items[p->neighbours[side ^ 1].first + i];
    }
}

static bool cut_off(ttg_lcg *lcg, int m, int side) {
    range hops = lcg->messages[m].hops;
    mark_reached(lcg, hops, side);
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        if (holds(lcg, unused(h)) || is_reached(lcg, near_node(&lcg->hops.items[h], side)))
            continue;
        by_rule(lcg, RULE_REACH);
        WITH(lcg, m, lcg->hops.items[h].link);
        for (int k = hops.first; k < hops.first + hops.count; k++)
            if (is_reached(lcg, near_node(&lcg->hops.items[k], side)) &&
                !is_reached(lcg, near_node(&lcg->hops.items[k], side ^ 1)))
                because(lcg, unused(k));
        lcg->budget->work -= 3 * hops.count;
        if (!ttg_imply(lcg, unused(h)))
            return false;
    }
    return true;
}

static ttg_time transit_of(const ttg_lcg *lcg, const hop *p) {
    return p->last ? flight_of(lcg, p) : p->lag;
}

/* The least transit from the source to each node (LO), and from there to a destination (HI). */
static void measure_transit(ttg_lcg *lcg, range hops, int side) {
    ttg_time *times = lcg->node_times[side];
    for (const hop *p = lcg->hops.items + hops.first; p < lcg->hops.items + hops.first + hops.count;
         p++) {
        times[near_node(p, side)] = starts_walk(p, side) ? 0 : TTG_NEVER;
        times[near_node(p, side ^ 1)] = TTG_NEVER;
    }
    for (bool changed = true; changed; lcg->budget->work -= 4 * hops.count) {
        changed = false;
        for (int h = hops.first; h < hops.first + hops.count; h++) {
            const hop *p = &lcg->hops.items[h];
            ttg_time time = times[near_node(p, side)] + transit_of(lcg, p);
            if (!holds(lcg, unused(h)) && time < times[near_node(p, side ^ 1)]) {
                times[near_node(p, side ^ 1)] = time;
                changed = true;
            }
        }
    }
}

static bool cut_detours(ttg_lcg *lcg, int m) {
    range hops = lcg->messages[m].hops;
    measure_transit(lcg, hops, LO);
    measure_transit(lcg, hops, HI);
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        const hop *p = &lcg->hops.items[h];
        ttg_time transit =
            lcg->node_times[LO][p->from] + transit_of(lcg, p) + lcg->node_times[HI][p->to];
        if (holds(lcg, unused(h)) || transit <= lcg->problem->messages[m].max_latency)
            continue;
        by_rule(lcg, RULE_TRANSIT);
        WITH(lcg, m, p->link);
        for (int k = hops.first; k < hops.first + hops.count; k++)
            if (holds(lcg, unused(k)))
                because(lcg, unused(k));
        if (!ttg_imply(lcg, unused(h)))
            return false;
    }
    return true;
}

/* Below the root, offsets find a detour out as well, and explain it with fewer reasons. */
static bool trim_route(ttg_lcg *lcg, int m) {
    message_state *s = &lcg->messages[m];
    if (!s->rerouted)
        return true;
    s->rerouted = false;
    lcg->budget->work -= 14 * s->hops.count;
    lcg->scratch.count = 0;
    return succeeded(lcg, TTG_RESERVE(lcg->scratch, 2 * s->hops.count)) && cut_off(lcg, m, LO) &&
           cut_off(lcg, m, HI) &&
           (lcg->levels.count > 0 || lcg->problem->messages[m].max_latency == TTG_NEVER ||
            cut_detours(lcg, m));
}

static bool on_unused(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    return (!p->last || serve_destination(lcg, h)) && trim_route(lcg, p->message);
}

static bool on_start(ttg_lcg *lcg, int m) {
    range hops = lcg->messages[m].hops;
    if (m == lcg->cut_off) {
        by_rule(lcg, RULE_REACH);
        WITH(lcg, m, -1);
        return contradict(lcg);
    }
    lcg->messages[m].rerouted = true;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (lcg->hops.items[h].last && !serve_destination(lcg, h))
            return false;
    return trim_route(lcg, m);
}

const propagator ttg_tree_propagator = {
    "tree", .on = {[ON_START] = on_start, [ON_USED] = exclude_rivals, [ON_UNUSED] = on_unused}};
