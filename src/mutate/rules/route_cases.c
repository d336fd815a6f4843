/* Hops that form no tree, or not the right one. The timing of what is added is always sound. */
#include "mutate/mutation.h"

static int site_from(const ttg_case *sample) {
    return ttg_site_cable(sample, sample->hop)->from;
}

static int site_to(const ttg_case *sample) {
    return ttg_site_cable(sample, sample->hop)->to;
}

static bool omit_hop(ttg_case *sample) {
    ttg_entry *entry = ttg_site_entry(sample);
    TTG_REMOVE(entry->hops, entry->hop_count, sample->hop);
    if (sample->with[0])
        entry->hop_count = 0;
    return true;
}

static bool repeat_hop(ttg_case *sample) {
    ttg_entry_hop hop = ttg_site_entry(sample)->hops[sample->hop];
    if (sample->with[0])
        hop.offset = ttg_link_free_from(sample, ttg_site_link(sample, sample->hop));
    int again = ttg_add_hop(sample->schedule, sample->message, hop.from, hop.to, hop.offset);
    if (again >= 0)
        ttg_site_entry(sample)->hops[again].copy = hop.copy;
    return again >= 0;
}

/* A sound branch to a new destination, `switches` away; gives its last hop. */
static int add_branch(ttg_case *sample, int switches) {
    return ttg_site_branch_far(sample, site_from(sample), switches);
}

static bool leave_unreached(ttg_case *sample) {
    if (add_branch(sample, sample->with[0]) < 0)
        return false;
    ttg_site_entry(sample)->hop_count -= sample->past * (sample->with[0] + 1);
    return true;
}

static bool reach_stranger(ttg_case *sample) {
    if (add_branch(sample, 0) < 0)
        return false;
    ttg_site_message(sample)->destination_count--;
    return true;
}

static bool end_at_switch(ttg_case *sample) {
    return ttg_site_branch_to_switch(sample, site_from(sample)) >= 0;
}

enum { NO_LINK, ONE_WAY, NO_NODE };

static bool cut_link(ttg_case *sample) {
    ttg_problem *problem = sample->problem;
    int hop = add_branch(sample, 1);
    if (hop < 0)
        return false;
    /* The hop's link is the last but one, and its reverse the last. */
    int link = ttg_site_link(sample, hop);
    if (sample->with[0] == NO_NODE) {
        ttg_entry_hop *hops = ttg_site_entry(sample)->hops;
        hops[hop - 1].to = hops[hop].from = "nowhere";
    } else if (sample->with[0] == NO_LINK)
        problem->link_count = link;
    else
        TTG_REMOVE(problem->links, problem->link_count, sample->past ? link : link + 1);
    return true;
}

/* The new link is listed from the destination, so the hop takes its second direction. */
static bool state_two_way(ttg_case *sample) {
    int hop = add_branch(sample, 0);
    if (hop < 0)
        return false;
    ttg_link *wire = ttg_site_cable(sample, hop), forth = wire[0];
    wire[0] = wire[1];
    wire[1] = forth;
    return sample->spelling.two_way_stated = true;
}

static bool forward_at_endpoint(ttg_case *sample) {
    int hop = add_branch(sample, 1);
    if (hop < 0)
        return false;
    ttg_node *relay = &sample->problem->nodes[ttg_site_cable(sample, hop)->from];
    relay->is_switch = !sample->past;
    relay->delay = 0;
    relay->plane = sample->past ? NULL : relay->plane;
    return true;
}

static bool forward_at_destination(ttg_case *sample) {
    return ttg_site_branch_to_destination(sample, site_to(sample)) >= 0;
}

/* Two paths that meet again at a switch (with[0]) or at the destination. */
static bool rejoin(ttg_case *sample) {
    int from = site_from(sample), meeting = site_to(sample);
    int side = ttg_site_branch_to_switch(sample, from);
    if (sample->with[0])
        meeting = ttg_site_branch_to_switch(sample, from);
    return ttg_site_branch(sample, side, meeting) >= 0 &&
           (!sample->with[0] || ttg_site_branch_to_destination(sample, meeting) >= 0);
}

/* Out to a new switch and back again. */
static bool turn_back(ttg_case *sample) {
    int from = site_from(sample), far = ttg_site_branch_to_switch(sample, from);
    return ttg_site_branch_to_destination(sample, far) >= 0 &&
           ttg_site_branch(sample, far, from) >= 0;
}

/* Every node is entered once, yet the source reaches none of these; with[0] adds a destination. */
static bool add_detached_loop(ttg_case *sample) {
    int a = ttg_add_switch(sample), b = ttg_site_branch_to_switch(sample, a);
    int c = ttg_site_branch_to_switch(sample, b);
    return ttg_site_branch(sample, c, a) >= 0 &&
           (!sample->with[0] || ttg_site_branch_to_destination(sample, c) >= 0);
}

/* A new endpoint sends to one destination (with[0]), or is the true source of all. */
static bool change_source(ttg_case *sample) {
    int to = site_to(sample), other = ttg_add_endpoint(sample);
    if (sample->with[0])
        return ttg_site_branch_to_destination(sample, other) >= 0;
    if (ttg_add_link(sample, other, to) < 0)
        return false;
    ttg_site_message(sample)->source = other;
    ttg_site_message(sample)->route_length = 0;
    return true;
}

/* Adds a destination that is one hop away, and reaches it over with[0] switches. */
static bool take_detour(ttg_case *sample) {
    int from = site_from(sample), hop = add_branch(sample, sample->with[0]);
    return hop >= 0 && ttg_add_link(sample, from, ttg_site_cable(sample, hop)->to) >= 0;
}

/* The given route lists the hops backwards. Past the boundary, one branch of it takes another
 * switch (with[0]) or none. */
static bool give_route(ttg_case *sample) {
    int from = site_from(sample), hop = add_branch(sample, 1);
    if (hop < 0)
        return false;
    int to = ttg_site_cable(sample, hop)->to, via = sample->with[0] ? ttg_add_switch(sample) : from;
    int first = sample->with[0] ? ttg_add_link(sample, from, via) : 0,
        last = ttg_add_link(sample, via, to);
    int *route = TTG_NEW(&sample->problem->arena, int, hop + 1), length = 0;
    if (first < 0 || last < 0 || !route)
        return false;
    if (sample->past) {
        route[length++] = last;
        if (sample->with[0])
            route[length++] = first;
    }
    for (int h = sample->past ? hop - 2 : hop; h >= 0; h--)
        route[length++] = ttg_site_link(sample, h);
    ttg_site_message(sample)->route = route;
    ttg_site_message(sample)->route_length = length;
    return true;
}

static const ttg_mutation rows[] = {
    {"relay", forward_at_endpoint, .valid = "a switch with one link in and one out forwards",
     .invalid = "an endpoint forwards"},
    {"hops-reversed", .traits = TTG_FORWARDED | TTG_REVERSED, .valid = "hops are listed backwards"},
    {"unreached", leave_unreached, .traits = TTG_FORWARDED,
     .valid = "a multicast reaches every destination",
     .invalid = "a multicast leaves out one destination"},
    {"given", give_route, WITH(true),
     .valid = "a given route is kept, though listed in another order",
     .invalid = "one branch leaves the given route for a path of the same length"},
    {"dead-end", end_at_switch, .invalid = "a branch ends at a switch", TWISTS(TTG_FIRST)},
    {"one-way", cut_link, WITH(ONE_WAY), .valid = "a one-way link is used in its direction",
     .invalid = "a one-way link is used against its direction"},
    {"forked", .traits = TTG_FORKED, .valid = "the source uses several of its links"},
    {"rejoin", rejoin, WITH(true), .invalid = "two branches meet again at a switch"},
    {"repeated-hop", repeat_hop, WITH(false), .invalid = "a hop is listed twice"},
    {"daisy-chain", forward_at_destination, .traits = TTG_LAST,
     .invalid = "a destination forwards"},
    {"stray-endpoint", reach_stranger,
     .invalid = "a branch ends at an endpoint that is no destination"},
    {"detached-loop", add_detached_loop, WITH(false),
     .invalid = "a loop of hops lies apart from the tree", .implied = 1u << TTG_RULE_PRECEDENCE},
    {"no-link", cut_link, WITH(NO_LINK), .invalid = "a hop uses a link that does not exist"},
    {"missing-hop", omit_hop, WITH(false), .invalid = "a hop is missing",
     TWISTS(TTG_FIRST | TTG_INNER, TTG_FORWARDED | TTG_INNER, TTG_FORWARDED | TTG_LAST)},
    {"no-hops", omit_hop, WITH(true), .invalid = "a message has no hops"},
    {"wrong-source", change_source, WITH(false), .traits = TTG_FIRST,
     .invalid = "the tree starts at another endpoint"},
    {"second-source", change_source, WITH(true),
     .invalid = "another endpoint sends to one destination"},
    {"delivered-twice", rejoin, WITH(false), .traits = TTG_LAST,
     .invalid = "two paths reach one destination"},
    {"sent-twice", repeat_hop, WITH(true), .traits = TTG_LAST,
     .invalid = "a link is used twice, at different times"},
    {"back-to-source", turn_back, .traits = TTG_FIRST, .invalid = "a hop returns to the source"},
    {"loop", turn_back, .traits = TTG_FORWARDED,
     .invalid = "a hop returns to a switch on its own path", .implied = 1u << TTG_RULE_PRECEDENCE},
    {"fed-by-loop", add_detached_loop, WITH(true),
     .invalid = "a destination hangs off a loop of hops", .implied = 1u << TTG_RULE_PRECEDENCE},
    {"no-node", cut_link, WITH(NO_NODE),
     .invalid = "a path runs through a node that does not exist"},
    {"given-shorter", give_route, WITH(false),
     .invalid = "one branch takes a detour from the given route"},
    {"detour", take_detour, WITH(2), .valid = "a branch is longer than the shortest path"},
    {"long-path", take_detour, WITH(17), .valid = "a path runs through more than 16 switches"},
    {"direct", leave_unreached, .traits = TTG_FIRST,
     .valid = "a link joins the source to a destination"},
    {"two-way", state_two_way, .valid = "a link that says it is bidirectional is used backwards"},
    {"multicast", .traits = TTG_MULTICAST, .valid = "a message has several destinations"},
    {"last-hop-first", .traits = TTG_FORWARDED | TTG_LAST | TTG_LEADING,
     .valid = "a hop into a destination is listed first"},
    {"first-hop-last", .traits = TTG_FIRST | TTG_INNER | TTG_TRAILING,
     .valid = "a hop from the source is listed last"},
};

const ttg_mutations ttg_route_mutations = {rows, TTG_COUNT(rows)};
