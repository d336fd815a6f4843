/* ttgap audit */
#include <stdlib.h>

#include "cli/case_options.h"

enum { RUN = CLI_CASE_OPTIONS, OUTPUT, JUNIT, TIMEOUT, OPTIONS };

static const cli_option options[OPTIONS] = {
    CLI_CASE_OPTION_ROWS(1e5),
    [RUN] = {.name = "run",
             .type = CLI_TEXT,
             .value = "COMMAND",
             .help = "the validator, with {problem}, {schedule} and perhaps {original}",
             .required = true},
    [OUTPUT] = {.name = "output",
                .letter = 'o',
                .type = CLI_PATH,
                .value = "FOLDER",
                .help = "where to keep a reproducer of each kind of failure",
                .fallback = "ttgap-audit"},
    [JUNIT] = {.name = "junit", .type = CLI_PATH, .value = "FILE", .help = "also write JUnit XML"},
    [TIMEOUT] = {.name = "timeout",
                 .type = CLI_NUMBER,
                 .value = "SECONDS",
                 .help = "after how long a case counts as a hang",
                 .fallback = "5",
                 .least = 0.001,
                 .most = 1e6},
};

static ttg_status report(const ttg_audit *audit, const cli_value *values, ttg_error **error) {
    const char *junit = values[JUNIT].text;
    char *summary = NULL;
    ttg_status status = junit ? ttg_audit_write_junit(audit, junit, error) : TTG_OK;
    if (status == TTG_OK)
        status = ttg_audit_report(audit, values[OUTPUT].text, &summary, error);
    if (summary)
        fputs(summary, junit && ttg_file_is_stdout(junit) ? stderr : stdout);
    free(summary);
    return status == TTG_OK && ttg_audit_failure_count(audit) > 0 ? TTG_NO : status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const cli_value *values = arguments->values;
    ttg_cases *cases = NULL;
    ttg_audit *audit = NULL;
    ttg_status status =
        values[JUNIT].text ? ttg_file_check_writable(values[JUNIT].text, error) : TTG_OK;
    if (status == TTG_OK)
        status = cli_open_cases(arguments, &cases, error);
    if (status == TTG_OK)
        status = ttg_audit_command(cases, values[RUN].text, values[TIMEOUT].number, &audit, error);
    if (audit)
        status = report(audit, values, error);
    ttg_audit_free(audit);
    ttg_cases_free(cases);
    return status;
}

const cli_command cli_audit_command = {
    .name = "audit",
    .summary = "Find the faults of a validator that exits 0 for valid and 1 for invalid",
    .operands = "[PROBLEM SCHEDULE]",
    .least_operands = 0,
    .most_operands = 2,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap audit --run './validate {problem} {schedule}'\n"
                "  ttgap audit --run 'python3 check.py {problem} {schedule} --pins {original}' \\\n"
                "      network.json schedule.json --junit audit.xml\n",
    .run = run,
};
