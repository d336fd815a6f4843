/* How much of a run's limit is gone. Under a time limit the clock reads the time; under a work
 * limit it counts the engines' work, so that nothing depends on the machine's load. */
#ifndef TTG_SOLVE_CLOCK_H
#define TTG_SOLVE_CLOCK_H

#include "solve/solver.h"

typedef struct {
    const ttg_solver *solver;
    double start;   /* a time of ttg_now */
    int64_t work;   /* done, as if by one thread: the longest slice of each round */
    double closing; /* seconds before the limit that are kept for writing the schedule */
    int copies;     /* how many hops will be written for each that the search places */
} ttg_clock;

ttg_clock ttg_clock_start(const ttg_solver *solver);

/* Both in units of work, whichever is being counted: so far, and when the search must end. */
int64_t ttg_clock_now(const ttg_clock *clock);
int64_t ttg_clock_end(const ttg_clock *clock);
/* That moment as a time of ttg_now; infinite under a work limit. */
double ttg_clock_deadline(const ttg_clock *clock, int64_t moment);

/* Keeps the time to verify and write a plan of so many hops, which took so long to verify. */
void ttg_clock_keep_closing(ttg_clock *clock, int64_t hops, double verify_seconds);

static inline int64_t ttg_as_work(double seconds) {
    return (int64_t)(seconds * (double)TTG_WORK_SECOND);
}

#endif
