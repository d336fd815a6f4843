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
/* The same with a proof, by the steps of version 1 of the certificate where the problem allows. */
ttg_lcg *ttg_lcg_classic(const ttg_question *question, ttg_budget *budget);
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

/* Before the first run: makes it search otherwise than with any other index. 0 changes nothing. */
void ttg_lcg_diversify(ttg_lcg *lcg, int index);

/* Lowers the horizon, which keeps all that was learned, and tries `hint` first from now on. */
void ttg_lcg_aim(ttg_lcg *lcg, ttg_time horizon, const ttg_plan *hint, ttg_budget *budget);

/* As ttg_decide; with TTG_UNKNOWN it can go on, unless it is stuck. */
ttg_status ttg_lcg_run(ttg_lcg *lcg, ttg_budget *budget, ttg_proof **proof, ttg_plan **plan);
bool ttg_lcg_is_stuck(const ttg_lcg *lcg);
/* What TTG_NO shows: no makespan is below this. It is rounded up to the time unit.
 */
ttg_time ttg_lcg_bound(const ttg_lcg *lcg);
/* Goes back to the root with random phases, so that the next run is likely to end elsewhere. */
void ttg_lcg_shake(ttg_lcg *lcg, uint64_t seed);

/* A frame that is sure to cross the bottleneck. */
typedef struct {
    int message;
    ttg_time length;           /* rounded up to the tick */
    ttg_time earliest, latest; /* its offset, in any plan within the horizon */
    ttg_time hint;             /* its offset in the hint */
    int64_t period, cycle;
    uint64_t cycles; /* a bit for each that it may be moved to; 0 where the period is over 64 */
    /* Its place from the front or the back, from 1, and its offset there; 0 in the middle. */
    int rank[2];
    ttg_time offset[2];
} ttg_lcg_frame;

typedef struct {
    int link;

    TTG_VECTOR(ttg_lcg_frame) frames;
} ttg_lcg_ends;

/* As ttg_lcg_create, but for ttg_lcg_run_ends alone. It works in the coarse time unit. */
ttg_lcg *ttg_lcg_for_ends(const ttg_question *question, bool record, ttg_budget *budget);
/* As ttg_lcg_run on a relaxation, in which only the first and last `depth` frames of the bottleneck
 * contend, and the others count as load. TTG_OK fills `ends`. It is stuck where no link is a
 * bottleneck. */
ttg_status ttg_lcg_run_ends(ttg_lcg *lcg, int depth, ttg_budget *budget, ttg_proof **proof,
                            ttg_lcg_ends *ends);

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

#endif
