/* Large neighbourhoods of the best plan, each solved exactly. It proves nothing. */
#ifndef TTG_HEURISTICS_LNS_NEIGHBOURHOOD_H
#define TTG_HEURISTICS_LNS_NEIGHBOURHOOD_H

#include "model/engine.h"

extern const ttg_engine ttg_neighbourhood_engine;

#endif
