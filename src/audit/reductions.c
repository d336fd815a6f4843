#include "audit/reductions.h"

#include <string.h>

static void cut_entries(const ttg_problem *problem, ttg_schedule *schedule, int from, int to) {
    int kept = 0;
    for (int e = 0; e < schedule->entry_count; e++) {
        int message = ttg_find_message(problem, schedule->entries[e].name);
        if (message < from || message >= to)
            schedule->entries[kept++] = schedule->entries[e];
    }
    schedule->entry_count = kept;
}

/* One stays: to fail on no messages at all would be another fault. */
static bool cut_messages(ttg_case *sample, int from, int to) {
    ttg_problem *problem = sample->problem;
    cut_entries(problem, sample->schedule, from, to);
    if (sample->original)
        cut_entries(problem, sample->original, from, to);
    memmove(problem->messages + from, problem->messages + to,
            (size_t)(problem->message_count - to) * sizeof *problem->messages);
    problem->message_count -= to - from;
    return problem->message_count > 0;
}

static bool cut_rc_messages(ttg_case *sample, int from, int to) {
    ttg_problem *problem = sample->problem;
    for (int m = to - 1; m >= from; m--)
        TTG_REMOVE(problem->rc_messages, problem->rc_message_count, m);
    return true;
}

static void cut_copy(ttg_schedule *schedule, const char *message, int copy) {
    for (int e = 0; schedule && e < schedule->entry_count; e++) {
        ttg_entry *entry = &schedule->entries[e];
        for (int h = entry->hop_count - 1; strcmp(entry->name, message) == 0 && h >= 0; h--)
            if (entry->hops[h].copy == copy)
                TTG_REMOVE(entry->hops, entry->hop_count, h);
    }
}

/* Takes the last copy from each message that has several, and the plane from any other. */
static bool cut_copies(ttg_case *sample, int from, int to) {
    bool changed = false;
    for (int m = from; m < to; m++) {
        ttg_message *message = &sample->problem->messages[m];
        changed |= message->copies > 1 || message->planes[0];
        message->planes[message->copies - 1] = NULL;
        if (message->copies == 1)
            continue;
        message->route_length = 0;
        message->copies--;
        cut_copy(sample->schedule, message->name, message->copies);
        cut_copy(sample->original, message->name, message->copies);
    }
    return changed;
}

/* Removes the copy's hops that lead to this node and nowhere else. */
static void cut_branch(ttg_entry *entry, int copy, const char *node) {
    for (;;) {
        int into = -1;
        for (int h = 0; h < entry->hop_count; h++) {
            if (entry->hops[h].copy != copy)
                continue;
            if (strcmp(entry->hops[h].from, node) == 0)
                return;
            if (strcmp(entry->hops[h].to, node) == 0)
                into = h;
        }
        if (into < 0)
            return;
        node = entry->hops[into].from;
        TTG_REMOVE(entry->hops, entry->hop_count, into);
    }
}

static void cut_branches(ttg_schedule *schedule, const char *message, const char *node) {
    for (int e = 0; schedule && e < schedule->entry_count; e++)
        for (int copy = 0; strcmp(schedule->entries[e].name, message) == 0 && copy < TTG_MAX_COPIES;
             copy++)
            cut_branch(&schedule->entries[e], copy, node);
}

static int count_destinations(const ttg_problem *problem) {
    int count = 0;
    for (int m = 0; m < problem->message_count; m++)
        count += problem->messages[m].destination_count;
    return count;
}

/* The range is of all the messages' destinations, laid end to end. */
static bool cut_destinations(ttg_case *sample, int from, int to) {
    ttg_problem *problem = sample->problem;
    int before = count_destinations(problem), index = before;
    for (int m = problem->message_count - 1; m >= 0; m--) {
        ttg_message *message = &problem->messages[m];
        for (int d = message->destination_count - 1; d >= 0; d--) {
            index--;
            if (index < from || index >= to || message->destination_count == 1)
                continue;
            const char *node = problem->nodes[message->destinations[d]].name;
            cut_branches(sample->schedule, message->name, node);
            cut_branches(sample->original, message->name, node);
            TTG_REMOVE(message->destinations, message->destination_count, d);
            message->route_length = 0;
        }
    }
    return count_destinations(problem) < before;
}

static bool reset(ttg_time *value, ttg_time plain) {
    bool changed = *value != plain;
    *value = plain;
    return changed;
}

static bool clear(bool *flag) {
    bool changed = *flag;
    *flag = false;
    return changed;
}

static bool cut_windows(ttg_case *sample, int from, int to) {
    bool changed = false;
    for (int m = from; m < to; m++) {
        ttg_message *message = &sample->problem->messages[m];
        changed |= reset(&message->release, 0);
        changed |= reset(&message->deadline, message->period);
        changed |= reset(&message->max_latency, TTG_NEVER);
        changed |= clear(&message->max_skew.given);
    }
    return changed;
}

enum {
    SYNC_WINDOW,
    PRECISION,
    TICK,
    SWITCH_DELAYS,
    LINK_DELAYS,
    CLAIMS,
    CUT_THROUGH,
    SEND_TOGETHER,
    IN_ORDER,
    SETTINGS
};

static bool cut_node_setting(ttg_problem *problem, int setting) {
    bool changed = false;
    for (ttg_node *node = problem->nodes; node < problem->nodes + problem->node_count; node++)
        changed |= setting == SWITCH_DELAYS ? reset(&node->delay, 0)
                   : setting == CUT_THROUGH
                       ? reset(&node->cut_through_bytes, 0)
                       : clear(setting == IN_ORDER ? &node->in_order : &node->send_together);
    return changed;
}

static bool cut_setting(ttg_case *sample, int setting) {
    ttg_problem *problem = sample->problem;
    bool changed = false;
    switch (setting) {
    case SYNC_WINDOW:
        return reset(&problem->sync_window, 0);
    case PRECISION:
        return reset(&problem->precision, 0);
    case TICK:
        return reset(&problem->tick, 1);
    case SWITCH_DELAYS:
        changed = cut_node_setting(problem, setting);
        return reset(&sample->spelling.switch_delay, 0) || changed;
    case LINK_DELAYS:
        for (int l = 0; l < problem->link_count; l++)
            changed |= reset(&problem->links[l].delay, 0);
        return changed;
    case CLAIMS:
        changed = clear(&sample->claims);
        ttg_case_restate(sample);
        return changed;
    default:
        return cut_node_setting(problem, setting);
    }
}

static bool cut_settings(ttg_case *sample, int from, int to) {
    bool changed = false;
    for (int setting = from; setting < to; setting++)
        changed |= cut_setting(sample, setting);
    return changed;
}

/* Turns marks on the items to keep into their new indices, and gives the new count. */
static int compact(void *items, int count, size_t size, int *keep) {
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (keep[i]) {
            memmove((char *)items + (size_t)kept * size, (char *)items + (size_t)i * size, size);
            keep[i] = kept++;
        }
    return kept;
}

static int *keep_outside(ttg_problem *problem, int count, int from, int to) {
    int *keep = TTG_NEW(&problem->arena, int, count);
    for (int i = 0; keep && i < count; i++)
        keep[i] = i < from || i >= to;
    return keep;
}

/* Marks the links that hops use, in both directions. */
static void keep_links(const ttg_problem *problem, const ttg_schedule *schedule, int *keep) {
    for (int e = 0; schedule && e < schedule->entry_count; e++)
        for (int h = 0; h < schedule->entries[e].hop_count; h++) {
            const ttg_entry_hop *hop = &schedule->entries[e].hops[h];
            ttg_entry_hop ways[] = {*hop, {.from = hop->to, .to = hop->from}};
            for (int way = 0; way < 2; way++) {
                int link = ttg_entry_hop_link(problem, &ways[way]);
                if (link >= 0)
                    keep[link] = true;
            }
        }
}

/* Marks an item as one to keep, or afterwards gives it its new index. */
static void visit(int *item, int *keep, bool renumber) {
    if (renumber)
        *item = keep[*item];
    else
        keep[*item] = true;
}

/* The time-triggered messages, and then the RC ones. */
static ttg_message *any_message(const ttg_problem *problem, int m) {
    return m < problem->message_count ? &problem->messages[m]
                                      : &problem->rc_messages[m - problem->message_count];
}

static void visit_routes(ttg_problem *problem, int *keep, bool renumber) {
    for (int m = 0; m < problem->message_count + problem->rc_message_count; m++)
        for (int r = 0; r < any_message(problem, m)->route_length; r++)
            visit(&any_message(problem, m)->route[r], keep, renumber);
}

static bool cut_unused_links(ttg_case *sample, int from, int to) {
    ttg_problem *problem = sample->problem;
    int before = problem->link_count, *keep = keep_outside(problem, before, from, to);
    if (!keep)
        return false;
    keep_links(problem, sample->schedule, keep);
    keep_links(problem, sample->original, keep);
    visit_routes(problem, keep, false);
    problem->link_count = compact(problem->links, before, sizeof *problem->links, keep);
    visit_routes(problem, keep, true);
    return problem->link_count < before;
}

/* Every node that a link or a message refers to. */
static void visit_nodes(ttg_problem *problem, int *keep, bool renumber) {
    for (int l = 0; l < problem->link_count; l++) {
        visit(&problem->links[l].from, keep, renumber);
        visit(&problem->links[l].to, keep, renumber);
    }
    for (int m = 0; m < problem->message_count + problem->rc_message_count; m++) {
        ttg_message *message = any_message(problem, m);
        visit(&message->source, keep, renumber);
        for (int d = 0; d < message->destination_count; d++)
            visit(&message->destinations[d], keep, renumber);
    }
}

static bool cut_unused_nodes(ttg_case *sample, int from, int to) {
    ttg_problem *problem = sample->problem;
    int before = problem->node_count, *keep = keep_outside(problem, before, from, to);
    if (!keep)
        return false;
    visit_nodes(problem, keep, false);
    problem->node_count = compact(problem->nodes, before, sizeof *problem->nodes, keep);
    visit_nodes(problem, keep, true);
    return problem->node_count < before;
}

static int count_messages(const ttg_problem *problem) {
    return problem->message_count;
}

static int count_rc_messages(const ttg_problem *problem) {
    return problem->rc_message_count;
}

static int count_links(const ttg_problem *problem) {
    return problem->link_count;
}

static int count_nodes(const ttg_problem *problem) {
    return problem->node_count;
}

static int count_settings(const ttg_problem *problem) {
    (void)problem;
    return SETTINGS;
}

const ttg_reduction ttg_reductions[TTG_REDUCTIONS] = {
    {count_rc_messages, cut_rc_messages}, {count_messages, cut_messages},
    {count_messages, cut_copies},         {count_destinations, cut_destinations},
    {count_links, cut_unused_links},      {count_nodes, cut_unused_nodes},
    {count_messages, cut_windows},        {count_settings, cut_settings},
};
