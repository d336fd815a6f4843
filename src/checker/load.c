/* The rule `load`: in some cycle, more must pass in an interval of a link than fits. */
#include "replay.h"

enum { MEAN, SUMS, SEARCH, BLEND }; /* for the last, a group's residue is a set of them, as bits */
enum { MAX_SUMS = 1 << 24, MAX_SEARCHED = 32, MAX_SPAN = 64, MAX_PLACEMENTS = 1 << 20 };

typedef struct item {
    int m;
    int64_t weight, period, share; /* how many of the group's residues it surely has */
} item;

typedef struct {
    int64_t method, claim, modulus, residue, span, placements,
        unit; /* the last: the weights' gcd */
    item *items, *end;
} group;

/* A frame holds its link up to the next tick, since no other can start before that. */
int64_t chk_overlap(const replay *r, int m, int l, int64_t from, int64_t to) {
    known hop = chk_hop_state(r, m, l);
    wide length = up_to_tick(r->p, duration(r->p, m, l));
    wide inside = MIN(hop.lo + length - from, (wide)to - hop.hi);
    length = MIN(length, (wide)to - from);
    return (int64_t)MAX(0, MIN(length, inside));
}

/* The mean load, rounded up, of the cycles that have one of the group's residues. A frame is in
 * gcd(period, modulus) of every `period` cycles of a residue that it has. The sum is below 2^125.
 */
static int64_t mean_load(const group *g) {
    wide total = 0,
         cycles =
             g->span * (wide)(g->method == BLEND ? __builtin_popcountll((uint64_t)g->residue) : 1);
    for (const item *i = g->items; i < g->end; i++)
        total += (wide)i->weight * i->share * (g->span / (i->period / gcd(i->period, g->modulus)));
    return (int64_t)((total + cycles - 1) / cycles);
}

static int64_t least_share(const replay *r, const group *g, int m, int64_t step) {
    int64_t least = g->modulus;
    for (int64_t cycle = 0; cycle < step; cycle++) {
        int64_t share = 0;
        for (int64_t residue = cycle; residue < g->modulus; residue += step)
            share += g->residue >> residue & 1;
        least = share < least && chk_any_congruent(r, m, cycle, step) ? share : least;
    }
    return least;
}

/* The busiest cycle's load is a sum of weights, at or above the mean. Bit s of `sums` tells whether
 * some weights add up to s times their gcd. */
static bool holds_by_sums(replay *r, const group *g) {
    int64_t unit = g->unit, mean = mean_load(g), reached = 0;
    if (unit == 0 || g->claim <= mean)
        return g->claim <= mean;
    REQUIRE(r, g->claim / unit <= MAX_SUMS, "the claim is too large for the method sums");
    int64_t top = (g->claim - 1) / unit;
    uint64_t *sums = r->sums = chk_resize(r->run, r->sums, top / 64 + 1, sizeof *sums);
    memset(sums, 0, (size_t)(top / 64 + 1) * sizeof *sums);
    sums[0] = 1;
    for (const item *i = g->items; i < g->end; i++) {
        int64_t shift = i->weight / unit, words = shift / 64, bits = shift % 64;
        reached = MIN(top, reached + shift);
        for (int64_t w = reached / 64; w >= words; w--)
            sums[w] |= sums[w - words] << bits |
                       (bits && w > words ? sums[w - words - 1] >> (64 - bits) : 0);
    }
    for (int64_t s = (mean + unit - 1) / unit; s <= top; s++)
        if (sums[s / 64] >> (s % 64) & 1)
            return false;
    return true;
}

/* Whether the items from i on can take allowed cycles and leave every load below the claim. */
static bool can_pack(const replay *r, group *g, const item *i, int64_t *loads) {
    for (int64_t first = 0; i < g->end && first < i->period; first++) {
        bool fits = true;
        for (int64_t c = first; c < g->span; c += i->period)
            fits &= (loads[c] += i->weight) < g->claim;
        fits = fits && chk_allowed(r, i->m, first);
        REQUIRE(r, (g->placements += fits) <= MAX_PLACEMENTS,
                "the search takes too many placements");
        if (fits && can_pack(r, g, i + 1, loads))
            return true;
        for (int64_t c = first; c < g->span; c += i->period)
            loads[c] -= i->weight;
    }
    return i == g->end;
}

static bool claim_holds(replay *r, group *g) {
    if (g->method == SUMS)
        return holds_by_sums(r, g);
    if (g->method == SEARCH)
        return g->end - g->items <= MAX_SEARCHED && g->span <= MAX_SPAN &&
               (g->claim <= 0 || !can_pack(r, g, g->items, (int64_t[MAX_SPAN]){0}));
    for (const item *i = g->items; g->method == MEAN && i < g->end; i++)
        if (!chk_all_congruent(r, i->m, g->residue, gcd(i->period, g->modulus)))
            return false;
    int64_t mean = mean_load(g); /* a cycle's load is a multiple of the unit */
    return g->claim <= mean + (r->steps.version > 1 && g->unit ? mod(-mean, g->unit) : 0);
}

/* Returns whether each weight is within a used hop's overlap, and no message bore the stamp. */
static bool read_group(replay *r, const terms *a, int64_t stamp, group *g) {
    cursor *in = a->lists;
    chk_list(in, "a group", 5, 5);
    g->method = chk_integer(in, "a method", MEAN, in->version < 2 ? SEARCH : BLEND);
    bool blends = g->method == BLEND;
    g->claim = chk_integer(in, "a claim", -BIG, BIG);
    g->span = g->modulus = chk_integer(in, "a modulus", 1,
                                       blends              ? 62
                                       : g->method == MEAN ? BIG
                                                           : 1);
    g->residue = chk_integer(in, "a residue", blends, (blends ? 1L << g->modulus : g->modulus) - 1);
    int64_t length = chk_list(in, "a group's frames", 0, 2 * r->p->message_count);
    REQUIRE(r, length % 2 == 0, "a group must list a weight after each message");
    for (g->end = g->items = r->items; length > 0; length -= 2) {
        int m = chk_message_at(r, in);
        int64_t weight = chk_integer(in, "a weight", 1, BIG), period = r->p->messages[m].period;
        if (r->listed[m] == stamp || !used(r, m, a->l) ||
            weight > chk_overlap(r, m, a->l, a->numbers[0], a->numbers[1]))
            return false;
        r->listed[m] = stamp;
        g->unit = g->unit == 1 ? 1 : gcd(weight, g->unit);
        *g->end++ =
            (item){m, weight, period, blends ? least_share(r, g, m, gcd(period, g->modulus)) : 1};
        REQUIRE(r, !__builtin_mul_overflow(g->span, period / gcd(g->span, period), &g->span),
                "a group's span overflows 64 bits");
    }
    return !blends || g->span <= BIG / 64;
}

/* With coprime spans, one cycle is the worst for all groups at once, so their claims add up. */
bool chk_load(replay *r, const terms *a) {
    int64_t count = chk_list(a->lists, "the groups", 0, MAX_MESSAGES), stamp = ++r->stamp;
    wide total = 0, room = (wide)a->numbers[1] - a->numbers[0];
    r->items = r->items ? r->items : NEW(r, item, r->p->message_count);
    r->spans = chk_resize(r->run, r->spans, count, sizeof *r->spans);
    for (int64_t i = 0; i < count; i++) {
        group g = {0};
        if (!read_group(r, a, stamp, &g) || !claim_holds(r, &g))
            return false;
        r->spans[i] = g.span;
        for (int64_t earlier = 0; g.span > 1 && earlier < i; earlier++)
            if (gcd(r->spans[earlier], g.span) != 1)
                return false;
        total += g.claim;
    }
    return room > 0 && total > room;
}
