/* What a schedule asks of each device's table and frame memory. */
#ifndef TTG_ANALYSIS_DEVICES_H
#define TTG_ANALYSIS_DEVICES_H

#include "model/plan.h"

typedef struct {
    /* Its sends, one for each message, copy and distinct offset: counted each time that they recur
     * in a cluster cycle (TTG_NEVER where that is too many to count), and counted once. */
    int64_t table_entries, distinct_sends;
    int64_t buffer_bytes; /* the peak of TT frames held, from first bit in to last bit out */
    bool buffer_is_exact; /* otherwise an upper bound: the cluster cycle is too long to unroll */
    bool table_fits, buffer_fits;
} ttg_device_use;

/* Fills in one for each node, from a valid plan. False without memory. */
bool ttg_measure_devices(const ttg_instance *instance, const ttg_plan *plan, ttg_device_use *uses);

#endif
