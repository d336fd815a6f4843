#include "format/document.h"

#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "format/json.h"
#include "format/text.h"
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

/* msgpack-c allocates whatever a length field asks for, so the lengths are checked first. */
static ttg_status scan(const unsigned char *bytes, size_t size, ttg_error **error) {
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

static ttg_status pack_json(const void *bytes, size_t size, ttg_buffer *packed, ttg_error **error) {
    char *text;
    size_t length;
    ttg_status status = ttg_text_decode(bytes, size, &text, &length, NULL, error);
    if (status == TTG_OK)
        status = ttg_json_pack(text, length, packed, error);
    free(text);
    return status;
}

ttg_status ttg_document_parse(const void *bytes, size_t size, ttg_document *document,
                              ttg_error **error) {
    msgpack_unpacked_init(&document->tree);
    ttg_buffer_init(&document->packed);
    if (size > TTG_MAX_FILE_BYTES)
        return TTG_FAIL(error, TTG_BAD_INPUT, "the file is larger than the limit of %d MiB",
                        TTG_MAX_FILE_BYTES >> 20);
    /* No text starts with the first byte of a map. */
    unsigned first = size ? *(const unsigned char *)bytes : 0;
    bool is_json = first >> 4 != 0x8 && first != 0xde && first != 0xdf;
    ttg_status status =
        is_json ? pack_json(bytes, size, &document->packed, error) : scan(bytes, size, error);
    if (status != TTG_OK)
        return status;
    if (is_json) {
        bytes = document->packed.bytes.items;
        size = (size_t)document->packed.bytes.count;
    }
    if (msgpack_unpack_next(&document->tree, bytes, size, NULL) != MSGPACK_UNPACK_SUCCESS)
        return ttg_out_of_memory(error);
    return TTG_OK;
}

void ttg_document_free(ttg_document *document) {
    msgpack_unpacked_destroy(&document->tree);
    free(document->packed.bytes.items);
}

/* Whatever locale the program has set, numbers in files have a decimal point. The "C" locale is
 * built in, so asking for it allocates nothing. */
static locale_t enter_c_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous) {
    freelocale(uselocale(previous));
}

static const char *shortest_text(double number, bool single, ttg_digits *room) {
    /* A whole number is itself: 2^30 as a 32-bit float is not 1.0737418e9. */
    if (fabs(number) < 0x1p63 && number == floor(number)) {
        snprintf(room->text, sizeof room->text, "%" PRId64, (int64_t)number);
        return room->text;
    }
    locale_t previous = enter_c_locale();
    for (int digits = 1; digits <= 17; digits++) {
        snprintf(room->text, sizeof room->text, "%.*g", digits, number);
        if ((single ? strtof(room->text, NULL) : strtod(room->text, NULL)) == number)
            break;
    }
    leave_c_locale(previous);
    return room->text;
}

static bool is_decimal(const msgpack_object *value) {
    const msgpack_object_ext *extension = &value->via.ext;
    return value->type == MSGPACK_OBJECT_EXT && extension->type == TTG_DECIMAL_EXTENSION &&
           extension->size > 1 && extension->ptr[extension->size - 1] == '\0' &&
           strspn(extension->ptr, "+-.0123456789Ee") == extension->size - 1;
}

const char *ttg_number_text(const msgpack_object *value, ttg_digits *room) {
    switch (value->type) {
    case MSGPACK_OBJECT_POSITIVE_INTEGER:
        snprintf(room->text, sizeof room->text, "%" PRIu64, value->via.u64);
        return room->text;
    case MSGPACK_OBJECT_NEGATIVE_INTEGER:
        snprintf(room->text, sizeof room->text, "%" PRId64, value->via.i64);
        return room->text;
    case MSGPACK_OBJECT_FLOAT32:
    case MSGPACK_OBJECT_FLOAT64:
        if (!isfinite(value->via.f64))
            return NULL;
        return shortest_text(value->via.f64, value->type == MSGPACK_OBJECT_FLOAT32, room);
    default:
        return is_decimal(value) ? value->via.ext.ptr : NULL;
    }
}

/* As msgpack_pack_object, but with JSON's decimals as floats, which every reader knows. */
static void pack_portably(msgpack_packer *packer, const msgpack_object *value) {
    if (value->type == MSGPACK_OBJECT_MAP) {
        msgpack_pack_map(packer, value->via.map.size);
        for (uint32_t i = 0; i < value->via.map.size; i++) {
            pack_portably(packer, &value->via.map.ptr[i].key);
            pack_portably(packer, &value->via.map.ptr[i].val);
        }
    } else if (value->type == MSGPACK_OBJECT_ARRAY) {
        msgpack_pack_array(packer, value->via.array.size);
        for (uint32_t i = 0; i < value->via.array.size; i++)
            pack_portably(packer, &value->via.array.ptr[i]);
    } else if (is_decimal(value)) {
        locale_t previous = enter_c_locale();
        msgpack_pack_double(packer, strtod(value->via.ext.ptr, NULL));
        leave_c_locale(previous);
    } else {
        msgpack_pack_object(packer, *value);
    }
}

/* What a reader skips in MessagePack, such as a repeated key, may be no legal JSON. */
static ttg_status require_readable(char **json, size_t size, ttg_error **error) {
    ttg_buffer packed;
    ttg_buffer_init(&packed);
    ttg_status status = pack_json(*json, size, &packed, error);
    free(packed.bytes.items);
    if (status == TTG_BAD_INPUT)
        ttg_error_locate(error, "as JSON, the file could not be read again");
    if (status != TTG_OK) {
        free(*json);
        *json = NULL;
    }
    return status;
}

ttg_status ttg_document_encode(const ttg_document *document, ttg_format format, char **bytes,
                               size_t *size, ttg_error **error) {
    ttg_buffer buffer;
    msgpack_packer *packer = ttg_buffer_init(&buffer);
    if (format == TTG_MSGPACK)
        pack_portably(packer, &document->tree.data);
    else
        msgpack_pack_object(packer, document->tree.data);
    ttg_status status = ttg_buffer_encode(&buffer, format, bytes, size, error);
    return status == TTG_OK && format == TTG_JSON ? require_readable(bytes, *size, error) : status;
}
