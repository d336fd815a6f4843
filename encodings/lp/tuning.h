/* The tuning numbers of the routing LP and the staged method. None bears on a result's validity. */
#ifndef TTG_ENCODINGS_LP_TUNING_H
#define TTG_ENCODINGS_LP_TUNING_H

#include "base/budget.h"

/* ---- Column generation ---- */
#define LP_MOST_OPEN_LINKS 2000 /* beyond this, one solve of the master takes lp_solve too long */
#define LP_MOST_BLOCKS 32       /* more blocks need fewer rounds, but enlarge the master */
#define LP_MOST_ROUNDS 300      /* the last rounds gain next to nothing */
#define LP_TOLERANCE 1e-5       /* the relative gap at which the LP counts as solved */
#define LP_LEAST_GAIN 1e-9      /* of a column, in the master's unit; less is rounding noise */
#define LP_SMOOTHING 0.6        /* the weight of the best prices so far, against the newest duals */
/* The most for the whole LP, and for any later stage. */
#define LP_STAGE_WORK (4000 * TTG_WORK_MS)

/* ---- The bound ---- */
#define LP_PRICE_TOTAL 720720 /* it has many divisors, so that equal prices stay exact */
#define LP_PROOF_ATTEMPTS 4   /* the last asks for 0.4 % less than the bound */
/* An attempt gets enough to reach the multipliers, but not for a long search where they fail. */
#define LP_PROOF_WORK (20 * TTG_WORK_MS)
#define LP_PROOF_WORK_PER_HOP INT64_C(20000)

/* ---- Rounding ---- */
#define LP_LEVELLING_PASSES 3 /* few messages move after the third */
#define LP_STEEPNESS 200.0    /* a link's strain grows e-fold with this fraction of the optimum */

/* ---- The staged method ---- */
#define LP_MILP_TOLERANCE 0.01 /* as in the paper's experiments */
/* lp_solve's branch and bound gets nowhere on larger models. */
#define LP_MOST_BINARIES 1500
#define LP_MOST_MILP_ROWS 4000
/* There is no schedule until both MILPs end, so each gets little work: in milliseconds, a base and
 * so much for each message, up to a most, and up to a part of the run's limit. */
#define LP_MILP_BASE_MS 50
#define LP_MILP_MS_PER_MESSAGE 4
#define LP_MILP_MOST_MS 1000
#define LP_MILP_PART_OF_LIMIT 0.1
/* The third stage gives up its routes or cycles after this, and a millisecond for each message. */
#define LP_PATIENCE_MS 200

#endif
