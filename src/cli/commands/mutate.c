/* ttgap mutate */
#include "cli/command.h"
#include "format/text.h"
#include "mutate/folder.h"

#define MESSAGES_TO_WRITE 1000000

enum { OUTPUT, COUNT, SEED, OPTIONS };

static const cli_option options[OPTIONS] = {
    [OUTPUT] = {.name = "output",
                .letter = 'o',
                .type = CLI_PATH,
                .value = "FOLDER",
                .help = "where to write the cases and manifest.json",
                .required = true},
    [COUNT] = {.name = "count",
               .type = CLI_INTEGER,
               .value = "N",
               .help = "how many cases; one of each kind unless given",
               .least = 1,
               .most = 1e6},
    [SEED] = {.name = "seed",
              .type = CLI_INTEGER,
              .value = "N",
              .help = "chooses the messages and hops to change",
              .fallback = "0",
              .most = 0x1p53},
};

/* One of each kind, unless so many copies of a large problem would fill a disk. */
static int default_count(const ttg_mutator *mutator) {
    int64_t affordable = MESSAGES_TO_WRITE / (mutator->input.problem->message_count + 1);
    return (int)ttg_min(mutator->kinds.count, ttg_max(affordable, TTG_EVERY_RULE_AND_SIDE));
}

static ttg_status write_cases(const ttg_mutator *mutator, const cli_value *values,
                              ttg_error **error) {
    int count = values[COUNT].given ? (int)values[COUNT].integer : default_count(mutator),
        valid = 0;
    ttg_folder folder;
    ttg_status status = ttg_folder_open(&folder, values[OUTPUT].text, error);
    for (int index = 0; status == TTG_OK && index < count; index++) {
        ttg_mutant *mutant;
        status = ttg_mutate_series(mutator, (uint64_t)values[SEED].integer, (uint64_t)index,
                                   &mutant, error);
        if (status != TTG_OK)
            break;
        char stem[sizeof mutant->name + 16];
        snprintf(stem, sizeof stem, "%03d-%s", index, mutant->name);
        status = ttg_folder_add(&folder, stem, mutant, false, NULL, error);
        valid += !mutant->rules;
        ttg_mutant_free(mutant);
    }
    if (status == TTG_OK)
        status = ttg_folder_write_manifest(&folder, error);
    if (status == TTG_OK)
        ttg_print(stdout,
                  "wrote %d valid and %d invalid cases to %s; manifest.json has their labels\n",
                  valid, count - valid, folder.path);
    if (status == TTG_OK && !values[COUNT].given && count < mutator->kinds.count)
        printf("the problem is large, so this is a selection; --count %d writes every kind\n",
               mutator->kinds.count);
    ttg_folder_free(&folder);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    ttg_mutator *mutator;
    ttg_status status =
        ttg_mutator_read(arguments->operands[0], arguments->operands[1], &mutator, error);
    if (status == TTG_OK)
        status = write_cases(mutator, arguments->values, error);
    ttg_mutator_free(mutator);
    return status;
}

const cli_command cli_mutate_command = {
    .name = "mutate",
    .summary = "Write labelled schedules that are just valid or just invalid",
    .operands = "PROBLEM SCHEDULE",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap mutate network.json schedule.json -o cases\n"
                "  ttgap mutate network.json schedule.json -o cases --count 1000 --seed 7\n",
    .run = run,
};
