/* The frames on each link of a partial schedule, and which of them a new frame would displace. */
#ifndef TTG_REPAIR_OCCUPANCY_H
#define TTG_REPAIR_OCCUPANCY_H

#include "base/random.h"
#include "model/plan.h"

/* The cost of what is not to be had. Sums of it do not overflow. */
#define TTG_PROHIBITIVE (INT64_C(1) << 40)

typedef struct {
    int link;
    int parent; /* the hop that it continues, which comes earlier; -1 at the source */
    int copy;
    ttg_time offset;
    ttg_time pin; /* the offset that it is to get, or TTG_NEVER for any */
} ttg_position_hop;

/* Where a message is sent, with its copies one after the other. */
typedef struct {
    int64_t cycle;
    TTG_VECTOR(ttg_position_hop) hops;
} ttg_position;

typedef struct {
    ttg_time start, end;
    ttg_time ready; /* in the switch that it leaves, if that keeps the order; else TTG_NEVER */
    int64_t period, cycle;
    int message;
} ttg_occupant;

typedef struct {
    TTG_VECTOR(ttg_occupant) frames; /* by start */
    ttg_time longest;                /* no frame is longer */
    ttg_time longest_wait;           /* from `ready` to `start` */
    double load;                     /* the time taken in an average cycle */
} ttg_occupied_link;

typedef struct {
    const ttg_instance *instance;
    ttg_time horizon;
    ttg_arena arena; /* also shows a lack of memory elsewhere */
    ttg_occupied_link *links;
    /* For the user to set: by message, what it costs to displace it, and the seed of the noise. */
    int64_t *evictions;
    uint32_t salt;
    /* The messages that the position at hand displaces, which so cost nothing more. */
    int *evicted, evicted_count;
    bool *is_evicted;
    ttg_random random;
    int64_t work;
} ttg_occupancy;

/* False without memory; free it either way. */
bool ttg_occupancy_init(ttg_occupancy *occupancy, const ttg_instance *instance, ttg_time horizon,
                        uint64_t seed);
void ttg_occupancy_free(ttg_occupancy *occupancy);

void ttg_occupy(ttg_occupancy *occupancy, int message, const ttg_position *position);
void ttg_vacate(ttg_occupancy *occupancy, int message, const ttg_position *position);

/* The frames that one would break `contention` or `order` with. */
typedef struct {
    int64_t cost;
    ttg_time later, earlier; /* the least shift, each way, that clears one; TTG_NEVER for none */
} ttg_obstacles;

/* Adds what is in the frame's way. With `evict`, those messages then count as displaced. */
void ttg_find_obstacles(ttg_occupancy *occupancy, int link, const ttg_occupant *frame, bool evict,
                        ttg_obstacles *obstacles);
void ttg_forget_evicted(ttg_occupancy *occupancy);

/* The times at which the frame may be ready without breaking `order` with one that stays. */
void ttg_find_queue_place(ttg_occupancy *occupancy, int link, const ttg_occupant *frame,
                          ttg_time *first, ttg_time *last);

/* Makes `evicted` just what the position displaces, and gives the cost of that. */
int64_t ttg_list_evicted(ttg_occupancy *occupancy, int message, const ttg_position *position);

#endif
