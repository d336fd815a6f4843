#include "model/sweep.h"

#include <stdlib.h>

#include "model/instance.h"

/* Sorting a frame costs about as much as looking at this many pairs. */
enum { SORT_COST = 16 };

typedef ttg_swept frame;

typedef struct {
    ttg_pair_visitor *visit;
    void *context;
    bool going;
} visitor;

typedef struct {
    frame *frames;
    int count;
} frames;

static int by_key(const void *left, const void *right) {
    const frame *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return a->start != b->start ? (a->start < b->start ? -1 : 1) : a->message - b->message;
}

static void sort(frames list) {
    qsort(list.frames, (size_t)list.count, sizeof *list.frames, by_key);
}

static frames from(frames list, int first) {
    return (frames){list.frames + first, list.count - first};
}

/* Looks at those of the later frames that have the frame's key and start before it ends. */
static void scan(visitor *visitor, const frame *first, frames later) {
    for (int i = 0; i < later.count && visitor->going; i++) {
        const frame *second = &later.frames[i];
        if (second->key != first->key || second->start >= first->end)
            break;
        if (second->message != first->message &&
            ttg_cycles_meet(first->period, first->cycle, second->period, second->cycle))
            visitor->going = visitor->visit(visitor->context, first, second);
    }
}

static void sweep(visitor *visitor, frames list) {
    for (int i = 0; i < list.count; i++)
        scan(visitor, &list.frames[i], from(list, i + 1));
}

static void sweep_across(visitor *visitor, frames a, frames b) {
    while (a.count > 0 && b.count > 0) {
        bool a_first = by_key(a.frames, b.frames) < 0;
        frames *next = a_first ? &a : &b;
        scan(visitor, next->frames, a_first ? b : a);
        *next = from(*next, 1);
    }
}

static void sort_by_residue(frames list, int64_t modulus) {
    for (int i = 0; i < list.count; i++)
        list.frames[i].key = list.frames[i].cycle % modulus;
    sort(list);
}

/* The frames at the head of the list that share a period. */
static frames first_period(frames list) {
    int count = 0;
    while (count < list.count && list.frames[count].period == list.frames[0].period)
        count++;
    return (frames){list.frames, count};
}

/* The list is sorted by period. */
static void sweep_by_period(visitor *visitor, frames list) {
    while (list.count > 0 && visitor->going) {
        frames a = first_period(list);
        list = from(list, a.count);
        sort_by_residue(a, a.frames->period);
        sweep(visitor, a);
        for (frames rest = list; rest.count > 0;) {
            frames b = first_period(rest);
            rest = from(rest, b.count);
            int64_t modulus = ttg_gcd(a.frames->period, b.frames->period);
            sort_by_residue(a, modulus);
            sort_by_residue(b, modulus);
            sweep_across(visitor, a, b);
        }
    }
}

/* The list is sorted by start. */
static int64_t count_overlaps(frames list) {
    int64_t pairs = 0;
    for (int i = 0; i < list.count; i++) {
        int low = i + 1, high = list.count;
        while (low < high) {
            int middle = low + (high - low) / 2;
            if (list.frames[middle].start < list.frames[i].end)
                low = middle + 1;
            else
                high = middle;
        }
        pairs += low - i - 1;
    }
    return pairs;
}

static void sweep_cheaply(visitor *visitor, frames list) {
    sort(list);
    int64_t pairs = count_overlaps(list), sort_cost = (int64_t)SORT_COST * list.count;
    if (pairs > sort_cost) {
        for (int i = 0; i < list.count; i++)
            list.frames[i].key = list.frames[i].period;
        sort(list);
        int periods = 0;
        for (frames rest = list; rest.count > 0; rest = from(rest, first_period(rest).count))
            periods++;
        if (pairs > sort_cost * periods) {
            sweep_by_period(visitor, list);
            return;
        }
        sort_by_residue(list, 1);
    }
    sweep(visitor, list);
}

void ttg_sweep(ttg_swept *list, int count, ttg_pair_visitor *visit, void *context) {
    for (int i = 0; i < count; i++)
        list[i].key = 0;
    sweep_cheaply(&(visitor){visit, context, true}, (frames){list, count});
}
