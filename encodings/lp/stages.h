/* The two MILPs of the staged method (Hanzálek and Dvořák, ICORES 2022). Each is asked to match
 * the plan of its greedy twin, `rival`, to within lp_solve's tolerance, or to beat it. */
#ifndef TTG_ENCODINGS_LP_STAGES_H
#define TTG_ENCODINGS_LP_STAGES_H

#include "base/budget.h"
#include "model/plan.h"

typedef enum {
    TTG_MILP_SOLVED,
    TTG_MILP_TOO_LARGE,
    TTG_MILP_UNSOLVED, /* within the budget */
    TTG_MILP_NO_MEMORY
} ttg_milp_outcome;

/* Routes that minimise the largest mean load of a link. The plan's cycles and offsets mean
 * nothing, and a route may be too slow for its message. */
ttg_milp_outcome ttg_routing_milp(const ttg_instance *instance, const ttg_plan *rival,
                                  ttg_budget *budget, ttg_plan **plan);

/* The rival's routes, with cycles that minimise the largest load of a link in a cycle. */
ttg_milp_outcome ttg_assignment_milp(const ttg_instance *instance, const ttg_plan *rival,
                                     ttg_budget *budget, ttg_plan **plan);

static inline ttg_milp_outcome ttg_milp_outcome_of(ttg_status status) {
    return status == TTG_OK        ? TTG_MILP_SOLVED
           : status == TTG_FAILURE ? TTG_MILP_NO_MEMORY
                                   : TTG_MILP_UNSOLVED;
}

#endif
