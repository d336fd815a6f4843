/* Where in a sequence a route does the least harm. */
#ifndef TTG_HEURISTICS_LOCAL_SEARCH_INSERT_H
#define TTG_HEURISTICS_LOCAL_SEARCH_INSERT_H

#include "heuristics/local_search/sequence.h"

typedef struct {
    ttg_sequence *sequence;
    struct ttg_gap *gaps; /* hop by hop */
    int capacity;
    struct ttg_choice *choices; /* one for each hop */
} ttg_inserter;

bool ttg_inserter_init(ttg_inserter *inserter, ttg_sequence *sequence);

/* Chooses a place for each hop of a route that the sequence lacks, and sets the hops' offsets, dues
 * and ranks to suit. Gives an estimate of the harm, blurred by `noise`, or TTG_NEVER without
 * memory. Both passes of the sequence must be up to date. */
ttg_time ttg_find_places(ttg_inserter *inserter, ttg_route *route, ttg_time noise);

/* Puts the hops at those ranks; false without memory. */
bool ttg_insert(ttg_sequence *sequence, ttg_route *route);

#endif
