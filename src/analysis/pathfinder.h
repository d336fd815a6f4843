/* Shortest-path trees under prices, by Dijkstra's algorithm over the switches alone: endpoints do
 * not forward, and there are many more of them. */
#ifndef TTG_ANALYSIS_PATHFINDER_H
#define TTG_ANALYSIS_PATHFINDER_H

#include "analysis/agenda.h"
#include "model/problem.h"

/* Not negative; TTG_NEVER forbids the link. */
typedef ttg_time ttg_link_price(void *context, int link);

typedef struct {
    int link;
    int parent; /* the edge that it continues, which comes earlier; -1 at the source */
} ttg_edge;

typedef struct {
    const ttg_problem *problem;
    int *first_trunk, *trunks;      /* by node: its links that lead to switches */
    struct ttg_path_label *reaches; /* by node */
    int round;
    ttg_agenda agenda;
    int *chain;
    ttg_edge *edges; /* the last tree */
    int edge_count;
    int64_t priced; /* links, by all calls so far */
} ttg_pathfinder;

/* False without memory. */
bool ttg_pathfinder_init(ttg_pathfinder *finder, const ttg_problem *problem, ttg_arena *arena);

/* Finds the tree to those of the message's destinations that it can reach, and returns whether that
 * is all of them. */
bool ttg_find_tree(ttg_pathfinder *finder, const ttg_message *message, ttg_link_price *price,
                   void *context);

#endif
