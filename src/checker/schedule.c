/* Reading a schedule, and turning an original one into pins. */
#include "model.h"

#include <stdlib.h>

static int compare_hops(const void *left, const void *right) {
    const chk_hop *a = left, *b = right;
    int order = chk_compare_names(&a->from, &b->from);
    return order ? order : chk_compare_names(&a->to, &b->to);
}

const chk_hop *chk_find_hop(const chk_entry *entry, const chk_hop *like) {
    return bsearch(like, entry->hops, (size_t)entry->hop_count, sizeof *like, compare_hops);
}

static int64_t read_claim(const chk_record *record, const char *key, bool wanted) {
    return wanted ? chk_number_or(record, key, 0, CHK_HUGE, CHK_ABSENT) : CHK_ABSENT;
}

static void read_hops(chk_cursor list, bool with_claims, chk_entry *entry) {
    static const char *const keys[] = {"from", "to", "offset_ns", "duration_ns", NULL};
    entry->hop_count = (int)chk_list(&list, "hops", 0, CHK_MAX_NODES);
    entry->hops = chk_allocate(list.run, entry->hop_count, sizeof(chk_hop));
    for (int i = 0; i < entry->hop_count; i++) {
        chk_hop *hop = &entry->hops[i];
        chk_record record;
        chk_locate(list.run, 1, "hops", i);
        chk_read_record(&list, keys, CHK_SCHEDULE, &record);
        hop->from = chk_text_field(&record, "from");
        hop->to = chk_text_field(&record, "to");
        hop->offset = chk_number(&record, "offset_ns", -CHK_HUGE, CHK_HUGE);
        hop->duration = read_claim(&record, "duration_ns", with_claims);
    }
    chk_locate(list.run, 1, NULL, 0);
    qsort(entry->hops, (size_t)entry->hop_count, sizeof(chk_hop), compare_hops);
    for (int i = 1; i < entry->hop_count; i++)
        CHK_REQUIRE(list.run, compare_hops(&entry->hops[i - 1], &entry->hops[i]) != 0,
                    "rule route: its hops repeat the link from \"%.*s\" to \"%.*s\"",
                    CHK_SHOW(entry->hops[i].from), CHK_SHOW(entry->hops[i].to));
}

void chk_read_schedule(chk_cursor cursor, bool with_claims, chk_schedule *schedule) {
    static const char *const keys[] = {"format",   "version",        "integration_cycle_ns",
                                       "messages", "makespan_ns",    "gap_ns",
                                       "proved",   "lower_bound_ns", NULL};
    static const char *const entry_keys[] = {"name", "cycle", "period_ns", "hops", NULL};
    chk_run *run = cursor.run;
    chk_read_document(cursor, "ttgap-schedule", keys, CHK_SCHEDULE, &schedule->record);
    schedule->cycle_ns = chk_number(&schedule->record, "integration_cycle_ns", 1, CHK_MAX_CYCLE_NS);
    chk_cursor list = chk_field(&schedule->record, "messages");
    schedule->entry_count = (int)chk_list(&list, "messages", 0, CHK_MAX_MESSAGES);
    schedule->entries = chk_allocate(run, schedule->entry_count, sizeof(chk_entry));
    for (int i = 0; i < schedule->entry_count; i++) {
        chk_entry *entry = &schedule->entries[i];
        chk_record record;
        chk_locate(run, 0, "messages", i);
        chk_read_record(&list, entry_keys, CHK_SCHEDULE, &record);
        run->subject = entry->name = chk_text_field(&record, "name");
        entry->cycle = chk_number(&record, "cycle", -CHK_HUGE, CHK_HUGE);
        entry->period_ns = read_claim(&record, "period_ns", with_claims);
        read_hops(chk_field(&record, "hops"), with_claims, entry);
    }
    chk_sort_names(run, schedule->entries, schedule->entry_count, sizeof(chk_entry), "message");
}

/* The place of the first hop that leaves `node`, if any does. */
static int first_hop_from(const chk_entry *entry, chk_name node) {
    int low = 0, high = entry->hop_count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (chk_compare_names(&entry->hops[middle].from, &node) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_worth_reaching(const chk_problem *problem, const chk_message *message,
                              chk_name name) {
    const chk_node *node = bsearch(&name, problem->nodes, (size_t)problem->node_count, sizeof *node,
                                   chk_compare_names);
    return message && node &&
           (node->is_switch || chk_is_destination(message, (int)(node - problem->nodes)));
}

/* A pinned hop stays if one that continues it stays; if none continues it, it stays if it ends at
 * a switch or a destination. `message` is NULL if the problem no longer has it. */
static bool stays(const chk_problem *problem, const chk_message *message, chk_entry *entry,
                  chk_hop *hop) {
    CHK_REQUIRE(problem->run, hop->fate != CHK_ENTERED, "its hops form a loop; remove one");
    if (hop->fate == CHK_UNSEEN) {
        hop->fate = CHK_ENTERED;
        bool continued = false, kept = false;
        for (int i = first_hop_from(entry, hop->to);
             i < entry->hop_count && chk_compare_names(&entry->hops[i].from, &hop->to) == 0; i++) {
            continued = true;
            kept |= stays(problem, message, entry, &entry->hops[i]);
        }
        kept = continued ? kept : is_worth_reaching(problem, message, hop->to);
        hop->fate = kept ? CHK_KEPT : CHK_DROPPED;
        hop->link = chk_find_link(problem, hop->from, hop->to);
    }
    return hop->fate == CHK_KEPT;
}

int64_t chk_pin(chk_problem *problem, chk_schedule *original) {
    int64_t dropped = 0;
    for (int i = 0; i < original->entry_count; i++) {
        chk_entry *entry = &original->entries[i];
        int m = chk_find_message(problem, entry->name), lost = 0;
        chk_message *message = m < 0 ? NULL : &problem->messages[m];
        problem->run->subject = entry->name;
        for (int h = 0; h < entry->hop_count; h++)
            lost += !stays(problem, message, entry, &entry->hops[h]);
        if (message)
            message->pins = entry;
        dropped += message ? lost : 1;
    }
    return dropped;
}
