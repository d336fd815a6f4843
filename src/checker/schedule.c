/* Reading a schedule, and turning an original one into pins. */
#include "model.h"

int chk_by_ends(const void *left, const void *right) {
    const chk_hop *a = left, *b = right;
    int order = a->copy != b->copy ? ORDER(a->copy, b->copy) : chk_by_name(&a->from, &b->from);
    return order ? order : chk_by_name(&a->to, &b->to);
}

#define CLAIM(map, key) chk_option(map, key, -INT64_MAX, INT64_MAX, ABSENT)

static void read_hops(const record *map, chk_entry *entry) {
    cursor in = chk_has(map, "hops") ? chk_field(map, "hops") : (cursor){0};
    int64_t count = in.at ? chk_list(&in, "hops", 0, MAX_LINKS) : 0;
    entry->end = entry->hops = NEW(map, chk_hop, count);
    for (int64_t i = 0; i < count; i++, entry->end++) {
        record hop = chk_record(&in, "from to offset_ns duration_ns | copy", SCHEDULE);
        *entry->end = (chk_hop){.from = chk_name(&hop, "from"), .to = chk_name(&hop, "to")};
        entry->end->copy = chk_option(&hop, "copy", -INT64_MAX, INT64_MAX, 0);
        entry->end->offset = chk_number(&hop, "offset_ns", -INT64_MAX, INT64_MAX);
        entry->end->duration = CLAIM(&hop, "duration_ns");
    }
    qsort(entry->hops, (size_t)count, sizeof(chk_hop), chk_by_ends);
    for (const chk_hop *hop = entry->hops; hop + 1 < entry->end; hop++)
        REQUIRE(map, chk_by_ends(hop, hop + 1) != 0, "rule route: its hops repeat a link");
}

chk_schedule chk_read_schedule(cursor in) {
    const char *keys = "integration_cycle_ns messages makespan_ns gap_ns proved lower_bound_ns";
    chk_schedule schedule = {.top = chk_document(in, "ttgap-schedule", keys, SCHEDULE)};
    schedule.cycle_ns = chk_number(&schedule.top, "integration_cycle_ns", 1, MAX_CYCLE);
    schedule.makespan = CLAIM(&schedule.top, "makespan_ns");
    schedule.gap = CLAIM(&schedule.top, "gap_ns");
    in = chk_field(&schedule.top, "messages");
    schedule.count = chk_list(&in, "messages", 0, MAX_MESSAGES);
    schedule.entries = NEW(&in, chk_entry, schedule.count);
    for (int i = 0; i < schedule.count; i++) {
        chk_entry *entry = &schedule.entries[i];
        chk_locate(in.run, 0, "messages", i);
        record map = chk_record(&in, "name cycle period_ns hops", SCHEDULE);
        in.run->subject = entry->name = chk_name(&map, "name");
        entry->cycle = chk_number(&map, "cycle", -INT64_MAX, INT64_MAX);
        entry->period_ns = CLAIM(&map, "period_ns");
        read_hops(&map, entry);
    }
    chk_sort_names(in.run, schedule.entries, schedule.count, sizeof(chk_entry), "message");
    return schedule;
}

chk_hop *chk_seek(const chk_entry *entry, const chk_hop *key) {
    chk_hop *low = entry->hops;
    for (chk_hop *high = entry->end; low < high;) {
        chk_hop *middle = low + (high - low) / 2;
        chk_by_ends(middle, key) < 0 ? (low = middle + 1) : (high = middle);
    }
    return low;
}

chk_entry chk_copy_of(const chk_entry *entry, int copy) {
    chk_entry part = *entry;
    part.hops = chk_seek(entry, &(chk_hop){{"", 0}, {"", 0}, .copy = copy});
    part.end = chk_seek(entry, &(chk_hop){{"", 0}, {"", 0}, .copy = copy + 1});
    return part;
}

/* The hop, if the entry has it and it leaves the node in that copy. */
static chk_hop *leaving(const chk_entry *entry, chk_hop *hop, text node, int64_t copy) {
    return hop < entry->end && hop->copy == copy && !chk_by_name(&hop->from, &node) ? hop : NULL;
}

/* A pinned hop stays if one that continues it stays; if none continues it, it stays if it ends at
 * a switch or a destination. m is -1 if the problem no longer has the message. This is one step of
 * a depth-first search, and returns the hop to look at next. */
static chk_hop *decide(const chk_problem *p, int m, const chk_entry *entry, chk_hop *hop) {
    chk_hop *child = chk_seek(entry, &(chk_hop){hop->to, {"", 0}, .copy = hop->copy});
    chk_hop *needed[] = {child = leaving(entry, child, hop->to, hop->copy),
                         leaving(entry, hop + 1, hop->from, hop->copy)};
    hop->fate = ENTERED;
    for (int i = 0; i < 2; i++)
        if (needed[i] && needed[i]->fate < KEPT) {
            REQUIRE(p, needed[i]->fate == UNSEEN, "its hops form a loop; remove one");
            needed[i]->caller = hop;
            return needed[i];
        }
    int node = FIND(p, node, hop->to);
    bool has_copy = m >= 0 && hop->copy >= 0 && hop->copy < p->messages[m].copies && node >= 0;
    bool ends_well =
        has_copy && (p->nodes[node].is_switch || chk_is_destination(&p->messages[m], node));
    bool kept = child ? child->serves : ends_well;
    hop->fate = kept ? KEPT : DROPPED;
    hop->serves = kept || (needed[1] && needed[1]->serves);
    hop->link = chk_find_link(p, hop->from, hop->to);
    return hop->caller;
}

static void drop(chk_run *run, chk_drop pin) {
    int64_t count = run->verdict->dropped_pins++;
    run->drops = chk_grow(run, run->drops, count, sizeof pin);
    run->drops[count] = pin;
}

void chk_pin(chk_problem *p, const chk_schedule *original) {
    for (const chk_entry *e = original->entries; e < original->entries + original->count; e++) {
        int m = chk_find_copy(p, e->name, 0);
        p->run->subject = e->name;
        for (chk_hop *hop = e->hops; hop < e->end; hop++) {
            for (chk_hop *next = hop->fate == UNSEEN ? hop : NULL; next;)
                next = decide(p, m, e, next);
            if (m >= 0 && hop->fate == DROPPED)
                drop(p->run, (chk_drop){e->name, hop->from, hop->to, hop->copy});
        }
        if (m < 0)
            drop(p->run, (chk_drop){.message = e->name});
        for (int copy = 0; m >= 0 && copy < p->messages[m].copies; copy++)
            p->messages[m + copy].pins = e;
    }
}
