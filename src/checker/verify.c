/* The scheduling rules, applied to the certificate's schedule. */
#include "model.h"

#include <stdlib.h>
#include <string.h>

#define REQUIRE_HOP(problem, hop, condition, fault)                                                \
    CHK_REQUIRE((problem)->run, condition, "rule " fault ", from \"%.*s\" to \"%.*s\"",            \
                CHK_SHOW((hop)->from), CHK_SHOW((hop)->to))

/* `links` has room for any route. Hops and given routes are both sorted by link. */
static void verify_route(const chk_problem *problem, int m, chk_entry *entry, int *links) {
    const chk_message *message = &problem->messages[m];
    for (int i = 0; i < entry->hop_count; i++) {
        chk_hop *hop = &entry->hops[i];
        links[i] = hop->link = chk_find_link(problem, hop->from, hop->to);
        REQUIRE_HOP(problem, hop, hop->link >= 0, "route: there is no link");
    }
    chk_require_tree(problem, message, links, entry->hop_count);
    CHK_REQUIRE(problem->run,
                !message->route ||
                    (entry->hop_count == message->route_length &&
                     memcmp(links, message->route, (size_t)entry->hop_count * sizeof *links) == 0),
                "rule route: the given route is not kept");
}

/* After verify_route: the hop that feeds this one, or NULL at the source. */
static const chk_hop *parent_of(const chk_problem *problem, int m, const chk_entry *entry,
                                const chk_hop *hop) {
    int from = problem->links[hop->link].from;
    return from == problem->messages[m].source ? NULL : &entry->hops[problem->entered_by[from]];
}

static void verify_hop(const chk_problem *problem, int m, const chk_entry *entry,
                       const chk_hop *hop) {
    const chk_message *message = &problem->messages[m];
    const chk_hop *parent = parent_of(problem, m, entry, hop);
    int64_t start = entry->cycle * problem->cycle_ns;
    int64_t arrival = hop->offset + chk_flight(problem, m, hop->link);
    REQUIRE_HOP(problem, hop, hop->offset >= problem->sync_window && arrival <= problem->cycle_ns,
                "compactness: the frame is in the sync window or outside the cycle");
    REQUIRE_HOP(problem, hop, hop->offset % problem->tick == 0,
                "tick: the offset is between ticks");
    REQUIRE_HOP(problem, hop,
                hop->duration == CHK_ABSENT || hop->duration == chk_duration(problem, m, hop->link),
                "claim: duration_ns is untrue");
    REQUIRE_HOP(problem, hop,
                !parent || hop->offset >= parent->offset + chk_lag(problem, m, parent->link),
                "precedence: the frame leaves before the switch has it ready");
    REQUIRE_HOP(problem, hop, parent || start + hop->offset >= message->release,
                "release: the frame leaves too early");
    if (!chk_is_destination(message, problem->links[hop->link].to))
        return;
    REQUIRE_HOP(problem, hop, start + arrival <= message->deadline,
                "deadline: the frame arrives too late");
    const chk_hop *first = hop;
    for (; parent; parent = parent_of(problem, m, entry, parent))
        first = parent;
    REQUIRE_HOP(problem, hop,
                message->max_latency == CHK_NO_LIMIT ||
                    arrival - message->max_latency <= first->offset,
                "latency: the frame arrives too long after it was sent");
}

static void verify_pins(const chk_problem *problem, const chk_entry *pins, const chk_entry *entry) {
    CHK_REQUIRE(problem->run, entry->cycle == pins->cycle,
                "rule compatibility: its cycle has moved");
    for (const chk_hop *pin = pins->hops; pin < pins->hops + pins->hop_count; pin++) {
        const chk_hop *hop = chk_find_hop(entry, pin);
        REQUIRE_HOP(problem, pin, pin->fate == CHK_DROPPED || (hop && hop->offset == pin->offset),
                    "compatibility: the pinned hop is not kept");
    }
}

typedef struct {
    int link, message;
    int64_t period, cycle, start, end;
} frame;

static int by_link_and_period(const void *left, const void *right) {
    const frame *a = left, *b = right;
    return a->link != b->link ? a->link - b->link : chk_order(a->period, b->period);
}

static int by_cycle_and_start(const void *left, const void *right) {
    const frame *a = left, *b = right;
    return a->cycle != b->cycle ? chk_order(a->cycle, b->cycle) : chk_order(a->start, b->start);
}

/* `frames` are those of one link with period p or q. A frame of p meets one of q if their cycles
 * agree modulo the gcd. So sweep each residue, and hold each frame against the other period's
 * frame that ends last so far. With p = q, that is its own period's. */
static void verify_periods(const chk_problem *problem, frame *frames, int64_t count, int64_t p,
                           int64_t q) {
    int64_t gcd = chk_gcd(p, q);
    for (int64_t i = 0; i < count; i++)
        frames[i].cycle %= gcd;
    qsort(frames, (size_t)count, sizeof *frames, by_cycle_and_start);
    const frame *last[2] = {NULL, NULL};
    for (const frame *f = frames; f < frames + count; f++) {
        if (f > frames && f->cycle != f[-1].cycle)
            last[0] = last[1] = NULL;
        int side = f->period != p;
        const frame *rival = last[p == q ? side : !side];
        CHK_REQUIRE(problem->run, !rival || rival->end <= f->start,
                    "rule contention: \"%.*s\" and \"%.*s\" overlap, from \"%.*s\" to \"%.*s\"",
                    CHK_SHOW(problem->messages[rival->message].name),
                    CHK_SHOW(problem->messages[f->message].name),
                    CHK_SHOW(problem->nodes[problem->links[f->link].from].name),
                    CHK_SHOW(problem->nodes[problem->links[f->link].to].name));
        if (!last[side] || f->end > last[side]->end)
            last[side] = f;
    }
}

/* The number of frames from `first` on that share its link and period. */
static int64_t run_length(const frame *first, const frame *end) {
    const frame *f = first;
    while (f < end && by_link_and_period(first, f) == 0)
        f++;
    return f - first;
}

static void verify_contention(const chk_problem *problem, frame *frames, int64_t count) {
    frame *pair = chk_allocate(problem->run, problem->message_count, sizeof *pair);
    const frame *end = frames + count;
    qsort(frames, (size_t)count, sizeof *frames, by_link_and_period);
    for (const frame *a = frames; a < end; a += run_length(a, end)) {
        int64_t own = run_length(a, end);
        for (const frame *b = a; b < end && b->link == a->link; b += run_length(b, end)) {
            int64_t other = b == a ? 0 : run_length(b, end);
            memcpy(pair, a, (size_t)own * sizeof *pair);
            memcpy(pair + own, b, (size_t)other * sizeof *pair);
            verify_periods(problem, pair, own + other, a->period, b->period);
        }
    }
}

/* Both lists are sorted and without repeats, so from here on entry m is message m's. */
static void verify_completeness(const chk_problem *problem, const chk_schedule *schedule) {
    chk_run *run = problem->run;
    for (int i = 0; i < schedule->entry_count; i++) {
        const chk_entry *entry = &schedule->entries[i];
        int m = chk_find_message(problem, entry->name);
        run->subject = entry->name;
        CHK_REQUIRE(run, m >= 0, "rule completeness: the problem has no such message");
        CHK_REQUIRE(run, entry->cycle >= 0 && entry->cycle < problem->messages[m].period,
                    "rule completeness: its cycle is out of range");
    }
    chk_locate(run, 0, NULL, 0);
    CHK_REQUIRE(run, schedule->entry_count == problem->message_count,
                "rule completeness: the schedule lacks a message");
}

/* Returns the number of hops. */
static int64_t verify_messages(const chk_problem *problem, chk_schedule *schedule) {
    int *links = chk_allocate(problem->run, CHK_MAX_NODES, sizeof *links);
    int64_t hop_count = 0;
    for (int m = 0; m < problem->message_count; m++) {
        const chk_message *message = &problem->messages[m];
        chk_entry *entry = &schedule->entries[m];
        problem->run->subject = entry->name;
        CHK_REQUIRE(problem->run,
                    entry->period_ns == CHK_ABSENT || entry->period_ns == message->period_ns,
                    "rule claim: period_ns is untrue");
        verify_route(problem, m, entry, links);
        for (int i = 0; i < entry->hop_count; i++)
            verify_hop(problem, m, entry, &entry->hops[i]);
        if (message->pins)
            verify_pins(problem, message->pins, entry);
        hop_count += entry->hop_count;
    }
    chk_locate(problem->run, 0, NULL, 0);
    return hop_count;
}

int64_t chk_verify(const chk_problem *problem, chk_schedule *schedule) {
    chk_run *run = problem->run;
    CHK_REQUIRE(run, schedule->cycle_ns == problem->cycle_ns,
                "rule claim: the schedule's integration cycle is not the problem's");
    verify_completeness(problem, schedule);
    frame *frames = chk_allocate(run, verify_messages(problem, schedule), sizeof *frames);
    int64_t count = 0, makespan = 0;
    for (int m = 0; m < problem->message_count; m++) {
        const chk_entry *entry = &schedule->entries[m];
        for (const chk_hop *hop = entry->hops; hop < entry->hops + entry->hop_count; hop++) {
            int64_t end = hop->offset + chk_duration(problem, m, hop->link);
            frames[count++] =
                (frame){hop->link, m, problem->messages[m].period, entry->cycle, hop->offset, end};
            makespan = chk_max(makespan, end);
        }
    }
    verify_contention(problem, frames, count);
    int64_t gap = problem->cycle_ns - makespan;
    CHK_REQUIRE(run,
                chk_number_or(&schedule->record, "makespan_ns", 0, CHK_HUGE, makespan) ==
                        makespan &&
                    chk_number_or(&schedule->record, "gap_ns", 0, CHK_HUGE, gap) == gap,
                "rule claim: makespan_ns or gap_ns is untrue");
    return makespan;
}
