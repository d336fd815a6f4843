/* The tuning numbers of the analysis. None can make a bound unsound: they trade time for tightness.
 */
#ifndef TTG_ANALYSIS_TUNING_H
#define TTG_ANALYSIS_TUNING_H

enum {
    /* A link or a device is unrolled over at most this many cycles. Between the two limits, cycles
     * times frames stays within FOLD_WORK, so that the time grows only with the frames. */
    TTG_FOLD_LEAST_CYCLES = 16,
    TTG_FOLD_MOST_CYCLES = 2048,
    TTG_FOLD_WORK = 1 << 17,

    /* The steps that one queue's staircases are followed for, before straight lines take over. Only
     * a port within a few percent of its capacity uses them up. */
    TTG_SWEEP_STEPS = 1 << 14,
    TTG_SWEEP_STEPS_PER_FLOW = 64,
    /* So many of a link's gaps take as long to scan as one step. */
    TTG_GAPS_PER_STEP = 16,

    /* In a ring of ports, a delay that has risen this often is rounded up generously, so that the
     * iteration ends; one that goes on rising is given up as unbounded. */
    TTG_RISES_BEFORE_WIDENING = 16,
    TTG_RISES_BEFORE_GIVING_UP = 80,
    TTG_WIDENING_SHARE = 1024, /* one part in so many is added, beside the last rise */

    /* The search for better RC routes ends after so much work, or so many trials without a gain. */
    TTG_REROUTE_WORK_MS = 400,
    TTG_REROUTE_PATIENCE = 150,
    /* The search for better TT offsets ends after so many trials without a gain. */
    TTG_RELIEF_PATIENCE = 3000,

    /* Weights that make work comparable with base/budget.h. */
    TTG_WORK_PER_STEP = 60,
    TTG_WORK_PER_HOP = 200,
};

#endif
