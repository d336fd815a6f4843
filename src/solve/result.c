#include "solve/result.h"

#include <stdlib.h>

#include "certificate/certificate.h"
#include "encodings/versions.h"

const ttg_schedule *ttg_result_schedule(const ttg_result *result) {
    return result->schedule;
}

const char *ttg_result_reason(const ttg_result *result) {
    return result->reason;
}

const char *ttg_result_summary(const ttg_result *result) {
    return result->summary;
}

bool ttg_result_interrupted(const ttg_result *result) {
    return result->interrupted;
}

bool ttg_result_cross_checked(const ttg_result *result) {
    return result->agreed != TTG_SCOPE_NONE;
}

int64_t ttg_result_unpinned_makespan(const ttg_result *result) {
    return result->unpinned.makespan;
}

int64_t ttg_result_unpinned_bound(const ttg_result *result) {
    return result->unpinned.bound;
}

size_t ttg_result_note_count(const ttg_result *result) {
    return (size_t)result->instance->notes.count + (size_t)result->incumbent.notes.count;
}

const char *ttg_result_note(const ttg_result *result, size_t note) {
    size_t on_pins = (size_t)result->instance->notes.count;
    if (note >= ttg_result_note_count(result))
        return NULL;
    return note < on_pins ? result->instance->notes.items[note]
                          : result->incumbent.notes.items[note - on_pins];
}

static ttg_evidence evidence_of(const ttg_result *result) {
    ttg_evidence evidence = {.instance = result->instance,
                             .schedule = result->schedule,
                             .order = result->mirror ? result->mirror->order : NULL};
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        evidence.proofs[scope] = result->incumbent.proofs[scope];
    return evidence;
}

/* The writer has the last word, since it leaves out a proof for which the file has no room. */
int64_t ttg_result_certified_bound(const ttg_result *result, ttg_scope scope) {
    ttg_evidence evidence = evidence_of(result);
    return (unsigned)scope < TTG_SCOPES ? ttg_certified_bound(&evidence, scope) : -1;
}

ttg_status ttg_result_write_certificate(const ttg_result *result, const char *path,
                                        ttg_error **error) {
    ttg_solver_versions versions = ttg_find_solver_versions();
    const ttg_producer_field producer[] = {{"ttgap", ttg_version()},
                                           {"z3", versions.z3},
                                           {"lp_solve", versions.lp_solve},
                                           {"options", result->options}};
    ttg_evidence evidence = evidence_of(result);
    evidence.producer = producer;
    evidence.producer_count = TTG_COUNT(producer);
    return ttg_certificate_write(&evidence, path, error);
}

void ttg_result_free(ttg_result *result) {
    if (!result)
        return;
    free(result->reasons.items);
    ttg_schedule_free(result->schedule);
    ttg_incumbent_free(&result->incumbent);
    ttg_mirror_free(result->mirror);
    ttg_instance_free(result->instance);
    ttg_schedule_free(result->own_original);
    ttg_problem_free(result->own_problem);
    free(result->open_parts.items);
    free(result);
}
