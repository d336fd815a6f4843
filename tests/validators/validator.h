/* A small validator that shares no code with ttgap, and can be given one fault at a time. */
#ifndef TESTS_VALIDATORS_VALIDATOR_H
#define TESTS_VALIDATORS_VALIDATOR_H

#include <stdbool.h>

typedef enum {
#define FAULT(name, rule, spreads) name,
#include "faults.inc"
#undef FAULT
    NO_FAULT
} validator_fault;

#define FIRST_FAULT_OF_VERSION_2 IGNORES_COPY_KEY

typedef struct {
    const char *name, *rule;
    bool spreads;
} fault_facts;

extern const fault_facts faults[NO_FAULT];

/* Of JSON texts, with times in nanoseconds; `original` may be NULL. */
bool validate(const char *problem, const char *schedule, const char *original,
              validator_fault fault);

#endif
