#include "repair/diff.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "model/names.h"

/* One message that one device now handles otherwise. */
typedef struct {
    const char *device;
    int message; /* its place among the changes */
    bool sends;
} touch;

typedef struct {
    ttg_diff *diff;
    ttg_arena arena; /* also shows a lack of memory elsewhere */
    bool other_cycle;
    TTG_VECTOR(touch) touches;
} comparison;

static int by_copy_and_link(const void *left, const void *right) {
    const ttg_entry_hop *a = left, *b = right;
    if (a->copy != b->copy)
        return a->copy < b->copy ? -1 : 1;
    int order = strcmp(a->from, b->from);
    return order ? order : strcmp(a->to, b->to);
}

static int by_link_and_offset(const void *left, const void *right) {
    const ttg_entry_hop *a = left, *b = right;
    int order = by_copy_and_link(a, b);
    return order ? order : (a->offset > b->offset) - (a->offset < b->offset);
}

static int by_device(const void *left, const void *right) {
    const touch *a = left, *b = right;
    int order = strcmp(a->device, b->device);
    return order ? order : a->message != b->message ? a->message - b->message : a->sends - b->sends;
}

static ttg_entry with_sorted_hops(ttg_arena *arena, const ttg_entry *entry) {
    ttg_entry sorted = *entry;
    sorted.hops = TTG_NEW(arena, ttg_entry_hop, entry->hop_count);
    sorted.hop_count = sorted.hops ? entry->hop_count : 0;
    for (int h = 0; h < sorted.hop_count; h++)
        sorted.hops[h] = entry->hops[h];
    if (sorted.hop_count > 1)
        qsort(sorted.hops, (size_t)sorted.hop_count, sizeof *sorted.hops, by_link_and_offset);
    return sorted;
}

static bool stated_otherwise(ttg_time before, ttg_time after) {
    return before != after && before != TTG_UNSTATED && after != TTG_UNSTATED;
}

/* A hop is in its sender's table, and its receiver expects it in a window. */
static void touch_ends(comparison *c, const ttg_entry_hop *hop) {
    int message = c->diff->messages.count;
    c->arena.failed |= !TTG_PUSH(c->touches, (touch){hop->from, message, true}) ||
                       !TTG_PUSH(c->touches, (touch){hop->to, message, false});
}

static void compare_hops(comparison *c, ttg_entry before, ttg_entry after,
                         ttg_message_change *change) {
    for (int i = 0, k = 0; i < before.hop_count || k < after.hop_count;) {
        int order = i == before.hop_count  ? 1
                    : k == after.hop_count ? -1
                                           : by_copy_and_link(&before.hops[i], &after.hops[k]);
        if (order != 0) {
            change->route = true;
            touch_ends(c, order < 0 ? &before.hops[i++] : &after.hops[k++]);
            continue;
        }
        const ttg_entry_hop *old = &before.hops[i++], *new = &after.hops[k++];
        bool shifted = old->offset != new->offset;
        bool resized = stated_otherwise(old->duration, new->duration);
        change->offsets |= shifted;
        change->durations |= resized;
        if (shifted || resized || change->cycle || change->period)
            touch_ends(c, new);
    }
}

/* Either entry may be NULL. */
static void compare_entries(comparison *c, const ttg_entry *before, const ttg_entry *after) {
    static const ttg_entry absent = {.name = ""};
    const ttg_entry *old = before ? before : &absent, *new = after ? after : &absent;
    ttg_message_change change = {.name = after ? new->name : old->name,
                                 .kind = !before  ? TTG_ADDED
                                         : !after ? TTG_REMOVED
                                                  : TTG_MOVED};
    if (before && after) {
        change.cycle = before->cycle != after->cycle || c->other_cycle;
        change.period = stated_otherwise(before->period, after->period);
    }
    ttg_arena scratch = {0};
    compare_hops(c, with_sorted_hops(&scratch, old), with_sorted_hops(&scratch, new), &change);
    c->arena.failed |= scratch.failed;
    ttg_arena_free(&scratch);
    if (change.kind != TTG_MOVED || change.cycle || change.period || change.route ||
        change.offsets || change.durations) {
        change.route &= change.kind == TTG_MOVED;
        c->diff->counts[change.kind]++;
        c->arena.failed |= !TTG_PUSH(c->diff->messages, change);
    } else {
        c->diff->unchanged++;
    }
}

static void count_devices(comparison *c) {
    const touch *touches = c->touches.items;
    if (c->touches.count > 1)
        qsort(c->touches.items, (size_t)c->touches.count, sizeof *touches, by_device);
    for (int t = 0; t < c->touches.count; t++) {
        if (t == 0 || strcmp(touches[t].device, touches[t - 1].device) != 0)
            c->arena.failed |=
                !TTG_PUSH(c->diff->devices, (ttg_device_change){touches[t].device, 0, 0});
        if (c->arena.failed || (t > 0 && by_device(&touches[t], &touches[t - 1]) == 0))
            continue;
        ttg_device_change *device = &c->diff->devices.items[c->diff->devices.count - 1];
        ++*(touches[t].sends ? &device->sends : &device->receives);
    }
}

static ttg_status sort_names(comparison *c, const ttg_schedule *schedule, const char *which,
                             ttg_name **names, ttg_error **error) {
    *names = TTG_NEW(&c->arena, ttg_name, schedule->entry_count);
    if (!*names)
        return ttg_out_of_memory(error);
    for (int e = 0; e < schedule->entry_count; e++)
        (*names)[e] = (ttg_name){schedule->entries[e].name, e};
    const char *twin = ttg_names_sort(*names, schedule->entry_count);
    if (twin)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "the %s schedule: message \"%s\": it appears twice; remove one", which,
                        twin);
    return TTG_OK;
}

static ttg_status compare(comparison *c, const ttg_schedule *before, const ttg_schedule *after,
                          ttg_error **error) {
    ttg_name *old, *new;
    ttg_status status = sort_names(c, before, "old", &old, error);
    if (status != TTG_OK || (status = sort_names(c, after, "new", &new, error)) != TTG_OK)
        return status;
    for (int i = 0, k = 0; i < before->entry_count || k < after->entry_count;) {
        int order = i == before->entry_count  ? 1
                    : k == after->entry_count ? -1
                                              : strcmp(old[i].name, new[k].name);
        const ttg_entry *was = order <= 0 ? &before->entries[old[i++].index] : NULL;
        compare_entries(c, was, order >= 0 ? &after->entries[new[k++].index] : NULL);
    }
    count_devices(c);
    return c->arena.failed ? ttg_out_of_memory(error) : TTG_OK;
}

ttg_status ttg_diff_schedules(const ttg_schedule *before, const ttg_schedule *after,
                              ttg_diff **diff, ttg_error **error) {
    comparison c = {.diff = calloc(1, sizeof *c.diff),
                    .other_cycle = before->integration_cycle != after->integration_cycle};
    ttg_status status = c.diff ? compare(&c, before, after, error) : ttg_out_of_memory(error);
    free(c.touches.items);
    ttg_arena_free(&c.arena);
    *diff = status == TTG_OK ? c.diff : NULL;
    if (status != TTG_OK) {
        ttg_diff_free(c.diff);
        return status;
    }
    return c.diff->messages.count > 0 ? TTG_NO : TTG_OK;
}

size_t ttg_diff_message_count(const ttg_diff *diff) {
    return (size_t)diff->messages.count;
}

size_t ttg_diff_device_count(const ttg_diff *diff) {
    return (size_t)diff->devices.count;
}

void ttg_diff_free(ttg_diff *diff) {
    if (!diff)
        return;
    free(diff->messages.items);
    free(diff->devices.items);
    free(diff);
}
