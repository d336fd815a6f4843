/* Diving for a schedule: precedence constraint posting (Smith and Cheng, AAAI 1993), with the
 * weighted degree heuristic (Boussemart and others, ECAI 2004), restarts, and a plan to follow.
 *
 * Z3 is slow to line up the bits of a tight sequence of frames, even where it is free to. A dive
 * decides routes, cycles and orders, and propagation gives the offsets. It proves nothing. */
#ifndef TTG_ENCODINGS_SMT_DIVE_H
#define TTG_ENCODINGS_SMT_DIVE_H

#include "encodings/smt/narrowing/domains.h"

typedef struct ttg_dive ttg_dive;

/* It lives in the domains' arena. NULL where a period is too long. */
ttg_dive *ttg_dive_create(ttg_domains *domains, uint64_t seed);

/* Restarts until the budget is spent (TTG_UNKNOWN), and leaves the domains as they were. TTG_OK
 * with a plan within them, which may break the rules that narrowing leaves out. TTG_NO where
 * further dives are of no use. `guide` may be NULL. */
ttg_status ttg_dive_run(ttg_dive *dive, const ttg_plan *guide, ttg_budget *budget, ttg_plan **plan);

#endif
