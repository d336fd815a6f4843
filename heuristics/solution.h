/* A schedule in the making, which need not be valid yet. All that the rules ask of one message
 * alone is worked out here, in whole ticks, so the searches only add and compare. */
#ifndef TTG_HEURISTICS_SOLUTION_H
#define TTG_HEURISTICS_SOLUTION_H

#include "base/budget.h"
#include "base/random.h"
#include "heuristics/residue_classes.h"
#include "model/plan.h"

/* One hop of a route. */
typedef struct ttg_route_hop {
    ttg_time offset;
    ttg_time due;               /* the last offset that delays nothing beyond a target makespan */
    ttg_time busy;              /* the duration, rounded up to ticks */
    ttg_time lead;              /* the least time from the parent's offset to this one */
    ttg_time earliest, latest;  /* its offset, were the message alone */
    ttg_time tail;              /* the least time from its offset to the end of all below it */
    ttg_time span;              /* the most time from its root's offset to this one, or TTG_NEVER */
    ttg_time pin;               /* TTG_NEVER where it has none */
    const int *classes;         /* its route's */
    struct ttg_route_hop *next; /* on its link, in a sequence */
    int rank;                   /* in a sequence */
    int message, link;
    int up, root; /* how many hops back its parent and its first hop are; 0 for a first hop */
} ttg_route_hop;

/* A message's route, cycle and offsets. Each hop comes after its parent. */
typedef struct {
    ttg_route_hop *hops;
    int count, capacity;
    int message;
    int64_t cycle;
    int *classes; /* see residue_classes.h */
    bool bound;   /* by a latency */
} ttg_route;

typedef struct {
    ttg_arena arena; /* for all parts of a search: `failed` tells lack of memory from bad luck */
    const ttg_instance *instance;
    const ttg_problem *problem;
    ttg_scope scope; /* what must stay as it is */
    bool latent;     /* some latency may bind */
    ttg_budget *budget;
    ttg_random random;
    ttg_residue_classes classes;
    ttg_route *routes;           /* one for each message */
    int *entry, *hop_at, *links; /* scratch space, one for each node */
    ttg_hop *plan_hops;
} ttg_solution;

/* After either result, the solution ends with ttg_arena_free. */
bool ttg_solution_init(ttg_solution *solution, const ttg_instance *instance, uint64_t seed);
/* Takes the plan's routes, cycles and offsets. False without memory or when stopped. */
bool ttg_solution_adopt(ttg_solution *solution, const ttg_plan *plan);
/* Whether each message could make its route, were it alone. */
bool ttg_solution_fits(const ttg_solution *solution);
/* NULL without memory. */
ttg_plan *ttg_solution_to_plan(const ttg_solution *solution);
ttg_time ttg_solution_makespan(const ttg_solution *solution);
int ttg_solution_hop_count(const ttg_solution *solution);
/* How long a first hop takes on average: the scale of all differences that matter. */
double ttg_solution_mean_frame(const ttg_solution *solution);
/* Why a step gave up: TTG_FAILURE without memory, else TTG_UNKNOWN. */
ttg_status ttg_solution_setback(const ttg_solution *solution);

/* Charges for a part of a step that only the stop flag may cut short; false once that is set. */
static inline bool ttg_solution_charge(const ttg_solution *solution, int64_t work) {
    solution->budget->work -= work;
    return !ttg_stopped(solution->budget);
}

static inline bool ttg_solution_chance(ttg_solution *solution, double probability) {
    return ttg_random_unit(&solution->random) < probability;
}

static inline bool ttg_may_reroute(const ttg_solution *solution, int message) {
    return solution->scope == TTG_SCOPE_GLOBAL &&
           solution->problem->messages[message].route_length == 0;
}

/* The cycles to try for a route, its own first: all that it may take, or a random `most` of them.
 */
int ttg_solution_cycles(ttg_solution *solution, const ttg_route *route, int most, int64_t *cycles);

/* Gives the route a route, whose links come in any order; a call of ttg_route_set_cycle must
 * follow. This and ttg_route_copy are false without memory. */
bool ttg_route_lay(ttg_solution *solution, ttg_route *route, int message, const int *links,
                   int count);
bool ttg_route_copy(ttg_solution *solution, ttg_route *copy, const ttg_route *route);
/* False where the message could not make the route in that cycle even alone. */
bool ttg_route_set_cycle(const ttg_solution *solution, ttg_route *route, int64_t cycle);
/* Keeps the route's cycle if it can, or else takes a random one; false where none will do. */
bool ttg_route_find_cycle(ttg_solution *solution, ttg_route *route, int64_t cycle);
/* When the route would end, were the message alone. */
ttg_time ttg_route_least_end(const ttg_route *route);

static inline bool ttg_hop_pinned(const ttg_route_hop *hop) {
    return hop->pin != TTG_NEVER;
}

/* When the frame can leave, given its parent's offset. */
static inline ttg_time ttg_hop_ready(const ttg_route_hop *hop) {
    return ttg_max(hop->earliest, hop[-hop->up].offset + hop->lead);
}

#endif
