/* Tells the solver's callback of each change of the makespan or the bound, and now and then of
 * none. */
#ifndef TTG_SOLVE_PROGRESS_H
#define TTG_SOLVE_PROGRESS_H

#include "solve/clock.h"
#include "solve/incumbent.h"

/* What was last reported; starts as {0}. */
typedef struct {
    ttg_time target, bound;
    double seconds;
} ttg_progress_report;

void ttg_report_progress(ttg_progress_report *last, const ttg_clock *clock,
                         const ttg_incumbent *incumbent);

#endif
