/* The rule latency: a limit ties the first hop of a path to its last. */
#include "lcg/propagator.h"
#include "lcg/propagators/tie.h"

/* The first hop on the path to this one, or -1 while that is open. With `explain`, gives as reasons
 * that no other hop leads into the path. */
static int path_start(ttg_lcg *lcg, int h, bool explain) {
    const message_state *s = &lcg->messages[lcg->hops.items[h].message];
    if (s->only_exit >= 0)
        return s->only_exit;
    for (int length = 0; length < s->hops.count; length++) {
        const hop *p = &lcg->hops.items[h];
        if (p->first || (h = used_parent(lcg, p)) < 0)
            return h;
        for (int i = 0; i < p->neighbours[LO].count; i++) {
            int k = lcg->adjacent.items[p->neighbours[LO].first + i];
            if (k != h && !holds(lcg, unused(k)))
                return -1;
            if (k != h && explain)
                because(lcg, unused(k));
        }
    }
    return -1;
}

/* The tie leads from the last hop back to the first. */
static bool tie_ends(ttg_lcg *lcg, tie t, int side) {
    if (!tie_binds(lcg, t, side))
        return true;
    by_rule(lcg, RULE_LATENCY);
    WITH(lcg, lcg->hops.items[t.to].message, lcg->hops.items[t.to].link,
         lcg->hops.items[t.from].link);
    predicate bound = because_of_tie(lcg, t, side);
    path_start(lcg, t.from, true);
    return ttg_imply(lcg, bound);
}

static bool limit_latency(ttg_lcg *lcg, int m) {
    ttg_time limit = lcg->problem->messages[m].max_latency;
    range hops = lcg->messages[m].hops;
    if (limit >= lcg->instance->integration_cycle)
        return true;
    lcg->budget->work -= 2 * hops.count;
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        const hop *p = &lcg->hops.items[h];
        int first = p->last && !p->first && !holds(lcg, unused(h)) ? path_start(lcg, h, false) : -1;
        if (first < 0)
            continue;
        tie t = {h, first, ttg_round_up(flight_of(lcg, p) - limit, lcg->tick)};
        if (!tie_ends(lcg, t, LO) || !tie_ends(lcg, t, HI))
            return false;
    }
    return true;
}

static bool on_bound(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    return !(p->first || p->last) || limit_latency(lcg, p->message);
}

/* Where the source has several exits, any hop may settle which one a path starts with. */
static bool on_unused(ttg_lcg *lcg, int h) {
    int m = lcg->hops.items[h].message;
    return lcg->messages[m].only_exit >= 0 || limit_latency(lcg, m);
}

static bool on_used(ttg_lcg *lcg, int h) {
    return on_bound(lcg, h) && on_unused(lcg, h);
}

static bool applies(const ttg_problem *problem) {
    for (int m = 0; m < problem->message_count; m++)
        if (problem->messages[m].max_latency != TTG_NEVER)
            return true;
    return false;
}

const propagator ttg_latency_propagator = {"latency",
                                           {[ON_START] = limit_latency,
                                            [ON_EARLIEST] = on_bound,
                                            [ON_LATEST] = on_bound,
                                            [ON_USED] = on_used,
                                            [ON_UNUSED] = on_unused},
                                           applies};
