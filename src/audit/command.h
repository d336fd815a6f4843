/* A validator that is a command. It gets each case as files in a temporary folder. */
#ifndef TTG_AUDIT_COMMAND_H
#define TTG_AUDIT_COMMAND_H

#include "audit/process.h"

typedef struct {
    ttg_arena arena;
    ttg_supervisor supervisor;
    char *folder;
    const char *paths[TTG_CASE_FILES];
    char **words; /* with the paths filled in */
    bool has_run;
} ttg_command;

/* Close it whatever the status. A Ctrl-C in between takes effect once it is closed. */
ttg_status ttg_command_open(ttg_command *command, char *const *words, ttg_error **error);
/* A ttg_validator, whose context is the command. */
ttg_status ttg_command_validate(void *context, const ttg_case_files *files, double timeout,
                                ttg_reply *reply, ttg_error **error);
void ttg_command_close(ttg_command *command);

#endif
