/* One engine at work in one scope. Opening and closing a slice touch the incumbent; running it does
 * not, so jobs run side by side. */
#ifndef TTG_SOLVE_JOB_H
#define TTG_SOLVE_JOB_H

#include "solve/incumbent.h"

typedef struct {
    ttg_shared_plan *best, *guide;
    ttg_snapshot snapshot;
    int basis; /* the incumbent's count for the job's scope */
    ttg_budget budget;
    ttg_finding finding;
    ttg_status status;
    ttg_error *error;
    int64_t work; /* what it took */
    double seconds;
    double verify_seconds; /* the part of those that went into verifying its plan */
} ttg_slice;

/* Starts with only its engine and setup set. */
typedef struct {
    const ttg_engine *engine;
    ttg_engine_setup setup;
    const char *prover; /* as `proved_by` names the engine; may be NULL */
    void *state;
    bool busy, failed;
    bool retired; /* in a narrow scope, only until the best plan leaves that scope */
    ttg_time cube_bound;
    ttg_slice slice;
} ttg_job;

void ttg_job_end(ttg_job *job);

bool ttg_job_is_available(const ttg_job *job, const ttg_incumbent *incumbent);

void ttg_job_open(ttg_job *job, ttg_incumbent *incumbent, ttg_budget budget);
/* Verifies the plan that the engine finds. */
void ttg_job_run(ttg_job *job);
/* Enters the finding in the incumbent. Returns whether the best plan changed. */
bool ttg_job_close(ttg_job *job, ttg_incumbent *incumbent);

#endif
