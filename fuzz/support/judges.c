#include "support/judges.h"

#include "certificate/digest.h"
#include "validators/validator.h"

chk_file fuzz_problem_file(const ttg_problem *problem, ttg_format format) {
    char *bytes;
    size_t size;
    NEED(ttg_problem_encode(problem, format, &bytes, &size, NULL) == TTG_OK);
    return (chk_file){"problem", bytes, size};
}

chk_file fuzz_schedule_file(const ttg_schedule *schedule, ttg_format format) {
    char *bytes = NULL;
    size_t size = 0;
    NEED(!schedule || ttg_schedule_encode(schedule, format, &bytes, &size, NULL) == TTG_OK);
    return (chk_file){"schedule", bytes, size};
}

chk_file fuzz_certificate_file(const ttg_evidence *evidence) {
    char *bytes;
    size_t size;
    ttg_error *error = NULL;
    REQUIRE(ttg_certificate_encode(evidence, &bytes, &size, &error) == TTG_OK, "%s",
            ttg_error_message(error));
    return (chk_file){"certificate", bytes, size};
}

void fuzz_file_free(chk_file file) {
    free((void *)file.bytes);
}

static void require_same(chk_file written, chk_file rewritten) {
    REQUIRE(rewritten.bytes && written.size == rewritten.size &&
                !memcmp(written.bytes, rewritten.bytes, written.size),
            "the %s changes when it is read and written again", written.name);
    fuzz_file_free(written);
    fuzz_file_free(rewritten);
}

/* The digests show what a writer leaves out, which comparing its output cannot. */
void fuzz_round_trip_problem(const ttg_problem *problem) {
    for (ttg_format format = TTG_JSON; format <= TTG_MSGPACK; format++) {
        chk_file file = fuzz_problem_file(problem, format);
        ttg_problem *copy;
        ttg_error *error = NULL;
        ttg_digest before, after;
        REQUIRE(ttg_problem_parse(file.bytes, file.size, &copy, &error) == TTG_OK,
                "a written problem is refused: %s", ttg_error_message(error));
        NEED(ttg_digest_problem(problem, problem->integration_cycle, &before));
        NEED(ttg_digest_problem(copy, copy->integration_cycle, &after));
        REQUIRE(!strcmp(before.hex, after.hex), "the problem is read back as another");
        require_same(file, fuzz_problem_file(copy, format));
        ttg_problem_free(copy);
    }
}

void fuzz_round_trip_schedule(const ttg_schedule *schedule) {
    if (!schedule)
        return;
    for (ttg_format format = TTG_JSON; format <= TTG_MSGPACK; format++) {
        chk_file file = fuzz_schedule_file(schedule, format);
        ttg_schedule *copy;
        ttg_error *error = NULL;
        ttg_digest before, after;
        REQUIRE(ttg_schedule_parse(file.bytes, file.size, &copy, &error) == TTG_OK,
                "a written schedule is refused: %s", ttg_error_message(error));
        NEED(ttg_digest_original(schedule, &before) && ttg_digest_original(copy, &after));
        REQUIRE(!strcmp(before.hex, after.hex), "the schedule is read back as another");
        require_same(file, fuzz_schedule_file(copy, format));
        ttg_schedule_free(copy);
    }
}

bool fuzz_is_naively_valid(const ttg_problem *problem, const ttg_schedule *schedule,
                           const ttg_schedule *original) {
    chk_file files[] = {fuzz_problem_file(problem, TTG_JSON),
                        fuzz_schedule_file(schedule, TTG_JSON),
                        fuzz_schedule_file(original, TTG_JSON)};
    bool valid = validate(files[0].bytes, files[1].bytes, files[2].bytes, NO_FAULT);
    for (int f = 0; f < TTG_COUNT(files); f++)
        fuzz_file_free(files[f]);
    return valid;
}

chk_status fuzz_check(const ttg_problem *problem, const ttg_schedule *original,
                      chk_file certificate, chk_verdict *verdict) {
    chk_file stated = fuzz_problem_file(problem, TTG_MSGPACK);
    chk_file pins = fuzz_schedule_file(original, TTG_MSGPACK);
    chk_status status = chk_check(&stated, original ? &pins : NULL, &certificate, verdict);
    fuzz_file_free(stated);
    fuzz_file_free(pins);
    return status;
}

chk_status fuzz_check_evidence(const ttg_evidence *evidence, chk_verdict *verdict) {
    const ttg_instance *instance = evidence->instance;
    chk_file certificate = fuzz_certificate_file(evidence);
    chk_status status = fuzz_check(instance->stated, instance->original, certificate, verdict);
    fuzz_file_free(certificate);
    return status;
}

void fuzz_require_certified(const ttg_evidence *evidence) {
    chk_verdict verdict;
    REQUIRE(fuzz_check_evidence(evidence, &verdict) == CHK_ACCEPTED,
            "the checker rejects a certificate: %s", verdict.reason);
    REQUIRE(verdict.feasible == (evidence->schedule != NULL), "the checker confirms another claim");
    for (ttg_scope scope = 0; verdict.feasible && scope < TTG_SCOPES; scope++)
        REQUIRE(verdict.lower_bound_ns[scope] == ttg_certified_bound(evidence, scope),
                "the checker confirms another bound");
}

void fuzz_require_proved(const ttg_instance *instance, const ttg_plan *plan,
                         const ttg_proof *proof) {
    ttg_schedule *schedule = plan ? ttg_plan_to_schedule(instance, plan) : NULL;
    ttg_evidence evidence = {.instance = instance, .schedule = schedule};
    evidence.proofs[proof->scope] = proof;
    fuzz_require_certified(&evidence);
    ttg_schedule_free(schedule);
}
