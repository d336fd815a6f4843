/* Difference constraints between two offsets, which several rules give and the rule loop adds up.
 */
#ifndef TTG_LCG_PROPAGATORS_TIE_H
#define TTG_LCG_PROPAGATORS_TIE_H

#include "lcg/trail.h"

/* Where both hops are used, `to` starts at least `least` after `from`. */
typedef struct {
    int from, to;
    ttg_time least; /* a multiple of the tick, of either sign */
} tie;

/* On side LO a tie pushes `to` later, and on side HI it pushes `from` earlier. */
static inline int pusher(tie t, int side) {
    return side == LO ? t.from : t.to;
}

static inline bool tie_binds(const ttg_lcg *lcg, tie t, int side) {
    return value(lcg, 4 * pusher(t, side) + side) + t.least >
               value(lcg, 4 * pusher(t, side ^ 1) + side) &&
           holds(lcg, used(pusher(t, side)));
}

/* Of a tie that binds: gives the first reasons of the inference, and returns its conclusion. */
static inline predicate because_of_tie(ttg_lcg *lcg, tie t, int side) {
    int source = pusher(t, side), target = pusher(t, side ^ 1);
    ttg_time least = enough(lcg, target, side, value(lcg, 4 * source + side) + t.least);
    lcg->next.tied = true;
    because_sliding(lcg, side_at_least(source, side, least - t.least));
    because(lcg, used(source));
    return side_at_least(target, side, least);
}

/* The used hop that leads to this one, or -1. */
static inline int used_parent(const ttg_lcg *lcg, const hop *p) {
    for (int i = 0; i < p->neighbours[LO].count; i++) {
        int k = lcg->adjacent.items[p->neighbours[LO].first + i];
        if (holds(lcg, used(k)))
            return k;
    }
    return -1;
}

#endif
