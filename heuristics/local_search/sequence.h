/* A schedule as an order of all hops: each goes as early as the hops before it allow. Any order
 * gives offsets free of contention, so what is left to go wrong is lateness, against a target
 * makespan, a deadline or a pin. */
#ifndef TTG_HEURISTICS_LOCAL_SEARCH_SEQUENCE_H
#define TTG_HEURISTICS_LOCAL_SEARCH_SEQUENCE_H

#include "heuristics/solution.h"

typedef struct {
    ttg_solution *solution;
    ttg_route_hop **order;
    int count, capacity;
    ttg_time target;
    ttg_time makespan, lateness;
    int rounds;            /* that the latencies took to settle */
    ttg_time *cells;       /* by link, then as in residue_classes.h; all 0 between passes */
    ttg_route_hop **first; /* for each link: its hops in order */
} ttg_sequence;

bool ttg_sequence_init(ttg_sequence *sequence, ttg_solution *solution);
/* Orders the solution's hops by offset. This and ttg_sequence_reserve are false without memory. */
bool ttg_sequence_load(ttg_sequence *sequence);
bool ttg_sequence_reserve(ttg_sequence *sequence, int count);
void ttg_sequence_sort(ttg_sequence *sequence);
/* The same for an order that is nearly right. It changes no offset. */
void ttg_sequence_tidy(ttg_sequence *sequence);

/* Sets each hop's offset and rank, and the makespan. A latency may hold a first hop back, which
 * calls for another round: false where they still do not all hold after `rounds`. */
bool ttg_sequence_forward(ttg_sequence *sequence, int rounds);
/* After that: sets when each hop is due, and the lists by link. Gives the most by which a hop is
 * late, or else 0. */
ttg_time ttg_sequence_backward(ttg_sequence *sequence, ttg_time target);

#endif
