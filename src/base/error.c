#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

struct ttg_error {
    ttg_status status;
    char *message;
};

/* Stands in when the error itself cannot be allocated. */
static ttg_error no_memory = {TTG_FAILURE, "out of memory"};

void ttg_error_set(ttg_error **error, ttg_status status, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    ttg_error *made = length < 0 ? NULL : malloc(sizeof *made + (size_t)length + 1);
    *error = made ? made : &no_memory;
    if (!made)
        return;
    *made = (ttg_error){status, (char *)(made + 1)};
    va_start(arguments, format);
    vsnprintf(made->message, (size_t)length + 1, format, arguments);
    va_end(arguments);
}

void ttg_error_locate(ttg_error **error, const char *place) {
    if (!error || !*error)
        return;
    ttg_error *inner = *error;
    ttg_error_set(error, inner->status, "%s: %s", place, inner->message);
    ttg_error_free(inner);
}

void ttg_error_locatef(ttg_error **error, const char *format, ...) {
    char place[512]; /* enough to recognise any name */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    ttg_error_locate(error, place);
}

ttg_status ttg_error_status(const ttg_error *error) {
    return error ? error->status : TTG_OK;
}

const char *ttg_error_message(const ttg_error *error) {
    return error ? error->message : "";
}

void ttg_error_free(ttg_error *error) {
    if (error != &no_memory)
        free(error);
}
