/* A schedule in the making, which need not be valid yet. All that the rules ask of one message
 * alone is worked out here, in whole ticks, so the searches only add and compare. */
#ifndef TTG_HEURISTICS_DRAFT_H
#define TTG_HEURISTICS_DRAFT_H

#include "base/budget.h"
#include "base/random.h"
#include "heuristics/lanes.h"
#include "model/plan.h"

/* One hop of a trip. */
typedef struct ttg_leg {
    ttg_time offset;
    ttg_time due;              /* the last offset that delays nothing beyond a target makespan */
    ttg_time busy;             /* the duration, rounded up to ticks */
    ttg_time lead;             /* the least time from the parent's offset to this one */
    ttg_time earliest, latest; /* its offset, were the message alone */
    ttg_time tail;             /* the least time from its offset to the end of all below it */
    ttg_time span;             /* the most time from its root's offset to this one, or TTG_NEVER */
    ttg_time pin;              /* TTG_NEVER where it has none */
    const int *lane;           /* its trip's */
    struct ttg_leg *next;      /* on its link, in a sequence */
    int rank;                  /* in a sequence */
    int message, link;
    int up, root; /* how many legs back its parent and its first hop are; 0 for a first hop */
} ttg_leg;

/* A message's route, cycle and offsets. Each leg comes after its parent. */
typedef struct {
    ttg_leg *legs;
    int count, capacity;
    int message;
    int64_t cycle;
    int *lane;  /* see lanes.h */
    bool bound; /* by a latency */
} ttg_trip;

typedef struct {
    ttg_arena arena; /* for all parts of a search: `failed` tells lack of memory from bad luck */
    const ttg_instance *instance;
    const ttg_problem *problem;
    ttg_scope scope; /* what must stay as it is */
    bool latent;     /* some latency may bind */
    ttg_budget *budget;
    ttg_random random;
    ttg_lanes lanes;
    ttg_trip *trips;             /* one for each message */
    int *entry, *leg_at, *links; /* scratch space, one for each node */
    ttg_hop *hops;
} ttg_draft;

/* After either result, the draft ends with ttg_arena_free. */
bool ttg_draft_init(ttg_draft *draft, const ttg_instance *instance, uint64_t seed);
/* Takes the plan's routes, cycles and offsets. False without memory or when stopped. */
bool ttg_draft_adopt(ttg_draft *draft, const ttg_plan *plan);
/* Whether each message could make its trip, were it alone. */
bool ttg_draft_fits(const ttg_draft *draft);
/* NULL without memory. */
ttg_plan *ttg_draft_to_plan(const ttg_draft *draft);
ttg_time ttg_draft_makespan(const ttg_draft *draft);
int ttg_draft_leg_count(const ttg_draft *draft);
/* How long a first hop takes on average: the scale of all differences that matter. */
double ttg_draft_mean_frame(const ttg_draft *draft);
/* Why a step gave up: TTG_FAILURE without memory, else TTG_UNKNOWN. */
ttg_status ttg_draft_setback(const ttg_draft *draft);

/* Charges for a part of a step that only the stop flag may cut short; false once that is set. */
static inline bool ttg_draft_charge(const ttg_draft *draft, int64_t work) {
    draft->budget->work -= work;
    return !ttg_stopped(draft->budget);
}

static inline bool ttg_draft_chance(ttg_draft *draft, double probability) {
    return ttg_random_unit(&draft->random) < probability;
}

static inline bool ttg_may_reroute(const ttg_draft *draft, int message) {
    return draft->scope == TTG_SCOPE_GLOBAL && draft->problem->messages[message].route_length == 0;
}

/* The cycles to try for a trip, its own first: all that it may take, or a random `most` of them. */
int ttg_draft_cycles(ttg_draft *draft, const ttg_trip *trip, int most, int64_t *cycles);

/* Gives the trip a route, whose links come in any order; a call of ttg_trip_set_cycle must follow.
 * This and ttg_trip_copy are false without memory. */
bool ttg_trip_lay(ttg_draft *draft, ttg_trip *trip, int message, const int *links, int count);
bool ttg_trip_copy(ttg_draft *draft, ttg_trip *copy, const ttg_trip *trip);
/* False where the message could not make the trip in that cycle even alone. */
bool ttg_trip_set_cycle(const ttg_draft *draft, ttg_trip *trip, int64_t cycle);
/* Keeps the trip's cycle if it can, or else takes a random one; false where none will do. */
bool ttg_trip_find_cycle(ttg_draft *draft, ttg_trip *trip, int64_t cycle);
/* When the trip would end, were the message alone. */
ttg_time ttg_trip_least_end(const ttg_trip *trip);

static inline bool ttg_leg_pinned(const ttg_leg *leg) {
    return leg->pin != TTG_NEVER;
}

/* When the frame can leave, given its parent's offset. */
static inline ttg_time ttg_leg_ready(const ttg_leg *leg) {
    return ttg_max(leg->earliest, leg[-leg->up].offset + leg->lead);
}

#endif
