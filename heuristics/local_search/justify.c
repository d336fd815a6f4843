#include "heuristics/local_search/justify.h"

/* The timetable finds first holes, so the last ones are sought with the times negated. */
static bool pack_late(ttg_sequence *sequence, ttg_timetable *table) {
    ttg_timetable_clear(table);
    for (int i = 0; i < sequence->count; i++) {
        ttg_leg *leg = sequence->order[i];
        leg->due = ttg_min(leg->latest, ttg_round_down(sequence->makespan - leg->tail,
                                                       sequence->draft->problem->tick));
        if (ttg_leg_pinned(leg) && !ttg_timetable_book(table, leg, -leg->pin - leg->busy))
            return false;
    }
    for (int i = sequence->count; i-- > 0;) {
        ttg_leg *leg = sequence->order[i];
        if (ttg_leg_pinned(leg)) {
            leg->offset = leg->pin;
        } else {
            ttg_time start = ttg_timetable_find(table, leg, -leg->due - leg->busy);
            if (!ttg_timetable_book(table, leg, start) || ttg_stopped(sequence->draft->budget))
                return false;
            leg->offset = -start - leg->busy;
        }
        leg[-leg->up].due = ttg_min(leg[-leg->up].due, leg->offset - leg->lead);
    }
    return true;
}

static bool pack_early(ttg_sequence *sequence, ttg_timetable *table) {
    if (!ttg_timetable_reset(table))
        return false;
    for (int i = 0; i < sequence->count; i++) {
        ttg_leg *leg = sequence->order[i];
        if (ttg_leg_pinned(leg))
            continue;
        leg->offset = ttg_timetable_find(table, leg, ttg_leg_ready(leg));
        if (!ttg_timetable_book(table, leg, leg->offset) || ttg_stopped(sequence->draft->budget))
            return false;
    }
    return true;
}

bool ttg_justify(ttg_sequence *sequence, ttg_timetable *table) {
    /* By their ends. A parent ends before its child starts, so it keeps its turn. */
    for (int i = 0; i < sequence->count; i++)
        sequence->order[i]->offset += sequence->order[i]->busy;
    ttg_sequence_tidy(sequence);
    if (!pack_late(sequence, table))
        return false;
    ttg_sequence_sort(sequence);
    if (!pack_early(sequence, table))
        return false;
    ttg_sequence_sort(sequence);
    return true;
}
