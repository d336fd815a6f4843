#include "lcg/ends.h"

#include "lcg/pairs.h"
#include "lcg/trail.h"

/* Times count inwards from one end: on side HI they are negated, and a frame starts at its end. */
static ttg_time start_of(const ttg_lcg *lcg, int h, int side) {
    return value(lcg, 4 * h + side) - (side == HI ? lcg->hops.items[h].length : 0);
}

typedef struct {
    int hops[MAX_END_FRAMES + 1], count;
    ttg_time starts[MAX_END_FRAMES + 1];
} lineup;

/* The used hops of the link that are nearest to that end, in order. */
static void line_up(ttg_lcg *lcg, int link, int side, lineup *q) {
    range hops = lcg->links[link].hops;
    q->count = 0;
    lcg->budget->work -= 6 * hops.count;
    for (int i = hops.first; i < hops.first + hops.count; i++) {
        int h = lcg->link_hops[i], at = q->count;
        ttg_time start = start_of(lcg, h, side);
        if (!holds(lcg, used(h)) || (at == MAX_END_FRAMES && start >= q->starts[at - 1]))
            continue;
        for (; at > 0 && q->starts[at - 1] > start; at--) {
            q->starts[at] = q->starts[at - 1];
            q->hops[at] = q->hops[at - 1];
        }
        q->starts[at] = start;
        q->hops[at] = h;
        q->count += q->count < MAX_END_FRAMES;
    }
}

/* A cycle that the message may take, if it has not taken one: the hinted one where possible. */
static int open_cycle(const message_state *s) {
    int64_t hinted = s->hint - s->first_cycle;
    if (!(s->allowed & (s->allowed - 1)))
        return -1;
    return s->cycle_variable + (hinted >= 0 && hinted < 64 && s->allowed >> hinted & 1
                                    ? (int)hinted
                                    : __builtin_ctzll(s->allowed));
}

static bool collide(const ttg_lcg *lcg, int a, int b, int side, flaw *found) {
    const hop *p = &lcg->hops.items[a], *q = &lcg->hops.items[b];
    const message_state *s = &lcg->messages[p->message], *t = &lcg->messages[q->message];
    ttg_time gap = start_of(lcg, b, side) - start_of(lcg, a, side);
    if (gap >= p->length || -gap >= q->length)
        return false;
    *found = (flaw){-1, .hops = {a, b}};
    if (ttg_gcd(s->period, t->period) == 1)
        return true;
    if (!s->allowed || !t->allowed)
        return false;
    found->variable = open_cycle(s) >= 0 ? open_cycle(s) : open_cycle(t);
    return found->variable >= 0 || ttg_cycles_meet(s->period, cycle_of(s), t->period, cycle_of(t));
}

/* How many frames from the end are clear of all others, up to the depth. */
static int count_sequenced(const ttg_lcg *lcg, const lineup *q, int side, flaw *found) {
    int depth = (int)ttg_min(q->count, lcg->depth);
    for (int i = 0; i < depth; i++)
        for (int k = i + 1;
             k < q->count && q->starts[k] < q->starts[i] + lcg->hops.items[q->hops[i]].length; k++)
            if (collide(lcg, q->hops[i], q->hops[k], side, found))
                return i;
    return depth;
}

/* Lists in `scratch` the hops between this one and that end of its route; stops at an open one. */
static bool follow_route(ttg_lcg *lcg, int h, int side, int depth, flaw *found) {
    range next = lcg->hops.items[h].neighbours[side];
    int open = -1;
    for (int i = 0; i < next.count && depth < lcg->problem->node_count; i++) {
        int k = lcg->adjacent.items[next.first + i];
        if (holds(lcg, used(k))) {
            if (succeeded(lcg, TTG_PUSH(lcg->scratch, k)) &&
                follow_route(lcg, k, side, depth + 1, found))
                return true;
        } else if (!holds(lcg, unused(k)) &&
                   (open < 0 || value(lcg, 4 * k + side) < value(lcg, 4 * open + side)))
            open = k;
    }
    *found = (flaw){.variable = open < 0 ? -1 : used(open).view / 2};
    return open >= 0;
}

/* The sequenced frames must also get to the bottleneck in time, or away from it. */
static bool find_flaw_on_routes(ttg_lcg *lcg, const lineup *q, int count, int side, flaw *found) {
    lcg->scratch.count = 0;
    for (int i = 0; i < count; i++) {
        int known = lcg->scratch.count;
        if (follow_route(lcg, q->hops[i], side, 0, found))
            return true;
        const int *hops = lcg->scratch.items;
        for (int k = known; k < lcg->scratch.count; k++)
            for (int j = 0; j < known; j++)
                if (lcg->hops.items[hops[j]].link == lcg->hops.items[hops[k]].link &&
                    collide(lcg, hops[j], hops[k], side, found))
                    return true;
    }
    lcg->budget->work -= (int64_t)lcg->scratch.count * lcg->scratch.count;
    return false;
}

/* Pairs the frame at this place with all that it overlaps, so that one bound can put it first. */
static void rank_first(ttg_lcg *lcg, const lineup *q, int place, int side, flaw *found) {
    int h = q->hops[place];
    ttg_time length = lcg->hops.items[h].length, first_end = TTG_NEVER;
    if (open_cycle(&lcg->messages[lcg->hops.items[h].message]) >= 0 && found->variable >= 0)
        return;
    for (int k = place + 1; k < q->count && q->starts[k] < q->starts[place] + length; k++) {
        flaw ignored;
        if (!collide(lcg, h, q->hops[k], side, &ignored))
            continue;
        int known = lcg->pairs.count, index = ttg_pair_of(lcg, h, q->hops[k]);
        succeeded(lcg, index >= 0 && (index < known || TTG_PUSH(lcg->new_pairs, index)));
        first_end = ttg_min(first_end, q->starts[k] + lcg->hops.items[q->hops[k]].length);
    }

    found->rank = opposite(lcg, side_at_least(h, side, first_end + (side == HI ? length : 0)));
    found->ranks = first_end < TTG_NEVER && !holds(lcg, found->rank);
}

/* Works on the end that has fewer frames in sequence. */
static bool find_flaw_on_link(ttg_lcg *lcg, int link, flaw *found) {
    lineup lines[2];
    flaw next[2];
    int counts[2];
    for (int side = LO; side <= HI; side++) {
        line_up(lcg, link, side, &lines[side]);
        counts[side] = count_sequenced(lcg, &lines[side], side, &next[side]);
        if (find_flaw_on_routes(lcg, &lines[side], counts[side], side, found))
            return true;
    }
    int side = counts[HI] < counts[LO] ? HI : LO;
    if (counts[side] == ttg_min(lcg->depth, lines[side].count))
        return false;
    *found = next[side];
    rank_first(lcg, &lines[side], counts[side], side, found);
    return true;
}

/* A bit for each period from 2 to MAX_MODULUS among the link's used hops. */
static uint64_t short_periods(const ttg_lcg *lcg, range hops) {
    uint64_t periods = 0;
    for (int i = hops.first; i < hops.first + hops.count; i++) {
        int64_t period = lcg->messages[lcg->hops.items[lcg->link_hops[i]].message].period;
        if (holds(lcg, used(lcg->link_hops[i])) && period > 1 && period <= MAX_MODULUS)
            periods |= UINT64_C(1) << period;
    }
    return periods;
}

/* Whether the period is a proper multiple of one of those. */
static bool is_nested(int64_t period, uint64_t periods) {
    for (; periods; periods &= periods - 1)
        if (period > __builtin_ctzll(periods) && period % __builtin_ctzll(periods) == 0)
            return true;
    return false;
}

/* A few frames of long periods cannot fill their cycles evenly, which forces idle time too. */
static bool find_open_nested_cycle(ttg_lcg *lcg, int link, flaw *found) {
    range hops = lcg->links[link].hops;
    uint64_t periods = short_periods(lcg, hops);
    ttg_time longest = 0;
    int count = 0;
    lcg->budget->work -= 10 * hops.count;
    for (int i = hops.first; i < hops.first + hops.count; i++) {
        const hop *p = &lcg->hops.items[lcg->link_hops[i]];
        const message_state *s = &lcg->messages[p->message];
        if (!holds(lcg, used(lcg->link_hops[i])) || !is_nested(s->period, periods))
            continue;
        count++;
        if (p->length > longest && open_cycle(s) >= 0) {
            longest = p->length;
            *found = (flaw){.variable = open_cycle(s)};
        }
    }
    return longest > 0 && count <= MAX_NESTED_FRAMES;
}

bool ttg_find_flaw_at_ends(ttg_lcg *lcg, flaw *found) {
    for (int i = 0; i < lcg->bottleneck_count; i++)
        if (find_open_nested_cycle(lcg, lcg->bottlenecks[i], found) ||
            find_flaw_on_link(lcg, lcg->bottlenecks[i], found))
            return true;
    return false;
}

static bool is_tighter(const link_state *a, const link_state *b) {
    return a->blame != b->blame ? a->blame > b->blame : a->slack < b->slack;
}

static void rank_link(ttg_lcg *lcg, int link) {
    int *ranked = lcg->bottlenecks;
    for (int i = 0; i < lcg->bottleneck_count; i++)
        if (is_tighter(&lcg->links[link], &lcg->links[ranked[i]])) {
            int displaced = ranked[i];
            ranked[i] = link;
            link = displaced;
        }
    if (lcg->bottleneck_count < MAX_BOTTLENECKS)
        ranked[lcg->bottleneck_count++] = link;
}

void ttg_find_bottlenecks(ttg_lcg *lcg) {
    ttg_time longest = 0;
    while (lcg->bottleneck_count > 0)
        lcg->links[lcg->bottlenecks[--lcg->bottleneck_count]].bottleneck = false;
    for (int h = 0; h < lcg->hops.count; h++)
        longest = ttg_max(longest, lcg->hops.items[h].length);
    for (int l = 0; l < lcg->problem->link_count && !lcg->relaxed; l++)
        if (lcg->links[l].load > BOTTLENECK_LOAD * (double)lcg->horizon &&
            lcg->links[l].slack < longest)
            rank_link(lcg, l);
    for (int i = 0; i < lcg->bottleneck_count; i++)
        lcg->links[lcg->bottlenecks[i]].bottleneck = true;
}

void ttg_rank_bottlenecks(ttg_lcg *lcg) {
    int count = lcg->bottleneck_count;
    lcg->bottleneck_count = 0;
    for (int i = 0; i < count; i++)
        rank_link(lcg, lcg->bottlenecks[i]);
    for (int i = 0; i < count; i++)
        lcg->links[lcg->bottlenecks[i]].blame *= BLAME_DECAY;
}

static ttg_lcg_frame describe_frame(const ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    const message_state *s = &lcg->messages[p->message];
    int open = open_cycle(s);
    ttg_lcg_frame f = {p->message,
                       p->length,
                       lcg->views.items[4 * h + LO].root_value,
                       -lcg->views.items[4 * h + HI].root_value,
                       p->hint,
                       s->period,
                       .cycle = open < 0 ? cycle_of(s) : s->first_cycle + open - s->cycle_variable};
    for (int i = 0; i < s->cycle_count && s->period <= 64; i++)
        f.cycles |= (uint64_t)!holds_at_root(lcg, no(s->cycle_variable + i))
                    << (s->first_cycle + i);
    return f;
}

bool ttg_describe_ends(ttg_lcg *lcg, ttg_lcg_ends *ends) {
    ends->link = lcg->bottlenecks[0];
    for (int i = 1; i < lcg->bottleneck_count; i++)
        if (lcg->links[lcg->bottlenecks[i]].slack < lcg->links[ends->link].slack)
            ends->link = lcg->bottlenecks[i];
    const link_state *link = &lcg->links[ends->link];
    lineup lines[2];
    flaw ignored;
    uint64_t periods = short_periods(lcg, link->hops);

    ends->frames.count = 0;
    for (int side = LO; side <= HI; side++) {
        line_up(lcg, ends->link, side, &lines[side]);
        lines[side].count = count_sequenced(lcg, &lines[side], side, &ignored);
    }
    for (int i = link->hops.first; i < link->hops.first + link->hops.count; i++) {
        int h = lcg->link_hops[i];
        if (!holds(lcg, used(h)))
            continue;
        ttg_lcg_frame f = describe_frame(lcg, h);
        if (f.cycles && is_nested(f.period, periods) && open_cycle(&lcg->messages[f.message]) < 0)
            f.cycles = UINT64_C(1) << f.cycle;
        f.offset[LO] = lo(lcg, h);
        f.offset[HI] = hi(lcg, h);
        for (int side = LO; side <= HI; side++)
            for (int k = 0; k < lines[side].count; k++)
                f.rank[side] += lines[side].hops[k] == h ? k + 1 : 0;
        if (!TTG_PUSH(ends->frames, f))
            return false;
    }
    return true;
}
