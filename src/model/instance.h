/* What a search works on: a problem, its integration cycle, and the pins of an original. */
#ifndef TTG_MODEL_INSTANCE_H
#define TTG_MODEL_INSTANCE_H

#include "model/copies.h"
#include "model/schedule.h"

typedef struct {
    int link;
    ttg_time offset;
} ttg_hop;

/* A message in terms of integration cycles. */
typedef struct {
    int64_t period; /* in cycles */
    /* The pinned cycle, or else those that overlap the time from release to deadline. The range
     * may be empty, and the frame need not fit into the cycles at its ends. */
    int64_t first_cycle, last_cycle;
    bool pinned;   /* the original fixes its cycle */
    ttg_hop *pins; /* hops to keep exactly: in any order, and not necessarily connected */
    int pin_count;
    /* The pins as the original words them, or NULL, and which of those hops outlast the drops;
     * both cover all copies. In `pins`, an offset outside the integration cycle is moved to just
     * outside it. */
    const ttg_entry *entry;
    bool *kept;
} ttg_stream;

/* Whether two frames ever share a cycle. By the Chinese remainder theorem they do exactly when
 * their first cycles agree modulo the gcd of their periods. */
static inline bool ttg_cycles_meet(int64_t period, int64_t cycle, int64_t other_period,
                                   int64_t other_cycle) {
    return (cycle - other_cycle) % ttg_gcd(period, other_period) == 0;
}

typedef struct {
    ttg_arena arena;
    const ttg_problem *stated;    /* as the user gave it */
    const ttg_problem *problem;   /* with a message for each copy (model/copies.h) */
    const ttg_schedule *original; /* may be NULL */
    ttg_time integration_cycle;
    ttg_stream *streams;            /* one for each message */
    TTG_VECTOR(const char *) notes; /* dropped pins; changed periods and durations */
    /* Names a pin whose link is gone or whose cycle is out of range, which makes the instance
     * infeasible and unfit for searching; otherwise NULL. */
    const char *broken_pin;
} ttg_instance;

/* `fallback_cycle` stands in for the gcd of the periods, where it is not 0: a schedule's own.
 * The problem and the original (may be NULL) must outlive the instance. */
ttg_status ttg_instance_create(const ttg_problem *problem, const ttg_schedule *original,
                               ttg_time fallback_cycle, ttg_instance **instance, ttg_error **error);
void ttg_instance_free(ttg_instance *instance);

#endif
