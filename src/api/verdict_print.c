/* A verdict as `ttgap verify` prints it. */
#include "analysis/failures.h"
#include "format/file.h"
#include "format/text.h"
#include "model/verify.h"

static void pack_violation(msgpack_packer *packer, const ttg_violation *violation) {
    int messages = (violation->messages[0] != NULL) + (violation->messages[1] != NULL);
    ttg_pack_map(packer, 3 + violation->copy.given + (violation->from != NULL) +
                             (violation->actual != TTG_UNSTATED) +
                             (violation->limit != TTG_UNSTATED));
    ttg_pack_text_field(packer, "rule", ttg_rule_name(violation->rule));
    ttg_pack_list_field(packer, "messages", messages);
    for (int m = 0; m < messages; m++)
        ttg_pack_text(packer, violation->messages[m]);
    if (violation->copy.given)
        ttg_pack_integer_field(packer, "copy", violation->copy.value);
    if (violation->from) {
        ttg_pack_list_field(packer, "link", 2);
        ttg_pack_text(packer, violation->from);
        ttg_pack_text(packer, violation->to);
    }
    ttg_pack_unless(packer, "actual_ns", violation->actual, TTG_UNSTATED);
    ttg_pack_unless(packer, "limit_ns", violation->limit, TTG_UNSTATED);
    ttg_pack_text_field(packer, "text", violation->text);
}

ttg_status ttg_verdict_json(const ttg_verdict *verdict, const ttg_failures *failures, char **text,
                            ttg_error **error) {
    ttg_buffer buffer;
    size_t size;
    msgpack_packer *packer = ttg_buffer_init(&buffer);
    ttg_pack_map(packer, 3 + (failures != NULL));
    ttg_pack_boolean_field(packer, "valid", verdict->violations.count == 0);
    ttg_pack_list_field(packer, "violations", verdict->violations.count);
    for (int v = 0; v < verdict->violations.count; v++)
        pack_violation(packer, &verdict->violations.items[v]);
    ttg_pack_list_field(packer, "notes", verdict->notes.count);
    for (int n = 0; n < verdict->notes.count; n++)
        ttg_pack_text(packer, verdict->notes.items[n]);
    if (failures) {
        ttg_pack_text(packer, "single_failures");
        ttg_failures_pack(failures, packer);
    }
    return ttg_buffer_encode(&buffer, TTG_JSON, text, &size, error);
}

static ttg_status print_verdict(FILE *stream, const void *context, ttg_error **error) {
    const ttg_verdict *verdict = context;
    size_t count = ttg_verdict_violation_count(verdict);
    (void)error;
    for (int n = 0; n < verdict->notes.count; n++)
        ttg_print(stream, "note: %s\n", verdict->notes.items[n]);
    for (size_t v = 0; v < count; v++)
        ttg_print(stream, "%s: %s\n", ttg_verdict_rule(verdict, v), ttg_verdict_text(verdict, v));
    if (count)
        fprintf(stream, "invalid: %zu violation%s\n", count, count == 1 ? "" : "s");
    else
        fputs("valid: the schedule obeys every rule\n", stream);
    return TTG_OK;
}

ttg_status ttg_verdict_summary(const ttg_verdict *verdict, char **text, ttg_error **error) {
    return ttg_memory_print(print_verdict, verdict, text, NULL, error);
}
