#include "solve/job.h"

#include "base/error.h"
#include "model/verify.h"
#include "solve/watch.h"

/* Even an idle slice counts, so that a work limit is always reached. */
#define LEAST_WORK (TTG_WORK_MS / 10)
#define VERIFY_WORK_PER_HOP 200

void ttg_job_prepare(ttg_job *job) {
    if (!job->state)
        job->state = job->engine->create(&job->setup);
}

void ttg_job_end(ttg_job *job) {
    if (job->state)
        job->engine->destroy(job->state);
    job->state = NULL;
}

bool ttg_job_is_available(const ttg_job *job, const ttg_ledger *ledger) {
    ttg_scope scope = job->setup.scope;
    if (job->busy || job->failed || (scope != TTG_SCOPE_GLOBAL && !ledger->best))
        return false;
    return !job->retired || job->slice.basis != ledger->bases[scope];
}

void ttg_job_open(ttg_job *job, ttg_ledger *ledger, ttg_budget budget) {
    ttg_scope scope = job->setup.scope;
    job->busy = true;
    job->slice = (ttg_slice){.best = ttg_hold(ledger->best),
                             .guide = ttg_hold(ledger->guide),
                             .standing = {.best = ttg_plan_of(ledger->best),
                                          .bound = ttg_ledger_bound(ledger, scope),
                                          .certified = ttg_ledger_certified(ledger, scope),
                                          .guide = ttg_plan_of(ledger->guide)},
                             .basis = ledger->bases[scope],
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
    ttg_job_prepare(job);
    if (!job->state)
        slice->status = ttg_out_of_memory(&slice->error);
    else if (job->engine->run(job->state, &slice->standing, &slice->budget, &slice->finding,
                              &slice->error) == TTG_FAILURE)
        slice->status = TTG_FAILURE;
    else
        slice->status = verify_finding(job->setup.instance, slice);
    if (slice->status != TTG_OK)
        ttg_job_end(job); /* the others may need its memory */
    slice->work = ttg_max(LEAST_WORK, granted - slice->budget.work);
    slice->seconds = ttg_now() - start;
}

bool ttg_job_close(ttg_job *job, ttg_ledger *ledger) {
    ttg_slice *slice = &job->slice;
    job->busy = false;
    job->failed = slice->status != TTG_OK;
    if (job->failed) {
        ttg_finding_free(&slice->finding);
        ttg_ledger_note_failure(ledger, job->engine->name, ttg_error_message(slice->error));
    }
    job->retired = slice->finding.retired;
    job->share_bound = ttg_max(job->share_bound, slice->finding.share_bound);
    bool improved =
        ttg_ledger_merge(ledger, job->setup.scope, slice->standing.best, &slice->finding);
    ttg_error_free(slice->error);
    ttg_release(slice->best);
    ttg_release(slice->guide);
    return improved;
}
