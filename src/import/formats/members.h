/* Reading other tools' JSON: values by key, with errors at the builder's place. */
#ifndef TTG_IMPORT_MEMBERS_H
#define TTG_IMPORT_MEMBERS_H

#include "import/builder.h"

/* The value under a key; NULL where there is none, it is null, or `map` is NULL or no map. */
const msgpack_object *ttg_member(const msgpack_object *map, const char *key);
/* The same, and moves the place to the key. */
const msgpack_object *ttg_visit_member(ttg_builder *builder, const msgpack_object *map,
                                       const char *key);
/* A string or a number, as text. These three reject a value that is NULL or of another type. */
const char *ttg_value_text(ttg_builder *builder, const msgpack_object *value);
msgpack_object_array ttg_value_list(ttg_builder *builder, const msgpack_object *value);
int ttg_value_node(ttg_builder *builder, const msgpack_object *value);
/* Accounts for the keys that are not among the `known` ones, which stand between bars. */
void ttg_leave_members(ttg_builder *builder, const msgpack_object *map, const char *owner,
                       const char *known);

#endif
