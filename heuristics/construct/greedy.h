/* The greedy twins of the staged method's first two stages. Their plans have meaningless offsets.
 * Each keeps pins and given routes, leaves every message room for its transit, and runs to its end
 * unless it is stopped. TTG_UNKNOWN: stopped, or some message found no route and cycle that fit.
 * TTG_FAILURE: no memory. ttg_search_within (search.h) is the third stage. */
#ifndef TTG_HEURISTICS_CONSTRUCT_GREEDY_H
#define TTG_HEURISTICS_CONSTRUCT_GREEDY_H

#include "base/budget.h"
#include "model/plan.h"

/* Routes that balance the links' loads, with cycles to match. */
ttg_status ttg_greedy_routes(const ttg_instance *instance, ttg_budget *budget, ttg_plan **plan);
/* Shortest-path trees, by transit time, with arbitrary cycles. */
ttg_status ttg_shortest_routes(const ttg_instance *instance, ttg_budget *budget, ttg_plan **plan);
/* The routes of `routes`, whose cycles do not matter, with cycles that balance the loads. */
ttg_status ttg_greedy_cycles(const ttg_instance *instance, const ttg_plan *routes,
                             ttg_budget *budget, ttg_plan **plan);

#endif
