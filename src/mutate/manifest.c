#include "mutate/manifest.h"

#include <errno.h>
#include <sha2.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "format/file.h"

static char *path_of(ttg_folder *folder, const char *name) {
    bool has_slash = folder->path[strlen(folder->path) - 1] == '/';
    return ttg_arena_format(&folder->arena, "%s%s%s", folder->path, has_slash ? "" : "/", name);
}

/* Makes every folder on the way to the file. Returns an errno value. */
static int make_folders(char *file) {
    for (char *slash = strchr(file + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        int code = mkdir(file, 0777) == 0 || errno == EEXIST ? 0 : errno;
        *slash = '/';
        if (code)
            return code;
    }
    return 0;
}

ttg_status ttg_folder_open(ttg_folder *folder, const char *path, ttg_error **error) {
    *folder = (ttg_folder){path, .manifest = json_array(), .names = json_object()};
    if (!*path || strcmp(path, "-") == 0)
        return TTG_FAIL(error, TTG_BAD_INPUT, "cases are several files; give -o a folder's name");
    char *manifest = path_of(folder, "manifest.json");
    if (!manifest || !folder->manifest || !folder->names)
        return ttg_out_of_memory(error);
    int code = make_folders(manifest);
    if (!code && unlink(manifest) != 0 && errno != ENOENT)
        code = errno;
    if (!code)
        return TTG_OK;
    return TTG_FAIL(error, code == ENOSPC || code == EDQUOT ? TTG_FAILURE : TTG_BAD_INPUT,
                    "%s: cannot put cases there: %s; give -o a folder that can be written", path,
                    strerror(code));
}

/* Stores the file's name in the manifest's `item`. */
static ttg_status add_file(ttg_folder *folder, const char *stem, const ttg_case_files *files,
                           int file, json_t *item, ttg_error **error) {
    const char *role = ttg_case_file_role(file);
    char digest[SHA256_DIGEST_STRING_LENGTH];
    SHA256Data((const uint8_t *)files->text[file], files->size[file], digest);
    json_t *earlier = json_object_get(folder->names, digest);
    if (earlier)
        return json_object_set(item, role, earlier) ? ttg_out_of_memory(error) : TTG_OK;
    const char *name = ttg_arena_format(&folder->arena, "%s.%s.json", stem, role);
    const char *path = name ? path_of(folder, name) : NULL;
    if (!path || json_object_set_new(folder->names, digest, json_string(name)) ||
        json_object_set_new(item, role, json_string(name)))
        return ttg_out_of_memory(error);
    return ttg_file_write(path, files->text[file], files->size[file], error);
}

static bool add_label(json_t *item, const ttg_mutant *mutant) {
    if (json_object_set_new(item, "valid", json_boolean(!mutant->rules)) ||
        json_object_set_new(item, "rules", json_array()))
        return false;
    for (size_t r = 0; r < ttg_mutant_rule_count(mutant); r++)
        if (json_array_append_new(json_object_get(item, "rules"),
                                  json_string(ttg_mutant_rule(mutant, r))))
            return false;
    return !json_object_set_new(item, "name", json_string(mutant->name)) &&
           !json_object_set_new(item, "description", json_string(mutant->description));
}

ttg_status ttg_folder_add(ttg_folder *folder, const char *stem, const ttg_mutant *mutant,
                          bool need_original, const char *paths[TTG_CASE_FILES],
                          ttg_error **error) {
    json_t *item = json_object();
    if (json_array_append_new(folder->manifest, item))
        return ttg_out_of_memory(error);
    ttg_case_files files;
    ttg_status status = ttg_case_files_encode(&mutant->sample, need_original, &files, error);
    for (int file = 0; status == TTG_OK && file < TTG_CASE_FILES; file++) {
        if (files.text[file])
            status = add_file(folder, stem, &files, file, item, error);
        const char *name = json_string_value(json_object_get(item, ttg_case_file_role(file)));
        if (paths)
            paths[file] = name ? path_of(folder, name) : NULL;
    }
    ttg_case_files_free(&files);
    if (status == TTG_OK && (folder->arena.failed || !add_label(item, mutant)))
        return ttg_out_of_memory(error);
    return status;
}

/* A line for each case. */
static ttg_status print_manifest(FILE *stream, const void *context, ttg_error **error) {
    const json_t *manifest = context;
    fputs("[", stream);
    for (size_t i = 0; i < json_array_size(manifest); i++) {
        fputs(i ? ",\n " : "\n ", stream);
        if (json_dumpf(json_array_get(manifest, i), stream, 0) != 0 && !ferror(stream))
            return ttg_out_of_memory(error);
    }
    fputs("\n]\n", stream);
    return TTG_OK;
}

ttg_status ttg_folder_write_manifest(ttg_folder *folder, ttg_error **error) {
    const char *path = path_of(folder, "manifest.json");
    return path ? ttg_file_print(path, print_manifest, folder->manifest, error)
                : ttg_out_of_memory(error);
}

void ttg_folder_free(ttg_folder *folder) {
    json_decref(folder->manifest);
    json_decref(folder->names);
    ttg_arena_free(&folder->arena);
}
