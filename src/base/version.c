#include "ttgap.h"

const char *ttg_version(void) {
    return TTG_VERSION;
}
