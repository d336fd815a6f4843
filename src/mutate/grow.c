#include "mutate/grow.h"

#include <stdio.h>
#include <string.h>

#define NEW_SPEED_MBPS 2500
#define NEW_LINK_DELAY 13
#define PROBE_APPROACH 10000 /* more than a full frame takes over a new link */

/* Gives the array that `items` points to one more item, zeroed. */
static int extend(ttg_arena *arena, void *items, int *count, size_t size) {
    void *before, *after = ttg_arena_alloc(arena, *count + 1, size);
    if (!after)
        return -1;
    memcpy(&before, items, sizeof before);
    if (*count > 0)
        memcpy(after, before, (size_t)*count * size);
    memcpy(items, &after, sizeof after);
    return (*count)++;
}

#define EXTEND(owner, items, count) extend(&(owner)->arena, &(items), &(count), sizeof *(items))

static bool is_taken(const ttg_problem *problem, const char *name) {
    bool taken = ttg_find_node(problem, name) >= 0 || ttg_find_message(problem, name) >= 0;
    for (int m = 0; m < problem->rc_message_count; m++)
        taken |= strcmp(problem->rc_messages[m].name, name) == 0;
    return taken;
}

const char *ttg_case_fresh_name(ttg_case *sample, const char *stem) {
    char name[64];
    int number = 1;
    do
        snprintf(name, sizeof name, "%s%d", stem, number++);
    while (is_taken(sample->problem, name));
    return ttg_arena_string(&sample->problem->arena, name);
}

/* A problem that failed its validation has no usable look-ups, so every addition starts here. */
static bool usable(ttg_case *sample) {
    return !sample->refused && !ttg_case_failed(sample);
}

static int add_node(ttg_case *sample, const char *stem, bool is_switch, ttg_time delay) {
    ttg_problem *problem = sample->problem;
    const char *name = usable(sample) ? ttg_case_fresh_name(sample, stem) : NULL;
    int node = name ? EXTEND(problem, problem->nodes, problem->node_count) : -1;
    if (node < 0)
        return -1;
    problem->nodes[node] = (ttg_node){.name = name, .is_switch = is_switch, .delay = delay};
    return ttg_case_validate(sample) ? node : -1;
}

/* Like the first switch, whose delay a file states as the default. */
int ttg_add_switch(ttg_case *sample) {
    const ttg_problem *problem = sample->problem;
    for (int n = 0; n < problem->node_count; n++)
        if (problem->nodes[n].is_switch)
            return add_node(sample, "SW", true, problem->nodes[n].delay);
    return add_node(sample, "SW", true, 0);
}

int ttg_add_endpoint(ttg_case *sample) {
    return add_node(sample, "ES", false, 0);
}

int ttg_add_one_way_link(ttg_case *sample, int from, int to) {
    ttg_problem *problem = sample->problem;
    if (from < 0 || to < 0 || !usable(sample))
        return -1;
    int link = EXTEND(problem, problem->links, problem->link_count);
    if (link < 0)
        return -1;
    problem->links[link] = (ttg_link){from, to, NEW_SPEED_MBPS, NEW_LINK_DELAY, NULL, NULL};
    return ttg_case_validate(sample) ? link : -1;
}

int ttg_add_link(ttg_case *sample, int from, int to) {
    if (from < 0 || to < 0 || !usable(sample))
        return -1;
    int link = ttg_find_link(sample->problem, from, to);
    if (link >= 0)
        return link;
    bool has_back = ttg_find_link(sample->problem, to, from) >= 0;
    link = ttg_add_one_way_link(sample, from, to);
    return has_back || ttg_add_one_way_link(sample, to, from) >= 0 ? link : -1;
}

int ttg_add_entry(ttg_schedule *schedule, const char *name, int64_t cycle) {
    name = name ? ttg_arena_string(&schedule->arena, name) : NULL;
    int entry = name ? EXTEND(schedule, schedule->entries, schedule->entry_count) : -1;
    if (entry >= 0)
        schedule->entries[entry] =
            (ttg_entry){.name = name, .cycle = cycle, .period = TTG_UNSTATED};
    return entry;
}

int ttg_add_hop(ttg_schedule *schedule, int entry, const char *from, const char *to,
                ttg_time offset) {
    if (entry < 0 || !from || !to)
        return -1;
    ttg_entry *owner = &schedule->entries[entry];
    from = ttg_arena_string(&schedule->arena, from);
    to = ttg_arena_string(&schedule->arena, to);
    int hop = from && to ? EXTEND(schedule, owner->hops, owner->hop_count) : -1;
    if (hop >= 0)
        owner->hops[hop] = (ttg_entry_hop){from, to, offset, TTG_UNSTATED, 0};
    return hop;
}

int ttg_add_entry_copy(ttg_schedule *schedule, int entry, const char *name) {
    ttg_entry model = schedule->entries[entry];
    int copy = ttg_add_entry(schedule, name, model.cycle);
    ttg_entry_hop *hops = TTG_NEW(&schedule->arena, ttg_entry_hop, model.hop_count);
    if (copy < 0 || !hops)
        return -1;
    schedule->entries[copy].hops = memcpy(hops, model.hops, (size_t)model.hop_count * sizeof *hops);
    schedule->entries[copy].hop_count = model.hop_count;
    return copy;
}

static int add_site_hop(ttg_case *sample, int link, ttg_time offset) {
    if (link < 0)
        return -1;
    const ttg_node *nodes = sample->problem->nodes;
    const ttg_link *wire = &sample->problem->links[link];
    int hop = ttg_add_hop(sample->schedule, sample->message, nodes[wire->from].name,
                          nodes[wire->to].name, offset);
    if (hop >= 0)
        ttg_site_entry(sample)->hops[hop].copy = sample->copy;
    return hop;
}

/* Soon after the site's copy is at the link's node, or when a node with one send instant sends it.
 */
static ttg_time branch_offset(const ttg_case *sample, int link) {
    const ttg_entry *entry = ttg_site_entry(sample);
    int from = sample->problem->links[link].from;
    ttg_time start = ttg_site_offset(sample, 0);
    for (int h = 1; h < entry->hop_count; h++)
        start = ttg_min(start, ttg_site_offset(sample, h));
    for (int h = 0; h < entry->hop_count; h++) {
        if (entry->hops[h].copy != sample->copy)
            continue;
        if (ttg_site_cable(sample, h)->from == from && sample->problem->nodes[from].send_together)
            return ttg_site_offset(sample, h);
        if (ttg_site_cable(sample, h)->to == from)
            start = ttg_max(start, ttg_site_next_start(sample, h, link));
    }
    return ttg_round_up(start + TTG_CLEARANCE, sample->problem->tick);
}

int ttg_site_branch(ttg_case *sample, int from, int to) {
    int link = ttg_add_link(sample, from, to);
    if (link < 0)
        return -1;
    ttg_site_message(sample)->route_length = 0;
    return add_site_hop(sample, link, branch_offset(sample, link));
}

int ttg_site_branch_to_switch(ttg_case *sample, int from) {
    int node = ttg_add_switch(sample);
    if (ttg_site_branch(sample, from, node) < 0)
        return -1;
    sample->problem->nodes[node].plane = ttg_site_message(sample)->planes[sample->copy];
    return node;
}

static bool add_destination(ttg_problem *problem, ttg_message *message, int node) {
    int index = node < 0 ? -1 : EXTEND(problem, message->destinations, message->destination_count);
    if (index >= 0)
        message->destinations[index] = node;
    return index >= 0;
}

bool ttg_site_add_destination(ttg_case *sample, int node) {
    return add_destination(sample->problem, ttg_site_message(sample), node);
}

int ttg_site_branch_to_destination(ttg_case *sample, int from) {
    if (ttg_site_message(sample)->copies > 1)
        return -1; /* the other copies would not reach it */
    int node = ttg_add_endpoint(sample), hop = ttg_site_branch(sample, from, node);
    return hop >= 0 && ttg_site_add_destination(sample, node) ? hop : -1;
}

int ttg_site_branch_far(ttg_case *sample, int from, int switches) {
    for (int i = 0; i < switches; i++)
        from = ttg_site_branch_to_switch(sample, from);
    return ttg_site_branch_to_destination(sample, from);
}

ttg_time ttg_link_free_from(const ttg_case *sample, int link) {
    const ttg_problem *problem = sample->problem;
    int back = ttg_find_link(problem, problem->links[link].to, problem->links[link].from);
    ttg_time time = problem->sync_window + PROBE_APPROACH + problem->precision + 2 * problem->tick +
                    problem->nodes[problem->links[link].from].delay;
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_entry *entry = &sample->schedule->entries[m];
        for (int h = 0; h < entry->hop_count; h++) {
            int used = ttg_entry_hop_link(problem, &entry->hops[h]);
            if (used == link || used == back)
                time = ttg_max(time, entry->hops[h].offset + ttg_duration(problem, m, used));
        }
    }
    return ttg_round_up(time + 2 * TTG_CLEARANCE, problem->tick);
}

/* Adds the message with an entry that has no hops yet, and makes it the site's. */
static bool add_message(ttg_case *sample, ttg_message message, int destination, int64_t cycle) {
    ttg_problem *problem = sample->problem;
    if (message.source < 0 || !usable(sample))
        return false;
    message.name = ttg_case_fresh_name(sample, "probe");
    if (!add_destination(problem, &message, destination) ||
        ttg_add_entry(sample->schedule, message.name, cycle) < 0)
        return false;
    sample->message = EXTEND(problem, problem->messages, problem->message_count);
    if (sample->message < 0)
        return false;
    *ttg_site_message(sample) = message;
    sample->copy = 0;
    return ttg_case_validate(sample);
}

bool ttg_add_probe(ttg_case *sample, int link, int64_t wire_bytes, int64_t period, int64_t cycle,
                   ttg_time offset) {
    ttg_problem *problem = sample->problem;
    ttg_link wire = problem->links[link];
    int source = problem->nodes[wire.from].is_switch ? ttg_add_endpoint(sample) : wire.from;
    int destination = problem->nodes[wire.to].is_switch ? ttg_add_endpoint(sample) : wire.to;
    ttg_message probe = {.source = source, .wire_bytes = wire_bytes, .max_latency = TTG_NEVER};
    probe.period = probe.deadline = period * problem->integration_cycle;
    if (!add_message(sample, probe, destination, cycle))
        return false;
    if (source != wire.from) {
        int approach = ttg_add_link(sample, source, wire.from);
        if (approach < 0)
            return false;
        ttg_time latest =
            offset - ttg_lag(problem, sample->message, approach, link) - TTG_CLEARANCE;
        if (add_site_hop(sample, approach, ttg_round_down(latest, problem->tick)) < 0)
            return false;
    }
    sample->hop = add_site_hop(sample, link, offset);
    if (sample->hop < 0)
        return false;
    ttg_site_move(sample, sample->hop, offset);
    return destination == wire.to || ttg_site_branch(sample, wire.to, destination) >= 0;
}
