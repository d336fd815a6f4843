/* The scheduling rules, applied to the certificate's schedule. */
#include "model.h"

static void require(const chk_problem *p, const chk_hop *hop, const char *rule, bool holds) {
    REQUIRE(p, holds, "rule %s: broken from " NAME " to " NAME, rule, SHOW(hop->from),
            SHOW(hop->to));
}

/* Hops and given routes are both sorted by link. */
static void verify_route(const chk_problem *p, const chk_message *message, const chk_entry *entry) {
    int links[MAX_NODES], count = 0;
    for (chk_hop *hop = entry->hops; hop < entry->end; hop++) {
        links[count++] = hop->link = chk_find_link(p, hop->from, hop->to);
        require(p, hop, "route", hop->link >= 0);
    }
    chk_require_tree(p, message, links, count);
    REQUIRE(p,
            !message->route || (count == message->route_length &&
                                !memcmp(links, message->route, (size_t)count * sizeof(int))),
            "rule route: the given route is not kept");
}

/* After verify_route: the hop that feeds this one, or NULL at the source. */
static const chk_hop *parent_of(const chk_problem *p, const chk_entry *entry, const chk_hop *hop) {
    int from = p->links[hop->link].from;
    return p->nodes[from].is_switch ? &entry->hops[p->entered_by[from]] : NULL;
}

static void verify_hop(const chk_problem *p, int m, const chk_entry *entry, const chk_hop *hop) {
    const chk_message *message = &p->messages[m];
    const chk_hop *parent = parent_of(p, entry, hop), *first = hop;
    int64_t start = entry->cycle * p->cycle_ns, offset = hop->offset;
    int64_t arrival = offset + flight(p, m, hop->link);
    require(p, hop, "compactness", offset >= p->sync_window && arrival <= p->cycle_ns);
    require(p, hop, "tick", offset % p->tick == 0);
    require(p, hop, "claim", hop->duration == ABSENT || hop->duration == duration(p, m, hop->link));
    require(p, hop, "precedence", !parent || offset >= parent->offset + lag(p, m, parent->link));
    require(p, hop, "release", parent || start + offset >= message->release);
    if (!chk_is_destination(message, p->links[hop->link].to))
        return;
    require(p, hop, "deadline", start + arrival <= message->deadline);
    for (; parent; parent = parent_of(p, entry, parent))
        first = parent;
    require(p, hop, "latency",
            message->max_latency == NO_LIMIT || arrival - first->offset <= message->max_latency);
}

static void verify_message(const chk_problem *p, int m, const chk_entry *entry) {
    const chk_message *message = &p->messages[m];
    const chk_entry *pins = message->pins;
    REQUIRE(p, entry->cycle >= 0 && entry->cycle < message->period,
            "rule completeness: its cycle is out of range");
    REQUIRE(p, entry->period_ns == ABSENT || entry->period_ns == message->period_ns,
            "rule claim: period_ns is untrue");
    verify_route(p, message, entry);
    for (const chk_hop *hop = entry->hops; hop < entry->end; hop++)
        verify_hop(p, m, entry, hop);
    REQUIRE(p, !pins || entry->cycle == pins->cycle, "rule compatibility: its cycle has moved");
    for (const chk_hop *pin = pins ? pins->hops : NULL; pin && pin < pins->end; pin++) {
        const chk_hop *hop =
            bsearch(pin, entry->hops, (size_t)(entry->end - entry->hops), sizeof *pin, chk_by_ends);
        require(p, pin, "compatibility",
                pin->fate == DROPPED || (hop && hop->offset == pin->offset));
    }
}

typedef struct {
    const chk_hop *hop;
    int m;
    int64_t period, cycle, end;
} frame;

static int by_link_and_period(const void *left, const void *right) {
    const frame *a = left, *b = right;
    return a->hop->link != b->hop->link ? a->hop->link - b->hop->link : ORDER(a->period, b->period);
}

static int by_cycle_and_offset(const void *left, const void *right) {
    const frame *a = left, *b = right;
    return a->cycle != b->cycle ? ORDER(a->cycle, b->cycle) : ORDER(a->hop->offset, b->hop->offset);
}

/* `frames` are those of one link with period `own` or `other`. Frames of the two meet if their
 * cycles agree modulo the gcd. So sweep each residue, and hold each frame against the one of the
 * opposite period that ends last so far. The periods may be the same. */
static void sweep(const chk_problem *p, frame *frames, size_t count, int64_t own, int64_t other) {
    for (size_t i = 0; i < count; i++)
        frames[i].cycle %= gcd(own, other);
    qsort(frames, count, sizeof *frames, by_cycle_and_offset);
    const frame *last[2] = {NULL, NULL};
    for (const frame *f = frames; f < frames + count; f++) {
        if (f > frames && f->cycle != f[-1].cycle)
            last[0] = last[1] = NULL;
        const frame *rival = last[f->period != other], **latest = &last[f->period != own];
        p->run->subject = p->messages[f->m].name;
        require(p, f->hop, "contention", !rival || rival->end <= f->hop->offset);
        *latest = *latest && (*latest)->end > f->end ? *latest : f;
    }
}

/* The number of frames from `first` on that share its link and period. */
static size_t alike(const frame *first, const frame *end) {
    size_t count = 1;
    while (first + count < end && by_link_and_period(first, first + count) == 0)
        count++;
    return count;
}

static void verify_contention(const chk_problem *p, frame *frames, const frame *end) {
    frame *pair = NEW(p, frame, p->message_count);
    qsort(frames, (size_t)(end - frames), sizeof *frames, by_link_and_period);
    for (const frame *a = frames; a < end; a += alike(a, end))
        for (const frame *b = a; b < end && b->hop->link == a->hop->link; b += alike(b, end)) {
            size_t own = alike(a, end), other = b == a ? 0 : alike(b, end);
            memcpy(mempcpy(pair, a, own * sizeof *pair), b, other * sizeof *pair);
            sweep(p, pair, own + other, a->period, b->period);
        }
    chk_locate(p->run, 0, NULL, 0);
}

int64_t chk_verify(const chk_problem *p, const chk_schedule *schedule) {
    const chk_entry *entries = schedule->entries;
    int64_t count = 0, makespan = 0;
    REQUIRE(p, schedule->cycle_ns == p->cycle_ns, "rule claim: integration_cycle_ns is untrue");
    REQUIRE(p, schedule->count == p->message_count, "rule completeness: too few or many messages");
    for (int m = 0; m < p->message_count; m++) { /* both lists are sorted by name */
        p->run->subject = entries[m].name;
        REQUIRE(p, FIND(p, message, entries[m].name) == m,
                "rule completeness: other messages than the problem's");
        verify_message(p, m, &entries[m]);
        count += entries[m].end - entries[m].hops;
    }
    frame *frames = NEW(p, frame, count), *next = frames;
    for (int m = 0; m < p->message_count; m++)
        for (const chk_hop *hop = entries[m].hops; hop < entries[m].end; hop++) {
            int64_t end = hop->offset + duration(p, m, hop->link);
            *next++ = (frame){hop, m, p->messages[m].period, entries[m].cycle, end};
            makespan = MAX(makespan, end);
        }
    verify_contention(p, frames, next);
    const record *top = &schedule->top;
    int64_t gap = p->cycle_ns - makespan;
    REQUIRE(p,
            chk_option(top, "makespan_ns", BIG, makespan) == makespan &&
                chk_option(top, "gap_ns", BIG, gap) == gap,
            "rule claim: makespan_ns or gap_ns is untrue");
    return makespan;
}
