/* The rules that bind one message alone. */
#include <string.h>

#include "heuristics/draft.h"

static bool reserve(ttg_draft *draft, ttg_trip *trip, int count) {
    if (count <= trip->capacity)
        return true;
    int capacity = (int)ttg_max(count, trip->capacity + trip->capacity / 2);
    size_t lane_size = 2 * (size_t)draft->lanes.class_count * sizeof(int);
    ttg_leg *legs =
        ttg_arena_alloc(&draft->arena, 1, (size_t)capacity * sizeof(ttg_leg) + lane_size);
    if (legs)
        *trip = (ttg_trip){.legs = legs, .capacity = capacity, .lane = (int *)(legs + capacity)};
    return legs != NULL;
}

/* Appends the leg on a link whose start the trip has reached. */
static void append_leg(ttg_draft *draft, ttg_trip *trip, int link) {
    const ttg_problem *problem = draft->problem;
    const ttg_message *message = &problem->messages[trip->message];
    const ttg_link *wire = &problem->links[link];
    ttg_time duration = ttg_duration(problem, trip->message, link);
    ttg_leg *leg = &trip->legs[trip->count];
    *leg = (ttg_leg){.busy = ttg_round_up(duration, problem->tick),
                     .lead = -TTG_NEVER,
                     .tail = duration,
                     .span = TTG_NEVER,
                     .pin = TTG_NEVER,
                     .lane = trip->lane,
                     .message = trip->message,
                     .link = link};
    if (wire->from != message->source) {
        leg->up = trip->count - draft->leg_at[wire->from];
        leg->root = leg->up + leg[-leg->up].root;
        leg->lead =
            ttg_round_up(ttg_least_lag(problem, trip->message, leg[-leg->up].link), problem->tick);
    }
    if (!problem->nodes[wire->to].is_switch &&
        message->max_latency < draft->instance->integration_cycle) {
        leg->span = ttg_round_down(message->max_latency - duration - wire->delay, problem->tick);
        trip->bound = true;
    }
    draft->leg_at[wire->to] = trip->count++;
}

bool ttg_trip_lay(ttg_draft *draft, ttg_trip *trip, int message, const int *links, int count) {
    const ttg_link *wires = draft->problem->links;
    if (!reserve(draft, trip, count))
        return false;
    trip->message = message;
    trip->count = 0;
    trip->bound = false;
    for (int i = 0; i < count; i++) {
        draft->entry[wires[links[i]].to] = links[i];
        draft->leg_at[wires[links[i]].to] = -1;
    }
    draft->leg_at[draft->problem->messages[message].source] = 0;
    for (int i = 0; i < count; i++) {
        int depth = 0;
        for (int node = wires[links[i]].to; draft->leg_at[node] < 0;
             node = wires[draft->entry[node]].from)
            draft->hops[depth++].link = draft->entry[node];
        while (depth > 0)
            append_leg(draft, trip, draft->hops[--depth].link);
    }
    const ttg_stream *stream = &draft->instance->streams[message];
    for (int i = 0; i < stream->pin_count; i++) {
        int at = draft->leg_at[wires[stream->pins[i].link].to];
        if (at >= 0 && at < count && trip->legs[at].link == stream->pins[i].link)
            trip->legs[at].pin = stream->pins[i].offset;
    }
    for (ttg_leg *leg = trip->legs + count; leg-- > trip->legs;)
        leg[-leg->up].tail = ttg_max(leg[-leg->up].tail, leg->lead + leg->tail);
    return true;
}

bool ttg_trip_copy(ttg_draft *draft, ttg_trip *copy, const ttg_trip *trip) {
    if (!reserve(draft, copy, trip->count))
        return false;
    copy->count = trip->count;
    copy->message = trip->message;
    copy->cycle = trip->cycle;
    copy->bound = trip->bound;
    memcpy(copy->lane, trip->lane, 2 * (size_t)draft->lanes.class_count * sizeof(int));
    for (int i = 0; i < trip->count; i++) {
        copy->legs[i] = trip->legs[i];
        copy->legs[i].lane = copy->lane;
    }
    return true;
}

/* What the sync window, the cycle's end, the release, the deadline and a pin leave of one leg. */
static void open_window(const ttg_draft *draft, ttg_leg *leg, ttg_time cycle_start) {
    const ttg_problem *problem = draft->problem;
    const ttg_message *message = &problem->messages[leg->message];
    const ttg_link *wire = &problem->links[leg->link];
    ttg_time from = problem->sync_window, arrival = draft->instance->integration_cycle;
    if (leg->up == 0)
        from = ttg_max(from, message->release - cycle_start);
    leg->earliest = ttg_round_up(from, problem->tick);
    leg->latest = TTG_NEVER; /* a hop into a switch is bound by those that continue it */
    if (!problem->nodes[wire->to].is_switch) {
        arrival = ttg_min(arrival, message->deadline - cycle_start);
        leg->latest = ttg_round_down(arrival - wire->delay - leg->tail, problem->tick);
    }
    if (ttg_leg_pinned(leg)) {
        leg->earliest = ttg_max(leg->earliest, leg->pin);
        leg->latest = ttg_min(leg->latest, leg->pin);
    }
}

static void follow_precedence(ttg_trip *trip) {
    for (ttg_leg *leg = trip->legs; leg < trip->legs + trip->count; leg++)
        leg->earliest = ttg_max(leg->earliest, leg[-leg->up].earliest + leg->lead);
    for (ttg_leg *leg = trip->legs + trip->count; leg-- > trip->legs;)
        leg[-leg->up].latest = ttg_min(leg[-leg->up].latest, leg->latest - leg->lead);
}

/* True where the latencies held already. */
static bool follow_latency(ttg_trip *trip) {
    bool held = true;
    for (ttg_leg *leg = trip->legs; leg < trip->legs + trip->count; leg++) {
        ttg_leg *root = leg - leg->root;
        held &= leg->earliest - root->earliest <= leg->span;
        root->earliest = ttg_max(root->earliest, leg->earliest - leg->span);
        leg->latest = ttg_min(leg->latest, root->latest + leg->span);
    }
    return held;
}

bool ttg_trip_set_cycle(const ttg_draft *draft, ttg_trip *trip, int64_t cycle) {
    trip->cycle = cycle;
    ttg_lanes_locate(&draft->lanes, trip->message, cycle, trip->lane);
    for (int i = 0; i < trip->count; i++)
        open_window(draft, &trip->legs[i], cycle * draft->instance->integration_cycle);
    follow_precedence(trip);
    bool fits = true;
    if (trip->bound) {
        /* One round settles it, unless a path takes longer than the latency even without a wait. */
        follow_latency(trip);
        follow_precedence(trip);
        fits = follow_latency(trip);
    }
    for (int i = 0; i < trip->count; i++)
        fits &= trip->legs[i].earliest <= trip->legs[i].latest;
    return fits;
}

bool ttg_trip_find_cycle(ttg_draft *draft, ttg_trip *trip, int64_t cycle) {
    if (ttg_trip_set_cycle(draft, trip, cycle))
        return true;
    if (draft->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES)
        return false;
    /* Only the first and the last cycle are cut short, so any other stands for all the rest. */
    const ttg_stream *stream = &draft->instance->streams[trip->message];
    int64_t first = stream->first_cycle, last = stream->last_cycle;
    if (last - first >= 2)
        return ttg_trip_set_cycle(draft, trip,
                                  ttg_random_between(&draft->random, first + 1, last - 1));
    return first < last && ttg_trip_set_cycle(draft, trip, first + last - cycle);
}

ttg_time ttg_trip_least_end(const ttg_trip *trip) {
    ttg_time end = 0;
    for (int i = 0; i < trip->count; i++)
        end = ttg_max(end, trip->legs[i].earliest + trip->legs[i].tail);
    return end;
}
