/* Text as people save it, and as terminals may safely show it. */
#ifndef TTG_FORMAT_TEXT_H
#define TTG_FORMAT_TEXT_H

#include <stdio.h>

#include "ttgap.h"

/* From UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252, to UTF-8 with a
 * terminating NUL and no mark; free() the text. `encoding` (may be NULL) receives the name. */
ttg_status ttg_text_decode(const void *bytes, size_t size, char **text, size_t *length,
                           const char **encoding, ttg_error **error);

/* Whether the bytes are well-formed UTF-8 without a NUL. */
bool ttg_text_is_utf8(const char *bytes, size_t size);

#endif
