/* What the shape of a network tells a router before any search. */
#ifndef TTG_HEURISTICS_CONSTRUCT_TOPOLOGY_H
#define TTG_HEURISTICS_CONSTRUCT_TOPOLOGY_H

#include "model/problem.h"

/* Whether the cables form a loop. `groups` is scratch space, one for each node. */
bool ttg_is_meshed(const ttg_problem *problem, int *groups);

/* Peels the switches down to their 2-core. What comes off are the spurs, which have no loop. Gives
 * each switch on a spur its stem, the next switch inwards, and every other node -1. */
void ttg_find_stems(const ttg_problem *problem, int *stems);

#endif
