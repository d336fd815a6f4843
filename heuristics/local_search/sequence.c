#include "heuristics/local_search/sequence.h"

#include <stdlib.h>
#include <string.h>

bool ttg_sequence_init(ttg_sequence *sequence, ttg_draft *draft) {
    int links = draft->problem->link_count;
    *sequence =
        (ttg_sequence){.draft = draft,
                       .cells = TTG_NEW(&draft->arena, ttg_time, links * draft->lanes.cell_count),
                       .first = TTG_NEW(&draft->arena, ttg_leg *, links)};
    return !draft->arena.failed;
}

bool ttg_sequence_reserve(ttg_sequence *sequence, int count) {
    if (count <= sequence->capacity && sequence->order)
        return true;
    int capacity = count + count / 4 + 16;
    ttg_leg **order = TTG_NEW(&sequence->draft->arena, ttg_leg *, capacity);
    if (!order)
        return false;
    if (sequence->order)
        memcpy(order, sequence->order, (size_t)sequence->count * sizeof *order);
    sequence->order = order;
    sequence->capacity = capacity;
    return true;
}

static int by_offset(const void *left, const void *right) {
    const ttg_leg *a = *(ttg_leg *const *)left, *b = *(ttg_leg *const *)right;
    return a->offset != b->offset ? (a->offset > b->offset) - (a->offset < b->offset)
                                  : a->rank - b->rank;
}

void ttg_sequence_sort(ttg_sequence *sequence) {
    qsort(sequence->order, (size_t)sequence->count, sizeof *sequence->order, by_offset);
    sequence->draft->budget->work -= 100 * (int64_t)sequence->count;
}

bool ttg_sequence_load(ttg_sequence *sequence) {
    const ttg_draft *draft = sequence->draft;
    sequence->count = 0;
    if (!ttg_sequence_reserve(sequence, ttg_draft_leg_count(draft)))
        return false;
    for (int m = 0; m < draft->problem->message_count; m++)
        for (int i = 0; i < draft->trips[m].count; i++) {
            draft->trips[m].legs[i].rank = sequence->count;
            sequence->order[sequence->count++] = &draft->trips[m].legs[i];
        }
    ttg_sequence_sort(sequence);
    return true;
}

void ttg_sequence_tidy(ttg_sequence *sequence) {
    ttg_leg **order = sequence->order;
    int64_t steps = 0;
    for (int i = 1; i < sequence->count; i++) {
        ttg_leg *leg = order[i];
        int at = i;
        for (; at > 0 && order[at - 1]->offset > leg->offset; at--)
            order[at] = order[at - 1];
        order[at] = leg;
        steps += i - at;
    }
    sequence->draft->budget->work -= 2 * (sequence->count + steps);
}

static void clear_cells(ttg_sequence *sequence) {
    const ttg_lanes *lanes = &sequence->draft->lanes;
    int total = sequence->draft->problem->link_count * lanes->cell_count;
    int64_t written = (int64_t)sequence->count * lanes->class_count;
    sequence->draft->budget->work -=
        40 + 5 * (int64_t)sequence->count + 2 * written + ttg_min(total / 8, written);
    if (total / 8 <= written) {
        memset(sequence->cells, 0, (size_t)total * sizeof *sequence->cells);
        return;
    }
    for (int i = 0; i < sequence->count; i++) {
        const ttg_leg *leg = sequence->order[i];
        for (int k = 0; k < lanes->class_count; k++)
            sequence->cells[leg->link * lanes->cell_count + leg->lane[lanes->class_count + k]] = 0;
    }
}

/* The passes are inlined for each small number of classes, so that their inner loops unroll. */
#define FOR_CLASSES(count, pass, ...)                                                              \
    ((count) == 3   ? pass(3, __VA_ARGS__)                                                         \
     : (count) == 4 ? pass(4, __VA_ARGS__)                                                         \
                    : pass(count, __VA_ARGS__))

/* A cell holds the latest end so far. Gives the makespan. */
__attribute__((always_inline)) static inline ttg_time
push_forward(int classes, ttg_sequence *sequence, bool again) {
    int cell_count = sequence->draft->lanes.cell_count, count = sequence->count;
    ttg_time makespan = 0, target = sequence->target;
    for (int i = 0; i < count; i++) {
        ttg_leg *leg = sequence->order[i];
        ttg_time *cells = sequence->cells + leg->link * cell_count;
        ttg_time offset = ttg_max(ttg_leg_ready(leg), again ? leg->offset : 0);
#pragma GCC unroll 4
        for (int k = 0; k < classes; k++)
            offset = ttg_max(offset, cells[leg->lane[k]]);
        offset = ttg_min(offset, leg->pin);
        ttg_time end = offset + leg->busy;
#pragma GCC unroll 4
        for (int k = classes; k < 2 * classes; k++)
            cells[leg->lane[k]] = ttg_max(cells[leg->lane[k]], end);
        makespan = ttg_max(makespan, offset + leg->tail);
        leg->offset = offset;
        leg->due = ttg_min(leg->latest, target - leg->tail);
        leg->rank = i;
    }
    return makespan;
}

/* Holds back each first hop that a latency requires to; true where there is none. */
static bool latencies_hold(ttg_sequence *sequence) {
    bool hold = true;
    for (int i = 0; sequence->draft->latent && i < sequence->count; i++) {
        ttg_leg *leg = sequence->order[i], *root = leg - leg->root;
        if (leg->offset - root->offset > leg->span && !ttg_leg_pinned(root)) {
            root->offset = leg->offset - leg->span;
            hold = false;
        }
    }
    return hold;
}

bool ttg_sequence_forward(ttg_sequence *sequence, int rounds) {
    int classes = sequence->draft->lanes.class_count;
    for (sequence->rounds = 1; sequence->rounds <= rounds; sequence->rounds++) {
        sequence->makespan = FOR_CLASSES(classes, push_forward, sequence, sequence->rounds > 1);
        clear_cells(sequence);
        if (latencies_hold(sequence))
            return true;
        if (ttg_stopped(sequence->draft->budget))
            break;
    }
    return false;
}

/* A cell holds how long before TTG_NEVER the earliest frame so far is due. */
__attribute__((always_inline)) static inline ttg_time pull_back(int classes,
                                                                ttg_sequence *sequence) {
    int cell_count = sequence->draft->lanes.cell_count;
    ttg_time lateness = 0;
    for (int i = sequence->count; i-- > 0;) {
        ttg_leg *leg = sequence->order[i];
        ttg_time *cells = sequence->cells + leg->link * cell_count;
        ttg_time taken = 0;
#pragma GCC unroll 4
        for (int k = 0; k < classes; k++)
            taken = ttg_max(taken, cells[leg->lane[k]]);
        ttg_time due =
            ttg_leg_pinned(leg) ? leg->pin : ttg_min(leg->due, TTG_NEVER - taken - leg->busy);
#pragma GCC unroll 4
        for (int k = classes; k < 2 * classes; k++)
            cells[leg->lane[k]] = ttg_max(cells[leg->lane[k]], TTG_NEVER - due);
        leg->due = due;
        leg[-leg->up].due = ttg_min(leg[-leg->up].due, due - leg->lead);
        lateness = ttg_max(lateness, leg->offset - due);
        leg->next = sequence->first[leg->link];
        sequence->first[leg->link] = leg;
    }
    return lateness;
}

ttg_time ttg_sequence_backward(ttg_sequence *sequence, ttg_time target) {
    const ttg_draft *draft = sequence->draft;
    for (int i = 0; target != sequence->target && i < sequence->count; i++)
        sequence->order[i]->due =
            ttg_min(sequence->order[i]->latest, target - sequence->order[i]->tail);
    memset(sequence->first, 0, (size_t)draft->problem->link_count * sizeof *sequence->first);
    ttg_time lateness = FOR_CLASSES(draft->lanes.class_count, pull_back, sequence);
    clear_cells(sequence);
    return lateness;
}
