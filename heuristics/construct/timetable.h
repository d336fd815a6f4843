/* When each link is busy, for placing frames into the first hole that fits. */
#ifndef TTG_HEURISTICS_CONSTRUCT_TIMETABLE_H
#define TTG_HEURISTICS_CONSTRUCT_TIMETABLE_H

#include "heuristics/solution.h"

typedef struct {
    ttg_solution *solution;
    struct ttg_cell *cells; /* by link, then as in residue_classes.h */
} ttg_timetable;

bool ttg_timetable_init(ttg_timetable *table, ttg_solution *solution);
void ttg_timetable_clear(ttg_timetable *table);
/* Leaves only the solution's pinned hops. This and ttg_timetable_book are false without memory. */
bool ttg_timetable_reset(ttg_timetable *table);
bool ttg_timetable_book(ttg_timetable *table, const ttg_route_hop *hop, ttg_time offset);
/* The first offset from `from` on at which the hop meets no booked frame. */
ttg_time ttg_timetable_find(const ttg_timetable *table, const ttg_route_hop *hop, ttg_time from);

#endif
