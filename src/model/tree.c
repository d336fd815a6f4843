#include "model/tree.h"

#include <stdlib.h>

/* In `entry`, besides the index of the only branch into a node. */
enum { NOT_ENTERED = -1, ENTERED_TWICE = -2 };
/* In `root`, until it is known. */
enum { UNVISITED = -1, ON_THE_WAY = -2 };

static const ttg_tree_fault no_fault = {NULL, -1, -1};

bool ttg_tree_init(ttg_tree *tree, const ttg_problem *problem) {
    *tree = (ttg_tree){.problem = problem};
    tree->entry = calloc((size_t)problem->node_count + 1, sizeof *tree->entry);
    for (int n = 0; tree->entry && n < problem->node_count; n++)
        tree->entry[n] = NOT_ENTERED;
    return tree->entry != NULL;
}

void ttg_tree_free(ttg_tree *tree) {
    free(tree->branches.items);
    free(tree->entry);
}

static void connect_branches(ttg_tree *tree, const ttg_message *message) {
    const ttg_link *links = tree->problem->links;
    ttg_branch *branches = tree->branches.items;
    for (int b = 0; b < tree->branches.count; b++) {
        int *entry = &tree->entry[links[branches[b].link].to];
        *entry = *entry == NOT_ENTERED ? b : ENTERED_TWICE;
    }
    for (int b = 0; b < tree->branches.count; b++) {
        int link = branches[b].link, parent = tree->entry[links[link].from];
        branches[b] = (ttg_branch){link, parent < 0 ? -1 : parent, UNVISITED, false};
    }
    for (int d = 0; d < message->destination_count; d++)
        if (tree->entry[message->destinations[d]] >= 0)
            branches[tree->entry[message->destinations[d]]].delivers = true;
}

static const char *branch_fault(const ttg_tree *tree, int source, const ttg_link *link) {
    if (link->to == source)
        return "leads back to the source";
    if (tree->entry[link->to] == ENTERED_TWICE)
        return "enters a node that the route enters more than once";
    if (link->from != source && !tree->problem->nodes[link->from].is_switch)
        return "leaves an endpoint that is not the source, and only switches forward";
    if (link->from != source && tree->entry[link->from] == NOT_ENTERED)
        return "leaves a switch that the route does not reach";
    return NULL;
}

/* Gives a root to every branch above `leaf`; false where the way up is a loop. */
static bool climb(ttg_branch *branches, int leaf) {
    int top = leaf, b = leaf;
    for (; b >= 0 && branches[b].root == UNVISITED; b = branches[b].parent) {
        branches[b].root = ON_THE_WAY;
        top = b;
    }
    int root = b < 0 ? top : branches[b].root;
    if (root == ON_THE_WAY)
        return false;
    for (b = leaf; b >= 0 && branches[b].root == ON_THE_WAY; b = branches[b].parent)
        branches[b].root = root;
    return true;
}

static ttg_tree_fault find_fault(ttg_tree *tree, const ttg_message *message) {
    ttg_branch *branches = tree->branches.items;
    for (int b = 0; b < tree->branches.count; b++) {
        int link = branches[b].link;
        const char *what = branch_fault(tree, message->source, &tree->problem->links[link]);
        if (what)
            return (ttg_tree_fault){what, link, -1};
    }
    for (int d = 0; d < message->destination_count; d++) {
        int node = message->destinations[d];
        if (tree->entry[node] < 0 || !climb(branches, tree->entry[node]))
            return (ttg_tree_fault){"is not reached from the source", -1, node};
    }
    for (int b = 0; b < tree->branches.count; b++)
        if (branches[b].root == UNVISITED)
            return (ttg_tree_fault){"leads to no destination", branches[b].link, -1};
    return no_fault;
}

ttg_tree_fault ttg_tree_build(ttg_tree *tree, const ttg_message *message) {
    const ttg_problem *problem = tree->problem;
    connect_branches(tree, message);
    ttg_tree_fault fault = find_fault(tree, message);
    for (int b = 0; b < tree->branches.count; b++)
        tree->entry[problem->links[tree->branches.items[b].link].to] = NOT_ENTERED;
    return fault;
}

const char *ttg_tree_fault_text(ttg_arena *arena, const ttg_problem *problem,
                                ttg_tree_fault fault) {
    const ttg_node *nodes = problem->nodes;
    if (fault.link < 0)
        return ttg_arena_format(arena, "the destination %s %s", nodes[fault.destination].name,
                                fault.what);
    const ttg_link *link = &problem->links[fault.link];
    return ttg_arena_format(arena, "the link %s -> %s %s", nodes[link->from].name,
                            nodes[link->to].name, fault.what);
}
