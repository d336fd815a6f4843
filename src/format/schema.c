#include "format/schema.h"

#include <stdlib.h>
#include <string.h>

#include "base/arith.h"
#include "base/error.h"
#include "format/file.h"
#include "format/text.h"

enum { NEWEST_VERSION = 2, LONGEST_QUOTE = 200 };

void ttg_refuse(ttg_reader *reader, const char *format, ...) {
    if (reader->status != TTG_OK)
        return;
    ttg_arena arena = {0};
    va_list arguments;
    va_start(arguments, format);
    const char *text = ttg_arena_vformat(&arena, format, arguments);
    va_end(arguments);
    if (ttg_reader_check(reader, text != NULL))
        reader->status = TTG_FAIL(reader->error, TTG_BAD_INPUT, "%s", text);
    ttg_arena_free(&arena);
}

bool ttg_reader_check(ttg_reader *reader, bool allocated) {
    if (!allocated && reader->status == TTG_OK)
        reader->status = ttg_out_of_memory(reader->error);
    return reader->status == TTG_OK;
}

bool ttg_is_text(const msgpack_object *value, const char *text) {
    return value && value->type == MSGPACK_OBJECT_STR && value->via.str.size == strlen(text) &&
           memcmp(value->via.str.ptr, text, value->via.str.size) == 0;
}

static const msgpack_object *find(const msgpack_object *map, const char *key) {
    for (uint32_t i = 0; map->type == MSGPACK_OBJECT_MAP && i < map->via.map.size; i++)
        if (ttg_is_text(&map->via.map.ptr[i].key, key))
            return &map->via.map.ptr[i].val;
    return NULL;
}

static int quoted_length(msgpack_object_str text) {
    return (int)ttg_min(text.size, LONGEST_QUOTE);
}

void ttg_reader_locate(ttg_reader *reader, const char *kind, const msgpack_object *item,
                       int index) {
    const msgpack_object *name = find(item, "name");
    if (reader->status != TTG_BAD_INPUT)
        return;
    if (name && name->type == MSGPACK_OBJECT_STR)
        ttg_error_locatef(reader->error, "%s \"%.*s\"", kind, quoted_length(name->via.str),
                          name->via.str.ptr);
    else
        ttg_error_locatef(reader->error, "%s number %d", kind, index + 1);
}

void ttg_read_header(ttg_reader *reader, const msgpack_object *map, const char *format) {
    ttg_field kind = {find(map, "format"), "format", 0};
    ttg_field version = {find(map, "version"), "version", 0};
    if (!kind.value)
        ttg_refuse(reader,
                   "the key \"format\" is missing; add \"format\": \"%s\", or use `ttgap "
                   "convert` for another format",
                   format);
    else if (!ttg_is_text(kind.value, format))
        ttg_refuse(reader,
                   "its format is \"%s\" where \"%s\" is needed; check the order of the "
                   "files",
                   ttg_read_text(reader, &kind), format);
    int64_t number = reader->version = ttg_read_integer(reader, &version, 0);
    if (number < 1)
        ttg_refuse(
            reader,
            "it states no valid version; add \"version\": 1, or 2 for the keys of version 2");
    if (number > NEWEST_VERSION)
        ttg_refuse(reader,
                   "its version is %lld, but this ttgap reads only up to version %d; "
                   "use a newer ttgap",
                   (long long)number, NEWEST_VERSION);
}

static bool is_time(const char *key) {
    size_t length = strlen(key);
    return length > 3 && strcmp(key + length - 3, "_ns") == 0;
}

/* The scale of the unit in which `typed` spells the key, or -1 where it is another key. */
static int match(msgpack_object_str typed, const char *key) {
    size_t length = strlen(key);
    if (typed.size != length || memcmp(typed.ptr, key, length - 2) != 0 ||
        typed.ptr[length - 1] != key[length - 1])
        return -1;
    char unit = typed.ptr[length - 2];
    if (unit == key[length - 2])
        return 0;
    return !is_time(key) ? -1 : unit == 'u' ? 3 : unit == 'm' ? 6 : -1;
}

static void refuse_unknown(ttg_reader *reader, msgpack_object_str name, const ttg_key *keys,
                           int key_count) {
    char typed[LONGEST_QUOTE + 1], nearest[32] = "", spelling[32];
    snprintf(typed, sizeof typed, "%.*s", quoted_length(name), name.ptr);
    int least = INT32_MAX;
    for (int k = 0; k < key_count; k++)
        for (const char *unit = is_time(keys[k].name) ? "num" : "-"; *unit; unit++) {
            int length = snprintf(spelling, sizeof spelling, "%s", keys[k].name);
            if (*unit != '-')
                spelling[length - 2] = *unit;
            /* "latency" is nearer to "max_latency_ns" than its length suggests. */
            int distance = ttg_text_distance(typed, spelling);
            distance = strcasestr(spelling, typed) ? distance / 4 : distance;
            if (distance < least) {
                least = distance;
                memcpy(nearest, spelling, sizeof nearest);
            }
        }
    ttg_refuse(reader, "the key \"%s\" is unknown; did you mean \"%s\"?", typed, nearest);
}

static void read_member(ttg_reader *reader, const msgpack_object_kv *member, const ttg_key *keys,
                        int key_count, ttg_field *fields) {
    if (member->key.type != MSGPACK_OBJECT_STR) {
        ttg_refuse(reader, "a key is not text; write keys as MessagePack strings");
        return;
    }
    msgpack_object_str name = member->key.via.str;
    for (int k = 0; k < key_count; k++) {
        int scale = match(name, keys[k].name);
        bool too_new = scale >= 0 && keys[k].use == TTG_SINCE_2 && reader->version < 2;
        if (too_new && reader->strict)
            ttg_refuse(reader, "the key \"%.*s\" belongs to version 2; state \"version\": 2",
                       quoted_length(name), name.ptr);
        if (scale < 0 || too_new) /* to a schedule of version 1 it is unknown, and so ignored */
            continue;
        if (fields[k].value)
            ttg_refuse(reader, "\"%.*s\" repeats \"%s\"; keep one of them", quoted_length(name),
                       name.ptr, fields[k].key);
        fields[k] = (ttg_field){&member->val, "", scale};
        memcpy(fields[k].key, name.ptr, name.size);
        return;
    }
    if (reader->strict && !ttg_is_text(&member->key, "comment"))
        refuse_unknown(reader, name, keys, key_count);
}

void ttg_read_fields(ttg_reader *reader, const msgpack_object *map, const ttg_key *keys,
                     int key_count, ttg_field *fields) {
    memset(fields, 0, (size_t)key_count * sizeof *fields);
    if (map->type != MSGPACK_OBJECT_MAP)
        ttg_refuse(reader, "it must be an object with keys, such as \"%s\"", keys[0].name);
    for (uint32_t i = 0; reader->status == TTG_OK && i < map->via.map.size; i++)
        read_member(reader, &map->via.map.ptr[i], keys, key_count, fields);
    for (int k = 0; k < key_count; k++)
        if (keys[k].use == TTG_REQUIRED && !fields[k].value)
            ttg_refuse(reader, "the key \"%s\" is missing; add it", keys[k].name);
}

static bool is_present(const ttg_reader *reader, const ttg_field *field) {
    return reader->status == TTG_OK && field->value;
}

static bool has_type(ttg_reader *reader, const ttg_field *field, msgpack_object_type type,
                     const char *wanted) {
    if (is_present(reader, field) && field->value->type != type)
        ttg_refuse(reader, "%s must be %s", field->key, wanted);
    return is_present(reader, field);
}

int64_t ttg_read_integer(ttg_reader *reader, const ttg_field *field, int64_t fallback) {
    if (!is_present(reader, field))
        return fallback;
    const msgpack_object *value = field->value;
    if (field->scale == 0 && value->type == MSGPACK_OBJECT_POSITIVE_INTEGER &&
        value->via.u64 <= INT64_MAX)
        return (int64_t)value->via.u64;
    ttg_digits room;
    const char *text = ttg_number_text(value, &room);
    int64_t number = fallback;
    if (!text)
        ttg_refuse(reader, "%s must be a number%s", field->key,
                   value->type == MSGPACK_OBJECT_STR ? ", without quotes" : "");
    else if (!ttg_parse_decimal(text, field->scale, &number))
        ttg_refuse(reader, "%s is %.*s, but must be a whole number%s within the limit of 64 bits",
                   field->key, LONGEST_QUOTE, text,
                   field->scale || is_time(field->key) ? " of nanoseconds" : "");
    return number;
}

bool ttg_read_boolean(ttg_reader *reader, const ttg_field *field, bool fallback) {
    return has_type(reader, field, MSGPACK_OBJECT_BOOLEAN, "true or false")
               ? field->value->via.boolean
               : fallback;
}

msgpack_object_array ttg_read_list(ttg_reader *reader, const ttg_field *field, int limit) {
    if (has_type(reader, field, MSGPACK_OBJECT_ARRAY, "a list, in square brackets") &&
        field->value->via.array.size > (uint32_t)limit)
        ttg_refuse(reader, "%s has %u items, above the limit of %d", field->key,
                   field->value->via.array.size, limit);
    return is_present(reader, field) ? field->value->via.array : (msgpack_object_array){0};
}

const char *ttg_read_text(ttg_reader *reader, const ttg_field *field) {
    if (!has_type(reader, field, MSGPACK_OBJECT_STR, "text, in double quotes"))
        return "";
    msgpack_object_str text = field->value->via.str;
    if (!ttg_text_is_utf8(text.ptr, text.size))
        ttg_refuse(reader, "%s must be UTF-8 text without a NUL", field->key);
    if (!ttg_reader_check(reader, TTG_RESERVE(reader->scratch, (int64_t)text.size + 1)))
        return "";
    reader->scratch.items[text.size] = '\0';
    return memcpy(reader->scratch.items, text.ptr, text.size);
}

ttg_field ttg_field_item(const ttg_field *field, const msgpack_object *item) {
    ttg_field element = {item, "", field->scale};
    snprintf(element.key, sizeof element.key, "each name in %.18s", field->key);
    return element;
}

ttg_status ttg_walk_bytes(const void *bytes, size_t size, ttg_walk *walk, void *result,
                          ttg_error **error) {
    ttg_document document;
    ttg_reader reader = {.status = ttg_document_parse(bytes, size, &document, error),
                         .error = error};
    if (reader.status == TTG_OK)
        walk(&reader, &document.tree.data, result);
    ttg_document_free(&document);
    free(reader.scratch.items);
    return reader.status;
}

ttg_status ttg_walk_file(const char *path, ttg_walk *walk, void *result, ttg_error **error) {
    char *bytes;
    size_t size;
    ttg_status status = ttg_file_read(path, &bytes, &size, error);
    if (status != TTG_OK)
        return status;
    status = ttg_walk_bytes(bytes, size, walk, result, error);
    free(bytes);
    if (status != TTG_OK)
        ttg_error_locate(error, path);
    return status;
}
