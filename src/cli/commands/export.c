/* ttgap export */
#include "export/export.h"

#include "base/error.h"
#include "cli/command.h"
#include "format/file.h"
#include "format/text.h"

enum { TO, OUTPUT, OPTIONS };

static const cli_option options[OPTIONS] = {
    [TO] = {.name = "to",
            .type = CLI_CHOICE,
            .value = "csv|tsnkit",
            .help = "a send table per device and port, or the tables of TSNKit's simulator",
            .required = true},
    [OUTPUT] = {.name = "output",
                .letter = 'o',
                .type = CLI_PATH,
                .value = "PATH",
                .help = "the file; for tsnkit FOLDER/PREFIX, or a folder",
                .required = true},
};

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    static ttg_exporter *const exporters[] = {ttg_export_csv, ttg_export_tsnkit};
    const char *output = arguments->values[OUTPUT].text;
    ttg_problem *problem = NULL;
    ttg_schedule *schedule = NULL;
    ttg_export job = {0};
    ttg_status status = ttg_problem_read(arguments->operands[0], &problem, error);
    if (status == TTG_OK)
        status = ttg_schedule_read(arguments->operands[1], &schedule, error);
    if (status == TTG_OK) {
        status = ttg_export_init(&job, problem, schedule, error);
        if (status == TTG_NO || status == TTG_BAD_INPUT)
            ttg_error_locate(error, arguments->operands[1]);
    }
    if (status == TTG_OK)
        status = exporters[arguments->values[TO].integer](&job, output, error);
    for (int n = 0; status == TTG_OK && n < job.report.count; n++)
        ttg_print(ttg_file_is_stdout(output) ? stderr : stdout, "%s\n", job.report.items[n]);
    ttg_export_free(&job);
    ttg_schedule_free(schedule);
    ttg_problem_free(problem);
    return status;
}

const cli_command cli_export_command = {
    .name = "export",
    .summary = "Write a valid schedule as send tables, or for TSNKit's simulator",
    .operands = "PROBLEM SCHEDULE",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap export network.json schedule.json --to csv -o sends.csv\n"
                "  ttgap export network.json schedule.json --to tsnkit -o replay/network\n",
    .run = run,
};
