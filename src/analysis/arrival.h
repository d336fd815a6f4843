/* An arrival curve: the most work, in nanoseconds on a port's link, that some RC messages can bring
 * to that port within a closed window of a given length.
 *
 * Each message is a staircase of one frame for every bandwidth allocation gap. The frames that come
 * over one input link are also shaped by it: after the first they arrive no faster than that link
 * carries them (see Le Boudec and Thiran, "Network Calculus", 2001). */
#ifndef TTG_ANALYSIS_ARRIVAL_H
#define TTG_ANALYSIS_ARRIVAL_H

#include "analysis/agenda.h"
#include "analysis/service.h"

/* One RC message at one port. */
typedef struct {
    int message, hop;
    int priority;
    int input;                         /* the link that it comes over; -1 at its source */
    ttg_time duration, input_duration; /* of a frame, on the port's link and on that one */
    ttg_time bag, jitter;              /* the jitter is TTG_NEVER behind an overloaded port */
    int64_t bytes;
} ttg_inflow;

/* The work of a window x is at most burst + x * rate / scale. */
typedef struct {
    ttg_wide burst, rate;
} ttg_leaky_bucket;

/* A window that only grows, so that the staircases are climbed once. */
typedef struct {
    const ttg_inflow *inflows;
    int inflow_count;
    struct ttg_step *steps; /* one for each inflow */
    struct ttg_input *inputs;
    int input_count;
    int *input_of; /* by link + 1; all 0 between calls */
    ttg_agenda agenda;
    int64_t effort; /* steps taken so far */
} ttg_arrival;

/* With room for so many inflows; a lack of memory shows in the arena. */
void ttg_arrival_init(ttg_arrival *arrival, ttg_arena *arena, int most_inflows, int link_count);
/* Starts anew, with a window of 0. */
void ttg_arrival_start(ttg_arrival *arrival, const ttg_inflow *inflows, int count);

/* Grows the window to this length, and gives its work; at most TTG_NEVER. */
ttg_time ttg_arrival_at(ttg_arrival *arrival, ttg_time window);
/* From the present window until just before `*end`, the curve stays below a straight line that
 * starts at its present value. Gives the line's value at `*end`. */
ttg_time ttg_arrival_piece(const ttg_arrival *arrival, ttg_time window, ttg_time *end);

/* Rounded up. The scale is at most 2^62. */
ttg_leaky_bucket ttg_arrival_bucket(const ttg_arrival *arrival, int64_t scale);

#endif
