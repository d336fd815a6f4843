/* One question, worked on in slices. */
#ifndef TTG_BOUNDS_REFUTER_REFUTER_H
#define TTG_BOUNDS_REFUTER_REFUTER_H

#include "bounds/refute.h"

typedef struct ttg_refuter ttg_refuter;

/* About how many hops it would keep track of; beyond TTG_MAX_HOPS it is not to be created. */
int64_t ttg_refuter_size(const ttg_instance *instance, ttg_scope scope, const ttg_plan *basis);
#define TTG_MAX_HOPS 800000

/* Draws the conclusions that need no case splits, within `budget` or not, but heeding its stop
 * flag. NULL when memory runs out. */
ttg_refuter *ttg_refuter_create(const ttg_question *question, bool record, ttg_budget *budget);
/* The same among the plans that keep the basis's route, cycle and order on every link for all but
 * the `loose` messages. Its TTG_NO says nothing about other plans. Unless `shake` is 0, it seeds
 * a random first guess for the loose messages. */
ttg_refuter *ttg_refuter_within(const ttg_question *question, const bool *loose, uint64_t shake,
                                ttg_budget *budget);
void ttg_refuter_free(ttg_refuter *r);

/* Lowers the horizon, which keeps all that was learned, and tries `guess` first from now on. */
void ttg_refuter_aim(ttg_refuter *r, ttg_time horizon, const ttg_plan *guess, ttg_budget *budget);

/* As ttg_decide; with TTG_UNKNOWN it can go on, unless it is stuck. */
ttg_status ttg_refuter_run(ttg_refuter *r, ttg_budget *budget, ttg_proof **proof, ttg_plan **plan);
bool ttg_refuter_is_stuck(const ttg_refuter *r);

/* As ttg_narrow, before any run. */
ttg_status ttg_refuter_windows(const ttg_refuter *r, ttg_windows **windows);

#endif
