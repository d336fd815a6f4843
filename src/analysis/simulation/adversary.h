/* The search for bad phasings: for one message and destination at a time, hill climbing on when
 * each message is sent. Its moves put rivals just ahead of the victim, and the victim just too late
 * for a gap. */
#ifndef TTG_ANALYSIS_SIMULATION_ADVERSARY_H
#define TTG_ANALYSIS_SIMULATION_ADVERSARY_H

#include "analysis/traffic.h"
#include "base/budget.h"

/* Raises each delivery's and hop's `seen`. `backlogs` may be NULL, and otherwise receives the most
 * RC bytes seen at each link. False without memory. */
bool ttg_search_phasings(ttg_traffic *traffic, const ttg_plan *plan, uint64_t seed,
                         ttg_budget *budget, int64_t *backlogs);

#endif
