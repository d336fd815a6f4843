/* Making the errors of ttgap.h. */
#ifndef TTG_BASE_ERROR_H
#define TTG_BASE_ERROR_H

#include "ttgap.h"

/* Stores an error and yields its status: `return TTG_FAIL(error, TTG_BAD_INPUT, "...");`. */
#define TTG_FAIL(error, status, ...)                                                               \
    (ttg_error_set(error, status, __VA_ARGS__), (ttg_status)(status))

static inline ttg_status ttg_out_of_memory(ttg_error **error) {
    return TTG_FAIL(error, TTG_FAILURE, "out of memory");
}

/* As ttg_error_locate. */
__attribute__((format(printf, 2, 3))) void ttg_error_locatef(ttg_error **error, const char *format,
                                                             ...);

#endif
