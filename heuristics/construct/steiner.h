/* The shortest-path heuristic for Steiner trees (Takahashi and Matsuyama, "An approximate solution
 * for the Steiner problem in graphs", 1980): a multicast tree joins the nearest destination again
 * and again, by one run of Dijkstra's algorithm. The tree keeps the pins of its copy. */
#ifndef TTG_HEURISTICS_CONSTRUCT_STEINER_H
#define TTG_HEURISTICS_CONSTRUCT_STEINER_H

#include "heuristics/solution.h"

/* What it costs, above 0, to send the message over the link; infinite where it may not take it. */
typedef double ttg_price(void *context, int message, int link);

typedef struct {
    int message; /* any copy */
    ttg_price *price;
    void *context;
    /* A branch pays this part of the way to where it starts: 0 gives a light tree, and 1 the
     * shortest paths. */
    double haste;
} ttg_tree_request;

typedef struct {
    ttg_solution *solution;
    int *stems; /* see topology.h; a search enters no spur without a destination */
    struct ttg_waypoint *nodes;
    int *heap, heap_count;
    int *touched, touched_count;
} ttg_steiner;

bool ttg_steiner_init(ttg_steiner *search, ttg_solution *solution);

/* Writes the tree to `room`, which holds a hop for each node. No hops where it found none. */
ttg_hop_list ttg_steiner_tree(ttg_steiner *search, const ttg_tree_request *request, ttg_hop *room);

/* One search for a list of unpinned messages from one source, which starts at the request's and
 * goes on by `next` until -1. If it is true, ttg_steiner_trace gives the shortest paths of each,
 * until the next search. */
bool ttg_steiner_survey(ttg_steiner *search, const ttg_tree_request *request, const int *next);
ttg_hop_list ttg_steiner_trace(ttg_steiner *search, int message, ttg_hop *room);

#endif
