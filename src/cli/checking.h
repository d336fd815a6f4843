/* Runs the program ttgap-check: the one beside ttgap, or else the one on the PATH. */
#ifndef TTG_CLI_CHECKING_H
#define TTG_CLI_CHECKING_H

#include "cli/command.h"

/* TTG_OK where it accepted or rejected the certificate; free() its JSON verdict whatever the
 * status. `original` may be NULL. */
ttg_status cli_run_checker(const char *problem, const char *certificate, const char *schedule,
                           const char *original, char **verdict, ttg_error **error);

#endif
