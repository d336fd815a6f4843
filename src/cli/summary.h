/* What `solve` tells people: progress as it goes, and a summary at the end. */
#ifndef TTG_CLI_SUMMARY_H
#define TTG_CLI_SUMMARY_H

#include <stdatomic.h>
#include <stdio.h>

#include "ttgap.h"

typedef struct {
    ttg_scope scope;
    bool verbose;            /* a line for every change */
    int64_t makespan, bound; /* of the last line; these three start as 0 */
    double seconds;
} cli_progress;

/* A ttg_progress for standard error. Its lines thin out as the run goes on. */
void cli_show_progress(void *context, int64_t makespan, int64_t bound, double seconds);

/* `certified` adds what the certificate proves. */
void cli_print_summary(FILE *stream, const ttg_result *result, bool certified, double seconds);

/* About how long an explanation may take. */
#define CLI_EXPLAIN_SECONDS 0.5
/* `stop` cuts it short, which gives a weaker argument. */
ttg_status cli_print_explanation(FILE *stream, const ttg_result *result, const atomic_bool *stop,
                                 ttg_error **error);

#endif
