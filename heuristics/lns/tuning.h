/* Every tuning number of the searches that build on the solver. */
#ifndef TTG_HEURISTICS_LNS_TUNING_H
#define TTG_HEURISTICS_LNS_TUNING_H

/* Large neighbourhoods */
#define MAX_PLAN_HOPS 4000 /* with more, one neighbourhood costs more than it gains */
/* many small searches beat a few large ones */
#define NEIGHBOURHOOD_WORK (10 * TTG_WORK_MS / 3)
#define NEIGHBOURHOOD_WORK_PER_HOP (TTG_WORK_MS / 60)
#define FIRST_RELAXED 10 /* messages; the number then adapts, but not below the next */
#define LEAST_RELAXED 3
#define RELAXED_GROWTH 1.04 /* with the next two: two thirds or more are decided in time */
#define RELAXED_SHRINK 0.92
#define DRIFT_SHRINK 0.85
/* of neighbourhoods only look for another plan as short, to leave a plateau */
#define DRIFT_PERCENT 30
#define BUSY_NOISE 0.3 /* any link within so much of the busiest may be the centre */
#define TIME_NOISE 0.1 /* of the makespan, so that no two neighbourhoods are the same */
/* how much farther a message counts, by shape, if it is off that link */
#define AROUND_ASIDE 0.15
#define ENDS_ASIDE 0.05
#define LINK_ASIDE 0.7

/* The bottleneck first */
#define LEAST_BOTTLENECK_FRAMES 30 /* with fewer, the ends are all there is */
/* with more, a solver for each horizon takes too long to make */
#define MAX_BOTTLENECK_HOPS 200000
#define LEAST_END_DEPTH 8 /* frames sequenced at each end: fewer seldom get past the ramp */
#define MOST_END_DEPTH 24 /* more leave too few frames to level the zones */
#define END_DEPTH_STEP 2  /* after each failure; past the most it starts over */
#define ZONE_TRIES 40     /* for one pair of ends */
/* of those, the first keep all sequenced frames, which are sure to fit */
#define WHOLE_END_TRIES 6
/* for fitting the other links round the bottleneck... */
#define COMPLETION_WORK (20 * TTG_WORK_MS)
#define COMPLETION_WORK_PER_HOP 40000 /* ...which works soon or not at all */
#define HORIZON_SEARCHES 2 /* a horizon gets the work of so many, and a third of all so far */
/* without news for this and as long as before, it retires */
#define BOTTLENECK_PATIENCE (4000 * TTG_WORK_MS)
/* ...or for longer in a long run: the last time units are a matter of many tries */
#define PATIENCE_PER_LIMIT (400 * TTG_WORK_MS)

/* Zones */
#define MAX_ZONE_SPAN 64 /* cycles; more leave too few frames in each to level them */
/* four at the ends, and the four primes that a span may hold, with room to spare */
#define MAX_ZONES 10
#define REPACK_FRAMES 18 /* their subsets reach nearly every sum */
#define REPACK_WORDS 512 /* of sums: enough for that many Ethernet frames, byte by byte */
/* one frame in so many changes bins without need, so that repacking does not stall */
#define STRAY_ODDS 8
#define LEAST_LEAN 0.2    /* of a group with two zones, each gets about this share or more */
#define REPACK_ROUNDS 400 /* then another choice of ends and zones is the better bet */

#endif
