/* Fuzzes your own validator in-process. Define my_validator() in a file of yours, then:
 *
 *   clang -g -fsanitize=fuzzer,address,undefined fuzz_validator.c mine.c -lttgap -o fuzz_validator
 *   PROBLEM=network.json SCHEDULE=schedule.json ./fuzz_validator -max_len=8 -max_total_time=60
 *
 * It stops at the first wrong answer or memory error, and prints the case. */
#include <stdio.h>
#include <stdlib.h>

#include <ttgap.h>

/* True if the schedule is valid. The texts are JSON; `original` is NULL where nothing is pinned. */
bool my_validator(const char *problem, const char *schedule, const char *original);

static ttg_problem *given_problem;
static ttg_schedule *given_schedule;
static ttg_mutator *mutator;
static ttg_error *error;

static void require(ttg_status status) {
    if (status != TTG_OK) {
        fprintf(stderr, "%s\n", ttg_error_message(error));
        exit(2);
    }
}

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc, (void)argv;
    const char *problem = getenv("PROBLEM"), *schedule = getenv("SCHEDULE");
    require(ttg_problem_read(problem ? problem : "problem.json", &given_problem, &error));
    require(ttg_schedule_read(schedule ? schedule : "schedule.json", &given_schedule, &error));
    require(ttg_mutator_create(given_problem, given_schedule, &mutator, &error));
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint64_t seed = 0;
    for (size_t i = 0; i < size; i++)
        seed = seed * 257 + data[i];
    ttg_mutant *mutant;
    require(ttg_mutate(mutator, seed, &mutant, &error));

    char *problem, *schedule, *original = NULL;
    size_t length;
    require(ttg_problem_encode(ttg_mutant_problem(mutant), TTG_JSON, &problem, &length, &error));
    require(ttg_schedule_encode(ttg_mutant_schedule(mutant), TTG_JSON, &schedule, &length, &error));
    if (ttg_mutant_original(mutant))
        require(
            ttg_schedule_encode(ttg_mutant_original(mutant), TTG_JSON, &original, &length, &error));

    bool valid = ttg_mutant_rule_count(mutant) == 0;
    if (my_validator(problem, schedule, original) != valid) {
        fprintf(stderr, "%s%s%s", problem, schedule, original ? original : "");
        fprintf(stderr, "%s%s: %s\n", valid ? "false reject" : "false accept of ",
                valid ? "" : ttg_mutant_rule(mutant, 0), ttg_mutant_description(mutant));
        abort();
    }
    free(problem);
    free(schedule);
    free(original);
    ttg_mutant_free(mutant);
    return 0;
}
