/* The rule window: the sync window, the horizon, the release and the deadline bound each hop. */
#include "lcg/propagator.h"

static bool is_in_cycle(const ttg_lcg *lcg, const message_state *s, int index) {
    return s->cycle_count > 0 && holds(lcg, yes(s->cycle_variable + index));
}

/* A release or a deadline binds in one cycle only: the first or the last that is in range. */
static bool fit_cycle(ttg_lcg *lcg, int h, int side, int index, ttg_time least) {
    const hop *p = &lcg->hops.items[h];
    const message_state *s = &lcg->messages[p->message];
    predicate bound = side_at_least(h, side, enough(lcg, h, side, ttg_round_up(least, lcg->tick)));
    if (holds(lcg, bound) || !(s->allowed >> index & 1))
        return true;
    bool inside = is_in_cycle(lcg, s, index);
    if (!inside && !(holds(lcg, used(h)) && holds(lcg, opposite(lcg, bound))))
        return true;
    by_rule(lcg, RULE_WINDOW);
    WITH(lcg, p->message, p->link);
    if (inside) {
        because(lcg, yes(s->cycle_variable + index));
        return ttg_imply(lcg, bound);
    }
    bound.least = ttg_round_up(least, lcg->tick);
    because(lcg, used(h));
    because(lcg, opposite(lcg, bound));
    return ttg_imply(lcg, no(s->cycle_variable + index));
}

static bool fit_always(ttg_lcg *lcg, int h, int side, ttg_time least) {
    predicate bound = side_at_least(h, side, enough(lcg, h, side, ttg_round_up(least, lcg->tick)));
    if (holds(lcg, bound))
        return true;
    by_rule(lcg, RULE_WINDOW);
    WITH(lcg, lcg->hops.items[h].message, lcg->hops.items[h].link);
    return ttg_imply(lcg, bound);
}

static bool fit_window(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    const message_state *s = &lcg->messages[p->message];
    const ttg_message *message = &lcg->problem->messages[p->message];
    ttg_time cycle = lcg->instance->integration_cycle;
    ttg_time flight = flight_of(lcg, p);
    if (lcg->levels.count == 0 &&
        !(fit_always(lcg, h, LO, lcg->problem->sync_window) &&
          fit_always(lcg, h, HI, ttg_max(p->duration - lcg->horizon, flight - cycle))))
        return false;
    ttg_time release = ttg_round_down(message->release, is_on_grid(lcg) ? lcg->tick : 1);
    int last = s->cycle_count - 1;
    if (last < 0)
        return true;
    return (!p->first || fit_cycle(lcg, h, LO, 0, release - s->first_cycle * cycle)) &&
           (!p->last || fit_cycle(lcg, h, HI, last,
                                  (s->first_cycle + last) * cycle + flight - message->deadline));
}

static bool on_hop(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    return !(p->first || p->last) || fit_window(lcg, h);
}

static bool on_cycle(ttg_lcg *lcg, int m) {
    range hops = lcg->messages[m].hops;
    lcg->budget->work -= 8 * hops.count;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (!holds(lcg, unused(h)) && !on_hop(lcg, h))
            return false;
    return true;
}

static bool on_message(ttg_lcg *lcg, int m) {
    range hops = lcg->messages[m].hops;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (!fit_window(lcg, h))
            return false;
    return true;
}

const propagator ttg_window_propagator = {"window", .on = {[ON_START] = on_message,
                                                           [ON_HORIZON] = on_message,
                                                           [ON_EARLIEST] = on_hop,
                                                           [ON_LATEST] = on_hop,
                                                           [ON_USED] = on_hop,
                                                           [ON_CYCLE] = on_cycle}};
