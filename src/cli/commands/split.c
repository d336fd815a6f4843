/* ttgap split */
#include <stdio.h>

#include "cli/searching.h"

enum { OUTPUT = CLI_SEARCH_OPTION_COUNT, PARTS, ORIGINAL, OPTIONS };

static const cli_option options[OPTIONS] = {
    CLI_SEARCH_OPTIONS("10"),
    [OUTPUT] = {"output", 'o', CLI_PATH, "FOLDER", "write the parts here", .required = true},
    [PARTS] = {"parts", 0, CLI_INTEGER, "N", "write at most this many", NULL, 1, TTG_MAX_PARTS,
               .required = true},
    [ORIGINAL] = {"original", 0, CLI_PATH, "SCHEDULE",
                  .help = "keep the cycles and hops of this earlier schedule"},
};

static ttg_status split_problem(ttg_solver *solver, const char *path, const cli_value *values,
                                int *written, ttg_error **error) {
    ttg_problem *problem;
    ttg_schedule *original = NULL;
    ttg_status status = ttg_problem_read(path, &problem, error);
    if (status == TTG_OK && values[ORIGINAL].given)
        status = ttg_schedule_read(values[ORIGINAL].text, &original, error);
    if (status == TTG_OK) {
        cli_catch_signals(solver);
        status = ttg_split_problem(solver, problem, original, values[OUTPUT].text,
                                   (int)values[PARTS].integer, written, error);
    }
    ttg_schedule_free(original);
    ttg_problem_free(problem);
    return status;
}

static ttg_status split(ttg_solver *solver, const char *path, const cli_value *values, int *written,
                        ttg_error **error) {
    if (!ttg_is_part(path))
        return split_problem(solver, path, values, written, error);
    if (values[ORIGINAL].given)
        return CLI_FAIL(error, TTG_BAD_INPUT,
                        "a part holds its own original; leave out --original");
    return ttg_split_part(solver, path, values[OUTPUT].text, (int)values[PARTS].integer, written,
                          error);
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    ttg_solver *solver;
    int written = 0;
    ttg_status status = cli_solver_create(arguments->values, &solver, error);
    if (status == TTG_OK)
        status = split(solver, arguments->operands[0], arguments->values, &written, error);
    if (status == TTG_OK && written == 0)
        puts("The proof is already finished, so there are no parts. `ttgap join` writes it out.");
    else if (status == TTG_OK)
        printf("Wrote %d part%s. Run `ttgap prove` on each, and then `ttgap join`.\n", written,
               written == 1 ? "" : "s");
    cli_solver_free(solver);
    return status;
}

const cli_command cli_split_command = {
    .name = "split",
    .summary = "Divide a proof into parts for many machines",
    .operands = "PROBLEM|PART",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap split network.json -o proof --parts 64\n"
                "  ttgap split proof/part-07 -o proof --parts 8\n",
    .run = run,
};
