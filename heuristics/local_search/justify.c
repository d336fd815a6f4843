#include "heuristics/local_search/justify.h"

/* The timetable finds first holes, so the last ones are sought with the times negated. */
static bool pack_late(ttg_sequence *sequence, ttg_timetable *table) {
    ttg_timetable_clear(table);
    for (int i = 0; i < sequence->count; i++) {
        ttg_route_hop *hop = sequence->order[i];
        hop->due = ttg_min(hop->latest, ttg_round_down(sequence->makespan - hop->tail,
                                                       sequence->solution->problem->tick));
        if (ttg_hop_pinned(hop) && !ttg_timetable_book(table, hop, -hop->pin - hop->busy))
            return false;
    }
    for (int i = sequence->count; i-- > 0;) {
        ttg_route_hop *hop = sequence->order[i];
        if (ttg_hop_pinned(hop)) {
            hop->offset = hop->pin;
        } else {
            ttg_time start = ttg_timetable_find(table, hop, -hop->due - hop->busy);
            if (!ttg_timetable_book(table, hop, start) || ttg_stopped(sequence->solution->budget))
                return false;
            hop->offset = -start - hop->busy;
        }
        hop[-hop->up].due = ttg_min(hop[-hop->up].due, hop->offset - hop->lead);
    }
    return true;
}

static bool pack_early(ttg_sequence *sequence, ttg_timetable *table) {
    if (!ttg_timetable_reset(table))
        return false;
    for (int i = 0; i < sequence->count; i++) {
        ttg_route_hop *hop = sequence->order[i];
        if (ttg_hop_pinned(hop))
            continue;
        hop->offset = ttg_timetable_find(table, hop, ttg_hop_ready(hop));
        if (!ttg_timetable_book(table, hop, hop->offset) || ttg_stopped(sequence->solution->budget))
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
