/* Each kind of mutation, with any one allocation failing: the same case and label, or a failure. */
#include <stdlib.h>

#include "faults/inject.h"
#include "mutate/files.h"
#include "mutate/mutator.h"
#include "support/support.h"

typedef struct {
    const ttg_mutator *mutator;
    uint64_t seed;
    const ttg_mutant *right;
    ttg_case_files files; /* of the right mutant */
} trial;

static bool is_right(const trial *trial, const ttg_mutant *mutant, const ttg_case_files *files) {
    bool same = mutant->rules == trial->right->rules &&
                strcmp(mutant->description, trial->right->description) == 0;
    for (int f = 0; f < TTG_CASE_FILES; f++)
        same =
            same && files->size[f] == trial->files.size[f] &&
            (!files->text[f] || memcmp(files->text[f], trial->files.text[f], files->size[f]) == 0);
    return same;
}

/* TTG_NO for a wrong case. */
static int mutate(void *context) {
    const trial *trial = context;
    ttg_mutant *mutant;
    ttg_status status = ttg_mutate(trial->mutator, trial->seed, &mutant, NULL);
    if (status != TTG_OK)
        return (int)status;
    ttg_case_files files;
    status = ttg_case_files_encode(&mutant->sample, false, &files, NULL);
    if (status == TTG_OK && !is_right(trial, mutant, &files))
        status = TTG_NO;
    ttg_case_files_free(&files);
    ttg_mutant_free(mutant);
    return (int)status;
}

static void sweep(const ttg_mutator *mutator, uint64_t seed) {
    ttg_mutant *right;
    ck_assert_int_eq(ttg_mutate(mutator, seed, &right, NULL), TTG_OK);
    trial trial = {mutator, seed, right};
    ck_assert_int_eq(ttg_case_files_encode(&right->sample, false, &trial.files, NULL), TTG_OK);
    for (fault fault = {FAULT_ALLOCATION}; fault.place == 0 || fault.struck;
         fault_advance(&fault)) {
        int status = fault_run(&fault, mutate, &trial);
        if (status != TTG_OK && !(status == TTG_FAILURE && fault.struck))
            ck_abort_msg("%s: %s: status %d", right->name, fault_label(), status);
    }
    ttg_case_files_free(&trial.files);
    ttg_mutant_free(right);
}

START_TEST(a_mutant_is_right_or_is_not_made) {
    ttg_mutator *mutator;
    ttg_case input = {0};
    ck_assert(
        !ttg_problem_read(SOURCE_DIR "/corpus/formats/v1/problem.json", &input.problem, NULL));
    ck_assert(
        !ttg_schedule_read(SOURCE_DIR "/corpus/formats/v1/schedule.json", &input.schedule, NULL));
    ck_assert_int_eq(ttg_mutator_create(input.problem, input.schedule, &mutator, NULL), TTG_OK);
    ttg_case_free(&input);
    ck_assert(ttg_list_kinds(mutator, 2));
    ck_assert_int_gt(mutator->kinds.count, 100);
    for (int kind = 0; kind < mutator->kinds.count; kind++)
        if (mutator->kinds.items[kind].past) /* the valid side has the same code */
            sweep(mutator, (uint64_t)kind);
    ttg_mutator_free(mutator);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("faults in the mutator");
    TCase *tests = tcase_create("mutator");
    tcase_add_test(tests, a_mutant_is_right_or_is_not_made);
    suite_add_tcase(suite, tests);
    return suite;
}
