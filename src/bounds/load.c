#include "bounds/load.h"

#include <stdlib.h>

#include "bounds/tuning.h"

/* A frame that is sure to cross the link in hand. */
typedef struct {
    ttg_load_term term;
    ttg_time head, tail;
} frame;

typedef struct {
    ttg_time head, tail;
    double promise; /* only ranks the thresholds */
} threshold;

typedef struct {
    ttg_peak_finder *peaks;
    ttg_load_term *terms;
    ttg_time *tails;
    ttg_budget *budget;
    ttg_bottleneck best;
} finder;

static int by_falling_head(const void *left, const void *right) {
    const frame *a = left, *b = right;
    return a->head != b->head ? (a->head < b->head) - (a->head > b->head)
                              : a->term.frame - b->term.frame;
}

static int by_time(const void *left, const void *right) {
    ttg_time a = *(const ttg_time *)left, b = *(const ttg_time *)right;
    return (a > b) - (a < b);
}

static void rank(threshold *tops, threshold candidate) {
    for (int i = 0; i < LOAD_THRESHOLDS; i++)
        if (candidate.promise > tops[i].promise) {
            threshold displaced = tops[i];
            tops[i] = candidate;
            candidate = displaced;
        }
}

/* Ranks every head with this tail, by the mean load. */
static void sweep_heads(const frame *frames, int count, ttg_time tail, threshold *tops) {
    double load = 0;
    bool grown = false;
    for (int i = 0; i < count; i++) {
        if (frames[i].tail >= tail) {
            load += (double)frames[i].term.weight / (double)frames[i].term.period;
            grown = true;
        }
        if (grown && (i + 1 == count || frames[i + 1].head < frames[i].head)) {
            rank(tops, (threshold){frames[i].head, tail, (double)(frames[i].head + tail) + load});
            grown = false;
        }
    }
}

/* In their busiest cycle the first of these frames starts no sooner than `head`, they go one at a
 * time, and the last still has `tail` to go. */
static void try_threshold(finder *f, int link, const frame *frames, int count, threshold at) {
    int chosen = 0;
    for (int i = 0; i < count; i++)
        if (frames[i].head >= at.head && frames[i].tail >= at.tail)
            f->terms[chosen++] = frames[i].term;
    ttg_time load = ttg_find_peak(f->peaks, f->terms, chosen, f->budget).load;
    if (load > 0 && at.head + load + at.tail > f->best.bound)
        f->best = (ttg_bottleneck){at.head + load + at.tail, link, at.head, load, at.tail, chosen};
}

static void bound_link(finder *f, int link, frame *frames, int count) {
    threshold tops[LOAD_THRESHOLDS] = {{0}};
    ttg_time total = 0;
    qsort(frames, (size_t)count, sizeof *frames, by_falling_head);
    for (int i = 0; i < count; i++) {
        ttg_time alone = frames[i].head + frames[i].term.weight + frames[i].tail;
        if (alone > f->best.bound)
            f->best = (ttg_bottleneck){alone,          link, frames[i].head, frames[i].term.weight,
                                       frames[i].tail, 1};
        f->tails[i] = frames[i].tail;
        total += frames[i].term.weight;
    }
    qsort(f->tails, (size_t)count, sizeof *f->tails, by_time);
    if (count == 0 || frames[0].head + total + f->tails[count - 1] <= f->best.bound)
        return;
    /* Of many frames only a few short ones are worth leaving out, so the tails thin out. */
    for (int i = 0, last = 0; i < count; i += 1 + i / 32) {
        if (i == 0 || f->tails[i] != f->tails[last]) {
            sweep_heads(frames, count, f->tails[i], tops);
            f->budget->work -= 8 * (int64_t)count;
        }
        last = i;
    }
    for (int i = 0; i < LOAD_THRESHOLDS && tops[i].promise > 0; i++)
        try_threshold(f, link, frames, count, tops[i]);
}

/* A frame holds the link to the next tick; for the last one that padding comes off its tail. */
static frame make_frame(const ttg_instance *instance, int m, const ttg_reach *reach,
                        const ttg_window *window) {
    ttg_time duration = ttg_duration(instance->problem, m, window->link);
    ttg_time padded = ttg_round_up(duration, instance->problem->tick);
    int64_t period = instance->streams[m].period;
    uint64_t cycles = ttg_all_cycles(reach->last_cycle + 1) & ~ttg_all_cycles(reach->first_cycle);
    return (frame){{m, padded, period, cycles}, window->earliest, window->tail + duration - padded};
}

/* Sorts the sure frames by link, and leaves in `ends` where each link's end. */
static void gather_frames(const ttg_instance *instance, const ttg_windows *windows, frame *frames,
                          int *ends) {
    for (int i = 0; i < windows->hops.count; i++)
        ends[windows->hops.items[i].link + 1] += windows->hops.items[i].sure;
    for (int l = 0; l < instance->problem->link_count; l++)
        ends[l + 1] += ends[l];
    for (int m = 0; m < instance->problem->message_count; m++) {
        const ttg_reach *reach = &windows->reach[m];
        for (int i = reach->first; i < reach->first + reach->count; i++) {
            const ttg_window *window = &windows->hops.items[i];
            if (window->sure)
                frames[ends[window->link]++] = make_frame(instance, m, reach, window);
        }
    }
}

bool ttg_find_bottleneck(const ttg_instance *instance, const ttg_windows *windows,
                         ttg_budget *budget, ttg_bottleneck *bottleneck) {
    const ttg_problem *problem = instance->problem;
    int sure = 0;
    for (int i = 0; i < windows->hops.count; i++)
        sure += windows->hops.items[i].sure;
    ttg_arena arena = {0};
    frame *frames = TTG_NEW(&arena, frame, sure);
    int *ends = TTG_NEW(&arena, int, problem->link_count + 1);
    finder f = {ttg_peak_finder_create(),
                TTG_NEW(&arena, ttg_load_term, problem->message_count),
                TTG_NEW(&arena, ttg_time, problem->message_count),
                budget,
                {.link = -1}};
    bool ready = f.peaks && !arena.failed;
    if (ready)
        gather_frames(instance, windows, frames, ends);
    for (int l = 0; ready && l < problem->link_count && !ttg_stopped(budget); l++) {
        int first = l == 0 ? 0 : ends[l - 1];
        bound_link(&f, l, frames + first, ends[l] - first);
    }
    *bottleneck = f.best;
    ttg_peak_finder_free(f.peaks);
    ttg_arena_free(&arena);
    return ready;
}

int ttg_bottleneck_terms(const ttg_instance *instance, const ttg_windows *windows,
                         const ttg_bottleneck *bottleneck, ttg_load_term *terms) {
    int count = 0;
    for (int m = 0; m < instance->problem->message_count; m++) {
        const ttg_reach *reach = &windows->reach[m];
        for (int i = reach->first; i < reach->first + reach->count; i++) {
            const ttg_window *window = &windows->hops.items[i];
            if (!window->sure || window->link != bottleneck->link)
                continue;
            frame f = make_frame(instance, m, reach, window);
            if (f.head >= bottleneck->head && f.tail >= bottleneck->tail)
                terms[count++] = f.term;
        }
    }
    return count;
}
