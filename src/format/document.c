#include "format/document.h"

#include <stdlib.h>

#include "base/error.h"
#include "format/json.h"
#include "format/scan.h"
#include "format/text.h"
#include "model/limits.h"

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
    ttg_status status = is_json ? pack_json(bytes, size, &document->packed, error)
                                : ttg_msgpack_scan(bytes, size, error);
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
    } else if (ttg_is_decimal(value)) {
        msgpack_pack_double(packer, ttg_decimal_value(value));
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
