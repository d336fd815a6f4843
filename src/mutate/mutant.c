/* A finished case, through the public API. */
#include <stdlib.h>

#include "mutate/files.h"
#include "mutate/mutator.h"

const ttg_problem *ttg_mutant_problem(const ttg_mutant *mutant) {
    return mutant->sample.problem;
}

const ttg_schedule *ttg_mutant_schedule(const ttg_mutant *mutant) {
    return mutant->sample.schedule;
}

const ttg_schedule *ttg_mutant_original(const ttg_mutant *mutant) {
    return mutant->sample.original;
}

size_t ttg_mutant_rule_count(const ttg_mutant *mutant) {
    return (size_t)__builtin_popcount(mutant->rules);
}

const char *ttg_mutant_rule(const ttg_mutant *mutant, size_t rule) {
    for (ttg_rule broken = 0; broken < TTG_RULES; broken++)
        if ((mutant->rules >> broken & 1) && rule-- == 0)
            return ttg_rule_name(broken);
    return NULL;
}

const char *ttg_mutant_description(const ttg_mutant *mutant) {
    return mutant->description;
}

const char *ttg_mutant_name(const ttg_mutant *mutant) {
    return mutant->name;
}

ttg_status ttg_mutant_encode(const ttg_mutant *mutant, char **problem, char **schedule,
                             char **original, ttg_error **error) {
    ttg_case_files files;
    ttg_status status = ttg_case_files_encode(&mutant->sample, false, &files, error);
    if (status != TTG_OK) {
        ttg_case_files_free(&files);
        files = (ttg_case_files){0};
    }
    *problem = files.text[TTG_PROBLEM_FILE];
    *schedule = files.text[TTG_SCHEDULE_FILE];
    *original = files.text[TTG_ORIGINAL_FILE];
    return status;
}

void ttg_mutant_free(ttg_mutant *mutant) {
    if (mutant)
        ttg_case_free(&mutant->sample);
    free(mutant);
}
