/* ttgap analyze */
#include <stdio.h>
#include <stdlib.h>

#include "cli/command.h"

enum { JSON, SIMULATE, WORK_LIMIT, SEED, OPTIONS };

static const cli_option options[OPTIONS] = {
    [JSON] = {.name = "json", .type = CLI_FLAG, .help = "print the analysis as JSON"},
    [SIMULATE] = {.name = "simulate",
                  .type = CLI_FLAG,
                  .help = "also give the worst latency that a search by simulation reaches"},
    [WORK_LIMIT] = {"work-limit", 0, CLI_NUMBER, "UNITS",
                    "simulate for this much work (1 is about 1 s)", "1", .most = 1e9},
    [SEED] = {"seed", 0, CLI_INTEGER, "N", "start the simulation's choices from this", "0",
              .most = (double)INT64_MAX},
};

static ttg_status print(ttg_analysis *analysis, const cli_value *values, ttg_error **error) {
    ttg_status status = TTG_OK;
    char *text = NULL;
    if (values[SIMULATE].given)
        status = ttg_analysis_simulate(analysis, values[WORK_LIMIT].number,
                                       (uint64_t)values[SEED].integer, error);
    if (status == TTG_OK)
        status =
            (values[JSON].given ? ttg_analysis_json : ttg_analysis_text)(analysis, &text, error);
    if (text)
        fputs(text, stdout);
    free(text);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    ttg_problem *problem = NULL;
    ttg_schedule *schedule = NULL;
    ttg_analysis *analysis = NULL;
    ttg_status status = ttg_problem_read(arguments->operands[0], &problem, error);
    if (status == TTG_OK)
        status = ttg_schedule_read(arguments->operands[1], &schedule, error);
    if (status == TTG_OK)
        status = ttg_analyze(problem, schedule, &analysis, error);
    if (analysis && print(analysis, arguments->values, error) != TTG_OK)
        status = TTG_FAILURE;
    ttg_analysis_free(analysis);
    ttg_schedule_free(schedule);
    ttg_problem_free(problem);
    return status;
}

const cli_command cli_analyze_command = {
    .name = "analyze",
    .summary = "Bound the latency of rate-constrained traffic, and size tables and buffers",
    .operands = "PROBLEM SCHEDULE",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap analyze network.json schedule.json\n"
                "  ttgap analyze network.json schedule.json --simulate --json\n",
    .run = run,
};
