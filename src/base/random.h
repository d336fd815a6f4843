/* A small seeded generator (SplitMix64), the same on every platform. */
#ifndef TTG_BASE_RANDOM_H
#define TTG_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} ttg_random;

static inline uint64_t ttg_random_next(ttg_random *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15u;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebu;
    return bits ^ (bits >> 31);
}

/* From 0 to count - 1. */
static inline int ttg_random_below(ttg_random *random, int count) {
    return (int)(((ttg_random_next(random) >> 32) * (uint64_t)count) >> 32);
}

/* From low to high, both included. */
static inline int64_t ttg_random_between(ttg_random *random, int64_t low, int64_t high) {
    return low + (int64_t)(ttg_random_next(random) % (uint64_t)(high - low + 1));
}

/* In [0, 1). */
static inline double ttg_random_unit(ttg_random *random) {
    return (double)(ttg_random_next(random) >> 11) * 0x1p-53;
}

#endif
