#include "solve/job.h"

#include "base/error.h"
#include "model/verify.h"
#include "solve/tuning.h"
#include "solve/watchdog.h"

void ttg_job_end(ttg_job *job) {
    if (job->state)
        job->engine->destroy(job->state);
    job->state = NULL;
}

bool ttg_job_is_available(const ttg_job *job, const ttg_incumbent *incumbent) {
    ttg_scope scope = job->setup.scope;
    if (job->busy || job->failed || (scope != TTG_SCOPE_GLOBAL && !incumbent->best))
        return false;
    return !job->retired || job->slice.basis != incumbent->bases[scope];
}

void ttg_job_open(ttg_job *job, ttg_incumbent *incumbent, ttg_budget budget) {
    ttg_scope scope = job->setup.scope;
    job->busy = true;
    job->slice = (ttg_slice){.best = ttg_hold(incumbent->best),
                             .guide = ttg_hold(incumbent->guide),
                             .snapshot = {.best = ttg_plan_of(incumbent->best),
                                          .bound = ttg_incumbent_bound(incumbent, scope),
                                          .certified = ttg_incumbent_certified(incumbent, scope),
                                          .guide = ttg_plan_of(incumbent->guide)},
                             .basis = incumbent->bases[scope],
                             .budget = budget};
}

static ttg_status verify_finding(const ttg_instance *instance, ttg_slice *slice) {
    const ttg_plan *plan = slice->finding.plan;
    if (!plan)
        return TTG_OK;
    slice->budget.work -= (int64_t)VERIFY_WORK_PER_HOP * plan->hops.count;
    double start = ttg_now();
    ttg_status status = ttg_verify_plan(instance, plan, &slice->error);
    slice->verify_seconds = ttg_now() - start;
    if (status == TTG_NO)
        ttg_error_locate(&slice->error, "internal error: its schedule breaks a rule");
    return status;
}

void ttg_job_run(ttg_job *job) {
    ttg_slice *slice = &job->slice;
    int64_t granted = slice->budget.work;
    double start = ttg_now();
    if (!job->state)
        job->state = job->engine->create(&job->setup);
    if (!job->state)
        slice->status = ttg_out_of_memory(&slice->error);
    else if (job->engine->run(job->state, &slice->snapshot, &slice->budget, &slice->finding,
                              &slice->error) == TTG_FAILURE)
        slice->status = TTG_FAILURE;
    else
        slice->status = verify_finding(job->setup.instance, slice);
    if (slice->status != TTG_OK)
        ttg_job_end(job); /* the others may need its memory */
    slice->work = ttg_max(LEAST_SLICE_WORK, granted - slice->budget.work);
    slice->seconds = ttg_now() - start;
}

bool ttg_job_close(ttg_job *job, ttg_incumbent *incumbent) {
    ttg_slice *slice = &job->slice;
    job->busy = false;
    job->failed = slice->status != TTG_OK;
    if (job->failed) {
        ttg_finding_free(&slice->finding);
        ttg_incumbent_note_failure(incumbent, job->engine->name, ttg_error_message(slice->error));
    }
    if (!slice->finding.prover)
        slice->finding.prover = job->prover;
    job->retired = slice->finding.retired;
    job->cube_bound = ttg_max(job->cube_bound, slice->finding.cube_bound);
    bool improved =
        ttg_incumbent_merge(incumbent, job->setup.scope, slice->snapshot.best, &slice->finding);
    ttg_error_free(slice->error);
    ttg_release(slice->best);
    ttg_release(slice->guide);
    return improved;
}
