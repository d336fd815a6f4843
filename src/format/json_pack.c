/* Jansson's trees take ten times the memory of their text. So the two outer levels of a file are
 * walked here, and jansson parses one node, link or message at a time. */
#include <errno.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "format/json.h"
#include "format/text.h"
#include "model/limits.h"

enum { OUTER_LEVELS = 2 };

typedef struct {
    const char *text, *end;
    const char *at;      /* the next character to parse */
    const char *numbers; /* the next to search for a number's text */
    ttg_buffer *packed;
    ttg_error **error;
} parser;

static ttg_status refuse(const parser *parser, const char *at, const char *cause,
                         const char *remedy) {
    size_t line = 1, column = 1;
    for (const char *c = parser->text; c < at; c++) {
        bool newline = *c == '\n' || (*c == '\r' && c[1] != '\n');
        line += newline;
        column = newline ? 1 : column + ((*c & 0xc0) != 0x80);
    }
    return TTG_FAIL(parser->error, TTG_BAD_INPUT, "line %zu, column %zu: %s; %s", line, column,
                    cause, remedy);
}

static ttg_status expected(const parser *parser, const char *cause) {
    if (parser->at == parser->end)
        return refuse(parser, parser->at, "the file ends too early", "it may have been cut short");
    return refuse(parser, parser->at, cause, "correct the JSON there");
}

static ttg_status past_limit(const parser *parser, const char *at, const char *what, int limit) {
    char cause[96];
    snprintf(cause, sizeof cause, "%s is above the limit of %d", what, limit);
    return refuse(parser, at, cause, "make the file smaller");
}

/* From a string's opening quote to its closing one, or to the last character of the text. */
static const char *skip_string(const char *at) {
    while (at[1] && *++at != '"')
        at += *at == '\\' && at[1];
    return at;
}

/* Before anything is allocated. Each value or key but the first follows one of "[{,:". */
static ttg_status check_limits(const parser *parser) {
    int depth = 0, values = 0, item_values = 0;
    for (const char *at = parser->text; *at; at++) {
        if (*at == '"')
            at = skip_string(at);
        else if (*at == ']' || *at == '}')
            depth -= depth > 0;
        else if (*at == '[' || *at == '{' || *at == ',' || *at == ':') {
            depth += *at == '[' || *at == '{';
            item_values = depth > OUTER_LEVELS ? item_values + 1 : 0;
            if (depth > TTG_MAX_NESTING)
                return past_limit(parser, at, "the nesting", TTG_MAX_NESTING);
            if (++values > TTG_MAX_VALUES)
                return past_limit(parser, at, "the number of values", TTG_MAX_VALUES);
            if (item_values > TTG_MAX_ITEM_VALUES)
                return past_limit(parser, at, "the number of values in one item",
                                  TTG_MAX_ITEM_VALUES);
        }
    }
    return TTG_OK;
}

/* Jansson keeps keys in the file's order, so its numbers are the text's numbers in turn. */
static void pack_next_number(parser *parser) {
    const char *at = parser->numbers;
    for (; *at != '-' && (*at < '0' || *at > '9'); at++)
        if (*at == '"')
            at = skip_string(at);
    size_t length = strspn(at, "+-.0123456789Ee");
    parser->numbers = at + length;
    char digits[32] = "";
    int64_t integer;
    if (length < sizeof digits && ttg_parse_decimal(memcpy(digits, at, length), 0, &integer)) {
        msgpack_pack_int64(&parser->packed->packer, integer);
        return;
    }
    msgpack_pack_ext(&parser->packed->packer, length + 1, TTG_DECIMAL_EXTENSION);
    ttg_buffer_append(parser->packed, at, length);
    ttg_buffer_append(parser->packed, "", 1);
}

static void pack_tree(parser *parser, json_t *value) {
    msgpack_packer *packer = &parser->packed->packer;
    if (json_is_object(value)) {
        msgpack_pack_map(packer, json_object_size(value));
        for (void *i = json_object_iter(value); i; i = json_object_iter_next(value, i)) {
            ttg_pack_text(packer, json_object_iter_key(i));
            pack_tree(parser, json_object_iter_value(i));
        }
    } else if (json_is_array(value)) {
        msgpack_pack_array(packer, json_array_size(value));
        for (size_t i = 0; i < json_array_size(value); i++)
            pack_tree(parser, json_array_get(value, i));
    } else if (json_is_string(value)) {
        msgpack_pack_str_with_body(packer, json_string_value(value), json_string_length(value));
    } else if (json_is_number(value)) {
        pack_next_number(parser);
    } else if (json_is_boolean(value)) {
        (json_is_true(value) ? msgpack_pack_true : msgpack_pack_false)(packer);
    } else {
        msgpack_pack_nil(packer);
    }
}

/* Jansson refuses a repeated key further in, and the checker at any depth. */
static ttg_status note_key(const parser *parser, const char *key, json_t *keys) {
    char cause[96];
    if (!json_object_get(keys, key))
        return json_object_set(keys, key, json_null()) ? ttg_out_of_memory(parser->error) : TTG_OK;
    snprintf(cause, sizeof cause, "the key \"%s\" repeats", strlen(key) < 64 ? key : "...");
    return refuse(parser, parser->at, cause, "remove one");
}

/* Where jansson's own words name its flags or its insides, which mean nothing to a user. */
const char *ttg_json_cause(const json_error_t *outcome) {
    switch (json_error_code(outcome)) {
    case json_error_null_character:
    case json_error_null_byte_in_key:
        return "text must not hold the character \\u0000";
    case json_error_stack_overflow:
        return "the nesting is too deep";
    case json_error_numeric_overflow:
        return "a number is too large";
    default:
        return outcome->text;
    }
}

/* Where the item is a key, `keys` holds those before it in its object. */
static ttg_status pack_item(parser *parser, json_t *keys) {
    size_t flags =
        JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL;
    json_error_t outcome;
    errno = 0;
    json_t *item = json_loadb(parser->at, (size_t)(parser->end - parser->at), flags, &outcome);
    /* Jansson reports some failed allocations as bad syntax, and passes over others. */
    if (errno == ENOMEM || (!item && !outcome.text[0])) {
        json_decref(item);
        return ttg_out_of_memory(parser->error);
    }
    if (!item)
        return refuse(parser, parser->at + outcome.position - (outcome.position > 0),
                      ttg_json_cause(&outcome), "correct the JSON there");
    ttg_status status = keys ? note_key(parser, json_string_value(item), keys) : TTG_OK;
    parser->numbers = parser->at;
    pack_tree(parser, item);
    json_decref(item);
    parser->at += outcome.position;
    return status;
}

static char peek(parser *parser) {
    parser->at += strspn(parser->at, " \t\r\n");
    return *parser->at;
}

static bool take(parser *parser, char wanted) {
    bool found = peek(parser) == wanted;
    parser->at += found;
    return found;
}

static ttg_status pack_key(parser *parser, json_t *keys) {
    if (peek(parser) != '"')
        return expected(parser, "a key in double quotes is expected");
    ttg_status status = pack_item(parser, keys);
    return status != TTG_OK || take(parser, ':') ? status : expected(parser, "':' is expected");
}

static ttg_status pack_value(parser *parser, int depth);

/* Of an object if there are `keys`, and else of a list, from after its opening bracket. */
static ttg_status pack_members(parser *parser, int depth, json_t *keys) {
    /* The 32-bit form of the head, whose count is filled in afterwards. */
    ttg_buffer_append(parser->packed, keys ? "\xdf\0\0\0\0" : "\xdd\0\0\0\0", 5);
    int body = parser->packed->bytes.count;
    uint32_t count = 0;
    for (; !take(parser, keys ? '}' : ']'); count++) {
        if (count > 0 && !take(parser, ','))
            return expected(parser, keys ? "',' or '}' is expected" : "',' or ']' is expected");
        ttg_status status = keys ? pack_key(parser, keys) : TTG_OK;
        if (status == TTG_OK)
            status = pack_value(parser, depth + 1);
        if (status != TTG_OK)
            return status;
    }
    if (parser->packed->failed)
        return ttg_out_of_memory(parser->error);
    for (int byte = 1; byte <= 4; byte++, count >>= 8)
        parser->packed->bytes.items[body - byte] = (char)(count & 0xff);
    return TTG_OK;
}

static ttg_status pack_value(parser *parser, int depth) {
    if (depth < OUTER_LEVELS && take(parser, '['))
        return pack_members(parser, depth, NULL);
    if (depth == OUTER_LEVELS || !take(parser, '{'))
        return pack_item(parser, NULL);
    json_t *keys = json_object();
    ttg_status status = keys ? pack_members(parser, depth, keys) : ttg_out_of_memory(parser->error);
    json_decref(keys);
    return status;
}

ttg_status ttg_json_pack(const char *text, size_t length, ttg_buffer *packed, ttg_error **error) {
    parser parser = {text, text + length, text, text, packed, error};
    if (peek(&parser) == '\0')
        return TTG_FAIL(error, TTG_BAD_INPUT, "the file is empty; check the path");
    if (peek(&parser) != '{')
        return refuse(&parser, parser.at, "this is neither a JSON object nor a MessagePack map",
                      "`ttgap convert` reads other formats");
    ttg_status status = check_limits(&parser);
    if (status == TTG_OK)
        status = pack_value(&parser, 0);
    if (status == TTG_OK && peek(&parser) != '\0')
        return refuse(&parser, parser.at, "text follows the end of the document", "remove it");
    return status;
}
