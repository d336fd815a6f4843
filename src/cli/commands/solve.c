/* ttgap solve */
#include <math.h>
#include <signal.h>
#include <sys/stat.h>

#include "base/error.h"
#include "cli/command.h"
#include "cli/summary.h"
#include "encodings/smt/smt2.h"
#include "format/file.h"
#include "model/limits.h"
#include "solve/result.h"
#include "solve/watchdog.h"

enum {
    OUTPUT,
    ORIGINAL,
    TIME_LIMIT,
    WORK_LIMIT,
    THREADS,
    SEED,
    SCOPE,
    METHOD,
    REQUIRE_PROOF,
    CERTIFICATE,
    SMT2,
    EXPLAIN,
    QUIET,
    VERBOSE,
    OPTIONS
};

static const cli_option options[OPTIONS] = {
    [OUTPUT] = {"output", 'o', CLI_PATH, "SCHEDULE",
                "write the schedule here; - is standard output"},
    [ORIGINAL] = {"original", 0, CLI_PATH, "SCHEDULE",
                  "keep the cycles and hops of this earlier schedule", .updatable = true},
    [TIME_LIMIT] = {"time-limit", 0, CLI_NUMBER, "SECONDS", "stop after this long", "60", 0,
                    TTG_MAX_LIMIT},
    [WORK_LIMIT] = {"work-limit", 0, CLI_NUMBER, "UNITS",
                    "stop after this much work instead (1 is about 1 s); repeatable", NULL, 0,
                    TTG_MAX_LIMIT},
    [THREADS] = {"threads", 0, CLI_INTEGER, "N",
                 "search on this many threads (default: one a core)", NULL, 1, TTG_MAX_THREADS},
    [SEED] = {"seed", 0, CLI_INTEGER, "N", "start the random choices from this", "0", 0,
              (double)INT64_MAX},
    [SCOPE] = {"scope", 0, CLI_CHOICE, "global|fixed-routes|fixed-routes-and-cycles",
               "stop once this is proved", "global"},
    [METHOD] = {"method", 0, CLI_CHOICE, "auto|heuristic|staged|spt", "how to search", "auto"},
    [REQUIRE_PROOF] = {"require-proof", 0, CLI_FLAG, NULL,
                       "exit with 3 unless the scope is proved"},
    [CERTIFICATE] = {"certificate", 0, CLI_PATH, "FILE", "write the proof, for ttgap-check",
                     .writes = true},
    [SMT2] = {"smt2", 0, CLI_PATH, "FILE",
              "write \"is there a shorter schedule?\" for any SMT solver", .writes = true},
    [EXPLAIN] = {"explain", 0, CLI_FLAG, NULL, "say what keeps the gap from being larger"},
    [QUIET] = {"quiet", 'q', CLI_FLAG, NULL, "show no progress"},
    [VERBOSE] = {"verbose", 'v', CLI_FLAG, NULL, "show every change of the makespan or the bound"},
};

static const int outputs[] = {OUTPUT, CERTIFICATE, SMT2};

/* A signal handler can reach them no other way. */
static ttg_solver *_Atomic running;
static atomic_bool signalled_late; /* after the search */

static void interrupt(int signal_number) {
    (void)signal_number;
    ttg_solver *solver = running;
    if (solver)
        ttg_solver_interrupt(solver);
    else
        signalled_late = true;
}

/* The handler stays, so that a late signal cannot cut the writing short. */
static void catch_signals(ttg_solver *solver) {
    running = solver;
    signalled_late = false;
    struct sigaction action = {.sa_handler = interrupt}, hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* not under nohup */
        sigaction(SIGHUP, &action, NULL);
}

static ttg_status check_usage(const cli_value *values, ttg_error **error) {
    if (values[TIME_LIMIT].given && values[WORK_LIMIT].given)
        return TTG_FAIL(error, TTG_BAD_INPUT, "--work-limit replaces --time-limit; give only one");
    ttg_status status = TTG_OK;
    for (int i = 0; status == TTG_OK && i < TTG_COUNT(outputs); i++)
        if (values[outputs[i]].given)
            status = ttg_file_check_writable(values[outputs[i]].text, error);
    return status;
}

static FILE *summary_stream(const cli_value *values) {
    for (int i = 0; i < TTG_COUNT(outputs); i++)
        if (values[outputs[i]].given && ttg_file_is_stdout(values[outputs[i]].text))
            return stderr;
    return stdout;
}

/* Reading has taken `elapsed` of the limit, and an explanation will take its part. */
static double search_seconds(const cli_value *values, double elapsed) {
    double left = fmax(0, values[TIME_LIMIT].number - elapsed);
    return values[EXPLAIN].given ? left - fmin(left / 2, CLI_EXPLAIN_SECONDS) : left;
}

/* The parser has checked every range. */
static void configure(ttg_solver *solver, const cli_value *values, double elapsed) {
    if (values[WORK_LIMIT].given)
        ttg_solver_set_work_limit(solver, values[WORK_LIMIT].number);
    else
        ttg_solver_set_time_limit(solver, search_seconds(values, elapsed));
    if (values[THREADS].given)
        ttg_solver_set_threads(solver, (int)values[THREADS].integer);
    ttg_solver_set_seed(solver, (uint64_t)values[SEED].integer);
    ttg_solver_set_scope(solver, (ttg_scope)values[SCOPE].integer);
    ttg_solver_set_method(solver, (ttg_method)values[METHOD].integer);
    ttg_solver_set_certify(solver, values[CERTIFICATE].given);
}

static ttg_status write_smt2(const ttg_result *result, const cli_value *values, ttg_error **error) {
    const ttg_plan *plan = ttg_plan_of(result->incumbent.best);
    ttg_question question = {.instance = result->instance,
                             .scope = plan ? (ttg_scope)values[SCOPE].integer : TTG_SCOPE_GLOBAL,
                             .basis = plan,
                             .horizon = ttg_incumbent_target(&result->incumbent) - 1};
    return ttg_smt2_write(&question, values[SMT2].text, &signalled_late, error);
}

/* The schedule goes first, so that it survives a failure of the rest. */
static ttg_status write_files(const ttg_result *result, const cli_value *values,
                              ttg_error **error) {
    ttg_status status = TTG_OK;
    if (result->schedule && values[OUTPUT].given)
        status = ttg_schedule_write(result->schedule, values[OUTPUT].text, error);
    if (status == TTG_OK && values[CERTIFICATE].given)
        status = ttg_result_write_certificate(result, values[CERTIFICATE].text, error);
    if (status == TTG_OK && values[SMT2].given)
        status = write_smt2(result, values, error);
    return status;
}

/* Where a certificate is asked for, only what it carries counts as proved. */
static ttg_status require_proof(const ttg_result *result, const cli_value *values,
                                ttg_error **error) {
    ttg_scope scope = (ttg_scope)values[SCOPE].integer;
    bool certified = values[CERTIFICATE].given;
    ttg_time bound = certified ? ttg_result_certified_bound(result, scope)
                               : ttg_incumbent_bound(&result->incumbent, scope);
    if (bound == result->schedule->makespan)
        return TTG_OK;
    return TTG_FAIL(error, TTG_UNKNOWN,
                    "the scope %s was not %s; raise the limit, or narrow --scope",
                    ttg_scope_name(scope), certified ? "certified" : "proved");
}

/* A problem within the limits can have a schedule beyond them. */
static void warn_if_unreadable(FILE *stream, const ttg_result *result, const char *path) {
    enum { VALUES_PER_ITEM = 9, OTHER_VALUES = 22 }; /* of a message or a hop, and of the rest */
    const ttg_plan *plan = result->incumbent.best->plan;
    int64_t items = (int64_t)plan->placements.count + plan->hops.count;
    struct stat facts;
    if (VALUES_PER_ITEM * items + OTHER_VALUES > TTG_MAX_VALUES)
        fprintf(stream,
                "note: ttgap cannot read this schedule back: it is above the limit of %d values\n",
                TTG_MAX_VALUES);
    else if (stat(path, &facts) == 0 && facts.st_size > TTG_MAX_FILE_BYTES)
        fprintf(stream,
                "note: ttgap cannot read this schedule back: it is above the limit of %d MiB; a "
                ".msgpack file is smaller than JSON\n",
                TTG_MAX_FILE_BYTES >> 20);
}

static ttg_status deliver(const ttg_result *result, const cli_value *values, double start,
                          ttg_error **error) {
    FILE *stream = summary_stream(values);
    ttg_status status = write_files(result, values, error);
    if (status == TTG_OK && result->schedule && values[OUTPUT].given)
        warn_if_unreadable(stream, result, values[OUTPUT].text);
    cli_print_summary(stream, result, status == TTG_OK && values[CERTIFICATE].given,
                      ttg_now() - start);
    if (!result->schedule) /* that answer stands even without a certificate of it */
        return status == TTG_OK || status == TTG_UNKNOWN ? result->status : status;
    if (status == TTG_OK && values[EXPLAIN].given)
        status = cli_print_explanation(stream, result, &signalled_late, error);
    if (status == TTG_OK && values[REQUIRE_PROOF].given)
        status = require_proof(result, values, error);
    return status;
}

static ttg_status solve(const ttg_problem *problem, const ttg_schedule *original,
                        const cli_arguments *arguments, double start, ttg_error **error) {
    const cli_value *values = arguments->values;
    ttg_solver *solver = ttg_solver_create();
    if (!solver)
        return ttg_out_of_memory(error);
    cli_progress progress = {.scope = (ttg_scope)values[SCOPE].integer,
                             .verbose = values[VERBOSE].given};
    configure(solver, values, ttg_now() - start);
    if (!values[QUIET].given)
        ttg_solver_set_progress(solver, cli_show_progress, &progress);
    catch_signals(solver);
    ttg_result *result;
    ttg_status status = ttg_solve(solver, problem, original, &result, error);
    running = NULL;
    ttg_solver_free(solver);
    if (status == TTG_BAD_INPUT)
        ttg_error_locate(error, original ? values[ORIGINAL].text : arguments->operands[0]);
    if (result)
        status = deliver(result, values, start, error);
    ttg_result_free(result);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const cli_value *values = arguments->values;
    double start = ttg_now();
    ttg_problem *problem = NULL;
    ttg_schedule *original = NULL;
    ttg_status status = check_usage(values, error);
    if (status == TTG_OK)
        status = ttg_problem_read(arguments->operands[0], &problem, error);
    if (status == TTG_OK && values[ORIGINAL].given)
        status = ttg_schedule_read(values[ORIGINAL].text, &original, error);
    if (status == TTG_OK)
        status = solve(problem, original, arguments, start, error);
    ttg_schedule_free(original);
    ttg_problem_free(problem);
    return status;
}

const cli_command cli_solve_command = {
    .name = "solve",
    .summary = "Find routes, cycles and offsets with the largest gap, and prove it",
    .operands = "PROBLEM",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap solve network.json -o schedule.json\n"
                "  ttgap solve network.json -o schedule.json --certificate proof.msgpack\n"
                "  ttgap solve grown.json --original schedule.json -o next.json --time-limit 10\n",
    .run = run,
};
