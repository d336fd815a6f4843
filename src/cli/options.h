/* Parsing and help, both from a command's table. */
#ifndef TTG_CLI_OPTIONS_H
#define TTG_CLI_OPTIONS_H

#include "cli/command.h"

/* Whether -h or --help is among the options. */
bool cli_wants_help(int count, char *const *words);

/* Options and operands may mix; the operands are moved to the front of `words`. `values` has room
 * for the command's options. */
ttg_status cli_parse(const cli_command *command, int count, char **words, cli_value *values,
                     cli_arguments *arguments, ttg_error **error);

void cli_print_help(const cli_command *command);

#endif
