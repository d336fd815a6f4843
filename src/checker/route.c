/* The shape of routes: the rule `route`, and of `redundancy` that copies keep apart. */
#include "model.h"

enum { UNKNOWN = -1, SOUGHT = -2 }; /* a junction's first hop, before it is found */
/* To deal a route to its copies is to colour a graph. After this many steps the route is let
 * through, which does no harm: if it cannot be dealt, no schedule keeps it. */
enum { MAX_DEALING_STEPS = 100000 };

int chk_first_hop(const chk_problem *p, const int *links, int i) {
    int from = p->links[links[i]].from;
    chk_junction *node = &p->junctions[from];
    if (!p->nodes[from].is_switch)
        return i;
    REQUIRE(p, node->entries > 0 && node->first_hop != SOUGHT,
            "rule route: the source does not reach " NAME, SHOW(p->nodes[from].name));
    if (node->first_hop == UNKNOWN) {
        node->first_hop = SOUGHT;
        node->first_hop = chk_first_hop(p, links, node->entered_by);
    }
    return node->first_hop;
}

void chk_require_trees(const chk_problem *p, const chk_message *message, const int *links,
                       int count, int trees) {
    chk_junction *nodes = p->junctions, fresh = {.first_hop = UNKNOWN};
    const char *rule = trees > 1 ? "redundancy" : "route";
    for (int d = 0; d < message->destination_count; d++)
        nodes[message->destinations[d]] = fresh;
    for (int i = 0; i < count; i++)
        nodes[p->links[links[i]].from] = nodes[p->links[links[i]].to] = fresh;
    for (int i = 0; i < count; i++) {
        int from = p->links[links[i]].from, to = p->links[links[i]].to;
        REQUIRE(p, from == message->source || p->nodes[from].is_switch,
                "rule route: the endpoint " NAME " cannot forward", SHOW(p->nodes[from].name));
        bool again = p->nodes[to].is_switch ? nodes[to].entries : i > 0 && links[i] == links[i - 1];
        REQUIRE(p, !again, "rule %s: " NAME " is reached twice", rule, SHOW(p->nodes[to].name));
        nodes[to].entries++;
        nodes[to].entered_by = i;
        nodes[from].forwards = true;
    }
    for (int d = 0; d < message->destination_count; d++)
        REQUIRE(p, nodes[message->destinations[d]].entries == trees,
                "rule %s: " NAME " must be reached once by each copy", rule,
                SHOW(p->nodes[message->destinations[d]].name));
    for (int i = 0; i < count; i++) {
        int to = p->links[links[i]].to;
        REQUIRE(p, p->nodes[to].is_switch ? nodes[to].forwards : chk_is_destination(message, to),
                "rule route: a hop leads to no destination");
        chk_first_hop(p, links, i);
    }
}

/* Of a first hop, with all below it: 1 + a hop into a destination, and a bit for each copy whose
 * plane it leaves. Of a hop into a destination: 1 + the next below the same first hop. */
typedef struct {
    int leaf, barred, next_leaf;
} branch;

/* Flips a copy's bit at the branch's destinations, and returns whether it is then set at all. */
static bool flip(const chk_problem *p, const chk_message *message, const branch *branches, int i,
                 int bit, int *steps) {
    bool all = true;
    for (int leaf = branches[i].leaf; leaf; leaf = branches[leaf - 1].next_leaf, ++*steps)
        all &= ((p->junctions[p->links[message->route[leaf - 1]].to].copies ^= bit) & bit) != 0;
    return all;
}

/* Whether the branches from i on can go to copies so that none reaches a destination twice. */
static bool deal(const chk_problem *p, const chk_message *message, const branch *branches, int i,
                 int *steps) {
    if (i == message->route_length || *steps > MAX_DEALING_STEPS)
        return true;
    int next = i + 1;
    while (next < message->route_length && !branches[next].leaf)
        next++;
    for (int bit = 1; bit < 1 << message->copies; bit *= 2) {
        if (flip(p, message, branches, i, bit, steps) && !(branches[i].barred & bit) &&
            deal(p, message, branches, next, steps))
            return true;
        flip(p, message, branches, i, bit, steps);
    }
    return false;
}

void chk_require_given_route(const chk_problem *p, const chk_message *message) {
    chk_require_trees(p, message, message->route, message->route_length, message->copies);
    branch *branches = NEW(p, branch, message->route_length);
    for (int i = 0; i < message->route_length; i++) {
        branch *top = &branches[chk_first_hop(p, message->route, i)];
        const chk_node *to = &p->nodes[p->links[message->route[i]].to];
        for (int copy = 0; copy < message->copies; copy++)
            top->barred |= !on_plane(to, message->planes[copy]) << copy;
        branches[i].next_leaf = top->leaf;
        top->leaf = to->is_switch ? top->leaf : i + 1;
    }
    REQUIRE(p, deal(p, message, branches, 0, &(int){0}),
            "its route does not fall into one tree for each copy, on its plane; correct it");
}
