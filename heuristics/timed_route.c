#include "heuristics/timed_route.h"

#include <string.h>

bool ttg_route_context_init(ttg_route_context *context, const ttg_instance *instance,
                            ttg_arena *arena) {
    int nodes = instance->problem->node_count;
    *context = (ttg_route_context){.instance = instance,
                                   .arena = arena,
                                   .first_out = TTG_NEW(arena, int, nodes),
                                   .next_out = TTG_NEW(arena, int, nodes),
                                   .hop_into = TTG_NEW(arena, int, nodes),
                                   .last_hops = TTG_NEW(arena, int, nodes *TTG_MAX_COPIES)};
    return ttg_classes_init(&context->classes, instance, arena) && !arena->failed;
}

static size_t classes_size(const ttg_route_context *context) {
    return 2 * (size_t)context->classes.period_count * sizeof(int);
}

static int grown(int capacity, int count) {
    return count <= capacity ? capacity : (int)ttg_max(count, capacity + capacity / 2);
}

/* Loses what the route held. */
static bool reserve(ttg_route_context *context, ttg_route *route, int count, int tie_count) {
    if (count <= route->capacity && tie_count <= route->tie_capacity)
        return true;
    count = grown(route->capacity, count);
    tie_count = grown(route->tie_capacity, tie_count);
    ttg_timed_hop *hops =
        ttg_arena_alloc(context->arena, 1,
                        (size_t)count * sizeof(ttg_timed_hop) +
                            (size_t)tie_count * sizeof(ttg_hop_tie) + classes_size(context));
    if (!hops)
        return false;
    ttg_hop_tie *ties = (ttg_hop_tie *)(hops + count);
    *route = (ttg_route){hops, ties, (int *)(ties + tie_count), .capacity = count,
                         .tie_capacity = tie_count};
    return true;
}

static ttg_timed_hop *send_of(ttg_timed_hop *hop) {
    while (hop->width == 0)
        hop--;
    return hop;
}

static ttg_timed_hop new_hop(const ttg_problem *problem, const ttg_route *route, ttg_hop hop) {
    const ttg_link *link = &problem->links[hop.link];
    ttg_time duration = ttg_duration(problem, route->message, hop.link);
    bool queued = problem->nodes[link->from].in_order;
    return (ttg_timed_hop){.offset = hop.offset,
                           .busy = ttg_round_up(duration, problem->tick),
                           .lag = -TTG_NEVER,
                           .tail = duration,
                           .pin = TTG_NEVER,
                           .classes = route->classes,
                           .link = hop.link,
                           .plain = !queued && !problem->nodes[link->to].in_order,
                           .queued = queued,
                           .width = 1,
                           .message = route->message,
                           .transit = ttg_time_to_ready(problem, route->message, hop.link)};
}

/* The quickest hop goes first, so that a send is ready before any that continues it leaves. */
static void join_hops(ttg_timed_hop *send, int width) {
    for (int i = 1; i < width; i++) {
        ttg_timed_hop hop = send[i];
        if (hop.transit < send->transit) {
            send[i] = *send;
            *send = hop;
        }
        send[i].width = 0;
    }
    send->width = width;
    send->plain = false;
    for (int i = 1; i < width; i++) {
        send->lag = ttg_max(send->lag, send[i].lag);
        send->tail = ttg_max(send->tail, send[i].tail);
    }
}

/* Appends the hops that leave the node. The parent is NULL at the source. */
static void branch_out(ttg_route_context *context, ttg_route *route, const ttg_hop_list *tree,
                       int node, ttg_timed_hop *parent) {
    const ttg_problem *problem = context->instance->problem;
    ttg_timed_hop *first = route->hops + route->count, *end = first;
    for (int i = context->first_out[node]; i >= 0; i = context->next_out[i], end++) {
        *end = new_hop(problem, route, tree->hops[i]);
        if (parent)
            end->lag = ttg_round_up(ttg_lag(problem, route->message, parent->link, end->link),
                                    problem->tick);
    }
    if (end - first > 1 && problem->nodes[node].send_together)
        join_hops(first, (int)(end - first));
    ttg_timed_hop *above = parent ? send_of(parent) : NULL;
    for (ttg_timed_hop *hop = first; hop < end; hop++) {
        context->hop_into[problem->links[hop->link].to] = route->count++;
        if (!above)
            continue;
        hop->up = (int)(hop - above);
        hop->parent = (int)(hop - parent);
        if (above->child_count++ == 0)
            above->first_child = hop->up;
    }
}

static void pin_hops(const ttg_route_context *context, ttg_route *route, int first, int copy) {
    const ttg_stream *stream = &context->instance->streams[copy];
    for (const ttg_hop *pin = stream->pins; pin && pin < stream->pins + stream->pin_count; pin++) {
        int at = context->hop_into[context->instance->problem->links[pin->link].to];
        if (at >= first && at < route->count && route->hops[at].link == pin->link)
            route->hops[at].pin = pin->offset;
    }
    for (ttg_timed_hop *hop = route->hops + first; hop < route->hops + route->count; hop++)
        if (hop->width == 0)
            send_of(hop)->pin = ttg_min(send_of(hop)->pin, hop->pin);
}

static void lay_copy(ttg_route_context *context, ttg_route *route, int copy,
                     const ttg_hop_list *tree) {
    const ttg_problem *problem = context->instance->problem;
    const ttg_message *message = &problem->messages[route->message];
    context->first_out[message->source] = -1;
    for (int i = 0; i < tree->count; i++)
        context->first_out[problem->links[tree->hops[i].link].to] = -1;
    for (int i = tree->count; i-- > 0;) {
        int *first = &context->first_out[problem->links[tree->hops[i].link].from];
        context->next_out[i] = *first;
        *first = i;
    }
    int start = route->count;
    branch_out(context, route, tree, message->source, NULL);
    for (ttg_timed_hop *hop = route->hops + start; hop < route->hops + route->count; hop++)
        branch_out(context, route, tree, problem->links[hop->link].to, hop);
    TTG_ASSERT(route->count == start + tree->count);
    route->starts[copy + 1] = route->count;
    pin_hops(context, route, start, message->siblings[copy]);
    for (int d = 0; d < message->destination_count; d++)
        context->last_hops[d * TTG_MAX_COPIES + copy] = context->hop_into[message->destinations[d]];
}

static bool latency_binds(const ttg_instance *instance, const ttg_message *message) {
    return message->max_latency < instance->integration_cycle;
}

static void add_tie(ttg_route *route, ttg_timed_hop *from, ttg_timed_hop *to, ttg_time lag,
                    ttg_time tick) {
    route->ties[route->tie_count++] =
        (ttg_hop_tie){(int)(send_of(from) - route->hops), (int)(send_of(to) - route->hops),
                      ttg_round_up(lag, tick)};
}

/* `last_hops` has each copy's hop into one destination. */
static void tie_arrivals(const ttg_instance *instance, ttg_route *route, const int *last_hops) {
    const ttg_message *message = &instance->problem->messages[route->message];
    ttg_time tick = instance->problem->tick;
    for (int c = 0; c < message->copies; c++) {
        ttg_timed_hop *last = &route->hops[last_hops[c]], *first = last;
        if (latency_binds(instance, message)) {
            while (first->up > 0)
                first -= first->up;
            add_tie(route, last, first, last->transit - message->max_latency, tick);
        }
        for (int k = 0; ttg_skew_binds(message) && k < message->copies; k++) {
            ttg_timed_hop *twin = &route->hops[last_hops[k]];
            if (k != c)
                add_tie(route, last, twin, last->transit - twin->transit - message->max_skew.value,
                        tick);
        }
    }
}

bool ttg_route_lay(ttg_route_context *context, ttg_route *route, int m, const ttg_hop_list *trees) {
    const ttg_message *message = &context->instance->problem->messages[m];
    int count = 0, ties = latency_binds(context->instance, message) +
                          ttg_skew_binds(message) * (message->copies - 1);
    for (int c = 0; c < message->copies; c++)
        count += trees[c].count;
    if (!reserve(context, route, count, ties * message->copies * message->destination_count))
        return false;
    route->message = m;
    route->count = route->tie_count = 0;
    for (int c = 0; c < message->copies; c++)
        lay_copy(context, route, c, &trees[c]);
    for (int d = 0; ties > 0 && d < message->destination_count; d++)
        tie_arrivals(context->instance, route, context->last_hops + d * TTG_MAX_COPIES);
    for (ttg_timed_hop *send = route->hops + count; send-- > route->hops;) {
        send[-send->up].tail = ttg_max(send[-send->up].tail, send->lag + send->tail);
        for (int i = 1; i < send->width; i++)
            send[i].tail = send->tail;
    }
    return true;
}

bool ttg_route_copy(ttg_route_context *context, ttg_route *copy, const ttg_route *route) {
    if (!reserve(context, copy, route->count, route->tie_count))
        return false;
    copy->count = route->count;
    copy->tie_count = route->tie_count;
    copy->message = route->message;
    copy->cycle = route->cycle;
    copy->fits = route->fits;
    memcpy(copy->starts, route->starts, sizeof route->starts);
    memcpy(copy->classes, route->classes, classes_size(context));
    memcpy(copy->ties, route->ties, (size_t)route->tie_count * sizeof *route->ties);
    for (int i = 0; i < route->count; i++) {
        copy->hops[i] = route->hops[i];
        copy->hops[i].classes = copy->classes;
    }
    return true;
}

/* What the sync window, the cycle's end, the release, the deadline and the pins leave of a send. */
static void open_window(const ttg_instance *instance, ttg_timed_hop *send, ttg_time cycle_start) {
    const ttg_problem *problem = instance->problem;
    const ttg_message *message = &problem->messages[send->message];
    ttg_time from = problem->sync_window;
    ttg_time arrival = ttg_min(instance->integration_cycle, message->deadline - cycle_start);
    if (send->up == 0)
        from = ttg_max(from, message->release - cycle_start);
    send->earliest = ttg_round_up(from, problem->tick);
    send->latest = send->pin; /* a hop into a switch is bound by those that continue it */
    for (const ttg_timed_hop *hop = send; hop < send + send->width; hop++) {
        if (!problem->nodes[problem->links[hop->link].to].is_switch)
            send->latest =
                ttg_min(send->latest, ttg_round_down(arrival - hop->transit, problem->tick));
        if (hop->pin != TTG_NEVER)
            send->earliest = ttg_max(send->earliest, hop->pin);
    }
}

/* False where a window is left empty. */
static bool follow_precedence(ttg_route *route) {
    TTG_FOR_SENDS (send, route) {
        send->earliest = ttg_max(send->earliest, send[-send->up].earliest + send->lag);
        for (int i = 1; i < send->width; i++)
            send[i].earliest = send->earliest;
    }
    bool open = true;
    for (ttg_timed_hop *send = route->hops + route->count; send-- > route->hops;) {
        if (send->width == 0)
            continue;
        send[-send->up].latest = ttg_min(send[-send->up].latest, send->latest - send->lag);
        open &= send->earliest <= send->latest;
    }
    return open;
}

/* True where a window narrowed. */
static bool follow_ties(ttg_route *route) {
    bool narrowed = false;
    for (const ttg_hop_tie *tie = route->ties; tie < route->ties + route->tie_count; tie++) {
        ttg_timed_hop *from = &route->hops[tie->from], *to = &route->hops[tie->to];
        narrowed |=
            to->earliest < from->earliest + tie->lag || from->latest > to->latest - tie->lag;
        to->earliest = ttg_max(to->earliest, from->earliest + tie->lag);
        from->latest = ttg_min(from->latest, to->latest - tie->lag);
    }
    return narrowed;
}

bool ttg_route_set_cycle(const ttg_route_context *context, ttg_route *route, int64_t cycle) {
    route->cycle = cycle;
    ttg_classes_locate(&context->classes, route->message, cycle, route->classes);
    TTG_FOR_SENDS (send, route)
        open_window(context->instance, send, cycle * context->instance->integration_cycle);
    /* Bellman and Ford: a longest path takes each tie once, unless the ties contradict each other.
     */
    route->fits = follow_precedence(route);
    for (int round = 0; route->fits && follow_ties(route); round++)
        route->fits = follow_precedence(route) && round < route->tie_count;
    return route->fits;
}

const ttg_timed_hop *ttg_route_find(const ttg_route *route, int link) {
    for (int i = 0; i < route->count; i++)
        if (route->hops[i].link == link)
            return &route->hops[i];
    return NULL;
}

ttg_time ttg_route_least_end(const ttg_route *route) {
    ttg_time end = 0;
    for (int i = 0; i < route->count; i++)
        end = ttg_max(end, route->hops[i].earliest + route->hops[i].tail);
    return end;
}

int ttg_route_tighten(ttg_route *route) {
    int first = route->count;
    for (const ttg_hop_tie *tie = route->ties; tie < route->ties + route->tie_count; tie++) {
        ttg_timed_hop *to = &route->hops[tie->to];
        ttg_time least = route->hops[tie->from].offset + tie->lag;
        if (to->offset < least && !ttg_send_pinned(to)) {
            to->offset = least;
            first = (int)ttg_min(first, tie->to);
        }
    }
    return first;
}
