#include "model/plan.h"

#include <stdlib.h>

ttg_plan *ttg_plan_create(void) {
    ttg_plan *plan = calloc(1, sizeof *plan);
    /* With room for one hop, ttg_plan_hops never adds to a null pointer. */
    if (plan && !TTG_RESERVE(plan->hops, 1)) {
        free(plan);
        return NULL;
    }
    return plan;
}

ttg_plan *ttg_plan_copy(const ttg_plan *plan) {
    ttg_plan *copy = ttg_plan_create();
    if (!copy || !TTG_RESERVE(copy->placements, plan->placements.count) ||
        !TTG_RESERVE(copy->hops, plan->hops.count)) {
        ttg_plan_free(copy);
        return NULL;
    }
    for (int m = 0; m < plan->placements.count; m++)
        copy->placements.items[copy->placements.count++] = plan->placements.items[m];
    for (int h = 0; h < plan->hops.count; h++)
        copy->hops.items[copy->hops.count++] = plan->hops.items[h];
    copy->makespan = plan->makespan;
    return copy;
}

void ttg_plan_free(ttg_plan *plan) {
    if (!plan)
        return;
    free(plan->placements.items);
    free(plan->hops.items);
    free(plan);
}

static int by_offset(const void *left, const void *right) {
    const ttg_hop *a = left, *b = right;
    return a->offset != b->offset ? (a->offset < b->offset ? -1 : 1) : a->link - b->link;
}

bool ttg_plan_add(ttg_plan *plan, const ttg_problem *problem, int64_t cycle, const ttg_hop *hops,
                  int hop_count) {
    int message = plan->placements.count, first = plan->hops.count;
    if (!TTG_RESERVE(plan->hops, hop_count) ||
        !TTG_PUSH(plan->placements, (ttg_placement){cycle, first, hop_count}))
        return false;
    for (int h = 0; h < hop_count; h++) {
        ttg_time end = ttg_add(hops[h].offset, ttg_duration(problem, message, hops[h].link));
        plan->makespan = ttg_max(plan->makespan, end);
        plan->hops.items[plan->hops.count++] = hops[h];
    }
    if (hop_count > 1)
        qsort(plan->hops.items + first, (size_t)hop_count, sizeof *hops, by_offset);
    return true;
}

const ttg_hop *ttg_plan_find(const ttg_plan *plan, int message, int link) {
    const ttg_hop *hops = ttg_plan_hops(plan, message);
    for (int h = 0; h < plan->placements.items[message].hop_count; h++)
        if (hops[h].link == link)
            return &hops[h];
    return NULL;
}

static bool same_route(const ttg_plan *a, const ttg_plan *b, int message) {
    int count = a->placements.items[message].hop_count;
    if (count != b->placements.items[message].hop_count)
        return false;
    const ttg_hop *ours = ttg_plan_hops(a, message), *theirs = ttg_plan_hops(b, message);
    for (int h = 0; h < count; h++)
        if (ours[h].link != theirs[h].link && !ttg_plan_find(b, message, ours[h].link))
            return false;
    return true;
}

bool ttg_plans_agree(const ttg_plan *a, const ttg_plan *b, ttg_scope scope) {
    for (int m = 0; scope != TTG_SCOPE_GLOBAL && m < a->placements.count; m++) {
        bool same_cycle = a->placements.items[m].cycle == b->placements.items[m].cycle;
        if ((scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES && !same_cycle) || !same_route(a, b, m))
            return false;
    }
    return true;
}

/* All copies of the message. `names` are the nodes' names, owned by the same arena. */
static ttg_entry name_placement(ttg_arena *arena, const ttg_problem *problem, const ttg_plan *plan,
                                int m, const char *const *names) {
    const ttg_message *message = &problem->messages[m];
    int hop_count = 0;
    for (int c = 0; c < message->copies; c++)
        hop_count += plan->placements.items[message->siblings[c]].hop_count;
    ttg_entry entry = {ttg_arena_string(arena, message->name), plan->placements.items[m].cycle,
                       message->period, TTG_NEW(arena, ttg_entry_hop, hop_count), 0};
    for (int c = 0; entry.hops && c < message->copies; c++)
        for (int h = 0; h < plan->placements.items[message->siblings[c]].hop_count; h++) {
            ttg_hop hop = ttg_plan_hops(plan, message->siblings[c])[h];
            const ttg_link *link = &problem->links[hop.link];
            entry.hops[entry.hop_count++] =
                (ttg_entry_hop){names[link->from], names[link->to], hop.offset,
                                ttg_duration(problem, m, hop.link), c};
        }
    return entry;
}

ttg_schedule *ttg_plan_to_schedule(const ttg_instance *instance, const ttg_plan *plan) {
    const ttg_problem *problem = instance->problem;
    ttg_schedule *schedule =
        ttg_schedule_create(instance->integration_cycle, instance->stated->message_count);
    if (!schedule)
        return NULL;
    ttg_arena *arena = &schedule->arena;
    const char **names = TTG_NEW(arena, const char *, problem->node_count);
    for (int n = 0; names && n < problem->node_count; n++)
        names[n] = ttg_arena_string(arena, problem->nodes[n].name);
    for (int m = 0; !arena->failed && m < schedule->entry_count; m++)
        schedule->entries[m] = name_placement(arena, problem, plan, m, names);
    if (arena->failed) {
        ttg_schedule_free(schedule);
        return NULL;
    }
    schedule->makespan = plan->makespan;
    schedule->gap = instance->integration_cycle - plan->makespan;
    return schedule;
}

/* Adds the next copy. Leaves out the hops on links that do not exist. */
static bool add_entry(ttg_plan *plan, const ttg_problem *problem, const ttg_entry *entry) {
    ttg_hop *hops = calloc((size_t)entry->hop_count + 1, sizeof *hops);
    int count = 0, copy = problem->messages[plan->placements.count].copy;
    for (int h = 0; hops && h < entry->hop_count; h++) {
        int link = ttg_find_named_link(problem, entry->hops[h].from, entry->hops[h].to);
        if (link >= 0 && entry->hops[h].copy == copy)
            hops[count++] = (ttg_hop){link, entry->hops[h].offset};
    }
    bool added = hops && ttg_plan_add(plan, problem, entry->cycle, hops, count);
    free(hops);
    return added;
}

ttg_plan *ttg_plan_from_schedule(const ttg_instance *instance, const ttg_schedule *schedule) {
    static const ttg_entry absent = {.cycle = -1};
    const ttg_problem *problem = instance->problem;
    const ttg_entry **entries = calloc((size_t)problem->message_count + 1, sizeof *entries);
    ttg_plan *plan = entries ? ttg_plan_create() : NULL;
    for (int e = 0; plan && e < schedule->entry_count; e++) {
        int m = ttg_find_message(problem, schedule->entries[e].name);
        if (m >= 0 && !entries[m])
            entries[m] = &schedule->entries[e];
    }
    for (int m = 0; plan && m < problem->message_count; m++) {
        const ttg_entry *entry = entries[problem->messages[m].siblings[0]];
        if (!add_entry(plan, problem, entry ? entry : &absent)) {
            ttg_plan_free(plan);
            plan = NULL;
        }
    }
    free(entries);
    return plan;
}
