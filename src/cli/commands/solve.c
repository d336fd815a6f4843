/* ttgap solve */
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

#include "cli/progress.h"
#include "cli/searching.h"

/* Of the time limit, each of --explain and --smt2 gets half, or this much if that is less. */
#define EXPLAIN_SECONDS 0.5
#define SMT2_SECONDS 2.0
/* Reading may pass the limit by this much, so that a tiny limit still gets a summary. */
#define READING_GRACE_SECONDS 0.5

enum {
    OUTPUT = CLI_SEARCH_OPTION_COUNT,
    ORIGINAL,
    SCOPE,
    METHOD,
    CROSS_CHECK,
    REQUIRE_PROOF,
    CERTIFICATE,
    SMT2,
    EXPLAIN,
    QUIET,
    VERBOSE,
    OPTIONS
};

static const cli_option options[OPTIONS] = {
    CLI_SEARCH_OPTIONS("60"),
    [OUTPUT] = {"output", 'o', CLI_PATH, "SCHEDULE",
                .help = "write the schedule here; - is standard output"},
    [ORIGINAL] = {"original", 0, CLI_PATH, "SCHEDULE",
                  "keep the cycles and hops of this earlier schedule", .updatable = true},
    [SCOPE] = {"scope", 0, CLI_CHOICE, "global|fixed-routes|fixed-routes-and-cycles",
               "stop once this is proved", .fallback = "global"},
    [METHOD] = {"method", 0, CLI_CHOICE, "auto|heuristic|staged|spt|smt", "how to search",
                .fallback = "auto"},
    [CROSS_CHECK] = {"cross-check", 0, CLI_FLAG, NULL,
                     .help = "prove the result twice, by dissimilar provers"},
    [REQUIRE_PROOF] = {"require-proof", 0, CLI_FLAG, NULL,
                       .help = "exit with 3 unless the scope is proved"},
    [CERTIFICATE] = {"certificate", 0, CLI_PATH, "FILE", "write the proof, for ttgap-check",
                     .writes = true},
    [SMT2] = {"smt2", 0, CLI_PATH, "FILE",
              "write \"is there a shorter schedule?\" for any SMT solver", .writes = true},
    [EXPLAIN] = {"explain", 0, CLI_FLAG, NULL, .help = "say what keeps the gap from being larger"},
    [QUIET] = {"quiet", 'q', CLI_FLAG, NULL, .help = "show no progress"},
    [VERBOSE] = {"verbose", 'v', CLI_FLAG, NULL,
                 .help = "show every change of the makespan or the bound"},
};

static const int outputs[] = {OUTPUT, CERTIFICATE, SMT2};

/* Nothing has been written yet, so there is nothing to tidy up. */
static void give_up_reading(int signal_number) {
    static const char text[] = "ttgap: unknown: the time limit passed while the files were being "
                               "read; raise --time-limit\n";
    (void)signal_number;
    _exit(write(STDERR_FILENO, text, sizeof text - 1) < 0 ? TTG_FAILURE : TTG_UNKNOWN);
}

/* 0 switches it off. */
static void set_reading_alarm(double seconds) {
    struct timeval due = {(time_t)seconds, (suseconds_t)(fmod(seconds, 1) * 1e6)};
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = give_up_reading}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = due}, NULL);
}

static ttg_status check_usage(const cli_value *values, ttg_error **error) {
    if (values[CROSS_CHECK].given && values[METHOD].integer != TTG_METHOD_AUTO)
        return CLI_FAIL(error, TTG_BAD_INPUT,
                        "--cross-check chooses its own engines; leave out --method");
    ttg_status status = TTG_OK;
    for (int i = 0; status == TTG_OK && i < CLI_COUNT(outputs); i++)
        if (values[outputs[i]].given)
            status = ttg_file_check_writable(values[outputs[i]].text, error);
    return status;
}

static FILE *summary_stream(const cli_value *values) {
    for (int i = 0; i < CLI_COUNT(outputs); i++)
        if (values[outputs[i]].given && ttg_file_is_stdout(values[outputs[i]].text))
            return stderr;
    return stdout;
}

/* What is left of the time limit, less what is kept for later steps. */
static void set_limit(ttg_solver *solver, const cli_value *values, double start, double kept) {
    double left = fmax(0, values[CLI_TIME_LIMIT].number - (cli_now() - start));
    if (!values[CLI_WORK_LIMIT].given)
        ttg_solver_set_time_limit(solver, left - fmin(left / 2, kept));
}

/* The parser has checked every range. */
static void configure(ttg_solver *solver, const cli_value *values, double start) {
    set_limit(solver, values, start,
              EXPLAIN_SECONDS * values[EXPLAIN].given + SMT2_SECONDS * values[SMT2].given);
    ttg_solver_set_scope(solver, (ttg_scope)values[SCOPE].integer);
    ttg_solver_set_method(solver, (ttg_method)values[METHOD].integer);
    ttg_solver_set_certify(solver, values[CERTIFICATE].given);
    ttg_solver_set_cross_check(solver, values[CROSS_CHECK].given);
    ttg_solver_set_price_pins(solver, true);
}

/* A run of the command. */
typedef struct {
    const cli_value *values;
    double start;
    ttg_solver *solver;
    ttg_result *result;
} job;

/* The schedule goes first, so that it survives a failure of the rest. */
static ttg_status write_files(const job *job, ttg_error **error) {
    const cli_value *values = job->values;
    const ttg_schedule *schedule = ttg_result_schedule(job->result);
    ttg_status status = TTG_OK;
    if (schedule && values[OUTPUT].given)
        status = ttg_schedule_write(schedule, values[OUTPUT].text, error);
    if (status == TTG_OK && values[CERTIFICATE].given)
        status = ttg_result_write_certificate(job->result, values[CERTIFICATE].text, error);
    set_limit(job->solver, values, job->start, EXPLAIN_SECONDS * values[EXPLAIN].given);
    if (status == TTG_OK && values[SMT2].given)
        status = ttg_result_write_smt2(job->result, job->solver, values[SMT2].text, error);
    return status;
}

/* Where a certificate is asked for, only what it carries counts as proved. */
static ttg_status require_proof(const ttg_result *result, const cli_value *values,
                                ttg_error **error) {
    const ttg_schedule *schedule = ttg_result_schedule(result);
    ttg_scope scope = (ttg_scope)values[SCOPE].integer;
    bool certified = values[CERTIFICATE].given;
    if (ttg_schedule_proved(schedule) <= scope)
        return TTG_OK;
    return CLI_FAIL(error, TTG_UNKNOWN,
                    "the scope %s was not %s; raise the limit, or narrow --scope",
                    ttg_scope_name(scope), certified ? "certified" : "proved");
}

/* A problem within the limits can have a schedule beyond them. */
static void warn_if_unreadable(FILE *stream, const ttg_schedule *schedule, const char *path) {
    enum { VALUES_PER_ITEM = 9, OTHER_VALUES = 22 }; /* of a message or a hop, and of the rest */
    int64_t items = 0;
    for (size_t m = 0; m < ttg_schedule_message_count(schedule); m++)
        items += 1 + (int64_t)ttg_schedule_hop_count(schedule, m);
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

static ttg_status print_explanation(FILE *stream, const job *job, ttg_error **error) {
    char *text;
    set_limit(job->solver, job->values, job->start, 0);
    ttg_status status = ttg_result_explain(job->result, job->solver, &text, error);
    if (status == TTG_OK)
        fprintf(stream, "\n%s", text);
    free(text);
    return status;
}

/* `answer` is that of ttg_solve. */
static ttg_status deliver(const job *job, ttg_status answer, ttg_error **error) {
    const cli_value *values = job->values;
    const ttg_schedule *schedule = ttg_result_schedule(job->result);
    FILE *stream = summary_stream(values);
    ttg_status status = write_files(job, error);
    if (status == TTG_OK && schedule && values[OUTPUT].given)
        warn_if_unreadable(stream, schedule, values[OUTPUT].text);
    fputs(ttg_result_summary(job->result), stream);
    if (schedule)
        fprintf(stream, "time          %.2f s%s\n", cli_now() - job->start,
                ttg_result_interrupted(job->result) ? ", interrupted" : "");
    if (status == TTG_OK && schedule && values[EXPLAIN].given)
        status = print_explanation(stream, job, error);
    if (status == TTG_OK && values[CROSS_CHECK].given && !ttg_result_cross_checked(job->result))
        return CLI_FAIL(
            error, TTG_UNKNOWN,
            "the cross-check is unfinished: the two provers did not both end within the limit");
    if (!schedule) /* that answer stands even without a certificate of it */
        return status == TTG_OK || status == TTG_UNKNOWN ? answer : status;
    if (status == TTG_OK && values[REQUIRE_PROOF].given)
        status = require_proof(job->result, values, error);
    return status;
}

static ttg_status solve(ttg_solver *solver, const ttg_problem *problem,
                        const ttg_schedule *original, const cli_arguments *arguments, double start,
                        ttg_error **error) {
    const cli_value *values = arguments->values;
    job job = {values, start, solver, NULL};
    cli_progress progress = {.scope = ttg_scope_name((ttg_scope)values[SCOPE].integer),
                             .verbose = values[VERBOSE].given};
    configure(job.solver, values, start);
    if (!values[QUIET].given)
        ttg_solver_set_progress(job.solver, cli_show_progress, &progress);
    cli_catch_signals(job.solver);
    ttg_status status = ttg_solve(job.solver, problem, original, &job.result, error);
    if (status == TTG_BAD_INPUT)
        ttg_error_locate(error, original ? values[ORIGINAL].text : arguments->operands[0]);
    if (job.result)
        status = deliver(&job, status, error);
    ttg_result_free(job.result);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const cli_value *values = arguments->values;
    double start = cli_now();
    ttg_problem *problem = NULL;
    ttg_schedule *original = NULL;
    ttg_solver *solver;
    ttg_status status = cli_solver_create(values, &solver, error);
    if (status == TTG_OK)
        status = check_usage(values, error);
    if (!values[CLI_WORK_LIMIT].given)
        set_reading_alarm(values[CLI_TIME_LIMIT].number + READING_GRACE_SECONDS);
    if (status == TTG_OK)
        status = ttg_problem_read(arguments->operands[0], &problem, error);
    if (status == TTG_OK && values[ORIGINAL].given)
        status = ttg_schedule_read(values[ORIGINAL].text, &original, error);
    set_reading_alarm(0);
    if (status == TTG_OK)
        status = solve(solver, problem, original, arguments, start, error);
    cli_solver_free(solver);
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
