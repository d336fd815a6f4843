/* The first lower bound, and the reason that it gives for an infeasible problem. */
#ifndef TTG_SOLVE_BOTTLENECK_H
#define TTG_SOLVE_BOTTLENECK_H

#include "model/engine.h"

/* Head + load + tail (bounds/load.h) as an engine that retires after one slice. */
extern const ttg_engine ttg_bottleneck_engine;

/* A sentence on the message that fits nowhere or the link that is overloaded. NULL where there is
 * neither, or memory runs out. */
const char *ttg_bottleneck_reason(const ttg_instance *instance, ttg_budget *budget,
                                  ttg_arena *arena);

#endif
