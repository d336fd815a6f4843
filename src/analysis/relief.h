/* Makes way for RC messages that miss their limits, by a local search that pushes time-triggered
 * frames together or apart on the ports where those messages wait longest. */
#ifndef TTG_ANALYSIS_RELIEF_H
#define TTG_ANALYSIS_RELIEF_H

#include "base/budget.h"
#include "model/plan.h"

/* From a valid plan, a verified one with the same routes and cycles and no longer a makespan, under
 * which RC messages miss by less. `*relieved` is NULL where none misses or nothing helped. TTG_OK,
 * however little budget there is, or TTG_FAILURE without memory. */
ttg_status ttg_relieve_rc(const ttg_instance *instance, const ttg_plan *plan, uint64_t seed,
                          ttg_budget *budget, ttg_plan **relieved);

#endif
