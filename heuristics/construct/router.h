/* Multicast routing by the shortest-path heuristic for Steiner trees (Takahashi and Matsuyama, "An
 * approximate solution for the Steiner problem in graphs", 1980): the tree joins the nearest
 * destination again and again. A route keeps the message's pins, planes and permitted links.
 *
 * Copies that must avoid each other are routed by negotiated congestion (McMurchie and Ebeling,
 * "PathFinder", 1995): a switch that two of them want gets dearer until one gives way. */
#ifndef TTG_HEURISTICS_CONSTRUCT_ROUTER_H
#define TTG_HEURISTICS_CONSTRUCT_ROUTER_H

#include "heuristics/solution.h"

/* What it costs, above 0, to send the message over the link. */
typedef double ttg_price(void *context, int message, int link);

typedef struct {
    ttg_solution *solution;
    bool meshed; /* otherwise no message has a choice of routes */
    int *stems;  /* for each switch on a spur, which has no loop: the next one inwards; else -1 */
    struct ttg_waypoint *nodes;
    int *heap, heap_count;
    int *touched, touched_count;
    int *users, *disputes;       /* for each node: the copies on it, and how often several were */
    int *first_sent, *next_sent; /* for each node: a list of messages that it sends */
} ttg_router;

bool ttg_router_init(ttg_router *router, ttg_solution *solution);

static inline bool ttg_has_choice(const ttg_router *router, int message) {
    return router->meshed && router->solution->scope == TTG_SCOPE_GLOBAL &&
           router->solution->problem->messages[message].route_length == 0;
}

/* Lays the route along cheap trees. A branch pays `haste` (0 to 1) of the way to where it starts: 0
 * gives a light tree and 1 the shortest paths. False where no route was found. */
bool ttg_router_lay(ttg_router *router, ttg_route *route, int message, ttg_price *price,
                    void *context, double haste);

/* As ttg_router_lay, by transit times that are each stretched at random, by up to `noise`. */
bool ttg_router_lay_quick(ttg_router *router, ttg_route *route, int message, double noise);

/* Gives every message its given route or its quickest, and a random cycle in which it fits. In a
 * hurry, the messages of one source share one search. False where one finds no route, or when
 * stopped. */
bool ttg_router_start(ttg_router *router, bool hurried);

#endif
