/* What a command prints, as a string for the caller to free(). */
#ifndef TTG_ANALYSIS_PRINTOUT_H
#define TTG_ANALYSIS_PRINTOUT_H

#include "format/file.h"
#include "format/pack.h"
#include "format/text.h"

ttg_status ttg_printout_json(void (*pack)(msgpack_packer *packer, const void *subject),
                             const void *subject, char **text, ttg_error **error);

static inline const char *ttg_plural(int64_t count) {
    return count == 1 ? "" : "s";
}

#endif
