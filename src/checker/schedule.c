/* Reading a schedule, and turning an original one into pins. */
#include "model.h"

int chk_by_ends(const void *left, const void *right) {
    const chk_hop *a = left, *b = right;
    int order = chk_by_name(&a->from, &b->from);
    return order ? order : chk_by_name(&a->to, &b->to);
}

static int64_t read_claim(const record *map, const char *key) {
    return chk_has(map, key) ? chk_number(map, key, -BIG, BIG) : ABSENT;
}

static void read_hops(const record *map, chk_entry *entry) {
    static const char *const keys[] = {"from", "to", "offset_ns", "duration_ns", NULL};
    cursor in = chk_has(map, "hops") ? chk_field(map, "hops") : (cursor){0};
    int64_t count = in.at ? chk_list(&in, "hops", 0, MAX_NODES) : 0;
    entry->end = entry->hops = NEW(map, chk_hop, count);
    for (int64_t i = 0; i < count; i++, entry->end++) {
        record hop = chk_record(&in, keys, SCHEDULE);
        *entry->end = (chk_hop){.from = chk_name(&hop, "from"), .to = chk_name(&hop, "to")};
        entry->end->offset = chk_number(&hop, "offset_ns", -BIG, BIG);
        entry->end->duration = read_claim(&hop, "duration_ns");
    }
    qsort(entry->hops, (size_t)count, sizeof(chk_hop), chk_by_ends);
    for (const chk_hop *hop = entry->hops; hop + 1 < entry->end; hop++)
        REQUIRE(map, chk_by_ends(hop, hop + 1) != 0, "rule route: its hops repeat a link");
}

chk_schedule chk_read_schedule(cursor in) {
    static const char *const keys[] = {
        "integration_cycle_ns", "messages", "makespan_ns", "gap_ns", "proved", "lower_bound_ns", 0};
    static const char *const entry_keys[] = {"name", "cycle", "period_ns", "hops", NULL};
    chk_schedule schedule = {.top = chk_document(in, "ttgap-schedule", keys, SCHEDULE)};
    schedule.cycle_ns = chk_number(&schedule.top, "integration_cycle_ns", 1, MAX_CYCLE);
    in = chk_field(&schedule.top, "messages");
    schedule.count = chk_list(&in, "messages", 0, MAX_MESSAGES);
    schedule.entries = NEW(&in, chk_entry, schedule.count);
    for (int i = 0; i < schedule.count; i++) {
        chk_entry *entry = &schedule.entries[i];
        chk_locate(in.run, 0, "messages", i);
        record map = chk_record(&in, entry_keys, SCHEDULE);
        in.run->subject = entry->name = chk_name(&map, "name");
        entry->cycle = chk_number(&map, "cycle", -BIG, BIG);
        entry->period_ns = read_claim(&map, "period_ns");
        read_hops(&map, entry);
    }
    chk_sort_names(in.run, schedule.entries, schedule.count, sizeof(chk_entry), "message");
    return schedule;
}

/* The first hop that leaves the node, if any does. */
static chk_hop *first_from(chk_hop *low, chk_hop *high, text node) {
    chk_hop *middle = low + (high - low) / 2;
    if (low == high)
        return low;
    return chk_by_name(&middle->from, &node) < 0 ? first_from(middle + 1, high, node)
                                                 : first_from(low, middle, node);
}

/* A pinned hop stays if one that continues it stays; if none continues it, it stays if it ends at
 * a switch or a destination. m is -1 if the problem no longer has the message. */
static bool stays(const chk_problem *p, int m, const chk_entry *entry, chk_hop *hop) {
    REQUIRE(p, hop->fate != ENTERED, "its hops form a loop; remove one");
    if (hop->fate != UNSEEN)
        return hop->fate == KEPT;
    hop->fate = ENTERED;
    bool continued = false, kept = false;
    for (chk_hop *next = first_from(entry->hops, entry->end, hop->to);
         next < entry->end && chk_by_name(&next->from, &hop->to) == 0; next++) {
        continued = true;
        kept |= stays(p, m, entry, next);
    }
    int node = FIND(p, node, hop->to);
    if (!continued && m >= 0 && node >= 0)
        kept = p->nodes[node].is_switch || chk_is_destination(&p->messages[m], node);
    hop->fate = kept ? KEPT : DROPPED;
    hop->link = chk_find_link(p, hop->from, hop->to);
    return kept;
}

void chk_pin(chk_problem *p, const chk_schedule *original) {
    for (const chk_entry *entry = original->entries; entry < original->entries + original->count;
         entry++) {
        int m = FIND(p, message, entry->name);
        p->run->subject = entry->name;
        for (chk_hop *hop = entry->hops; hop < entry->end; hop++)
            stays(p, m, entry, hop);
        if (m >= 0)
            p->messages[m].pins = entry;
    }
}
