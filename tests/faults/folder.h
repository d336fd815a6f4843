/* Runs ttgap and ttgap-check within the test, in a scratch folder whose subfolder `out` takes what
 * they write. `corpus` leads to the project's corpus. */
#ifndef TTG_TESTS_FOLDER_H
#define TTG_TESTS_FOLDER_H

#include "base/memory.h"
#include "faults/inject.h"

/* A test case's fixture. */
void folder_enter(void);
void folder_leave(void);

typedef struct {
    const char *name;
    char *bytes; /* with a NUL after them */
    size_t size;
} folder_file;

typedef struct {
    int status;
    folder_file output, errors;
    TTG_VECTOR(folder_file) files; /* all that is in `out` afterwards */
    ttg_arena arena;
} outcome;

/* The line's words are set apart by spaces. `out` first holds a file with old contents for each of
 * `earlier`'s files; without `earlier` (NULL) it is left as it is. */
outcome folder_run(const char *line, fault *fault, const outcome *earlier);
void outcome_free(outcome *outcome);

/* NULL where there is none. */
const folder_file *outcome_file(const outcome *outcome, const char *name);
bool file_is_old(const folder_file *file);
bool files_are_equal(const folder_file *a, const folder_file *b);

/* Whether the program has ended as it should after a failure: exit 4, and a message. */
bool outcome_is_failure(const outcome *outcome);

#endif
