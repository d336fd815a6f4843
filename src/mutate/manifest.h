/* A folder of labelled cases, with its manifest.json. */
#ifndef TTG_MUTATE_MANIFEST_H
#define TTG_MUTATE_MANIFEST_H

#include <jansson.h>

#include "mutate/files.h"
#include "mutate/mutator.h"

typedef struct {
    const char *path;
    ttg_arena arena;
    json_t *manifest;
    json_t *names; /* of the files so far, by the digest of their content */
} ttg_folder;

/* Makes the folder and its parents, and removes a manifest that is there: its labels are about to
 * stop being true. Free the folder whatever the status. */
ttg_status ttg_folder_open(ttg_folder *folder, const char *path, ttg_error **error);
/* Writes STEM.problem.json and so on, except where an earlier file has the same content. `paths`
 * (may be NULL) receives the case's files, which live as long as the folder. */
ttg_status ttg_folder_add(ttg_folder *folder, const char *stem, const ttg_mutant *mutant,
                          bool need_original, const char *paths[TTG_CASE_FILES], ttg_error **error);
ttg_status ttg_folder_write_manifest(ttg_folder *folder, ttg_error **error);
void ttg_folder_free(ttg_folder *folder);

#endif
