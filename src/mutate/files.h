/* A case as the files that a validator reads. */
#ifndef TTG_MUTATE_FILES_H
#define TTG_MUTATE_FILES_H

#include "mutate/case.h"

enum { TTG_PROBLEM_FILE, TTG_SCHEDULE_FILE, TTG_ORIGINAL_FILE, TTG_CASE_FILES };

/* "problem", "schedule" or "original": a manifest's key, and a command's placeholder. */
const char *ttg_case_file_role(int file);

typedef struct {
    char *text[TTG_CASE_FILES]; /* JSON; NULL where there is no original */
    size_t size[TTG_CASE_FILES];
} ttg_case_files;

/* With `need_original`, a case without pins gets an original with no messages. Free the files
 * whatever the status. */
ttg_status ttg_case_files_encode(const ttg_case *sample, bool need_original, ttg_case_files *files,
                                 ttg_error **error);
void ttg_case_files_free(ttg_case_files *files);

#endif
