/* Whole files in and out. */
#ifndef TTG_FORMAT_FILE_H
#define TTG_FORMAT_FILE_H

#include <stdio.h>

#include "ttgap.h"

/* At most TTG_MAX_FILE_BYTES, followed by a NUL that `size` does not count; free() the bytes. */
ttg_status ttg_file_read(const char *path, char **bytes, size_t *size, ttg_error **error);

/* Replaces the file atomically: after a failure it is whole, and the old one unless only the
 * folder's sync failed. "-" is standard output. */
ttg_status ttg_file_write(const char *path, const void *bytes, size_t size, ttg_error **error);

/* The same for what `print` writes to a stream. */
typedef ttg_status ttg_printer(FILE *stream, const void *context, ttg_error **error);
ttg_status ttg_file_print(const char *path, ttg_printer *print, const void *context,
                          ttg_error **error);

/* The same into memory, with a NUL that `size` (may be NULL) does not count; free() the text. */
ttg_status ttg_memory_print(ttg_printer *print, const void *context, char **text, size_t *size,
                            ttg_error **error);

#endif
