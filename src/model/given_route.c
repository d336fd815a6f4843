/* Copies share no switch, so each link from the source starts a subtree that belongs to one copy
 * as a whole. The subtrees are dealt to the copies by backtracking, so that none reaches a
 * destination twice. */
#include "model/given_route.h"

#include "base/error.h"
#include "model/copies.h"

#define REFUSE(format, ...)                                                                        \
    TTG_FAIL(error, TTG_BAD_INPUT, "route: " format "; correct the route or leave it out",         \
             __VA_ARGS__)

/* Dealing is graph colouring. Past this many steps the route is let through, and where it cannot
 * be dealt, the problem turns out infeasible. */
enum { MOST_STEPS = 100000 };

typedef struct {
    int first_leaf; /* 1 + a hop into a destination, or 0 */
    unsigned fits;  /* a bit for each copy whose plane it keeps to */
    bool used;      /* of any hop: it leads to a destination */
} subtree;

/* Hops are places in the route; a subtree has the place of its first hop. */
typedef struct {
    const ttg_problem *problem;
    const ttg_message *message;
    int *entry, *entries; /* by node: 1 + the last hop into it, and how many there are */
    unsigned *served;     /* by node: a bit for each copy that reaches it */
    int *next_leaf;       /* by hop, as first_leaf */
    subtree *subtrees;
    int steps;
} dealer;

static const ttg_link *link_of(const dealer *d, int hop) {
    return &d->problem->links[d->message->route[hop]];
}

static const char *name_of(const dealer *d, int node) {
    return d->problem->nodes[node].name;
}

static ttg_status count_entries(dealer *d, ttg_error **error) {
    const ttg_message *message = d->message;
    for (int h = 0; h < message->route_length; h++) {
        int to = link_of(d, h)->to;
        if (++d->entries[to] > 1 && d->problem->nodes[to].is_switch)
            return REFUSE("it enters the switch %s twice, but copies share no switch",
                          name_of(d, to));
        for (int k = d->entry[to]; k > 0; k = d->next_leaf[k - 1])
            if (message->route[k - 1] == message->route[h])
                return REFUSE("the link %s -> %s appears twice", name_of(d, link_of(d, h)->from),
                              name_of(d, to));
        d->next_leaf[h] = d->entry[to];
        d->entry[to] = h + 1;
        d->subtrees[h].fits = ~0u;
    }
    for (int i = 0; i < message->destination_count; i++)
        if (d->entries[message->destinations[i]] != message->copies)
            return REFUSE("it must enter the destination %s once for each of the %d copies",
                          name_of(d, message->destinations[i]), message->copies);
    return TTG_OK;
}

/* Follows a hop into a destination up to the source, and adds it to that subtree. */
static ttg_status climb(dealer *d, int leaf, ttg_error **error) {
    unsigned fits = ~0u;
    int hop = leaf;
    for (int depth = 0; link_of(d, hop)->from != d->message->source; depth++) {
        int from = link_of(d, hop)->from;
        const ttg_node *node = &d->problem->nodes[from];
        if (!node->is_switch || !d->entry[from] || depth > d->message->route_length)
            return REFUSE("no way over switches leads from the source to %s", node->name);
        for (int c = 0; c < d->message->copies; c++)
            fits &= ttg_is_on_plane(node, d->message->plane_ids[c]) ? ~0u : ~(1u << c);
        d->subtrees[hop].used = true;
        hop = d->entry[from] - 1;
    }
    subtree *root = &d->subtrees[hop];
    d->next_leaf[leaf] = root->first_leaf;
    *root = (subtree){leaf + 1, root->fits & fits, true};
    return TTG_OK;
}

static ttg_status find_subtrees(dealer *d, ttg_error **error) {
    for (int i = 0; i < d->message->destination_count; i++)
        for (int k = d->entry[d->message->destinations[i]], next; k > 0; k = next) {
            next = d->next_leaf[k - 1];
            if (climb(d, k - 1, error) != TTG_OK)
                return TTG_BAD_INPUT;
        }
    for (int h = 0; h < d->message->route_length; h++)
        if (!d->subtrees[h].used)
            return REFUSE("the link %s -> %s leads to no destination",
                          name_of(d, link_of(d, h)->from), name_of(d, link_of(d, h)->to));
    return TTG_OK;
}

/* Flips the copy's bit at the subtree's destinations; returns whether all of them are then set. */
static bool flip(dealer *d, int root, unsigned bit) {
    bool all = true;
    for (int k = d->subtrees[root].first_leaf; k > 0; k = d->next_leaf[k - 1], d->steps++)
        all &= ((d->served[link_of(d, k - 1)->to] ^= bit) & bit) != 0;
    return all;
}

static bool deal(dealer *d, int root) {
    while (root < d->message->route_length && !d->subtrees[root].first_leaf)
        root++;
    if (root == d->message->route_length || d->steps > MOST_STEPS)
        return true;
    for (unsigned bit = 1; bit < 1u << d->message->copies; bit *= 2) {
        if (!(d->subtrees[root].fits & bit))
            continue;
        if (flip(d, root, bit) && deal(d, root + 1))
            return true;
        flip(d, root, bit);
    }
    return false;
}

static ttg_status check_copies(const ttg_problem *problem, const ttg_message *message,
                               ttg_error **error) {
    ttg_arena arena = {0};
    dealer d = {.problem = problem,
                .message = message,
                .entry = TTG_NEW(&arena, int, problem->node_count),
                .entries = TTG_NEW(&arena, int, problem->node_count),
                .served = TTG_NEW(&arena, unsigned, problem->node_count),
                .next_leaf = TTG_NEW(&arena, int, message->route_length),
                .subtrees = TTG_NEW(&arena, subtree, message->route_length)};
    ttg_status status = arena.failed ? ttg_out_of_memory(error) : count_entries(&d, error);
    if (status == TTG_OK)
        status = find_subtrees(&d, error);
    if (status == TTG_OK && !deal(&d, 0))
        status = REFUSE("its links do not fall into one tree for each %s",
                        message->planes[0] ? "of its planes" : "copy");
    ttg_arena_free(&arena);
    return status;
}

static ttg_status check_tree(ttg_tree *tree, const ttg_message *message, ttg_error **error) {
    tree->branches.count = 0;
    for (int i = 0; i < message->route_length; i++)
        if (!TTG_PUSH(tree->branches, (ttg_branch){.link = message->route[i]}))
            return ttg_out_of_memory(error);
    ttg_tree_fault fault = ttg_tree_build(tree, message);
    if (!fault.what)
        return TTG_OK;
    ttg_arena arena = {0};
    const char *text = ttg_tree_fault_text(&arena, tree->problem, fault);
    ttg_status status = text ? REFUSE("%s", text) : ttg_out_of_memory(error);
    ttg_arena_free(&arena);
    return status;
}

ttg_status ttg_check_given_route(ttg_tree *tree, const ttg_message *message, ttg_error **error) {
    for (int i = 0; i < message->route_length; i++)
        if (message->route[i] < 0 || message->route[i] >= tree->problem->link_count)
            return TTG_FAIL(error, TTG_BAD_INPUT, "route: it names a link that does not exist");
    ttg_status status = message->copies == 1 ? check_tree(tree, message, error) : TTG_OK;
    if (status == TTG_OK && (message->copies > 1 || message->planes[0]))
        status = check_copies(tree->problem, message, error);
    return status;
}
