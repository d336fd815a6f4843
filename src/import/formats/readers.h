/* The formats that are not tables. Each has a test that knows it, and a reader. */
#ifndef TTG_IMPORT_READERS_H
#define TTG_IMPORT_READERS_H

#include "import/formats/xml.h"

bool ttg_is_wopanet(const xmlNode *root);
void ttg_read_wopanet(ttg_builder *builder, xmlNode *root);

bool ttg_is_tsnconf(const xmlNode *root);
void ttg_read_tsnconf(ttg_builder *builder, xmlNode *root);

bool ttg_is_thales(const char *text);
/* Cuts up the text. */
void ttg_read_thales(ttg_builder *builder, char *text);

bool ttg_is_tsnbench_topology(const msgpack_object *top);
bool ttg_is_tsnbench_streams(const msgpack_object *top);
void ttg_read_tsnbench_topology(ttg_builder *builder, const msgpack_object *top);
void ttg_read_tsnbench_streams(ttg_builder *builder, const msgpack_object *top);

/* TSNsched's parser takes keys without quotation marks, and its own example has such. Gives the
 * text as JSON, which lives as long as the builder; any other tool's text stays as it is. */
const char *ttg_quote_tsnsched_keys(ttg_builder *builder, const char *text);
bool ttg_is_tsnsched(const msgpack_object *top);
void ttg_read_tsnsched(ttg_builder *builder, const msgpack_object *top);

/* One of ttgap's own problems or schedules, which becomes the result's document. */
bool ttg_is_native(const msgpack_object *top);
void ttg_read_native(ttg_builder *builder, const ttg_input_file *source);

#endif
