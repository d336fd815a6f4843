/* Sequences a bottleneck with hardly any idle time. Frames of coprime periods meet in some cycle,
 * so no two of them overlap; frames of one period run side by side, one in each residue class. So
 * each set of periods with common factors gets a zone of its own, and subset sums level its
 * classes. */
#ifndef TTG_HEURISTICS_LNS_ZONES_H
#define TTG_HEURISTICS_LNS_ZONES_H

#include "base/random.h"
#include "lcg/solver.h"

typedef struct {
    int64_t cycle;
    ttg_time offset;
} ttg_slot;

/* One random try: keeps the first and last frames as in `ends` (unless `whole`, only some), and
 * fits the others between them. TTG_OK gives each frame a slot in its window, and `spare`, by how
 * much the last frames could be moved forward. Else TTG_UNKNOWN; TTG_NO where the periods have too
 * many cycles; or TTG_FAILURE without memory. */
ttg_status ttg_fill_zones(const ttg_lcg_ends *ends, bool whole, ttg_random *random,
                          ttg_budget *budget, ttg_slot *slots, ttg_time *spare);

#endif
