/* A short pattern in place of the cluster cycle.
 *
 * Over a pattern of H cycles, a frame of period p is taken to recur every gcd(p, H) cycles. That
 * covers all its true occurrences, and is exact where p divides H. */
#ifndef TTG_ANALYSIS_FOLD_H
#define TTG_ANALYSIS_FOLD_H

#include <stdbool.h>

#include "base/arith.h"

/* Something that takes up [start, end) of one integration cycle in every `period`. */
typedef struct {
    ttg_time start, end;
    int64_t period, cycle;
    int64_t bytes;
} ttg_recurrence;

/* Chooses H and returns it. Each period becomes its gcd with H, and each cycle is reduced to suit.
 * The items end up sorted by start. `exact` tells whether all periods stayed as they were. */
int ttg_fold(ttg_recurrence *items, int count, bool *exact);

#endif
