/* ttgap export */
#include "cli/command.h"

enum { TO, OUTPUT, MAX_ENTRIES, OPTIONS };

static const cli_option options[OPTIONS] = {
    [TO] = {.name = "to",
            .type = CLI_CHOICE,
            .value = "csv|tsnkit|core4inet|yang|taprio",
            .help = "a send table, a simulator's input, or gate lists as YANG data or tc commands",
            .required = true},
    [OUTPUT] = {.name = "output",
                .letter = 'o',
                .type = CLI_PATH,
                .value = "PATH",
                .help = "the file for csv, and else a folder; for tsnkit also FOLDER/PREFIX",
                .required = true},
    [MAX_ENTRIES] = {.name = "max-entries",
                     .type = CLI_INTEGER,
                     .value = "N",
                     .help = "the longest gate list that a port takes; for taprio 31 unless given",
                     .least = 1,
                     .most = UINT32_MAX},
};

static ttg_status write_files(ttg_exporter *exporter, const cli_value *values, ttg_error **error) {
    const char *output = values[OUTPUT].text;
    ttg_status status = TTG_OK;
    if (values[MAX_ENTRIES].given)
        status =
            ttg_exporter_set(exporter, options[MAX_ENTRIES].name, values[MAX_ENTRIES].text, error);
    if (status == TTG_OK)
        status = ttg_export(exporter, values[TO].text, output, error);
    for (size_t n = 0; status == TTG_OK && n < ttg_exporter_line_count(exporter); n++)
        ttg_print(ttg_file_is_stdout(output) ? stderr : stdout, "%s\n",
                  ttg_exporter_line(exporter, n));
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    ttg_problem *problem = NULL;
    ttg_schedule *schedule = NULL;
    ttg_exporter *exporter = NULL;
    ttg_status status = ttg_problem_read(arguments->operands[0], &problem, error);
    if (status == TTG_OK)
        status = ttg_schedule_read(arguments->operands[1], &schedule, error);
    if (status == TTG_OK) {
        status = ttg_exporter_create(problem, schedule, &exporter, error);
        if (status == TTG_NO || status == TTG_BAD_INPUT)
            ttg_error_locate(error, arguments->operands[1]);
    }
    if (status == TTG_OK)
        status = write_files(exporter, arguments->values, error);
    ttg_exporter_free(exporter);
    ttg_schedule_free(schedule);
    ttg_problem_free(problem);
    return status;
}

const cli_command cli_export_command = {
    .name = "export",
    .summary = "Write a valid schedule as send tables, gate lists or a simulator's input",
    .operands = "PROBLEM SCHEDULE",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap export network.json schedule.json --to csv -o sends.csv\n"
                "  ttgap export network.json schedule.json --to tsnkit -o replay/network\n"
                "  ttgap export network.json schedule.json --to core4inet -o simulation\n"
                "  ttgap export network.json schedule.json --to yang --max-entries 63 -o gates\n",
    .run = run,
};
