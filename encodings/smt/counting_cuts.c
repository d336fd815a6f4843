#include "encodings/smt/counting_cuts.h"

#include <stdlib.h>

#include "encodings/smt/terms.h"
#include "encodings/smt/tuning.h"
#include "encodings/smt/worker.h"

/* Z3 adds a constraint's weights in 32 bits. */
enum { MOST_WEIGHT = 1 << 24 };

typedef struct {
    Z3_ast condition;
    int64_t weight;
} summand;

typedef TTG_VECTOR(summand) sum;

static void add(const ttg_formula *formula, sum *total, Z3_ast condition, int64_t weight) {
    if (condition != formula->no && weight > 0)
        ttg_worker_require(TTG_PUSH(*total, (summand){condition, weight}));
}

/* States total ≤ capacity, and empties the sum. Large weights are divided and rounded down, which
 * weakens the cut but keeps it valid. */
static void state_sum(ttg_formula *formula, ttg_source source, sum *total, int64_t capacity) {
    int64_t open = 0;
    for (int i = 0; i < total->count; i++) {
        if (total->items[i].condition == formula->yes)
            capacity -= total->items[i].weight;
        else
            open += total->items[i].weight;
    }
    if (capacity < 0) {
        ttg_state(formula, source, formula->no);
    } else if (open > capacity) {
        int64_t divisor = ttg_ceil_div(open, MOST_WEIGHT);
        Z3_ast *conditions = calloc((size_t)total->count + 1, sizeof *conditions);
        int *weights = calloc((size_t)total->count + 1, sizeof *weights);
        ttg_worker_require(conditions && weights);
        unsigned count = 0;
        for (int i = 0; i < total->count; i++) {
            conditions[count] = total->items[i].condition;
            weights[count] = (int)ttg_min(MOST_WEIGHT, total->items[i].weight / divisor);
            count += conditions[count] != formula->yes && weights[count] > 0;
        }
        ttg_state(formula, source,
                  Z3_mk_pble(formula->z3, count, conditions, weights, (int)(capacity / divisor)));
        free(conditions);
        free(weights);
    }
    total->count = 0;
}

/* The number of cycles for which a link's cuts are stated: the lcm of its shortest periods. */
static int64_t cycles_to_count(const ttg_formula *formula, ttg_smt_hops hops) {
    int64_t cycles = 1;
    for (int64_t period = 2; period <= SMT_MOST_CUT_CYCLES; period++)
        for (int i = 0; i < hops.count; i++)
            if (ttg_period_of(formula, hops.items[i]->message) == period &&
                ttg_lcm(cycles, period) <= SMT_MOST_CUT_CYCLES)
                cycles = ttg_lcm(cycles, period);
    return cycles;
}

/* The frames for which this holds all meet. Those whose period does not divide `cycles` are left
 * out, as any frame may be. */
static Z3_ast present(const ttg_formula *formula, const ttg_smt_hop *hop, int64_t cycle,
                      int64_t cycles) {
    int64_t period = ttg_period_of(formula, hop->message);
    if (cycles % period != 0)
        return formula->no;
    return ttg_and(formula, hop->used,
                   ttg_equals(formula, ttg_residue(formula, hop->message, period), cycle % period));
}

typedef struct {
    int64_t from, to;
    int64_t slack; /* what the mean load leaves free */
} cut_interval;

static int64_t overlap(const ttg_smt_hop *hop, int64_t from, int64_t to) {
    return ttg_least_overlap(hop->earliest, hop->latest, hop->length, from, to);
}

static int64_t expected(const ttg_formula *formula, const ttg_smt_hop *hop, int64_t weight) {
    return weight / ttg_period_of(formula, hop->message) / (hop->sure ? 1 : 2);
}

int64_t ttg_expected_load(const ttg_formula *formula, int link) {
    ttg_smt_hops hops = formula->on_link[link];
    int64_t load = 0;
    for (int i = 0; i < hops.count; i++)
        load += expected(formula, hops.items[i], hops.items[i]->length);
    return load;
}

/* The first start of a window after `time`, and the last end before it; `time` without one. */
static int64_t start_after(ttg_smt_hops hops, int64_t time) {
    int64_t start = INT64_MAX;
    for (int i = 0; i < hops.count; i++)
        if (hops.items[i]->earliest > time)
            start = ttg_min(start, hops.items[i]->earliest);
    return start;
}

static int64_t end_before(ttg_smt_hops hops, int64_t time) {
    int64_t end = -1;
    for (int i = 0; i < hops.count; i++)
        if (hops.items[i]->latest + hops.items[i]->length < time)
            end = ttg_max(end, hops.items[i]->latest + hops.items[i]->length);
    return end;
}

static int by_slack(const void *left, const void *right) {
    const cut_interval *a = left, *b = right;
    if (a->slack != b->slack)
        return a->slack < b->slack ? -1 : 1;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    return (a->to < b->to) - (a->to > b->to);
}

/* The intervals from an early start to a late end that could overflow, tightest first. */
static int list_intervals(const ttg_formula *formula, ttg_smt_hops hops, cut_interval *intervals) {
    int count = 0;
    int64_t from = -1;
    for (int starts = 0; starts < SMT_MOST_EDGES && (from = start_after(hops, from)) < INT64_MAX;
         starts++) {
        int64_t to = INT64_MAX;
        for (int ends = 0; ends < SMT_MOST_EDGES && (to = end_before(hops, to)) > from; ends++) {
            int64_t most = 0, mean = 0;
            for (int i = 0; i < hops.count; i++) {
                int64_t weight = overlap(hops.items[i], from, to);
                most += weight;
                mean += expected(formula, hops.items[i], weight);
            }
            if (most > to - from)
                intervals[count++] = (cut_interval){from, to, to - from - mean};
        }
    }
    qsort(intervals, (size_t)count, sizeof *intervals, by_slack);
    return count;
}

void ttg_state_load_cuts(ttg_formula *formula, int link) {
    ttg_smt_hops hops = formula->on_link[link];
    cut_interval intervals[SMT_MOST_EDGES * SMT_MOST_EDGES];
    int count = (int)ttg_min(SMT_MOST_INTERVALS, list_intervals(formula, hops, intervals));
    int64_t cycles = cycles_to_count(formula, hops);
    sum load = {0};
    for (const cut_interval *span = intervals; span < intervals + count; span++) {
        for (int64_t cycle = 0; cycle < cycles; cycle++) {
            for (int i = 0; i < hops.count; i++)
                add(formula, &load, present(formula, hops.items[i], cycle, cycles),
                    overlap(hops.items[i], span->from, span->to));
            state_sum(formula, (ttg_source){"load", -1, link, -1}, &load, span->to - span->from);
        }
    }
    free(load.items);
}

/* Adds the offset bit by bit, or its complement: the largest value of its bits less the offset. */
static int64_t add_offset(const ttg_formula *formula, sum *total, const ttg_smt_hop *hop,
                          bool complement) {
    unsigned width = ttg_width_for(hop->latest);
    for (unsigned bit = 0; bit < width; bit++) {
        Z3_ast digit = Z3_mk_extract(formula->z3, bit, bit, hop->offset);
        Z3_ast set = ttg_equals(formula, digit, 1);
        add(formula, total, complement ? ttg_not(formula, set) : set, INT64_C(1) << bit);
    }
    return (INT64_C(1) << width) - 1;
}

/* Both cuts hold whether or not `hop` is itself present: its offset is merely a point in time
 * within its window, and the others do not overlap one another. */
static void state_position(ttg_formula *formula, const ttg_smt_hop *hop, int64_t cycle,
                           int64_t cycles) {
    ttg_smt_hops hops = formula->on_link[hop->link];
    sum before = {0}, after = {0};
    for (int i = 0; i < hops.count; i++) {
        const ttg_smt_hop *other = hops.items[i];
        if (other == hop)
            continue;
        Z3_ast here = present(formula, other, cycle, cycles);
        add(formula, &before, ttg_and(formula, here, ttg_precedes(formula, other, hop)),
            other->length);
        add(formula, &after, ttg_and(formula, here, ttg_precedes(formula, hop, other)),
            other->length);
    }
    ttg_source source = ttg_about_hop("position", hop);
    int64_t largest = add_offset(formula, &before, hop, true);
    state_sum(formula, source, &before, largest - start_after(hops, -1));
    add_offset(formula, &after, hop, false);
    state_sum(formula, source, &after, end_before(hops, INT64_MAX) - hop->length);
    free(before.items);
    free(after.items);
}

void ttg_state_position_cuts(ttg_formula *formula, int link) {
    ttg_smt_hops hops = formula->on_link[link];
    if (hops.count < 3 || hops.count > SMT_MOST_POSITIONS)
        return;
    int64_t cycles = cycles_to_count(formula, hops);
    for (int64_t cycle = 0; cycle < cycles; cycle++)
        for (int i = 0; i < hops.count; i++)
            state_position(formula, hops.items[i], cycle, cycles);
}
