#include "heuristics/construct/placer.h"

#include <stdlib.h>

typedef struct ttg_turn {
    double rank;
    int message;
} turn;

bool ttg_placer_init(ttg_placer *placer, ttg_loads *loads) {
    ttg_solution *solution = loads->solution;
    *placer = (ttg_placer){.loads = loads,
                           .turns = TTG_NEW(&solution->arena, turn, solution->count),
                           .misses = TTG_NEW(&solution->arena, int, solution->count)};
    return ttg_timetable_init(&placer->table, solution) && !solution->arena.failed;
}

/* A pinned send that comes late keeps its offset, unless that would break the order of a queue. */
static ttg_time earliest_offset(const ttg_timetable *table, const ttg_timed_hop *send) {
    ttg_time from = ttg_max(send->offset, ttg_send_ready(send));
    bool stays = ttg_send_pinned(send) && (send->plain || from <= send->pin);
    return stays ? send->pin : ttg_timetable_find(table, send, from);
}

/* Sets the earliest offsets that keep the ties and the queues, and gives how late they are. Offsets
 * only ever grow, and beyond all booked frames nothing is in the way, so this ends. */
static ttg_time fit(const ttg_timetable *table, ttg_route *route) {
    TTG_FOR_SENDS (send, route)
        send->offset = send->earliest;
    for (int i = 0; i < route->count && !ttg_stopped(table->solution->budget);) {
        ttg_timed_hop *send = &route->hops[i];
        ttg_send_move(send, earliest_offset(table, send));
        i += send->queued && !ttg_timetable_keep_order(table, send) ? -send->up : send->width;
        if (i == route->count && route->fits)
            i = ttg_route_tighten(route);
    }
    ttg_time lateness = !route->fits;
    TTG_FOR_SENDS (send, route)
        lateness = ttg_max(lateness, ttg_max(ttg_send_ready(send), send->offset) - send->latest);
    return lateness;
}

/* Replaces the route by the rival wherever, in some cycle, that is less late. */
static ttg_time try_cycles(ttg_placer *placer, ttg_route *route, ttg_time lateness) {
    ttg_solution *solution = placer->table.solution;
    int64_t cycles[TTG_PLACE_CYCLES];
    int count = ttg_solution_cycles(solution, &placer->rival, TTG_PLACE_CYCLES, cycles);
    for (int i = 0; i < count && lateness > 0; i++) {
        if (!ttg_route_set_cycle(&solution->context, &placer->rival, cycles[i]))
            continue;
        ttg_time late = fit(&placer->table, &placer->rival);
        if (late < lateness && ttg_route_copy(&solution->context, route, &placer->rival))
            lateness = late;
    }
    return lateness;
}

static bool place(ttg_placer *placer, ttg_route *route) {
    ttg_solution *solution = placer->table.solution;
    ttg_router *router = placer->loads->router;
    ttg_time lateness = fit(&placer->table, route);
    if (lateness > 0 && ttg_route_copy(&solution->context, &placer->rival, route))
        lateness = try_cycles(placer, route, lateness);
    for (int i = 0; i < TTG_PLACE_ROUTES && lateness > 0 && ttg_has_choice(router, route->message);
         i++)
        if (ttg_router_lay_quick(router, &placer->rival, route->message, TTG_FAR_NOISE * i)) {
            placer->rival.cycle = route->cycle;
            lateness = try_cycles(placer, route, lateness);
        }
    TTG_FOR_SENDS (send, route) {
        if (send->offset != send->pin)
            ttg_timetable_book(&placer->table, send, send->offset);
        if (send->queued)
            ttg_timetable_enqueue(&placer->table, send);
    }
    return lateness == 0;
}

/* From 0 to 1. Wide trees go first, while their links are still free at the same time. Short frames
 * go at the two ends of the schedule, where links would otherwise wait for long ones. */
static double rank_in_period(const ttg_placer *placer, const ttg_route *route, double frame) {
    ttg_solution *solution = placer->table.solution;
    double length = (double)route->hops[0].busy / ((double)route->hops[0].busy + frame);
    double narrowness = 1 - (double)route->starts[1] / solution->problem->node_count;
    double noise = placer->passes > 1 ? ttg_random_unit(&solution->random) : 0;
    return TTG_RANK_WIDTH * narrowness +
           TTG_RANK_LENGTH *
               (solution->context.classes.period_of[route->message] ? 1 - length : length) +
           TTG_RANK_NOISE * noise;
}

/* Messages that came late go first, then those with pins or an early deadline. The others go
 * period by period, since frames of different periods pack badly. */
static double rank(const ttg_placer *placer, const ttg_route *route, double frame) {
    double urgency = (double)route->hops[0].latest / placer->loads->peak;
    double ordinary = 1 + placer->table.solution->context.classes.period_of[route->message] +
                      rank_in_period(placer, route, frame);
    return (urgency < 1 ? urgency : ordinary) -
           2.0 * TTG_MAX_PERIODS * placer->misses[route->message];
}

static int by_rank(const void *left, const void *right) {
    const turn *a = left, *b = right;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank) : a->message - b->message;
}

bool ttg_place_all(ttg_placer *placer) {
    ttg_solution *solution = placer->table.solution;
    int count = solution->count;
    if (!ttg_timetable_reset(&placer->table, false))
        return false;
    double frame = ttg_solution_mean_frame(solution);
    placer->passes++;
    for (int m = 0; m < count; m++)
        placer->turns[m] = (turn){rank(placer, &solution->routes[m], frame), m};
    qsort(placer->turns, (size_t)count, sizeof(turn), by_rank);
    bool punctual = true;
    for (int i = 0; i < count; i++) {
        int m = placer->turns[i].message;
        if (!place(placer, &solution->routes[m])) {
            placer->misses[m]++;
            punctual = false;
        }
        if (!ttg_solution_charge(solution, 200) || solution->arena.failed)
            return false;
    }
    return punctual;
}
