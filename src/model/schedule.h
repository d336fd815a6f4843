/* A schedule as a file states it: by name, and not necessarily valid for any problem. */
#ifndef TTG_MODEL_SCHEDULE_H
#define TTG_MODEL_SCHEDULE_H

#include "base/arith.h"
#include "base/memory.h"
#include "ttgap.h"

#define TTG_SCOPES 3
/* An optional figure that the file leaves out. */
#define TTG_UNSTATED INT64_MIN

typedef struct {
    const char *from, *to;
    ttg_time offset;
    ttg_time duration; /* optional */
    int64_t copy;
} ttg_entry_hop;

typedef struct {
    const char *name;
    int64_t cycle;
    ttg_time period; /* optional */
    ttg_entry_hop *hops;
    int hop_count;
} ttg_entry;

struct ttg_schedule {
    ttg_arena arena; /* owns every array and name */
    ttg_time integration_cycle;
    ttg_time makespan, gap, lower_bound[TTG_SCOPES]; /* optional */
    ttg_scope proved;
    const char *proved_by; /* the engine that closed the proof; may be NULL */
    /* Of a repair: the released messages that moved, and a proved least count of them. */
    const char **moved;
    int moved_count;
    int64_t moved_lower_bound; /* optional; `moved` is stated with it */
    ttg_entry *entries;
    int entry_count;
};

/* Entries to fill in, with every optional figure unstated; NULL when memory runs out. */
ttg_schedule *ttg_schedule_create(ttg_time integration_cycle, int entry_count);
ttg_schedule *ttg_schedule_copy(const ttg_schedule *schedule);

/* Whether some hop is of a copy other than 0. */
bool ttg_entry_has_copies(const ttg_entry *entry);
/* The oldest version of the file format that can hold the schedule: 1 or 2. */
int ttg_schedule_version(const ttg_schedule *schedule);

#endif
