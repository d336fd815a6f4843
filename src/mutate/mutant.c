/* A finished case, through the public API. */
#include <stdlib.h>

#include "mutate/mutator.h"

const ttg_problem *ttg_mutant_problem(const ttg_mutant *mutant) {
    return mutant->draft.problem;
}

const ttg_schedule *ttg_mutant_schedule(const ttg_mutant *mutant) {
    return mutant->draft.schedule;
}

const ttg_schedule *ttg_mutant_original(const ttg_mutant *mutant) {
    return mutant->draft.original;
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

void ttg_mutant_free(ttg_mutant *mutant) {
    if (mutant)
        ttg_case_free(&mutant->draft);
    free(mutant);
}
