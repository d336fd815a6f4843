/* A frame-level, event-driven simulation of RC traffic under timely block. It is the analysis's
 * independent witness: it takes only the routes from it, and looks up the true TT frames of each
 * cycle, however long the cluster cycle is. */
#ifndef TTG_ANALYSIS_SIMULATION_SIMULATOR_H
#define TTG_ANALYSIS_SIMULATION_SIMULATOR_H

#include "analysis/traffic.h"
#include "base/budget.h"

/* Frame k enters the source's queue at phase + max(0, k * bag - jitter). */
typedef struct {
    int message, frames;
    ttg_time phase;
} ttg_sender;

/* One behaviour of the network. Frames that enter a queue at once do so in the senders' order. */
typedef struct {
    ttg_sender *senders;
    int sender_count;
    bool lower_may_pass; /* a lower priority uses the time in which a higher one is blocked */
    /* By link: a best-effort frame of up to so many bytes starts just before an RC frame enters an
     * idle port, whenever it may. */
    int64_t *best_effort;
} ttg_scenario;

/* One frame at one port. */
typedef struct {
    int message, hop;
    ttg_time released, entered;
    ttg_time arrived; /* at the far end of the link; TTG_NEVER where the run ended before */
    int next;         /* in its queue */
} ttg_port_visit;

/* When a link is reserved: over [start, end) of the cycles that are `cycle` modulo `period`. */
typedef struct {
    ttg_time start, end;
    int64_t period, cycle;
} ttg_reservation;

typedef struct {
    TTG_VECTOR(ttg_reservation) reservations; /* by start */
    ttg_time longest;                         /* of those */
    int64_t peak;                             /* of the RC bytes held, over all runs */
} ttg_simulated_link;

typedef struct {
    const ttg_traffic *traffic;
    const ttg_problem *problem;
    ttg_time cycle;
    ttg_arena arena; /* also shows a lack of memory elsewhere */
    ttg_simulated_link *links;
    struct ttg_simulated_port *ports;
    TTG_VECTOR(struct ttg_event) events;
    TTG_VECTOR(ttg_port_visit) passages; /* of the last run: by sender, then frame, then hop */
    const ttg_scenario *scenario;
    int64_t work; /* of the present run */
} ttg_simulator;

/* False without memory; free it either way. */
bool ttg_simulator_init(ttg_simulator *simulator, const ttg_traffic *traffic, const ttg_plan *plan);
void ttg_simulator_free(ttg_simulator *simulator);

/* Runs until every frame has arrived, or for long. False without memory. */
bool ttg_simulate(ttg_simulator *simulator, const ttg_scenario *scenario, ttg_budget *budget);

#endif
