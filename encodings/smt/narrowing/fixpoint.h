/* Constraint propagation without learning: each rule narrows the domains until none can. */
#ifndef TTG_ENCODINGS_SMT_NARROWING_FIXPOINT_H
#define TTG_ENCODINGS_SMT_NARROWING_FIXPOINT_H

#include "encodings/smt/narrowing/domains.h"

/* False where the domains become empty. It does a bounded amount of work, whatever the budget has
 * left, and may so stop short of the fixpoint. Nothing is stale afterwards. */
bool ttg_reach_fixpoint(ttg_domains *domains, ttg_budget *budget);

#endif
