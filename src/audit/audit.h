/* Runs a validator over labelled cases, and sorts out what it gets wrong. */
#ifndef TTG_AUDIT_AUDIT_H
#define TTG_AUDIT_AUDIT_H

#include "mutate/files.h"
#include "mutate/mutator.h"

typedef struct {
    enum { TTG_ACCEPTS, TTG_REJECTS, TTG_CRASHES, TTG_HANGS } answer;
    int exit_code;     /* -1 where it gave none */
    char ending[64];   /* in words: "exit 1", "signal 11, Segmentation fault" */
    char output[1024]; /* the end of what it printed: any bytes but NUL */
    double seconds;
} ttg_reply;

/* Asks the validator about one case. Any status but TTG_OK ends the audit. */
typedef ttg_status ttg_validator(void *context, const ttg_case_files *files, double timeout,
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
    const ttg_mutator *mutator;
    uint64_t index; /* in its series */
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
} ttg_finding;

typedef struct {
    ttg_validator *validator;
    void *context;
    bool takes_original;
    double timeout;
    uint64_t seed;

    ttg_arena arena;
    TTG_VECTOR(ttg_trial) trials;
    TTG_VECTOR(ttg_finding) findings;
    int hangs_in_a_row;
    double slowest; /* of the runs that ended */
} ttg_audit;

/* Adds `count` trials. The mutator must outlive the audit. */
ttg_status ttg_audit_run(ttg_audit *audit, const ttg_mutator *mutator, int count,
                         ttg_error **error);
/* Blames each fault on a rule, and shrinks a reproducer for each finding. */
ttg_status ttg_audit_conclude(ttg_audit *audit, ttg_error **error);
void ttg_audit_free(ttg_audit *audit);

int ttg_audit_count(const ttg_audit *audit, ttg_outcome outcome);
/* "false accept", "false reject", "crash" or "hang". */
const char *ttg_fault_name(ttg_outcome fault);

/* A test suite for each rule, and a test case for each trial. */
ttg_status ttg_audit_write_junit(const ttg_audit *audit, const char *command, const char *path,
                                 ttg_error **error);

#endif
