/* Why a problem has no schedule: an irreducible infeasible subset, a few messages and demands that
 * cannot all be met. It is found by a deletion filter (Chinneck and Dravnieks, "Locating minimal
 * infeasible constraint sets in linear programs", 1991): each part is left out in turn, and stays
 * out if the rest is still refuted. */
#ifndef TTG_EXPLAIN_SUBSET_H
#define TTG_EXPLAIN_SUBSET_H

#include "base/budget.h"
#include "explain/phrases.h"
#include "model/instance.h"

/* What may be asked of a message, beyond being sent in every period. */
typedef enum {
    TTG_DEMAND_PIN = 1, /* its cycle in the original, and with it any of its hops there */
    TTG_DEMAND_ROUTE = 2,
    TTG_DEMAND_RELEASE = 4,
    TTG_DEMAND_DEADLINE = 8,
    TTG_DEMAND_LATENCY = 16,
    TTG_DEMAND_SKEW = 32,
    /* Its copies and planes. Without them it is sent once, and its route and skew limit go too. */
    TTG_DEMAND_COPIES = 64
} ttg_message_demand;

/* What may be asked of a node. */
typedef enum { TTG_DEMAND_TOGETHER = 1, TTG_DEMAND_ORDER = 2 } ttg_node_demand;

static inline unsigned ttg_without_demand(unsigned demands, unsigned demand) {
    if (demands & demand & TTG_DEMAND_COPIES)
        demand |= TTG_DEMAND_ROUTE | TTG_DEMAND_SKEW;
    return demands & ~demand;
}

typedef struct {
    int message;      /* of the problem as stated, with all its copies */
    unsigned demands; /* those of its demands that take part */
    bool *hops;       /* of a pin: which hops of the original's entry do */
} ttg_subset_member;

/* These messages, with just these demands, have no schedule in the same integration cycle. */
typedef struct {
    ttg_arena arena;
    ttg_subset_member *members; /* in the problem's order */
    int member_count;
    unsigned *node_demands; /* by node: those that take part */
    /* Without any one of the messages, demands or pinned hops, the others have a schedule. False
     * where the budget ran out before that was shown. */
    bool minimal;
    /* Of the smallest set tried whose pins alone cannot hold; NULL if the problem's can. */
    const char *pin_fault;
    ttg_lines lines; /* the whole in words, the cause first and the remedy last; print each with
                        ttg_print */
} ttg_subset;

/* The instance must be known to be infeasible; it may have a broken pin. A spent budget gives a
 * larger subset. NULL when memory runs out. */
ttg_subset *ttg_find_infeasible_subset(const ttg_instance *instance, ttg_budget *budget);
void ttg_subset_free(ttg_subset *subset);

#endif
