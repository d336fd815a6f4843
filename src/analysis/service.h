/* The service curve of a port under timely block, as its inverse: how long the port can be held up
 * while it does so much work.
 *
 * A frame of at most `guard` nanoseconds may always start from the beginning of a gap until `guard`
 * before its end. Those stretches are open, and all else counts as blocked. See Zhao, Pop and
 * others, "Timing analysis of rate-constrained traffic in TTEthernet using network calculus",
 * Real-Time Systems, 2017. */
#ifndef TTG_ANALYSIS_SERVICE_H
#define TTG_ANALYSIS_SERVICE_H

#include "analysis/timeline.h"

__extension__ typedef __int128 ttg_wide;

typedef struct {
    ttg_time blocked, open; /* a blocked stretch, and the open one that follows it */
} ttg_stretch;

/* Starts as {0}, may be set up again and again, and ends with free(stretches.items). */
typedef struct {
    TTG_VECTOR(ttg_stretch) stretches; /* one repetition; none where the link is always free */
    ttg_time length, open;             /* of a repetition; the port never serves if `open` is 0 */
    ttg_time latency;                  /* work w takes at most latency + w * length / open */
} ttg_service;

/* False without memory. */
bool ttg_service_set(ttg_service *service, const ttg_timeline *timeline, ttg_time guard);

/* The most blocked time that can pass, from any instant, until `work` of open time has passed and
 * the port is open; at most TTG_NEVER. It is the same for all work up to `*reach`. */
ttg_time ttg_service_holdup(const ttg_service *service, ttg_time work, ttg_time *reach);

#endif
