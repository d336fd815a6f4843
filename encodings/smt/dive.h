/* Diving for a schedule: precedence constraint posting (Smith and Cheng, AAAI 1993), with the
 * weighted degree heuristic (Boussemart and others, ECAI 2004), restarts, and a plan to follow.
 *
 * Z3 is slow to line up the bits of a tight sequence of frames, even where it is free to. A dive
 * decides routes, cycles and orders, and propagation gives the offsets. It refutes nothing. */
#ifndef TTG_ENCODINGS_SMT_DIVE_H
#define TTG_ENCODINGS_SMT_DIVE_H

#include "encodings/smt/narrowing/domains.h"

typedef struct ttg_dive ttg_dive;

/* It lives in the arena of the domains, which are those of this scope. NULL where a period is too
 * long. */
ttg_dive *ttg_dive_create(ttg_domains *domains, ttg_scope scope, uint64_t seed);
/* Call it when the horizon has been lowered. */
void ttg_dive_restart(ttg_dive *dive);

/* Goes on from where it stopped, until the budget is spent (TTG_UNKNOWN). TTG_OK with a plan, which
 * may break a rule that narrowing applies only in part. TTG_NO where further dives are of no use.
 * The domains are at a fixpoint, and stay as they were. `guide` may be NULL. */
ttg_status ttg_dive_run(ttg_dive *dive, const ttg_plan *guide, ttg_budget *budget, ttg_plan **plan);

#endif
