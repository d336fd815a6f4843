/* The rules window, parent, child, forward, latency and loop. */
#include "lcg/propagators/rules.h"

static bool is_in_cycle(const ttg_lcg *r, const stream *s, int index) {
    return s->cycle_count > 0 && holds(r, yes(s->cycle_variable + index));
}

/* A release or a deadline binds in one cycle only: the first or the last that is in range. */
static bool fit_cycle(ttg_lcg *r, int h, int side, int index, ttg_time least) {
    const hop *p = &r->hops.items[h];
    const stream *s = &r->streams[p->message];
    fact bound = side_at_least(h, side, enough(r, h, side, ttg_round_up(least, r->tick)));
    if (holds(r, bound) || !(s->allowed >> index & 1))
        return true;
    bool inside = is_in_cycle(r, s, index);
    if (!inside && !(holds(r, used(h)) && holds(r, opposite(r, bound))))
        return true;
    by_rule(r, RULE_WINDOW);
    WITH(r, p->message, p->link);
    if (inside) {
        because(r, yes(s->cycle_variable + index));
        return ttg_imply(r, bound);
    }
    bound.least = ttg_round_up(least, r->tick);
    because(r, used(h));
    because(r, opposite(r, bound));
    return ttg_imply(r, no(s->cycle_variable + index));
}

static bool fit_always(ttg_lcg *r, int h, int side, ttg_time least) {
    fact bound = side_at_least(h, side, enough(r, h, side, ttg_round_up(least, r->tick)));
    if (holds(r, bound))
        return true;
    by_rule(r, RULE_WINDOW);
    WITH(r, r->hops.items[h].message, r->hops.items[h].link);
    return ttg_imply(r, bound);
}

bool ttg_fit_window(ttg_lcg *r, int h) {
    const hop *p = &r->hops.items[h];
    const stream *s = &r->streams[p->message];
    const ttg_message *message = &r->problem->messages[p->message];
    ttg_time cycle = r->instance->integration_cycle;
    ttg_time flight = p->duration + r->problem->links[p->link].delay;
    if (r->levels.count == 0 &&
        !(fit_always(r, h, LO, r->problem->sync_window) &&
          fit_always(r, h, HI, ttg_max(p->duration - r->horizon, flight - cycle))))
        return false;
    int last = s->cycle_count - 1;
    if (last < 0)
        return true;
    return (!p->first || fit_cycle(r, h, LO, 0, message->release - s->first_cycle * cycle)) &&
           (!p->last || fit_cycle(r, h, HI, last,
                                  (s->first_cycle + last) * cycle + flight - message->deadline));
}

/* The i-th parent (side LO) or child (side HI) of the hop; -1 for the link's other direction. */
static int neighbour(const ttg_lcg *r, const hop *p, int side, int i) {
    int k = r->adjacent.items[p->neighbours[side].first + i];
    return r->hops.items[k].from == p->to && r->hops.items[k].to == p->from ? -1 : k;
}

static ttg_time lag_between(const ttg_lcg *r, const hop *p, int side, int k) {
    return side == LO ? r->hops.items[k].lag : p->lag;
}

/* Every neighbour on that side, except `spared`, would put the hop at `least` or beyond. */
static void by_neighbours(ttg_lcg *r, const hop *p, int side, ttg_time least, int spared) {
    by_rule(r, side == LO ? RULE_PARENT : RULE_CHILD);
    WITH(r, p->message, p->link);
    for (int i = 0; i < p->neighbours[side].count; i++) {
        int k = neighbour(r, p, side, i);
        if (k >= 0 && k != spared)
            because_sliding(r, side_at_least(k, side, least - lag_between(r, p, side, k)));
    }
}

static bool follow(ttg_lcg *r, int h, int side, int k, ttg_time least) {
    const hop *p = &r->hops.items[h], *other = &r->hops.items[k];
    least = enough(r, h, side, least);
    by_rule(r, RULE_FORWARD);
    WITH(r, p->message, side == LO ? other->link : p->link, side == LO ? p->link : other->link);
    because_sliding(r, side_at_least(k, side, least - lag_between(r, p, side, k)));
    because(r, used(k));
    return ttg_imply(r, side_at_least(h, side, least));
}

bool ttg_tie_to_neighbours(ttg_lcg *r, int h, int side) {
    const hop *p = &r->hops.items[h];
    if ((side == LO ? p->first : p->last) || holds(r, unused(h)))
        return true;
    ttg_time loosest = TTG_NEVER, runner_up = TTG_NEVER, tightest = -TTG_NEVER;
    int best = -1, sure = -1;
    r->budget->work -= 8 + 4 * p->neighbours[side].count;
    for (int i = 0; i < p->neighbours[side].count; i++) {
        int k = neighbour(r, p, side, i);
        if (k < 0)
            continue;
        ttg_time least = value(r, 4 * k + side) + lag_between(r, p, side, k);
        if (holds(r, used(k)) && least > tightest) {
            tightest = least;
            sure = k;
        }
        runner_up = ttg_min(runner_up, ttg_max(least, loosest));
        best = least < loosest ? k : best;
        loosest = ttg_min(loosest, least);
    }
    if (sure >= 0)
        return tightest <= value(r, 4 * h + side) || follow(r, h, side, sure, tightest);
    if (loosest > value(r, 4 * h + side)) {
        fact bound = side_at_least(h, side, enough(r, h, side, loosest));
        by_neighbours(r, p, side, bound.least, -1);
        if (!ttg_imply(r, bound))
            return false;
    }
    fact beyond = side_at_least(h, side, enough(r, h, side, TTG_NEVER));
    if (!holds(r, used(h)) || runner_up < beyond.least)
        return true;
    /* One neighbour is left that fits. */
    beyond.least = ttg_min(runner_up, r->tick - r->views.items[beyond.view ^ 1].root_value);
    by_neighbours(r, p, side, beyond.least, best);
    because(r, used(h));
    because(r, opposite(r, beyond));
    return ttg_imply(r, used(best));
}

static int used_parent(const ttg_lcg *r, const hop *p) {
    for (int i = 0; i < p->neighbours[LO].count; i++) {
        int k = r->adjacent.items[p->neighbours[LO].first + i];
        if (holds(r, used(k)))
            return k;
    }
    return -1;
}

/* The first hop on the path to this one, or -1 while that is open. With `explain`, gives as causes
 * that no other hop leads into the path. */
static int path_start(ttg_lcg *r, int h, bool explain) {
    const stream *s = &r->streams[r->hops.items[h].message];
    if (s->only_exit >= 0)
        return s->only_exit;
    for (int length = 0; length < s->hops.count; length++) {
        const hop *p = &r->hops.items[h];
        if (p->first || (h = used_parent(r, p)) < 0)
            return h;
        for (int i = 0; i < p->neighbours[LO].count; i++) {
            int k = r->adjacent.items[p->neighbours[LO].first + i];
            if (k != h && !holds(r, unused(k)))
                return -1;
            if (k != h && explain)
                because(r, unused(k));
        }
    }
    return -1;
}

/* `tie` is the least that the first hop's offset less the last one's can be. */
static bool tie_ends(ttg_lcg *r, int first, int last, int side, ttg_time tie) {
    int from = side == LO ? last : first, to = side == LO ? first : last;
    ttg_time least = enough(r, to, side, value(r, 4 * from + side) + tie);
    if (!holds(r, used(from)) || least <= value(r, 4 * to + side))
        return true;
    by_rule(r, RULE_LATENCY);
    WITH(r, r->hops.items[first].message, r->hops.items[first].link, r->hops.items[last].link);
    because_sliding(r, side_at_least(from, side, least - tie));
    because(r, used(from));
    path_start(r, last, true);
    return ttg_imply(r, side_at_least(to, side, least));
}

bool ttg_limit_latency(ttg_lcg *r, int m) {
    ttg_time limit = r->problem->messages[m].max_latency;
    range hops = r->streams[m].hops;
    if (limit >= r->instance->integration_cycle)
        return true;
    r->budget->work -= 2 * hops.count;
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        const hop *p = &r->hops.items[h];
        int first = p->last && !p->first && !holds(r, unused(h)) ? path_start(r, h, false) : -1;
        if (first < 0)
            continue;
        ttg_time tie =
            ttg_round_up(p->duration + r->problem->links[p->link].delay - limit, r->tick);
        if (!tie_ends(r, first, h, LO, tie) || !tie_ends(r, first, h, HI, tie))
            return false;
    }
    return true;
}

/* The entry whose bound this one was pushed from, by a tie between two used hops; or -1. */
static int tied_source(const ttg_lcg *r, int index) {
    int id = r->trail.items[index].rule, count;
    if (id != RULE_FORWARD && id != RULE_ORDER && id != RULE_LATENCY)
        return -1;
    const fact *causes = causes_of(r, index, &count);
    return count > 0 && causes[0].slides ? entry_of(r, causes[0]) : -1;
}

/* A bound that has pushed itself would go on creeping up, by as little as a nanosecond a round. */
bool ttg_break_loop(ttg_lcg *r, int index) {
    int chain[64], length = 0, at = index;
    do {
        if (length == TTG_COUNT(chain))
            return true;
        chain[length++] = at;
        at = tied_source(r, at);
    } while (at >= 0 && r->trail.items[at].view != r->trail.items[index].view);
    if (at < 0)
        return true;
    int counts[TTG_COUNT(chain)];
    for (int i = 0; i < length; i++)
        causes_of(r, chain[i], &counts[i]);
    by_rule(r, RULE_LOOP);
    WITH(r, LIST_OF(2 * length));
    while (length-- > 0) {
        const entry *e = &r->trail.items[chain[length]];
        WITH(r, r->hops.items[e->view / 4].message, r->hops.items[e->view / 4].link);
        for (int i = 1; i < counts[length]; i++)
            because(r, r->causes.items[e->first_cause + i]);
    }
    return contradict(r);
}
