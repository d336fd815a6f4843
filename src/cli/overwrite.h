/* A slip in -o must not cost the user an input file. */
#ifndef TTG_CLI_OVERWRITE_H
#define TTG_CLI_OVERWRITE_H

#include "ttgap.h"

/* TTG_BAD_INPUT where the output is one of the inputs, under any name. */
ttg_status cli_check_not_input(const char *output, char *const *inputs, int input_count,
                               ttg_error **error);

#endif
