/* The rule skew: at each destination, the copies of a message arrive within its limit. */
#include "lcg/propagator.h"
#include "lcg/propagators/tie.h"

/* The hop `to` arrives no more than the limit before the hop `from`. */
static bool limit_lead(ttg_lcg *lcg, int from, int to, int side) {
    const hop *p = &lcg->hops.items[from], *q = &lcg->hops.items[to];
    ttg_time limit = lcg->problem->messages[p->message].max_skew.value;
    tie t = {from, to, ttg_round_up(flight_of(lcg, p) - flight_of(lcg, q) - limit, lcg->tick)};
    if (!tie_binds(lcg, t, side))
        return true;
    by_rule(lcg, RULE_SKEW);
    WITH(lcg, p->message, p->link, q->message, q->link);
    return ttg_imply(lcg, because_of_tie(lcg, t, side));
}

static bool on_hop(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    const ttg_message *message = &lcg->problem->messages[p->message];
    if (!p->last || !ttg_skew_binds(message) || !holds(lcg, used(h)))
        return true;
    for (int c = 0; c < message->copies; c++) {
        range hops = lcg->messages[message->siblings[c]].hops;
        lcg->budget->work -= 2 * hops.count;
        for (int k = hops.first; c != message->copy && k < hops.first + hops.count; k++)
            if (lcg->hops.items[k].to == p->to &&
                !(limit_lead(lcg, h, k, LO) && limit_lead(lcg, k, h, HI)))
                return false;
    }
    return true;
}

static bool applies(const ttg_problem *problem) {
    for (int m = 0; m < problem->message_count; m++)
        if (ttg_skew_binds(&problem->messages[m]))
            return true;
    return false;
}

const propagator ttg_skew_propagator = {
    "skew", {[ON_EARLIEST] = on_hop, [ON_LATEST] = on_hop, [ON_USED] = on_hop}, applies};
