/* ttgap prove */
#include <stdio.h>

#include "cli/searching.h"

static const cli_option options[CLI_SEARCH_OPTION_COUNT] = {CLI_SEARCH_OPTIONS("60")};

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    double start = cli_now();
    ttg_solver *solver;
    ttg_status status = cli_solver_create(arguments->values, &solver, error);
    if (status == TTG_OK) {
        cli_catch_signals(solver);
        status = ttg_prove(solver, arguments->operands[0], error);
    }
    if (status == TTG_OK)
        printf("The part is closed, after %.2f s.\n", cli_now() - start);
    cli_solver_free(solver);
    return status;
}

const cli_command cli_prove_command = {
    .name = "prove",
    .summary = "Work on one part of a proof, and put the result beside it",
    .operands = "PART",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .option_count = CLI_SEARCH_OPTION_COUNT,
    .examples = "  ttgap prove proof/part-07 --time-limit 600\n"
                "  parallel ttgap prove --threads 1 ::: proof/part-*\n",
    .run = run,
};
