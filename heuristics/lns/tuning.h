/* Every tuning number of the searches that build on the solver. */
#ifndef TTG_HEURISTICS_LNS_TUNING_H
#define TTG_HEURISTICS_LNS_TUNING_H

/* The bottleneck first */
#define LEAST_BOTTLENECK_FRAMES 30 /* with fewer, the ends are all there is */
#define MAX_BOTTLENECK_HOPS                                                                        \
    200000                /* with more, a solver for each horizon takes too long to make           \
                           */
#define LEAST_END_DEPTH 8 /* frames sequenced at each end: fewer seldom get past the ramp */
#define MOST_END_DEPTH 24 /* more leave too few frames to level the zones */
#define END_DEPTH_STEP 2  /* after each failure; past the most it starts over */
#define ZONE_TRIES 40     /* for one pair of ends */
#define WHOLE_END_TRIES                                                                            \
    6 /* of those, the first keep all sequenced frames, which are sure to fit                      \
       */
#define COMPLETION_WORK                                                                            \
    (20 * TTG_WORK_MS)                /* for fitting the other links round the bottleneck...       \
                                       */
#define COMPLETION_WORK_PER_HOP 40000 /* ...which works soon or not at all */
#define HORIZON_SEARCHES 2 /* a horizon gets the work of so many, and a third of all so far */
#define BOTTLENECK_PATIENCE                                                                        \
    (4000 * TTG_WORK_MS) /* without news for this and as long as before, it retires */

/* Zones */
#define MAX_ZONE_SPAN 64 /* cycles; more leave too few frames in each to level them */
#define MAX_ZONES                                                                                  \
    10 /* four at the ends, and the four primes that a span may hold, with room to spare */
#define REPACK_FRAMES 18  /* their subsets reach nearly every sum */
#define REPACK_WORDS 512  /* of sums: enough for that many Ethernet frames, byte by byte */
#define REPACK_ROUNDS 400 /* then another choice of ends and zones is the better bet */

#endif
