#include "analysis/fold.h"

#include <stdlib.h>

#include "analysis/tuning.h"

static int by_period(const void *left, const void *right) {
    const ttg_recurrence *a = left, *b = right;
    return (a->period > b->period) - (a->period < b->period);
}

static int by_start(const void *left, const void *right) {
    const ttg_recurrence *a = left, *b = right;
    return (a->start > b->start) - (a->start < b->start);
}

/* Takes in as many of the period's factors as the limit allows, the smallest first. */
static int64_t extend(int64_t pattern, int64_t period, int64_t limit) {
    int64_t rest = period / ttg_gcd(period, pattern);
    for (int64_t factor = 2; rest > 1 && pattern * factor <= limit;)
        if (rest % factor == 0) {
            rest /= factor;
            pattern *= factor;
        } else {
            factor++;
        }
    return pattern;
}

int ttg_fold(ttg_recurrence *items, int count, bool *exact) {
    *exact = true;
    if (count == 0)
        return 1;
    int64_t limit =
        ttg_min(TTG_FOLD_MOST_CYCLES, ttg_max(TTG_FOLD_LEAST_CYCLES, TTG_FOLD_WORK / count));
    int64_t pattern = 1;
    qsort(items, (size_t)count, sizeof *items, by_period);
    for (int i = 0; i < count; i++)
        if (i == 0 || items[i].period != items[i - 1].period)
            pattern = extend(pattern, items[i].period, limit);
    for (int i = 0; i < count; i++) {
        *exact &= pattern % items[i].period == 0;
        items[i].period = ttg_gcd(items[i].period, pattern);
        items[i].cycle %= items[i].period;
    }
    qsort(items, (size_t)count, sizeof *items, by_start);
    return (int)pattern;
}
