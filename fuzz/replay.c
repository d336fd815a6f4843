/* Stands in for libFuzzer, in a build with any compiler and at full speed.
 *
 *   HARNESS FOLDER              gives the harness each file of the folder
 *   HARNESS CASES SEED FAULT    gives it random bytes, and writes those that end it to FAULT */
#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "base/random.h"
#include "format/file.h"
#include "support/harness.h"

static uint64_t input[64];
static const char *fault_path;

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

static void keep_input(int cause) {
    int file = open(fault_path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    bool kept = file >= 0 && write(file, input, sizeof input) == (ssize_t)sizeof input;
    _exit(kept ? 1 : 128 + cause);
}

static void try_random(int64_t cases, ttg_random random) {
    static const int endings[] = {SIGABRT, SIGSEGV, SIGFPE, SIGBUS, SIGALRM};
    enum { HANG_SECONDS = 120 };
    for (int e = 0; e < TTG_COUNT(endings); e++)
        signal(endings[e], keep_input);
    for (int64_t done = 0; done < cases; done++) {
        for (int i = 0; i < TTG_COUNT(input); i++)
            input[i] = ttg_random_next(&random);
        alarm(HANG_SECONDS);
        LLVMFuzzerTestOneInput((const uint8_t *)input, sizeof input);
    }
    fprintf(stderr, "stat::number_of_executed_units: %" PRId64 "\n", cases);
}

int main(int count, char **words) {
    REQUIRE(count == 2 || count == 4, "usage: %s FOLDER, or CASES SEED FAULT", words[0]);
    fault_path = words[count - 1];
    if (count == 2)
        replay(words[1]);
    else
        try_random(strtoll(words[1], NULL, 10), (ttg_random){strtoull(words[2], NULL, 10)});
    return 0;
}
