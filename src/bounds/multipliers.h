/* From prices on links to the highest bound that they prove. */
#ifndef TTG_BOUNDS_MULTIPLIERS_H
#define TTG_BOUNDS_MULTIPLIERS_H

#include "bounds/dual_ascent.h"

/* The most that the multipliers can collect; it saturates. While it is below TTG_NEVER, so are the
 * costs of any one message together. */
int64_t ttg_multiplier_capacity(const ttg_multiplier *multipliers, int multiplier_count,
                                ttg_time horizon);

/* Sets the costs of the message's hops, by the rule `dual`. A price of 0 is no multiplier. */
void ttg_price_hops(ttg_ascent *ascent, const ttg_instance *instance, const ttg_multiplier *by_link,
                    int message, ttg_time horizon);

/* Given the links and prices, chooses the heads and tails. `bound` becomes one more than the
 * largest horizon found that ttg_dual_refutes, or 0. The windows hold up to `ceiling`, and the
 * prices add up to less than TTG_NEVER / ceiling. False when memory runs out. */
bool ttg_lagrangian_bound(const ttg_instance *instance, const ttg_windows *windows,
                          ttg_time ceiling, ttg_multiplier *multipliers, int multiplier_count,
                          ttg_budget *budget, ttg_time *bound);

#endif
