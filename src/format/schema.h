/* Reading a document's maps by a table of their keys. The first error sticks and later calls do
 * nothing, so a run of reads needs one check. */
#ifndef TTG_FORMAT_SCHEMA_H
#define TTG_FORMAT_SCHEMA_H

#include "format/document.h"

typedef struct {
    ttg_status status;
    ttg_error **error;
    int64_t version;          /* the file's; set by ttg_read_header */
    bool strict;              /* an unknown key is an error */
    TTG_VECTOR(char) scratch; /* ends with free(items) */
} ttg_reader;

typedef struct {
    const char *name; /* a name in _ns also stands for those in _us and _ms */
    enum { TTG_OPTIONAL, TTG_REQUIRED, TTG_SINCE_2 } use; /* the last is optional, in version 2 */
} ttg_key;

typedef struct {
    const msgpack_object *value; /* NULL where the key is absent */
    char key[32];                /* as the file spells it */
    int scale;                   /* the power of ten that turns its unit into nanoseconds */
} ttg_field;

__attribute__((format(printf, 2, 3))) void ttg_refuse(ttg_reader *reader, const char *format, ...);
/* Turns a failed allocation into the reader's error. True while there is no error. */
bool ttg_reader_check(ttg_reader *reader, bool allocated);
/* Says in which item of a list the error lies: by its name if it has one, else by its place. */
void ttg_reader_locate(ttg_reader *reader, const char *kind, const msgpack_object *item, int index);

/* Checks `format` and `version`. They come first, as a newer version may have other keys. */
void ttg_read_header(ttg_reader *reader, const msgpack_object *map, const char *format);
/* Fills in one field for each key. */
void ttg_read_fields(ttg_reader *reader, const msgpack_object *map, const ttg_key *keys,
                     int key_count, ttg_field *fields);

/* Each gives the fallback, "" or no items where the field is absent or after an error. */
int64_t ttg_read_integer(ttg_reader *reader, const ttg_field *field, int64_t fallback);
bool ttg_read_boolean(ttg_reader *reader, const ttg_field *field, bool fallback);
msgpack_object_array ttg_read_list(ttg_reader *reader, const ttg_field *field, int limit);
/* It lasts until the next call. */
const char *ttg_read_text(ttg_reader *reader, const ttg_field *field);

/* An item of the field's list, as a field of the same name. */
ttg_field ttg_field_item(const ttg_field *field, const msgpack_object *item);
bool ttg_is_text(const msgpack_object *value, const char *text);

/* Parses a document and has `walk` read it. Errors in a file start with its path. */
typedef void ttg_walk(ttg_reader *reader, const msgpack_object *top, void *result);
ttg_status ttg_walk_bytes(const void *bytes, size_t size, ttg_walk *walk, void *result,
                          ttg_error **error);
ttg_status ttg_walk_file(const char *path, ttg_walk *walk, void *result, ttg_error **error);

#endif
