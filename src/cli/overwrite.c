#include "cli/overwrite.h"

#include <sys/stat.h>

#include "base/error.h"

ttg_status cli_check_not_input(const char *output, char *const *inputs, int input_count,
                               ttg_error **error) {
    struct stat written, read;
    if (stat(output, &written) != 0 || !S_ISREG(written.st_mode))
        return TTG_OK;
    for (int i = 0; i < input_count; i++)
        if (stat(inputs[i], &read) == 0 && read.st_dev == written.st_dev &&
            read.st_ino == written.st_ino)
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "%s: the output would replace the input %s; choose another -o", output,
                            inputs[i]);
    return TTG_OK;
}
