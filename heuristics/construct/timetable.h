/* When each link is busy, for placing frames into the first hole that fits. */
#ifndef TTG_HEURISTICS_CONSTRUCT_TIMETABLE_H
#define TTG_HEURISTICS_CONSTRUCT_TIMETABLE_H

#include "heuristics/draft.h"

typedef struct {
    ttg_draft *draft;
    struct ttg_cell *cells; /* by link, then as in lanes.h */
} ttg_timetable;

bool ttg_timetable_init(ttg_timetable *table, ttg_draft *draft);
void ttg_timetable_clear(ttg_timetable *table);
/* Leaves only the draft's pinned legs. This and ttg_timetable_book are false without memory. */
bool ttg_timetable_reset(ttg_timetable *table);
bool ttg_timetable_book(ttg_timetable *table, const ttg_leg *leg, ttg_time offset);
/* The first offset from `from` on at which the leg meets no booked frame. */
ttg_time ttg_timetable_find(const ttg_timetable *table, const ttg_leg *leg, ttg_time from);

#endif
