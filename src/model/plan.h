/* A schedule by index, as searches exchange it: a route tree, a cycle and offsets for each
 * message of the instance, and so for each copy. */
#ifndef TTG_MODEL_PLAN_H
#define TTG_MODEL_PLAN_H

#include "model/instance.h"

typedef struct {
    int64_t cycle;
    int first_hop, hop_count;
} ttg_placement;

typedef struct {
    TTG_VECTOR(ttg_placement) placements; /* in the order of the problem's messages */
    TTG_VECTOR(ttg_hop) hops;
    ttg_time makespan;
} ttg_plan;

/* These two give NULL when memory runs out. */
ttg_plan *ttg_plan_create(void);
ttg_plan *ttg_plan_copy(const ttg_plan *plan);
void ttg_plan_free(ttg_plan *plan);

/* Appends the next message and updates the makespan; false when memory runs out. The hops come
 * in any order and are stored by offset, so in a valid plan each follows its parent. */
bool ttg_plan_add(ttg_plan *plan, const ttg_problem *problem, int64_t cycle, const ttg_hop *hops,
                  int hop_count);

static inline const ttg_hop *ttg_plan_hops(const ttg_plan *plan, int message) {
    return plan->hops.items + plan->placements.items[message].first_hop;
}

/* The message's hop on that link, or NULL. */
const ttg_hop *ttg_plan_find(const ttg_plan *plan, int message, int link);

/* Whether the two agree in all that the scope fixes. */
bool ttg_plans_agree(const ttg_plan *a, const ttg_plan *b, ttg_scope scope);

/* With names, periods, durations, makespan and gap, but no bounds; NULL when memory runs out. */
ttg_schedule *ttg_plan_to_schedule(const ttg_instance *instance, const ttg_plan *plan);
/* Of a schedule that obeys `completeness` and `route`; NULL when memory runs out. Of any other
 * it keeps what the problem knows, and a missing message gets the cycle -1 and no hops. */
ttg_plan *ttg_plan_from_schedule(const ttg_instance *instance, const ttg_schedule *schedule);

#endif
