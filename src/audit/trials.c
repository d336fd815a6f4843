#include "audit/trials.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "audit/shrink.h"
#include "base/error.h"

#define HANGS_TO_GIVE_UP 3
#define SHRINK_TESTS 300
#define SHRINK_TESTS_OF_A_HANG 20

const char *ttg_fault_name(ttg_outcome fault) {
    static const char *const names[TTG_FAULTS] = {"false accept", "false reject", "crash", "hang"};
    return names[fault];
}

int ttg_audit_count(const ttg_audit *audit, ttg_outcome outcome) {
    int count = 0;
    for (int t = 0; t < audit->trials.count; t++)
        count += audit->trials.items[t].outcome == outcome;
    return count;
}

static ttg_status ask(const ttg_audit *audit, const ttg_case *sample, double timeout,
                      ttg_reply *reply, ttg_error **error) {
    ttg_case_files files;
    *reply = (ttg_reply){0};
    ttg_status status = ttg_case_files_encode(sample, audit->takes_original, &files, error);
    if (status == TTG_OK)
        status = audit->examinee(audit->context, &files, timeout, reply, error);
    ttg_case_files_free(&files);
    return status;
}

static ttg_outcome judge(const ttg_reply *reply, bool valid) {
    switch (reply->answer) {
    case TTG_ACCEPTS:
        return valid ? TTG_CORRECT : TTG_FALSE_ACCEPT;
    case TTG_REJECTS:
        return valid ? TTG_FALSE_REJECT : TTG_CORRECT;
    default:
        return reply->answer == TTG_CRASHES ? TTG_CRASH : TTG_HANG;
    }
}

/* Each hang costs a whole time-out, so what would only repeat one is left out. */
static bool would_hang_again(const ttg_audit *audit, const ttg_kind *kind) {
    for (int t = 0; t < audit->trials.count; t++) {
        const ttg_trial *trial = &audit->trials.items[t];
        if (trial->outcome == TTG_HANG && trial->kind.mutation == kind->mutation)
            return true;
    }
    return audit->hangs_in_a_row >= HANGS_TO_GIVE_UP;
}

static ttg_status run_trial(ttg_audit *audit, const ttg_mutant *mutant, ttg_trial *trial,
                            ttg_error **error) {
    trial->kind = mutant->kind;
    trial->blamed = mutant->kind.rule;
    trial->name = ttg_arena_string(&audit->arena, mutant->name);
    trial->description = ttg_arena_string(&audit->arena, mutant->description);
    trial->outcome = mutant->sample.original && !audit->takes_original ? TTG_SKIPPED_PINS
                     : would_hang_again(audit, &mutant->kind)          ? TTG_SKIPPED_HANG
                                                                       : TTG_CORRECT;
    if (trial->outcome != TTG_CORRECT)
        return TTG_OK;
    ttg_reply reply;
    ttg_status status = ask(audit, &mutant->sample, audit->timeout, &reply, error);
    trial->outcome = judge(&reply, !mutant->rules);
    audit->hangs_in_a_row = trial->outcome == TTG_HANG ? audit->hangs_in_a_row + 1 : 0;
    if (trial->outcome != TTG_HANG)
        audit->slowest = fmax(audit->slowest, reply.seconds);
    if (trial->outcome != TTG_CORRECT) {
        trial->ending = ttg_arena_string(&audit->arena, reply.ending);
        trial->output = ttg_arena_string(&audit->arena, reply.output);
    }
    return status;
}

static ttg_status run_series(ttg_audit *audit, const ttg_mutator *mutator, size_t count,
                             ttg_error **error) {
    ttg_status status = TTG_OK;
    for (size_t index = 0; status == TTG_OK && index < count; index++) {
        ttg_trial trial = {.mutator = mutator, .index = index};
        ttg_mutant *mutant;
        status = ttg_mutate_series(mutator, audit->seed, trial.index, &mutant, error);
        if (status == TTG_OK)
            status = run_trial(audit, mutant, &trial, error);
        if (status == TTG_OK && (audit->arena.failed || !TTG_PUSH(audit->trials, trial)))
            status = ttg_out_of_memory(error);
        ttg_mutant_free(mutant);
    }
    return status;
}

static unsigned features(const ttg_kind *kind) {
    return (kind->mutation->traits | kind->twist) & ~(unsigned)TTG_HOP_TRAITS;
}

/* A validator that cannot take hops in any order rejects a deadline case that lists them
 * backwards, with nothing wrong in its deadlines. So a fault is laid on the rule of the first
 * control, such as the unchanged input, that has no feature beyond the case's and fails alike. */
static void assign_blame(ttg_audit *audit) {
    for (int c = audit->trials.count - 1; c >= 0; c--) {
        const ttg_trial *control = &audit->trials.items[c];
        if (control->kind.mutation->apply || control->outcome >= TTG_FAULTS)
            continue;
        for (int t = 0; t < audit->trials.count; t++) {
            ttg_trial *trial = &audit->trials.items[t];
            if (trial->mutator == control->mutator && trial->outcome == control->outcome &&
                !(features(&control->kind) & ~features(&trial->kind)))
                trial->blamed = control->kind.rule;
        }
    }
}

typedef struct {
    const ttg_audit *audit;
    ttg_audit_finding *finding;
    double timeout;
} retrial;

static ttg_status fails_alike(void *context, const ttg_case *sample, ttg_error **error) {
    const retrial *self = context;
    ttg_reply reply;
    ttg_status status = ask(self->audit, sample, self->timeout, &reply, error);
    if (status != TTG_OK)
        return status;
    if (judge(&reply, !self->finding->reproducer->rules) != self->finding->fault)
        return TTG_NO;
    self->finding->reply = reply;
    return TTG_OK;
}

static ttg_status recreate(const ttg_audit *audit, const ttg_trial *trial,
                           ttg_audit_finding *finding, ttg_error **error) {
    ttg_mutant_free(finding->reproducer);
    snprintf(finding->reply.ending, sizeof finding->reply.ending, "%s", trial->ending);
    snprintf(finding->reply.output, sizeof finding->reply.output, "%s", trial->output);
    return ttg_mutate_series(trial->mutator, audit->seed, trial->index, &finding->reproducer,
                             error);
}

/* A hang is shrunk under a short time-out, and must then outlast the real one. */
static ttg_status shrink_hang(const ttg_audit *audit, const ttg_trial *trial,
                              ttg_audit_finding *finding, ttg_error **error) {
    retrial test = {audit, finding, fmin(audit->timeout, 0.1 + 3 * audit->slowest)};
    ttg_status status =
        ttg_shrink(finding->reproducer, SHRINK_TESTS_OF_A_HANG, fails_alike, &test, error);
    test.timeout = audit->timeout;
    if (status == TTG_OK)
        status = fails_alike(&test, &finding->reproducer->sample, error);
    return status == TTG_NO ? recreate(audit, trial, finding, error) : status;
}

static ttg_status add_finding(ttg_audit *audit, ttg_rule rule, ttg_outcome fault,
                              ttg_error **error) {
    const ttg_trial *example = NULL;
    int count = 0;
    for (int t = 0; t < audit->trials.count; t++) {
        const ttg_trial *trial = &audit->trials.items[t];
        if (trial->blamed != rule || trial->outcome != fault)
            continue;
        count++;
        if (!example || (example->kind.rule != rule && trial->kind.rule == rule))
            example = trial;
    }
    if (!example)
        return TTG_OK;
    if (!TTG_PUSH(audit->findings,
                  (ttg_audit_finding){.rule = rule, .fault = fault, .count = count}))
        return ttg_out_of_memory(error);
    ttg_audit_finding *finding = &audit->findings.items[audit->findings.count - 1];
    ttg_status status = recreate(audit, example, finding, error);
    if (status != TTG_OK)
        return status;
    if (fault == TTG_HANG)
        return shrink_hang(audit, example, finding, error);
    retrial test = {audit, finding, audit->timeout};
    return ttg_shrink(finding->reproducer, SHRINK_TESTS, fails_alike, &test, error);
}

static ttg_status conclude(ttg_audit *audit, ttg_error **error) {
    assign_blame(audit);
    ttg_status status = TTG_OK;
    for (ttg_rule rule = 0; rule <= TTG_UNCHANGED; rule++)
        for (ttg_outcome fault = 0; status == TTG_OK && fault < TTG_FAULTS; fault++)
            status = add_finding(audit, rule, fault, error);
    return status;
}

static ttg_status run_cases(ttg_audit *audit, const ttg_cases *cases, ttg_error **error) {
    ttg_status status = TTG_OK;
    for (int m = 0; status == TTG_OK && m < cases->mutator_count; m++)
        status = run_series(audit, cases->mutators[m], ttg_cases_from(cases, m), error);
    return status;
}

/* The built-in cases, under the same settings. Free them whatever the status. */
static ttg_status create_like(const ttg_cases *cases, ttg_cases **built_in, ttg_error **error) {
    ttg_status status = ttg_cases_create(NULL, NULL, built_in, error);
    if (status != TTG_OK)
        return status;
    ttg_cases_set_count(*built_in, cases->count);
    return cases->mutators[0]->version > 1 ? ttg_cases_add_version_2(*built_in, error) : TTG_OK;
}

ttg_status ttg_audit_run(ttg_audit *audit, const ttg_cases *cases, ttg_examinee *examinee,
                         void *context, ttg_error **error) {
    audit->examinee = examinee;
    audit->context = context;
    audit->seed = cases->seed;
    ttg_cases *built_in = NULL;
    ttg_status status = run_cases(audit, cases, error);
    /* A tight schedule stands on many boundaries at once. If it is rejected unchanged, the
     * built-in ones, which stand on none, tell which rule is to blame. */
    if (status == TTG_OK && !cases->built_in && audit->trials.items[0].outcome == TTG_FALSE_REJECT)
        status = create_like(cases, &built_in, error);
    if (status == TTG_OK && built_in)
        status = run_cases(audit, built_in, error);
    if (status == TTG_OK)
        status = conclude(audit, error);
    ttg_cases_free(built_in);
    audit->context = NULL;
    return status;
}

ttg_status ttg_audit_finish(ttg_audit **audit, ttg_status status) {
    if (status == TTG_OK)
        return (*audit)->findings.count > 0 ? TTG_NO : TTG_OK;
    ttg_audit_free(*audit);
    *audit = NULL;
    return status;
}

size_t ttg_audit_failure_count(const ttg_audit *audit) {
    size_t count = 0;
    for (int t = 0; t < audit->trials.count; t++)
        count += audit->trials.items[t].outcome < TTG_FAULTS;
    return count;
}

size_t ttg_audit_run_count(const ttg_audit *audit) {
    return ttg_audit_failure_count(audit) + (size_t)ttg_audit_count(audit, TTG_CORRECT);
}

ttg_audit *ttg_audit_create(void) {
    return calloc(1, sizeof(ttg_audit));
}

void ttg_audit_free(ttg_audit *audit) {
    if (!audit)
        return;
    for (int f = 0; f < audit->findings.count; f++)
        ttg_mutant_free(audit->findings.items[f].reproducer);
    free(audit->findings.items);
    free(audit->trials.items);
    ttg_arena_free(&audit->arena);
    free(audit);
}
