/* ttgap audit */
#include "audit/command.h"
#include "audit/summary.h"
#include "audit/words.h"
#include "base/error.h"
#include "cli/command.h"
#include "format/file.h"

enum { RUN, OUTPUT, JUNIT, TIMEOUT, COUNT, SEED, OPTIONS };

static const cli_option options[OPTIONS] = {
    [RUN] = {.name = "run",
             .type = CLI_TEXT,
             .value = "COMMAND",
             .help = "the validator, with {problem}, {schedule} and perhaps {original}",
             .required = true},
    [OUTPUT] = {.name = "output",
                .letter = 'o',
                .type = CLI_PATH,
                .value = "FOLDER",
                .help = "where to keep a reproducer of each kind of failure",
                .fallback = "ttgap-audit"},
    [JUNIT] = {.name = "junit", .type = CLI_PATH, .value = "FILE", .help = "also write JUnit XML"},
    [TIMEOUT] = {.name = "timeout",
                 .type = CLI_NUMBER,
                 .value = "SECONDS",
                 .help = "after how long a case counts as a hang",
                 .fallback = "5",
                 .least = 0.001,
                 .most = 1e6},
    [COUNT] = {.name = "count",
               .type = CLI_INTEGER,
               .value = "N",
               .help = "how many cases; one of each kind for each problem unless given",
               .least = 1,
               .most = 1e5},
    [SEED] = {.name = "seed",
              .type = CLI_INTEGER,
              .value = "N",
              .help = "chooses the messages and hops to change",
              .fallback = "0",
              .most = 0x1p53},
};

static ttg_status read_command(ttg_arena *arena, const char *text, char ***words,
                               ttg_error **error) {
    ttg_status status = ttg_words_split(arena, text, words, error);
    for (int file = TTG_PROBLEM_FILE; status == TTG_OK && file <= TTG_SCHEDULE_FILE; file++)
        if (!ttg_words_mention(*words, file))
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "--run: the command has no {%s}, and cases differ in that file; write "
                            "it like './validate {problem} {schedule}'",
                            ttg_case_file_role(file));
    return status;
}

/* The user's problem, and then the built-in ones. */
enum { GIVEN, BUILT_IN, MUTATORS = BUILT_IN + TTG_BUILTIN_PROBLEMS };

static ttg_status create_mutators(const cli_arguments *arguments, ttg_mutator **mutators,
                                  ttg_error **error) {
    if (arguments->operand_count == 1)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "give both PROBLEM and SCHEDULE, or neither for the built-in problems");
    ttg_status status = TTG_OK;
    if (arguments->operand_count == 2)
        status = ttg_mutator_read(arguments->operands[0], arguments->operands[1], &mutators[GIVEN],
                                  error);
    for (int which = 0; status == TTG_OK && which < TTG_BUILTIN_PROBLEMS; which++)
        status = ttg_mutator_create_builtin(which, &mutators[BUILT_IN + which], error);
    return status;
}

/* Shares the cases out among the problems; 0 gives each one of every kind. */
static ttg_status run_cases(ttg_audit *audit, ttg_mutator *const *mutators, int count, int cases,
                            ttg_error **error) {
    ttg_status status = TTG_OK;
    for (int m = 0; status == TTG_OK && m < count; m++)
        status = ttg_audit_run(audit, mutators[m],
                               cases ? (cases + count - 1 - m) / count : mutators[m]->kinds.count,
                               error);
    return status;
}

static ttg_status examine(ttg_audit *audit, char *const *words, ttg_mutator *const *mutators,
                          int cases, ttg_error **error) {
    ttg_command command;
    ttg_status status = ttg_command_open(&command, words, error);
    audit->validator = ttg_command_validate;
    audit->context = &command;
    audit->takes_original = ttg_words_mention(words, TTG_ORIGINAL_FILE);
    if (status == TTG_OK && mutators[GIVEN])
        status = run_cases(audit, &mutators[GIVEN], 1, cases, error);
    /* A tight schedule stands on many boundaries at once. If it is rejected unchanged, the
     * built-in ones, which stand on none, tell which rule is to blame. */
    if (status == TTG_OK &&
        (!mutators[GIVEN] || audit->trials.items[0].outcome == TTG_FALSE_REJECT))
        status = run_cases(audit, &mutators[BUILT_IN], TTG_BUILTIN_PROBLEMS, cases, error);
    if (status == TTG_OK)
        status = ttg_audit_conclude(audit, error);
    audit->context = NULL;
    ttg_command_close(&command);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const cli_value *values = arguments->values;
    const char *junit = values[JUNIT].text;
    ttg_audit audit = {.timeout = values[TIMEOUT].number, .seed = (uint64_t)values[SEED].integer};
    ttg_mutator *mutators[MUTATORS] = {NULL};
    int cases = values[COUNT].given ? (int)values[COUNT].integer : 0;
    char **words = NULL;
    ttg_status status = read_command(&audit.arena, values[RUN].text, &words, error);
    if (status == TTG_OK && junit)
        status = ttg_file_check_writable(junit, error);
    if (status == TTG_OK)
        status = create_mutators(arguments, mutators, error);
    if (status == TTG_OK)
        status = examine(&audit, words, mutators, cases, error);
    if (status == TTG_OK && junit)
        status = ttg_audit_write_junit(&audit, values[RUN].text, junit, error);
    if (status == TTG_OK)
        status = ttg_audit_summarise(&audit, words, values[OUTPUT].text,
                                     junit && ttg_file_is_stdout(junit) ? stderr : stdout, error);
    if (status == TTG_OK && audit.findings.count > 0)
        status = TTG_NO;
    ttg_audit_free(&audit);
    for (int m = 0; m < MUTATORS; m++)
        ttg_mutator_free(mutators[m]);
    return status;
}

const cli_command cli_audit_command = {
    .name = "audit",
    .summary = "Find the faults of a validator that exits 0 for valid and 1 for invalid",
    .operands = "[PROBLEM SCHEDULE]",
    .least_operands = 0,
    .most_operands = 2,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap audit --run './validate {problem} {schedule}'\n"
                "  ttgap audit --run 'python3 check.py {problem} {schedule} --pins {original}' \\\n"
                "      network.json schedule.json --junit audit.xml\n",
    .run = run,
};
