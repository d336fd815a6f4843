/* The Lagrangian bound for free routes (Fisher, "The Lagrangian relaxation method for solving
 * integer programming problems", 1981): a dual solution of the routing LP, checked in integers.
 *
 * Each link's time gets a price. Every message must pay for some route, and a link collects at
 * most its price times the horizon. If the messages owe more, no schedule fits the horizon. */
#ifndef TTG_BOUNDS_LAGRANGIAN_H
#define TTG_BOUNDS_LAGRANGIAN_H

#include "bounds/windows.h"

/* Time on the link between `head` and the horizon less `tail` costs `price` a nanosecond. */
typedef struct {
    int link;
    int64_t price;
    ttg_time head, tail;
} ttg_multiplier;

/* Links of which the message's route must take one, and the part of its cost that is charged
 * to that. */
typedef struct {
    int message;
    int64_t amount;
    int first_link, link_count;
} ttg_cut;

typedef struct {
    TTG_VECTOR(ttg_cut) cuts; /* by message */
    TTG_VECTOR(int) links;
} ttg_cuts;

/* TTG_OK where the multipliers show that no schedule within these windows has a makespan of
 * `horizon` or less, else TTG_UNKNOWN, or TTG_FAILURE without memory. `cuts` (may be NULL) receives
 * the rest of the dual solution, for the rule `dual` of a certificate. */
ttg_status ttg_dual_refutes(const ttg_instance *instance, const ttg_windows *windows,
                            const ttg_multiplier *multipliers, int multiplier_count,
                            ttg_time horizon, ttg_budget *budget, ttg_cuts *cuts);

#endif
