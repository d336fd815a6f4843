/* A validator's command line. No shell ever sees it. */
#ifndef TTG_AUDIT_COMMAND_LINE_H
#define TTG_AUDIT_COMMAND_LINE_H

#include "mutate/files.h"

/* Splits at blanks, honouring quotes and backslashes as a POSIX shell does, and expands nothing.
 * The words end with NULL. */
ttg_status ttg_command_line_split(ttg_arena *arena, const char *command, char ***words,
                                  ttg_error **error);
/* Whether a word has that file's placeholder, such as {original}. */
bool ttg_command_line_mentions(char *const *words, int file);
/* With a path for each placeholder; NULL when memory runs out. */
char **ttg_command_line_fill(ttg_arena *arena, char *const *words,
                             const char *const paths[TTG_CASE_FILES]);
/* As one line that a shell splits into the same words; NULL when memory runs out. */
const char *ttg_command_line_quote(ttg_arena *arena, char *const *words);

#endif
