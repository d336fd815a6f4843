/* Cores, and the smallest set that hits them all, by branch and bound on each connected part.
 *
 * A core is a set of released messages that cannot all keep their pins. Every repair moves one
 * message of each core, so none moves fewer than the smallest hitting set has. */
#ifndef TTG_REPAIR_HITTING_SET_H
#define TTG_REPAIR_HITTING_SET_H

#include "base/budget.h"
#include "base/memory.h"

/* Starts as {0}. No core is empty, and none has a member twice. */
typedef struct {
    TTG_VECTOR(int) members; /* core after core */
    TTG_VECTOR(int) ends;    /* of each core among those */
} ttg_cores;

/* False without memory. */
bool ttg_cores_add(ttg_cores *cores, const int *members, int count);
void ttg_cores_free(ttg_cores *cores);

typedef struct {
    int size;
    int least; /* no hitting set is smaller; it equals `size` unless the budget ran out */
} ttg_hitting;

/* Sets `chosen` for each of `count` elements. False without memory. */
bool ttg_hit_cores(const ttg_cores *cores, int count, ttg_budget *budget, bool *chosen,
                   ttg_hitting *hitting);

#endif
