#include "validators/edits.h"

#include "support/harness.h"

/* Mostly a step of 1, which crosses a boundary that the schedule stands on. */
static void nudge(int64_t *number, tiny_choices *choices) {
    static const int64_t steps[] = {1, 1, 1, 1, 2, 3, 5, 8, 16, 40, 100, 800, INT64_C(1) << 32};
    int64_t step = steps[tiny_choose(choices, TTG_COUNT(steps))];
    *number = (*number == TTG_UNSTATED ? 0 : *number) + (tiny_choose(choices, 2) ? step : -step);
}

#define ANY(items, count) ((items)[tiny_choose(choices, count)])

/* Makes room for one more item, and gives it. */
static void *append(ttg_arena *arena, void *items, int *count, size_t size) {
    void **array = items;
    char *longer = ttg_arena_alloc(arena, *count + 1, size);
    NEED(longer);
    if (*count > 0)
        memcpy(longer, *array, (size_t)*count * size);
    *array = longer;
    return longer + (size_t)(*count)++ * size;
}

static void edit_hop(const ttg_problem *problem, ttg_entry *entry, tiny_choices *choices) {
    int h = tiny_choose(choices, entry->hop_count);
    ttg_entry_hop *hop = &entry->hops[h], *other = &ANY(entry->hops, entry->hop_count), old = *hop;
    switch (tiny_choose(choices, 12)) {
    case 0:
        TTG_REMOVE(entry->hops, entry->hop_count, h);
        break;
    case 1:
        *(tiny_choose(choices, 2) ? &hop->from : &hop->to) =
            ANY(problem->nodes, problem->node_count).name;
        break;
    case 2:
        *hop = *other;
        *other = old;
        break;
    case 3:
        nudge(&hop->duration, choices);
        break;
    case 4:
        hop->copy = tiny_choose(choices, TTG_MAX_COPIES + 2) - 1;
        break;
    case 5:
        hop->offset = other->offset;
        break;
    default:
        nudge(&hop->offset, choices);
    }
}

static void edit_entry(const ttg_problem *problem, ttg_schedule *schedule, tiny_choices *choices) {
    int e = tiny_choose(choices, schedule->entry_count), how = tiny_choose(choices, 16);
    ttg_entry *entry = &schedule->entries[e];
    if (how == 0) {
        TTG_REMOVE(schedule->entries, schedule->entry_count, e);
    } else if (how == 1) {
        entry->name = ANY(problem->messages, problem->message_count).name;
    } else if (how == 2) {
        nudge(&entry->period, choices);
    } else if (how == 3) {
        const ttg_link *link = &ANY(problem->links, problem->link_count);
        ttg_entry_hop *hop = append(&schedule->arena, &entry->hops, &entry->hop_count, sizeof *hop);
        *hop = (ttg_entry_hop){problem->nodes[link->from].name, problem->nodes[link->to].name,
                               tiny_choose(choices, 256), TTG_UNSTATED, tiny_choose(choices, 2)};
    } else if (how < 7) {
        entry->cycle = tiny_choose(choices, 8) - 1;
    } else if (how < 10) {
        int64_t shift = 0;
        nudge(&shift, choices);
        for (int h = 0; h < entry->hop_count; h++)
            entry->hops[h].offset += shift;
    } else if (entry->hop_count > 0) {
        edit_hop(problem, entry, choices);
    }
}

/* Puts a limit of a message at, or next to, a time at which one of its hops starts or arrives. */
static void tighten(ttg_case *sample, tiny_choices *choices) {
    const ttg_entry *entry = &ANY(sample->schedule->entries, sample->schedule->entry_count);
    int m = ttg_find_message(sample->problem, entry->name);
    if (m < 0 || entry->hop_count == 0)
        return;
    const ttg_entry_hop *hop = &ANY(entry->hops, entry->hop_count);
    int link = ttg_entry_hop_link(sample->problem, hop), how = tiny_choose(choices, 4);
    if (link < 0)
        return;
    ttg_message *message = &sample->problem->messages[m];
    ttg_time start = entry->cycle * sample->schedule->integration_cycle;
    ttg_time offset = hop->offset + tiny_choose(choices, 3) - 1;
    ttg_time arrival =
        offset + ttg_duration(sample->problem, m, link) + sample->problem->links[link].delay;
    if (how == 0)
        message->release = start + offset;
    else if (how == 1)
        message->deadline = start + arrival;
    else if (how == 2)
        message->max_skew = (ttg_optional){true, tiny_choose(choices, 8)};
    else
        message->max_latency = arrival - entry->hops[0].offset;
}

static void edit_problem(ttg_problem *problem, tiny_choices *choices) {
    ttg_link *link = &ANY(problem->links, problem->link_count);
    ttg_node *node = &ANY(problem->nodes, problem->node_count);
    ttg_message *message = &ANY(problem->messages, problem->message_count);
    int64_t *numbers[] = {&problem->sync_window,    &problem->precision,
                          &problem->tick,           &link->delay,
                          &link->speed_mbps,        &node->delay,
                          &node->cut_through_bytes, &message->wire_bytes,
                          &message->max_skew.value};
    switch (tiny_choose(choices, 8)) {
    case 0:
        node->send_together ^= true;
        break;
    case 1:
        node->in_order ^= node->is_switch;
        break;
    case 2:
        node->plane = ANY(problem->nodes, problem->node_count).plane;
        break;
    default:
        nudge(ANY(numbers, TTG_COUNT(numbers)), choices);
    }
}

void edit_case(ttg_case *sample, tiny_choices *choices) {
    ttg_schedule *schedule = sample->schedule, *original = sample->original;
    int64_t *figures[] = {&schedule->makespan, &schedule->gap, &schedule->integration_cycle};
    int how = tiny_choose(choices, 16);
    if (schedule->entry_count == 0 || sample->problem->message_count == 0)
        return;
    if (how < 8)
        edit_entry(sample->problem, schedule, choices);
    else if (how < 10)
        tighten(sample, choices);
    else if (how < 12)
        edit_problem(sample->problem, choices);
    else if (how < 13)
        nudge(ANY(figures, TTG_COUNT(figures)), choices);
    else if (!original)
        NEED(sample->original = ttg_schedule_copy(schedule));
    else if (original->entry_count > 0)
        edit_entry(sample->problem, original, choices);
}
