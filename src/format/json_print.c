/* Laid out so that a change to one message is a change to one line. */
#include <string.h>

#include "format/document.h"
#include "format/json.h"

static void put(ttg_buffer *text, const char *literal) {
    ttg_buffer_append(text, literal, strlen(literal));
}

static void print_string(ttg_buffer *text, msgpack_object_str string) {
    put(text, "\"");
    uint32_t start = 0;
    for (uint32_t at = 0; at < string.size; at++) {
        unsigned char byte = (unsigned char)string.ptr[at];
        if (byte >= 0x20 && byte != 0x7f && byte != '"' && byte != '\\')
            continue;
        char escape[8];
        snprintf(escape, sizeof escape, byte == '"' || byte == '\\' ? "\\%c" : "\\u%04x", byte);
        ttg_buffer_append(text, string.ptr + start, at - start);
        put(text, escape);
        start = at + 1;
    }
    ttg_buffer_append(text, string.ptr + start, string.size - start);
    put(text, "\"");
}

static void print_value(ttg_buffer *text, const msgpack_object *value, int depth);

static void print_map(ttg_buffer *text, msgpack_object_map map, int depth) {
    bool lines = depth == 0 && map.size > 0;
    put(text, lines ? "{\n  " : "{");
    for (uint32_t i = 0; i < map.size; i++) {
        put(text, i == 0 ? "" : lines ? ",\n  " : ", ");
        if (map.ptr[i].key.type == MSGPACK_OBJECT_STR)
            print_string(text, map.ptr[i].key.via.str);
        else
            put(text, "\"\"");
        put(text, ": ");
        print_value(text, &map.ptr[i].val, depth + 1);
    }
    put(text, lines ? "\n}" : "}");
}

static void print_list(ttg_buffer *text, msgpack_object_array list, int depth) {
    bool lines = depth <= 1 && list.size > 0;
    for (uint32_t i = 0; i < list.size; i++) {
        put(text, i == 0 ? "[" : lines ? "," : ", ");
        put(text, !lines ? "" : depth == 0 ? "\n  " : "\n    ");
        print_value(text, &list.ptr[i], depth + 2);
    }
    put(text, list.size == 0 ? "[]" : !lines ? "]" : depth == 0 ? "\n]" : "\n  ]");
}

static void print_value(ttg_buffer *text, const msgpack_object *value, int depth) {
    ttg_digits digits;
    const char *number = ttg_number_text(value, &digits);
    if (number)
        put(text, number);
    else if (value->type == MSGPACK_OBJECT_STR)
        print_string(text, value->via.str);
    else if (value->type == MSGPACK_OBJECT_MAP)
        print_map(text, value->via.map, depth);
    else if (value->type == MSGPACK_OBJECT_ARRAY)
        print_list(text, value->via.array, depth);
    else if (value->type == MSGPACK_OBJECT_BOOLEAN)
        put(text, value->via.boolean ? "true" : "false");
    else
        put(text, "null");
}

void ttg_json_print(const msgpack_object *value, ttg_buffer *text) {
    print_value(text, value, 0);
    ttg_buffer_append(text, "\n", 2);
    text->bytes.count -= !text->failed;
}
