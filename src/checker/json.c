/* A file of either format, as MessagePack. Jansson reads JSON's scalars, and the lists and maps
 * are followed here, so that no tree is built and each number keeps its digits. */
#include <errno.h>
#include <iconv.h>
#include <jansson.h>

#include "input.h"

/* An item is a node, link or message: whatever lies inside the two outer levels. */
enum { MAX_VALUES = 16000000, MAX_ITEM_VALUES = 1000000, OUTER_LEVELS = 2 };

typedef struct {
    chk_run *run;
    const char *start, *at, *end;
    uint8_t *out;
    int values, item_values;
    text *keys;
} parser;

/* Text without a byte order mark starts with an ASCII character, so a zero gives UTF-16 away. A
 * stray byte among UTF-8's accents is damage: in a code page, all those names would change. */
static const char *encoding_of(const uint8_t *b, size_t size) {
    if (size >= 4 && (!memcmp(b, "\xff\xfe\0\0", 4) || !memcmp(b, "\0\0\xfe\xff", 4)))
        return b[0] ? "UTF-32LE" : "UTF-32BE";
    if (size >= 2 && (!b[0] != !b[1] || !memcmp(b, "\xff\xfe", 2) || !memcmp(b, "\xfe\xff", 2)))
        return !b[1] || b[1] == 0xfe ? "UTF-16LE" : "UTF-16BE";
    for (size_t i = 0; i < size; i++)
        if (chk_character((text){(const char *)b + i, size - i}) > 1)
            return "UTF-8";
    return "WINDOWS-1252";
}

/* No encoding takes less than a third of the bytes that UTF-8 does. */
static parser decode(chk_run *run, const chk_file *file) {
    const char *encoding = encoding_of(file->bytes, file->size);
    char *json = chk_resize(run, NULL, 3 * (int64_t)file->size, 1), *end = json;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        chk_stop(run, CHK_FAILURE, "out of memory, or iconv lacks %s", encoding);
    size_t left = file->size, room = 3 * left;
    iconv(converter, &(char *){(char *)file->bytes}, &left, &end, &room);
    iconv_close(converter);
    if (left > 0)
        chk_stop(run, CHK_BAD_INPUT, "byte %zu is not %s like the rest; save the file as UTF-8",
                 file->size - left, encoding);
    int64_t size = end - json;
    json = chk_resize(run, json, size, 1);
    bool marked = size >= 3 && !memcmp(json, "\xef\xbb\xbf", 3);
    return (parser){run, json, marked ? json + 3 : json, .end = json + size};
}

static void expect(const parser *j, bool holds, const char *fault) {
    int line = 1;
    for (const char *c = j->start; !holds && c < j->at; c++)
        line += *c == '\n';
    REQUIRE(j, holds, "line %d: %s; give valid JSON or MessagePack", line, fault);
}

static int peek(parser *j) {
    while (j->at < j->end && *j->at && strchr(" \t\r\n", *j->at))
        j->at++;
    return j->at < j->end ? (uint8_t)*j->at : EOF;
}

/* Passes one of "[{,:". The limits count these, as a value follows each. */
static void pass(parser *j, char sign, int depth) {
    expect(j, peek(j) == sign, sign == ':' ? "':' is missing" : "',' or a bracket is missing");
    j->at++;
    j->item_values = depth > OUTER_LEVELS ? j->item_values + 1 : 0;
    expect(j, depth <= MAX_NESTING, "lists and maps are nested over 30 deep");
    expect(j, ++j->values <= MAX_VALUES, "the file is over the limit of 16,000,000 values");
    expect(j, j->item_values <= MAX_ITEM_VALUES, "an item is over the limit of 1,000,000 values");
}

static uint8_t *put_head(uint8_t *out, uint8_t tag, size_t n) {
    return mempcpy(out, (uint8_t[]){tag, n >> 24 & 255, n >> 16 & 255, n >> 8 & 255, n & 255}, 5);
}

static void translate_scalar(parser *j) {
    json_error_t error;
    errno = 0;
    size_t flags = JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL;
    json_t *value = json_loadb(j->at, (size_t)(j->end - j->at), flags, &error);
    size_t size = json_string_length(value);
    if (json_is_string(value))
        j->out = mempcpy(put_head(j->out, 0xdb, size), json_string_value(value), size);
    else if (json_is_number(value))
        j->out += 1 + sprintf((char *)j->out, "%c%.*s", DIGITS_TAG, error.position, j->at);
    else /* nil, false or true */
        *j->out++ = (uint8_t)(json_is_boolean(value) ? 0xc2 + json_is_true(value) : 0xc0);
    bool parsed = value;
    json_decref(value);
    if (errno == ENOMEM || (!parsed && !error.text[0]))
        chk_stop(j->run, CHK_FAILURE, "out of memory");
    expect(j, parsed, error.text);
    j->at += error.position;
}

static void require_distinct_keys(parser *j, cursor in) {
    int64_t count = chk_next(&in).value;
    j->keys = chk_resize(j->run, j->keys, count, sizeof(text));
    for (int64_t i = 0; i < count; i++, chk_skip(&in, 1, 0))
        j->keys[i] = chk_text(&in, "a key");
    chk_sort_names(j->run, j->keys, count, sizeof(text), "key");
}

static void translate(parser *j, int depth) {
    bool is_map = peek(j) == '{';
    if (!is_map && peek(j) != '[') {
        translate_scalar(j);
        return;
    }
    uint8_t *head = j->out;
    size_t count = 0;
    j->out += 5;
    for (pass(j, is_map ? '{' : '[', ++depth); peek(j) != (is_map ? '}' : ']'); count++) {
        if (count > 0)
            pass(j, ',', depth);
        if (is_map)
            translate(j, depth), pass(j, ':', depth);
        translate(j, depth);
    }
    j->at++;
    put_head(head, is_map ? 0xdf : 0xdd, count);
    if (is_map)
        require_distinct_keys(j, (cursor){j->run, head, j->out, .from_json = true});
}

cursor chk_open(chk_run *run, const chk_file *file) {
    const uint8_t *bytes = file->bytes;
    if ((bytes[0] & 0xf0) == 0x80 || bytes[0] == 0xde || bytes[0] == 0xdf) {
        cursor in = {run, bytes, .end = bytes + file->size}, all = in;
        REQUIRE(&in, chk_skip(&all, 1, 0) <= 1 + MAX_VALUES, "it has over %d values", MAX_VALUES);
        return in;
    }
    /* A head takes 5 bytes for 2 characters, once it is closed, and nothing takes more. */
    parser j = decode(run, file);
    bytes = j.out = chk_resize(run, NULL, 3 * (j.end - j.at) + 5 * (MAX_NESTING + 2), 1);
    translate(&j, 0);
    expect(&j, peek(&j) == EOF, "text follows the end of the document");
    return (cursor){run, bytes, j.out, .from_json = true};
}
