/* What the commands that run a solver share. */
#ifndef TTG_CLI_SEARCHING_H
#define TTG_CLI_SEARCHING_H

#include "cli/command.h"

/* The first options of each, in this order. */
enum { CLI_TIME_LIMIT, CLI_WORK_LIMIT, CLI_THREADS, CLI_SEED, CLI_SEARCH_OPTION_COUNT };

#define CLI_SEARCH_OPTIONS(seconds)                                                                \
    {"time-limit",           0,       CLI_NUMBER,           "SECONDS",                             \
     "stop after this long", seconds, .most = TTG_MAX_LIMIT},                                      \
        {"work-limit",                                                                             \
         0,                                                                                        \
         CLI_NUMBER,                                                                               \
         "UNITS",                                                                                  \
         "stop after this much work instead (1 is about 1 s); repeatable",                         \
         .most = TTG_MAX_LIMIT},                                                                   \
        {"threads",                                                                                \
         0,                                                                                        \
         CLI_INTEGER,                                                                              \
         "N",                                                                                      \
         "search on this many threads (default: one a core)",                                      \
         .least = 1,                                                                               \
         .most = TTG_MAX_THREADS},                                                                 \
    {                                                                                              \
        "seed", 0, CLI_INTEGER, "N", "start the random choices from this", "0",                    \
            .most = (double)INT64_MAX                                                              \
    }

/* A solver with those settings. */
ttg_status cli_solver_create(const cli_value *values, ttg_solver **solver, ttg_error **error);
/* From now on SIGINT, SIGTERM and SIGHUP interrupt the solver, in place of ending the program. */
void cli_catch_signals(ttg_solver *solver);
/* Accepts NULL. Signals stay caught, so that a late one cannot cut the writing short. */
void cli_solver_free(ttg_solver *solver);

/* Seconds on a monotonic clock. */
double cli_now(void);

#endif
