/* Single points of failure: the switches and links that lie on the path of every copy of a message
 * to some destination. A link fails in both directions at once. */
#ifndef TTG_ANALYSIS_FAILURES_H
#define TTG_ANALYSIS_FAILURES_H

#include "analysis/analysis.h"
#include "format/pack.h"

typedef struct {
    const ttg_message *message; /* one of the stated problem's messages or RC messages */
    bool rc;
    int *destinations; /* the nodes that it no longer reaches */
    int destination_count, capacity;
} ttg_cutoff;

typedef struct {
    int node, link; /* a switch, or the earlier direction of a link; the other is -1 */
    TTG_VECTOR(ttg_cutoff) cutoffs; /* in the problem's order */
} ttg_failure;

struct ttg_failures {
    const ttg_problem *problem; /* the stated one */
    ttg_arena arena;
    ttg_failure *items; /* only those that cut something off: the switches, then the links */
    int count;
    int exposed; /* messages that appear in some cutoff */
};

/* The result needs only the stated problem to outlive it. NULL when memory runs out. */
ttg_failures *ttg_failures_create(const ttg_analysis *analysis);

/* The list that ttg_failures_json gives under "single_failures". */
void ttg_failures_pack(const ttg_failures *failures, msgpack_packer *packer);

#endif
