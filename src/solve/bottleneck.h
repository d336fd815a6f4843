/* The first lower bound. */
#ifndef TTG_SOLVE_BOTTLENECK_H
#define TTG_SOLVE_BOTTLENECK_H

#include "model/engine.h"

/* Head + load + tail (bounds/load.h) as an engine that retires after one slice. */
extern const ttg_engine ttg_bottleneck_engine;

#endif
