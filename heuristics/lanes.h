/* Which frames share a cycle, without unrolling the cluster cycle.
 *
 * Frames of periods p and q meet when their cycles agree modulo g = gcd(p, q). So each link keeps
 * one cell for every period p, every such g and every residue. A frame writes to the cells of its
 * own period and reads one cell of each period: it meets exactly the frames that wrote there.
 * Where that would take too many cells, periods and residues are merged. Frames may then seem to
 * meet that never do, but never the reverse. */
#ifndef TTG_HEURISTICS_LANES_H
#define TTG_HEURISTICS_LANES_H

#include "model/instance.h"

#define TTG_MAX_CLASSES 32

typedef struct {
    int class_count;
    int64_t periods[TTG_MAX_CLASSES]; /* ascending */
    int *class_of;                    /* for each message */
    int cell_count;                   /* for each link */
    int64_t residue_limit;
    int64_t gcd[TTG_MAX_CLASSES][TTG_MAX_CLASSES];
    int first_cell[TTG_MAX_CLASSES][TTG_MAX_CLASSES]; /* by writer, then reader */
} ttg_lanes;

bool ttg_lanes_init(ttg_lanes *lanes, const ttg_instance *instance, ttg_arena *arena);

/* Fills in a lane: for each class the cell to read, then for each class the cell to write. */
void ttg_lanes_locate(const ttg_lanes *lanes, int message, int64_t cycle, int *lane);

#endif
