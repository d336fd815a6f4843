/* ttgap join */
#include <stdio.h>

#include "cli/command.h"

enum { OUTPUT, CERTIFICATE, OPTIONS };

static const cli_option options[OPTIONS] = {
    [OUTPUT] = {"output", 'o', CLI_PATH, "SCHEDULE",
                "write the schedule here; - is standard output", .required = true},
    [CERTIFICATE] = {"certificate", 0, CLI_PATH, "FILE", "write the proof, for ttgap-check",
                     .writes = true},
};

static ttg_status list_open_parts(FILE *stream, const ttg_result *result, ttg_error **error) {
    size_t count = 0;
    for (; ttg_result_open_part(result, count); count++)
        ttg_print(stream, "open part     %s\n", ttg_result_open_part(result, count));
    if (count > 0)
        return CLI_FAIL(error, TTG_UNKNOWN,
                        "the proof is unfinished; prove or split the open parts, and join again");
    return CLI_FAIL(error, TTG_UNKNOWN,
                    "the proof is unfinished: parts are missing from the folder, or the "
                    "certificate has no room for it; split again");
}

/* `answer` is that of ttg_join. */
static ttg_status deliver(const ttg_result *result, ttg_status answer, const cli_value *values,
                          ttg_error **error) {
    const ttg_schedule *schedule = ttg_result_schedule(result);
    const char *certificate = values[CERTIFICATE].text;
    FILE *stream =
        ttg_file_is_stdout(values[OUTPUT].text) || (certificate && ttg_file_is_stdout(certificate))
            ? stderr
            : stdout;
    ttg_status status =
        schedule ? ttg_schedule_write(schedule, values[OUTPUT].text, error) : TTG_OK;
    if (status == TTG_OK && certificate && answer != TTG_UNKNOWN)
        status = ttg_result_write_certificate(result, certificate, error);
    fputs(ttg_result_summary(result), stream);
    if (status != TTG_OK)
        return status;
    bool finished = schedule ? ttg_schedule_proved(schedule) == TTG_SCOPE_GLOBAL : answer == TTG_NO;
    return finished ? answer : list_open_parts(stream, result, error);
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    ttg_solver *solver = ttg_solver_create();
    if (!solver)
        return CLI_OUT_OF_MEMORY(error);
    ttg_solver_set_certify(solver, arguments->values[CERTIFICATE].given);
    ttg_result *result;
    ttg_status status = ttg_join(solver, arguments->operands[0], &result, error);
    if (result)
        status = deliver(result, status, arguments->values, error);
    ttg_result_free(result);
    ttg_solver_free(solver);
    return status;
}

const cli_command cli_join_command = {
    .name = "join",
    .summary = "Merge the results of a proof's parts into one schedule and certificate",
    .operands = "FOLDER",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap join proof -o schedule.json --certificate proof.cert\n",
    .run = run,
};
