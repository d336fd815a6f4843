#include "faults/folder.h"

#include <dirent.h>
#include <ftw.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "format/file.h"
#include "support/support.h"

#define OLD "precious"

enum { MOST_WORDS = 32 };

int ttgap_main(int count, char **words);
int checker_main(int count, char **words);

static char scratch[] = "/tmp/ttgap-faults-XXXXXX";

void folder_enter(void) {
    strcpy(scratch + strlen(scratch) - 6, "XXXXXX");
    FAULT_ASSERT(mkdtemp(scratch) && chdir(scratch) == 0 && mkdir("out", 0777) == 0 &&
                 symlink(SOURCE_DIR "/corpus", "corpus") == 0);
    setenv("TMPDIR", "out", 1); /* so that what is left there shows */
}

static int remove_entry(const char *path, const struct stat *facts, int type, struct FTW *place) {
    (void)facts, (void)type, (void)place;
    return remove(path);
}

void folder_leave(void) {
    ck_assert_int_eq(nftw(scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
}

static void make_old(const outcome *earlier) {
    FAULT_ASSERT(nftw("out", remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0 &&
                 mkdir("out", 0777) == 0);
    for (int f = 0; f < earlier->files.count; f++) {
        FILE *file = fopen(earlier->files.items[f].name, "w");
        FAULT_ASSERT(file && fputs(OLD, file) >= 0 && fclose(file) == 0);
    }
}

static folder_file load(ttg_arena *arena, const char *path) {
    folder_file file = {.name = ttg_arena_string(arena, path)};
    FAULT_ASSERT(ttg_file_read(path, &file.bytes, &file.size, NULL) == TTG_OK);
    return file;
}

static void load_files(outcome *outcome) {
    DIR *folder = opendir("out");
    FAULT_ASSERT(folder);
    for (struct dirent *entry; (entry = readdir(folder));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        const char *path = ttg_arena_format(&outcome->arena, "out/%s", entry->d_name);
        FAULT_ASSERT(TTG_PUSH(outcome->files, load(&outcome->arena, path)));
    }
    closedir(folder);
}

typedef struct {
    char *words[MOST_WORDS + 1];
    int count;
    FILE *output, *errors;
} command;

/* The descriptors stay as they are, so that a sanitizer's report is seen. */
static int run_command(void *context) {
    command *command = context;
    FILE *output = stdout, *errors = stderr;
    stdout = command->output;
    stderr = command->errors;
    optind = 0;
    bool checks = strcmp(command->words[0], "ttgap-check") == 0;
    int status = (checks ? checker_main : ttgap_main)(command->count, command->words);
    fflush(stdout);
    fflush(stderr);
    stdout = output;
    stderr = errors;
    return status;
}

outcome folder_run(const char *line, fault *fault, const outcome *earlier) {
    outcome outcome = {0};
    command command = {.output = fopen("stdout", "w"), .errors = fopen("stderr", "w")};
    FAULT_ASSERT(command.output && command.errors);
    char *rest = ttg_arena_string(&outcome.arena, line);
    for (char *word; command.count < MOST_WORDS && (word = strtok_r(rest, " ", &rest));)
        command.words[command.count++] = word;
    if (earlier)
        make_old(earlier);
    outcome.status = fault_run(fault, run_command, &command);
    fclose(command.output);
    fclose(command.errors);
    outcome.output = load(&outcome.arena, "stdout");
    outcome.errors = load(&outcome.arena, "stderr");
    /* Cutting a file to nothing makes some file systems write it out. */
    FAULT_ASSERT(unlink("stdout") == 0 && unlink("stderr") == 0);
    load_files(&outcome);
    return outcome;
}

void outcome_free(outcome *outcome) {
    for (int f = 0; f < outcome->files.count; f++)
        free(outcome->files.items[f].bytes);
    free(outcome->files.items);
    free(outcome->output.bytes);
    free(outcome->errors.bytes);
    ttg_arena_free(&outcome->arena);
}

const folder_file *outcome_file(const outcome *outcome, const char *name) {
    for (int f = 0; f < outcome->files.count; f++)
        if (strcmp(outcome->files.items[f].name, name) == 0)
            return &outcome->files.items[f];
    return NULL;
}

bool file_is_old(const folder_file *file) {
    return strcmp(file->bytes, OLD) == 0;
}

bool files_are_equal(const folder_file *a, const folder_file *b) {
    return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

bool outcome_is_failure(const outcome *outcome) {
    return outcome->status == TTG_FAILURE && (strstr(outcome->errors.bytes, "ttgap: ") ||
                                              strstr(outcome->errors.bytes, "ttgap-check: "));
}
