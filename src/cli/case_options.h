/* What `mutate` and `audit` share: the options that choose the cases. */
#ifndef TTG_CLI_CASE_OPTIONS_H
#define TTG_CLI_CASE_OPTIONS_H

#include "cli/command.h"

/* They come first in a command's table. */
enum { CLI_CASE_COUNT, CLI_CASE_SEED, CLI_CASE_VERSION_2, CLI_CASE_OPTIONS };

/* clang-format off */
#define CLI_CASE_OPTION_ROWS(most_cases)                                                           \
    {"count", 0, CLI_INTEGER, "N", "how many cases; one of each kind unless given", .least = 1,    \
     .most = (most_cases)},                                                                        \
    {"seed", 0, CLI_INTEGER, "N", "chooses the messages and hops to change", .fallback = "0",      \
     .most = 0x1p53},                                                                              \
    {"version-2", 0, CLI_FLAG, .help = "test the rules of version 2 even if the problem has none"}
/* clang-format on */

/* From the operands PROBLEM and SCHEDULE, or without operands from the built-in problems. Free the
 * cases whatever the status. */
ttg_status cli_open_cases(const cli_arguments *arguments, ttg_cases **cases, ttg_error **error);

#endif
