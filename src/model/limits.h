/* What validation lets through. The time limits are chosen with the count limits, so that a sum
 * of one duration or delay per message, link or node stays below TTG_NEVER. */
#ifndef TTG_MODEL_LIMITS_H
#define TTG_MODEL_LIMITS_H

#include "ttgap.h"

#define TTG_MAX_NESTING 30
/* Keys, values, lists and maps: in one node, link or message of a JSON file. */
#define TTG_MAX_ITEM_VALUES 1000000
/* Of a CSV file, without its empty rows. */
#define TTG_MAX_ROWS 1000000
#define TTG_MAX_CELLS 8000000
#define TTG_MAX_NODES 10000
#define TTG_MAX_LINKS 100000    /* directed */
#define TTG_MAX_MESSAGES 250000 /* time-triggered ones, with all their copies; and RC ones */
#define TTG_MAX_PRIORITY 7
#define TTG_MAX_VL_ID 65535
#define TTG_MAX_CAPACITY INT64_C(1000000000000000) /* of a table or a buffer */
#define TTG_MAX_WIRE_BYTES 500000000
#define TTG_MAX_SPEED_MBPS INT64_C(1000000000000000)
/* The integration cycle, the sync window, the tick, the precision, a delay, a frame's duration. */
#define TTG_MAX_CYCLE_NS INT64_C(4000000000000)
/* A period, release, deadline or latency. */
#define TTG_MAX_PERIOD_NS INT64_C(1000000000000000)
/* Of each rule, a verdict lists this many violations at most: clashes come in pairs. */
#define TTG_MAX_VIOLATIONS 100000

#endif
