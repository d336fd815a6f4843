/* The working solution: a route, a cycle and offsets for each message, which need not form a valid
 * schedule yet, and what all parts of one search share. A message here is all its copies. */
#ifndef TTG_HEURISTICS_SOLUTION_H
#define TTG_HEURISTICS_SOLUTION_H

#include "base/budget.h"
#include "base/random.h"
#include "heuristics/timed_route.h"
#include "model/plan.h"

typedef struct {
    ttg_arena arena; /* for all parts of a search: `failed` tells lack of memory from bad luck */
    const ttg_instance *instance;
    const ttg_problem *problem;
    ttg_scope scope; /* what must stay as it is */
    bool queued;     /* some switch is `in_order` */
    ttg_budget *budget;
    ttg_random random;
    ttg_route_context context;
    ttg_route *routes; /* one for each message */
    int count;
    int most_hops; /* that a route can have */
    ttg_hop *hops; /* scratch space for that many */
    int *copy_at;  /* scratch space, one for each node */
} ttg_solution;

/* The solution must not move. After either result, it ends with ttg_arena_free. */
bool ttg_solution_init(ttg_solution *solution, const ttg_instance *instance, uint64_t seed);
/* Takes the plan's routes, cycles and offsets. False without memory, when stopped, or where the
 * plan is a relaxation's and its routes break the rule `redundancy`. */
bool ttg_solution_adopt(ttg_solution *solution, const ttg_plan *plan);
/* Whether each message could take its route in its cycle, were it alone. */
bool ttg_solution_fits(const ttg_solution *solution);
/* NULL without memory. */
ttg_plan *ttg_solution_to_plan(const ttg_solution *solution);
ttg_time ttg_solution_makespan(const ttg_solution *solution);
int ttg_solution_hop_count(const ttg_solution *solution);
/* How long a first hop takes on average: the scale of all differences that matter. */
double ttg_solution_mean_frame(const ttg_solution *solution);
/* Why a step gave up: TTG_FAILURE without memory, else TTG_UNKNOWN. */
ttg_status ttg_solution_setback(const ttg_solution *solution);

/* The cycles to try for a route, its own first: all that it may take, or `most` at random. */
int ttg_solution_cycles(ttg_solution *solution, const ttg_route *route, int most, int64_t *cycles);
/* Gives the route a random cycle in which it fits; false where there is none. */
bool ttg_solution_any_cycle(ttg_solution *solution, ttg_route *route);

/* Charges for a part of a step that only the stop flag may cut short; false once that is set. */
static inline bool ttg_solution_charge(const ttg_solution *solution, int64_t work) {
    solution->budget->work -= work;
    return !ttg_stopped(solution->budget);
}

static inline bool ttg_solution_chance(ttg_solution *solution, double probability) {
    return ttg_random_unit(&solution->random) < probability;
}

/* The node that no two copies may both enter by such a link, or -1. A link between two endpoints
 * has no switch to stand for it, so its end does. */
static inline int ttg_contested_node(const ttg_problem *problem, int link) {
    const ttg_link *wire = &problem->links[link];
    bool delivers = problem->nodes[wire->from].is_switch && !problem->nodes[wire->to].is_switch;
    return delivers ? -1 : wire->to;
}

#endif
