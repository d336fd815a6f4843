/* Builds a schedule round its bottleneck, as the shifting bottleneck procedure does (Adams, Balas
 * and Zawack, Management Science 34, 1988). The solver sequences that link's two ends for a trial
 * horizon, zones fill its middle, and local search fits all other links round those pinned frames.
 * Where the solver refutes the horizon instead, that is a bound, with the solver's proof. */
#ifndef TTG_HEURISTICS_LNS_BOTTLENECK_FIRST_H
#define TTG_HEURISTICS_LNS_BOTTLENECK_FIRST_H

#include "model/engine.h"

extern const ttg_engine ttg_bottleneck_first_engine;

#endif
