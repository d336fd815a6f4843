/* Lowers the peak load by a series of bin packing attempts, period after period: at first straight
 * to the mean, then to milder targets, down to a single nanosecond. */
#ifndef TTG_HEURISTICS_CONSTRUCT_LEVELLING_H
#define TTG_HEURISTICS_CONSTRUCT_LEVELLING_H

#include "heuristics/construct/packer.h"

typedef struct {
    ttg_packer packer;
    ttg_time descent;       /* how far below the peak the next target is; 0 at the end */
    ttg_time boldest;       /* the largest descent that failed, since the last success */
    int turn;               /* the period in hand, among those of the residue classes */
    int failures;           /* attempts in a row with this descent */
    int64_t patience, left; /* the work for an attempt, and what this one has left */
} ttg_leveller;

/* Begins a series from the solution's cycles. */
void ttg_level_start(ttg_leveller *leveller, int64_t patience);
/* Does a slice of work, after which the routes have the best cycles so far. False at the end. */
bool ttg_level_step(ttg_leveller *leveller);

#endif
