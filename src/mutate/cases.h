/* A numbered series of cases, from the user's problem or from the built-in ones in turn. */
#ifndef TTG_MUTATE_CASES_H
#define TTG_MUTATE_CASES_H

#include "mutate/builtin.h"
#include "mutate/mutator.h"

struct ttg_cases {
    ttg_mutator *mutators[TTG_BUILTIN_PROBLEMS];
    int mutator_count;
    bool built_in;
    uint64_t seed;
    size_t count; /* 0 for one of each kind from each mutator */
};

/* How many of the cases come from that mutator. */
size_t ttg_cases_from(const ttg_cases *cases, int mutator);

#endif
