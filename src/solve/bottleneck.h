/* The bounds of src/bounds that need no solver, as engines. */
#ifndef TTG_SOLVE_BOTTLENECK_H
#define TTG_SOLVE_BOTTLENECK_H

#include "model/engine.h"

/* Head + load + tail (bounds/load.h). It retires once it has that bound. */
extern const ttg_engine ttg_bottleneck_engine;
/* The congestion of ever finer contractions (bounds/congestion.h). It waits for a plan, and
 * retires at once on a problem that is small enough for the routing LP. */
extern const ttg_engine ttg_congestion_engine;

#endif
