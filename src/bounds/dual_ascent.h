/* Dual ascent (Wong, "A dual ascent approach for Steiner tree problems on a directed graph", 1984).
 *
 * The cheapest route of one message is a Steiner arborescence. Every route crosses each cut that
 * parts a destination from the source, so amounts charged to such cuts, within each link's cost,
 * bound the route's cost from below. The links of a cheap route end up fully paid for. */
#ifndef TTG_BOUNDS_DUAL_ASCENT_H
#define TTG_BOUNDS_DUAL_ASCENT_H

#include "bounds/lagrangian.h"

typedef struct {
    const ttg_problem *problem;
    const ttg_windows *windows;
    int64_t *cost;            /* by link: the caller sets it, and the ascent uses it up */
    int *route, route_length; /* see ttg_ascent_route */

    /* Working space. A mark counts while it equals the stamp that it was made with. */
    int64_t stamp, message_stamp;
    int64_t *offered; /* by link */
    int *rank;        /* by link: the order in which they were paid for */
    int *cut, cut_size;
    int64_t *seen, *waiting; /* by node */
    int *queue, *parent;
    struct ttg_terminal *terminals;
    int terminal_count;
} ttg_ascent;

/* False when memory runs out. */
bool ttg_ascent_init(ttg_ascent *ascent, const ttg_problem *problem, const ttg_windows *windows,
                     ttg_arena *arena);

/* No route within the message's windows costs less than the result, even if the budget ends it
 * early. The costs add up to less than TTG_NEVER. The cuts that show it are appended to `cuts`
 * (may be NULL); -1 when memory runs out for them. */
int64_t ttg_ascend(ttg_ascent *ascent, int message, ttg_budget *budget, ttg_cuts *cuts);

/* After ttg_ascend, a tree of paid links to all destinations, in `route`; false without one.
 * It need not contain the message's pins, nor fit its times. */
bool ttg_ascent_route(ttg_ascent *ascent, int message);

/* Whether that tree has the link. */
static inline bool ttg_ascent_takes(const ttg_ascent *ascent, int link) {
    int node = ascent->problem->links[link].to;
    return ascent->seen[node] == ascent->stamp && ascent->parent[node] == link;
}

static inline const ttg_window *ttg_first_window(const ttg_windows *windows, int message) {
    return windows->hops.items + windows->reach[message].first;
}

#endif
