/* When each link is busy, for placing sends into the first hole that fits. */
#ifndef TTG_HEURISTICS_CONSTRUCT_TIMETABLE_H
#define TTG_HEURISTICS_CONSTRUCT_TIMETABLE_H

#include "heuristics/solution.h"

typedef struct {
    ttg_solution *solution;
    struct ttg_busy_times *cells;  /* by link, then residue class */
    struct ttg_port_queue *queues; /* by link, where some switch is `in_order` */
    bool mirrored;                 /* offsets are negated, so the first hole is the last */
} ttg_timetable;

bool ttg_timetable_init(ttg_timetable *table, ttg_solution *solution);
/* Leaves only the solution's pinned sends. This and the next two are false without memory. */
bool ttg_timetable_reset(ttg_timetable *table, bool mirrored);
bool ttg_timetable_book(ttg_timetable *table, const ttg_timed_hop *send, ttg_time offset);
/* Enters a send that leaves an `in_order` switch into its queues, at its and its parent's offset.
 */
bool ttg_timetable_enqueue(ttg_timetable *table, const ttg_timed_hop *send);

/* The first offset from `from` on at which the send meets no booked frame. */
ttg_time ttg_timetable_find(const ttg_timetable *table, const ttg_timed_hop *send, ttg_time from);
/* The rule `order`: delays such a send and its parent until it follows, in the queue and on the
 * link, every frame that it does not precede in both. True where neither had to move. */
bool ttg_timetable_keep_order(const ttg_timetable *table, ttg_timed_hop *send);

#endif
