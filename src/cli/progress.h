/* The lines that `solve` prints while it runs. */
#ifndef TTG_CLI_PROGRESS_H
#define TTG_CLI_PROGRESS_H

#include "cli/command.h"

/* Starts with only the first two set; the rest is the last line shown. */
typedef struct {
    const char *scope;
    bool verbose;
    int64_t makespan, bound;
    double seconds;
} cli_progress;

/* To standard error: ever more rarely, unless verbose. The context is a cli_progress. */
ttg_progress cli_show_progress;

#endif
