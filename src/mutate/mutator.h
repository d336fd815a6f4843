/* The mutator of ttgap.h, as the rest of the library sees it. */
#ifndef TTG_MUTATE_MUTATOR_H
#define TTG_MUTATE_MUTATOR_H

#include "mutate/mutation.h"

/* The rule of the one case that is the input itself. */
#define TTG_UNCHANGED TTG_RULES
/* A series of this many cases has that one, and a valid and an invalid one for each rule. */
#define TTG_EVERY_RULE_AND_SIDE (1 + 2 * TTG_RULES)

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
    ttg_case stand_in;          /* for a mutation that no variant of the input has room for */
    TTG_VECTOR(ttg_kind) kinds; /* the unchanged input, then each rule and side in turn */
};

struct ttg_mutant {
    ttg_case draft;
    ttg_kind kind;
    unsigned rules; /* 1 << rule for each that it breaks */
    char name[80];
    char description[400];
};

/* Problems whose valid schedules are clear of every boundary, and whose every term counts. */
#define TTG_BUILTIN_PROBLEMS 2
ttg_status ttg_builtin_case(int which, ttg_case *draft, ttg_error **error);
ttg_status ttg_mutator_create_builtin(int which, ttg_mutator **mutator, ttg_error **error);

/* From the files of a problem and a valid schedule. */
ttg_status ttg_mutator_read(const char *problem_path, const char *schedule_path,
                            ttg_mutator **mutator, ttg_error **error);

/* False when memory runs out. */
bool ttg_list_kinds(ttg_mutator *mutator);
/* Fills in the name and the description. */
void ttg_describe_mutant(ttg_mutant *mutant);
/* ttg_rule_name, or "unchanged". */
const char *ttg_kind_rule_name(ttg_rule rule);

/* Case `index` of the series that `seed` names. Each series goes round the kinds from the first. */
ttg_status ttg_mutate_series(const ttg_mutator *mutator, uint64_t seed, uint64_t index,
                             ttg_mutant **mutant, ttg_error **error);

/* The rules that the verifier finds broken. TTG_BAD_INPUT where the draft is no legal input. */
ttg_status ttg_case_label(ttg_case *draft, unsigned *rules);

#endif
