/* JSON, however it was saved, translated to MessagePack. */
#include "input.h"

#include <iconv.h>
#include <jansson.h>
#include <msgpack.h>
#include <stdlib.h>
#include <string.h>

/* Writes at most 3 bytes of UTF-8 for each one read. Returns their number, or -1. */
static int64_t transcode(const chk_file *file, const char *encoding, char *text) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return -1;
    char *in = (char *)file->bytes, *out = text;
    size_t unread = file->size, room = 3 * file->size;
    size_t result = iconv(converter, &in, &unread, &out, &room);
    iconv_close(converter);
    return result == (size_t)-1 ? -1 : out - text;
}

/* JSON starts with an ASCII character, so the zero bytes of the wide encodings give them away. */
static const char *encoding_of(const chk_file *file) {
    const uint8_t *b = file->bytes;
    if (file->size < 4)
        return "UTF-8";
    if (!b[0] || (b[0] == 0xfe && b[1] == 0xff))
        return !b[0] && !b[1] ? "UTF-32BE" : "UTF-16BE";
    if (!b[1] || (b[0] == 0xff && b[1] == 0xfe))
        return !b[2] && !b[3] ? "UTF-32LE" : "UTF-16LE";
    return "UTF-8";
}

/* The parser would round a decimal of over 15 significant digits, or a tiny one, and might make it
 * look whole. None is a whole number within the limits, so it gives way to one that is not either.
 */
static void spoil_if_inexact(char *number, size_t size) {
    size_t digits = 0, significant = 0, mantissa = strspn(number, "0123456789.");
    for (size_t i = 0; i < mantissa; i++) {
        digits += number[i] != '.' && (digits || number[i] != '0');
        significant = number[i] > '0' ? digits : significant;
    }
    if (strspn(number, "0123456789") == size && size <= 18)
        return;
    if (size >= 5 && (significant > 15 || (significant > 0 && strtod(number, NULL) == 0))) {
        memset(number, ' ', size);
        memcpy(number, (char[]){'1', 'e', '-', '9', '9'}, 5);
    }
}

static void spoil_inexact_numbers(char *text) {
    for (bool quoted = false; *text; text++) {
        if (*text == '"') {
            quoted = !quoted;
        } else if (quoted) {
            text += *text == '\\' && text[1];
        } else if (*text >= '0' && *text <= '9') {
            size_t size = strspn(text, "0123456789.eE+-");
            spoil_if_inexact(text, size);
            text += size - 1;
        }
    }
}

static int pack_text(msgpack_packer *packer, const char *text, size_t size) {
    return msgpack_pack_str(packer, size) || msgpack_pack_str_body(packer, text, size);
}

/* Returns 0 unless there is no room. The parser has limited the depth. */
static int pack(msgpack_packer *packer, json_t *value) {
    const char *key;
    json_t *item;
    size_t index;
    int failed;
    switch (json_typeof(value)) {
    case JSON_OBJECT:
        failed = msgpack_pack_map(packer, json_object_size(value));
        json_object_foreach(value, key, item) {
            failed = failed || pack_text(packer, key, strlen(key)) || pack(packer, item);
        }
        return failed;
    case JSON_ARRAY:
        failed = msgpack_pack_array(packer, json_array_size(value));
        json_array_foreach(value, index, item) {
            failed = failed || pack(packer, item);
        }
        return failed;
    case JSON_STRING:
        return pack_text(packer, json_string_value(value), json_string_length(value));
    case JSON_INTEGER:
        return msgpack_pack_int64(packer, json_integer_value(value));
    case JSON_REAL:
        return msgpack_pack_double(packer, json_real_value(value));
    case JSON_NULL:
        return msgpack_pack_nil(packer);
    default:
        return json_is_true(value) ? msgpack_pack_true(packer) : msgpack_pack_false(packer);
    }
}

/* The translation overwrites the text, which has been parsed by then. */
typedef struct {
    char *at, *end;
} sink;

static int append(void *data, const char *bytes, size_t size) {
    sink *out = data;
    if (size > (size_t)(out->end - out->at))
        return -1;
    out->at = (char *)memcpy(out->at, bytes, size) + size;
    return 0;
}

chk_cursor chk_open(chk_run *run, const chk_file *file) {
    const uint8_t *bytes = file->bytes;
    CHK_REQUIRE(run, file->size > 0, "the file is empty");
    CHK_REQUIRE(run, file->size <= CHK_MAX_INPUT_BYTES, "the file is over the limit of 128 MiB");
    if ((bytes[0] & 0xf0) == 0x80 || bytes[0] == 0xde || bytes[0] == 0xdf)
        return (chk_cursor){run, bytes, bytes + file->size};

    /* Neither UTF-8 nor MessagePack takes more than 3 bytes for one of the file. */
    int64_t room = 3 * (int64_t)file->size + 16;
    char *text = chk_resize(run, NULL, room, 1);
    int64_t size = transcode(file, encoding_of(file), text);
    if (size < 0 && strcmp(encoding_of(file), "UTF-8") == 0)
        size = transcode(file, "WINDOWS-1252", text);
    CHK_REQUIRE(run, size >= 0, "this is neither text nor MessagePack; save it as UTF-8");
    text[size] = '\0';
    if (strncmp(text, "\xef\xbb\xbf", 3) == 0)
        memset(text, ' ', 3);
    spoil_inexact_numbers(text);

    json_error_t error;
    json_t *root = json_loadb(text, (size_t)size, JSON_REJECT_DUPLICATES, &error);
    if (!root && error.text[0] && json_error_code(&error) != json_error_out_of_memory)
        CHK_FAIL(run, "line %d: %s; correct the JSON", error.line, error.text);
    sink out = {text, text + room};
    int failed = !root || pack(&(msgpack_packer){&out, append}, root);
    json_decref(root);
    if (failed)
        chk_stop(run, CHK_FAILURE, "out of memory");
    return (chk_cursor){run, (uint8_t *)text, (uint8_t *)out.at};
}
