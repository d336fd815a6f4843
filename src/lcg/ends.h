/* Branching at the ends of a bottleneck. A link that is nearly full can idle only so long, and idle
 * time is forced only where few frames can go: first and last. So its frames are sequenced from
 * both ends inwards, while energetic reasoning counts those in the middle as load. */
#ifndef TTG_LCG_ENDS_H
#define TTG_LCG_ENDS_H

#include "lcg/state.h"

/* What is undecided nearest to an end. */
typedef struct {
    int variable; /* to decide, or -1 */
    int hops[2];  /* else two that collide */
    bool ranks;
    predicate rank; /* with `ranks`: what puts the first of them before all that it collides with */
} flaw;

/* Chooses them at the root, for the present horizon. */
void ttg_find_bottlenecks(ttg_lcg *lcg);
/* Puts first the one that took most part in recent conflicts. */
void ttg_rank_bottlenecks(ttg_lcg *lcg);

/* False where no link is tight, or the ends of those that are have no flaw. */
bool ttg_find_flaw_at_ends(ttg_lcg *lcg, flaw *found);
/* Once they have none; false when memory runs out. */
bool ttg_describe_ends(ttg_lcg *lcg, ttg_lcg_ends *ends);

#endif
