/* The scheduling rules, applied to a schedule. Those between messages are in contention.c. */
#include "model.h"

#define IS_TRUE(claim, value) ((claim) == ABSENT || (claim) == (value))

/* Separate trees within a given route fill it, as it enters each destination once for each copy. */
static void verify_route(const chk_problem *p, int m, const chk_entry *part, int *links) {
    const chk_message *message = &p->messages[m];
    int count = 0;
    for (chk_hop *hop = part->hops; hop < part->end; hop++) {
        int l = links[count++] = hop->link = chk_find_link(p, hop->from, hop->to);
        RULE("route", l >= 0 && in_given_route(message, l));
        RULE("redundancy", on_plane(&p->nodes[p->links[l].to], message->planes[message->copy]));
        int64_t latest = p->cycle_ns - flight(p, m, l);
        RULE("compactness", hop->offset >= p->sync_window && hop->offset <= latest);
    }
    REQUIRE(p, count > 0 || message->copies == 1, "rule redundancy: a copy is missing");
    chk_require_trees(p, message, links, count, 1);
}

/* After verify_route. Hops are sorted by link, so those that leave one node stand together. */
static void verify_hop(const chk_problem *p, int m, const chk_entry *part, const int *links,
                       chk_hop *hop) {
    const chk_message *message = &p->messages[m];
    const chk_link *link = &p->links[hop->link];
    const chk_node *from = &p->nodes[link->from];
    int entered_by = p->junctions[link->from].entered_by;
    const chk_hop *parent = from->is_switch ? &part->hops[entered_by] : NULL;
    const chk_hop *first = &part->hops[chk_first_hop(p, links, (int)(hop - part->hops))];
    int64_t start = part->cycle * p->cycle_ns, offset = hop->offset;
    int64_t arrival = offset + flight(p, m, hop->link);
    hop->ready = parent ? parent->offset + time_to_ready(p, m, parent->link) : 0;
    RULE("tick", offset % p->tick == 0);
    RULE("claim", IS_TRUE(hop->duration, duration(p, m, hop->link)));
    RULE("precedence", !parent || offset >= parent->offset + lag(p, m, parent->link, hop->link));
    RULE("release", parent || start + offset >= message->release);
    if (from->send_together && hop > part->hops && p->links[hop[-1].link].from == link->from)
        RULE("together", hop[-1].offset == offset);
    if (p->nodes[link->to].is_switch)
        return;
    RULE("deadline", start + arrival <= message->deadline);
    RULE("latency",
         message->max_latency == NO_LIMIT || arrival - first->offset <= message->max_latency);
    int64_t *arrivals = p->arrivals[link->to];
    arrivals[message->copy] = arrival;
    for (int copy = 0; message->max_skew != NO_LIMIT && copy < message->copy; copy++)
        RULE("skew", llabs(arrival - arrivals[copy]) <= message->max_skew);
}

static void verify_pins(const chk_problem *p, const chk_entry *pins, const chk_entry *entry) {
    REQUIRE(p, entry->cycle == pins->cycle, "rule compatibility: its cycle has moved");
    for (const chk_hop *hop = pins->hops; hop < pins->end; hop++) {
        const chk_hop *found = chk_seek(entry, hop);
        bool is_there = found < entry->end && chk_by_ends(found, hop) == 0;
        RULE("compatibility", hop->fate == DROPPED || (is_there && found->offset == hop->offset));
    }
}

/* m is the message's first copy. Leaves each copy's hops in `parts`. */
static void verify_message(const chk_problem *p, int m, const chk_entry *entry, chk_entry *parts,
                           int *links) {
    const chk_message *message = &p->messages[m];
    REQUIRE(p, entry->cycle >= 0 && entry->cycle < message->period,
            "rule completeness: its cycle is out of range");
    REQUIRE(p, IS_TRUE(entry->period_ns, message->period_ns), "rule claim: period_ns is untrue");
    int count = 0;
    for (int n = m; n < m + message->copies; n++) {
        parts[n] = chk_copy_of(entry, n - m);
        verify_route(p, n, &parts[n], links + count);
        for (chk_hop *hop = parts[n].hops; hop < parts[n].end; hop++)
            verify_hop(p, n, &parts[n], links + count, hop);
        count += (int)(parts[n].end - parts[n].hops);
    }
    REQUIRE(p, count == entry->end - entry->hops, "rule completeness: a hop is of no copy");
    qsort(links, (size_t)count, sizeof *links, by_value);
    chk_require_trees(p, message, links, count, message->copies);
    if (message->pins)
        verify_pins(p, message->pins, entry);
}

const chk_entry *chk_verify(const chk_problem *p, const chk_schedule *schedule) {
    REQUIRE(p, schedule->cycle_ns == p->cycle_ns, "rule claim: integration_cycle_ns is untrue");
    REQUIRE(p, schedule->count == p->stated_count, "rule completeness: too few or many messages");
    chk_entry *parts = NEW(p, chk_entry, p->message_count), *entry = schedule->entries;
    int *links = chk_resize(p->run, NULL, MAX_COPIES * p->link_count + 1, sizeof *links);
    int64_t count = 0, makespan = 0;
    for (int m = 0; m < p->message_count; m += p->messages[m].copies, entry++) {
        p->run->subject = entry->name; /* both lists are sorted by name */
        REQUIRE(p, chk_by_name(entry, &p->messages[m]) == 0,
                "rule completeness: other messages than the problem's");
        verify_message(p, m, entry, parts, links);
        for (const chk_hop *hop = entry->hops; hop < entry->end; hop++, count++)
            makespan = MAX(makespan, hop->offset + duration(p, m, hop->link));
    }
    chk_verify_links(p, parts, count);
    REQUIRE(p, IS_TRUE(schedule->makespan, makespan), "rule claim: makespan_ns is untrue");
    REQUIRE(p, IS_TRUE(schedule->gap, p->cycle_ns - makespan), "rule claim: gap_ns is untrue");
    p->run->verdict->makespan_ns = makespan;
    return parts;
}
