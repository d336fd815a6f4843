#include "audit/command.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "audit/words.h"
#include "base/error.h"

/* How shells and env(1) say that they could not start a program. */
enum { NOT_EXECUTABLE = 126, NOT_FOUND = 127 };

static ttg_status make_folder(ttg_command *command, ttg_error **error) {
    const char *parent = getenv("TMPDIR");
    if (!parent || !*parent)
        parent = "/tmp";
    char *pattern = ttg_arena_format(&command->arena, "%s/ttgap-audit-XXXXXX", parent);
    if (!pattern)
        return ttg_out_of_memory(error);
    command->folder = mkdtemp(pattern);
    if (!command->folder)
        return TTG_FAIL(error, TTG_FAILURE,
                        "%s: cannot make a temporary folder there: %s; set TMPDIR to another place",
                        parent, strerror(errno));
    return TTG_OK;
}

ttg_status ttg_command_open(ttg_command *command, char *const *words, ttg_error **error) {
    *command = (ttg_command){0};
    ttg_status status = ttg_supervisor_open(&command->supervisor, error);
    if (status == TTG_OK)
        status = make_folder(command, error);
    if (status != TTG_OK)
        return status;
    /* The same names for every case, so that they give no label away. */
    for (int file = 0; file < TTG_CASE_FILES; file++)
        command->paths[file] = ttg_arena_format(&command->arena, "%s/%s.json", command->folder,
                                                ttg_case_file_role(file));
    if (!command->arena.failed)
        command->words = ttg_words_fill(&command->arena, words, command->paths);
    return command->words ? TTG_OK : ttg_out_of_memory(error);
}

/* Not ttg_file_write: to wait for the disk would take longer than most validators do. */
static ttg_status write_scratch(const char *path, const char *text, size_t size,
                                ttg_error **error) {
    remove(path);
    FILE *stream = fopen(path, "wxe");
    bool written = stream && fwrite(text, 1, size, stream) == size;
    if ((stream && fclose(stream) != 0) || !written)
        return TTG_FAIL(error, TTG_FAILURE, "%s: cannot write it: %s", path, strerror(errno));
    return TTG_OK;
}

ttg_status ttg_command_validate(void *context, const ttg_case_files *files, double timeout,
                                ttg_reply *reply, ttg_error **error) {
    ttg_command *command = context;
    ttg_status status = TTG_OK;
    for (int file = 0; status == TTG_OK && file < TTG_CASE_FILES && files->text[file]; file++)
        status = write_scratch(command->paths[file], files->text[file], files->size[file], error);
    if (status == TTG_OK)
        status = ttg_process_run(&command->supervisor, command->words, timeout, reply, error);
    bool first = !command->has_run;
    command->has_run = true;
    if (status == TTG_OK && first &&
        (reply->exit_code == NOT_EXECUTABLE || reply->exit_code == NOT_FOUND))
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "--run: %s could not start its program (%s: %.*s); check the command",
                        command->words[0], reply->ending, (int)strcspn(reply->output, "\n"),
                        reply->output);
    return status;
}

static int remove_entry(const char *path, const struct stat *facts, int type, struct FTW *place) {
    (void)facts, (void)type, (void)place;
    remove(path);
    return 0;
}

void ttg_command_close(ttg_command *command) {
    /* The validator may have left files of its own beside the cases. */
    if (command->folder)
        nftw(command->folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    ttg_arena_free(&command->arena);
    ttg_supervisor_close(&command->supervisor);
}
