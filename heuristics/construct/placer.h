/* List scheduling: one message after another takes the first holes that fit. Those that come late
 * go first in the next pass (Joslin and Clements, "Squeaky wheel optimization", 1999). */
#ifndef TTG_HEURISTICS_CONSTRUCT_PLACER_H
#define TTG_HEURISTICS_CONSTRUCT_PLACER_H

#include "heuristics/construct/loads.h"
#include "heuristics/construct/timetable.h"

typedef struct {
    ttg_loads *loads;
    ttg_timetable table;
    struct ttg_turn *turns;
    int *misses; /* for each message: in how many passes it came late */
    ttg_route rival;
    int64_t passes;
} ttg_placer;

bool ttg_placer_init(ttg_placer *placer, ttg_loads *loads);

/* Gives every hop an offset, and another cycle or route to a message that would come late. True
 * where none does; otherwise those go earlier in the next pass. */
bool ttg_place_all(ttg_placer *placer);

#endif
