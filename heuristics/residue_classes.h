/* Which frames share a cycle, without unrolling the cluster cycle.
 *
 * Frames of periods p and q meet when their cycles agree modulo g = gcd(p, q). So each link keeps
 * one cell for every period p, every such g and every residue. A frame writes to the cells of its
 * own period and reads one cell of each period: it meets exactly the frames that wrote there.
 * Where that would take too many cells, periods and residues are merged. Frames may then seem to
 * meet that never do, but never the reverse. */
#ifndef TTG_HEURISTICS_RESIDUE_CLASSES_H
#define TTG_HEURISTICS_RESIDUE_CLASSES_H

#include "heuristics/tuning.h"
#include "model/instance.h"

typedef struct {
    int period_count;
    int64_t periods[TTG_MAX_PERIODS]; /* ascending */
    int *period_of;                   /* for each message */
    int class_count;                  /* for each link */
    int64_t residue_limit;
    int64_t gcd[TTG_MAX_PERIODS][TTG_MAX_PERIODS];
    int first_class[TTG_MAX_PERIODS][TTG_MAX_PERIODS]; /* by writer, then reader */
} ttg_residue_classes;

bool ttg_classes_init(ttg_residue_classes *classes, const ttg_instance *instance, ttg_arena *arena);

/* Fills in a classes: for each class the cell to read, then for each class the cell to write. */
void ttg_classes_locate(const ttg_residue_classes *classes, int message, int64_t cycle,
                        int *located);

#endif
