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

static int cell_total(const ttg_draft *draft) {
    return draft->problem->link_count * draft->lanes.cell_count;
}

bool ttg_timetable_init(ttg_timetable *table, ttg_draft *draft) {
    *table = (ttg_timetable){draft, TTG_NEW(&draft->arena, cell, cell_total(draft))};
    return table->cells != NULL;
}

void ttg_timetable_clear(ttg_timetable *table) {
    for (int i = 0; i < cell_total(table->draft); i++)
        if (table->cells[i].count > 0) /* leaves unused pages untouched */
            table->cells[i].count = 0;
    table->draft->budget->work -= cell_total(table->draft);
}

bool ttg_timetable_reset(ttg_timetable *table) {
    const ttg_draft *draft = table->draft;
    ttg_timetable_clear(table);
    for (int m = 0; m < draft->problem->message_count; m++) {
        const ttg_trip *trip = &draft->trips[m];
        for (ttg_leg *leg = trip->legs; leg < trip->legs + trip->count; leg++) {
            if (!ttg_leg_pinned(leg))
                continue;
            leg->offset = leg->pin;
            if (!ttg_timetable_book(table, leg, leg->pin) || ttg_stopped(draft->budget))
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

static bool occupy(ttg_draft *draft, cell *cell, run busy) {
    if (cell->count == cell->capacity) {
        run *runs = TTG_NEW(&draft->arena, run, 2 * cell->capacity + 4);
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
        draft->budget->work -= (cell->count - end) / 4;
    }
    cell->runs[first] = busy;
    cell->count += first + 1 - end;
    return true;
}

bool ttg_timetable_book(ttg_timetable *table, const ttg_leg *leg, ttg_time offset) {
    const ttg_lanes *lanes = &table->draft->lanes;
    cell *cells = table->cells + leg->link * lanes->cell_count;
    const int *writes = leg->lane + lanes->class_count;
    table->draft->budget->work -= 20 * lanes->class_count;
    for (int k = 0; k < lanes->class_count; k++)
        if ((k == 0 || writes[k] != writes[k - 1]) &&
            !occupy(table->draft, &cells[writes[k]], (run){offset, offset + leg->busy}))
            return false;
    return true;
}

ttg_time ttg_timetable_find(const ttg_timetable *table, const ttg_leg *leg, ttg_time from) {
    const ttg_lanes *lanes = &table->draft->lanes;
    const cell *cells = table->cells + leg->link * lanes->cell_count;
    int next[TTG_MAX_CLASSES], steps = 0;
    for (int k = 0; k < lanes->class_count; k++)
        next[k] = run_after(&cells[leg->lane[k]], from);
    for (ttg_time tried = from - 1; tried != from;) {
        tried = from;
        for (int k = 0; k < lanes->class_count; k++, steps++) {
            const cell *cell = &cells[leg->lane[k]];
            for (; next[k] < cell->count && cell->runs[next[k]].start < from + leg->busy; steps++)
                from = ttg_max(from, cell->runs[next[k]++].end);
        }
    }
    table->draft->budget->work -= 12 * lanes->class_count + 2 * steps;
    return from;
}
