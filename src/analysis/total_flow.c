#include "analysis/total_flow.h"

#include <stdlib.h>

#include "analysis/queue.h"
#include "analysis/tuning.h"
#include "base/invariant.h"
#include "model/limits.h"

enum { PRIORITIES = TTG_MAX_PRIORITY + 1 };

typedef struct {
    ttg_inflow *inflows; /* the highest priority first */
    int count;
    int cursor; /* while the ports are ordered: 1 + the inflows followed upstream */
    bool bounded_once;
    ttg_time delays[PRIORITIES];
    int rises[PRIORITIES];
} port;

typedef struct {
    ttg_traffic *traffic;
    const ttg_problem *problem;
    const ttg_timeline *timelines;
    ttg_arena arena;
    port *ports; /* by link */
    int *order, order_count;
    ttg_queue_room room;
} network;

static ttg_time add_bounds(ttg_time a, ttg_time b) {
    return ttg_min(TTG_NEVER, a + b);
}

static ttg_inflow describe_inflow(const network *net, int m, int h) {
    const ttg_message *message = &net->problem->rc_messages[m];
    const ttg_rc_hop *hops = net->traffic->flows[m].route.items;
    const ttg_link *links = net->problem->links;
    int input = hops[h].parent < 0 ? -1 : hops[hops[h].parent].link;
    return (ttg_inflow){.message = m,
                        .hop = h,
                        .priority = message->priority,
                        .input = input,
                        .duration = ttg_wire_time(&links[hops[h].link], message->wire_bytes),
                        .input_duration =
                            input < 0 ? 0 : ttg_wire_time(&links[input], message->wire_bytes),
                        .bag = message->period,
                        .bytes = message->wire_bytes};
}

static bool fill_ports(network *net) {
    const ttg_problem *problem = net->problem;
    const ttg_rc_flow *flows = net->traffic->flows;
    int64_t total = 0;
    int most = 0;
    for (int m = 0; m < problem->rc_message_count; m++)
        for (int h = 0; h < flows[m].route.count; h++, total++)
            most = (int)ttg_max(most, ++net->ports[flows[m].route.items[h].link].count);
    ttg_inflow *inflows = TTG_NEW(&net->arena, ttg_inflow, total);
    ttg_arrival_init(&net->room.own, &net->arena, most, problem->link_count);
    ttg_arrival_init(&net->room.higher, &net->arena, most, problem->link_count);
    if (net->arena.failed)
        return false;
    for (int l = 0; l < problem->link_count; l++) {
        net->ports[l].inflows = inflows;
        inflows += net->ports[l].count;
        net->ports[l].count = 0;
    }
    for (int priority = TTG_MAX_PRIORITY; priority >= 0; priority--)
        for (int m = 0; m < problem->rc_message_count; m++)
            for (int h = 0;
                 problem->rc_messages[m].priority == priority && h < flows[m].route.count; h++) {
                port *p = &net->ports[flows[m].route.items[h].link];
                p->inflows[p->count++] = describe_inflow(net, m, h);
            }
    return true;
}

/* Depth first, so that a port comes after those that feed it unless they form a ring. */
static void order_upstream(network *net, int link, int *stack) {
    int depth = 0;
    stack[depth++] = link;
    net->ports[link].cursor = 1;
    while (depth > 0) {
        port *p = &net->ports[stack[depth - 1]];
        if (p->cursor > p->count) {
            net->order[net->order_count++] = stack[--depth];
            continue;
        }
        int input = p->inflows[p->cursor++ - 1].input;
        if (input >= 0 && net->ports[input].cursor == 0) {
            net->ports[input].cursor = 1;
            stack[depth++] = input;
        }
    }
}

/* A frame takes between its duration and the delay at each port, and all else takes a fixed time.
 * So the jitter grows by the difference. */
static ttg_time jitter_at(const network *net, const ttg_inflow *inflow) {
    const ttg_message *message = &net->problem->rc_messages[inflow->message];
    const ttg_rc_hop *hops = net->traffic->flows[inflow->message].route.items;
    ttg_time jitter = message->jitter;
    for (int h = hops[inflow->hop].parent; h >= 0; h = hops[h].parent) {
        ttg_time delay = net->ports[hops[h].link].delays[inflow->priority];
        if (delay == TTG_NEVER)
            return TTG_NEVER;
        ttg_time duration = ttg_wire_time(&net->problem->links[hops[h].link], inflow->bytes);
        jitter = add_bounds(jitter, ttg_max(0, delay - duration));
    }
    return jitter;
}

/* Returns whether any has changed. */
static bool update_jitters(const network *net, port *p) {
    bool changed = false;
    for (int i = 0; i < p->count; i++) {
        ttg_time jitter = jitter_at(net, &p->inflows[i]);
        changed |= jitter != p->inflows[i].jitter;
        p->inflows[i].jitter = jitter;
    }
    return changed;
}

/* Any delay above the one found is as sound, and rising further ends the iteration sooner. */
static void raise_delay(port *p, int priority, ttg_time found) {
    ttg_time *delay = &p->delays[priority];
    if (found <= *delay)
        return;
    int rises = ++p->rises[priority];
    if (rises > TTG_RISES_BEFORE_GIVING_UP)
        *delay = TTG_NEVER;
    else if (rises > TTG_RISES_BEFORE_WIDENING)
        *delay = add_bounds(found, found - *delay + found / TTG_WIDENING_SHARE);
    else
        *delay = found;
}

static bool bound_port(network *net, int link) {
    port *p = &net->ports[link];
    ttg_queue queue = {
        .timeline = &net->timelines[link],
        .inflows = p->inflows,
        .higher_count = p->count,
        .lower = ttg_wire_time(&net->problem->links[link], net->problem->best_effort_wire_bytes)};
    while (queue.higher_count > 0) {
        int priority = p->inflows[queue.higher_count - 1].priority;
        ttg_time longest = 0, delay = TTG_NEVER;
        for (queue.own_count = 0;
             queue.higher_count > 0 && p->inflows[queue.higher_count - 1].priority == priority;
             queue.own_count++)
            longest = ttg_max(longest, p->inflows[--queue.higher_count].duration);
        if (p->delays[priority] < TTG_NEVER && !ttg_queue_delay(&net->room, &queue, &delay))
            return false;
        TTG_ASSERT(delay >= longest);
        raise_delay(p, priority, delay);
        queue.lower = ttg_max(queue.lower, longest);
    }
    p->bounded_once = true;
    return true;
}

/* It ends when every port's delay holds under the jitters that all the delays imply. Then no frame
 * can be the first to exceed one. */
static bool settle(network *net, int64_t *work) {
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 0; i < net->order_count; i++) {
            port *p = &net->ports[net->order[i]];
            *work += (int64_t)p->count * TTG_WORK_PER_STEP;
            if (!update_jitters(net, p) && p->bounded_once)
                continue;
            if (!bound_port(net, net->order[i]))
                return false;
            changed = true;
        }
    }
    *work += net->room.steps * TTG_WORK_PER_STEP;
    return true;
}

/* The frames that a queue holds have all entered within its delay, and all leave within it. */
static int64_t bound_backlog(const network *net, int link) {
    const port *p = &net->ports[link];
    int64_t entered[PRIORITIES] = {0}, total = 0;
    for (int i = 0; i < p->count; i++) {
        const ttg_inflow *inflow = &p->inflows[i];
        ttg_time delay = p->delays[inflow->priority];
        if (delay == TTG_NEVER)
            return TTG_NEVER;
        int64_t frames = inflow->jitter == TTG_NEVER
                             ? TTG_NEVER
                             : ttg_ceil_div(delay + inflow->jitter, inflow->bag);
        entered[inflow->priority] =
            ttg_add(entered[inflow->priority], ttg_mul(frames, inflow->bytes));
    }
    for (int priority = 0; priority < PRIORITIES; priority++) {
        int64_t largest = 0; /* the frame on the wire counts whole, though part of it has left */
        for (int i = 0; i < p->count; i++)
            if (p->inflows[i].priority == priority)
                largest = ttg_max(largest, p->inflows[i].bytes);
        ttg_wide leaving =
            (ttg_wide)p->delays[priority] * net->problem->links[link].speed_mbps / 8000 + largest;
        total = ttg_add(total, leaving < entered[priority] ? (int64_t)leaving : entered[priority]);
    }
    return ttg_min(total, TTG_NEVER);
}

static void sum_paths(const network *net, int m) {
    const ttg_problem *problem = net->problem;
    ttg_rc_route *route = &net->traffic->flows[m].route;
    for (int h = 0; h < route->count; h++) {
        ttg_rc_hop *hop = &route->items[h];
        const ttg_link *link = &problem->links[hop->link];
        ttg_time before = hop->parent < 0 ? 0 : route->items[hop->parent].arrival;
        hop->delay = net->ports[hop->link].delays[problem->rc_messages[m].priority];
        hop->arrival =
            add_bounds(before, problem->nodes[link->from].delay + hop->delay + link->delay);
    }
}

static int worst_hop(const ttg_rc_hop *hops, int last) {
    int worst = last;
    for (int h = last; h >= 0; h = hops[h].parent)
        if (hops[h].delay >= hops[worst].delay)
            worst = h;
    return worst;
}

typedef struct {
    int copies, last_hop;
} entrance;

/* `entrances` has one for each node, and all are {0} between calls. */
static void judge_flow(const network *net, int m, entrance *entrances) {
    const ttg_message *message = &net->problem->rc_messages[m];
    ttg_rc_flow *flow = &net->traffic->flows[m];
    const ttg_rc_hop *hops = flow->route.items;
    for (int h = 0; h < flow->route.count; h++) {
        entrance *e = &entrances[net->problem->links[hops[h].link].to];
        if (e->copies++ == 0 || hops[h].arrival > hops[e->last_hop].arrival)
            e->last_hop = h;
    }
    flow->met = true;
    flow->worst = 0;
    for (int d = 0; d < message->destination_count; d++) {
        entrance e = entrances[message->destinations[d]];
        ttg_rc_delivery *delivery = &flow->deliveries[d];
        *delivery = (ttg_rc_delivery){TTG_NEVER, false, -1, -1, -1};
        if (e.copies == message->copies)
            *delivery = (ttg_rc_delivery){hops[e.last_hop].arrival, true, e.last_hop,
                                          worst_hop(hops, e.last_hop), -1};
        flow->met &= delivery->reached && delivery->latency <= message->max_latency;
        if (delivery->latency > ttg_flow_latency(flow) || !delivery->reached)
            flow->worst = d;
    }
    for (int h = 0; h < flow->route.count; h++)
        entrances[net->problem->links[hops[h].link].to] = (entrance){0, 0};
}

bool ttg_bound_traffic(ttg_traffic *traffic, const ttg_timeline *timelines, int64_t *work) {
    const ttg_problem *problem = traffic->problem;
    network net = {.traffic = traffic, .problem = problem, .timelines = timelines};
    net.ports = TTG_NEW(&net.arena, port, problem->link_count);
    net.order = TTG_NEW(&net.arena, int, problem->link_count);
    int *stack = TTG_NEW(&net.arena, int, problem->link_count);
    entrance *entrances = TTG_NEW(&net.arena, entrance, problem->node_count);
    bool ok = !net.arena.failed && fill_ports(&net);
    for (int l = 0; ok && l < problem->link_count; l++)
        if (net.ports[l].count > 0 && net.ports[l].cursor == 0)
            order_upstream(&net, l, stack);
    ok = ok && settle(&net, work);
    for (int l = 0; ok && l < problem->link_count; l++) {
        traffic->backlogs[l] = bound_backlog(&net, l);
        *work += TTG_WORK_PER_STEP + (int64_t)net.ports[l].count * TTG_WORK_PER_HOP;
    }
    for (int m = 0; ok && m < problem->rc_message_count; m++) {
        sum_paths(&net, m);
        judge_flow(&net, m, entrances);
    }
    free(net.room.service.stretches.items);
    ttg_arena_free(&net.arena);
    return ok;
}
