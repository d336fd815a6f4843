#include "certificate/certificate.h"

#include <stdlib.h>

#include "base/error.h"
#include "certificate/digest.h"
#include "format/file.h"
#include "format/pack.h"

/* The proofs together stay within what the checker reads, leaving room for the schedule. */
#define MAX_PROOFS_BYTES (220 << 20)

/* Picks the proofs that say more than a wider one; returns the bound that they give the scope. */
static ttg_time select_proofs(const ttg_evidence *evidence, int scope, bool *selected) {
    ttg_time bound = 0;
    int64_t size = 0;
    for (int wider = 0; wider <= scope; wider++) {
        const ttg_proof *proof = evidence->proofs[wider];
        selected[wider] = proof && proof->bound > bound &&
                          size + proof->steps.count <= MAX_PROOFS_BYTES &&
                          (evidence->schedule || wider == TTG_SCOPE_GLOBAL);
        if (selected[wider]) {
            bound = proof->bound;
            size += proof->steps.count;
        }
    }
    return bound;
}

ttg_time ttg_certified_bound(const ttg_evidence *evidence, ttg_scope scope) {
    bool selected[TTG_SCOPES];
    return select_proofs(evidence, (int)scope, selected);
}

static void pack_claims(msgpack_packer *packer, const ttg_evidence *evidence) {
    ttg_pack_text(packer, "feasible");
    if (!evidence->schedule) {
        msgpack_pack_false(packer);
        ttg_pack_text_field(packer, "proved", ttg_scope_name(TTG_SCOPE_GLOBAL));
        ttg_pack_text(packer, "lower_bound_ns");
        msgpack_pack_nil(packer);
        ttg_pack_text(packer, "schedule");
        msgpack_pack_nil(packer);
        return;
    }
    ttg_schedule schedule = *evidence->schedule; /* shares the entries */
    schedule.proved = TTG_SCOPE_NONE;
    schedule.proved_by = NULL; /* a certificate holds only claims that can be checked */
    msgpack_pack_true(packer);
    ttg_pack_text(packer, "lower_bound_ns");
    ttg_pack_map(packer, TTG_SCOPES);
    for (ttg_scope scope = 0; scope < TTG_SCOPES; scope++) {
        schedule.lower_bound[scope] = ttg_certified_bound(evidence, scope);
        ttg_pack_integer_field(packer, ttg_scope_name(scope), schedule.lower_bound[scope]);
        if (schedule.proved == TTG_SCOPE_NONE && schedule.lower_bound[scope] == schedule.makespan)
            schedule.proved = scope;
    }
    ttg_pack_text_field(packer, "proved", ttg_scope_name(schedule.proved));
    ttg_pack_text(packer, "schedule");
    ttg_schedule_pack(&schedule, packer);
}

/* The oldest that can hold the evidence, so that released checkers go on working. */
static int version_of(const ttg_evidence *evidence) {
    const ttg_instance *instance = evidence->instance;
    bool newer = ttg_problem_has_new_rules(instance->stated) ||
                 (instance->original && ttg_schedule_version(instance->original) > 1);
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        newer |= evidence->proofs[scope] && evidence->proofs[scope]->needs_version_2;
    return newer ? 2 : 1;
}

static void pack_names(msgpack_packer *packer, const ttg_evidence *evidence) {
    const ttg_problem *problem = evidence->instance->problem;
    bool with_copies = version_of(evidence) > 1;
    ttg_pack_list_field(packer, "links", problem->link_count);
    for (int l = 0; l < problem->link_count; l++) {
        msgpack_pack_array(packer, 2);
        ttg_pack_text(packer, problem->nodes[problem->links[l].from].name);
        ttg_pack_text(packer, problem->nodes[problem->links[l].to].name);
    }
    ttg_pack_list_field(packer, "messages", problem->message_count);
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_message *message = &problem->messages[evidence->order ? evidence->order[m] : m];
        if (with_copies)
            msgpack_pack_array(packer, 2);
        ttg_pack_text(packer, message->name);
        if (with_copies)
            msgpack_pack_int(packer, message->copy);
    }
}

static void pack_refutations(ttg_buffer *buffer, const ttg_evidence *evidence) {
    msgpack_packer *packer = &buffer->packer;
    bool selected[TTG_SCOPES];
    select_proofs(evidence, TTG_SCOPES - 1, selected);
    ttg_pack_list_field(packer, "refutations", selected[0] + selected[1] + selected[2]);
    for (int scope = 0; scope < TTG_SCOPES; scope++) {
        const ttg_proof *proof = evidence->proofs[scope];
        if (!selected[scope])
            continue;
        ttg_pack_map(packer, 4 + (proof->grid > 0));
        if (proof->grid > 0)
            ttg_pack_integer_field(packer, "grid_ns", proof->grid);
        ttg_pack_text_field(packer, "scope", ttg_scope_name(proof->scope));
        ttg_pack_integer_field(packer, "bound_ns", proof->bound);
        ttg_pack_text(packer, "symmetry");
        ttg_buffer_append(buffer, (char *)proof->symmetry.items, (size_t)proof->symmetry.count);
        ttg_pack_text(packer, "steps");
        ttg_buffer_append(buffer, (char *)proof->steps.items, (size_t)proof->steps.count);
    }
}

ttg_status ttg_certificate_encode(const ttg_evidence *evidence, char **bytes, size_t *size,
                                  ttg_error **error) {
    const ttg_instance *instance = evidence->instance;
    if (!evidence->schedule &&
        ttg_certified_bound(evidence, TTG_SCOPE_GLOBAL) <= instance->integration_cycle)
        return TTG_FAIL(error, TTG_UNKNOWN,
                        "no certificate: there is neither a schedule nor a checkable proof that "
                        "none exists; a higher limit may find one");
    ttg_digest problem, original;
    if (!ttg_digest_problem(instance->stated, instance->integration_cycle, &problem) ||
        (instance->original && !ttg_digest_original(instance->original, &original)))
        return ttg_out_of_memory(error);
    ttg_buffer buffer;
    msgpack_packer *packer = ttg_buffer_init(&buffer);
    ttg_pack_map(packer, 12);
    ttg_pack_text_field(packer, "format", "ttgap-certificate");
    ttg_pack_integer_field(packer, "version", version_of(evidence));
    ttg_pack_text(packer, "producer");
    ttg_pack_map(packer, evidence->producer_count);
    for (int i = 0; i < evidence->producer_count; i++)
        ttg_pack_text_field(packer, evidence->producer[i].key, evidence->producer[i].text);
    ttg_pack_text_field(packer, "problem_sha256", problem.hex);
    ttg_pack_text(packer, "original_sha256");
    if (instance->original)
        ttg_pack_text(packer, original.hex);
    else
        msgpack_pack_nil(packer);
    pack_claims(packer, evidence);
    pack_names(packer, evidence);
    pack_refutations(&buffer, evidence);
    return ttg_buffer_encode(&buffer, TTG_MSGPACK, bytes, size, error);
}

ttg_status ttg_certificate_write(const ttg_evidence *evidence, const char *path,
                                 ttg_error **error) {
    char *bytes = NULL;
    size_t size = 0;
    ttg_status status = ttg_certificate_encode(evidence, &bytes, &size, error);
    if (status == TTG_OK)
        status = ttg_file_write(path, bytes, size, error);
    free(bytes);
    return status;
}
