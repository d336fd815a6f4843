/* The implicit hitting set method (Davies and Bacchus, "Solving MAXSAT by solving a sequence of
 * simpler SAT instances", CP 2011). Free a smallest set that hits every known core, and ask the
 * exact solver. A schedule then moves the fewest messages; a refutation is shrunk to a new core. */
#ifndef TTG_REPAIR_CORE_SEARCH_H
#define TTG_REPAIR_CORE_SEARCH_H

#include "repair/hitting_set.h"
#include "repair/moves.h"

typedef struct {
    const ttg_instance *instance; /* with all the pins */
    ttg_time horizon;             /* the longest makespan allowed; it may be lowered */
    ttg_arena arena;
    ttg_cores cores;
    bool *freed; /* by message: the last hitting set */
    int least;   /* no schedule within the horizon moves fewer; above all messages for none */
    ttg_role *roles;
    int *candidates;
} ttg_core_search;

/* Starts with the cores that the pins show by themselves. False without memory; free it either
 * way. */
bool ttg_core_search_init(ttg_core_search *search, const ttg_instance *instance, ttg_time horizon);
void ttg_core_search_free(ttg_core_search *search);

/* Looks for a schedule that moves fewer than `enough` messages. TTG_OK gives one, TTG_NO means that
 * there is none, and TTG_UNKNOWN that the budget ran out. TTG_FAILURE without memory. */
ttg_status ttg_core_search_run(ttg_core_search *search, int enough, ttg_budget *budget,
                               ttg_plan **plan);

#endif
