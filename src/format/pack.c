#include "format/pack.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "format/file.h"
#include "format/json.h"

static int append(void *data, const char *bytes, size_t size) {
    ttg_buffer *buffer = data;
    buffer->failed = buffer->failed || !TTG_RESERVE(buffer->bytes, (int64_t)size);
    if (buffer->failed)
        return -1;
    if (size > 0)
        memcpy(buffer->bytes.items + buffer->bytes.count, bytes, size);
    buffer->bytes.count += (int)size;
    return 0;
}

msgpack_packer *ttg_buffer_init(ttg_buffer *buffer) {
    *buffer = (ttg_buffer){.failed = false};
    msgpack_packer_init(&buffer->packer, buffer, append);
    return &buffer->packer;
}

static bool to_json(const ttg_buffer *buffer, char **bytes, size_t *size) {
    msgpack_unpacked tree;
    msgpack_unpacked_init(&tree);
    ttg_buffer text;
    ttg_buffer_init(&text);
    bool ok = msgpack_unpack_next(&tree, buffer->bytes.items, (size_t)buffer->bytes.count, NULL) ==
              MSGPACK_UNPACK_SUCCESS;
    if (ok)
        ttg_json_print(&tree.data, &text);
    msgpack_unpacked_destroy(&tree);
    if (!ok || text.failed) {
        free(text.bytes.items);
        return false;
    }
    *bytes = text.bytes.items;
    *size = (size_t)text.bytes.count;
    return true;
}

void ttg_buffer_append(ttg_buffer *buffer, const char *bytes, size_t size) {
    append(buffer, bytes, size);
}

ttg_status ttg_buffer_encode(ttg_buffer *buffer, ttg_format format, char **bytes, size_t *size,
                             ttg_error **error) {
    *bytes = NULL;
    *size = 0;
    if (!buffer->failed && format == TTG_MSGPACK) {
        *bytes = buffer->bytes.items;
        *size = (size_t)buffer->bytes.count;
        return TTG_OK;
    }
    bool ok = !buffer->failed && to_json(buffer, bytes, size);
    free(buffer->bytes.items);
    return ok ? TTG_OK : ttg_out_of_memory(error);
}

ttg_format ttg_format_of(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension && strcasecmp(extension, ".msgpack") == 0 ? TTG_MSGPACK : TTG_JSON;
}

ttg_status ttg_buffer_write(ttg_buffer *buffer, const char *path, ttg_error **error) {
    char *bytes;
    size_t size;
    ttg_status status = ttg_buffer_encode(buffer, ttg_format_of(path), &bytes, &size, error);
    if (status == TTG_OK)
        status = ttg_file_write(path, bytes, size, error);
    free(bytes);
    return status;
}

void ttg_pack_text(msgpack_packer *packer, const char *text) {
    msgpack_pack_str_with_body(packer, text, strlen(text));
}

void ttg_pack_text_field(msgpack_packer *packer, const char *key, const char *text) {
    ttg_pack_text(packer, key);
    ttg_pack_text(packer, text);
}

void ttg_pack_integer_field(msgpack_packer *packer, const char *key, int64_t value) {
    ttg_pack_text(packer, key);
    msgpack_pack_int64(packer, value);
}

void ttg_pack_list_field(msgpack_packer *packer, const char *key, int count) {
    ttg_pack_text(packer, key);
    msgpack_pack_array(packer, (size_t)count);
}

void ttg_pack_boolean_field(msgpack_packer *packer, const char *key, bool value) {
    ttg_pack_text(packer, key);
    (value ? msgpack_pack_true : msgpack_pack_false)(packer);
}

void ttg_pack_unless(msgpack_packer *packer, const char *key, int64_t value, int64_t assumed) {
    if (value != assumed)
        ttg_pack_integer_field(packer, key, value);
}

void ttg_pack_map(msgpack_packer *packer, int key_count) {
    msgpack_pack_map(packer, (size_t)key_count);
}
