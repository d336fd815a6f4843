#include "solve/isomorphism.h"

#include <stdlib.h>

#include "base/random.h"
#include "model/copies.h"

/* Refining stops after so many visits of a link, which is a fraction of a second. */
#define MOST_VISITS 20000000

typedef struct {
    uint64_t colour;
    int node;
} vertex;

typedef struct {
    const ttg_problem *problem;
    int planes[2];
    vertex *sides[2]; /* each plane's switches, sorted by colour after each round */
    int counts[2];
    uint64_t *colours; /* by node */
    int64_t visits;
} matcher;

static uint64_t mix(uint64_t colour, uint64_t value) {
    return ttg_random_next(&(ttg_random){colour * 31 + value});
}

static uint64_t build_of(const ttg_node *node) {
    return mix(mix((uint64_t)node->delay, (uint64_t)node->cut_through_bytes),
               2u * node->send_together + node->in_order);
}

static bool are_alike(const ttg_node *a, const ttg_node *b) {
    return a->delay == b->delay && a->cut_through_bytes == b->cut_through_bytes &&
           a->send_together == b->send_together && a->in_order == b->in_order;
}

static bool is_within(const ttg_problem *problem, const ttg_link *link, int plane_id) {
    return ttg_is_on_plane(&problem->nodes[link->from], plane_id) &&
           ttg_is_on_plane(&problem->nodes[link->to], plane_id);
}

/* The sum does not depend on the links' order. */
static uint64_t colour_of_links(matcher *m, const int *links, int count, int node) {
    uint64_t sum = 0;
    for (int i = 0; i < count; i++) {
        const ttg_link *link = &m->problem->links[links[i]];
        if (is_within(m->problem, link, m->problem->nodes[node].plane_id))
            sum += mix(mix(m->colours[link->from + link->to - node], (uint64_t)link->speed_mbps),
                       (uint64_t)link->delay);
    }
    m->visits += count + 1;
    return sum;
}

static int by_colour(const void *left, const void *right) {
    const vertex *a = left, *b = right;
    return a->colour != b->colour ? (a->colour < b->colour ? -1 : 1) : a->node - b->node;
}

static void refine(matcher *m, int side) {
    vertex *vertices = m->sides[side];
    for (vertex *v = vertices; v < vertices + m->counts[side]; v++) {
        const ttg_node *node = &m->problem->nodes[v->node];
        v->colour =
            mix(mix(m->colours[v->node], colour_of_links(m, node->in, node->in_count, v->node)),
                colour_of_links(m, node->out, node->out_count, v->node));
    }
    qsort(vertices, (size_t)m->counts[side], sizeof *vertices, by_colour);
    for (int i = 0; i < m->counts[side]; i++)
        m->colours[vertices[i].node] = vertices[i].colour;
}

/* Until each switch has a colour of its own. Where a round splits no class, one switch of each
 * plane is singled out. */
static void separate(matcher *m) {
    for (int ties = m->counts[0], tie = 0; ties > 0 && m->visits < MOST_VISITS;) {
        int before = ties;
        refine(m, 0);
        refine(m, 1);
        ties = 0;
        for (int i = m->counts[0] - 2; i >= 0; i--)
            if (m->sides[0][i].colour == m->sides[0][i + 1].colour) {
                tie = i;
                ties++;
            }
        for (int side = 0; ties == before && side < 2; side++)
            m->colours[m->sides[side][tie].node]++;
    }
}

/* `twins` is by node. Distinct links have distinct images, so equal counts make it one to one. */
static bool match_links(const matcher *m, const int *twins, int *images) {
    const ttg_problem *problem = m->problem;
    int unmatched = 0;
    for (int l = 0; l < problem->link_count; l++) {
        const ttg_link *link = &problem->links[l];
        bool ours = is_within(problem, link, m->planes[0]);
        unmatched += is_within(problem, link, m->planes[1]) - ours;
        images[l] = ours ? ttg_find_link(problem, twins[link->from], twins[link->to]) : -1;
        if (ours && (images[l] < 0 || problem->links[images[l]].speed_mbps != link->speed_mbps ||
                     problem->links[images[l]].delay != link->delay))
            return false;
    }
    return unmatched == 0;
}

int *ttg_match_planes(const ttg_problem *problem, int plane_id, int other_id, ttg_arena *arena) {
    matcher m = {
        problem,
        {plane_id, other_id},
        {TTG_NEW(arena, vertex, problem->node_count), TTG_NEW(arena, vertex, problem->node_count)},
        .colours = TTG_NEW(arena, uint64_t, problem->node_count)};
    int *twins = TTG_NEW(arena, int, problem->node_count),
        *images = TTG_NEW(arena, int, problem->link_count);
    if (arena->failed)
        return NULL;
    for (int n = 0; n < problem->node_count; n++) {
        const ttg_node *node = &problem->nodes[n];
        twins[n] = n;
        m.colours[n] = node->is_switch ? build_of(node) : mix(1, (uint64_t)n);
        for (int side = 0; side < 2; side++)
            if (node->plane_id == m.planes[side])
                m.sides[side][m.counts[side]++].node = n;
    }
    if (m.counts[0] != m.counts[1])
        return NULL;
    if (plane_id != other_id)
        separate(&m);
    for (int i = 0; i < m.counts[0]; i++) {
        twins[m.sides[0][i].node] = m.sides[1][i].node;
        if (!are_alike(&problem->nodes[m.sides[0][i].node], &problem->nodes[m.sides[1][i].node]))
            return NULL;
    }
    return match_links(&m, twins, images) ? images : NULL;
}
