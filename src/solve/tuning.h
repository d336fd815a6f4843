/* The pipeline's tuning numbers. None can make a result wrong, only late. The engines' shares are
 * in the table of portfolio.c. */
#ifndef TTG_SOLVE_TUNING_H
#define TTG_SOLVE_TUNING_H

#include "solve/solver.h"

#define MS TTG_WORK_MS

/* ---- Phases: the most that each gets of the limit that is left ---- */

/* Local search does most of its good at once; the rest of the time is Z3's. */
#define WARM_START_SHARE 0.1
/* Deriving a known bound again is much quicker than finding it. */
#define BEFORE_CERTIFYING_SHARE 0.8
/* Z3 is the slower prover of a cross-check, and also gets what the first leaves. */
#define FIRST_PROVER_SHARE 0.4
/* The pins' cost is a side remark, so it gets little, and never more than a moment. */
#define PRICING_SHARE 0.1
#define PRICING_SECONDS 2.0
/* Kept for RC messages that miss their limits. Their search gains little after a few seconds. */
#define RELIEF_SHARE 0.1
#define RELIEF_SECONDS 3.0
/* Of a split's limit. The search comes first, since every part gains from a good plan. */
#define SPLIT_SEARCH_SHARE 0.7

/* ---- Slices ---- */

/* Longer slices would delay the news of a better plan or bound. */
#define LONGEST_SLICE (100 * MS)
/* A slice lasts this part of the run so far, so that easy problems hear from every engine. */
#define SLICES_PER_RUN 8
/* Even an idle slice counts, so that a work limit is always reached. */
#define LEAST_SLICE_WORK (MS / 10)
/* Measured, like the other works per hop. */
#define VERIFY_WORK_PER_HOP 200

/* ---- Who runs when ---- */

/* When the scope `global` is asked for but not proved, the narrow ones get this much at the end. */
#define NARROW_PERCENT 6
/* When a narrow scope is asked for, a good plan is sought for at most this much of the limit. */
#define OPENING_PERCENT 30
/* With more unpinned messages than this, engines that branch get a smaller share, down to... */
#define BRANCHING_MESSAGES 100
/* ...this much of their own, and start later by this much for each time that the share divides. */
#define LEAST_BRANCHING_SHARE 0.02
#define BRANCHING_DELAY (40 * MS)
/* A Z3 worker needs much memory, so beside other engines this many threads share one. */
#define THREADS_PER_WORKER 4
/* Clause-learning solvers share no nogoods, so a second pays only where the first has a core. */
#define THREADS_PER_SOLVER 3

/* A plan is stale once it has stood for the patience, and for so many times its finding time. */
typedef struct {
    int64_t patience;
    int factor;
} ttg_staleness;
/* The method heuristic gives up, as it has no proof to end on. */
#define STALE_HEURISTIC ((ttg_staleness){3000 * MS, 4})
/* A warm start is over; without a plan too, since the problem may have none. */
#define STALE_WARM_START ((ttg_staleness){200 * MS, 2})
/* The routes and cycles of a narrow scope are settled. */
#define STALE_ROUTES ((ttg_staleness){500 * MS, 2})
/* What is missing is more likely the proof, so the searches' share halves. */
#define STALE_SEARCH ((ttg_staleness){200 * MS, 1})

/* ---- Closing ---- */

/* To verify and write a schedule; the search for a large one ends that much before the limit. */
#define CLOSING_SECONDS_PER_HOP 3e-6
/* On a slow or busy machine it takes longer: as long as verifying the plan this many times. Of
 * that, some may lie past the limit. */
#define CLOSING_VERIFICATIONS 15
#define OVERRUN_SECONDS 0.5
/* The steps after the search may go on this long past its deadline. */
#define GRACE_SECONDS 0.25
/* What each of them may take: too little to be noticed, but for the reason of an infeasibility. */
#define POLISH_WORK (200 * MS)
#define LAST_BOUND_WORK (100 * MS)
#define REASON_WORK (5000 * MS)
#define EXPLAIN_WORK (500 * MS)
/* Progress without news is reported this often. */
#define REPORT_SECONDS 0.1

#endif
