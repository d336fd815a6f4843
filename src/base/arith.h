/* Integer arithmetic on times. Sums of validated times cannot overflow (model/limits.h); anything
 * else goes through the saturating forms here. */
#ifndef TTG_BASE_ARITH_H
#define TTG_BASE_ARITH_H

#include <stdint.h>

typedef int64_t ttg_time;

/* Later than any valid time, with room to add a few more. */
#define TTG_NEVER (INT64_MAX / 4)

static inline int64_t ttg_min(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t ttg_max(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static inline int64_t ttg_add(int64_t a, int64_t b) {
    int64_t sum;
    if (__builtin_add_overflow(a, b, &sum))
        return b > 0 ? INT64_MAX : INT64_MIN;
    return sum;
}

static inline int64_t ttg_mul(int64_t a, int64_t b) {
    int64_t product;
    if (__builtin_mul_overflow(a, b, &product))
        return (a < 0) == (b < 0) ? INT64_MAX : INT64_MIN;
    return product;
}

/* The divisor is positive; the dividend may have either sign. */
static inline int64_t ttg_floor_div(int64_t a, int64_t b) {
    return a / b - (a % b < 0);
}

static inline int64_t ttg_ceil_div(int64_t a, int64_t b) {
    return a / b + (a % b > 0);
}

static inline ttg_time ttg_round_up(ttg_time time, ttg_time step) {
    return step == 1 ? time : ttg_ceil_div(time, step) * step;
}

static inline ttg_time ttg_round_down(ttg_time time, ttg_time step) {
    return step == 1 ? time : ttg_floor_div(time, step) * step;
}

static inline int64_t ttg_gcd(int64_t a, int64_t b) {
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Of positive numbers; INT64_MAX where it does not fit. */
static inline int64_t ttg_lcm(int64_t a, int64_t b) {
    return a == INT64_MAX || b == INT64_MAX ? INT64_MAX : ttg_mul(a / ttg_gcd(a, b), b);
}

#endif
