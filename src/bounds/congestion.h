/* The congestion bound, for networks too large for the routing LP: the least load of the busiest
 * link over all routings, from below, by multiplicative weights (Garg and Könemann, "Faster and
 * simpler algorithms for multicommodity flow and other fractional packing problems", 1998).
 *
 * With any price on each link, the traffic pays at least for its cheapest routes, and a link
 * collects at most its price times its speed times the makespan less the sync window. Floating
 * point only chooses the prices; the bound is worked out in integers. */
#ifndef TTG_BOUNDS_CONGESTION_H
#define TTG_BOUNDS_CONGESTION_H

#include "bounds/dual_ascent.h"

typedef struct {
    ttg_arena arena;
    ttg_problem *network; /* of ttg_contract */
    ttg_windows windows;  /* every link, for every demand */
    ttg_ascent ascent;
    double *prices, *means; /* by link: the present prices, and their recent mean */
    double step;
} ttg_congestion;

/* On the contraction to so many parts that the plan suggests. False when memory runs out; free it
 * either way. */
bool ttg_congestion_init(ttg_congestion *congestion, const ttg_instance *instance,
                         const ttg_plan *plan, int parts, ttg_budget *budget);
void ttg_congestion_free(ttg_congestion *congestion);

/* Routes each demand in turn, which makes its links dearer, and returns the global bound that the
 * mean prices give. Only the budget's stop flag cuts a round short. */
ttg_time ttg_congestion_round(ttg_congestion *congestion, ttg_budget *budget);

#endif
