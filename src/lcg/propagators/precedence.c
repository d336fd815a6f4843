/* The rules parent, child and forward: bounds pass along a route, over whichever hops are left. */
#include "lcg/propagator.h"
#include "lcg/propagators/tie.h"

/* The i-th parent (side LO) or child (side HI) of the hop; -1 for the link's other direction. */
static int neighbour(const ttg_lcg *lcg, const hop *p, int side, int i) {
    int k = lcg->adjacent.items[p->neighbours[side].first + i];
    return lcg->hops.items[k].from == p->to && lcg->hops.items[k].to == p->from ? -1 : k;
}

/* ttg_lag between the hop and its neighbour k, rounded up to the tick. */
static ttg_time lag_between(const ttg_lcg *lcg, const hop *p, int side, int k) {
    const hop *parent = side == LO ? &lcg->hops.items[k] : p,
              *child = side == LO ? p : &lcg->hops.items[k];
    ttg_time outrun = parent->end_lag - child->duration;
    return outrun > parent->lag ? ttg_round_up(outrun, lcg->tick) : parent->lag;
}

/* Every neighbour on that side, except `spared`, would put the hop at `least` or beyond. */
static void by_neighbours(ttg_lcg *lcg, const hop *p, int side, ttg_time least, int spared) {
    by_rule(lcg, side == LO ? RULE_PARENT : RULE_CHILD);
    WITH(lcg, p->message, p->link);
    for (int i = 0; i < p->neighbours[side].count; i++) {
        int k = neighbour(lcg, p, side, i);
        if (k >= 0 && k != spared)
            because_sliding(lcg, side_at_least(k, side, least - lag_between(lcg, p, side, k)));
    }
}

static bool follow(ttg_lcg *lcg, int h, int side, int k) {
    tie t = {side == LO ? k : h, side == LO ? h : k,
             lag_between(lcg, &lcg->hops.items[h], side, k)};
    by_rule(lcg, RULE_FORWARD);
    WITH(lcg, lcg->hops.items[h].message, lcg->hops.items[t.from].link, lcg->hops.items[t.to].link);
    return ttg_imply(lcg, because_of_tie(lcg, t, side));
}

static bool tie_to_neighbours(ttg_lcg *lcg, int h, int side) {
    const hop *p = &lcg->hops.items[h];
    if ((side == LO ? p->first : p->last) || holds(lcg, unused(h)))
        return true;
    ttg_time loosest = TTG_NEVER, runner_up = TTG_NEVER, tightest = -TTG_NEVER;
    int best = -1, sure = -1;
    lcg->budget->work -= 8 + 4 * p->neighbours[side].count;
    for (int i = 0; i < p->neighbours[side].count; i++) {
        int k = neighbour(lcg, p, side, i);
        if (k < 0)
            continue;
        ttg_time least = value(lcg, 4 * k + side) + lag_between(lcg, p, side, k);
        if (holds(lcg, used(k)) && least > tightest) {
            tightest = least;
            sure = k;
        }
        runner_up = ttg_min(runner_up, ttg_max(least, loosest));
        best = least < loosest ? k : best;
        loosest = ttg_min(loosest, least);
    }
    if (sure >= 0)
        return tightest <= value(lcg, 4 * h + side) || follow(lcg, h, side, sure);
    if (loosest > value(lcg, 4 * h + side)) {
        predicate bound = side_at_least(h, side, enough(lcg, h, side, loosest));
        by_neighbours(lcg, p, side, bound.least, -1);
        if (!ttg_imply(lcg, bound))
            return false;
    }
    predicate beyond = side_at_least(h, side, enough(lcg, h, side, TTG_NEVER));
    if (!holds(lcg, used(h)) || runner_up < beyond.least)
        return true;
    /* One neighbour is left that fits. */
    beyond.least = ttg_min(runner_up, lcg->tick - lcg->views.items[beyond.view ^ 1].root_value);
    by_neighbours(lcg, p, side, beyond.least, best);
    because(lcg, used(h));
    because(lcg, opposite(lcg, beyond));
    return ttg_imply(lcg, used(best));
}

/* The hop's bound on this side carries over to its neighbours on the other. */
static bool pass_on(ttg_lcg *lcg, int h, int side) {
    range next = lcg->hops.items[h].neighbours[side ^ 1];
    for (int i = 0; i < next.count; i++)
        if (!tie_to_neighbours(lcg, lcg->adjacent.items[next.first + i], side))
            return false;
    return tie_to_neighbours(lcg, h, side ^ 1);
}

static bool on_earliest(ttg_lcg *lcg, int h) {
    return pass_on(lcg, h, LO);
}

static bool on_latest(ttg_lcg *lcg, int h) {
    return pass_on(lcg, h, HI);
}

static bool on_both(ttg_lcg *lcg, int h) {
    return pass_on(lcg, h, LO) && pass_on(lcg, h, HI);
}

static bool on_start(ttg_lcg *lcg, int m) {
    range hops = lcg->messages[m].hops;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (!tie_to_neighbours(lcg, h, LO) || !tie_to_neighbours(lcg, h, HI))
            return false;
    return true;
}

const propagator ttg_precedence_propagator = {"precedence", .on = {[ON_START] = on_start,
                                                                   [ON_EARLIEST] = on_earliest,
                                                                   [ON_LATEST] = on_latest,
                                                                   [ON_USED] = on_both,
                                                                   [ON_UNUSED] = on_both}};
