/* Removes needless waits in switches from a finished schedule. No makespan grows. */
#ifndef TTG_HEURISTICS_LOCAL_SEARCH_WAITS_H
#define TTG_HEURISTICS_LOCAL_SEARCH_WAITS_H

#include "heuristics/local_search/sequence.h"

/* Holds each frame back at its source for as long as its arrivals allow. Then, while the budget
 * lasts, moves each message that still waits to the first time at which it passes straight through,
 * if that ends on each link by its time in `ends`. Both passes of the sequence must be up to date,
 * with nothing late; afterwards only the solution is of use. */
void ttg_remove_waits(ttg_sequence *sequence, const ttg_time *ends);

#endif
