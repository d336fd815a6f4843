/* ttgap mutate */
#include <stdio.h>
#include <stdlib.h>

#include "cli/case_options.h"

enum { OUTPUT = CLI_CASE_OPTIONS, OPTIONS };

static const cli_option options[OPTIONS] = {
    CLI_CASE_OPTION_ROWS(1e6),
    [OUTPUT] = {.name = "output",
                .letter = 'o',
                .type = CLI_PATH,
                .value = "FOLDER",
                .help = "where to write the cases and manifest.json",
                .required = true},
};

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    ttg_cases *cases;
    char *summary = NULL;
    ttg_status status = cli_open_cases(arguments, &cases, error);
    if (status == TTG_OK)
        status = ttg_cases_write(cases, arguments->values[OUTPUT].text, &summary, error);
    if (summary)
        fputs(summary, stdout);
    free(summary);
    ttg_cases_free(cases);
    return status;
}

const cli_command cli_mutate_command = {
    .name = "mutate",
    .summary = "Write labelled schedules that are just valid or just invalid",
    .operands = "PROBLEM SCHEDULE",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap mutate network.json schedule.json -o cases\n"
                "  ttgap mutate network.json schedule.json -o cases --count 1000 --seed 7\n",
    .run = run,
};
