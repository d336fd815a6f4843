/* Annealing by ruin and recreate: a few messages leave the sequence, and each comes back on the
 * route, in the cycle and at the places that suit it best. */
#ifndef TTG_HEURISTICS_ANNEAL_H
#define TTG_HEURISTICS_ANNEAL_H

#include "heuristics/insert.h"
#include "heuristics/loads.h"

#define TTG_MAX_RUIN 8

typedef struct {
    ttg_loads *loads;
    ttg_sequence sequence;
    ttg_inserter inserter;
    ttg_sequence kept; /* the order to go back to */
    ttg_trip saved[TTG_MAX_RUIN], rival, favourite;
    int ruin_count;
    bool *ruined;                         /* for each message */
    int *late, late_count, late_capacity; /* the ranks of the legs that are late */
    double cost;
    ttg_time lateness, makespan;
    int rounds;
} ttg_annealer;

bool ttg_annealer_init(ttg_annealer *annealer, ttg_loads *loads);

/* Starts from the draft's offsets. False without memory, or where the latencies do not settle. */
bool ttg_anneal_start(ttg_annealer *annealer, ttg_time target);
/* Both leave the draft's offsets up to date. */
bool ttg_anneal_aim(ttg_annealer *annealer, ttg_time target);
/* True where the move was kept; otherwise the draft's offsets mean nothing. */
bool ttg_anneal_step(ttg_annealer *annealer, double temperature);

#endif
