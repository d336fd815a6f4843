#include "heuristics/construct/timetable.h"

#include <string.h>

typedef struct {
    ttg_time start, end;
} run;

/* Busy times in order; no two of them touch. */
typedef struct ttg_busy_times {
    run *runs;
    int count, capacity;
} cell;

typedef struct {
    ttg_time ready;
    run busy;
    const int *classes;
    int message;
} queued_frame;

/* By when they leave. */
typedef struct ttg_port_queue {
    queued_frame *frames;
    int count, capacity;
} queue;

static int cell_total(const ttg_solution *solution) {
    return solution->problem->link_count * solution->context.classes.class_count;
}

bool ttg_timetable_init(ttg_timetable *table, ttg_solution *solution) {
    int queues = solution->queued ? solution->problem->link_count : 0;
    *table = (ttg_timetable){.solution = solution,
                             .cells = TTG_NEW(&solution->arena, cell, cell_total(solution)),
                             .queues = TTG_NEW(&solution->arena, queue, queues)};
    return !solution->arena.failed;
}

static void clear(ttg_timetable *table) {
    const ttg_solution *solution = table->solution;
    for (int i = 0; i < cell_total(solution); i++)
        if (table->cells[i].count > 0) /* leaves unused pages untouched */
            table->cells[i].count = 0;
    for (int link = 0; solution->queued && link < solution->problem->link_count; link++)
        table->queues[link].count = 0;
    solution->budget->work -= cell_total(solution);
}

static bool book_pins(ttg_timetable *table, const ttg_route *route) {
    TTG_FOR_SENDS (send, route) {
        if (!ttg_send_pinned(send))
            continue;
        ttg_send_move(send, send->pin);
        if (!ttg_timetable_book(table, send, table->mirrored ? -send->pin : send->pin) ||
            (send->queued && ttg_send_pinned(send - send->up) &&
             !ttg_timetable_enqueue(table, send)))
            return false;
    }
    return true;
}

bool ttg_timetable_reset(ttg_timetable *table, bool mirrored) {
    const ttg_solution *solution = table->solution;
    clear(table);
    table->mirrored = mirrored;
    for (int m = 0; m < solution->count; m++)
        if (solution->instance->streams[m].pinned &&
            (!book_pins(table, &solution->routes[m]) || ttg_stopped(solution->budget)))
            return false;
    return true;
}

/* The first run that ends after the time. */
static int run_after(const cell *cell, ttg_time time) {
    int low = 0, high = cell->count;
    if (high == 0 || cell->runs[high - 1].end <= time)
        return high;
    while (low < high) {
        int middle = (low + high) / 2;
        if (cell->runs[middle].end > time)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* A larger array with the same items, or NULL without memory. */
static void *enlarge(ttg_solution *solution, const void *items, int *capacity, size_t size) {
    void *larger = ttg_arena_alloc(&solution->arena, 2 * *capacity + 4, size);
    if (larger && items)
        memcpy(larger, items, (size_t)*capacity * size);
    *capacity = larger ? 2 * *capacity + 4 : 0;
    return larger;
}

static bool occupy(ttg_solution *solution, cell *cell, run busy) {
    if (cell->count >= cell->capacity &&
        !(cell->runs = enlarge(solution, cell->runs, &cell->capacity, sizeof busy))) {
        cell->count = 0;
        return false;
    }
    int first = run_after(cell, busy.start - 1), end = first;
    for (; end < cell->count && cell->runs[end].start <= busy.end; end++)
        busy = (run){ttg_min(busy.start, cell->runs[end].start),
                     ttg_max(busy.end, cell->runs[end].end)};
    if (end != first + 1) {
        memmove(cell->runs + first + 1, cell->runs + end,
                (size_t)(cell->count - end) * sizeof busy);
        solution->budget->work -= (cell->count - end) / 4;
    }
    cell->runs[first] = busy;
    cell->count += first + 1 - end;
    return true;
}

/* From the send's offset to the start of the hop. In the mirror, the hops of a send end together.
 */
static ttg_time shift(const ttg_timetable *table, const ttg_timed_hop *hop) {
    return table->mirrored ? -hop->busy : 0;
}

bool ttg_timetable_book(ttg_timetable *table, const ttg_timed_hop *send, ttg_time offset) {
    const ttg_residue_classes *classes = &table->solution->context.classes;
    const int *writes = send->classes + classes->period_count;
    table->solution->budget->work -= 20 * classes->period_count * send->width;
    for (const ttg_timed_hop *hop = send; hop < send + send->width; hop++) {
        cell *cells = table->cells + hop->link * classes->class_count;
        run busy = {offset + shift(table, hop), offset + shift(table, hop) + hop->busy};
        for (int k = 0; k < classes->period_count; k++)
            if ((k == 0 || writes[k] != writes[k - 1]) &&
                !occupy(table->solution, &cells[writes[k]], busy))
                return false;
    }
    return true;
}

static ttg_time first_hole(const ttg_timetable *table, const ttg_timed_hop *hop, ttg_time from) {
    const ttg_residue_classes *classes = &table->solution->context.classes;
    const cell *cells = table->cells + hop->link * classes->class_count;
    int next[TTG_MAX_PERIODS], steps = 0;
    for (int k = 0; k < classes->period_count; k++)
        next[k] = run_after(&cells[hop->classes[k]], from);
    for (ttg_time tried = from - 1; tried != from;) {
        tried = from;
        for (int k = 0; k < classes->period_count; k++, steps++) {
            const cell *cell = &cells[hop->classes[k]];
            for (; next[k] < cell->count && cell->runs[next[k]].start < from + hop->busy; steps++)
                from = ttg_max(from, cell->runs[next[k]++].end);
        }
    }
    table->solution->budget->work -= 12 * classes->period_count + 2 * steps;
    return from;
}

ttg_time ttg_timetable_find(const ttg_timetable *table, const ttg_timed_hop *send, ttg_time from) {
    for (int i = 0, agreed = 0; agreed < send->width; i = i + 1 < send->width ? i + 1 : 0) {
        ttg_time start = from + shift(table, &send[i]);
        ttg_time delay = first_hole(table, &send[i], start) - start;
        agreed = delay > 0 ? 1 : agreed + 1;
        from += delay;
    }
    return from;
}

bool ttg_timetable_enqueue(ttg_timetable *table, const ttg_timed_hop *send) {
    for (const ttg_timed_hop *hop = send; hop < send + send->width; hop++) {
        queue *port = &table->queues[hop->link];
        if (port->count >= port->capacity &&
            !(port->frames =
                  enlarge(table->solution, port->frames, &port->capacity, sizeof(queued_frame)))) {
            port->count = 0;
            return false;
        }
        int at = port->count++;
        for (; at > 0 && port->frames[at - 1].busy.start > send->offset; at--)
            port->frames[at] = port->frames[at - 1];
        port->frames[at] = (queued_frame){send[-send->up].offset + ttg_time_to_queue(hop),
                                          {send->offset, send->offset + hop->busy},
                                          hop->classes,
                                          hop->message};
        table->solution->budget->work -= 20 + 2 * (port->count - at);
    }
    return true;
}

bool ttg_timetable_keep_order(const ttg_timetable *table, ttg_timed_hop *send) {
    const ttg_solution *solution = table->solution;
    ttg_timed_hop *above = send - send->up;
    ttg_time margin = ttg_order_margin(solution->problem), offset = send->offset;
    ttg_time ready = above->offset + ttg_time_to_queue(send), joins = ready;
    for (const ttg_timed_hop *hop = send; hop < send + send->width; hop++) {
        const queue *port = &table->queues[hop->link];
        for (int i = 0; i < port->count; i++) {
            const queued_frame *other = &port->frames[i];
            if ((other->busy.start < offset + hop->busy || other->ready < joins + margin) &&
                other->message != hop->message &&
                ttg_classes_meet(&solution->context.classes, hop->message, hop->classes,
                                 other->message, other->classes)) {
                offset = ttg_max(offset, other->busy.end);
                joins = ttg_max(joins, other->ready + margin);
            }
        }
        solution->budget->work -= 10 + 3 * port->count;
    }
    bool kept = offset == send->offset && joins == ready;
    send->offset = offset;
    above->offset += ttg_round_up(joins - ready, solution->problem->tick);
    return kept;
}
