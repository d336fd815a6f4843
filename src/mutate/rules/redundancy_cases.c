/* Copies that are missing, meet, or leave their planes or routes. Most edits add a destination,
 * and give each copy a new path to it from the source. */
#include "mutate/mutation.h"

static int last_copy(const ttg_case *sample) {
    return ttg_site_message(sample)->copies - 1;
}

static bool omit_copy(ttg_case *sample) {
    ttg_entry *entry = ttg_site_entry(sample);
    for (int h = entry->hop_count - 1; h >= 0; h--)
        if (entry->hops[h].copy == sample->copy)
            TTG_REMOVE(entry->hops, entry->hop_count, h);
    ttg_site_message(sample)->route_length = 0;
    return true;
}

static bool ask_for_fewer(ttg_case *sample) {
    ttg_message *message = ttg_site_message(sample);
    message->planes[--message->copies] = NULL;
    message->route_length = 0;
    return true;
}

/* A new destination, which no copy reaches yet. */
static int add_target(ttg_case *sample) {
    int node = ttg_add_endpoint(sample);
    ttg_site_message(sample)->max_skew.given = false;
    return ttg_site_add_destination(sample, node) ? node : -1;
}

/* Takes the copies from `first` on to the target, each through a new switch. Gives the last one's
 * hop into the target. */
static int lead_copies(ttg_case *sample, int first, int target) {
    int hop = -1;
    for (int copy = first; copy <= last_copy(sample); copy++) {
        int relay = ttg_copy_branch_to_switch(sample, copy, ttg_site_message(sample)->source);
        hop = ttg_copy_branch(sample, copy, relay, target);
        if (hop < 0)
            return -1;
    }
    return hop;
}

/* Each copy passes three switches. Past the boundary, the last copy's middle one is that of copy
 * with[0]: the two share a switch, but no link. */
static bool cross_paths(ttg_case *sample) {
    int target = add_target(sample), middles[TTG_MAX_COPIES] = {0};
    for (int copy = 0; copy <= last_copy(sample); copy++) {
        int near = ttg_copy_branch_to_switch(sample, copy, ttg_site_message(sample)->source);
        if (sample->past && copy == last_copy(sample))
            middles[copy] = ttg_copy_branch(sample, copy, near, middles[sample->with[0]]) < 0
                                ? -1
                                : middles[sample->with[0]];
        else
            middles[copy] = ttg_copy_branch_to_switch(sample, copy, near);
        int far = ttg_copy_branch_to_switch(sample, copy, middles[copy]);
        if (ttg_copy_branch(sample, copy, far, target) < 0)
            return false;
    }
    return true;
}

/* Copy 0 takes a link from the source straight to the target. Past the boundary copy 1 takes it
 * too, later: the two share a link, but no switch. */
static bool go_direct(ttg_case *sample) {
    int target = add_target(sample), source = ttg_site_message(sample)->source;
    int hop = ttg_copy_branch(sample, 0, source, target);
    int second = sample->past ? ttg_copy_branch(sample, 1, source, target) : hop;
    if (hop < 0 || second < 0)
        return false;
    if (sample->past)
        ttg_site_move(sample, second, ttg_link_free_from(sample, ttg_site_link(sample, hop)));
    return last_copy(sample) == sample->past || lead_copies(sample, 1 + sample->past, target) >= 0;
}

/* Past the boundary, the last copy's new switch is on another plane (with[0]), or on none. */
static bool leave_plane(ttg_case *sample) {
    int hop = lead_copies(sample, 0, add_target(sample));
    if (hop < 0)
        return false;
    const char *other = last_copy(sample) > 0 ? ttg_site_message(sample)->planes[0] : "elsewhere";
    if (sample->past)
        sample->problem->nodes[ttg_site_cable(sample, hop)->from].plane =
            sample->with[0] ? other : NULL;
    return true;
}

static bool swap_planes(ttg_case *sample) {
    ttg_reverse_planes(sample);
    return true;
}

#define ON_PLANES (TTG_COPIED | TTG_PLANED)

static const ttg_mutation rows[] = {
    {"copies", .traits = TTG_COPIED, .valid = "the copies of a message share no switch or link",
     TWISTS(TTG_THIRD_COPY, TTG_MULTICAST, TTG_RENUMBERED, TTG_CLAIMS, TTG_PINNED)},
    {"missing", omit_copy, .traits = TTG_COPIED, .invalid = "a copy is missing",
     TWISTS(TTG_RENUMBERED, TTG_PLANED, TTG_THIRD_COPY)},
    {"shared-switch", cross_paths, WITH(0), .traits = TTG_COPIED,
     .valid = "each copy passes three switches of its own",
     .invalid = "the first and the last copy pass one switch, on separate links",
     TWISTS(TTG_THIRD_COPY)},
    {"plane", .traits = TTG_PLANED, .valid = "a message keeps to its planes",
     TWISTS(TTG_COPIED, TTG_COPIED | TTG_RENUMBERED, TTG_COPIED | TTG_THIRD_COPY)},
    {"other-plane", leave_plane, WITH(true), .traits = TTG_PLANED,
     .invalid = "a branch passes a switch of another plane",
     TWISTS(TTG_COPIED, TTG_COPIED | TTG_RENUMBERED)},
    {"shared-link", go_direct, .traits = TTG_COPIED,
     .valid = "one copy takes a link from the source straight to a destination",
     .invalid = "two copies take one link from the source straight to a destination",
     TWISTS(TTG_PLANED)},
    {"swapped-planes", swap_planes, .traits = ON_PLANES,
     .invalid = "two copies are each on the other's plane"},
    {"no-plane", leave_plane, WITH(false), .traits = ON_PLANES,
     .invalid = "a branch passes a switch of no plane"},
    {"extra", ask_for_fewer, .traits = TTG_COPIED,
     .invalid = "the schedule has one copy more than the message", TWISTS(TTG_THIRD_COPY)},
    {"shared-by-later", cross_paths, WITH(1), .traits = TTG_COPIED | TTG_THIRD_COPY,
     .invalid = "two copies other than the first pass one switch"},
};

const ttg_mutations ttg_redundancy_mutations = {rows, TTG_COUNT(rows)};

static bool leave_copy_short(ttg_case *sample) {
    if (lead_copies(sample, 0, add_target(sample)) < 0)
        return false;
    ttg_site_entry(sample)->hop_count -= 2 * sample->past;
    return true;
}

/* Past the boundary, the given route takes the last copy's new branch through another switch. */
static bool give_routes(ttg_case *sample) {
    int target = add_target(sample), hop = lead_copies(sample, 0, target);
    int other = ttg_add_switch(sample);
    int first = ttg_add_link(sample, ttg_site_message(sample)->source, other);
    int last = ttg_add_link(sample, other, target);
    int *route = hop < 0 ? NULL : TTG_NEW(&sample->problem->arena, int, hop + 1);
    if (first < 0 || last < 0 || !route)
        return false;
    sample->problem->nodes[other].plane = ttg_site_message(sample)->planes[last_copy(sample)];
    for (int h = 0; h <= hop; h++)
        route[hop - h] = ttg_site_link(sample, h);
    if (sample->past) {
        route[0] = last;
        route[1] = first;
    }
    ttg_site_message(sample)->route = route;
    ttg_site_message(sample)->route_length = hop + 1;
    return true;
}

static const ttg_mutation routes[] = {
    {"copy-unreached", leave_copy_short, .traits = TTG_COPIED,
     .valid = "every copy reaches every destination",
     .invalid = "a destination is reached by all copies but one", TWISTS(TTG_RENUMBERED)},
    {"copies-given", give_routes, .traits = TTG_COPIED,
     .valid = "a given route lists the links of all copies together",
     .invalid = "one copy leaves the route that is given for all",
     TWISTS(TTG_RENUMBERED, TTG_PLANED)},
};

const ttg_mutations ttg_copy_route_mutations = {routes, TTG_COUNT(routes)};
