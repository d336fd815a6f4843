/* ttgap diff */
#include <stdio.h>
#include <stdlib.h>

#include "cli/command.h"

enum { JSON, OPTIONS };

static const cli_option options[OPTIONS] = {
    [JSON] = {.name = "json", .type = CLI_FLAG, .help = "print the changes as JSON"},
};

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    ttg_schedule *schedules[2] = {NULL, NULL};
    ttg_diff *diff = NULL;
    char *text = NULL;
    ttg_status status = TTG_OK;
    for (int i = 0; status == TTG_OK && i < 2; i++)
        status = ttg_schedule_read(arguments->operands[i], &schedules[i], error);
    if (status == TTG_OK)
        status = ttg_diff_schedules(schedules[0], schedules[1], &diff, error);
    if (diff && (arguments->values[JSON].given ? ttg_diff_json : ttg_diff_text)(diff, &text,
                                                                                error) != TTG_OK)
        status = TTG_FAILURE;
    if (text)
        fputs(text, stdout);
    free(text);
    ttg_diff_free(diff);
    ttg_schedule_free(schedules[0]);
    ttg_schedule_free(schedules[1]);
    return status;
}

const cli_command cli_diff_command = {
    .name = "diff",
    .summary = "List the messages and the devices' tables that differ between two schedules",
    .operands = "OLD NEW",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap diff released.json repaired.json\n",
    .run = run,
};
