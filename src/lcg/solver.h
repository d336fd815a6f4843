/* The solver for one question, which it works on in slices. */
#ifndef TTG_LCG_SOLVER_H
#define TTG_LCG_SOLVER_H

#include "bounds/question.h"
#include "lcg/split.h"
#include "model/engine.h"

typedef struct ttg_lcg ttg_lcg;

/* About how many hops it would keep track of; beyond TTG_MAX_HOPS it is not to be created. */
int64_t ttg_lcg_size(const ttg_instance *instance, ttg_scope scope, const ttg_plan *basis);
#define TTG_MAX_HOPS 800000

/* Draws the conclusions that need no decisions, within `budget` or not, but heeding its stop
 * flag. NULL when memory runs out. */
ttg_lcg *ttg_lcg_create(const ttg_question *question, bool record, ttg_budget *budget);
/* The same among the schedules of a valid cube, in the scope `global`. Its proof is the step list
 * of a lemma that supposes the cube's facts. */
ttg_lcg *ttg_lcg_in_cube(const ttg_question *question, const ttg_lcg_cube *cube, bool record,
                         ttg_budget *budget);
/* The same among the plans that keep the basis's route, cycle and order on every link for all but
 * the `relaxed` messages. Its TTG_NO says nothing about other plans. Unless `shake` is 0, it seeds
 * a random first hint for the relaxed messages. */
ttg_lcg *ttg_lcg_within(const ttg_question *question, const bool *relaxed, uint64_t shake,
                        ttg_budget *budget);
void ttg_lcg_free(ttg_lcg *lcg);

/* Lowers the horizon, which keeps all that was learned, and tries `hint` first from now on. */
void ttg_lcg_aim(ttg_lcg *lcg, ttg_time horizon, const ttg_plan *hint, ttg_budget *budget);

/* As ttg_decide; with TTG_UNKNOWN it can go on, unless it is stuck. */
ttg_status ttg_lcg_run(ttg_lcg *lcg, ttg_budget *budget, ttg_proof **proof, ttg_plan **plan);
bool ttg_lcg_is_stuck(const ttg_lcg *lcg);

typedef struct {
    const char *name;
    int64_t calls, conflicts;
} ttg_lcg_tally;

typedef struct {
    int64_t conflicts, restarts;
    int64_t glue; /* of all learned nogoods together */
    const ttg_lcg_tally *propagators;
    int propagator_count;
} ttg_lcg_statistics;

const ttg_lcg_statistics *ttg_lcg_statistics_of(const ttg_lcg *lcg);

/* As ttg_narrow, before any run. */
ttg_status ttg_lcg_windows(const ttg_lcg *lcg, ttg_windows **windows);

#endif
