/* Stands in for libFuzzer: gives a harness each file of a folder, and mutates nothing. */
#include <dirent.h>
#include <stdio.h>
#include <unistd.h>

#include "format/file.h"
#include "support/harness.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room) {
    (void)data, (void)room;
    return size;
}

static int is_input(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

int main(int count, char **words) {
    REQUIRE(count == 2 && chdir(words[1]) == 0, "usage: %s FOLDER", words[0]);
    struct dirent **files;
    int file_count = scandir(".", &files, is_input, alphasort);
    REQUIRE(file_count > 0, "%s holds no inputs", words[1]);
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
    return 0;
}
