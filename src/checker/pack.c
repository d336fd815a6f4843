/* MessagePack, token by token. */
#include "input.h"

#include <inttypes.h>

static const uint8_t *take(chk_cursor *cursor, uint64_t size) {
    if (size > (uint64_t)(cursor->end - cursor->at))
        chk_stop(cursor->run, CHK_BAD_INPUT, "the file is truncated; copy or write it again");
    cursor->at += size;
    return cursor->at - size;
}

static uint64_t big_endian(chk_cursor *cursor, unsigned size) {
    const uint8_t *bytes = take(cursor, size);
    uint64_t value = 0;
    for (unsigned i = 0; i < size; i++)
        value = value << 8 | bytes[i];
    return value;
}

static chk_token token(chk_type type, uint64_t value) {
    return (chk_token){.type = type, .value = (int64_t)value};
}

static chk_token bytes(chk_cursor *cursor, chk_type type, uint64_t size) {
    return (chk_token){type, (int64_t)size, .text = (const char *)take(cursor, size)};
}

static chk_token real(chk_cursor *cursor, bool single) {
    union {
        uint64_t bits;
        double value;
    } wide = {big_endian(cursor, single ? 4 : 8)};
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)wide.bits};
    return (chk_token){CHK_REAL, .real = single ? narrow.value : wide.value};
}

/* The types whose first byte, from 0xc0 to 0xdf, holds neither a value nor a length. */
static chk_token long_form(chk_cursor *cursor, unsigned tag) {
    if (tag >= 0xcc && tag <= 0xcf) {
        uint64_t value = big_endian(cursor, 1U << (tag - 0xcc));
        return token(value <= INT64_MAX ? CHK_INTEGER : CHK_OTHER, value);
    }
    if (tag >= 0xd0 && tag <= 0xd3) {
        unsigned size = 1U << (tag - 0xd0);
        uint64_t sign = UINT64_C(1) << (8 * size - 1);
        return token(CHK_INTEGER, (big_endian(cursor, size) ^ sign) - sign);
    }
    if (tag >= 0xdc)
        return token(tag <= 0xdd ? CHK_LIST : CHK_MAP, big_endian(cursor, tag & 1 ? 4 : 2));
    if (tag >= 0xd9)
        return bytes(cursor, CHK_TEXT, big_endian(cursor, 1U << (tag - 0xd9)));
    if (tag >= 0xd4) /* an extension of fixed size */
        return bytes(cursor, CHK_OTHER, 1 + (1U << (tag - 0xd4)));
    if (tag >= 0xca)
        return real(cursor, tag == 0xca);
    if (tag >= 0xc7) /* an extension */
        return bytes(cursor, CHK_OTHER, 1 + big_endian(cursor, 1U << (tag - 0xc7)));
    if (tag >= 0xc4) /* binary data */
        return bytes(cursor, CHK_OTHER, big_endian(cursor, 1U << (tag - 0xc4)));
    if (tag == 0xc1)
        chk_stop(cursor->run, CHK_BAD_INPUT, "the file is damaged; copy or write it again");
    return token(tag == 0xc0 ? CHK_NIL : CHK_BOOLEAN, tag & 1);
}

static inline chk_token next(chk_cursor *cursor) {
    unsigned tag = *take(cursor, 1);
    if (tag < 0x80)
        return token(CHK_INTEGER, tag);
    if (tag < 0xa0)
        return token(tag < 0x90 ? CHK_MAP : CHK_LIST, tag & 15);
    if (tag < 0xc0)
        return bytes(cursor, CHK_TEXT, tag & 31);
    return tag < 0xe0 ? long_form(cursor, tag) : token(CHK_INTEGER, (uint64_t)tag - 256);
}

chk_token chk_next(chk_cursor *cursor) {
    return next(cursor);
}

chk_type chk_peek(chk_cursor cursor) {
    return next(&cursor).type;
}

static void skip_values(chk_cursor *cursor, int64_t count, int depth) {
    if (depth > CHK_MAX_NESTING)
        chk_stop(cursor->run, CHK_BAD_INPUT, "lists and maps are nested more than %d deep",
                 CHK_MAX_NESTING);
    while (count-- > 0) {
        chk_token item = next(cursor);
        if (item.type == CHK_LIST || item.type == CHK_MAP)
            skip_values(cursor, item.type == CHK_MAP ? 2 * item.value : item.value, depth + 1);
    }
}

void chk_skip(chk_cursor *cursor, int depth) {
    skip_values(cursor, 1, depth);
}

int64_t chk_integer(chk_cursor *cursor, const char *what, int64_t least, int64_t most) {
    chk_token item = next(cursor);
    CHK_REQUIRE(cursor->run, item.type == CHK_INTEGER && item.value >= least && item.value <= most,
                "%s must be an integer from %" PRId64 " to %" PRId64, what, least, most);
    return item.value;
}

int64_t chk_list(chk_cursor *cursor, const char *what, int64_t least, int64_t most) {
    chk_token item = next(cursor);
    CHK_REQUIRE(cursor->run, item.type == CHK_LIST, "%s must be a list", what);
    CHK_REQUIRE(cursor->run, item.value >= least && item.value <= most,
                "%s has %" PRId64 " items, but must have %s %" PRId64, what, item.value,
                item.value < least ? "at least" : "at most", item.value < least ? least : most);
    return item.value;
}

chk_name chk_text(chk_cursor *cursor, const char *what) {
    chk_token item = next(cursor);
    CHK_REQUIRE(cursor->run, item.type == CHK_TEXT, "%s must be a text", what);
    return (chk_name){item.text, (size_t)item.value};
}
