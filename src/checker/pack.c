/* MessagePack, token by token. */
#include "input.h"

static const uint8_t *take(cursor *in, uint64_t size) {
    if (size > (uint64_t)(in->end - in->at))
        chk_stop(in->run, CHK_BAD_INPUT, "the file is truncated; copy or write it again");
    in->at += size;
    return in->at - size;
}

static int64_t big_endian(cursor *in, unsigned size, bool is_signed) {
    const uint8_t *bytes = take(in, size);
    uint64_t value = is_signed && bytes[0] >= 0x80 ? UINT64_MAX : 0;
    for (unsigned i = 0; i < size; i++)
        value = value << 8 | bytes[i];
    return (int64_t)value;
}

static token with_body(cursor *in, unsigned type, int64_t size) {
    take(in, (uint64_t)size);
    return (token){type, size};
}

/* The types whose first byte, from 0xc0 to 0xdf, holds neither a value nor a length. */
static token long_form(cursor *in, unsigned tag) {
    if (tag >= 0xcc && tag <= 0xd3) {
        int64_t value = big_endian(in, 1U << (tag & 3), tag >= 0xd0);
        return (token){tag < 0xd0 && value < 0 ? OTHER : INTEGER, value};
    }
    if (tag >= 0xdc)
        return (token){tag <= 0xdd ? LIST : MAP, big_endian(in, tag & 1 ? 4 : 2, false)};
    if (tag >= 0xd9 || (tag >= 0xc4 && tag <= 0xc6)) /* text, or binary data */
        return with_body(in, tag >= 0xd9 ? TEXT : OTHER,
                         big_endian(in, 1U << (tag - (tag >= 0xd9 ? 0xd9 : 0xc4)), false));
    if (tag == 0xca || tag == 0xcb)
        return (token){tag == 0xca ? SINGLE : DOUBLE, big_endian(in, tag == 0xca ? 4 : 8, false)};
    if (tag == DIGITS_TAG && in->from_json)
        return with_body(in, DIGITS, (int64_t)strlen((const char *)in->at) + 1);
    if (tag > 0xc3 || tag == DIGITS_TAG)
        chk_stop(in->run, CHK_BAD_INPUT, "the file is damaged, or has a MessagePack extension");
    return (token){tag == 0xc0 ? NIL : BOOLEAN, tag & 1};
}

token chk_next(cursor *in) {
    unsigned tag = *take(in, 1);
    if (tag < 0x80 || tag >= 0xe0)
        return (token){INTEGER, (int8_t)tag};
    if (tag < 0xa0)
        return (token){tag < 0x90 ? MAP : LIST, tag & 15};
    return tag < 0xc0 ? with_body(in, TEXT, tag & 31) : long_form(in, tag);
}

token chk_peek(cursor in) {
    return chk_next(&in);
}

int64_t chk_skip(cursor *in, int64_t count, int depth) {
    if (depth > MAX_NESTING)
        chk_stop(in->run, CHK_BAD_INPUT, "lists and maps are nested over %d deep", MAX_NESTING);
    int64_t tokens = count;
    while (count-- > 0) {
        token item = chk_next(in);
        if (item.type == LIST || item.type == MAP)
            tokens += chk_skip(in, item.type == MAP ? 2 * item.value : item.value, depth + 1);
    }
    return tokens;
}

int64_t chk_integer(cursor *in, const char *what, int64_t least, int64_t most) {
    token item = chk_next(in);
    REQUIRE(in, item.type == INTEGER && item.value >= least && item.value <= most,
            "%s must be an integer from %" PRId64 " to %" PRId64, what, least, most);
    return item.value;
}

int64_t chk_list(cursor *in, const char *what, int64_t least, int64_t most) {
    token item = chk_next(in);
    REQUIRE(in, item.type == LIST && item.value >= least && item.value <= most,
            "%s must be a list of %" PRId64 " to %" PRId64 " items", what, least, most);
    return item.value;
}

text chk_text(cursor *in, const char *what) {
    token item = chk_next(in);
    REQUIRE(in, item.type == TEXT, "%s must be text", what);
    return (text){(const char *)in->at - item.value, (size_t)item.value};
}
