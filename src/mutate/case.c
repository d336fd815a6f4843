#include "mutate/case.h"

#include <stdlib.h>
#include <string.h>

#include "model/limits.h"

bool ttg_case_copy(const ttg_case *draft, ttg_case *copy) {
    *copy = *draft;
    copy->problem = ttg_problem_copy(draft->problem);
    copy->schedule = ttg_schedule_copy(draft->schedule);
    copy->original = draft->original ? ttg_schedule_copy(draft->original) : NULL;
    copy->out_of_memory = !copy->problem || !copy->schedule || (draft->original && !copy->original);
    return !copy->out_of_memory;
}

void ttg_case_free(ttg_case *draft) {
    ttg_problem_free(draft->problem);
    ttg_schedule_free(draft->schedule);
    ttg_schedule_free(draft->original);
    *draft = (ttg_case){0};
}

bool ttg_case_failed(const ttg_case *draft) {
    return draft->out_of_memory || draft->problem->arena.failed || draft->schedule->arena.failed ||
           (draft->original && draft->original->arena.failed);
}

bool ttg_case_validate(ttg_case *draft) {
    if (draft->refused || ttg_case_failed(draft))
        return false;
    ttg_status status = ttg_problem_validate(draft->problem, NULL);
    draft->out_of_memory = status == TTG_FAILURE;
    draft->refused = status == TTG_BAD_INPUT;
    return status == TTG_OK;
}

int ttg_entry_hop_link(const ttg_problem *problem, const ttg_entry_hop *hop) {
    return ttg_find_named_link(problem, hop->from, hop->to);
}

int ttg_site_link(const ttg_case *draft, int hop) {
    return ttg_entry_hop_link(draft->problem, &ttg_site_entry(draft)->hops[hop]);
}

ttg_link *ttg_site_wire(const ttg_case *draft, int hop) {
    return &draft->problem->links[ttg_site_link(draft, hop)];
}

ttg_time ttg_site_duration(const ttg_case *draft, int hop) {
    return ttg_duration(draft->problem, draft->message, ttg_site_link(draft, hop));
}

ttg_time ttg_site_arrival(const ttg_case *draft, int hop) {
    return ttg_site_offset(draft, hop) + ttg_site_duration(draft, hop) +
           ttg_site_wire(draft, hop)->delay;
}

ttg_time ttg_site_next_start(const ttg_case *draft, int hop, int next_link) {
    return ttg_site_offset(draft, hop) +
           ttg_lag(draft->problem, draft->message, ttg_site_link(draft, hop), next_link);
}

int ttg_site_parent(const ttg_case *draft, int hop) {
    const ttg_entry *entry = ttg_site_entry(draft);
    for (int parent = 0; parent < entry->hop_count; parent++)
        if (strcmp(entry->hops[parent].to, entry->hops[hop].from) == 0)
            return parent;
    return -1;
}

bool ttg_site_leaves_source(const ttg_case *draft, int hop) {
    return ttg_site_wire(draft, hop)->from == ttg_site_message(draft)->source;
}

bool ttg_site_reaches_endpoint(const ttg_case *draft, int hop) {
    return !draft->problem->nodes[ttg_site_wire(draft, hop)->to].is_switch;
}

void ttg_site_move(ttg_case *draft, int hop, ttg_time offset) {
    ttg_site_entry(draft)->hops[hop].offset = offset;
    draft->problem->tick = ttg_gcd(draft->problem->tick, llabs(offset));
}

void ttg_site_set_wire(ttg_case *draft, int hop, int64_t speed_mbps, ttg_time delay) {
    ttg_link *wire = ttg_site_wire(draft, hop);
    wire->speed_mbps = speed_mbps;
    wire->delay = delay;
    int back = ttg_find_link(draft->problem, wire->to, wire->from);
    if (back >= 0)
        draft->problem->links[back] = ttg_reversed(*wire);
}

static ttg_time true_duration(const ttg_problem *problem, int message, const ttg_entry_hop *hop) {
    int link = ttg_entry_hop_link(problem, hop);
    return message < 0 || link < 0 ? TTG_UNSTATED : ttg_duration(problem, message, link);
}

ttg_time ttg_case_makespan(const ttg_case *draft) {
    ttg_time makespan = 0;
    for (int e = 0; e < draft->schedule->entry_count; e++) {
        const ttg_entry *entry = &draft->schedule->entries[e];
        int message = ttg_find_message(draft->problem, entry->name);
        for (int h = 0; h < entry->hop_count; h++) {
            ttg_time duration = true_duration(draft->problem, message, &entry->hops[h]);
            if (duration != TTG_UNSTATED)
                makespan = ttg_max(makespan, entry->hops[h].offset + duration);
        }
    }
    return makespan;
}

void ttg_case_restate(ttg_case *draft) {
    const ttg_problem *problem = draft->problem;
    ttg_schedule *schedule = draft->schedule;
    for (int e = 0; e < schedule->entry_count; e++) {
        ttg_entry *entry = &schedule->entries[e];
        int message = draft->claims ? ttg_find_message(problem, entry->name) : -1;
        entry->period = message < 0 ? TTG_UNSTATED : problem->messages[message].period;
        for (int h = 0; h < entry->hop_count; h++)
            entry->hops[h].duration = true_duration(problem, message, &entry->hops[h]);
    }
    schedule->makespan = schedule->gap = TTG_UNSTATED;
    if (draft->claims)
        schedule->makespan = ttg_case_makespan(draft);
    if (draft->claims && schedule->makespan <= schedule->integration_cycle)
        schedule->gap = schedule->integration_cycle - schedule->makespan;
}

bool ttg_case_spread(ttg_case *draft, int64_t factor, ttg_time lead, ttg_time tail) {
    ttg_problem *problem = draft->problem;
    ttg_time before = problem->integration_cycle, after = before * factor + lead + tail;
    if (after > TTG_MAX_CYCLE_NS)
        return false;
    problem->integration_cycle = draft->schedule->integration_cycle = after;
    for (int m = 0; m < problem->message_count; m++) {
        ttg_message *message = &problem->messages[m];
        message->period = message->deadline = ttg_mul(message->period / before, after);
        message->release = 0;
        message->max_latency = TTG_NEVER;
        message->max_skew.given = false;
        ttg_entry *entry = &draft->schedule->entries[m];
        for (int h = 0; h < entry->hop_count; h++)
            entry->hops[h].offset = entry->hops[h].offset * factor + lead;
    }
    return ttg_case_validate(draft);
}

void ttg_remove_item(void *items, int *count, int index, size_t size) {
    char *item = (char *)items + (size_t)index * size;
    memmove(item, item + size, (size_t)(--*count - index) * size);
}
