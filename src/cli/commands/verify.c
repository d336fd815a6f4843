/* ttgap verify */
#include <stdio.h>
#include <stdlib.h>

#include "cli/command.h"

enum { ORIGINAL, FAILURES, JSON, OPTIONS };

static const cli_option options[OPTIONS] = {
    [ORIGINAL] = {.name = "original",
                  .type = CLI_PATH,
                  .value = "SCHEDULE",
                  .help = "an earlier schedule whose cycles and hops must be kept"},
    [FAILURES] = {.name = "failures",
                  .type = CLI_FLAG,
                  .help =
                      "list what each single failure cuts off (default where there are copies)"},
    [JSON] = {.name = "json", .type = CLI_FLAG, .help = "print the verdict as JSON"},
};

static bool has_copies(const ttg_schedule *schedule) {
    for (size_t m = 0; m < ttg_schedule_message_count(schedule); m++)
        for (size_t h = 0; h < ttg_schedule_hop_count(schedule, m); h++)
            if (ttg_schedule_hop_copy(schedule, m, h) > 0)
                return true;
    return false;
}

/* The verdict is the last line. */
static ttg_status print(const ttg_verdict *verdict, const ttg_failures *failures, bool json,
                        ttg_error **error) {
    char *cuts = NULL, *text = NULL;
    ttg_status status = json ? ttg_verdict_json(verdict, failures, &text, error)
                             : ttg_verdict_summary(verdict, &text, error);
    if (status == TTG_OK && failures && !json)
        status = ttg_failures_text(failures, &cuts, error);
    if (status == TTG_OK)
        printf("%s%s", cuts ? cuts : "", text);
    free(cuts);
    free(text);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const cli_value *values = arguments->values;
    ttg_problem *problem = NULL;
    ttg_schedule *schedule = NULL, *original = NULL;
    ttg_verdict *verdict = NULL;
    ttg_failures *failures = NULL;
    ttg_status status = ttg_problem_read(arguments->operands[0], &problem, error);
    if (status == TTG_OK)
        status = ttg_schedule_read(arguments->operands[1], &schedule, error);
    if (status == TTG_OK && values[ORIGINAL].given)
        status = ttg_schedule_read(values[ORIGINAL].text, &original, error);
    if (status == TTG_OK) {
        status = ttg_verify(problem, schedule, original, &verdict, error);
        if (status == TTG_BAD_INPUT)
            ttg_error_locate(error, original ? values[ORIGINAL].text : arguments->operands[1]);
    }
    if (status == TTG_OK && (values[FAILURES].given || has_copies(schedule)))
        status = ttg_find_failures(problem, schedule, &failures, error);
    if (verdict && status != TTG_FAILURE &&
        print(verdict, failures, values[JSON].given, error) != TTG_OK)
        status = TTG_FAILURE;
    ttg_failures_free(failures);
    ttg_verdict_free(verdict);
    ttg_schedule_free(original);
    ttg_schedule_free(schedule);
    ttg_problem_free(problem);
    return status;
}

const cli_command cli_verify_command = {
    .name = "verify",
    .summary = "Check a schedule against every rule, and list each violation",
    .operands = "PROBLEM SCHEDULE",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap verify network.json schedule.json\n"
                "  ttgap verify network.json new.json --original old.json --json\n",
    .run = run,
};
