/* The rule `load`: in some cycle, more must pass in an interval of a link than fits. */
#include "rules.h"

#include <string.h>

enum { MEAN, SUMS, SEARCH };
enum { MAX_SUMS = 1 << 24, MAX_SEARCHED = 32, MAX_SPAN = 64, MAX_PLACEMENTS = 1 << 20 };

typedef struct chk_item {
    int m;
    int64_t weight, period;
} item;

typedef struct {
    int64_t method, claim, modulus, residue, span, count;
    item *items;
} group;

int64_t chk_overlap(const chk_replay *replay, int m, int l, int64_t from, int64_t to) {
    chk_known hop = chk_hop_state(&replay->state, m, l);
    int64_t duration = chk_duration(replay->problem, m, l);
    chk_wide limits[] = {(chk_wide)to - from, (chk_wide)hop.lo + duration - from,
                         (chk_wide)to - hop.hi};
    chk_wide overlap = duration;
    for (int i = 0; i < 3; i++)
        overlap = limits[i] < overlap ? limits[i] : overlap;
    return overlap > 0 ? (int64_t)overlap : 0;
}

/* The mean load, rounded up, of the cycles that have the group's residue. A frame with that residue
 * is in gcd(period, modulus) of every `period` of them. The sum stays below 2^(18 + 42 + 63). */
static int64_t mean_load(const group *g) {
    chk_wide total = 0;
    for (const item *i = g->items; i < g->items + g->count; i++)
        total += (chk_wide)i->weight * (g->span / (i->period / chk_gcd(i->period, g->modulus)));
    return (int64_t)((total + g->span - 1) / g->span);
}

static bool holds_by_mean(const chk_replay *replay, const group *g) {
    for (const item *i = g->items; i < g->items + g->count; i++)
        if (!chk_all_congruent(&replay->state, i->m, g->residue, chk_gcd(i->period, g->modulus)))
            return false;
    return g->claim <= mean_load(g);
}

/* The busiest cycle's load is a sum of weights, at or above the mean. Bit s of `sums` tells whether
 * some weights add up to s times their gcd. */
static bool holds_by_sums(chk_replay *replay, const group *g) {
    int64_t unit = 0, mean = mean_load(g), reached = 0;
    for (const item *i = g->items; i < g->items + g->count; i++)
        unit = chk_gcd(i->weight, unit);
    if (unit == 0 || g->claim <= mean)
        return g->claim <= mean;
    CHK_REQUIRE(replay->run, g->claim / unit <= MAX_SUMS,
                "the claim is too large for the method sums");
    if (!replay->sums)
        replay->sums = chk_resize(replay->run, NULL, MAX_SUMS / 64 + 1, sizeof(uint64_t));
    uint64_t *sums = replay->sums;
    int64_t top = (g->claim - 1) / unit;
    memset(sums, 0, (size_t)(top / 64 + 1) * sizeof *sums);
    sums[0] = 1;
    for (const item *i = g->items; i < g->items + g->count; i++) {
        int64_t shift = i->weight / unit, words = shift / 64, bits = shift % 64;
        reached = chk_min(top, reached + shift);
        for (int64_t w = reached / 64; w >= words; w--)
            sums[w] |= sums[w - words] << bits |
                       (bits && w > words ? sums[w - words - 1] >> (64 - bits) : 0);
    }
    for (int64_t s = (mean + unit - 1) / unit; s <= top; s++)
        if (sums[s / 64] >> (s % 64) & 1)
            return false;
    return true;
}

typedef struct {
    const chk_replay *replay;
    const group *group;
    int64_t loads[MAX_SPAN], placements;
} packing;

/* Whether the items from `next` on can take allowed cycles and leave every load below the claim. */
static bool can_pack(packing *p, int64_t next) {
    const group *g = p->group;
    if (next == g->count)
        return true;
    const item *i = &g->items[next];
    for (int64_t first = 0; first < i->period; first++) {
        bool fits = true;
        for (int64_t c = first; fits && c < g->span; c += i->period)
            fits = p->loads[c] + i->weight < g->claim;
        if (!fits || !chk_allowed(&p->replay->state, i->m, first))
            continue;
        CHK_REQUIRE(p->replay->run, ++p->placements <= MAX_PLACEMENTS,
                    "the search takes too many placements");
        for (int64_t c = first; c < g->span; c += i->period)
            p->loads[c] += i->weight;
        if (can_pack(p, next + 1))
            return true;
        for (int64_t c = first; c < g->span; c += i->period)
            p->loads[c] -= i->weight;
    }
    return false;
}

static bool claim_holds(chk_replay *replay, const group *g) {
    if (g->method == MEAN)
        return holds_by_mean(replay, g);
    CHK_REQUIRE(replay->run, g->modulus == 1, "only the method mean takes a modulus");
    if (g->method == SUMS)
        return holds_by_sums(replay, g);
    CHK_REQUIRE(replay->run, g->count <= MAX_SEARCHED && g->span <= MAX_SPAN,
                "the group is too large for the method search");
    return g->claim <= 0 || !can_pack(&(packing){.replay = replay, .group = g}, 0);
}

/* Returns whether each weight is within a used hop's overlap, and no message has the stamp yet. */
static bool read_group(chk_replay *replay, chk_cursor *cursor, const chk_arguments *a,
                       int64_t stamp, group *g) {
    chk_list(cursor, "a group", 5, 5);
    g->method = chk_integer(cursor, "a method", MEAN, SEARCH);
    g->claim = chk_integer(cursor, "a claim", -CHK_HUGE, CHK_HUGE);
    g->span = g->modulus = chk_integer(cursor, "a modulus", 1, CHK_HUGE);
    g->residue = chk_integer(cursor, "a residue", 0, g->modulus - 1);
    int64_t length = chk_list(cursor, "a group's frames", 0, 2 * replay->problem->message_count);
    CHK_REQUIRE(replay->run, length % 2 == 0, "a group must list a weight after each message");
    g->count = length / 2;
    g->items = replay->items;
    for (item *i = g->items; i < g->items + g->count; i++) {
        i->m = chk_message_at(replay, cursor);
        i->weight = chk_integer(cursor, "a weight", 1, CHK_HUGE);
        i->period = replay->problem->messages[i->m].period;
        if (replay->listed[i->m] == stamp || !chk_used(replay, i->m, a->l) ||
            i->weight > chk_overlap(replay, i->m, a->l, a->numbers[0], a->numbers[1]))
            return false;
        replay->listed[i->m] = stamp;
        CHK_REQUIRE(
            replay->run,
            !__builtin_mul_overflow(g->span, i->period / chk_gcd(g->span, i->period), &g->span),
            "a group's span overflows 64 bits");
    }
    return true;
}

/* With coprime spans, one cycle is the worst for all groups at once, so their claims add up. */
bool chk_load(chk_replay *replay, const chk_arguments *a) {
    chk_cursor list = a->lists[0];
    int64_t count = chk_list(&list, "the groups", 0, CHK_MAX_MESSAGES), stamp = ++replay->stamp,
            known = 0;
    if (!replay->items) {
        replay->items = chk_allocate(replay->run, replay->problem->message_count, sizeof(item));
        replay->spans = chk_resize(replay->run, NULL, CHK_MAX_MESSAGES, sizeof(int64_t));
    }
    chk_wide total = 0, room = (chk_wide)a->numbers[1] - a->numbers[0];
    while (count-- > 0) {
        group g;
        if (!read_group(replay, &list, a, stamp, &g) || !claim_holds(replay, &g))
            return false;
        for (int64_t i = 0; i < known; i++)
            if (chk_gcd(replay->spans[i], g.span) != 1)
                return false;
        if (g.span > 1)
            replay->spans[known++] = g.span;
        total += g.claim;
    }
    return room > 0 && total > room;
}
