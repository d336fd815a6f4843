#include "encodings/smt/cuts.h"

#include <stdlib.h>

#include "encodings/smt/terms.h"
#include "encodings/smt/worker.h"

/* Fewer cuts are always sound. These limits keep them in proportion to the rest of a formula. */
enum { MOST_CYCLES = 16, MOST_EDGES = 24, MOST_INTERVALS = 12, MOST_POSITIONS = 40 };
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
static int64_t cycles_to_count(const ttg_formula *formula, ttg_smt_hops frames) {
    int64_t cycles = 1;
    for (int64_t period = 2; period <= MOST_CYCLES; period++)
        for (int i = 0; i < frames.count; i++)
            if (ttg_period_of(formula, frames.items[i]->message) == period &&
                ttg_lcm(cycles, period) <= MOST_CYCLES)
                cycles = ttg_lcm(cycles, period);
    return cycles;
}

/* The frames for which this holds all meet. Those whose period does not divide `cycles` are left
 * out, as any frame may be. */
static Z3_ast present(const ttg_formula *formula, const ttg_smt_hop *frame, int64_t cycle,
                      int64_t cycles) {
    int64_t period = ttg_period_of(formula, frame->message);
    if (cycles % period != 0)
        return formula->no;
    return ttg_and(
        formula, frame->used,
        ttg_equals(formula, ttg_residue(formula, frame->message, period), cycle % period));
}

typedef struct {
    int64_t from, to;
    int64_t slack; /* what the mean load leaves free */
} interval;

static int64_t overlap(const ttg_smt_hop *frame, int64_t from, int64_t to) {
    return ttg_least_overlap(frame->earliest, frame->latest, frame->length, from, to);
}

static int64_t expected(const ttg_formula *formula, const ttg_smt_hop *frame, int64_t weight) {
    return weight / ttg_period_of(formula, frame->message) / (frame->sure ? 1 : 2);
}

int64_t ttg_expected_load(const ttg_formula *formula, int link) {
    ttg_smt_hops frames = formula->on_link[link];
    int64_t load = 0;
    for (int i = 0; i < frames.count; i++)
        load += expected(formula, frames.items[i], frames.items[i]->length);
    return load;
}

/* The first start of a window after `time`, and the last end before it; `time` without one. */
static int64_t start_after(ttg_smt_hops frames, int64_t time) {
    int64_t start = INT64_MAX;
    for (int i = 0; i < frames.count; i++)
        if (frames.items[i]->earliest > time)
            start = ttg_min(start, frames.items[i]->earliest);
    return start;
}

static int64_t end_before(ttg_smt_hops frames, int64_t time) {
    int64_t end = -1;
    for (int i = 0; i < frames.count; i++)
        if (frames.items[i]->latest + frames.items[i]->length < time)
            end = ttg_max(end, frames.items[i]->latest + frames.items[i]->length);
    return end;
}

static int by_slack(const void *left, const void *right) {
    const interval *a = left, *b = right;
    if (a->slack != b->slack)
        return a->slack < b->slack ? -1 : 1;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    return (a->to < b->to) - (a->to > b->to);
}

/* The intervals from an early start to a late end that could overflow, tightest first. */
static int list_intervals(const ttg_formula *formula, ttg_smt_hops frames, interval *intervals) {
    int count = 0;
    int64_t from = -1;
    for (int starts = 0; starts < MOST_EDGES && (from = start_after(frames, from)) < INT64_MAX;
         starts++) {
        int64_t to = INT64_MAX;
        for (int ends = 0; ends < MOST_EDGES && (to = end_before(frames, to)) > from; ends++) {
            int64_t most = 0, mean = 0;
            for (int i = 0; i < frames.count; i++) {
                int64_t weight = overlap(frames.items[i], from, to);
                most += weight;
                mean += expected(formula, frames.items[i], weight);
            }
            if (most > to - from)
                intervals[count++] = (interval){from, to, to - from - mean};
        }
    }
    qsort(intervals, (size_t)count, sizeof *intervals, by_slack);
    return count;
}

void ttg_state_load_cuts(ttg_formula *formula, int link) {
    ttg_smt_hops frames = formula->on_link[link];
    interval intervals[MOST_EDGES * MOST_EDGES];
    int count = (int)ttg_min(MOST_INTERVALS, list_intervals(formula, frames, intervals));
    int64_t cycles = cycles_to_count(formula, frames);
    sum load = {0};
    for (const interval *span = intervals; span < intervals + count; span++) {
        for (int64_t cycle = 0; cycle < cycles; cycle++) {
            for (int i = 0; i < frames.count; i++)
                add(formula, &load, present(formula, frames.items[i], cycle, cycles),
                    overlap(frames.items[i], span->from, span->to));
            state_sum(formula, (ttg_source){"load", -1, link, -1}, &load, span->to - span->from);
        }
    }
    free(load.items);
}

/* Adds the offset bit by bit, or its complement: the largest value of its bits less the offset. */
static int64_t add_offset(const ttg_formula *formula, sum *total, const ttg_smt_hop *frame,
                          bool complement) {
    unsigned width = ttg_width_for(frame->latest);
    for (unsigned bit = 0; bit < width; bit++) {
        Z3_ast digit = Z3_mk_extract(formula->z3, bit, bit, frame->offset);
        Z3_ast set = ttg_equals(formula, digit, 1);
        add(formula, total, complement ? ttg_not(formula, set) : set, INT64_C(1) << bit);
    }
    return (INT64_C(1) << width) - 1;
}

/* Both cuts hold whether or not `frame` is itself present: its offset is merely a point in time
 * within its window, and the others do not overlap one another. */
static void state_position(ttg_formula *formula, const ttg_smt_hop *frame, int64_t cycle,
                           int64_t cycles) {
    ttg_smt_hops frames = formula->on_link[frame->link];
    sum before = {0}, after = {0};
    for (int i = 0; i < frames.count; i++) {
        const ttg_smt_hop *other = frames.items[i];
        if (other == frame)
            continue;
        Z3_ast here = present(formula, other, cycle, cycles);
        add(formula, &before, ttg_and(formula, here, ttg_precedes(formula, other, frame)),
            other->length);
        add(formula, &after, ttg_and(formula, here, ttg_precedes(formula, frame, other)),
            other->length);
    }
    ttg_source source = ttg_about_frame("position", frame);
    int64_t largest = add_offset(formula, &before, frame, true);
    state_sum(formula, source, &before, largest - start_after(frames, -1));
    add_offset(formula, &after, frame, false);
    state_sum(formula, source, &after, end_before(frames, INT64_MAX) - frame->length);
    free(before.items);
    free(after.items);
}

void ttg_state_position_cuts(ttg_formula *formula, int link) {
    ttg_smt_hops frames = formula->on_link[link];
    if (frames.count < 3 || frames.count > MOST_POSITIONS)
        return;
    int64_t cycles = cycles_to_count(formula, frames);
    for (int64_t cycle = 0; cycle < cycles; cycle++)
        for (int i = 0; i < frames.count; i++)
            state_position(formula, frames.items[i], cycle, cycles);
}
