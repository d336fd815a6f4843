/* Rounding: from the routing LP's mix of routes to one route for each message. The messages of a
 * demand are dealt out in the LP's proportions, and then moved singly off the fullest links. */
#ifndef TTG_ENCODINGS_LP_ROUNDING_H
#define TTG_ENCODINGS_LP_ROUNDING_H

#include "encodings/lp/columns.h"

/* A plan of which only the routes mean anything. A message whose pins the LP's routes miss, or
 * whose copies they leave no separate routes, keeps those of `fallback` (may be NULL). TTG_UNKNOWN
 * where a message is left without a route or the budget ends; TTG_FAILURE without memory. */
ttg_status ttg_round_routes(ttg_columns *columns, const ttg_plan *fallback, ttg_budget *budget,
                            ttg_plan **plan);

#endif
