#include "format/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/arith.h"
#include "base/error.h"
#include "base/memory.h"

/* The length of the UTF-8 sequence at the start of the bytes, or 0 where it is ill-formed. */
static size_t next_character(const char *text, size_t size, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (*code < 0x80)
        return 1;
    size_t length = *code >= 0xf0 ? 4 : *code >= 0xe0 ? 3 : 2;
    if (*code < 0xc0 || *code > 0xf4 || length > size)
        return 0;
    *code &= 0x7fu >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3fu);
    }
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code < least[length] || *code > 0x10ffff || surrogate ? 0 : length;
}

bool ttg_text_is_utf8(const char *bytes, size_t size) {
    for (size_t at = 0, length; at < size; at += length) {
        uint32_t code;
        length = next_character(bytes + at, size - at, &code);
        if (length == 0 || code == 0)
            return false;
    }
    return true;
}

/* The first line with a byte that is no UTF-8, or 0. `accented` tells whether any other character
 * is UTF-8 beyond ASCII. */
static size_t find_stray_byte(const char *bytes, size_t size, bool *accented) {
    size_t line = 1, stray = 0;
    *accented = false;
    for (size_t at = 0, length; at < size; at += length + (length == 0)) {
        uint32_t code;
        length = next_character(bytes + at, size - at, &code);
        line += code == '\n';
        stray = stray || length ? stray : line;
        *accented |= length > 1;
    }
    return stray;
}

static const char *detect_encoding(const char *bytes, size_t size, size_t *mark_size) {
    static const struct {
        const char *mark, *name;
        size_t size;
    } marks[] = {{"\xef\xbb\xbf", "UTF-8", 3},
                 {"\xff\xfe\0\0", "UTF-32LE", 4},
                 {"\0\0\xfe\xff", "UTF-32BE", 4},
                 {"\xff\xfe", "UTF-16LE", 2},
                 {"\xfe\xff", "UTF-16BE", 2}};
    for (int i = 0; i < TTG_COUNT(marks); i++)
        if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0) {
            *mark_size = marks[i].size;
            return marks[i].name;
        }
    *mark_size = 0;
    /* Every format that we read starts with an ASCII character. */
    if (size >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
        return bytes[0] ? "UTF-16LE" : "UTF-16BE";
    /* UTF-8 with a stray byte is damaged: read as a code page, all its accents would change. */
    bool accented;
    return find_stray_byte(bytes, size, &accented) && !accented ? "Windows-1252" : "UTF-8";
}

/* Returns an errno value. `length` comes in as the room. */
static int convert(const char *encoding, const char *bytes, size_t size, char *text,
                   size_t *length) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return ENOMEM;
    char *in = (char *)bytes;
    size_t room = *length;
    int code = iconv(converter, &in, &size, &text, &room) == (size_t)-1 ? EILSEQ : 0;
    iconv_close(converter);
    *length -= room;
    return code;
}

ttg_status ttg_text_decode(const void *bytes, size_t size, char **text, size_t *length,
                           const char **encoding, ttg_error **error) {
    size_t mark_size;
    const char *name = detect_encoding(bytes, size, &mark_size);
    bool native = strcmp(name, "UTF-8") == 0;
    if (encoding)
        *encoding = name;
    size -= mark_size;
    *length = native ? size : 3 * size;
    *text = malloc(*length + 1);
    int code = *text ? 0 : ENOMEM;
    if (*text && size > 0 && native)
        memcpy(*text, (const char *)bytes + mark_size, size);
    else if (*text && size > 0)
        code = convert(name, (const char *)bytes + mark_size, size, *text, length);
    if (code == 0 && ttg_text_is_utf8(*text, *length)) {
        (*text)[*length] = '\0';
        return TTG_OK;
    }
    free(*text);
    *text = NULL;
    if (code == ENOMEM)
        return TTG_FAIL(error, TTG_FAILURE, "out of memory while decoding %s text", name);
    bool accented;
    size_t line =
        native && !memchr(bytes, 0, size) ? find_stray_byte(bytes, mark_size + size, &accented) : 0;
    if (line)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "line %zu: a character is not UTF-8 like the rest of the file; retype it, "
                        "or save the whole file as UTF-8",
                        line);
    return TTG_FAIL(error, TTG_BAD_INPUT,
                    "the file is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
}

static int lower(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* The optimal string alignment distance: swapping two neighbours is one edit. */
int ttg_text_distance(const char *typed, const char *known) {
    enum { LONGEST = 64 };
    int64_t edits[LONGEST + 1][LONGEST + 1];
    int rows = (int)strnlen(typed, LONGEST), columns = (int)strnlen(known, LONGEST);
    for (int t = 0; t <= rows; t++)
        for (int k = 0; k <= columns; k++) {
            int64_t least = t + k;
            if (t > 0 && k > 0)
                least = ttg_min(edits[t - 1][k - 1] + (lower(typed[t - 1]) != lower(known[k - 1])),
                                ttg_min(edits[t - 1][k], edits[t][k - 1]) + 1);
            if (t > 1 && k > 1 && lower(typed[t - 1]) == lower(known[k - 2]) &&
                lower(typed[t - 2]) == lower(known[k - 1]))
                least = ttg_min(least, edits[t - 2][k - 2] + 1);
            edits[t][k] = least;
        }
    return (int)edits[rows][columns];
}

/* Controls, and the characters that break a line or turn its direction. */
static bool is_unsafe(uint32_t code) {
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

/* `text` and `twin` differ just where the format had a newline. */
static void print_escaped(FILE *stream, const char *text, const char *twin, size_t size) {
    size_t start = 0;
    for (size_t at = 0, length; at < size; at += length) {
        uint32_t code;
        length = next_character(text + at, size - at, &code);
        if (length > 0 && (!is_unsafe(code) || text[at] != twin[at]))
            continue;
        fwrite(text + start, 1, at - start, stream);
        if (length > 1)
            fprintf(stream, "\\u%04x", (unsigned)code);
        else
            fprintf(stream, "\\x%02x", (unsigned char)text[at]);
        length += length == 0;
        start = at + length;
    }
    fwrite(text + start, 1, size - start, stream);
}

void ttg_print(FILE *stream, const char *format, ...) {
    char flat[strlen(format) + 1], small[2 * 1024];
    memcpy(flat, format, sizeof flat);
    for (char *newline = flat; (newline = strchr(newline, '\n'));)
        *newline = ' ';
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)ttg_max(0, vsnprintf(NULL, 0, format, arguments)) + 1;
    va_end(arguments);
    char *large = 2 * size > sizeof small ? malloc(2 * size) : NULL;
    char *text = large ? large : small;
    if (!large && 2 * size > sizeof small)
        size = sizeof small / 2; /* without memory, a shortened line beats none */
    for (size_t pass = 0; pass < 2; pass++) {
        va_start(arguments, format);
        vsnprintf(text + pass * size, size, pass ? flat : format, arguments);
        va_end(arguments);
    }
    print_escaped(stream, text, text + size, size - 1);
    free(large);
}
