/* The library and the checker accept the same files, and read the same meaning in them. Each input
 * is tried as a problem, and as the original of a fixed problem. */
#include "certificate/digest.h"
#include "support/judges.h"

/* It has accents, copies, and no integration cycle, so that many originals fit. */
static const char network[] =
    "{\"format\": \"ttgap-problem\", \"version\": 2, \"nodes\": ["
    "{\"name\": \"S\", \"type\": \"switch\"}, {\"name\": \"T\", \"type\": \"switch\"},"
    "{\"name\": \"A\", \"type\": \"endpoint\"}, {\"name\": \"B\", \"type\": \"endpoint\"},"
    "{\"name\": \"Ç\", \"type\": \"endpoint\"}], \"links\": ["
    "{\"from\": \"A\", \"to\": \"S\", \"speed_mbps\": 1}], \"messages\": ["
    "{\"name\": \"höhe\", \"source\": \"A\", \"destinations\": [\"B\", \"Ç\"], \"wire_bytes\": 1,"
    " \"period_ms\": 6, \"copies\": 2},"
    "{\"name\": \"b\", \"source\": \"A\", \"destinations\": [\"B\"], \"wire_bytes\": 1,"
    " \"period_ms\": 12}]}";

/* The checker reads its inputs, and takes their digests, before it rejects this. */
static const char blank[] = "\202\246format\261ttgap-certificate\247version\001";

/* One for each message that is gone, and one for each hop that serves nothing. */
static int64_t count_dropped_pins(const ttg_instance *instance) {
    int64_t count = instance->original ? instance->original->entry_count : 0;
    for (int m = 0; m < instance->stated->message_count; m++) {
        const ttg_stream *stream = &instance->streams[m];
        count -= stream->entry != NULL;
        for (int h = 0; stream->entry && h < stream->entry->hop_count; h++)
            count += !stream->kept[h];
    }
    return count;
}

static void require_same_meaning(const ttg_instance *instance, const chk_verdict *verdict) {
    ttg_digest problem, original = {""};
    NEED(ttg_digest_problem(instance->stated, instance->integration_cycle, &problem));
    NEED(!instance->original || ttg_digest_original(instance->original, &original));
    REQUIRE(!strcmp(problem.hex, verdict->problem_sha256), "the checker reads another problem");
    REQUIRE(!strcmp(original.hex, verdict->original_sha256), "the checker reads another original");
    REQUIRE(count_dropped_pins(instance) == verdict->dropped_pins, "the checker drops other pins");
}

static void compare(const chk_file *problem_file, const chk_file *original_file) {
    ttg_problem *problem;
    ttg_schedule *original = NULL;
    ttg_instance *instance = NULL;
    ttg_error *error = NULL;
    ttg_status status =
        ttg_problem_parse(problem_file->bytes, problem_file->size, &problem, &error);
    if (status == TTG_OK && original_file)
        status = ttg_schedule_parse(original_file->bytes, original_file->size, &original, &error);
    if (status == TTG_OK)
        status = ttg_instance_create(problem, original, 0, &instance, &error);
    chk_verdict verdict;
    chk_file certificate = {"certificate", blank, sizeof blank - 1};
    chk_status checked = chk_check(problem_file, original_file, &certificate, &verdict);
    REQUIRE(checked == (status == TTG_OK ? CHK_REJECTED : CHK_BAD_INPUT),
            "the library says \"%s\", and the checker \"%s\"",
            error ? ttg_error_message(error) : "good", verdict.reason);
    if (instance)
        require_same_meaning(instance, &verdict);
    ttg_error_free(error);
    ttg_instance_free(instance);
    ttg_schedule_free(original);
    ttg_problem_free(problem);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    chk_file input = {"input", data, size};
    compare(&input, NULL);
    compare(&(chk_file){"problem", network, sizeof network - 1}, &input);
    return 0;
}
