/* ttgap verify */
#include "model/verify.h"

#include "base/error.h"

#include "cli/command.h"
#include "format/pack.h"
#include "format/text.h"

enum { ORIGINAL, JSON, OPTIONS };

static const cli_option options[OPTIONS] = {
    [ORIGINAL] = {.name = "original",
                  .type = CLI_PATH,
                  .value = "SCHEDULE",
                  .help = "an earlier schedule whose cycles and hops must be kept"},
    [JSON] = {.name = "json", .type = CLI_FLAG, .help = "print the verdict as JSON"},
};

static void pack_violation(msgpack_packer *packer, const ttg_violation *violation) {
    int messages = (violation->messages[0] != NULL) + (violation->messages[1] != NULL);
    ttg_pack_map(packer, 3 + (violation->from != NULL) + (violation->actual != TTG_UNSTATED) +
                             (violation->limit != TTG_UNSTATED));
    ttg_pack_text_field(packer, "rule", ttg_rule_name(violation->rule));
    ttg_pack_list_field(packer, "messages", messages);
    for (int m = 0; m < messages; m++)
        ttg_pack_text(packer, violation->messages[m]);
    if (violation->from) {
        ttg_pack_list_field(packer, "link", 2);
        ttg_pack_text(packer, violation->from);
        ttg_pack_text(packer, violation->to);
    }
    ttg_pack_unless(packer, "actual_ns", violation->actual, TTG_UNSTATED);
    ttg_pack_unless(packer, "limit_ns", violation->limit, TTG_UNSTATED);
    ttg_pack_text_field(packer, "text", violation->text);
}

static ttg_status print_json(const ttg_verdict *verdict, ttg_error **error) {
    ttg_buffer buffer;
    msgpack_packer *packer = ttg_buffer_init(&buffer);
    ttg_pack_map(packer, 3);
    ttg_pack_text(packer, "valid");
    (verdict->violations.count ? msgpack_pack_false : msgpack_pack_true)(packer);
    ttg_pack_list_field(packer, "violations", verdict->violations.count);
    for (int v = 0; v < verdict->violations.count; v++)
        pack_violation(packer, &verdict->violations.items[v]);
    ttg_pack_list_field(packer, "notes", verdict->notes.count);
    for (int n = 0; n < verdict->notes.count; n++)
        ttg_pack_text(packer, verdict->notes.items[n]);
    return ttg_buffer_write(&buffer, "-", error);
}

static ttg_status print_text(const ttg_verdict *verdict, ttg_error **error) {
    (void)error;
    for (int n = 0; n < verdict->notes.count; n++)
        ttg_print(stdout, "note: %s\n", verdict->notes.items[n]);
    size_t count = ttg_verdict_violation_count(verdict);
    for (size_t v = 0; v < count; v++)
        ttg_print(stdout, "%s: %s\n", ttg_verdict_rule(verdict, v), ttg_verdict_text(verdict, v));
    if (count)
        printf("invalid: %zu violation%s\n", count, count == 1 ? "" : "s");
    else
        puts("valid: the schedule obeys every rule");
    return TTG_OK;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const cli_value *values = arguments->values;
    ttg_problem *problem = NULL;
    ttg_schedule *schedule = NULL, *original = NULL;
    ttg_verdict *verdict = NULL;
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
    if (verdict && (values[JSON].given ? print_json : print_text)(verdict, error) != TTG_OK)
        status = TTG_FAILURE;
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
