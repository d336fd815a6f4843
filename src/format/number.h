/* A document's numbers, exactly as the file has them. */
#ifndef TTG_FORMAT_NUMBER_H
#define TTG_FORMAT_NUMBER_H

#include <msgpack.h>

/* A JSON number that is not a 64-bit integer travels as an extension of this type. It holds the
 * number's text and a NUL, because a double would round it. */
#define TTG_DECIMAL_EXTENSION 'd'

bool ttg_is_decimal(const msgpack_object *value);
/* The nearest double. */
double ttg_decimal_value(const msgpack_object *decimal);

typedef struct {
    char text[40];
} ttg_digits;

/* A finite number as decimal text, or NULL for any other value. That is a JSON file's own text,
 * or the shortest that gives a MessagePack float. */
const char *ttg_number_text(const msgpack_object *value, ttg_digits *room);

#endif
