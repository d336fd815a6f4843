#include "heuristics/local_search/sequence.h"

#include <stdlib.h>
#include <string.h>

bool ttg_sequence_init(ttg_sequence *sequence, ttg_solution *solution) {
    int links = solution->problem->link_count;
    *sequence = (ttg_sequence){
        .solution = solution,
        .cells = TTG_NEW(&solution->arena, ttg_time, links * solution->classes.class_count),
        .first = TTG_NEW(&solution->arena, ttg_route_hop *, links)};
    return !solution->arena.failed;
}

bool ttg_sequence_reserve(ttg_sequence *sequence, int count) {
    if (count <= sequence->capacity && sequence->order)
        return true;
    int capacity = count + count / 4 + 16;
    ttg_route_hop **order = TTG_NEW(&sequence->solution->arena, ttg_route_hop *, capacity);
    if (!order)
        return false;
    if (sequence->order)
        memcpy(order, sequence->order, (size_t)sequence->count * sizeof *order);
    sequence->order = order;
    sequence->capacity = capacity;
    return true;
}

static int by_offset(const void *left, const void *right) {
    const ttg_route_hop *a = *(ttg_route_hop *const *)left, *b = *(ttg_route_hop *const *)right;
    return a->offset != b->offset ? (a->offset > b->offset) - (a->offset < b->offset)
                                  : a->rank - b->rank;
}

void ttg_sequence_sort(ttg_sequence *sequence) {
    qsort(sequence->order, (size_t)sequence->count, sizeof *sequence->order, by_offset);
    sequence->solution->budget->work -= 100 * (int64_t)sequence->count;
}

bool ttg_sequence_load(ttg_sequence *sequence) {
    const ttg_solution *solution = sequence->solution;
    sequence->count = 0;
    if (!ttg_sequence_reserve(sequence, ttg_solution_hop_count(solution)))
        return false;
    for (int m = 0; m < solution->problem->message_count; m++)
        for (int i = 0; i < solution->routes[m].count; i++) {
            solution->routes[m].hops[i].rank = sequence->count;
            sequence->order[sequence->count++] = &solution->routes[m].hops[i];
        }
    ttg_sequence_sort(sequence);
    return true;
}

void ttg_sequence_tidy(ttg_sequence *sequence) {
    ttg_route_hop **order = sequence->order;
    int64_t steps = 0;
    for (int i = 1; i < sequence->count; i++) {
        ttg_route_hop *hop = order[i];
        int at = i;
        for (; at > 0 && order[at - 1]->offset > hop->offset; at--)
            order[at] = order[at - 1];
        order[at] = hop;
        steps += i - at;
    }
    sequence->solution->budget->work -= 2 * (sequence->count + steps);
}

static void clear_cells(ttg_sequence *sequence) {
    const ttg_residue_classes *classes = &sequence->solution->classes;
    int total = sequence->solution->problem->link_count * classes->class_count;
    int64_t written = (int64_t)sequence->count * classes->period_count;
    sequence->solution->budget->work -=
        40 + 5 * (int64_t)sequence->count + 2 * written + ttg_min(total / 8, written);
    if (total / 8 <= written) {
        memset(sequence->cells, 0, (size_t)total * sizeof *sequence->cells);
        return;
    }
    for (int i = 0; i < sequence->count; i++) {
        const ttg_route_hop *hop = sequence->order[i];
        for (int k = 0; k < classes->period_count; k++)
            sequence->cells[hop->link * classes->class_count +
                            hop->classes[classes->period_count + k]] = 0;
    }
}

/* The passes are inlined for each small number of periods, so that their inner loops unroll. */
#define FOR_PERIODS(count, pass, ...)                                                              \
    ((count) == 3   ? pass(3, __VA_ARGS__)                                                         \
     : (count) == 4 ? pass(4, __VA_ARGS__)                                                         \
                    : pass(count, __VA_ARGS__))

/* A cell holds the latest end so far. Gives the makespan. */
__attribute__((always_inline)) static inline ttg_time
push_forward(int periods, ttg_sequence *sequence, bool again) {
    int class_count = sequence->solution->classes.class_count, count = sequence->count;
    ttg_time makespan = 0, target = sequence->target;
    for (int i = 0; i < count; i++) {
        ttg_route_hop *hop = sequence->order[i];
        ttg_time *cells = sequence->cells + hop->link * class_count;
        ttg_time offset = ttg_max(ttg_hop_ready(hop), again ? hop->offset : 0);
#pragma GCC unroll 4
        for (int k = 0; k < periods; k++)
            offset = ttg_max(offset, cells[hop->classes[k]]);
        offset = ttg_min(offset, hop->pin);
        ttg_time end = offset + hop->busy;
#pragma GCC unroll 4
        for (int k = periods; k < 2 * periods; k++)
            cells[hop->classes[k]] = ttg_max(cells[hop->classes[k]], end);
        makespan = ttg_max(makespan, offset + hop->tail);
        hop->offset = offset;
        hop->due = ttg_min(hop->latest, target - hop->tail);
        hop->rank = i;
    }
    return makespan;
}

/* Holds back each first hop that a latency requires to; true where there is none. */
static bool latencies_hold(ttg_sequence *sequence) {
    bool hold = true;
    for (int i = 0; sequence->solution->latent && i < sequence->count; i++) {
        ttg_route_hop *hop = sequence->order[i], *root = hop - hop->root;
        if (hop->offset - root->offset > hop->span && !ttg_hop_pinned(root)) {
            root->offset = hop->offset - hop->span;
            hold = false;
        }
    }
    return hold;
}

bool ttg_sequence_forward(ttg_sequence *sequence, int rounds) {
    int periods = sequence->solution->classes.period_count;
    for (sequence->rounds = 1; sequence->rounds <= rounds; sequence->rounds++) {
        sequence->makespan = FOR_PERIODS(periods, push_forward, sequence, sequence->rounds > 1);
        clear_cells(sequence);
        if (latencies_hold(sequence))
            return true;
        if (ttg_stopped(sequence->solution->budget))
            break;
    }
    return false;
}

/* A cell holds how long before TTG_NEVER the earliest frame so far is due. */
__attribute__((always_inline)) static inline ttg_time pull_back(int periods,
                                                                ttg_sequence *sequence) {
    int class_count = sequence->solution->classes.class_count;
    ttg_time lateness = 0;
    for (int i = sequence->count; i-- > 0;) {
        ttg_route_hop *hop = sequence->order[i];
        ttg_time *cells = sequence->cells + hop->link * class_count;
        ttg_time taken = 0;
#pragma GCC unroll 4
        for (int k = 0; k < periods; k++)
            taken = ttg_max(taken, cells[hop->classes[k]]);
        ttg_time due =
            ttg_hop_pinned(hop) ? hop->pin : ttg_min(hop->due, TTG_NEVER - taken - hop->busy);
#pragma GCC unroll 4
        for (int k = periods; k < 2 * periods; k++)
            cells[hop->classes[k]] = ttg_max(cells[hop->classes[k]], TTG_NEVER - due);
        hop->due = due;
        hop[-hop->up].due = ttg_min(hop[-hop->up].due, due - hop->lead);
        lateness = ttg_max(lateness, hop->offset - due);
        hop->next = sequence->first[hop->link];
        sequence->first[hop->link] = hop;
    }
    return lateness;
}

ttg_time ttg_sequence_backward(ttg_sequence *sequence, ttg_time target) {
    const ttg_solution *solution = sequence->solution;
    for (int i = 0; target != sequence->target && i < sequence->count; i++)
        sequence->order[i]->due =
            ttg_min(sequence->order[i]->latest, target - sequence->order[i]->tail);
    memset(sequence->first, 0, (size_t)solution->problem->link_count * sizeof *sequence->first);
    ttg_time lateness = FOR_PERIODS(solution->classes.period_count, pull_back, sequence);
    clear_cells(sequence);
    return lateness;
}
