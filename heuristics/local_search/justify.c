#include "heuristics/local_search/justify.h"

static bool pack_late(ttg_sequence *sequence, ttg_timetable *table) {
    if (!ttg_timetable_reset(table, true))
        return false;
    for (int i = 0; i < sequence->count; i++) {
        ttg_timed_hop *send = sequence->order[i];
        send->due = ttg_min(send->latest, ttg_round_down(sequence->makespan - send->tail,
                                                         sequence->solution->problem->tick));
    }
    for (int i = sequence->count; i-- > 0;) {
        ttg_timed_hop *send = sequence->order[i], *above = send - send->up;
        if (!ttg_send_pinned(send)) {
            send->offset = -ttg_timetable_find(table, send, -send->due);
            if (!ttg_timetable_book(table, send, -send->offset) ||
                ttg_stopped(sequence->solution->budget))
                return false;
        }
        above->due = ttg_min(above->due, send->offset - send->lag);
    }
    return true;
}

static bool pack_early(ttg_sequence *sequence, ttg_timetable *table) {
    if (!ttg_timetable_reset(table, false))
        return false;
    for (int i = 0; i < sequence->count; i++) {
        ttg_timed_hop *send = sequence->order[i];
        if (ttg_send_pinned(send))
            continue;
        send->offset = ttg_timetable_find(table, send, ttg_send_ready(send));
        if (!ttg_timetable_book(table, send, send->offset) ||
            ttg_stopped(sequence->solution->budget))
            return false;
    }
    return true;
}

bool ttg_justify(ttg_sequence *sequence, ttg_timetable *table) {
    TTG_ASSERT(!sequence->solution->queued);
    /* By their ends, but no send before its parent. */
    for (int i = 0; i < sequence->count; i++) {
        ttg_timed_hop *send = sequence->order[i];
        send->offset = ttg_max(send->offset + send->busy, send[-send->up].offset);
    }
    ttg_sequence_sort(sequence);
    if (!pack_late(sequence, table))
        return false;
    ttg_sequence_sort(sequence);
    if (!pack_early(sequence, table))
        return false;
    ttg_sequence_sort(sequence);
    return true;
}
