#include "format/scan.h"

#include "base/error.h"
#include "model/limits.h"

/* What a MessagePack value's first bytes announce. */
typedef struct {
    uint64_t skip;     /* the bytes that follow them */
    uint64_t children; /* the values that follow those */
    bool nests;
} head;

/* False where the head is cut short or is no MessagePack. */
static bool read_head(const unsigned char *bytes, size_t size, size_t *at, head *head) {
    /* For the types 0xc0 to 0xdf: the size of the length field, and the fixed bytes after it. */
    static const unsigned char width[] = {0, 0, 0, 0, 1, 2, 4, 1, 2, 4, 0, 0, 0, 0, 0, 0,
                                          0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 2, 4, 2, 4};
    static const unsigned char fixed[] = {0, 0, 0, 0, 0, 0, 0, 1, 1,  1, 4, 8, 1, 2, 4, 8,
                                          1, 2, 4, 8, 2, 3, 5, 9, 17, 0, 0, 0, 0, 0, 0, 0};
    if (*at == size)
        return false;
    unsigned type = bytes[(*at)++];
    uint64_t length = type < 0x80 || type >= 0xc0 ? 0 : type & (type < 0xa0 ? 0x0f : 0x1f);
    head->skip = 0;
    if (type >= 0xc0 && type < 0xe0) {
        if (type == 0xc1 || width[type - 0xc0] > size - *at)
            return false;
        for (int i = 0; i < width[type - 0xc0]; i++)
            length = length << 8 | bytes[(*at)++];
        head->skip = fixed[type - 0xc0];
    }
    bool is_map = type >> 4 == 0x8 || type == 0xde || type == 0xdf;
    head->nests = is_map || type >> 4 == 0x9 || type == 0xdc || type == 0xdd;
    head->children = is_map ? 2 * length : head->nests ? length : 0;
    head->skip += head->nests ? 0 : length;
    return head->skip + head->children <= size - *at;
}

static bool is_extension(unsigned type) {
    return (type >= 0xc7 && type <= 0xc9) || (type >= 0xd4 && type <= 0xd8);
}

ttg_status ttg_msgpack_scan(const unsigned char *bytes, size_t size, ttg_error **error) {
    uint64_t awaited[TTG_MAX_NESTING + 1] = {1}, values = 0;
    size_t at = 0;
    for (int depth = 0; depth >= 0;) {
        head head;
        size_t start = at;
        if (!read_head(bytes, size, &at, &head))
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "byte %zu: the MessagePack is cut short or damaged; write it again",
                            start);
        /* One of them stands for JSON's decimals in here, and the checker reads none. */
        if (is_extension(bytes[start]))
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "byte %zu: a MessagePack extension; write a plain value there", start);
        at += head.skip;
        values += head.children;
        if (values > TTG_MAX_VALUES)
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "byte %zu: the number of values is above the limit of %d", start,
                            TTG_MAX_VALUES);
        if (head.nests && depth == TTG_MAX_NESTING)
            return TTG_FAIL(error, TTG_BAD_INPUT, "byte %zu: the nesting is above the limit of %d",
                            start, TTG_MAX_NESTING);
        awaited[depth]--;
        if (head.nests)
            awaited[++depth] = head.children;
        while (depth >= 0 && awaited[depth] == 0)
            depth--;
    }
    if (at < size)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "byte %zu: data follows the end of the MessagePack document; remove it",
                        at);
    return TTG_OK;
}
