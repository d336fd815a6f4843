#include "cli/searching.h"

#include <signal.h>
#include <time.h>

/* A signal handler can reach it no other way. */
static ttg_solver *_Atomic running;

static void interrupt(int signal_number) {
    (void)signal_number;
    ttg_solver *solver = running;
    if (solver)
        ttg_solver_interrupt(solver);
}

void cli_catch_signals(ttg_solver *solver) {
    running = solver;
    struct sigaction action = {.sa_handler = interrupt}, hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* not under nohup */
        sigaction(SIGHUP, &action, NULL);
}

/* The parser has checked every range. */
ttg_status cli_solver_create(const cli_value *values, ttg_solver **solver, ttg_error **error) {
    *solver = NULL;
    if (values[CLI_TIME_LIMIT].given && values[CLI_WORK_LIMIT].given)
        return CLI_FAIL(error, TTG_BAD_INPUT, "--work-limit replaces --time-limit; give only one");
    *solver = ttg_solver_create();
    if (!*solver)
        return CLI_OUT_OF_MEMORY(error);
    if (values[CLI_WORK_LIMIT].given)
        ttg_solver_set_work_limit(*solver, values[CLI_WORK_LIMIT].number);
    else
        ttg_solver_set_time_limit(*solver, values[CLI_TIME_LIMIT].number);
    if (values[CLI_THREADS].given)
        ttg_solver_set_threads(*solver, (int)values[CLI_THREADS].integer);
    return ttg_solver_set_seed(*solver, (uint64_t)values[CLI_SEED].integer);
}

void cli_solver_free(ttg_solver *solver) {
    running = NULL;
    ttg_solver_free(solver);
}

double cli_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
