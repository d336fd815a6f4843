/* The rate-constrained (RC) messages with their routes, and what is known of their delays. A bound
 * of TTG_NEVER is none: the load may grow without end. */
#ifndef TTG_ANALYSIS_TRAFFIC_H
#define TTG_ANALYSIS_TRAFFIC_H

#include "model/plan.h"

typedef struct {
    int link;
    int parent; /* the hop that it continues, which comes earlier; -1 at the source */
    int copy;   /* the place of its plane among the message's */
    /* Bounds: from entering this port's queue until the last bit has left it, and from entering the
     * source's queue until the last bit has crossed this link. */
    ttg_time delay, arrival;
    ttg_time seen; /* the worst such delay of a simulation, or 0 */
} ttg_rc_hop;

typedef TTG_VECTOR(ttg_rc_hop) ttg_rc_route;

typedef struct {
    ttg_time latency; /* the largest bound of its planes; TTG_NEVER too where it is not reached */
    bool reached;     /* on every plane */
    int last_hop;     /* of the path with that bound, or -1 */
    int worst_hop;    /* the one on that path with the largest delay, or -1 */
    ttg_time seen;    /* the worst latency of a simulation, or -1 */
} ttg_rc_delivery;

typedef struct {
    ttg_rc_route route;          /* the given or the chosen one, all planes together */
    ttg_rc_delivery *deliveries; /* one for each destination */
    int worst;                   /* the destination with the largest bound */
    bool met;                    /* it reaches every destination, and within its limit */
} ttg_rc_flow;

typedef struct {
    const ttg_instance *instance;
    const ttg_problem *problem;
    ttg_arena arena;
    ttg_rc_flow *flows; /* one for each RC message */
    int64_t *backlogs;  /* by link: a bound on the RC bytes that wait or are being sent */
} ttg_traffic;

/* With the given routes, and no others yet. False without memory; free it either way. */
bool ttg_traffic_init(ttg_traffic *traffic, const ttg_instance *instance);
void ttg_traffic_free(ttg_traffic *traffic);

static inline ttg_time ttg_flow_latency(const ttg_rc_flow *flow) {
    return flow->deliveries[flow->worst].latency;
}

/* Whether a simulation has exceeded one of the message's bounds. */
bool ttg_flow_is_refuted(const ttg_traffic *traffic, int message);

/* How far the bounds are from the limits. */
typedef struct {
    int missed, unbounded; /* messages */
    double lateness;       /* summed over the destinations that have a bound, in nanoseconds */
} ttg_shortfall;

ttg_shortfall ttg_traffic_shortfall(const ttg_traffic *traffic);
bool ttg_shortfall_is_less(ttg_shortfall a, ttg_shortfall b);

#endif
