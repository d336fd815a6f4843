#include "cli/progress.h"

#include <stdio.h>

#define SILENT_SECONDS 10

void cli_show_progress(void *context, int64_t makespan, int64_t bound, double seconds) {
    cli_progress *last = context;
    bool news = makespan != last->makespan || bound != last->bound;
    bool milestone = makespan > 0 && (last->makespan <= 0 || makespan == bound);
    double due = news ? last->seconds * 1.2 + 0.02 : last->seconds + SILENT_SECONDS;
    if (seconds < due && !(news && (milestone || last->verbose)))
        return;
    *last = (cli_progress){last->scope, last->verbose, makespan, bound, seconds};
    fprintf(stderr, "%8.3f s  makespan %-14s  lower bound %s (%s)\n", seconds,
            makespan < 0 ? "none yet" : CLI_TIME(makespan), CLI_TIME(bound), last->scope);
}
