/* What differs between two schedules, by name alone: it needs no problem. */
#ifndef TTG_REPAIR_DIFF_H
#define TTG_REPAIR_DIFF_H

#include "model/schedule.h"

typedef enum { TTG_ADDED, TTG_REMOVED, TTG_MOVED } ttg_change_kind;

typedef struct {
    const char *name;
    ttg_change_kind kind;
    /* What differs in a moved message. Periods and durations count where both schedules state
     * them, and another integration cycle is another cycle for every message. */
    bool cycle, period, route, offsets, durations;
} ttg_message_change;

typedef struct {
    const char *name;
    int sends, receives; /* how many messages it sends, and receives, otherwise than before */
} ttg_device_change;

struct ttg_diff {
    TTG_VECTOR(ttg_message_change) messages; /* sorted by name */
    TTG_VECTOR(ttg_device_change) devices;   /* sorted by name */
    int counts[TTG_MOVED + 1];               /* of the messages, by kind */
    int unchanged;
};

#endif
