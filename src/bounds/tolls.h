/* From prices on links to the highest bound that they prove. */
#ifndef TTG_BOUNDS_TOLLS_H
#define TTG_BOUNDS_TOLLS_H

#include "bounds/ascent.h"

/* The most that the tolls can collect; it saturates. While it is below TTG_NEVER, so are the costs
 * of any one message together. */
int64_t ttg_toll_capacity(const ttg_toll *tolls, int toll_count, ttg_time horizon);

/* Sets the costs of the message's hops, by the rule `dual`. A price of 0 is no toll. */
void ttg_charge_tolls(ttg_ascent *ascent, const ttg_instance *instance, const ttg_toll *by_link,
                      int message, ttg_time horizon);

/* Given the links and prices, chooses the heads and tails. `bound` becomes one more than the
 * largest horizon found that ttg_dual_refutes, or 0. The windows hold up to `ceiling`, and the
 * prices add up to less than TTG_NEVER / ceiling. False when memory runs out. */
bool ttg_tolls_bound(const ttg_instance *instance, const ttg_windows *windows, ttg_time ceiling,
                     ttg_toll *tolls, int toll_count, ttg_budget *budget, ttg_time *bound);

#endif
