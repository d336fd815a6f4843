/* The tuning numbers of the bounds. None can make a bound wrong, only weaker or slower. */
#ifndef TTG_BOUNDS_TUNING_H
#define TTG_BOUNDS_TUNING_H

/* ---- Windows ---- */

/* A quarter of a gigabyte. */
#define MAX_WINDOWS 8000000
/* Messages times links: a pass over more takes several seconds, and cannot be cut into slices. */
#define MAX_SURVEY 40000000
/* Measured, like the other works: a nanosecond of one core is about one unit. */
#define WINDOW_WORK_PER_ARC 6

/* ---- The load bound ---- */

/* So many thresholds of head and tail, the best by mean load, get the exact peak on each link. */
#define LOAD_THRESHOLDS 6
/* The bit set of subset sums has this many words, which stays within the processor's cache. */
#define SUM_WORDS 4096
/* With more frames, nearly every multiple of their gcd is a sum. */
#define MAX_SUM_TERMS 64
/* Enumeration stays within the checker's limits, even with no pruning at all. */
#define MAX_SEARCH_TERMS 16
#define MAX_PLACEMENTS 300000
/* A search meets the same few groups of frames again and again. */
#define MEMORY_SLOTS 1024

/* ---- The Lagrangian bound ---- */

#define ASCENT_WORK_PER_LINK 6
/* Only the few frames that can come first, or last, make it pay to shorten a priced interval. */
#define EDGE_FRAMES 24
/* A third sweep over the intervals' ends changes nothing. */
#define MARGIN_SWEEPS 2
/* The horizon settles within so many rounds; if not, its steps double. */
#define PATIENT_ROUNDS 3

/* ---- The congestion bound ---- */

#define CONTRACTION_WORK_PER_HOP 10
#define CONTRACTION_WORK_PER_ITEM 600
/* The routing LP is the better bound up to so many messages times links. */
#define CONGESTION_LEAST_SIZE 4000000
/* The first contraction is quick. Each next one has twice the parts, and follows a better plan, up
 * to a size at which a round over 20,000 messages takes a second. */
#define FEWEST_PARTS 32
#define MOST_PARTS 128
/* On one contraction; more gain under a thousandth. */
#define CONGESTION_ROUNDS 8
/* A makespan's worth of load multiplies a link's price by e to this power. Less converges slowly,
 * and more makes the prices swing. */
#define CONGESTION_STEP 40.0
/* So much of the mean prices is kept from round to round, since the early prices are poor. */
#define CONGESTION_MEMORY 0.3

#endif
