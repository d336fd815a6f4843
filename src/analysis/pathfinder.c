#include "analysis/pathfinder.h"

struct ttg_path_label {
    int round; /* the rest holds only where this is the finder's */
    ttg_time cost;
    int link; /* into the node; -1 at the source */
    int edge; /* that link's place in the tree, or -1 */
};

bool ttg_pathfinder_init(ttg_pathfinder *finder, const ttg_problem *problem, ttg_arena *arena) {
    int nodes = problem->node_count, links = problem->link_count;
    *finder = (ttg_pathfinder){.problem = problem,
                               .first_trunk = TTG_NEW(arena, int, nodes + 1),
                               .trunks = TTG_NEW(arena, int, links),
                               .reaches = TTG_NEW(arena, struct ttg_path_label, nodes),
                               .agenda.entries = TTG_NEW(arena, ttg_agenda_entry, links + 1),
                               .chain = TTG_NEW(arena, int, nodes),
                               .edges = TTG_NEW(arena, ttg_edge, nodes)};
    for (int n = 0, count = 0; !arena->failed && n < nodes; n++) {
        const ttg_node *node = &problem->nodes[n];
        for (int i = 0; i < node->out_count; i++)
            if (problem->nodes[problem->links[node->out[i]].to].is_switch)
                finder->trunks[count++] = node->out[i];
        finder->first_trunk[n + 1] = count;
    }
    return !arena->failed;
}

static bool is_reached(const ttg_pathfinder *finder, int node) {
    return finder->reaches[node].round == finder->round;
}

/* Returns whether the link is the cheapest way yet to where it leads. */
static bool relax(ttg_pathfinder *finder, int link, ttg_link_price *price, void *context) {
    const ttg_link *wire = &finder->problem->links[link];
    ttg_time charge = price(context, link);
    ttg_time cost = ttg_min(TTG_NEVER, finder->reaches[wire->from].cost + charge);
    finder->priced++;
    if (charge >= TTG_NEVER ||
        (is_reached(finder, wire->to) && finder->reaches[wire->to].cost <= cost))
        return false;
    finder->reaches[wire->to] = (struct ttg_path_label){finder->round, cost, link, -1};
    return true;
}

static void reach_switches(ttg_pathfinder *finder, int source, ttg_link_price *price,
                           void *context) {
    finder->reaches[source] = (struct ttg_path_label){++finder->round, 0, -1, -1};
    ttg_agenda_add(&finder->agenda, 0, source);
    while (finder->agenda.count > 0) {
        ttg_agenda_entry next = ttg_agenda_take(&finder->agenda);
        if (next.key > finder->reaches[next.item].cost)
            continue;
        for (int t = finder->first_trunk[next.item]; t < finder->first_trunk[next.item + 1]; t++) {
            int to = finder->problem->links[finder->trunks[t]].to;
            if (relax(finder, finder->trunks[t], price, context))
                ttg_agenda_add(&finder->agenda, finder->reaches[to].cost, to);
        }
    }
}

static void join_tree(ttg_pathfinder *finder, int node) {
    struct ttg_path_label *reaches = finder->reaches;
    int length = 0;
    for (; reaches[node].link >= 0 && reaches[node].edge < 0;
         node = finder->problem->links[reaches[node].link].from)
        finder->chain[length++] = node;
    for (int parent = reaches[node].edge; length > 0; parent = finder->edge_count++) {
        node = finder->chain[--length];
        finder->edges[finder->edge_count] = (ttg_edge){reaches[node].link, parent};
        reaches[node].edge = finder->edge_count;
    }
}

bool ttg_find_tree(ttg_pathfinder *finder, const ttg_message *message, ttg_link_price *price,
                   void *context) {
    const ttg_problem *problem = finder->problem;
    reach_switches(finder, message->source, price, context);
    finder->edge_count = 0;
    bool complete = true;
    for (int d = 0; d < message->destination_count; d++) {
        const ttg_node *node = &problem->nodes[message->destinations[d]];
        for (int i = 0; i < node->in_count; i++) {
            int from = problem->links[node->in[i]].from;
            if (from == message->source ||
                (problem->nodes[from].is_switch && is_reached(finder, from)))
                relax(finder, node->in[i], price, context);
        }
        if (is_reached(finder, message->destinations[d]))
            join_tree(finder, message->destinations[d]);
        else
            complete = false;
    }
    return complete;
}
