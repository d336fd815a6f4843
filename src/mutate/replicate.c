#include "mutate/replicate.h"

#include <stdio.h>

#include "mutate/grow.h"

/* A plane that no switch has yet; NULL when memory runs out. */
static const char *fresh_plane(ttg_case *sample) {
    char name[16];
    int number = 1;
    do
        snprintf(name, sizeof name, "P%d", number++);
    while (ttg_find_plane(sample->problem, name));
    return ttg_arena_string(&sample->problem->arena, name);
}

int ttg_copy_branch(ttg_case *sample, int copy, int from, int to) {
    int own = sample->copy;
    sample->copy = copy;
    int hop = ttg_site_branch(sample, from, to);
    sample->copy = own;
    return hop;
}

int ttg_copy_branch_to_switch(ttg_case *sample, int copy, int from) {
    int own = sample->copy;
    sample->copy = copy;
    int node = ttg_site_branch_to_switch(sample, from);
    sample->copy = own;
    return node;
}

int ttg_copy_hop_into(const ttg_case *sample, int copy, int node) {
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++)
        if (ttg_site_entry(sample)->hops[h].copy == copy && ttg_site_cable(sample, h)->to == node)
            return h;
    return -1;
}

bool ttg_site_add_copy(ttg_case *sample) {
    ttg_message *message = ttg_site_message(sample);
    int copy = message->copies;
    int relay =
        copy < TTG_MAX_COPIES ? ttg_copy_branch_to_switch(sample, copy, message->source) : -1;
    for (int d = 0; d < message->destination_count; d++)
        if (ttg_copy_branch(sample, copy, relay, message->destinations[d]) < 0)
            return false;
    if (message->planes[0])
        message->planes[copy] = sample->problem->nodes[relay].plane = fresh_plane(sample);
    message->copies++;
    message->max_skew.given = false;
    return ttg_case_validate(sample);
}

void ttg_site_drop_copies(ttg_case *sample) {
    ttg_message *message = ttg_site_message(sample);
    ttg_entry *entry = ttg_site_entry(sample);
    for (int h = entry->hop_count - 1; h >= 0; h--)
        if (entry->hops[h].copy > 0)
            TTG_REMOVE(entry->hops, entry->hop_count, h);
    if (message->copies > 1)
        message->route_length = 0;
    message->copies = 1;
    for (int copy = 0; copy < TTG_MAX_COPIES; copy++)
        message->planes[copy] = NULL;
}

/* The plane that the copy's switches get; NULL where it passes none. */
static const char *settle_plane(ttg_case *sample, int copy) {
    const char *plane = NULL;
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++) {
        ttg_node *node = &sample->problem->nodes[ttg_site_cable(sample, h)->to];
        if (ttg_site_entry(sample)->hops[h].copy != copy || !node->is_switch)
            continue;
        if (!plane)
            plane = node->plane ? node->plane : fresh_plane(sample);
        if (!node->plane)
            node->plane = plane;
    }
    return ttg_case_validate(sample) ? plane : NULL;
}

bool ttg_site_add_planes(ttg_case *sample) {
    const char *planes[TTG_MAX_COPIES] = {0};
    for (int copy = 0; copy < ttg_site_message(sample)->copies; copy++)
        if (!(planes[copy] = settle_plane(sample, copy)))
            return false;
    for (int copy = 0; copy < TTG_MAX_COPIES; copy++)
        ttg_site_message(sample)->planes[copy] = planes[copy];
    return ttg_case_validate(sample);
}

void ttg_reverse_copies(const ttg_case *sample, ttg_entry *entry) {
    int copies = ttg_site_message(sample)->copies;
    for (int h = 0; h < entry->hop_count; h++)
        if (entry->hops[h].copy < copies)
            entry->hops[h].copy = copies - 1 - entry->hops[h].copy;
}

void ttg_reverse_planes(ttg_case *sample) {
    ttg_message *message = ttg_site_message(sample);
    for (int low = 0, high = message->copies - 1; low < high; low++, high--) {
        const char *plane = message->planes[low];
        message->planes[low] = message->planes[high];
        message->planes[high] = plane;
    }
}
