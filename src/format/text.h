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

/* The number of single-character edits between two words, ignoring case: for "did you mean". */
int ttg_text_distance(const char *typed, const char *known);

/* fprintf, with control characters in the result escaped, except for the format's own newlines:
 * names cannot move the cursor or forge a line. */
__attribute__((format(printf, 2, 3))) void ttg_print(FILE *stream, const char *format, ...);

/* Reads a plain or exponent decimal exactly, times 10^scale. False where the text is no number,
 * or the result is not whole or does not fit. */
bool ttg_parse_decimal(const char *text, int scale, int64_t *value);

#endif
