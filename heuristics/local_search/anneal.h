/* Simulated annealing by ruin and recreate (Schrimpf and others, "Record breaking optimization
 * results using the ruin and recreate principle", 2000): a few messages leave the sequence, and
 * each comes back on the route, in the cycle and at the places that suit it best. */
#ifndef TTG_HEURISTICS_LOCAL_SEARCH_ANNEAL_H
#define TTG_HEURISTICS_LOCAL_SEARCH_ANNEAL_H

#include "heuristics/construct/loads.h"
#include "heuristics/construct/timetable.h"
#include "heuristics/local_search/insert.h"
#include "heuristics/local_search/ruin.h"

typedef struct {
    ttg_loads *loads;
    ttg_timetable *table;
    ttg_sequence sequence;
    ttg_inserter inserter;
    ttg_ruin ruin;
    ttg_route rival, favourite;
    const ttg_route *wish; /* during ttg_anneal_reroute */
    /* If set, nothing may be late, and the cost is the sum of when each link falls silent, times
     * its weight. */
    const double *link_weights;
    /* Of the last sequence that was kept. */
    ttg_sequence kept;
    double cost;
    ttg_time makespan;
    int rounds;
} ttg_annealer;

bool ttg_annealer_init(ttg_annealer *annealer, ttg_loads *loads, ttg_timetable *table);

/* Starts from the solution's offsets; ttg_anneal_aim must follow. False without memory. */
bool ttg_anneal_start(ttg_annealer *annealer);
/* Sets the makespan to aim at. False without memory, or where the latencies do not settle. */
bool ttg_anneal_aim(ttg_annealer *annealer, ttg_time target);
/* True where the move was kept; otherwise the solution's offsets mean nothing. */
bool ttg_anneal_step(ttg_annealer *annealer, double temperature);
/* With link weights: a move that gives a message this route, kept if nothing is then late. */
bool ttg_anneal_reroute(ttg_annealer *annealer, const ttg_route *route);
/* After a move that was kept: whether it meets every deadline and pin. */
bool ttg_anneal_is_valid(ttg_annealer *annealer);

#endif
