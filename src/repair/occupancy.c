#include "repair/occupancy.h"

#include <stdlib.h>
#include <string.h>

#include "repair/repair_tuning.h"

enum { WORK_PER_FRAME = 7, WORK_PER_LOOKUP = 35 };

bool ttg_occupancy_init(ttg_occupancy *o, const ttg_instance *instance, ttg_time horizon,
                        uint64_t seed) {
    const ttg_problem *problem = instance->stated;
    *o = (ttg_occupancy){.instance = instance, .horizon = horizon, .random = {seed}};
    o->links = TTG_NEW(&o->arena, ttg_occupied_link, problem->link_count);
    o->evictions = TTG_NEW(&o->arena, int64_t, problem->message_count);
    o->evicted = TTG_NEW(&o->arena, int, problem->message_count);
    o->is_evicted = TTG_NEW(&o->arena, bool, problem->message_count);
    return !o->arena.failed;
}

void ttg_occupancy_free(ttg_occupancy *o) {
    for (int l = 0; o->links && l < o->instance->stated->link_count; l++)
        free(o->links[l].frames.items);
    ttg_arena_free(&o->arena);
}

static ttg_occupant occupant_of(const ttg_occupancy *o, int m, const ttg_position *position,
                                int h) {
    const ttg_problem *problem = o->instance->stated;
    const ttg_position_hop *hops = position->hops.items, *hop = &hops[h];
    ttg_time ready = TTG_NEVER;
    if (problem->nodes[problem->links[hop->link].from].in_order)
        ready = hops[hop->parent].offset + ttg_time_to_ready(problem, m, hops[hop->parent].link);
    return (ttg_occupant){hop->offset,     hop->offset + ttg_duration(problem, m, hop->link),
                          ready,           o->instance->streams[m].period,
                          position->cycle, m};
}

/* The first frame that starts at or after this. */
static ttg_occupant *find_from(ttg_occupancy *o, const ttg_occupied_link *link, ttg_time start) {
    ttg_occupant *first = link->frames.items;
    int count = link->frames.count;
    for (; count > 1; count -= count / 2)
        first += first[count / 2 - 1].start < start ? count / 2 : 0;
    o->work += WORK_PER_LOOKUP;
    return count > 0 && first->start < start ? first + 1 : first;
}

static double load_of(const ttg_occupant *frame) {
    return (double)(frame->end - frame->start) / (double)frame->period;
}

void ttg_occupy(ttg_occupancy *o, int m, const ttg_position *position) {
    for (int h = 0; h < position->hops.count; h++) {
        ttg_occupied_link *link = &o->links[position->hops.items[h].link];
        ttg_occupant frame = occupant_of(o, m, position, h);
        o->arena.failed |= !TTG_RESERVE(link->frames, 1);
        if (o->arena.failed)
            return;
        ttg_occupant *place = find_from(o, link, frame.start);
        int64_t later = link->frames.items + link->frames.count++ - place;
        memmove(place + 1, place, (size_t)later * sizeof frame);
        *place = frame;
        link->longest = ttg_max(link->longest, frame.end - frame.start);
        link->longest_wait = ttg_max(link->longest_wait, frame.start - frame.ready);
        link->load += load_of(&frame);
        o->work += WORK_PER_LOOKUP + later;
    }
}

void ttg_vacate(ttg_occupancy *o, int m, const ttg_position *position) {
    for (int h = 0; !o->arena.failed && h < position->hops.count; h++) {
        ttg_occupied_link *link = &o->links[position->hops.items[h].link];
        ttg_occupant *frame = find_from(o, link, position->hops.items[h].offset);
        while (frame->message != m)
            frame++;
        link->load -= load_of(frame);
        int64_t later = link->frames.items + --link->frames.count - frame;
        memmove(frame, frame + 1, (size_t)later * sizeof *frame);
        o->work += WORK_PER_LOOKUP + later;
    }
}

/* ttg_cycles_meet, with its commonest cases first. */
static bool meet(const ttg_occupant *a, const ttg_occupant *b) {
    if (a->period == b->period || a->cycle == b->cycle)
        return a->cycle == b->cycle;
    return a->period == 1 || b->period == 1 ||
           ttg_cycles_meet(a->period, a->cycle, b->period, b->cycle);
}

static bool clash(const ttg_occupant *a, const ttg_occupant *b, ttg_time margin) {
    if (a->start < b->end && b->start < a->end)
        return true;
    return a->ready < TTG_NEVER &&
           (a->start < b->start ? b->ready - a->ready : a->ready - b->ready) < margin;
}

static int64_t eviction_cost(const ttg_occupancy *o, int m) {
    uint32_t hash = (((uint32_t)m * 0x9e3779b9u) ^ o->salt) * 0x85ebca6bu;
    return o->evictions[m] + o->evictions[m] * (hash >> 24) * TTG_EVICTION_NOISE / (100 * 256);
}

/* A frame that breaks `order` with this one was ready before it and leaves later, or the reverse.
 */
void ttg_find_obstacles(ttg_occupancy *o, int l, const ttg_occupant *ours, bool evict,
                        ttg_obstacles *obstacles) {
    const ttg_occupied_link *link = &o->links[l];
    if (link->frames.count == 0)
        return;
    ttg_time margin = ttg_order_margin(o->instance->stated);
    ttg_time from = ours->start - link->longest + 1, to = ours->end;
    if (ours->ready < TTG_NEVER) {
        from = ttg_min(from, ours->ready - margin);
        to = ttg_max(to, ours->ready + margin + link->longest_wait);
    }
    const ttg_occupant *end = link->frames.items + link->frames.count;
    for (const ttg_occupant *frame = find_from(o, link, from); frame < end && frame->start < to;
         frame++) {
        o->work += WORK_PER_FRAME;
        if (!clash(ours, frame, margin) || o->is_evicted[frame->message] || !meet(ours, frame))
            continue;
        obstacles->cost += eviction_cost(o, frame->message);
        if (frame->end > ours->start)
            obstacles->later = ttg_min(obstacles->later, frame->end - ours->start);
        if (frame->start < ours->end)
            obstacles->earlier = ttg_min(obstacles->earlier, ours->end - frame->start);
        if (evict) {
            o->is_evicted[frame->message] = true;
            o->evicted[o->evicted_count++] = frame->message;
        }
    }
}

void ttg_find_queue_place(ttg_occupancy *o, int l, const ttg_occupant *ours, ttg_time *first,
                          ttg_time *last) {
    const ttg_occupied_link *link = &o->links[l];
    ttg_time margin = ttg_order_margin(o->instance->stated);
    *first = 0;
    *last = TTG_NEVER;
    o->work += WORK_PER_FRAME * (int64_t)link->frames.count;
    for (int i = 0; i < link->frames.count; i++) {
        const ttg_occupant *frame = &link->frames.items[i];
        if (o->is_evicted[frame->message] || !meet(ours, frame))
            continue;
        if (frame->start < ours->start)
            *first = ttg_max(*first, frame->ready + margin);
        else
            *last = ttg_min(*last, frame->ready - margin);
    }
}

void ttg_forget_evicted(ttg_occupancy *o) {
    while (o->evicted_count > 0)
        o->is_evicted[o->evicted[--o->evicted_count]] = false;
}

int64_t ttg_list_evicted(ttg_occupancy *o, int m, const ttg_position *position) {
    ttg_obstacles obstacles = {0, TTG_NEVER, TTG_NEVER};
    ttg_forget_evicted(o);
    for (int h = 0; h < position->hops.count; h++) {
        ttg_occupant ours = occupant_of(o, m, position, h);
        ttg_find_obstacles(o, position->hops.items[h].link, &ours, true, &obstacles);
    }
    return obstacles.cost;
}
