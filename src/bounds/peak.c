#include "bounds/peak.h"

#include <stdlib.h>
#include <string.h>

#include "bounds/tuning.h"

typedef struct {
    ttg_load_term terms[MAX_SEARCH_TERMS];
    int count;
    ttg_time claim;
} memo;

struct ttg_peak_finder {
    uint64_t sums[SUM_WORDS];
    memo memory[MEMORY_SLOTS];
};

ttg_peak_finder *ttg_peak_finder_create(void) {
    return calloc(1, sizeof(ttg_peak_finder));
}

void ttg_peak_finder_free(ttg_peak_finder *finder) {
    free(finder);
}

/* The busiest cycle is at or above the mean. */
static ttg_time mean_load(const ttg_load_term *terms, int count, int64_t span) {
    ttg_time whole = 0, parts = 0;
    for (int i = 0; i < count; i++) {
        whole += terms[i].weight / terms[i].period;
        parts += terms[i].weight % terms[i].period * (span / terms[i].period);
    }
    return whole + ttg_ceil_div(parts, span);
}

static void add_to_sums(uint64_t *sums, int words, int64_t weight) {
    int skip = (int)ttg_min(weight / 64, words), bits = (int)(weight % 64);
    for (int w = words - 1; w >= skip; w--)
        sums[w] |=
            sums[w - skip] << bits | (bits && w > skip ? sums[w - skip - 1] >> (64 - bits) : 0);
}

/* Its load is also the sum of some of the weights: the least such sum from the mean up. */
static ttg_time round_to_sum(ttg_peak_finder *finder, const ttg_load_term *terms, int count,
                             ttg_time mean, ttg_budget *budget) {
    ttg_time unit = 0, heaviest = 0;
    for (int i = 0; i < count; i++) {
        unit = ttg_gcd(terms[i].weight, unit);
        heaviest = ttg_max(heaviest, terms[i].weight);
    }
    if (unit == 0)
        return mean;
    int64_t sum = ttg_ceil_div(mean, unit), end = sum + heaviest / unit;
    if (end >= 64 * (int64_t)SUM_WORDS)
        return sum < (1 << 24) && count <= 4 * MAX_SUM_TERMS ? sum * unit : mean;
    if (count > MAX_SUM_TERMS && end > 4096)
        return sum * unit;
    int words = (int)(end / 64) + 1;
    memset(finder->sums, 0, (size_t)words * sizeof *finder->sums);
    finder->sums[0] = 1;
    for (int i = 0; i < count; i++)
        add_to_sums(finder->sums, words, terms[i].weight / unit);
    while (sum < end && !(finder->sums[sum / 64] >> (sum % 64) & 1))
        sum++;
    budget->work -= 2 * (int64_t)words * count;
    return sum * unit;
}

typedef struct {
    const ttg_load_term *terms;
    int count, span;
    int alike_from; /* from here on, the terms may take any of `span` cycles */
    ttg_time loads[64];
    ttg_time floor, best;
    int64_t placements;
} packing;

static bool repeats_a_load(const packing *p, int cycle) {
    for (int earlier = 0; earlier < cycle; earlier++)
        if (p->loads[earlier] == p->loads[cycle])
            return true;
    return false;
}

static void place_terms(packing *p, int next, ttg_time peak) {
    if (next == p->count) {
        p->best = peak;
        return;
    }
    const ttg_load_term *term = &p->terms[next];
    int period = (int)term->period;
    for (int c = 0; c < period && peak < p->best && p->best > p->floor; c++) {
        /* Cycles with equal loads are interchangeable for terms that may go anywhere. */
        if (!(term->cycles >> c & 1) || (next >= p->alike_from && repeats_a_load(p, c)))
            continue;
        ttg_time top = peak;
        for (int t = c; t < p->span; t += period)
            top = ttg_max(top, p->loads[t] += term->weight);
        p->placements++;
        if (top < p->best)
            place_terms(p, next + 1, top);
        for (int t = c; t < p->span; t += period)
            p->loads[t] -= term->weight;
    }
}

static bool can_search(const ttg_load_term *terms, int count, int64_t span) {
    int64_t branches = 1, placements = 0;
    if (count > MAX_SEARCH_TERMS || span > 64)
        return false;
    for (int i = 0; i < count && placements <= MAX_PLACEMENTS; i++) {
        branches *= __builtin_popcountll(terms[i].cycles);
        placements += branches;
    }
    return placements <= MAX_PLACEMENTS;
}

/* The least peak over all choices of cycles, which is known to be at least `floor`. */
static ttg_time search_peak(const ttg_load_term *terms, int count, int span, ttg_time floor,
                            ttg_budget *budget) {
    packing p = {terms, count, span, .alike_from = count, .floor = floor, .best = TTG_NEVER};
    while (p.alike_from > 0 && terms[p.alike_from - 1].period == span &&
           terms[p.alike_from - 1].cycles == ttg_all_cycles(span))
        p.alike_from--;
    place_terms(&p, 0, 0);
    budget->work -= 12 * p.placements;
    return p.best;
}

static memo *recall(ttg_peak_finder *finder, const ttg_load_term *terms, int count, bool *known) {
    uint64_t hash = 0;
    for (int i = 0; i < count; i++)
        hash = (hash + (uint64_t)terms[i].weight * 67 + terms[i].cycles) * 0x9e3779b97f4a7c15u;
    memo *slot = &finder->memory[(hash >> 32) % MEMORY_SLOTS];
    *known = slot->count == count;
    for (int i = 0; *known && i < count; i++)
        *known = slot->terms[i].weight == terms[i].weight &&
                 slot->terms[i].period == terms[i].period &&
                 slot->terms[i].cycles == terms[i].cycles;
    return slot;
}

static ttg_peak_group bound_group(ttg_peak_finder *finder, const ttg_load_term *all, int first,
                                  int count, ttg_budget *budget) {
    const ttg_load_term *terms = all + first;
    int64_t span = 1;
    for (int i = 0; i < count; i++)
        span = span % terms[i].period ? ttg_lcm(span, terms[i].period) : span;
    ttg_peak_group group = {TTG_BY_MEAN, mean_load(terms, count, span), first, count};
    if (span == 1)
        return group;
    ttg_time rounded = round_to_sum(finder, terms, count, group.claim, budget);
    if (rounded > group.claim)
        group = (ttg_peak_group){TTG_BY_SUMS, rounded, first, count};
    if (!can_search(terms, count, span))
        return group;
    bool known;
    memo *slot = recall(finder, terms, count, &known);
    if (!known) {
        memcpy(slot->terms, terms, (size_t)count * sizeof *terms);
        slot->count = count;
        slot->claim = search_peak(terms, count, (int)span, group.claim, budget);
    }
    if (slot->claim > group.claim)
        group = (ttg_peak_group){TTG_BY_SEARCH, slot->claim, first, count};
    return group;
}

/* By period; then those with few choices and the heavy ones first, which suits the search. */
static int compare_terms(const void *left, const void *right) {
    const ttg_load_term *a = left, *b = right;
    int choices = __builtin_popcountll(a->cycles) - __builtin_popcountll(b->cycles);
    if (a->period != b->period)
        return a->period < b->period ? -1 : 1;
    if (choices != 0)
        return choices;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return a->frame - b->frame;
}

/* Moves to the front the terms whose periods are tied to the first one's by common factors. */
static int gather_component(ttg_load_term *terms, int count) {
    int64_t span = terms[0].period;
    int size = 1;
    for (int i = 1; i < count; i++) {
        if (terms[i].period != terms[size - 1].period && ttg_gcd(span, terms[i].period) == 1)
            continue;
        ttg_load_term joined = terms[i];
        terms[i] = terms[size];
        terms[size++] = joined;
        if (span % joined.period != 0) {
            span = ttg_lcm(span, joined.period);
            i = size - 1; /* the new factors may tie in terms that were passed over */
        }
    }
    return size;
}

/* Leaving frames out keeps a bound valid, and may raise it: without its longest period a group
 * rounds up further, or falls into coprime parts. */
static ttg_peak bound_components(ttg_peak_finder *finder, ttg_load_term *all, int first, int count,
                                 ttg_budget *budget) {
    ttg_peak peak = {0};
    for (int end = first + count, size; first < end; first += size) {
        size = gather_component(all + first, end - first);
        qsort(all + first, (size_t)size, sizeof *all, compare_terms);
        budget->work -= 80 * size;
        ttg_peak_group whole = bound_group(finder, all, first, size, budget);
        int shorter = size;
        while (shorter > 0 && all[first + shorter - 1].period == all[first + size - 1].period)
            shorter--;
        ttg_peak part = bound_components(finder, all, first, shorter, budget);
        if (whole.claim >= part.load) {
            part = (ttg_peak){whole.claim, {whole}, 1};
            if (whole.method == TTG_BY_SEARCH && shorter > 0) /* back in the order searched */
                qsort(all + first, (size_t)size, sizeof *all, compare_terms);
        }
        peak.load += part.load;
        for (int g = 0; g < part.group_count; g++)
            peak.groups[peak.group_count++] = part.groups[g];
    }
    return peak;
}

ttg_peak ttg_find_peak(ttg_peak_finder *finder, ttg_load_term *terms, int count,
                       ttg_budget *budget) {
    int kept = 0;
    int64_t span = 1;
    qsort(terms, (size_t)count, sizeof *terms, compare_terms);
    for (int i = 0; i < count; i++) {
        int64_t wider = span % terms[i].period ? ttg_lcm(span, terms[i].period) : span;
        if (wider > TTG_MAX_SPAN)
            continue;
        ttg_load_term term = terms[i];
        terms[i] = terms[kept];
        terms[kept++] = term;
        span = wider;
    }
    return bound_components(finder, terms, 0, kept, budget);
}
