/* A written file survives a power cut: its bytes are synced before it gets its name, and its folder
 * after. This program's own fsync takes the place of the C library's. */
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "format/file.h"
#include "support/support.h"

static char path[64], calls[8];
static int call_count;

/* Notes f for a file and d for a folder, as a capital once the new name exists. */
int fsync(int descriptor) {
    struct stat facts;
    bool is_folder = fstat(descriptor, &facts) == 0 && S_ISDIR(facts.st_mode);
    if (call_count < TTG_COUNT(calls) - 1)
        calls[call_count++] = (access(path, F_OK) == 0 ? "FD" : "fd")[is_folder];
    return 0;
}

START_TEST(a_file_is_synced_before_its_rename_and_its_folder_after) {
    char folder[] = "/tmp/ttgap-test-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/file", folder);
    ck_assert_int_eq(ttg_file_write(path, "text", 4, NULL), TTG_OK);
    ck_assert_int_eq(unlink(path) + rmdir(folder), 0);
    ck_assert_str_eq(calls, "fD");
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("durability");
    TCase *tests = tcase_create("sync");
    tcase_add_test(tests, a_file_is_synced_before_its_rename_and_its_folder_after);
    suite_add_tcase(suite, tests);
    return suite;
}
