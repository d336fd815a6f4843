/* How heavily routes and cycles load the links, whatever the offsets.
 *
 * The load of each link is kept for a few slots, into which the cycles fold. A slot weighs
 * exp(sharpness * its load), so the sum of all weights, the potential, is a smooth stand-in for the
 * makespan. */
#ifndef TTG_HEURISTICS_CONSTRUCT_LOADS_H
#define TTG_HEURISTICS_CONSTRUCT_LOADS_H

#include "heuristics/construct/router.h"

typedef struct {
    ttg_solution *solution;
    ttg_router *router;
    int slot_count;
    int *stride;           /* for each message: how many slots apart it recurs */
    double *load, *weight; /* by link, then slot */
    double *total;         /* for each link: the sum of its weights */
    double *head, *tail;   /* for each link: the least idle time at its two ends */
    double peak;           /* the largest head + load + tail, as of the last ttg_loads_measure */
    double sharpness;
} ttg_loads;

bool ttg_loads_init(ttg_loads *loads, ttg_router *router);

/* Takes the loads, heads and tails from the solution, but no load of the period `except`. */
void ttg_loads_count(ttg_loads *loads, int64_t except);
/* The link's largest head + load + tail in any cycle that a frame of that period and cycle is in.
 */
double ttg_loads_height(const ttg_loads *loads, int link, int64_t period, int64_t cycle);
/* Counts all loads, and sets the peak and the weights. A slot that is `width` (a share of the peak)
 * below another weighs e times less. */
void ttg_loads_measure(ttg_loads *loads, double width);
/* Adds (+1) or removes (-1) a route. */
void ttg_loads_add(ttg_loads *loads, const ttg_route *route, int sign);
double ttg_loads_potential(const ttg_loads *loads);
/* About how much a route that the loads lack would add to the potential. */
double ttg_loads_cost(const ttg_loads *loads, const ttg_route *route);
/* Lays a route that the loads lack along a light route for that cycle, at prices that are each
 * stretched at random by up to `noise`. False where the message does not fit it. */
bool ttg_loads_route(ttg_loads *loads, ttg_route *route, int message, int64_t cycle, double noise);

#endif
