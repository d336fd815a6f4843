/* Delta debugging (Zeller and Hildebrandt, "Simplifying and Isolating Failure-Inducing Input",
 * 2002): ranges of items halve, and are tried from the end, so that a cut leaves the untried
 * indices alone. */
#include "audit/shrink.h"

#include "audit/reductions.h"
#include "base/error.h"

typedef struct {
    ttg_mutant *mutant;
    int tests; /* left */
    ttg_failure_test *test;
    void *context;
    ttg_status status;
    ttg_error **error;
} shrinker;

/* Keeps the stated makespan and gap as true, or as false, as they were. */
static void follow_makespan(ttg_case *sample, ttg_time before) {
    ttg_time change = ttg_case_makespan(sample) - before;
    if (sample->schedule->makespan != TTG_UNSTATED)
        sample->schedule->makespan = ttg_max(0, sample->schedule->makespan + change);
    if (sample->schedule->gap != TTG_UNSTATED)
        sample->schedule->gap = ttg_max(0, sample->schedule->gap - change);
}

/* TTG_OK if the cut can be made and keeps the label; TTG_FAILURE when memory runs out. */
static ttg_status make_cut(const ttg_mutant *mutant, const ttg_reduction *cut, int from, int to,
                           ttg_case *sample) {
    if (!ttg_case_copy(&mutant->sample, sample))
        return TTG_FAILURE;
    if (!cut->apply(sample, from, to) || !ttg_case_validate(sample))
        return ttg_case_failed(sample) ? TTG_FAILURE : TTG_NO;
    follow_makespan(sample, ttg_case_makespan(&mutant->sample));
    unsigned rules = 0;
    ttg_status status = ttg_case_label(sample, &rules);
    if (status == TTG_FAILURE)
        return status;
    return status == TTG_OK && rules == mutant->rules ? TTG_OK : TTG_NO;
}

static void try_cut(shrinker *self, const ttg_reduction *cut, int from, int to) {
    ttg_case sample;
    ttg_status status = make_cut(self->mutant, cut, from, to, &sample);
    if (status == TTG_FAILURE)
        ttg_out_of_memory(self->error);
    if (status == TTG_OK) {
        self->tests--;
        status = self->test(self->context, &sample, self->error);
    }
    if (status == TTG_OK) {
        ttg_case_free(&self->mutant->sample);
        self->mutant->sample = sample;
        return;
    }
    ttg_case_free(&sample);
    if (status != TTG_NO)
        self->status = status;
}

ttg_status ttg_shrink(ttg_mutant *mutant, int tests, ttg_failure_test *test, void *context,
                      ttg_error **error) {
    shrinker self = {mutant, tests, test, context, TTG_OK, error};
    for (const ttg_reduction *cut = ttg_reductions; cut < ttg_reductions + TTG_REDUCTIONS; cut++)
        for (int size = cut->count(mutant->sample.problem); size > 0; size /= 2)
            for (int to = cut->count(mutant->sample.problem); to > 0; to -= size) {
                if (self.status != TTG_OK || self.tests <= 0)
                    return self.status;
                try_cut(&self, cut, (int)ttg_max(0, to - size), to);
            }
    return self.status;
}
