/* Residue classes: which frames share a cycle, without unrolling the cluster cycle.
 *
 * Frames of periods p and q meet when their cycles agree modulo g = gcd(p, q), as ttg_cycles_meet
 * says. This is that test as an index, so that a frame finds all that it meets at once. Each link
 * keeps one class for every period p, every such g and every residue. A frame writes to the classes
 * of its own period and reads one class of each period: it meets exactly the frames that wrote
 * there. Where that would take too many classes, periods and residues are merged. Frames may then
 * seem to meet that never do, but never the reverse. */
#ifndef TTG_HEURISTICS_RESIDUE_CLASSES_H
#define TTG_HEURISTICS_RESIDUE_CLASSES_H

#include "base/invariant.h"
#include "heuristics/search_tuning.h"
#include "model/instance.h"

typedef struct {
    int period_count;
    int64_t periods[TTG_MAX_PERIODS]; /* ascending */
    int *period_of;                   /* for each message: its place among those */
    int class_count;                  /* for each link */
    int64_t residue_limit;
    int64_t gcd[TTG_MAX_PERIODS][TTG_MAX_PERIODS];
    int first_class[TTG_MAX_PERIODS][TTG_MAX_PERIODS]; /* by writer, then reader */
} ttg_residue_classes;

bool ttg_classes_init(ttg_residue_classes *classes, const ttg_instance *instance, ttg_arena *arena);

/* Lists for each period the class that the frame reads, then for each the class that it writes. */
void ttg_classes_locate(const ttg_residue_classes *classes, int message, int64_t cycle,
                        int *located);

/* Whether two frames meet, given what ttg_classes_locate listed for each. */
static inline bool ttg_classes_meet(const ttg_residue_classes *classes, int message,
                                    const int *located, int other, const int *other_located) {
    return located[classes->period_of[other]] ==
           other_located[classes->period_count + classes->period_of[message]];
}

#endif
