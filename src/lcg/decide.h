/* What to decide: whatever took part in recent conflicts, then the ends of a bottleneck, and
 * after that any two frames that
 * collide when all start at their earliest. Contention that never bites is thus never modelled. */
#ifndef TTG_LCG_DECIDE_H
#define TTG_LCG_DECIDE_H

#include "lcg/state.h"

typedef enum {
    DECIDED, /* there is a decision to make */
    REFINED, /* there are `new_pairs` to propagate */
    COMPLETE /* the earliest offsets are a plan, or with `ends_only` the ends are settled */
} choice;

choice ttg_next_decision(ttg_lcg *lcg, predicate *decision);

#endif
