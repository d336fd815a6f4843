/* The delay of one priority at one port: the horizontal deviation between its arrival curve and
 * what higher priorities leave of the service curve. docs/analysis.md derives it. */
#ifndef TTG_ANALYSIS_QUEUE_H
#define TTG_ANALYSIS_QUEUE_H

#include "analysis/arrival.h"

/* Room for one queue at a time. It ends with free(service.stretches.items). */
typedef struct {
    ttg_arrival own, higher;
    ttg_service service;
    int64_t steps; /* taken by all calls so far */
} ttg_queue_room;

typedef struct {
    const ttg_timeline *timeline;
    const ttg_inflow *inflows; /* those of higher priorities, then the queue's own */
    int higher_count, own_count;
    ttg_time lower; /* the longest frame of a lower priority or of best effort */
} ttg_queue;

/* Bounds the time from entering the queue until the last bit has left, or gives TTG_NEVER. False
 * without memory. */
bool ttg_queue_delay(ttg_queue_room *room, const ttg_queue *queue, ttg_time *delay);

#endif
