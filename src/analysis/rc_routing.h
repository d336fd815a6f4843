/* Routes for the RC messages that have none. Each in turn, the tightest limit first, takes the tree
 * with the least estimated delay. While some then miss, a few are routed again, and the change is
 * kept if the bounds are no worse. The same problem and schedule always give the same routes. */
#ifndef TTG_ANALYSIS_RC_ROUTING_H
#define TTG_ANALYSIS_RC_ROUTING_H

#include "analysis/traffic.h"

/* Chooses the missing routes and sets every bound. `work` is increased by what that took. False
 * without memory. */
bool ttg_route_traffic(ttg_traffic *traffic, const ttg_plan *plan, int64_t *work);

#endif
