/* Making the errors of ttgap.h. */
#ifndef TTG_BASE_ERROR_H
#define TTG_BASE_ERROR_H

#include "ttgap.h"

/* Stores a new error, unless `error` is NULL. */
__attribute__((format(printf, 3, 4))) void ttg_error_set(ttg_error **error, ttg_status status,
                                                         const char *format, ...);

/* Stores an error and yields its status: `return TTG_FAIL(error, TTG_BAD_INPUT, "...");`. */
#define TTG_FAIL(error, status, ...)                                                               \
    (ttg_error_set(error, status, __VA_ARGS__), (ttg_status)(status))

static inline ttg_status ttg_out_of_memory(ttg_error **error) {
    return TTG_FAIL(error, TTG_FAILURE, "out of memory");
}

/* Puts "place: " before the message of a stored error. */
void ttg_error_locate(ttg_error **error, const char *place);
__attribute__((format(printf, 2, 3))) void ttg_error_locatef(ttg_error **error, const char *format,
                                                             ...);

#endif
