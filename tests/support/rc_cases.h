/* Random small networks with a valid schedule and RC traffic, and the check that no simulation
 * exceeds a bound. Between them they have rings, planes, multicast, priorities, jitter, unlike
 * speeds, a sync window, overload and cluster cycles too long to unroll. */
#ifndef TTG_TESTS_RC_CASES_H
#define TTG_TESTS_RC_CASES_H

#include "support/tiny.h"

typedef struct {
    ttg_problem *problem;
    ttg_schedule *schedule;
} rc_case;

/* Aborts when memory runs out. */
rc_case rc_case_create(tiny_choices *choices);
void rc_case_free(rc_case *made);

typedef struct {
    int bounded, unbounded; /* destinations */
    int close;              /* those where the simulation came within a tenth of the bound */
    char fault[200];        /* empty where every latency and backlog kept to its bound */
} rc_hunt;

rc_hunt rc_case_hunt(const rc_case *made, uint64_t seed, int64_t work);

#endif
