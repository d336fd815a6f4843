#include "cli/case_options.h"

static ttg_status read_cases(char *const *paths, ttg_cases **cases, ttg_error **error) {
    ttg_problem *problem = NULL;
    ttg_schedule *schedule = NULL;
    ttg_status status = ttg_problem_read(paths[0], &problem, error);
    if (status == TTG_OK)
        status = ttg_schedule_read(paths[1], &schedule, error);
    if (status == TTG_OK) {
        status = ttg_cases_create(problem, schedule, cases, error);
        if (status == TTG_BAD_INPUT)
            ttg_error_locate(error, paths[1]);
    }
    ttg_schedule_free(schedule);
    ttg_problem_free(problem);
    return status;
}

ttg_status cli_open_cases(const cli_arguments *arguments, ttg_cases **cases, ttg_error **error) {
    const cli_value *values = arguments->values;
    *cases = NULL;
    if (arguments->operand_count == 1)
        return CLI_FAIL(error, TTG_BAD_INPUT,
                        "give both PROBLEM and SCHEDULE, or neither for the built-in problems");
    ttg_status status = arguments->operand_count ? read_cases(arguments->operands, cases, error)
                                                 : ttg_cases_create(NULL, NULL, cases, error);
    if (status != TTG_OK)
        return status;
    ttg_cases_set_seed(*cases, (uint64_t)values[CLI_CASE_SEED].integer);
    if (values[CLI_CASE_COUNT].given)
        ttg_cases_set_count(*cases, (size_t)values[CLI_CASE_COUNT].integer);
    return values[CLI_CASE_VERSION_2].given ? ttg_cases_add_version_2(*cases, error) : TTG_OK;
}
