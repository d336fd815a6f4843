/* Stands in for libFuzzer, in a build with any compiler and at full speed.
 *
 *   HARNESS FOLDER              gives the harness each file of the folder
 *   HARNESS CASES SEED FAULT    gives it random bytes, and writes those that end it to FAULT */
#include <dirent.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/random.h"
#include "format/file.h"
#include "support/harness.h"

enum { HANG_SECONDS = 120 };

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room) {
    (void)data, (void)room;
    return size;
}

static int is_input(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static void replay(const char *folder) {
    REQUIRE(chdir(folder) == 0, "%s is no folder", folder);
    struct dirent **files;
    int file_count = scandir(".", &files, is_input, alphasort);
    REQUIRE(file_count > 0, "%s holds no inputs", folder);
    for (int f = 0; f < file_count; f++) {
        char *bytes;
        size_t size;
        fprintf(stderr, "%s\n", files[f]->d_name);
        NEED(ttg_file_read(files[f]->d_name, &bytes, &size, NULL) == TTG_OK);
        LLVMFuzzerTestOneInput((const uint8_t *)bytes, size);
        free(bytes);
        free(files[f]);
    }
    free(files);
}

/* Shared with the child, so that it outlasts any ending of that. */
typedef struct {
    uint64_t input[64];
    int64_t tried;
} progress;

static void try_random(progress *run, int64_t cases, ttg_random random) {
    while (run->tried < cases) {
        for (int i = 0; i < TTG_COUNT(run->input); i++)
            run->input[i] = ttg_random_next(&random);
        run->tried++;
        alarm(HANG_SECONDS);
        LLVMFuzzerTestOneInput((const uint8_t *)run->input, sizeof run->input);
    }
}

/* Reports in libFuzzer's words, which fuzz/run reads. */
static _Noreturn void soak(int64_t cases, uint64_t seed, const char *fault_path) {
    progress *run =
        mmap(NULL, sizeof *run, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    NEED(run != MAP_FAILED);
    pid_t child = fork();
    if (child == 0) {
        try_random(run, cases, (ttg_random){seed});
        exit(0);
    }
    int status;
    NEED(child > 0 && waitpid(child, &status, 0) == child);
    fprintf(stderr, "stat::number_of_executed_units: %" PRId64 "\n", run->tried);
    if (status != 0 && ttg_file_write(fault_path, run->input, sizeof run->input, NULL) == TTG_OK)
        fprintf(stderr, "ERROR: %s; Test unit written to %s\n",
                WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited", fault_path);
    _exit(status != 0); /* the child has printed the counts that exit() would */
}

int main(int count, char **words) {
    REQUIRE(count == 2 || count == 4, "usage: %s FOLDER, or CASES SEED FAULT", words[0]);
    if (count == 4)
        soak(strtoll(words[1], NULL, 10), strtoull(words[2], NULL, 10), words[3]);
    replay(words[1]);
    return 0;
}
