/* The rule loop: detection of positive cycles among difference constraints, along the reasons of
 * a bound that keeps rising. */
#include "lcg/propagator.h"

/* The entry whose bound this one was pushed from, by a tie between two used hops; or -1. */
static int tied_source(const ttg_lcg *lcg, int index) {
    int count;
    if (!lcg->trail.items[index].tied)
        return -1;
    const predicate *reasons = reason_of(lcg, index, &count);
    return count > 0 && reasons[0].slides ? entry_of(lcg, reasons[0]) : -1;
}

/* A bound that has pushed itself would go on creeping up, by as little as a nanosecond a round. */
static bool break_loop(ttg_lcg *lcg, int index) {
    int chain[MAX_LOOP_LENGTH], length = 0, at = index;
    do {
        if (length == TTG_COUNT(chain))
            return true;
        chain[length++] = at;
        at = tied_source(lcg, at);
    } while (at >= 0 && lcg->trail.items[at].view != lcg->trail.items[index].view);
    if (at < 0)
        return true;
    int counts[TTG_COUNT(chain)];
    for (int i = 0; i < length; i++)
        reason_of(lcg, chain[i], &counts[i]);
    by_rule(lcg, RULE_LOOP);
    WITH(lcg, LIST_OF(2 * length));
    while (length-- > 0) {
        const entry *e = &lcg->trail.items[chain[length]];
        WITH(lcg, lcg->hops.items[e->view / 4].message, lcg->hops.items[e->view / 4].link);
        for (int i = 1; i < counts[length]; i++)
            because(lcg, lcg->reasons.items[e->first_reason + i]);
    }
    return contradict(lcg);
}

static bool on_earliest(ttg_lcg *lcg, int h) {
    int index = lcg->views.items[4 * h + LO].entry;
    return (lcg->trail.items[index].rises + 1) % LOOP_CHECK_RISES != 0 || break_loop(lcg, index);
}

const propagator ttg_loop_propagator = {"loop", .on = {[ON_EARLIEST] = on_earliest}};
