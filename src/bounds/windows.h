/* Time windows, by heads and tails (Carlier, "The one-machine sequencing problem", 1982): where and
 * when each frame can be, in any schedule of a scope.
 *
 * Each copy is taken alone. Shortest paths from its source give a hop's head, those to its
 * destinations the tail, and dominators show which links it cannot avoid. The rules between frames
 * and `together` only take schedules away, so leaving them out keeps every window valid. */
#ifndef TTG_BOUNDS_WINDOWS_H
#define TTG_BOUNDS_WINDOWS_H

#include "base/budget.h"
#include "model/plan.h"

/* A link that a message may use. The times hold in every schedule in which it does. */
typedef struct {
    int link;
    bool sure;                 /* every route takes it */
    ttg_time earliest, latest; /* its offset; the first is its head */
    ttg_time tail;             /* the least time from the frame's end to the makespan */
} ttg_window;

typedef struct {
    int first, count;                /* its windows; it can use no other link */
    int64_t first_cycle, last_cycle; /* it can take no other cycle */
} ttg_reach;

typedef struct {
    ttg_arena arena;
    ttg_reach *reach; /* one for each message */
    TTG_VECTOR(ttg_window) hops;
    /* A message that cannot be scheduled even alone, or -1. If there is one, the scope has no
     * schedule within the horizon, and the rest of this structure is incomplete. */
    int stranded;
} ttg_windows;

/* From shortest paths, each message taken alone, for schedules with a makespan of at most
 * `horizon`. `basis` gives what a narrow scope fixes. TTG_UNKNOWN where the budget is stopped or
 * the windows would be too many; TTG_FAILURE where an allocation fails. */
ttg_status ttg_windows_create(const ttg_instance *instance, ttg_scope scope, const ttg_plan *basis,
                              ttg_time horizon, ttg_budget *budget, ttg_windows **windows);
/* Adds only those of the hops that are sure, under no horizon but the cycle. The load bound needs
 * no others, and these fit in memory at any size. It starts at message *next, and gives
 * TTG_UNKNOWN where the budget ends a global survey first; it can then go on. */
ttg_status ttg_add_sure_windows(const ttg_instance *instance, ttg_scope scope,
                                const ttg_plan *basis, int *next, ttg_budget *budget,
                                ttg_windows *windows);
/* With no windows yet; NULL when memory runs out. */
ttg_windows *ttg_windows_empty(int message_count);
void ttg_windows_free(ttg_windows *windows);

/* The last offset of a frame of this duration under a makespan of at most `horizon`. */
static inline ttg_time ttg_window_latest(const ttg_window *window, ttg_time duration,
                                         ttg_time horizon) {
    return ttg_min(window->latest, horizon - window->tail - duration);
}

/* The least part of a frame that lies in [from, to), wherever in [earliest, latest] it starts:
 * the overlap rises, stays and falls as the frame slides, so it is least at one of the ends. */
static inline ttg_time ttg_least_overlap(ttg_time earliest, ttg_time latest, ttg_time duration,
                                         ttg_time from, ttg_time to) {
    ttg_time inside = ttg_min(earliest + duration - from, to - latest);
    return ttg_max(0, ttg_min(inside, ttg_min(duration, to - from)));
}

#endif
