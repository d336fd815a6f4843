/* The traffic as the routing LP sees it: loads in the mean over all cycles, and messages with the
 * same choice of routes merged into one demand, so that the LP's size follows the network's. */
#ifndef TTG_ENCODINGS_LP_DEMANDS_H
#define TTG_ENCODINGS_LP_DEMANDS_H

#include "bounds/windows.h"

typedef struct {
    int message;   /* one that stands for them all */
    double volume; /* of them all */
} ttg_demand;

/* A link that some message may take or leave. */
typedef struct {
    int link;
    double fixed; /* its least head and tail, and the load of the frames that must take it */
} ttg_open_link;

typedef struct {
    const ttg_instance *instance;
    const ttg_windows *windows;
    ttg_demand *demands;
    ttg_open_link *open;
    int demand_count, open_count;
    int *demand_of; /* by message; -1 where all its hops are sure */
    int *open_of;   /* by link; -1 where it is not open */
} ttg_demands;

/* Divided by a link's speed, this is the message's mean load there, in nanoseconds a cycle. */
static inline double ttg_volume(const ttg_instance *instance, int message) {
    return 8000 * (double)instance->problem->messages[message].wire_bytes /
           (double)instance->streams[message].period;
}

static inline double ttg_mean_load(const ttg_instance *instance, double volume, int link) {
    return volume / (double)instance->problem->links[link].speed_mbps;
}

/* False when memory runs out. */
bool ttg_demands_init(ttg_demands *demands, const ttg_instance *instance,
                      const ttg_windows *windows, ttg_arena *arena);

/* The plan whose routes are the windows marked in `taken`; its cycles and offsets mean nothing.
 * TTG_OK, or TTG_FAILURE without memory. */
ttg_status ttg_plan_of_windows(const ttg_demands *demands, const bool *taken, ttg_plan **plan);

#endif
