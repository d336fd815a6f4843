/* The rule latency: a limit ties the first hop of a path to its last. */
#include "lcg/propagator.h"

static int used_parent(const ttg_lcg *lcg, const hop *p) {
    for (int i = 0; i < p->neighbours[LO].count; i++) {
        int k = lcg->adjacent.items[p->neighbours[LO].first + i];
        if (holds(lcg, used(k)))
            return k;
    }
    return -1;
}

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

/* `tie` is the least that the first hop's offset less the last one's can be. */
static bool tie_ends(ttg_lcg *lcg, int first, int last, int side, ttg_time tie) {
    int from = side == LO ? last : first, to = side == LO ? first : last;
    ttg_time least = enough(lcg, to, side, value(lcg, 4 * from + side) + tie);
    if (!holds(lcg, used(from)) || least <= value(lcg, 4 * to + side))
        return true;
    by_rule(lcg, RULE_LATENCY);
    WITH(lcg, lcg->hops.items[first].message, lcg->hops.items[first].link,
         lcg->hops.items[last].link);
    because_sliding(lcg, side_at_least(from, side, least - tie));
    because(lcg, used(from));
    path_start(lcg, last, true);
    return ttg_imply(lcg, side_at_least(to, side, least));
}

bool ttg_limit_latency(ttg_lcg *lcg, int m) {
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
        ttg_time tie =
            ttg_round_up(p->duration + lcg->problem->links[p->link].delay - limit, lcg->tick);
        if (!tie_ends(lcg, first, h, LO, tie) || !tie_ends(lcg, first, h, HI, tie))
            return false;
    }
    return true;
}

static bool on_bound(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    return !(p->first || p->last) || ttg_limit_latency(lcg, p->message);
}

/* Where the source has several exits, any hop may settle which one a path starts with. */
static bool on_unused(ttg_lcg *lcg, int h) {
    int m = lcg->hops.items[h].message;
    return lcg->messages[m].only_exit >= 0 || ttg_limit_latency(lcg, m);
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
                                           {[ON_EARLIEST] = on_bound,
                                            [ON_LATEST] = on_bound,
                                            [ON_USED] = on_used,
                                            [ON_UNUSED] = on_unused},
                                           applies};
