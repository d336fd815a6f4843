/* The choice among equally short schedules. Detours go first. Then the links are made to fall
 * silent early, the busy ones above all, since a later increment finds every frame pinned and can
 * rarely use the holes between them. Last, each frame leaves its source as late as its arrivals
 * allow, so that it waits in no switch for nothing. */
#ifndef TTG_HEURISTICS_LOCAL_SEARCH_POLISH_H
#define TTG_HEURISTICS_LOCAL_SEARCH_POLISH_H

#include "base/budget.h"
#include "model/plan.h"

/* Gives a valid plan, no longer than the valid `plan`, whose routes and cycles it keeps unless
 * `reroute`. TTG_OK, however little budget there is, or TTG_FAILURE without memory. */
ttg_status ttg_polish(const ttg_instance *instance, const ttg_plan *plan, bool reroute,
                      ttg_budget *budget, ttg_plan **polished);

#endif
