#include "model/schedule.h"

#include <stdlib.h>

ttg_schedule *ttg_schedule_create(ttg_time integration_cycle, int entry_count) {
    ttg_schedule *schedule = calloc(1, sizeof *schedule);
    if (!schedule)
        return NULL;
    schedule->entries = TTG_NEW(&schedule->arena, ttg_entry, entry_count);
    if (!schedule->entries) {
        free(schedule);
        return NULL;
    }
    schedule->integration_cycle = integration_cycle;
    schedule->makespan = schedule->gap = schedule->moved_lower_bound = TTG_UNSTATED;
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        schedule->lower_bound[scope] = TTG_UNSTATED;
    schedule->proved = TTG_SCOPE_NONE;
    schedule->entry_count = entry_count;
    for (int e = 0; e < entry_count; e++)
        schedule->entries[e].period = TTG_UNSTATED;
    return schedule;
}

static ttg_entry copy_entry(ttg_arena *arena, const ttg_entry *entry) {
    ttg_entry copy = *entry;
    copy.name = ttg_arena_string(arena, entry->name);
    copy.hops = TTG_NEW(arena, ttg_entry_hop, entry->hop_count);
    for (int h = 0; copy.hops && h < entry->hop_count; h++) {
        copy.hops[h] = entry->hops[h];
        copy.hops[h].from = ttg_arena_string(arena, entry->hops[h].from);
        copy.hops[h].to = ttg_arena_string(arena, entry->hops[h].to);
    }
    return copy;
}

ttg_schedule *ttg_schedule_copy(const ttg_schedule *schedule) {
    ttg_schedule *copy = malloc(sizeof *copy);
    if (!copy)
        return NULL;
    *copy = *schedule;
    copy->arena = (ttg_arena){0};
    if (schedule->proved_by)
        copy->proved_by = ttg_arena_string(&copy->arena, schedule->proved_by);
    copy->moved = TTG_NEW(&copy->arena, const char *, schedule->moved_count);
    for (int i = 0; copy->moved && i < schedule->moved_count; i++)
        copy->moved[i] = ttg_arena_string(&copy->arena, schedule->moved[i]);
    copy->entries = TTG_NEW(&copy->arena, ttg_entry, schedule->entry_count);
    for (int e = 0; !copy->arena.failed && e < schedule->entry_count; e++)
        copy->entries[e] = copy_entry(&copy->arena, &schedule->entries[e]);
    if (copy->arena.failed) {
        ttg_schedule_free(copy);
        return NULL;
    }
    return copy;
}

void ttg_schedule_free(ttg_schedule *schedule) {
    if (schedule)
        ttg_arena_free(&schedule->arena);
    free(schedule);
}

bool ttg_entry_has_copies(const ttg_entry *entry) {
    for (int h = 0; h < entry->hop_count; h++)
        if (entry->hops[h].copy != 0)
            return true;
    return false;
}

int ttg_schedule_version(const ttg_schedule *schedule) {
    for (int e = 0; e < schedule->entry_count; e++)
        if (ttg_entry_has_copies(&schedule->entries[e]))
            return 2;
    return 1;
}

const char *ttg_scope_name(ttg_scope scope) {
    static const char *const names[] = {"global", "fixed_routes", "fixed_routes_and_cycles"};
    return (unsigned)scope < TTG_SCOPES ? names[scope] : "none";
}

static int64_t stated(ttg_time figure) {
    return figure == TTG_UNSTATED ? -1 : figure;
}

static const ttg_entry *entry_at(const ttg_schedule *schedule, size_t message) {
    return message < (size_t)schedule->entry_count ? &schedule->entries[message] : NULL;
}

static ttg_entry_hop hop_at(const ttg_schedule *schedule, size_t message, size_t hop) {
    const ttg_entry *entry = entry_at(schedule, message);
    return entry && hop < (size_t)entry->hop_count ? entry->hops[hop]
                                                   : (ttg_entry_hop){.offset = -1, .copy = -1};
}

int64_t ttg_schedule_integration_cycle(const ttg_schedule *schedule) {
    return schedule->integration_cycle;
}

int64_t ttg_schedule_makespan(const ttg_schedule *schedule) {
    return stated(schedule->makespan);
}

int64_t ttg_schedule_gap(const ttg_schedule *schedule) {
    return stated(schedule->gap);
}

int64_t ttg_schedule_lower_bound(const ttg_schedule *schedule, ttg_scope scope) {
    return (unsigned)scope < TTG_SCOPES ? stated(schedule->lower_bound[scope]) : -1;
}

ttg_scope ttg_schedule_proved(const ttg_schedule *schedule) {
    return schedule->proved;
}

size_t ttg_schedule_message_count(const ttg_schedule *schedule) {
    return (size_t)schedule->entry_count;
}

const char *ttg_schedule_message_name(const ttg_schedule *schedule, size_t message) {
    const ttg_entry *entry = entry_at(schedule, message);
    return entry ? entry->name : NULL;
}

int64_t ttg_schedule_message_cycle(const ttg_schedule *schedule, size_t message) {
    const ttg_entry *entry = entry_at(schedule, message);
    return entry ? entry->cycle : -1;
}

size_t ttg_schedule_hop_count(const ttg_schedule *schedule, size_t message) {
    const ttg_entry *entry = entry_at(schedule, message);
    return entry ? (size_t)entry->hop_count : 0;
}

const char *ttg_schedule_hop_from(const ttg_schedule *schedule, size_t message, size_t hop) {
    return hop_at(schedule, message, hop).from;
}

const char *ttg_schedule_hop_to(const ttg_schedule *schedule, size_t message, size_t hop) {
    return hop_at(schedule, message, hop).to;
}

int64_t ttg_schedule_hop_offset(const ttg_schedule *schedule, size_t message, size_t hop) {
    return hop_at(schedule, message, hop).offset;
}

int64_t ttg_schedule_hop_copy(const ttg_schedule *schedule, size_t message, size_t hop) {
    return hop_at(schedule, message, hop).copy;
}

const char *ttg_schedule_proved_by(const ttg_schedule *schedule) {
    return schedule->proved_by;
}
