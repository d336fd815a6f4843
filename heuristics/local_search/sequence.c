#include "heuristics/local_search/sequence.h"

#include <string.h>

/* A link or an entrance that a send holds, from `start` to `end` after its offset. */
typedef struct ttg_claim {
    ttg_time *cells;
    ttg_time start, end;
} claim;

typedef struct ttg_keyed_send {
    ttg_time time;
    ttg_timed_hop *send;
} keyed_send;

static int cell_total(const ttg_solution *solution) {
    return (1 + solution->queued) * solution->problem->link_count *
           solution->context.classes.class_count;
}

bool ttg_sequence_init(ttg_sequence *sequence, ttg_solution *solution) {
    ttg_arena *arena = &solution->arena;
    *sequence =
        (ttg_sequence){.solution = solution,
                       .claims = TTG_NEW(arena, claim, solution->most_hops),
                       .tied = TTG_NEW(arena, int, solution->count),
                       .cells = TTG_NEW(arena, ttg_time, cell_total(solution)),
                       .first = TTG_NEW(arena, ttg_timed_hop *, solution->problem->link_count)};
    return !arena->failed;
}

bool ttg_sequence_reserve(ttg_sequence *sequence, int count) {
    if (count <= sequence->capacity && sequence->order)
        return true;
    int capacity = count + count / 4 + 16;
    ttg_timed_hop **order = TTG_NEW(&sequence->solution->arena, ttg_timed_hop *, capacity);
    keyed_send *keys = TTG_NEW(&sequence->solution->arena, keyed_send, 2 * capacity);
    if (!order || !keys)
        return false;
    sequence->keys = keys;
    if (sequence->order)
        memcpy(order, sequence->order, (size_t)sequence->count * sizeof *order);
    sequence->order = order;
    sequence->capacity = capacity;
    return true;
}

/* Merges two sorted runs, and touches only the part where they overlap. Gives the steps taken. */
static int merge(keyed_send *keys, int low, int middle, int high, keyed_send *spare) {
    int at = middle;
    while (at > low && keys[at - 1].time > keys[middle].time)
        at--;
    int count = middle - at, right = middle;
    for (int i = 0; i < count; i++)
        spare[i] = keys[at + i];
    for (int left = 0; left < count;)
        keys[at++] =
            right < high && keys[right].time < spare[left].time ? keys[right++] : spare[left++];
    return count + right - middle;
}

void ttg_sequence_sort(ttg_sequence *sequence) {
    keyed_send *keys = sequence->keys;
    int count = sequence->count;
    int64_t steps = 0;
    for (int i = 0; i < count; i++) {
        keyed_send key = {ttg_sequence_time(sequence, sequence->order[i]), sequence->order[i]};
        int at = i;
        for (; at % TTG_SORTED_RUN > 0 && keys[at - 1].time > key.time; at--)
            keys[at] = keys[at - 1];
        keys[at] = key;
        steps += i - at;
    }
    for (int run = TTG_SORTED_RUN; run < count; run *= 2)
        for (int low = 0; low + run < count; low += 2 * run)
            steps +=
                2 * merge(keys, low, low + run, (int)ttg_min(low + 2 * run, count), keys + count);
    for (int i = 0; i < count; i++)
        sequence->order[i] = keys[i].send;
    sequence->solution->budget->work -= 2 * (count + steps);
}

bool ttg_sequence_load(ttg_sequence *sequence) {
    const ttg_solution *solution = sequence->solution;
    sequence->count = sequence->tied_count = 0;
    if (!ttg_sequence_reserve(sequence, ttg_solution_hop_count(solution)))
        return false;
    for (int m = 0; m < solution->count; m++) {
        if (solution->routes[m].tie_count > 0)
            sequence->tied[sequence->tied_count++] = m;
        TTG_FOR_SENDS (send, &solution->routes[m])
            sequence->order[sequence->count++] = send;
    }
    ttg_sequence_sort(sequence);
    return true;
}

static ttg_time *link_cells(const ttg_sequence *sequence, const ttg_timed_hop *hop) {
    return sequence->cells + hop->link * sequence->solution->context.classes.class_count;
}

static ttg_time *entrance_cells(const ttg_sequence *sequence, const ttg_timed_hop *hop) {
    return link_cells(sequence, hop) + cell_total(sequence->solution) / 2;
}

/* The passes are inlined for each small number of periods, so that their inner loops unroll. */
#define INLINED __attribute__((always_inline)) static inline
#define FOR_PERIODS(count, pass, ...)                                                              \
    ((count) == 3   ? pass(3, __VA_ARGS__)                                                         \
     : (count) == 4 ? pass(4, __VA_ARGS__)                                                         \
                    : pass(count, __VA_ARGS__))

/* The largest time that a frame which this one meets has written, or else `time`. */
INLINED ttg_time read_cells(int periods, const ttg_time *cells, const int *classes, ttg_time time) {
#pragma GCC unroll 4
    for (int k = 0; k < periods; k++)
        time = ttg_max(time, cells[classes[k]]);
    return time;
}

INLINED void write_cells(int periods, ttg_time *cells, const int *classes, ttg_time time) {
#pragma GCC unroll 4
    for (int k = periods; k < 2 * periods; k++)
        cells[classes[k]] = ttg_max(cells[classes[k]], time);
}

static void clear_cells(ttg_sequence *sequence) {
    int periods = sequence->solution->context.classes.period_count;
    int total = cell_total(sequence->solution);
    int64_t written = (int64_t)sequence->count * periods;
    sequence->solution->budget->work -=
        40 + 5 * (int64_t)sequence->count + 2 * written + ttg_min(total / 8, written);
    if (total / 8 <= written) {
        memset(sequence->cells, 0, (size_t)total * sizeof *sequence->cells);
        return;
    }
    for (int i = 0; i < sequence->count; i++) {
        const ttg_timed_hop *send = sequence->order[i];
        for (const ttg_timed_hop *hop = send; hop < send + send->width; hop++)
            for (int k = periods; k < 2 * periods; k++) {
                link_cells(sequence, hop)[hop->classes[k]] = 0;
                if (hop->queued)
                    entrance_cells(sequence, hop)[hop->classes[k]] = 0;
            }
    }
}

/* Lists the send's claims in the sequence's `claims`, and gives their number. */
static int list_claims(const ttg_sequence *sequence, const ttg_timed_hop *send) {
    const ttg_solution *solution = sequence->solution;
    int count = 0;
    for (const ttg_timed_hop *hop = send; hop < send + send->width; hop++)
        sequence->claims[count++] = (claim){link_cells(sequence, hop), 0, hop->busy};
    for (int i = 0; solution->queued && i < send->child_count; i++) {
        const ttg_timed_hop *child = send + send->first_child + i;
        ttg_time ready = ttg_time_to_queue(child);
        if (child->queued)
            sequence->claims[count++] = (claim){entrance_cells(sequence, child), ready,
                                                ready + ttg_order_margin(solution->problem)};
    }
    solution->budget->work -= count * (2 + 2 * solution->context.classes.period_count);
    return count;
}

/* A send that is not plain goes past its pin, since overtaking could break the order of a queue. */
static ttg_time push_claims(int periods, ttg_sequence *sequence, ttg_timed_hop *send,
                            ttg_time offset) {
    const claim *claims = sequence->claims, *end = claims + list_claims(sequence, send);
    for (const claim *at = claims; at < end; at++)
        offset = read_cells(periods, at->cells, send->classes, offset + at->start) - at->start;
    offset = ttg_round_up(offset, sequence->solution->problem->tick);
    for (const claim *at = claims; at < end; at++)
        write_cells(periods, at->cells, send->classes, offset + at->end);
    ttg_send_move(send, offset);
    return offset;
}

/* A cell holds the latest end so far. Gives the makespan. */
INLINED ttg_time push_forward(int periods, ttg_sequence *sequence, bool again) {
    int class_count = sequence->solution->context.classes.class_count, count = sequence->count;
    ttg_time makespan = 0, target = sequence->target;
    for (int i = 0; i < count; i++) {
        ttg_timed_hop *send = sequence->order[i];
        ttg_time offset = ttg_max(ttg_send_ready(send), again ? send->offset : 0);
        if (__builtin_expect(send->plain, true)) {
            ttg_time *cells = sequence->cells + send->link * class_count;
            offset = ttg_min(read_cells(periods, cells, send->classes, offset), send->pin);
            write_cells(periods, cells, send->classes, offset + send->busy);
        } else {
            offset = push_claims(periods, sequence, send, offset);
        }
        makespan = ttg_max(makespan, offset + send->tail);
        send->offset = offset;
        send->due = ttg_min(send->latest, target - send->tail);
        send->rank = i;
    }
    return makespan;
}

/* Holds back each send that a tie requires to; true where there is none. */
static bool ties_hold(ttg_sequence *sequence) {
    bool hold = true;
    for (int i = 0; i < sequence->tied_count; i++) {
        ttg_route *route = &sequence->solution->routes[sequence->tied[i]];
        int rank = route->hops->rank;
        if (rank < sequence->count && sequence->order[rank] == route->hops)
            hold &= ttg_route_tighten(route) == route->count;
    }
    return hold;
}

bool ttg_sequence_forward(ttg_sequence *sequence, int rounds) {
    int periods = sequence->solution->context.classes.period_count;
    for (sequence->rounds = 1; sequence->rounds <= rounds; sequence->rounds++) {
        sequence->makespan = FOR_PERIODS(periods, push_forward, sequence, sequence->rounds > 1);
        clear_cells(sequence);
        if (ties_hold(sequence))
            return true;
        if (ttg_stopped(sequence->solution->budget))
            break;
    }
    return false;
}

static void list_on_link(ttg_sequence *sequence, ttg_timed_hop *hop) {
    hop->next = sequence->first[hop->link];
    sequence->first[hop->link] = hop;
}

static ttg_time pull_claims(int periods, ttg_sequence *sequence, ttg_timed_hop *send) {
    const claim *claims = sequence->claims, *end = claims + list_claims(sequence, send);
    ttg_time due = send->due;
    for (const claim *at = claims; at < end && !ttg_send_pinned(send); at++)
        due = ttg_min(due, TTG_NEVER - read_cells(periods, at->cells, send->classes, 0) - at->end);
    due = ttg_round_down(due, sequence->solution->problem->tick);
    for (const claim *at = claims; at < end; at++)
        write_cells(periods, at->cells, send->classes, TTG_NEVER - due - at->start);
    for (ttg_timed_hop *hop = send + 1; hop < send + send->width; hop++) {
        hop->due = due;
        hop->rank = send->rank;
        list_on_link(sequence, hop);
    }
    sequence->hop_count += send->width - 1;
    return due;
}

/* A cell holds how long before TTG_NEVER the earliest frame so far is due. */
INLINED ttg_time pull_back(int periods, ttg_sequence *sequence) {
    int class_count = sequence->solution->context.classes.class_count;
    ttg_time lateness = 0;
    for (int i = sequence->count; i-- > 0;) {
        ttg_timed_hop *send = sequence->order[i], *above = send - send->up;
        ttg_time due;
        if (__builtin_expect(send->plain, true)) {
            ttg_time *cells = sequence->cells + send->link * class_count;
            due = TTG_NEVER - read_cells(periods, cells, send->classes, 0) - send->busy;
            due = ttg_send_pinned(send) ? send->pin : ttg_min(send->due, due);
            write_cells(periods, cells, send->classes, TTG_NEVER - due);
        } else {
            due = pull_claims(periods, sequence, send);
        }
        send->due = due;
        above->due = ttg_min(above->due, due - send->lag);
        lateness = ttg_max(lateness, send->offset - due);
        list_on_link(sequence, send);
    }
    return lateness;
}

ttg_time ttg_sequence_backward(ttg_sequence *sequence, ttg_time target) {
    const ttg_solution *solution = sequence->solution;
    for (int i = 0; target != sequence->target && i < sequence->count; i++)
        sequence->order[i]->due =
            ttg_min(sequence->order[i]->latest, target - sequence->order[i]->tail);
    memset(sequence->first, 0, (size_t)solution->problem->link_count * sizeof *sequence->first);
    sequence->hop_count = sequence->count;
    ttg_time lateness = FOR_PERIODS(solution->context.classes.period_count, pull_back, sequence);
    clear_cells(sequence);
    return lateness;
}

ttg_time ttg_sequence_link_end(const ttg_sequence *sequence, int link) {
    ttg_time end = 0;
    for (const ttg_timed_hop *hop = sequence->first[link]; hop; hop = hop->next)
        end = ttg_max(end, hop->offset + hop->busy);
    return end;
}

bool ttg_sequence_is_whole(const ttg_sequence *sequence) {
    int count = 0;
    for (int m = 0; m < sequence->solution->count; m++) {
        const ttg_route *route = &sequence->solution->routes[m];
        TTG_FOR_SENDS (send, route) {
            if (send->rank >= sequence->count || sequence->order[send->rank] != send ||
                (!ttg_send_pinned(send) && send->offset < ttg_send_ready(send)))
                return false;
            count++;
        }
        for (const ttg_hop_tie *tie = route->ties; tie < route->ties + route->tie_count; tie++)
            if (!ttg_send_pinned(&route->hops[tie->to]) &&
                route->hops[tie->to].offset < route->hops[tie->from].offset + tie->lag)
                return false;
    }
    return count == sequence->count;
}
