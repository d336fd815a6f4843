/* Cycle assignment as bin packing. The items are the messages of one period on the fullest link,
 * and the bins are that period's cycles, with the room that the other periods leave below a target.
 * The other links only have to stay below the peak.
 *
 * The method is a consistent neighbourhood search (Buljubašić and Vasquez, "Consistent neighborhood
 * search for one-dimensional bin packing and two-dimensional vector packing", 2016). The room less
 * the items is the slack. A bin is closed once it is so full that all closed bins together waste no
 * more than that, and the items of the open bins wait in a pool. A step repacks one bin by subset
 * sums of its items and the pool's. Waiting makes an item urgent, so those that are hard to place
 * push out those that are easy, until the open bins can be closed too. */
#ifndef TTG_HEURISTICS_CONSTRUCT_PACKER_H
#define TTG_HEURISTICS_CONSTRUCT_PACKER_H

#include "heuristics/construct/loads.h"

/* One attempt at a target. */
typedef struct {
    ttg_loads *loads;
    int link;
    struct ttg_pack_item *items;
    int item_count;
    struct ttg_pack_bin *bins; /* and after them the pool */
    int bin_count, open_count, capacity;
    ttg_time *room;  /* by bin, then link */
    ttg_time peak;   /* the largest head + load + tail of any link, before the attempt */
    ttg_time target; /* for that link */
    ttg_time slack;  /* what the open bins may still waste */
    double urge;     /* by how much the value of a waiting item grows, for each unit of size */
    int visit;       /* the next bin */
    int sweep;
} ttg_packer;

bool ttg_packer_init(ttg_packer *packer, ttg_loads *loads);

/* Aims to lower the fullest link by `descent`, or by as much as that period can. False where it can
 * do nothing, or without memory. */
bool ttg_packer_aim(ttg_packer *packer, int64_t period, ttg_time descent);
/* Goes on for about that much work. True once all items fit; only then do the routes change. */
bool ttg_packer_run(ttg_packer *packer, int64_t work);

#endif
