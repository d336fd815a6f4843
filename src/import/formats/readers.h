/* The formats that are not tables. */
#ifndef TTG_IMPORT_READERS_H
#define TTG_IMPORT_READERS_H

#include "import/builder.h"

/* `encoding` is the one that the bytes must be read in; NULL leaves that to their declaration. */
void ttg_read_afdx(ttg_builder *builder, const char *bytes, size_t size, const char *encoding);

bool ttg_is_thales(const char *text);
/* Cuts up the text. */
void ttg_read_thales(ttg_builder *builder, char *text);

bool ttg_is_tsnbench_topology(const msgpack_object *top);
bool ttg_is_tsnbench_streams(const msgpack_object *top);
void ttg_read_tsnbench_topology(ttg_builder *builder, const msgpack_object *top);
void ttg_read_tsnbench_streams(ttg_builder *builder, const msgpack_object *top);

/* One of ttgap's own problems or schedules, which becomes the result's document. */
void ttg_read_native(ttg_builder *builder, const ttg_source *source);

/* The value under a key; NULL where there is none, it is null, or `map` is NULL or no map. */
const msgpack_object *ttg_member(const msgpack_object *map, const char *key);

#endif
