/* The mutator of ttgap.h, as the rest of the library sees it. */
#ifndef TTG_MUTATE_MUTATOR_H
#define TTG_MUTATE_MUTATOR_H

#include "mutate/mutation.h"

/* The rule of the one case that is the input itself. */
#define TTG_UNCHANGED TTG_RULES

/* One side of a mutation, with one of its twists or none. */
typedef struct {
    const ttg_mutation *mutation;
    ttg_rule rule; /* that it breaks, or whose boundary it stands on */
    unsigned twist;
    int past;
    int family; /* shared by the two sides, so that they tend to choose the same site */
    int rank;   /* among the kinds with this rule and side */
} ttg_kind;

struct ttg_mutator {
    ttg_case input;
    int version;                /* the newest whose rules the kinds test */
    ttg_case stand_in;          /* for a mutation that no variant of the input has room for */
    TTG_VECTOR(ttg_kind) kinds; /* the unchanged input, then each rule and side in turn */
};

struct ttg_mutant {
    ttg_case sample;
    ttg_kind kind;
    unsigned rules; /* 1 << rule for each that it breaks */
    char name[80];
    char description[400];
};

/* Of a problem of mutate/builtin.h. */
ttg_status ttg_mutator_create_builtin(int which, ttg_mutator **mutator, ttg_error **error);

/* Sets the kinds to those of a version of the file format. False, when memory runs out, leaves
 * them as they were. */
bool ttg_list_kinds(ttg_mutator *mutator, int version);
/* Fills in the name and the description. */
void ttg_describe_mutant(ttg_mutant *mutant);
/* ttg_rule_name, or "unchanged". */
const char *ttg_kind_rule_name(ttg_rule rule);

/* Case `index` of the series that `seed` names. Each series goes round the kinds from the first. */
ttg_status ttg_mutate_series(const ttg_mutator *mutator, uint64_t seed, uint64_t index,
                             ttg_mutant **mutant, ttg_error **error);

/* The rules that the verifier finds broken. TTG_BAD_INPUT where the sample is no legal input. */
ttg_status ttg_case_label(ttg_case *sample, unsigned *rules);

#endif
