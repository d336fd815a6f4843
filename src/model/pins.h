/* Which hops of an original schedule still serve the new problem. */
#ifndef TTG_MODEL_PINS_H
#define TTG_MODEL_PINS_H

#include "model/problem.h"
#include "model/schedule.h"

/* Sets kept[h] for each hop of the entry. `message` is its place in the problem, or -1 to check
 * the entry alone. TTG_BAD_INPUT where the hops of a copy repeat a link or form a loop. */
ttg_status ttg_keep_pins(const ttg_problem *problem, int message, const ttg_entry *entry,
                         bool *kept, ttg_error **error);

#endif
