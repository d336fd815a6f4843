/* The rule together: the hops of one copy that leave a `send_together` node have one offset. */
#include "lcg/propagator.h"
#include "lcg/propagators/tie.h"

static bool align(ttg_lcg *lcg, tie t, int side) {
    if (!tie_binds(lcg, t, side))
        return true;
    const hop *p = &lcg->hops.items[t.from];
    by_rule(lcg, RULE_TOGETHER);
    WITH(lcg, p->message, p->link, lcg->hops.items[t.to].link);
    return ttg_imply(lcg, because_of_tie(lcg, t, side));
}

static bool on_hop(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    if (!lcg->problem->nodes[p->from].send_together || !holds(lcg, used(h)))
        return true;
    lcg->budget->work -= 6 * p->fanout.count;
    for (int i = 0; i < p->fanout.count; i++) {
        int k = lcg->adjacent.items[p->fanout.first + i];
        if (!align(lcg, (tie){h, k, 0}, LO) || !align(lcg, (tie){k, h, 0}, HI))
            return false;
    }
    return true;
}

static bool applies(const ttg_problem *problem) {
    for (int n = 0; n < problem->node_count; n++)
        if (problem->nodes[n].send_together)
            return true;
    return false;
}

const propagator ttg_together_propagator = {
    "together", {[ON_EARLIEST] = on_hop, [ON_LATEST] = on_hop, [ON_USED] = on_hop}, applies};
