#include "heuristics/construct/placer.h"

#include <stdlib.h>

enum { CYCLES_TRIED = 8, ROUTES_TRIED = 3 };

typedef struct ttg_turn {
    double rank;
    int message;
} turn;

bool ttg_placer_init(ttg_placer *placer, ttg_loads *loads) {
    ttg_draft *draft = loads->draft;
    *placer = (ttg_placer){.loads = loads,
                           .turns = TTG_NEW(&draft->arena, turn, draft->problem->message_count),
                           .misses = TTG_NEW(&draft->arena, int, draft->problem->message_count)};
    return ttg_timetable_init(&placer->table, draft) && !draft->arena.failed;
}

/* Sets the earliest offsets that keep the latency, and gives how late they are. */
static ttg_time fit(const ttg_timetable *table, ttg_trip *trip) {
    ttg_leg *end = trip->legs + trip->count;
    for (ttg_leg *leg = trip->legs; leg < end; leg++)
        leg->offset = leg->earliest;
    ttg_time lateness = 0;
    for (ttg_leg *leg = trip->legs; leg < end && !ttg_stopped(table->draft->budget);) {
        ttg_time ready = ttg_max(leg->offset, ttg_leg_ready(leg));
        leg->offset = ttg_leg_pinned(leg) ? leg->pin : ttg_timetable_find(table, leg, ready);
        lateness = ttg_max(lateness, ttg_max(ready, leg->offset) - leg->latest);
        ttg_leg *root = leg - leg->root;
        if (leg->offset - root->offset > leg->span && leg != root && !ttg_leg_pinned(root)) {
            root->offset = leg->offset - leg->span;
            leg = root;
        } else {
            leg++;
        }
    }
    return lateness;
}

/* Replaces the trip by the rival wherever, in some cycle, that is less late. */
static ttg_time try_cycles(ttg_placer *placer, ttg_trip *trip, ttg_time lateness) {
    ttg_draft *draft = placer->table.draft;
    int64_t cycles[CYCLES_TRIED];
    int count = ttg_draft_cycles(draft, &placer->rival, CYCLES_TRIED, cycles);
    for (int i = 0; i < count && lateness > 0; i++) {
        if (!ttg_trip_set_cycle(draft, &placer->rival, cycles[i]))
            continue;
        ttg_time late = fit(&placer->table, &placer->rival);
        if (late < lateness && ttg_trip_copy(draft, trip, &placer->rival))
            lateness = late;
    }
    return lateness;
}

static bool place(ttg_placer *placer, ttg_trip *trip) {
    ttg_draft *draft = placer->table.draft;
    ttg_router *router = placer->loads->router;
    ttg_time lateness = fit(&placer->table, trip);
    if (lateness > 0 && ttg_trip_copy(draft, &placer->rival, trip))
        lateness = try_cycles(placer, trip, lateness);
    for (int i = 0; i < ROUTES_TRIED && lateness > 0 && ttg_has_choice(router, trip->message); i++)
        if (ttg_router_lay_quick(router, &placer->rival, trip->message, 4 * i)) {
            placer->rival.cycle = trip->cycle;
            lateness = try_cycles(placer, trip, lateness);
        }
    for (ttg_leg *leg = trip->legs; leg < trip->legs + trip->count; leg++)
        if (!ttg_leg_pinned(leg))
            ttg_timetable_book(&placer->table, leg, leg->offset);
    return lateness == 0;
}

/* From 0 to 1. Wide trees go first, while their links are still free at the same time. Short frames
 * go at the two ends of the schedule, where links would otherwise wait for long ones. */
static double rank_in_class(const ttg_placer *placer, const ttg_trip *trip, double frame) {
    ttg_draft *draft = placer->table.draft;
    double length = (double)trip->legs[0].busy / ((double)trip->legs[0].busy + frame);
    double narrowness = 1 - (double)trip->count / draft->problem->node_count;
    double noise = placer->passes > 1 ? ttg_random_unit(&draft->random) : 0;
    return 0.6 * narrowness + 0.3 * (draft->lanes.class_of[trip->message] ? 1 - length : length) +
           0.1 * noise;
}

/* Messages that came late go first, then those with pins or an early deadline. The others go
 * period by period, since frames of different periods pack badly. */
static double rank(const ttg_placer *placer, const ttg_trip *trip, double frame) {
    double urgency = (double)trip->legs[0].latest / placer->loads->peak;
    double ordinary =
        1 + placer->table.draft->lanes.class_of[trip->message] + rank_in_class(placer, trip, frame);
    return (urgency < 1 ? urgency : ordinary) -
           2.0 * TTG_MAX_CLASSES * placer->misses[trip->message];
}

static int by_rank(const void *left, const void *right) {
    const turn *a = left, *b = right;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank) : a->message - b->message;
}

bool ttg_place_all(ttg_placer *placer) {
    ttg_draft *draft = placer->table.draft;
    int count = draft->problem->message_count;
    if (!ttg_timetable_reset(&placer->table))
        return false;
    double frame = ttg_draft_mean_frame(draft);
    placer->passes++;
    for (int m = 0; m < count; m++)
        placer->turns[m] = (turn){rank(placer, &draft->trips[m], frame), m};
    qsort(placer->turns, (size_t)count, sizeof(turn), by_rank);
    bool punctual = true;
    for (int i = 0; i < count; i++) {
        int m = placer->turns[i].message;
        if (!place(placer, &draft->trips[m])) {
            placer->misses[m]++;
            punctual = false;
        }
        if (!ttg_draft_charge(draft, 200) || draft->arena.failed)
            return false;
    }
    return punctual;
}
