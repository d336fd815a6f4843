/* Iterated local search for short schedules, as an engine. It proves nothing. */
#ifndef TTG_HEURISTICS_LOCAL_SEARCH_SEARCH_H
#define TTG_HEURISTICS_LOCAL_SEARCH_SEARCH_H

#include "model/engine.h"

/* In a narrow scope it chooses freely until the snapshot has a plan. A pass over all messages is
 * never split, so on a large problem a slice may overdraw its budget. */
extern const ttg_engine ttg_search_engine;

/* In place of the engine's `create`: a search that keeps what the setup's scope fixes of `basis`,
 * whatever the snapshot holds. The basis is copied, and its offsets do not matter. */
void *ttg_search_within(const ttg_engine_setup *setup, const ttg_plan *basis);

#endif
