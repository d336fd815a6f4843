#include "mutate/case.h"

#include <stdlib.h>
#include <string.h>

#include "model/limits.h"

bool ttg_case_copy(const ttg_case *sample, ttg_case *copy) {
    *copy = *sample;
    copy->problem = ttg_problem_copy(sample->problem);
    copy->schedule = ttg_schedule_copy(sample->schedule);
    copy->original = sample->original ? ttg_schedule_copy(sample->original) : NULL;
    copy->out_of_memory =
        !copy->problem || !copy->schedule || (sample->original && !copy->original);
    return !copy->out_of_memory;
}

void ttg_case_free(ttg_case *sample) {
    ttg_problem_free(sample->problem);
    ttg_schedule_free(sample->schedule);
    ttg_schedule_free(sample->original);
    *sample = (ttg_case){0};
}

bool ttg_case_failed(const ttg_case *sample) {
    return sample->out_of_memory || sample->problem->arena.failed ||
           sample->schedule->arena.failed || (sample->original && sample->original->arena.failed);
}

bool ttg_case_validate(ttg_case *sample) {
    if (sample->refused || ttg_case_failed(sample))
        return false;
    ttg_status status = ttg_problem_validate(sample->problem, NULL);
    sample->out_of_memory = status == TTG_FAILURE;
    sample->refused = status == TTG_BAD_INPUT;
    return status == TTG_OK;
}

int ttg_entry_hop_link(const ttg_problem *problem, const ttg_entry_hop *hop) {
    return ttg_find_named_link(problem, hop->from, hop->to);
}

int ttg_site_link(const ttg_case *sample, int hop) {
    return ttg_entry_hop_link(sample->problem, &ttg_site_entry(sample)->hops[hop]);
}

ttg_link *ttg_site_cable(const ttg_case *sample, int hop) {
    return &sample->problem->links[ttg_site_link(sample, hop)];
}

ttg_time ttg_site_duration(const ttg_case *sample, int hop) {
    return ttg_duration(sample->problem, sample->message, ttg_site_link(sample, hop));
}

ttg_time ttg_site_arrival(const ttg_case *sample, int hop) {
    return ttg_site_offset(sample, hop) + ttg_site_duration(sample, hop) +
           ttg_site_cable(sample, hop)->delay;
}

ttg_time ttg_site_next_start(const ttg_case *sample, int hop, int next_link) {
    return ttg_site_offset(sample, hop) +
           ttg_lag(sample->problem, sample->message, ttg_site_link(sample, hop), next_link);
}

int ttg_site_parent(const ttg_case *sample, int hop) {
    const ttg_entry *entry = ttg_site_entry(sample);
    for (int parent = 0; parent < entry->hop_count; parent++)
        if (strcmp(entry->hops[parent].to, entry->hops[hop].from) == 0)
            return parent;
    return -1;
}

bool ttg_site_leaves_source(const ttg_case *sample, int hop) {
    return ttg_site_cable(sample, hop)->from == ttg_site_message(sample)->source;
}

bool ttg_site_reaches_endpoint(const ttg_case *sample, int hop) {
    return !sample->problem->nodes[ttg_site_cable(sample, hop)->to].is_switch;
}

void ttg_site_move(ttg_case *sample, int hop, ttg_time offset) {
    ttg_site_entry(sample)->hops[hop].offset = offset;
    sample->problem->tick = ttg_gcd(sample->problem->tick, llabs(offset));
}

void ttg_site_set_cable(ttg_case *sample, int hop, int64_t speed_mbps, ttg_time delay) {
    ttg_link *wire = ttg_site_cable(sample, hop);
    wire->speed_mbps = speed_mbps;
    wire->delay = delay;
    int back = ttg_find_link(sample->problem, wire->to, wire->from);
    if (back >= 0)
        sample->problem->links[back] = ttg_reversed(*wire);
}

static ttg_time true_duration(const ttg_problem *problem, int message, const ttg_entry_hop *hop) {
    int link = ttg_entry_hop_link(problem, hop);
    return message < 0 || link < 0 ? TTG_UNSTATED : ttg_duration(problem, message, link);
}

ttg_time ttg_case_makespan(const ttg_case *sample) {
    ttg_time makespan = 0;
    for (int e = 0; e < sample->schedule->entry_count; e++) {
        const ttg_entry *entry = &sample->schedule->entries[e];
        int message = ttg_find_message(sample->problem, entry->name);
        for (int h = 0; h < entry->hop_count; h++) {
            ttg_time duration = true_duration(sample->problem, message, &entry->hops[h]);
            if (duration != TTG_UNSTATED)
                makespan = ttg_max(makespan, entry->hops[h].offset + duration);
        }
    }
    return makespan;
}

void ttg_case_restate(ttg_case *sample) {
    const ttg_problem *problem = sample->problem;
    ttg_schedule *schedule = sample->schedule;
    for (int e = 0; e < schedule->entry_count; e++) {
        ttg_entry *entry = &schedule->entries[e];
        int message = sample->claims ? ttg_find_message(problem, entry->name) : -1;
        entry->period = message < 0 ? TTG_UNSTATED : problem->messages[message].period;
        for (int h = 0; h < entry->hop_count; h++)
            entry->hops[h].duration = true_duration(problem, message, &entry->hops[h]);
    }
    schedule->makespan = schedule->gap = TTG_UNSTATED;
    if (sample->claims)
        schedule->makespan = ttg_case_makespan(sample);
    if (sample->claims && schedule->makespan <= schedule->integration_cycle)
        schedule->gap = schedule->integration_cycle - schedule->makespan;
}

bool ttg_case_spread(ttg_case *sample, int64_t factor, ttg_time lead, ttg_time tail) {
    ttg_problem *problem = sample->problem;
    ttg_time before = problem->integration_cycle, after = before * factor + lead + tail;
    if (after > TTG_MAX_CYCLE_NS)
        return false;
    problem->integration_cycle = sample->schedule->integration_cycle = after;
    for (int m = 0; m < problem->message_count; m++) {
        ttg_message *message = &problem->messages[m];
        message->period = message->deadline = ttg_mul(message->period / before, after);
        message->release = 0;
        message->max_latency = TTG_NEVER;
        message->max_skew.given = false;
        ttg_entry *entry = &sample->schedule->entries[m];
        for (int h = 0; h < entry->hop_count; h++)
            entry->hops[h].offset = entry->hops[h].offset * factor + lead;
    }
    return ttg_case_validate(sample);
}

void ttg_remove_item(void *items, int *count, int index, size_t size) {
    char *item = (char *)items + (size_t)index * size;
    memmove(item, item + size, (size_t)(--*count - index) * size);
}
