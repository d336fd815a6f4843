/* Best insertion: where in a sequence a route does the least harm. Places are priced from the
 * offsets and due times of the sends around them, without another pass, as Taillard does for flow
 * shops ("Some efficient heuristic methods for the flow shop sequencing problem", 1990). The
 * tightest send is placed first, and the others round it. */
#ifndef TTG_HEURISTICS_LOCAL_SEARCH_INSERT_H
#define TTG_HEURISTICS_LOCAL_SEARCH_INSERT_H

#include "heuristics/local_search/sequence.h"

typedef struct {
    ttg_sequence *sequence;
    struct ttg_gap *gaps;   /* send by send */
    struct ttg_gap *inlets; /* for each gap of a queued send: where its parent must then be */
    int capacity;
    struct ttg_choice *choices; /* one for each hop */
    ttg_timed_hop **sends;      /* scratch space, likewise */
} ttg_inserter;

bool ttg_inserter_init(ttg_inserter *inserter, ttg_sequence *sequence);

/* Chooses a rank for each send of a route that the sequence lacks. Gives an estimate of the harm,
 * blurred by `noise`, or TTG_NEVER where it found no places or no memory. Both passes of the
 * sequence must be up to date. */
ttg_time ttg_find_places(ttg_inserter *inserter, ttg_route *route, ttg_time noise);

/* Puts the sends at those ranks; false without memory. */
bool ttg_insert(ttg_inserter *inserter, ttg_route *route);

#endif
