/* A validator that is a command. It gets each case as files in a temporary folder. */
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "audit/command_line.h"
#include "audit/process.h"
#include "audit/trials.h"
#include "base/error.h"

typedef struct {
    ttg_arena arena;
    ttg_supervisor supervisor;
    char *folder;
    const char *paths[TTG_CASE_FILES];
    char **words; /* with the paths filled in */
    bool has_run;
} runner;

/* How shells and env(1) say that they could not start a program. */
enum { NOT_EXECUTABLE = 126, NOT_FOUND = 127 };

static ttg_status make_folder(runner *command, ttg_error **error) {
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

/* Close it whatever the status. A Ctrl-C in between takes effect once it is closed. */
static ttg_status open_runner(runner *command, char *const *words, ttg_error **error) {
    *command = (runner){0};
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
        command->words = ttg_command_line_fill(&command->arena, words, command->paths);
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

static ttg_status run_command(void *context, const ttg_case_files *files, double timeout,
                              ttg_reply *reply, ttg_error **error) {
    runner *command = context;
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

static void close_runner(runner *command) {
    /* The validator may have left files of its own beside the cases. */
    if (command->folder)
        nftw(command->folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    ttg_arena_free(&command->arena);
    ttg_supervisor_close(&command->supervisor);
}

static ttg_status read_command(ttg_audit *audit, const char *command, ttg_error **error) {
    audit->command = ttg_arena_string(&audit->arena, command);
    ttg_status status = audit->command
                            ? ttg_command_line_split(&audit->arena, command, &audit->words, error)
                            : ttg_out_of_memory(error);
    if (status != TTG_OK)
        return status;
    for (int file = TTG_PROBLEM_FILE; file <= TTG_SCHEDULE_FILE; file++)
        if (!ttg_command_line_mentions(audit->words, file))
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "--run: the command has no {%s}, and cases differ in that file; write "
                            "it like './validate {problem} {schedule}'",
                            ttg_case_file_role(file));
    audit->takes_original = ttg_command_line_mentions(audit->words, TTG_ORIGINAL_FILE);
    return TTG_OK;
}

static ttg_status examine(ttg_audit *audit, const ttg_cases *cases, ttg_error **error) {
    runner command;
    ttg_status status = open_runner(&command, audit->words, error);
    if (status == TTG_OK)
        status = ttg_audit_run(audit, cases, run_command, &command, error);
    close_runner(&command);
    return status;
}

ttg_status ttg_audit_command(const ttg_cases *cases, const char *command, double seconds,
                             ttg_audit **audit, ttg_error **error) {
    *audit = NULL;
    if (!(seconds > 0))
        return TTG_FAIL(error, TTG_BAD_INPUT, "the time-out is %g s, but must be positive",
                        seconds);
    *audit = ttg_audit_create();
    if (!*audit)
        return ttg_out_of_memory(error);
    (*audit)->timeout = seconds;
    ttg_status status = read_command(*audit, command, error);
    return ttg_audit_finish(audit, status == TTG_OK ? examine(*audit, cases, error) : status);
}
