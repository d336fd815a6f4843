/* Hops that leave a node with one send instant at once, or 1 ns apart. */
#include "mutate/mutation.h"

static bool leaves_with_site(const ttg_case *sample, int hop) {
    return ttg_site_entry(sample)->hops[hop].copy == sample->copy &&
           ttg_site_cable(sample, hop)->from == ttg_site_cable(sample, sample->hop)->from;
}

/* Adds with[0] branches beside the site, and gives them all one offset. Past the boundary the site
 * is with[1] ns off. The source's hops move earlier and a switch's later, which keeps precedence.
 */
static bool align(ttg_case *sample) {
    int node = ttg_site_cable(sample, sample->hop)->from, count = 0;
    for (int extra = 0; extra < sample->with[0]; extra++)
        if (ttg_site_branch_to_destination(sample, node) < 0)
            return false;
    bool earlier = ttg_site_leaves_source(sample, sample->hop);
    ttg_time time = ttg_site_offset(sample, sample->hop);
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++)
        if (leaves_with_site(sample, h)) {
            time = (earlier ? ttg_min : ttg_max)(time, ttg_site_offset(sample, h));
            count++;
        }
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++)
        if (leaves_with_site(sample, h))
            ttg_site_move(sample, h,
                          time + (h == sample->hop ? sample->past * sample->with[1] : 0));
    sample->problem->nodes[node].send_together = true;
    return count > 1;
}

/* The source gets the key, and the site starts at another time than a hop of its message that
 * leaves the same node. */
static bool mark_source(ttg_case *sample) {
    bool differs = false;
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++)
        differs |= ttg_site_cable(sample, h)->from == ttg_site_cable(sample, sample->hop)->from &&
                   ttg_site_offset(sample, h) != ttg_site_offset(sample, sample->hop);
    sample->problem->nodes[ttg_site_message(sample)->source].send_together = true;
    return differs;
}

#define BOUNDARY(who)                                                                              \
    .valid = who " sends a frame on all its ports at once",                                        \
    .invalid = who " with one send instant sends a frame 1 ns apart on two ports"
#define AT_SWITCH (TTG_FORWARDED | TTG_LAST | TTG_MULTICAST)

static const ttg_mutation rows[] = {
    {"switch", align, WITH(0, 1), .traits = AT_SWITCH, BOUNDARY("a switch"),
     TWISTS(TTG_LEADING, TTG_TRAILING, TTG_COPIED, TTG_COPIED | TTG_RENUMBERED)},
    {"source", align, WITH(0, 1), .traits = TTG_FIRST | TTG_FORKED, BOUNDARY("a source")},
    {"copies", mark_source, .traits = TTG_FIRST | TTG_COPIED,
     .valid = "a source with one send instant for each copy sends two copies at different times"},
    {"three-ports", align, WITH(1, -1), .traits = AT_SWITCH,
     BOUNDARY("a switch with three branches"), TWISTS(TTG_TRAILING)},
    {"other-node", mark_source, .traits = AT_SWITCH,
     .valid = "a switch sends a frame at two times, and only the source has one send instant"},
};

const ttg_mutations ttg_together_mutations = {rows, TTG_COUNT(rows)};
