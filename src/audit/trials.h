/* Runs a validator over labelled cases, and sorts out what it gets wrong. */
#ifndef TTG_AUDIT_TRIALS_H
#define TTG_AUDIT_TRIALS_H

#include "audit/reply.h"
#include "mutate/cases.h"
#include "mutate/files.h"

/* Asks the validator about one case. Any status but TTG_OK ends the audit. */
typedef ttg_status ttg_examinee(void *context, const ttg_case_files *files, double timeout,
                                ttg_reply *reply, ttg_error **error);

typedef enum {
    TTG_FALSE_ACCEPT,
    TTG_FALSE_REJECT,
    TTG_CRASH,
    TTG_HANG,
    TTG_FAULTS,
    TTG_CORRECT = TTG_FAULTS,
    TTG_SKIPPED_PINS, /* the validator takes no original */
    TTG_SKIPPED_HANG  /* it hung on such a case before, or hangs on all */
} ttg_outcome;

typedef struct {
    const ttg_mutator *mutator; /* only while the audit runs */
    uint64_t index;             /* in its series */
    ttg_kind kind;
    ttg_outcome outcome;
    ttg_rule blamed; /* its kind's rule, unless a plainer case fails in the same way */
    const char *name, *description, *ending;
    const char *output; /* NULL unless it is a fault */
} ttg_trial;

/* The trials with one blamed rule and one fault. */
typedef struct {
    ttg_rule rule;
    ttg_outcome fault;
    int count;
    ttg_mutant *reproducer;
    ttg_reply reply; /* to the reproducer */
} ttg_audit_finding;

struct ttg_audit {
    ttg_arena arena;
    const char *command; /* as typed, and split into words; both NULL for a function */
    char **words;
    bool takes_original;
    double timeout;

    TTG_VECTOR(ttg_trial) trials;
    TTG_VECTOR(ttg_audit_finding) findings;

    /* Only while it runs. */
    ttg_examinee *examinee;
    void *context;
    uint64_t seed;
    int hangs_in_a_row;
    double slowest; /* of the runs that ended */
};

/* NULL when memory runs out. */
ttg_audit *ttg_audit_create(void);
/* Tries the cases, blames each fault on a rule, and shrinks a reproducer for each finding. */
ttg_status ttg_audit_run(ttg_audit *audit, const ttg_cases *cases, ttg_examinee *examinee,
                         void *context, ttg_error **error);
/* Turns the status of the run into that of the public functions, and frees an unfinished audit. */
ttg_status ttg_audit_finish(ttg_audit **audit, ttg_status status);

int ttg_audit_count(const ttg_audit *audit, ttg_outcome outcome);
/* "false accept", "false reject", "crash" or "hang". */
const char *ttg_fault_name(ttg_outcome fault);

#endif
