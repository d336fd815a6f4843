/* Total flow analysis: each port's delay is bounded from the jitter of what enters it, and adds to
 * the jitter of what leaves it. A path's bound is the sum of its ports'. Where ports depend on each
 * other in a ring, the delays are raised until they bear themselves out. See Bouillard, Boyer and
 * Le Corronc, "Deterministic Network Calculus", 2018. */
#ifndef TTG_ANALYSIS_TOTAL_FLOW_H
#define TTG_ANALYSIS_TOTAL_FLOW_H

#include "analysis/timeline.h"
#include "analysis/traffic.h"

/* Sets every bound of the traffic from its routes, and increases `work` by what that took. False
 * without memory. */
bool ttg_bound_traffic(ttg_traffic *traffic, const ttg_timeline *timelines, int64_t *work);

#endif
