/* The rules on one copy of a message. A file's offsets can be anything, so sums saturate: an offset
 * that large breaks `compactness` whatever else is said of it. */
#include "model/rules.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/units.h"
#include "model/tree.h"

#define TIME(time) ttg_time_label(time).text

/* One message under inspection. */
typedef struct {
    ttg_inspection *inspection;
    const ttg_problem *problem;
    ttg_tree tree;
    const ttg_hop **hop_on;  /* for each link, the message's hop there or NULL */
    const ttg_hop **exit_of; /* for each node, the first of the message's hops out of it or NULL */
    int index;
    const ttg_message *message;
    const ttg_hop *hops;
    int64_t cycle;
} subject;

static ttg_violation at(const subject *subject, ttg_rule rule, int link, ttg_time actual,
                        ttg_time limit) {
    return ttg_violation_at(subject->inspection, rule, subject->index, link, actual, limit);
}

static ttg_violation untimed(const subject *subject, ttg_rule rule, int link) {
    return at(subject, rule, link, TTG_UNSTATED, TTG_UNSTATED);
}

static ttg_time arrival(const subject *subject, ttg_hop hop) {
    return ttg_add(hop.offset, ttg_duration(subject->problem, subject->index, hop.link) +
                                   subject->problem->links[hop.link].delay);
}

/* True where the hops form a tree. */
static bool check_route(subject *subject) {
    ttg_inspection *inspection = subject->inspection;
    ttg_tree_fault fault = ttg_tree_build(&subject->tree, subject->message);
    if (inspection->partial)
        return !fault.what;
    if (fault.what && fault.link >= 0)
        ttg_violate(inspection, untimed(subject, TTG_RULE_ROUTE, fault.link), "the hop %s",
                    fault.what);
    else if (fault.what)
        ttg_violate(inspection, untimed(subject, TTG_RULE_ROUTE, -1), "the destination %s %s",
                    subject->problem->nodes[fault.destination].name, fault.what);
    /* A tree that holds all of another tree to the same destinations is that tree. */
    for (int i = 0; i < subject->message->route_length; i++)
        if (!subject->hop_on[subject->message->route[i]])
            ttg_violate(inspection, untimed(subject, TTG_RULE_ROUTE, subject->message->route[i]),
                        "the given route takes this link, but the schedule does not");
    return !fault.what;
}

static bool is_permitted(const ttg_message *message, int link) {
    for (int i = 0; i < message->permitted_count; i++)
        if (message->permitted[i] == link)
            return true;
    return !message->permitted;
}

static void check_confinement(const subject *subject, int link) {
    const ttg_message *message = subject->message;
    const ttg_link *wire = &subject->problem->links[link];
    const ttg_node *from = &subject->problem->nodes[wire->from],
                   *to = &subject->problem->nodes[wire->to];
    int plane_id = message->plane_ids[message->copy];
    if (ttg_copy_may_use(subject->problem, subject->index, link))
        return;
    if (!is_permitted(message, link))
        ttg_violate(subject->inspection, untimed(subject, TTG_RULE_ROUTE, link),
                    "the given route does not take this link");
    if (!ttg_is_on_plane(from, plane_id) || !ttg_is_on_plane(to, plane_id))
        ttg_violate(subject->inspection, untimed(subject, TTG_RULE_REDUNDANCY, link),
                    "the switch %s is not on its plane \"%s\"",
                    (ttg_is_on_plane(to, plane_id) ? from : to)->name,
                    message->planes[message->copy]);
}

static void check_together(const subject *subject, const ttg_hop *hop) {
    int from = subject->problem->links[hop->link].from;
    const ttg_node *node = &subject->problem->nodes[from];
    const ttg_hop **first = &subject->exit_of[from];
    if (!*first)
        *first = hop;
    if (node->send_together && (*first)->offset != hop->offset)
        ttg_violate(subject->inspection,
                    at(subject, TTG_RULE_TOGETHER, hop->link, hop->offset, (*first)->offset),
                    "it starts at %s, but %s sends on all its ports at once, and does so at %s",
                    TIME(hop->offset), node->name, TIME((*first)->offset));
}

static void check_hop(const subject *subject, ttg_hop hop) {
    ttg_inspection *inspection = subject->inspection;
    ttg_time window = subject->problem->sync_window, tick = subject->problem->tick;
    ttg_time cycle = inspection->instance->integration_cycle, arrives = arrival(subject, hop);
    if (hop.offset < window)
        ttg_violate(inspection, at(subject, TTG_RULE_COMPACTNESS, hop.link, hop.offset, window),
                    "it starts at %s, but no frame may start before %s", TIME(hop.offset),
                    TIME(window));
    if (arrives > cycle)
        ttg_violate(inspection, at(subject, TTG_RULE_COMPACTNESS, hop.link, arrives, cycle),
                    "it arrives at %s, after the integration cycle ends at %s", TIME(arrives),
                    TIME(cycle));
    if (hop.offset % tick)
        ttg_violate(inspection, at(subject, TTG_RULE_TICK, hop.link, hop.offset, tick),
                    "it starts at %s, which is not a multiple of the tick of %s", TIME(hop.offset),
                    TIME(tick));
}

static void check_precedence(const subject *subject, ttg_hop parent, const ttg_hop *child) {
    const ttg_problem *problem = subject->problem;
    ttg_hop hop = *child;
    const ttg_node *node = &problem->nodes[problem->links[hop.link].from];
    ttg_time ready =
        ttg_add(parent.offset, ttg_lag(problem, subject->index, parent.link, hop.link));
    if (node->in_order)
        subject->inspection->ready[child - subject->inspection->plan->hops.items] =
            ttg_add(parent.offset, ttg_time_to_ready(problem, subject->index, parent.link));
    if (node->is_switch && hop.offset < ready)
        ttg_violate(subject->inspection,
                    at(subject, TTG_RULE_PRECEDENCE, hop.link, hop.offset, ready),
                    "it starts at %s, but %s has the frame ready only at %s", TIME(hop.offset),
                    node->name, TIME(ready));
}

static void check_window(const subject *subject, ttg_hop hop, bool delivers) {
    const ttg_message *message = subject->message;
    ttg_time start = subject->cycle * subject->inspection->instance->integration_cycle;
    ttg_time sent = ttg_add(start, hop.offset), arrives = ttg_add(start, arrival(subject, hop));
    if (subject->problem->links[hop.link].from == message->source && sent < message->release)
        ttg_violate(subject->inspection,
                    at(subject, TTG_RULE_RELEASE, hop.link, sent, message->release),
                    "it starts %s into its period, before its release at %s", TIME(sent),
                    TIME(message->release));
    if (delivers && arrives > message->deadline)
        ttg_violate(subject->inspection,
                    at(subject, TTG_RULE_DEADLINE, hop.link, arrives, message->deadline),
                    "it arrives %s into its period, after its deadline at %s", TIME(arrives),
                    TIME(message->deadline));
}

static void check_latency(const subject *subject, ttg_hop first, ttg_hop last) {
    ttg_time limit = subject->message->max_latency;
    ttg_time latency = ttg_add(arrival(subject, last), ttg_mul(first.offset, -1));
    if (limit != TTG_NEVER && latency > limit)
        ttg_violate(subject->inspection, at(subject, TTG_RULE_LATENCY, last.link, latency, limit),
                    "it arrives %s after it was sent, but may take only %s", TIME(latency),
                    TIME(limit));
}

static void check_times(const subject *subject, bool is_tree) {
    const ttg_hop *hops = subject->hops;
    for (int h = 0; h < subject->tree.branches.count; h++) {
        const ttg_branch *branch = &subject->tree.branches.items[h];
        check_hop(subject, hops[h]);
        check_confinement(subject, hops[h].link);
        check_together(subject, &hops[h]);
        if (branch->parent >= 0)
            check_precedence(subject, hops[branch->parent], &hops[h]);
        if (ttg_cycle_in_range(subject->inspection, subject->index))
            check_window(subject, hops[h], branch->delivers);
        if (is_tree && branch->delivers)
            check_latency(subject, hops[branch->root], hops[h]);
    }
}

static void check_pinned_hop(const subject *subject, const ttg_entry_hop *pin) {
    int link = ttg_find_named_link(subject->problem, pin->from, pin->to);
    const ttg_hop *hop = link < 0 ? NULL : subject->hop_on[link];
    if (hop && hop->offset == pin->offset)
        return;
    ttg_violation violation =
        at(subject, TTG_RULE_COMPATIBILITY, -1, hop ? hop->offset : TTG_UNSTATED, pin->offset);
    violation.from = pin->from;
    violation.to = pin->to;
    if (hop)
        ttg_violate(subject->inspection, violation, "it starts at %s, but is pinned at %s",
                    TIME(hop->offset), TIME(pin->offset));
    else
        ttg_violate(subject->inspection, violation, "the hop is pinned at %s, but %s",
                    TIME(pin->offset), link < 0 ? "the link is gone" : "is not in the schedule");
}

static void check_pins(const subject *subject) {
    const ttg_stream *stream = &subject->inspection->instance->streams[subject->index];
    const ttg_entry *entry = stream->entry;
    if (!entry || subject->inspection->partial)
        return;
    if (subject->cycle != entry->cycle && subject->message->copy == 0)
        ttg_violate(subject->inspection, untimed(subject, TTG_RULE_COMPATIBILITY, -1),
                    "it is not in cycle %" PRId64 ", to which it is pinned", entry->cycle);
    for (int h = 0; h < entry->hop_count; h++)
        if (stream->kept[h] && entry->hops[h].copy == subject->message->copy)
            check_pinned_hop(subject, &entry->hops[h]);
}

static bool check_message(subject *subject, int m) {
    const ttg_placement *placement = &subject->inspection->plan->placements.items[m];
    const ttg_hop *hops = ttg_plan_hops(subject->inspection->plan, m);
    subject->index = m;
    subject->message = &subject->problem->messages[m];
    subject->hops = hops;
    subject->cycle = placement->cycle;
    subject->tree.branches.count = 0;
    for (int h = 0; h < placement->hop_count; h++) {
        if (!TTG_PUSH(subject->tree.branches, (ttg_branch){.link = hops[h].link}))
            return false;
        subject->hop_on[hops[h].link] = &hops[h];
    }
    /* An absent message has broken `completeness`, and an absent copy `redundancy`. Neither has a
     * route to speak of. */
    if (placement->hop_count > 0 ||
        (subject->message->copies == 1 && ttg_cycle_in_range(subject->inspection, m)))
        check_times(subject, check_route(subject));
    check_pins(subject);
    for (int h = 0; h < placement->hop_count; h++)
        subject->hop_on[hops[h].link] =
            subject->exit_of[subject->problem->links[hops[h].link].from] = NULL;
    return true;
}

void ttg_inspect_messages(ttg_inspection *inspection) {
    const ttg_problem *problem = inspection->instance->problem;
    subject subject = {.inspection = inspection, .problem = problem};
    subject.hop_on = calloc((size_t)problem->link_count + 1, sizeof *subject.hop_on);
    subject.exit_of = calloc((size_t)problem->node_count + 1, sizeof *subject.exit_of);
    bool ok = ttg_tree_init(&subject.tree, problem) && subject.hop_on && subject.exit_of;
    for (int m = 0; ok && m < problem->message_count; m++)
        ok = check_message(&subject, m);
    inspection->verdict->arena.failed |= !ok;
    ttg_tree_free(&subject.tree);
    free(subject.hop_on);
    free(subject.exit_of);
}
