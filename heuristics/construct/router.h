/* Routes for messages: a tree for each copy, within its plane and its permitted links.
 *
 * Copies that must avoid each other are routed by negotiated congestion (McMurchie and Ebeling,
 * "PathFinder", 1995): a switch that two of them want gets dearer until one gives way. */
#ifndef TTG_HEURISTICS_CONSTRUCT_ROUTER_H
#define TTG_HEURISTICS_CONSTRUCT_ROUTER_H

#include "heuristics/construct/steiner.h"

typedef struct {
    ttg_solution *solution;
    ttg_steiner search;
    bool meshed;                 /* otherwise no message has a choice of routes */
    int *users, *disputes;       /* for each node: the copies on it, and how often several were */
    int *first_sent, *next_sent; /* for each node: a list of messages that it sends */
} ttg_router;

bool ttg_router_init(ttg_router *router, ttg_solution *solution);

static inline bool ttg_has_choice(const ttg_router *router, int message) {
    return router->meshed && router->solution->scope == TTG_SCOPE_GLOBAL &&
           router->solution->problem->messages[message].route_length == 0;
}

/* Lays the route of a message along cheap trees. False where none were found. */
bool ttg_router_lay(ttg_router *router, ttg_route *route, ttg_tree_request request);

/* As ttg_router_lay, by transit times that are each stretched at random, by up to `noise`. */
bool ttg_router_lay_quick(ttg_router *router, ttg_route *route, int message, double noise);

/* Gives every message its given route or its quickest, and a random cycle in which it fits. In a
 * hurry, the messages of one source share one search. False where one finds no route, or when
 * stopped. */
bool ttg_router_start(ttg_router *router, bool hurried);

#endif
