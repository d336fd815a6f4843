/* The coarsest grid of offsets that loses no makespan. */
#ifndef TTG_ENCODINGS_SMT_GRID_H
#define TTG_ENCODINGS_SMT_GRID_H

#include "model/instance.h"

/* The offsets origin + step × unit, for step = 0, 1, 2, ...; both are multiples of the tick. */
typedef struct {
    ttg_time origin, unit;
} ttg_grid;

/* Any valid schedule can be moved onto this grid, with the same routes, cycles and orders, and no
 * frame later than it was. Takes time in proportion to messages × links. */
ttg_grid ttg_grid_of(const ttg_instance *instance);

static inline int64_t ttg_step_at_or_after(ttg_grid grid, ttg_time time) {
    return ttg_ceil_div(time - grid.origin, grid.unit);
}

static inline int64_t ttg_step_at_or_before(ttg_grid grid, ttg_time time) {
    return ttg_floor_div(time - grid.origin, grid.unit);
}

/* From a hop's offset to its arrival. */
static inline ttg_time ttg_flight(const ttg_problem *problem, int message, int link) {
    return ttg_duration(problem, message, link) + problem->links[link].delay;
}

/* The least time from a hop into a destination to the first hop on its path; seldom positive. */
static inline ttg_time ttg_latency_tie(const ttg_problem *problem, int message, int link) {
    return ttg_flight(problem, message, link) - problem->messages[message].max_latency;
}

/* The least time between the hops that bring two frames to a queue which the first leaves first. */
static inline ttg_time ttg_order_tie(const ttg_problem *problem, int first, int first_link,
                                     int second, int second_link) {
    return ttg_time_to_ready(problem, first, first_link) + ttg_order_margin(problem) -
           ttg_time_to_ready(problem, second, second_link);
}

/* A longer limit follows from `compactness`. */
static inline bool ttg_latency_binds(const ttg_instance *instance, int message) {
    return instance->problem->messages[message].max_latency < instance->integration_cycle;
}

#endif
