/* Annealing over ejection chains (Glover, 1996), with a pool of messages that have no place yet
 * (Nagata and Bräysy, 2009). It proves nothing.
 *
 * All messages start at home, on their pins. A step puts one message where it displaces the least,
 * then does the same for those that it displaced. The cost is the number of messages away from
 * home, plus a charge for the pool that grows until the pool is empty. */
#ifndef TTG_REPAIR_EJECTION_H
#define TTG_REPAIR_EJECTION_H

#include "base/budget.h"
#include "model/plan.h"

typedef struct ttg_ejection ttg_ejection;

/* `freed` marks, by message, those that give way at the start. NULL when memory runs out. */
ttg_ejection *ttg_ejection_create(const ttg_instance *instance, ttg_time horizon, const bool *freed,
                                  uint64_t seed);
void ttg_ejection_free(ttg_ejection *ejection);

/* Goes on until it has a plan that moves fewer than `enough` messages (TTG_OK), or the budget is
 * spent (TTG_UNKNOWN). TTG_FAILURE without memory. It borrows routes from `model`, which may be
 * NULL. */
ttg_status ttg_ejection_run(ttg_ejection *ejection, const ttg_plan *model, int enough,
                            ttg_budget *budget, ttg_plan **plan);

#endif
