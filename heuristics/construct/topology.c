#include "heuristics/construct/topology.h"

static int group_of(int *groups, int node) {
    while (groups[node] != node)
        node = groups[node] = groups[groups[node]];
    return node;
}

bool ttg_is_meshed(const ttg_problem *problem, int *groups) {
    for (int node = 0; node < problem->node_count; node++)
        groups[node] = node;
    for (const ttg_link *link = problem->links; link < problem->links + problem->link_count;
         link++) {
        if (link->from > link->to && ttg_find_link(problem, link->to, link->from) >= 0)
            continue;
        int a = group_of(groups, link->from), b = group_of(groups, link->to);
        if (a == b)
            return true;
        groups[a] = b;
    }
    return false;
}

/* The only switch next to this one that is not on a spur yet, or -1. */
static int sole_neighbour(const ttg_problem *problem, const int *stems, int node) {
    const ttg_node *own = &problem->nodes[node];
    int found = -1;
    for (int i = 0; i < own->in_count + own->out_count; i++) {
        int other = i < own->in_count ? problem->links[own->in[i]].from
                                      : problem->links[own->out[i - own->in_count]].to;
        if (!problem->nodes[other].is_switch || stems[other] >= 0)
            continue;
        if (found >= 0 && found != other)
            return -1;
        found = other;
    }
    return found;
}

void ttg_find_stems(const ttg_problem *problem, int *stems) {
    for (int node = 0; node < problem->node_count; node++)
        stems[node] = -1;
    for (int tip = 0; tip < problem->node_count; tip++)
        for (int node = tip; node >= 0 && problem->nodes[node].is_switch && stems[node] < 0;) {
            stems[node] = sole_neighbour(problem, stems, node);
            node = stems[node];
        }
}
