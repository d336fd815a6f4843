#include "mutate/cases.h"

#include <stdlib.h>

#include "base/error.h"
#include "format/file.h"
#include "format/text.h"
#include "mutate/manifest.h"

/* In all the cases together, unless the caller gives a count: more would fill a disk. */
#define MESSAGES_TO_WRITE 1000000

ttg_status ttg_cases_create(const ttg_problem *problem, const ttg_schedule *schedule,
                            ttg_cases **cases, ttg_error **error) {
    *cases = NULL;
    if (!problem != !schedule)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "give both a problem and a schedule, or neither for the built-in problems");
    ttg_cases *made = calloc(1, sizeof *made);
    if (!made)
        return ttg_out_of_memory(error);
    made->built_in = !problem;
    made->mutator_count = problem ? 1 : TTG_BUILTIN_PROBLEMS;
    ttg_status status = TTG_OK;
    for (int m = 0; status == TTG_OK && m < made->mutator_count; m++)
        status = problem ? ttg_mutator_create(problem, schedule, &made->mutators[m], error)
                         : ttg_mutator_create_builtin(m, &made->mutators[m], error);
    if (status == TTG_OK)
        *cases = made;
    else
        ttg_cases_free(made);
    return status;
}

void ttg_cases_free(ttg_cases *cases) {
    for (int m = 0; cases && m < cases->mutator_count; m++)
        ttg_mutator_free(cases->mutators[m]);
    free(cases);
}

void ttg_cases_set_seed(ttg_cases *cases, uint64_t seed) {
    cases->seed = seed;
}

void ttg_cases_set_count(ttg_cases *cases, size_t count) {
    cases->count = count;
}

ttg_status ttg_cases_add_version_2(ttg_cases *cases, ttg_error **error) {
    for (int m = 0; m < cases->mutator_count; m++)
        if (!ttg_list_kinds(cases->mutators[m], 2))
            return ttg_out_of_memory(error);
    return TTG_OK;
}

size_t ttg_cases_from(const ttg_cases *cases, int mutator) {
    size_t mutators = (size_t)cases->mutator_count;
    if (cases->count == 0)
        return (size_t)cases->mutators[mutator]->kinds.count;
    return cases->count / mutators + ((size_t)mutator < cases->count % mutators);
}

size_t ttg_cases_count(const ttg_cases *cases) {
    size_t count = 0;
    for (int m = 0; m < cases->mutator_count; m++)
        count += ttg_cases_from(cases, m);
    return count;
}

ttg_status ttg_cases_get(const ttg_cases *cases, size_t index, ttg_mutant **mutant,
                         ttg_error **error) {
    size_t place = index;
    for (int m = 0; m < cases->mutator_count; place -= ttg_cases_from(cases, m++))
        if (place < ttg_cases_from(cases, m))
            return ttg_mutate_series(cases->mutators[m], cases->seed, place, mutant, error);
    *mutant = NULL;
    return TTG_FAIL(error, TTG_BAD_INPUT, "there is no case %zu; the last is %zu", index,
                    ttg_cases_count(cases) - 1);
}

/* Never so few that a rule lacks its valid or its invalid case. */
static size_t count_to_write(const ttg_cases *cases) {
    const ttg_mutator *mutator = cases->mutators[0];
    int affordable = MESSAGES_TO_WRITE / (mutator->input.problem->message_count + 1);
    while (affordable < mutator->kinds.count && mutator->kinds.items[affordable].rank < 1)
        affordable++;
    return cases->count || affordable >= mutator->kinds.count ? ttg_cases_count(cases)
                                                              : (size_t)affordable;
}

typedef struct {
    const char *folder;
    size_t valid, written, all;
} tally;

static ttg_status print_tally(FILE *stream, const void *context, ttg_error **error) {
    (void)error;
    const tally *cases = context;
    ttg_print(stream,
              "wrote %zu valid and %zu invalid cases to %s; manifest.json has their labels\n",
              cases->valid, cases->written - cases->valid, cases->folder);
    if (cases->written < cases->all)
        fprintf(stream,
                "the problem is large, so this is a selection; --count %zu writes every kind\n",
                cases->all);
    return TTG_OK;
}

static ttg_status write_case(const ttg_cases *cases, size_t index, ttg_folder *folder, tally *tally,
                             ttg_error **error) {
    ttg_mutant *mutant;
    ttg_status status = ttg_cases_get(cases, index, &mutant, error);
    if (status != TTG_OK)
        return status;
    char stem[sizeof mutant->name + 32];
    snprintf(stem, sizeof stem, "%03zu-%s", index, mutant->name);
    status = ttg_folder_add(folder, stem, mutant, false, NULL, error);
    tally->valid += !mutant->rules;
    ttg_mutant_free(mutant);
    return status;
}

ttg_status ttg_cases_write(const ttg_cases *cases, const char *folder, char **summary,
                           ttg_error **error) {
    tally tally = {folder, 0, count_to_write(cases), ttg_cases_count(cases)};
    ttg_folder files;
    if (summary)
        *summary = NULL;
    ttg_status status = ttg_folder_open(&files, folder, error);
    for (size_t index = 0; status == TTG_OK && index < tally.written; index++)
        status = write_case(cases, index, &files, &tally, error);
    if (status == TTG_OK)
        status = ttg_folder_write_manifest(&files, error);
    ttg_folder_free(&files);
    return status == TTG_OK && summary ? ttg_memory_print(print_tally, &tally, summary, NULL, error)
                                       : status;
}
