/* How much a set of periodic frames must put into the busiest cycle, whatever cycles they take.
 *
 * With one period this is a lower bound for P||Cmax, with cycles as machines (Dell'Amico and
 * Martello, "Optimal scheduling of tasks on identical parallel processors", 1995). Groups with
 * coprime periods add up, by the Chinese remainder theorem. */
#ifndef TTG_BOUNDS_PEAK_H
#define TTG_BOUNDS_PEAK_H

#include "base/arith.h"
#include "base/budget.h"

/* Frames whose periods have a larger lcm than this are left out of a load. */
#define TTG_MAX_SPAN (INT64_C(1) << 20)
#define TTG_MAX_GROUPS 8 /* period 1, and the at most 7 primes of a span */

typedef struct {
    int frame; /* the caller's name for it */
    ttg_time weight;
    int64_t period;  /* in cycles */
    uint64_t cycles; /* where the period is at most 64: a bit for each cycle that it may take */
} ttg_load_term;

/* The methods of the rule `load` in docs/certificate.md. */
typedef enum { TTG_BY_MEAN, TTG_BY_SUMS, TTG_BY_SEARCH } ttg_peak_method;

/* Some cycle holds `claim` or more of these terms. */
typedef struct {
    ttg_peak_method method;
    ttg_time claim;
    int first, count;
} ttg_peak_group;

/* The groups' periods are coprime, so their busiest cycles coincide and their claims add up. */
typedef struct {
    ttg_time load;
    ttg_peak_group groups[TTG_MAX_GROUPS];
    int group_count;
} ttg_peak;

/* Scratch space, and a memory of the groups already worked out. */
typedef struct ttg_peak_finder ttg_peak_finder;

ttg_peak_finder *ttg_peak_finder_create(void);
void ttg_peak_finder_free(ttg_peak_finder *finder);

/* Reorders the terms, to which the groups refer. */
ttg_peak ttg_find_peak(ttg_peak_finder *finder, ttg_load_term *terms, int count,
                       ttg_budget *budget);

static inline uint64_t ttg_all_cycles(int64_t count) {
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

#endif
