/* Problems and schedules in JSON and MessagePack, through the library's readers and the checker's.
 * What is accepted is then used, because the limits of reading are what keeps sums in range. */
#include "bounds/load.h"
#include "certificate/digest.h"
#include "heuristics/local_search/search.h"
#include "lcg/lcg.h"
#include "model/verify.h"
#include "support/judges.h"
#include "support/mutators.h"

/* What schedules are read for. It states no integration cycle, so that any may fit. */
static const char network[] =
    "{\"format\": \"ttgap-problem\", \"version\": 1, \"nodes\": ["
    "{\"name\": \"S\", \"type\": \"switch\", \"delay_ns\": 2},"
    "{\"name\": \"A\", \"type\": \"endpoint\"}, {\"name\": \"B\", \"type\": \"endpoint\"},"
    "{\"name\": \"C\", \"type\": \"endpoint\"}], \"links\": ["
    "{\"from\": \"A\", \"to\": \"S\", \"speed_mbps\": 8000, \"delay_ns\": 1},"
    "{\"from\": \"B\", \"to\": \"S\", \"speed_mbps\": 8000},"
    "{\"from\": \"C\", \"to\": \"S\", \"speed_mbps\": 8000}], \"messages\": ["
    "{\"name\": \"a\", \"source\": \"A\", \"destinations\": [\"B\", \"C\"], \"wire_bytes\": 10,"
    " \"period_ns\": 2000, \"max_latency_ns\": 50},"
    "{\"name\": \"b\", \"source\": \"C\", \"destinations\": [\"B\"], \"wire_bytes\": 20,"
    " \"period_ns\": 3000, \"release_ns\": 1000}]}";

/* The checker reads its inputs first, and takes their digests before it rejects this. */
static const char blank[] = "\202\246format\261ttgap-certificate\247version\001";
static const chk_file no_certificate = {"certificate", blank, sizeof blank - 1};

static void search(const ttg_instance *instance, ttg_finding *finding) {
    ttg_budget budget = fuzz_budget(20);
    void *state = ttg_search_engine.create(&(ttg_engine_setup){.instance = instance, .count = 1});
    NEED(state);
    NEED(ttg_search_engine.run(state, &(ttg_snapshot){0}, &budget, finding, NULL) != TTG_FAILURE);
    ttg_search_engine.destroy(state);
}

static ttg_time first_bound(const ttg_instance *instance) {
    ttg_budget budget = fuzz_budget(100);
    ttg_windows *windows = NULL;
    ttg_bottleneck bottleneck = {0};
    if (ttg_windows_create(instance, TTG_SCOPE_GLOBAL, NULL, instance->integration_cycle, &budget,
                           &windows) == TTG_OK) {
        bottleneck.bound = TTG_NEVER;
        NEED(windows->stranded >= 0 ||
             ttg_find_bottleneck(instance, windows, &budget, &bottleneck));
    }
    ttg_windows_free(windows);
    return bottleneck.bound;
}

static void require_valid(const ttg_instance *instance, const ttg_plan *plan, ttg_time bound) {
    ttg_error *error = NULL;
    REQUIRE(!plan || ttg_verify_plan(instance, plan, &error) == TTG_OK, "a plan breaks a rule: %s",
            ttg_error_message(error));
    REQUIRE(!plan || bound <= plan->makespan, "a bound is above a makespan");
}

/* The first steps of a solve: a plan, a bound, and a try at refuting anything shorter. */
static void start_solving(const ttg_instance *instance) {
    if (instance->problem->message_count == 0 || ttg_verify_pins(instance, NULL) != TTG_OK)
        return;
    ttg_finding found = {0};
    ttg_plan *shorter = NULL;
    ttg_time bound = first_bound(instance);
    search(instance, &found);
    require_valid(instance, found.plan, bound);
    ttg_question question = {.instance = instance, .horizon = instance->integration_cycle};
    if (found.plan)
        question.horizon = found.plan->makespan - 1;
    ttg_budget budget = fuzz_budget(100);
    if (ttg_decide(&question, &budget, &found.proof, &shorter) == TTG_NO)
        fuzz_require_proved(instance, found.plan, found.proof);
    require_valid(instance, shorter, bound);
    ttg_plan_free(shorter);
    ttg_plan_free(found.plan);
    ttg_plan_free(found.guide);
    ttg_proof_free(found.proof);
}

/* Whatever the library accepts, the checker must read as the same thing. */
static void check_inputs(const ttg_problem *problem, const ttg_schedule *original,
                         const chk_file *problem_file, const chk_file *original_file) {
    chk_verdict verdict;
    chk_status status = chk_check(problem_file, original_file, &no_certificate, &verdict);
    REQUIRE(status == CHK_REJECTED || status == CHK_BAD_INPUT, "the checker gives %d: %s", status,
            verdict.reason);
    ttg_instance *instance;
    if (!problem || (original_file && !original) ||
        ttg_instance_create(problem, original, 0, &instance, NULL) != TTG_OK)
        return;
    ttg_digest digest, pins = {""};
    NEED(ttg_digest_problem(problem, instance->integration_cycle, &digest));
    NEED(!original || ttg_digest_original(original, &pins));
    REQUIRE(status == CHK_REJECTED, "only the checker refuses this: %s", verdict.reason);
    REQUIRE(!strcmp(digest.hex, verdict.problem_sha256) &&
                !strcmp(pins.hex, verdict.original_sha256),
            "the checker reads something else");
    if (!instance->broken_pin)
        start_solving(instance);
    ttg_instance_free(instance);
}

static void read_problem(const chk_file *file) {
    ttg_problem *problem;
    ttg_error *error = NULL;
    ttg_status status = ttg_problem_parse(file->bytes, file->size, &problem, &error);
    fuzz_show(problem, NULL, NULL);
    if (fuzz_is_read(status, error))
        fuzz_round_trip_problem(problem);
    check_inputs(problem, NULL, file, NULL);
    fuzz_show(NULL, NULL, NULL);
    ttg_problem_free(problem);
}

static void read_schedule(const chk_file *file) {
    static const chk_file problem_file = {"problem", network, sizeof network - 1};
    static ttg_problem *problem;
    NEED(problem || ttg_problem_parse(network, problem_file.size, &problem, NULL) == TTG_OK);
    ttg_schedule *schedule;
    ttg_error *error = NULL;
    ttg_status status = ttg_schedule_parse(file->bytes, file->size, &schedule, &error);
    fuzz_show(problem, schedule, NULL);
    for (int pinned = 0; schedule && pinned < 2; pinned++) {
        ttg_verdict *verdict;
        REQUIRE(ttg_verify(problem, schedule, pinned ? schedule : NULL, &verdict, NULL) <=
                    TTG_BAD_INPUT,
                "the verifier gives no verdict");
        ttg_verdict_free(verdict);
    }
    if (fuzz_is_read(status, error))
        fuzz_round_trip_schedule(schedule);
    check_inputs(problem, schedule, &problem_file, file);
    fuzz_show(NULL, NULL, NULL);
    ttg_schedule_free(schedule);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_problem(&(chk_file){"input", data, size});
    read_schedule(&(chk_file){"input", data, size});
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    ttg_random random = {seed};
    int how = ttg_random_below(&random, 8);
    if (how == 0)
        return fuzz_mutate_text(data, size, room, &random);
    size_t made = how > 1 ? fuzz_mutate_document(data, size, room, true, &random) : 0;
    return made ? made : LLVMFuzzerMutate(data, size, room);
}
