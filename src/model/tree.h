/* The rule `route`: whether some links form a message's tree, and how they hang together. */
#ifndef TTG_MODEL_TREE_H
#define TTG_MODEL_TREE_H

#include "model/problem.h"

typedef struct {
    int link;
    int parent;    /* the only branch into the node that this one leaves, or -1 */
    int root;      /* the first branch on its path; holds only in a tree without a fault */
    bool delivers; /* it enters a destination */
} ttg_branch;

/* Reusable room for one route at a time: fill in the branches' links, then call ttg_tree_build. */
typedef struct {
    const ttg_problem *problem;
    TTG_VECTOR(ttg_branch) branches;
    int *entry; /* for each node */
} ttg_tree;

/* Reads as "the link A -> B <what>" or, where the link is -1, "the destination A <what>". */
typedef struct {
    const char *what; /* NULL for no fault */
    int link, destination;
} ttg_tree_fault;

/* False when memory runs out. Free the tree either way. */
bool ttg_tree_init(ttg_tree *tree, const ttg_problem *problem);
void ttg_tree_free(ttg_tree *tree);

/* Returns the first fault. Takes time in proportion to the branches and destinations. */
ttg_tree_fault ttg_tree_build(ttg_tree *tree, const ttg_message *message);

/* The fault in words; NULL when memory runs out. */
const char *ttg_tree_fault_text(ttg_arena *arena, const ttg_problem *problem, ttg_tree_fault fault);

#endif
