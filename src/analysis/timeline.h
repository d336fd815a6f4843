/* When each link is free of time-triggered frames and of the sync window. */
#ifndef TTG_ANALYSIS_TIMELINE_H
#define TTG_ANALYSIS_TIMELINE_H

#include "model/plan.h"

typedef struct {
    ttg_time start, end;
} ttg_free_interval;

typedef struct {
    ttg_time length; /* of the pattern, which repeats; 0 where the link is always free */
    /* In order, and without those that are too short for every RC frame. The last may reach into
     * the next repetition. Where the cycles are folded, the link is free at least then. */
    TTG_VECTOR(ttg_free_interval) gaps;
} ttg_timeline;

/* One for each link, or NULL when memory runs out. `work` is increased by what it took. */
ttg_timeline *ttg_timelines_create(const ttg_instance *instance, const ttg_plan *plan,
                                   int64_t *work);
void ttg_timelines_free(ttg_timeline *timelines, const ttg_problem *problem);

#endif
