/* Writing documents. Everything is packed as MessagePack first; JSON is printed from that. */
#ifndef TTG_FORMAT_PACK_H
#define TTG_FORMAT_PACK_H

#include <msgpack.h>
#include <stdio.h>

#include "base/memory.h"
#include "ttgap.h"

/* A packer that fills a buffer. `failed` stays set once memory has run out, so a whole document
 * needs one check. It must not be moved; it ends with free(bytes.items). */
typedef struct {
    msgpack_packer packer;
    TTG_VECTOR(char) bytes;
    bool failed;
} ttg_buffer;

/* Returns its packer. */
msgpack_packer *ttg_buffer_init(ttg_buffer *buffer);
void ttg_buffer_append(ttg_buffer *buffer, const char *bytes, size_t size);

/* Ends the buffer, and gives its one document in that format; free() the bytes. */
ttg_status ttg_buffer_encode(ttg_buffer *buffer, ttg_format format, char **bytes, size_t *size,
                             ttg_error **error);
/* Ends the buffer, and writes its one document to a file, in the format that the path implies. */
ttg_status ttg_buffer_write(ttg_buffer *buffer, const char *path, ttg_error **error);
ttg_format ttg_format_of(const char *path);

void ttg_pack_text(msgpack_packer *packer, const char *text);
void ttg_pack_map(msgpack_packer *packer, int key_count);
/* A key and its value. */
void ttg_pack_text_field(msgpack_packer *packer, const char *key, const char *text);
void ttg_pack_integer_field(msgpack_packer *packer, const char *key, int64_t value);
void ttg_pack_boolean_field(msgpack_packer *packer, const char *key, bool value);
/* The same, but nothing where the value is the one that a reader assumes. */
void ttg_pack_unless(msgpack_packer *packer, const char *key, int64_t value, int64_t assumed);
/* A key, and the head of a list of that many items. */
void ttg_pack_list_field(msgpack_packer *packer, const char *key, int count);

/* A whole problem or schedule, as its file holds it. Failures show in the packer's own callback. */
void ttg_problem_pack(const ttg_problem *problem, msgpack_packer *packer);
void ttg_schedule_pack(const ttg_schedule *schedule, msgpack_packer *packer);

#endif
