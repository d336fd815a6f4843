/* Whatever the bytes of a certificate, all that the checker confirms is true. */
#include "certificate/digest.h"
#include "certificates/input.h"
#include "format/document.h"
#include "support/exhaustive.h"
#include "support/judges.h"

enum { DIGITS = 64 };

/* No fuzzer guesses a SHA-256. `key` ends with the head of a text of 64 bytes. */
static void forge(char *bytes, size_t size, const char *key, const ttg_digest *digest) {
    char *found = size > DIGITS ? memmem(bytes, size - DIGITS, key, strlen(key)) : NULL;
    if (found)
        memcpy(found + strlen(key), digest->hex, DIGITS);
}

static chk_file with_true_digests(const tiny_case *tiny, const uint8_t *data, size_t size) {
    char *bytes = malloc(size);
    ttg_digest digest;
    NEED(bytes && ttg_digest_problem(tiny->problem, tiny->instance->integration_cycle, &digest));
    forge(memcpy(bytes, data, size), size, "problem_sha256\xd9\x40", &digest);
    if (tiny->original && ttg_digest_original(tiny->original, &digest))
        forge(bytes, size, "original_sha256\xd9\x40", &digest);
    return (chk_file){"certificate", bytes, size};
}

/* As the library reads it; NULL where that is stricter than the checker. */
static ttg_schedule *embedded_schedule(chk_file certificate) {
    ttg_document document;
    ttg_buffer packed;
    ttg_schedule *schedule = NULL;
    msgpack_packer *packer = ttg_buffer_init(&packed);
    if (ttg_document_parse(certificate.bytes, certificate.size, &document, NULL) == TTG_OK) {
        msgpack_object_map top = document.tree.data.via.map;
        for (const msgpack_object_kv *field = top.ptr; field < top.ptr + top.size; field++)
            if (field->key.via.str.size == 8 && !memcmp(field->key.via.str.ptr, "schedule", 8))
                msgpack_pack_object(packer, field->val);
        ttg_schedule_parse(packed.bytes.items, (size_t)packed.bytes.count, &schedule, NULL);
    }
    free(packed.bytes.items);
    ttg_document_free(&document);
    return schedule;
}

static void require_true(const tiny_case *tiny, const chk_verdict *verdict,
                         const ttg_schedule *schedule) {
    ttg_verdict *rules = NULL;
    REQUIRE(!schedule || !ttg_verify(tiny->problem, schedule, tiny->original, &rules, NULL),
            "the checker accepts an invalid schedule");
    ttg_plan *plan = schedule ? ttg_plan_from_schedule(tiny->instance, schedule) : NULL;
    for (ttg_scope scope = 0; scope < (plan ? TTG_SCOPES : 1); scope++) {
        ttg_time optimum = exhaustive_optimum(tiny->instance, scope, plan, NULL);
        ttg_time bound = verdict->feasible ? verdict->lower_bound_ns[scope] : EXHAUSTIVE_INFEASIBLE;
        REQUIRE(optimum == EXHAUSTIVE_GAVE_UP || bound <= optimum,
                "the checker confirms the %s bound %" PRId64 ", above the optimum %" PRId64,
                ttg_scope_name(scope), bound, optimum);
    }
    ttg_plan_free(plan);
    ttg_verdict_free(rules);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size <= PROBLEM_BYTES)
        return 0;
    tiny_case tiny = create_problem(data);
    chk_file certificate = with_true_digests(&tiny, data + PROBLEM_BYTES, size - PROBLEM_BYTES);
    chk_verdict verdict;
    chk_status status = fuzz_check(tiny.problem, tiny.original, certificate, &verdict);
    bool accepted = status == CHK_ACCEPTED;
    ttg_schedule *schedule = accepted && verdict.feasible ? embedded_schedule(certificate) : NULL;
    fuzz_show(tiny.problem, schedule, tiny.original);
    REQUIRE(status != CHK_FAILURE && (accepted || *verdict.reason), "the checker fails: %s",
            verdict.reason);
    if (accepted)
        require_true(&tiny, &verdict, schedule);
    fuzz_show(NULL, NULL, NULL);
    ttg_schedule_free(schedule);
    fuzz_file_free(certificate);
    tiny_free(&tiny);
    return 0;
}
