/* Which released messages have moved, and the problem with only some of their pins. Messages are
 * counted as the user states them, with all their copies together. */
#ifndef TTG_REPAIR_MOVES_H
#define TTG_REPAIR_MOVES_H

#include "model/plan.h"

/* Whether the original pins it to a link that is gone or a cycle that it lacks. */
bool ttg_pins_are_broken(const ttg_instance *instance, int message);

/* When the last of its pinned hops ends, or 0. */
ttg_time ttg_pins_end(const ttg_instance *instance, int message);

/* Sets `moved` for each message, and returns how many have. */
int ttg_list_moved(const ttg_instance *instance, const ttg_plan *plan, bool *moved);

/* From the most binding to the least: each relaxes the one before. */
typedef enum { TTG_KEEP_PINS, TTG_FREE, TTG_LEAVE_OUT } ttg_role;

typedef struct {
    const ttg_problem *problem;
    ttg_problem *reduced;  /* that problem, where it leaves messages out */
    ttg_schedule original; /* borrows from the instance's */
} ttg_relaxed;

/* With one role for each message. False without memory; free it either way. */
bool ttg_relax(const ttg_instance *instance, const ttg_role *roles, ttg_relaxed *relaxed);
void ttg_relaxed_free(ttg_relaxed *relaxed);

#endif
