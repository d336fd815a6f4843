/* JSON, however it was saved, translated to MessagePack. */
#include <errno.h>
#include <iconv.h>
#include <jansson.h>
#include <msgpack.h>

#include "input.h"

/* Writes at most 3 bytes of UTF-8 for each one read. Returns their number, or -1. */
static int64_t transcode(const chk_file *file, const char *encoding, char *json) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return -1;
    char *in = (char *)file->bytes, *out = json;
    size_t result = iconv(converter, &in, &(size_t){file->size}, &out, &(size_t){3 * file->size});
    iconv_close(converter);
    return result == (size_t)-1 ? -1 : out - json;
}

/* JSON starts with an ASCII character, so the zero bytes of the wide encodings give them away. */
static const char *encoding_of(const uint8_t *b, size_t size) {
    if (size >= 4 && (!b[0] || (b[0] == 0xfe && b[1] == 0xff)))
        return !b[0] && !b[1] ? "UTF-32BE" : "UTF-16BE";
    if (size >= 4 && (!b[1] || (b[0] == 0xff && b[1] == 0xfe)))
        return !b[2] && !b[3] ? "UTF-32LE" : "UTF-16LE";
    return "UTF-8";
}

/* The parser would round a number of over 15 significant digits, or a tiny one, and might make it
 * look whole. No valid decimal is either, so it gives way to one that is plainly not whole. */
static size_t spoil_if_inexact(char *number) {
    size_t size = strspn(number, "0123456789.eE+-"), digits = 0, significant = 0;
    for (const char *c = number; *c == '.' || (*c >= '0' && *c <= '9'); c++) {
        digits += *c != '.' && (digits || *c != '0');
        significant = *c > '0' ? digits : significant;
    }
    if (strspn(number, "0123456789") == size
            ? size > 18
            : significant > 15 || (significant > 0 && strtod(number, NULL) == 0))
        memcpy(memset(number, ' ', size), (char[]){'1', 'e', '-', '9', '9'}, 5);
    return size;
}

static void spoil_inexact_numbers(char *json) {
    for (bool quoted = false; *json; json++) {
        quoted ^= *json == '"';
        if (quoted)
            json += *json == '\\' && json[1];
        else if (*json >= '0' && *json <= '9')
            json += spoil_if_inexact(json) - 1;
    }
}

static int append(void *end, const char *bytes, size_t size) {
    *(char **)end = mempcpy(*(char **)end, bytes, size);
    return 0;
}

static void pack(msgpack_packer *out, json_t *value) {
    if (json_is_object(value)) {
        msgpack_pack_map(out, json_object_size(value));
        for (void *i = json_object_iter(value); i; i = json_object_iter_next(value, i)) {
            msgpack_pack_str_with_body(out, json_object_iter_key(i),
                                       strlen(json_object_iter_key(i)));
            pack(out, json_object_iter_value(i));
        }
    } else if (json_is_array(value)) {
        msgpack_pack_array(out, json_array_size(value));
        for (size_t i = 0; i < json_array_size(value); i++)
            pack(out, json_array_get(value, i));
    } else if (json_is_string(value)) {
        msgpack_pack_str_with_body(out, json_string_value(value), json_string_length(value));
    } else if (json_is_integer(value)) {
        msgpack_pack_int64(out, json_integer_value(value));
    } else if (json_is_real(value)) {
        msgpack_pack_double(out, json_real_value(value));
    } else {
        (json_is_null(value)   ? msgpack_pack_nil
         : json_is_true(value) ? msgpack_pack_true
                               : msgpack_pack_false)(out);
    }
}

cursor chk_open(chk_run *run, const chk_file *file) {
    const uint8_t *bytes = file->bytes;
    if ((bytes[0] & 0xf0) == 0x80 || bytes[0] == 0xde || bytes[0] == 0xdf)
        return (cursor){run, bytes, bytes + file->size};
    /* The UTF-8, and then the MessagePack over it. Neither takes more than 3 bytes for one of the
     * file: a character takes at most 3, a double 9 for at least 3, and a head 5 for at least 2. */
    char *json = chk_resize(run, NULL, 3 * (int64_t)file->size + 1, 1), *end = json;
    errno = 0;
    int64_t size = transcode(file, encoding_of(bytes, file->size), json);
    if (size < 0 && errno != ENOMEM)
        size = transcode(file, "WINDOWS-1252", json);
    json[size = MAX(size, 0)] = '\0';
    if (strncmp(json, "\xef\xbb\xbf", 3) == 0)
        memset(json, ' ', 3);
    bool starved = errno == ENOMEM;
    spoil_inexact_numbers(json);
    json_error_t error;
    json_t *root = json_loadb(json, (size_t)size, JSON_REJECT_DUPLICATES, &error);
    if (root)
        pack(&(msgpack_packer){&end, append}, root);
    json_decref(root);
    if (starved || errno == ENOMEM || (!root && !error.text[0]))
        chk_stop(run, CHK_FAILURE, "out of memory");
    if (end == json)
        chk_stop(run, CHK_BAD_INPUT, "line %d: %s; give valid JSON or MessagePack", error.line,
                 error.text);
    return (cursor){run, (uint8_t *)json, (uint8_t *)end};
}
