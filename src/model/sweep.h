/* Finds the frames of one link whose intervals overlap and that ever share a cycle, without
 * unrolling the cluster cycle.
 *
 * A sweep by start finds the pairs that overlap in time. With long periods most such pairs never
 * share a cycle, and there can be quadratically many. So where that is cheaper, each two periods
 * are swept apart, by cycle modulo their gcd: then every pair that the sweep looks at meets. */
#ifndef TTG_MODEL_SWEEP_H
#define TTG_MODEL_SWEEP_H

#include <stdbool.h>

#include "base/arith.h"

typedef struct {
    int64_t key; /* the sweep's own: frames are sorted by this, then by start */
    ttg_time start, end;
    int64_t period, cycle;
    int message, hop; /* `hop` is its place in the plan */
} ttg_swept;

/* Is told of each pair, the one that starts first first; returns whether to go on. */
typedef bool ttg_pair_visitor(void *context, const ttg_swept *first, const ttg_swept *second);

/* Reorders the frames. Two frames of one message make no pair. */
void ttg_sweep(ttg_swept *frames, int count, ttg_pair_visitor *visit, void *context);

#endif
