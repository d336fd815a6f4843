#include "heuristics/construct/timetable.h"

#include <string.h>

typedef struct {
    ttg_time start, end;
} run;

/* Busy times in order; no two of them touch. */
typedef struct ttg_cell {
    run *runs;
    int count, capacity;
} cell;

static int cell_total(const ttg_solution *solution) {
    return solution->problem->link_count * solution->classes.class_count;
}

bool ttg_timetable_init(ttg_timetable *table, ttg_solution *solution) {
    *table = (ttg_timetable){solution, TTG_NEW(&solution->arena, cell, cell_total(solution))};
    return table->cells != NULL;
}

void ttg_timetable_clear(ttg_timetable *table) {
    for (int i = 0; i < cell_total(table->solution); i++)
        if (table->cells[i].count > 0) /* leaves unused pages untouched */
            table->cells[i].count = 0;
    table->solution->budget->work -= cell_total(table->solution);
}

bool ttg_timetable_reset(ttg_timetable *table) {
    const ttg_solution *solution = table->solution;
    ttg_timetable_clear(table);
    for (int m = 0; m < solution->problem->message_count; m++) {
        const ttg_route *route = &solution->routes[m];
        for (ttg_route_hop *hop = route->hops; hop < route->hops + route->count; hop++) {
            if (!ttg_hop_pinned(hop))
                continue;
            hop->offset = hop->pin;
            if (!ttg_timetable_book(table, hop, hop->pin) || ttg_stopped(solution->budget))
                return false;
        }
    }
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

static bool occupy(ttg_solution *solution, cell *cell, run busy) {
    if (cell->count == cell->capacity) {
        run *runs = TTG_NEW(&solution->arena, run, 2 * cell->capacity + 4);
        if (!runs)
            return false;
        if (cell->count > 0)
            memcpy(runs, cell->runs, (size_t)cell->count * sizeof *runs);
        *cell = (struct ttg_cell){runs, cell->count, 2 * cell->capacity + 4};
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

bool ttg_timetable_book(ttg_timetable *table, const ttg_route_hop *hop, ttg_time offset) {
    const ttg_residue_classes *classes = &table->solution->classes;
    cell *cells = table->cells + hop->link * classes->class_count;
    const int *writes = hop->classes + classes->period_count;
    table->solution->budget->work -= 20 * classes->period_count;
    for (int k = 0; k < classes->period_count; k++)
        if ((k == 0 || writes[k] != writes[k - 1]) &&
            !occupy(table->solution, &cells[writes[k]], (run){offset, offset + hop->busy}))
            return false;
    return true;
}

ttg_time ttg_timetable_find(const ttg_timetable *table, const ttg_route_hop *hop, ttg_time from) {
    const ttg_residue_classes *classes = &table->solution->classes;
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
