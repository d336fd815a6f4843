#include "bounds/dual_ascent.h"

#include <stdlib.h>
#include <string.h>

#include "bounds/tuning.h"

/* A node that every route reaches, and the size of its cut when last seen. */
struct ttg_terminal {
    int node, cut_size;
};

bool ttg_ascent_init(ttg_ascent *ascent, const ttg_problem *problem, const ttg_windows *windows,
                     ttg_arena *arena) {
    int links = problem->link_count, nodes = problem->node_count;
    *ascent = (ttg_ascent){.problem = problem,
                           .windows = windows,
                           .cost = TTG_NEW(arena, int64_t, links),
                           .route = TTG_NEW(arena, int, nodes),
                           .offered = TTG_NEW(arena, int64_t, links),
                           .rank = TTG_NEW(arena, int, links),
                           .cut = TTG_NEW(arena, int, links),
                           .seen = TTG_NEW(arena, int64_t, nodes),
                           .waiting = TTG_NEW(arena, int64_t, nodes),
                           .queue = TTG_NEW(arena, int, nodes),
                           .parent = TTG_NEW(arena, int, nodes),
                           .terminals = TTG_NEW(arena, struct ttg_terminal, nodes)};
    return !arena->failed;
}

static bool offered(const ttg_ascent *ascent, int link) {
    return ascent->offered[link] == ascent->message_stamp;
}

static bool record(ttg_cuts *cuts, int message, int64_t amount, const int *links, int count) {
    if (!cuts)
        return true;
    if (!TTG_RESERVE(cuts->links, count) ||
        !TTG_PUSH(cuts->cuts, (ttg_cut){message, amount, cuts->links.count, count}))
        return false;
    memcpy(cuts->links.items + cuts->links.count, links, (size_t)count * sizeof *links);
    cuts->links.count += count;
    return true;
}

/* The only link into the node, if it is paid for; else -1. */
static int only_way_in(const ttg_ascent *ascent, int node) {
    const ttg_node *at = &ascent->problem->nodes[node];
    int found = -1;
    for (int i = 0; i < at->in_count; i++) {
        if (!offered(ascent, at->in[i]))
            continue;
        if (found >= 0 || ascent->cost[at->in[i]] > 0)
            return -1;
        found = at->in[i];
    }
    return found;
}

static int by_node(const void *a, const void *b) {
    return ((const struct ttg_terminal *)a)->node - ((const struct ttg_terminal *)b)->node;
}

/* A destination stands or falls with the node before its only way in, so many share a terminal. */
static void find_terminals(ttg_ascent *ascent, const ttg_message *message) {
    int64_t stamp = ++ascent->stamp;
    ascent->terminal_count = 0;
    ascent->seen[message->source] = stamp;
    for (int i = 0; i < message->destination_count; i++)
        for (int node = message->destinations[i]; ascent->seen[node] != stamp;) {
            ascent->seen[node] = stamp;
            int link = only_way_in(ascent, node);
            if (link >= 0) {
                node = ascent->problem->links[link].from;
            } else {
                ascent->waiting[node] = ascent->message_stamp;
                ascent->terminals[ascent->terminal_count++] = (struct ttg_terminal){node, 0};
            }
        }
    qsort(ascent->terminals, (size_t)ascent->terminal_count, sizeof *ascent->terminals, by_node);
}

/* The links into the set of nodes that reach the terminal over paid links: every route takes one.
 * The cut is left empty where that set holds the source, or a terminal that will lead to it. */
static void find_cut(ttg_ascent *ascent, int source, int terminal, ttg_budget *budget) {
    const ttg_problem *problem = ascent->problem;
    int64_t stamp = ascent->seen[terminal] = ++ascent->stamp;
    int reached = 1, unpaid = 0;
    ascent->queue[0] = terminal;
    ascent->cut_size = 0;
    for (int next = 0; next < reached; next++) {
        const ttg_node *node = &problem->nodes[ascent->queue[next]];
        budget->work -= ASCENT_WORK_PER_LINK * node->in_count;
        for (int i = 0; i < node->in_count; i++) {
            int link = node->in[i], from = problem->links[link].from;
            if (!offered(ascent, link) || ascent->seen[from] == stamp)
                continue;
            if (ascent->cost[link] > 0) {
                ascent->cut[unpaid++] = link;
                continue;
            }
            if (from == source || ascent->waiting[from] == ascent->message_stamp)
                return;
            ascent->seen[from] = stamp;
            ascent->queue[reached++] = from;
        }
    }
    for (int i = 0; i < unpaid; i++)
        if (ascent->seen[problem->links[ascent->cut[i]].from] != stamp)
            ascent->cut[ascent->cut_size++] = ascent->cut[i];
}

/* Takes the most that it can from every link of the cut. */
static int64_t pay_cut(ttg_ascent *ascent, int *paid) {
    int64_t amount = INT64_MAX;
    for (int i = 0; i < ascent->cut_size; i++)
        amount = ttg_min(amount, ascent->cost[ascent->cut[i]]);
    for (int i = 0; i < ascent->cut_size; i++)
        if ((ascent->cost[ascent->cut[i]] -= amount) == 0)
            ascent->rank[ascent->cut[i]] = ++*paid;
    return amount;
}

static struct ttg_terminal *narrowest(const ttg_ascent *ascent) {
    struct ttg_terminal *best = ascent->terminals;
    for (int i = 1; i < ascent->terminal_count; i++)
        if (ascent->terminals[i].cut_size < best->cut_size)
            best = &ascent->terminals[i];
    return best;
}

/* Narrow cuts go first: they use up the least cost for the same gain. */
static int64_t pay_cuts(ttg_ascent *ascent, int message, ttg_budget *budget, ttg_cuts *cuts) {
    const ttg_message *sent = &ascent->problem->messages[message];
    int64_t total = 0;
    int paid = 0;
    find_terminals(ascent, sent);
    while (ascent->terminal_count > 0 && ttg_spend(budget, 2 * ascent->terminal_count)) {
        struct ttg_terminal *terminal = narrowest(ascent);
        find_cut(ascent, sent->source, terminal->node, budget);
        terminal->cut_size = ascent->cut_size;
        if (ascent->cut_size == 0) {
            ascent->waiting[terminal->node] = 0;
            *terminal = ascent->terminals[--ascent->terminal_count];
        } else if (narrowest(ascent)->cut_size == ascent->cut_size) {
            int64_t amount = pay_cut(ascent, &paid);
            if (!record(cuts, message, amount, ascent->cut, ascent->cut_size))
                return -1;
            total += amount;
        }
    }
    return total;
}

int64_t ttg_ascend(ttg_ascent *ascent, int message, ttg_budget *budget, ttg_cuts *cuts) {
    const ttg_window *hops = ttg_first_window(ascent->windows, message);
    int count = ascent->windows->reach[message].count;
    int64_t certain = 0;
    bool unpaid = false;
    ascent->message_stamp = ++ascent->stamp;
    budget->work -= 4 * ASCENT_WORK_PER_LINK * count;
    for (int i = 0; i < count; i++) {
        int link = hops[i].link;
        ascent->offered[link] = ascent->message_stamp;
        ascent->rank[link] = 0;
        if (hops[i].sure && ascent->cost[link] > 0) {
            if (!record(cuts, message, ascent->cost[link], &link, 1))
                return -1;
            certain += ascent->cost[link];
            ascent->cost[link] = 0;
        }
        unpaid |= ascent->cost[link] > 0;
    }
    int64_t rest = unpaid ? pay_cuts(ascent, message, budget, cuts) : 0;
    return rest < 0 ? -1 : certain + rest;
}

/* Of the first `count` links in `cut`, the one paid earliest that enters a new node; else -1. */
static int earliest_paid(const ttg_ascent *ascent, int count) {
    int best = -1;
    for (int i = 0; i < count; i++) {
        int link = ascent->cut[i];
        if (ascent->seen[ascent->problem->links[link].to] != ascent->stamp &&
            (best < 0 || ascent->rank[link] < ascent->rank[best]))
            best = link;
    }
    return best;
}

static void enter(ttg_ascent *ascent, int link, int *reached) {
    int node = ascent->problem->links[link].to;
    ascent->seen[node] = ascent->stamp;
    ascent->parent[node] = link;
    ascent->queue[(*reached)++] = node;
}

/* Free links go breadth first, the others in the order paid. The tree then tends to cross each cut
 * only once, and if it does so throughout, it is a cheapest one. */
static void grow_tree(ttg_ascent *ascent, int source) {
    int reached = 1, deferred = 0;
    ascent->seen[source] = ++ascent->stamp;
    ascent->queue[0] = source;
    ascent->parent[source] = -1;
    for (int next = 0; next < reached; next++) {
        const ttg_node *node = &ascent->problem->nodes[ascent->queue[next]];
        for (int i = 0; i < node->out_count; i++) {
            int link = node->out[i];
            if (!offered(ascent, link) || ascent->cost[link] > 0 ||
                ascent->seen[ascent->problem->links[link].to] == ascent->stamp)
                continue;
            if (ascent->rank[link] == 0)
                enter(ascent, link, &reached);
            else
                ascent->cut[deferred++] = link;
        }
        int link = next + 1 == reached ? earliest_paid(ascent, deferred) : -1;
        if (link >= 0)
            enter(ascent, link, &reached);
    }
}

bool ttg_ascent_route(ttg_ascent *ascent, int message) {
    const ttg_message *sent = &ascent->problem->messages[message];
    grow_tree(ascent, sent->source);
    for (int i = 0; i < sent->destination_count; i++)
        if (ascent->seen[sent->destinations[i]] != ascent->stamp)
            return false;
    int64_t kept = ascent->seen[sent->source] = ++ascent->stamp;
    ascent->route_length = 0;
    for (int i = 0; i < sent->destination_count; i++)
        for (int node = sent->destinations[i]; ascent->seen[node] != kept;) {
            ascent->seen[node] = kept;
            ascent->route[ascent->route_length++] = ascent->parent[node];
            node = ascent->problem->links[ascent->parent[node]].from;
        }
    return true;
}
