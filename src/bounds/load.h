/* The load bound, or one-machine bound (Carlier, "The one-machine sequencing problem", 1982):
 * makespan >= head + load + tail, on any link, for any set of frames that cannot avoid it.
 *
 * It is valid because in the cycle that holds most of those frames, the first starts no sooner
 * than the least head, the link carries one at a time, and the last still has the least tail to
 * go. bounds/peak.h says how much that cycle must hold. */
#ifndef TTG_BOUNDS_LOAD_H
#define TTG_BOUNDS_LOAD_H

#include "bounds/peak.h"
#include "bounds/windows.h"

/* The bound and its reason: the frames that are sure to cross `link`, with at least this head and
 * this tail, take `load` in the busiest cycle. */
typedef struct {
    ttg_time bound; /* head + load + tail; 0 without messages */
    int link;       /* -1 without messages */
    ttg_time head, load, tail;
    int frame_count;
} ttg_bottleneck;

/* The windows have no stranded message. A stopped budget gives a weaker bound; false means that
 * memory ran out. */
bool ttg_find_bottleneck(const ttg_instance *instance, const ttg_windows *windows,
                         ttg_budget *budget, ttg_bottleneck *bottleneck);

/* The bottleneck's frames, each named by its message; returns how many. */
int ttg_bottleneck_terms(const ttg_instance *instance, const ttg_windows *windows,
                         const ttg_bottleneck *bottleneck, ttg_load_term *terms);

#endif
