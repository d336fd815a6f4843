/* JSON to and from MessagePack, so that one walk of a schema serves both. */
#ifndef TTG_FORMAT_JSON_H
#define TTG_FORMAT_JSON_H

#include <jansson.h>

#include "format/number.h"
#include "format/pack.h"

/* Packs UTF-8 text that ends with a NUL. Errors name the line. */
ttg_status ttg_json_pack(const char *text, size_t length, ttg_buffer *packed, ttg_error **error);

/* Why jansson refused a text, in words for a user. */
const char *ttg_json_cause(const json_error_t *outcome);

/* Appends the value as JSON, with a line for each key at the top and each item of its lists.
 * The buffer then ends with a NUL that it does not count. What JSON cannot hold becomes null. */
void ttg_json_print(const msgpack_object *value, ttg_buffer *text);

#endif
