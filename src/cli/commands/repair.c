/* ttgap repair */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command.h"

enum { ORIGINAL, OUTPUT, MAX_MAKESPAN, TIME_LIMIT, WORK_LIMIT, SEED, OPTIONS };

static const cli_option options[OPTIONS] = {
    [ORIGINAL] = {"original", 0, CLI_PATH, "SCHEDULE", "the released schedule", .required = true,
                  .updatable = true},
    [OUTPUT] = {"output", 'o', CLI_PATH, "SCHEDULE",
                "write the repaired schedule here; - is standard output", .required = true},
    [MAX_MAKESPAN] = {"max-makespan", 0, CLI_TEXT, "TIME",
                      .help = "the longest makespan allowed: 750us, 0.75ms or 750000 (ns)"},
    [TIME_LIMIT] = {"time-limit", 0, CLI_NUMBER, "SECONDS", "stop after this long", "60",
                    .most = 1e9},
    [WORK_LIMIT] = {"work-limit", 0, CLI_NUMBER, "UNITS",
                    "stop after this much work instead (1 is about 1 s); repeatable", .most = 1e9},
    [SEED] = {"seed", 0, CLI_INTEGER, "N", "start the random choices from this", "0",
              .most = (double)INT64_MAX},
};

/* A signal handler can reach it no other way. */
static ttg_repairer *_Atomic running;

static void interrupt(int signal_number) {
    (void)signal_number;
    ttg_repairer *repairer = running;
    if (repairer)
        ttg_repairer_interrupt(repairer);
}

static bool parse_time(const char *text, int64_t *time) {
    static const struct {
        const char *name;
        int scale;
    } units[] = {{"", 0}, {"ns", 0}, {"us", 3}, {"µs", 3}, {"ms", 6}, {"s", 9}};
    char number[64];
    int length = (int)strspn(text, "0123456789.eE+-");
    const char *unit = text + length + strspn(text + length, " ");
    if (snprintf(number, sizeof number, "%.*s", length, text) >= (int)sizeof number)
        return false;
    for (int i = 0; i < CLI_COUNT(units); i++)
        if (strcmp(unit, units[i].name) == 0)
            return ttg_parse_decimal(number, units[i].scale, time);
    return false;
}

/* The parser has checked the other ranges. */
static ttg_status configure(ttg_repairer *repairer, const cli_value *values, ttg_error **error) {
    int64_t makespan;
    if (values[TIME_LIMIT].given && values[WORK_LIMIT].given)
        return CLI_FAIL(error, TTG_BAD_INPUT, "--work-limit replaces --time-limit; give only one");
    if (values[MAX_MAKESPAN].given && (!parse_time(values[MAX_MAKESPAN].text, &makespan) ||
                                       ttg_repairer_set_max_makespan(repairer, makespan) != TTG_OK))
        return CLI_FAIL(error, TTG_BAD_INPUT,
                        "--max-makespan: \"%s\" is no time in whole nanoseconds; write it as "
                        "750us, 0.75ms or 750000",
                        values[MAX_MAKESPAN].text);
    if (values[WORK_LIMIT].given)
        ttg_repairer_set_work_limit(repairer, values[WORK_LIMIT].number);
    else
        ttg_repairer_set_time_limit(repairer, values[TIME_LIMIT].number);
    ttg_repairer_set_seed(repairer, (uint64_t)values[SEED].integer);
    return ttg_file_check_writable(values[OUTPUT].text, error);
}

static ttg_status repair(ttg_repairer *repairer, const ttg_problem *problem,
                         const ttg_schedule *original, const cli_value *values, ttg_error **error) {
    ttg_schedule *repaired;
    char *summary = NULL;
    running = repairer;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt}, NULL);
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = interrupt}, NULL);
    ttg_status status = ttg_repair(repairer, problem, original, &repaired, error);
    running = NULL;
    if (status == TTG_BAD_INPUT)
        ttg_error_locate(error, values[ORIGINAL].text);
    if (status == TTG_OK)
        status = ttg_schedule_write(repaired, values[OUTPUT].text, error);
    if (status == TTG_OK)
        status = ttg_repair_summary(problem, original, repaired, &summary, error);
    if (summary)
        fputs(summary, ttg_file_is_stdout(values[OUTPUT].text) ? stderr : stdout);
    free(summary);
    ttg_schedule_free(repaired);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const cli_value *values = arguments->values;
    ttg_problem *problem = NULL;
    ttg_schedule *original = NULL;
    ttg_repairer *repairer = ttg_repairer_create();
    ttg_status status = repairer ? configure(repairer, values, error) : CLI_OUT_OF_MEMORY(error);
    if (status == TTG_OK)
        status = ttg_problem_read(arguments->operands[0], &problem, error);
    if (status == TTG_OK)
        status = ttg_schedule_read(values[ORIGINAL].text, &original, error);
    if (status == TTG_OK)
        status = repair(repairer, problem, original, values, error);
    ttg_schedule_free(original);
    ttg_problem_free(problem);
    ttg_repairer_free(repairer);
    return status;
}

const cli_command cli_repair_command = {
    .name = "repair",
    .summary = "Move the fewest released messages that make a changed problem fit",
    .operands = "PROBLEM",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .option_count = OPTIONS,
    .examples =
        "  ttgap repair grown.json --original released.json -o next.json\n"
        "  ttgap repair grown.json --original released.json -o next.json --max-makespan 750us\n",
    .run = run,
};
