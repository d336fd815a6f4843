/* Large neighbourhood search (Shaw, CP 1998): a few messages of the best plan are relaxed, and the
 * solver places them exactly while the others keep their order. The search proves nothing. */
#ifndef TTG_HEURISTICS_LNS_NEIGHBOURHOOD_H
#define TTG_HEURISTICS_LNS_NEIGHBOURHOOD_H

#include "model/engine.h"

extern const ttg_engine ttg_neighbourhood_engine;

#endif
