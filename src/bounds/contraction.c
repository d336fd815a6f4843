#include "bounds/contraction.h"

#include <stdlib.h>

#include "bounds/tuning.h"

typedef struct {
    double load; /* in the busier direction */
    int link;
} edge;

typedef struct {
    const ttg_instance *instance;
    const ttg_problem *problem;
    ttg_arena arena;
    edge *edges; /* the links that some message may take */
    int edge_count;
    int *leader; /* by node, as in union-find */
    int *part;   /* by node */
    int part_count;
} contraction;

static int leader_of(const contraction *c, int node) {
    while (c->leader[node] != node)
        node = c->leader[node] = c->leader[c->leader[node]];
    return node;
}

/* Returns whether the link's ends were apart. */
static bool join(const contraction *c, int link) {
    int a = leader_of(c, c->problem->links[link].from),
        b = leader_of(c, c->problem->links[link].to);
    c->leader[a] = b;
    return a != b;
}

/* A plane that no message takes would join all endpoints at no cost. `open` is by plane id. */
static bool is_open(const ttg_node *node, const bool *open) {
    return open[0] || !node->is_switch || open[node->plane_id];
}

static void list_edges(contraction *c, const ttg_plan *plan, double *loads, bool *open) {
    const ttg_problem *problem = c->problem;
    for (int m = 0; m < problem->message_count; m++) {
        open[problem->messages[m].plane_ids[problem->messages[m].copy]] = true;
        for (int h = 0; h < plan->placements.items[m].hop_count; h++) {
            int l = ttg_plan_hops(plan, m)[h].link;
            loads[l] +=
                (double)ttg_duration(problem, m, l) / (double)c->instance->streams[m].period;
        }
    }
    for (int l = 0; l < problem->link_count; l++) {
        const ttg_link *link = &problem->links[l];
        int back = ttg_find_link(problem, link->to, link->from);
        if (is_open(&problem->nodes[link->from], open) && is_open(&problem->nodes[link->to], open))
            c->edges[c->edge_count++] =
                (edge){back >= 0 && loads[back] > loads[l] ? loads[back] : loads[l], l};
    }
}

/* Peels off leaves, and makes their links the lightest. Of each node it keeps the number of its
 * neighbours and their xor, which for a leaf is its one neighbour. */
static void lighten_branches(contraction *c, int *degree, int *neighbours) {
    const ttg_problem *problem = c->problem;
    for (int e = 0; e < c->edge_count; e++) {
        const ttg_link *link = &problem->links[c->edges[e].link];
        if (link->from > link->to && ttg_find_link(problem, link->to, link->from) >= 0)
            continue;
        degree[link->from]++;
        degree[link->to]++;
        neighbours[link->from] ^= link->to;
        neighbours[link->to] ^= link->from;
    }
    for (int n = 0; n < problem->node_count; n++)
        for (int leaf = n; degree[leaf] == 1; leaf = neighbours[leaf]) {
            degree[leaf] = 0;
            degree[neighbours[leaf]]--;
            neighbours[neighbours[leaf]] ^= leaf;
        }
    for (int e = 0; e < c->edge_count; e++) {
        const ttg_link *link = &problem->links[c->edges[e].link];
        if (degree[link->from] == 0 || degree[link->to] == 0)
            c->edges[e].load = -1;
    }
}

static int by_load(const void *left, const void *right) {
    const edge *a = left, *b = right;
    return a->load != b->load ? (a->load > b->load) - (a->load < b->load) : a->link - b->link;
}

/* Kruskal's algorithm, cut short. A node without an open link stays out of the count. */
static void find_parts(contraction *c, int most) {
    int joins = 0;
    qsort(c->edges, (size_t)c->edge_count, sizeof *c->edges, by_load);
    for (int pass = 0; pass < 2; pass++) {
        for (int n = 0; n < c->problem->node_count; n++)
            c->leader[n] = n;
        for (int e = 0; e < c->edge_count; e++)
            if (pass == 0)
                joins += join(c, c->edges[e].link);
            else if (joins >= most || c->edges[e].load < 0)
                joins -= join(c, c->edges[e].link);
    }
    for (int n = 0; n < c->problem->node_count; n++)
        if (c->leader[n] == n)
            c->part[n] = c->part_count++;
    for (int n = 0; n < c->problem->node_count; n++)
        c->part[n] = c->part[leader_of(c, n)];
}

static int by_ends(const void *left, const void *right) {
    const ttg_link *a = left, *b = right;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

static void merge_links(const contraction *c, ttg_problem *small) {
    int count = 0;
    for (int e = 0; e < c->edge_count; e++) {
        const ttg_link *link = &c->problem->links[c->edges[e].link];
        if (c->part[link->from] != c->part[link->to])
            small->links[count++] = (ttg_link){.from = c->part[link->from],
                                               .to = c->part[link->to],
                                               .speed_mbps = link->speed_mbps};
    }
    qsort(small->links, (size_t)count, sizeof *small->links, by_ends);
    small->link_count = 0;
    for (ttg_link *link = small->links, *last = NULL; link < small->links + count; link++)
        if (last && by_ends(last, link) == 0)
            last->speed_mbps = ttg_add(last->speed_mbps, link->speed_mbps);
        else
            *(last = &small->links[small->link_count++]) = *link;
}

/* `room` holds the parts that it must reach; `seen` is by part. */
static ttg_message contract_message(const contraction *c, int m, int *room, int *seen) {
    const ttg_message *message = &c->problem->messages[m];
    ttg_message demand = {.source = c->part[message->source],
                          .destinations = room,
                          .wire_bytes =
                              message->wire_bytes * 8000 / c->instance->streams[m].period};
    seen[demand.source] = m + 1;
    for (int d = 0; d < message->destination_count; d++) {
        int part = c->part[message->destinations[d]];
        if (seen[part] != m + 1)
            room[demand.destination_count++] = part;
        seen[part] = m + 1;
    }
    return demand;
}

static void contract_messages(const contraction *c, ttg_problem *small) {
    int64_t ends = 0;
    for (int m = 0; m < c->problem->message_count; m++)
        ends += ttg_min(c->problem->messages[m].destination_count, c->part_count);
    int *room = TTG_NEW(&small->arena, int, ends),
        *seen = TTG_NEW(&small->arena, int, c->part_count), count = 0;
    for (int m = 0; !small->arena.failed && m < c->problem->message_count; m++) {
        small->messages[count] = contract_message(c, m, room, seen);
        room += small->messages[count].destination_count;
        count += small->messages[count].destination_count > 0;
    }
    small->message_count = count;
}

static ttg_problem *build(const contraction *c) {
    ttg_problem *small =
        ttg_problem_create(c->part_count, c->edge_count, c->problem->message_count);
    if (!small)
        return NULL;
    small->sync_window = c->problem->sync_window;
    merge_links(c, small);
    contract_messages(c, small);
    if (!small->arena.failed && ttg_problem_connect(small, &small->arena))
        return small;
    ttg_problem_free(small);
    return NULL;
}

ttg_problem *ttg_contract(const ttg_instance *instance, const ttg_plan *plan, int parts,
                          ttg_budget *budget) {
    const ttg_problem *problem = instance->problem;
    contraction c = {.instance = instance, .problem = problem};
    c.edges = TTG_NEW(&c.arena, edge, problem->link_count);
    c.leader = TTG_NEW(&c.arena, int, problem->node_count);
    c.part = TTG_NEW(&c.arena, int, problem->node_count);
    double *loads = TTG_NEW(&c.arena, double, problem->link_count);
    bool *open = TTG_NEW(&c.arena, bool, problem->node_count + 1);
    int *degree = TTG_NEW(&c.arena, int, problem->node_count),
        *neighbours = TTG_NEW(&c.arena, int, problem->node_count);
    ttg_problem *small = NULL;
    if (!c.arena.failed) {
        list_edges(&c, plan, loads, open);
        lighten_branches(&c, degree, neighbours);
        find_parts(&c, parts);
        small = build(&c);
    }
    budget->work -=
        CONTRACTION_WORK_PER_HOP * (int64_t)plan->hops.count +
        CONTRACTION_WORK_PER_ITEM * (int64_t)(problem->message_count + problem->link_count);
    ttg_arena_free(&c.arena);
    return small;
}
