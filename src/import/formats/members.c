#include "import/formats/members.h"

#include "format/schema.h"
#include "format/text.h"
#include "import/phrase.h"

const msgpack_object *ttg_member(const msgpack_object *map, const char *key) {
    for (uint32_t i = 0; map && map->type == MSGPACK_OBJECT_MAP && i < map->via.map.size; i++) {
        const msgpack_object_kv *pair = &map->via.map.ptr[i];
        if (ttg_is_text(&pair->key, key))
            return pair->val.type == MSGPACK_OBJECT_NIL ? NULL : &pair->val;
    }
    return NULL;
}

const msgpack_object *ttg_visit_member(ttg_builder *builder, const msgpack_object *map,
                                       const char *key) {
    builder->place.item = key;
    return ttg_member(map, key);
}

const char *ttg_value_text(ttg_builder *builder, const msgpack_object *value) {
    ttg_digits room;
    const char *number = value ? ttg_number_text(value, &room) : NULL;
    if (number)
        return ttg_builder_text(builder, "%s", number);
    if (value && value->type == MSGPACK_OBJECT_STR &&
        ttg_builder_charge(builder, value->via.str.size) &&
        ttg_text_is_utf8(value->via.str.ptr, value->via.str.size))
        return ttg_builder_text(builder, "%.*s", (int)value->via.str.size, value->via.str.ptr);
    ttg_reject(builder, value ? "this must be a string or a number" : "this is missing; add it");
    return "";
}

msgpack_object_array ttg_value_list(ttg_builder *builder, const msgpack_object *value) {
    if (value && value->type == MSGPACK_OBJECT_ARRAY)
        return value->via.array;
    ttg_reject(builder, "this must be a list");
    return (msgpack_object_array){0};
}

int ttg_value_node(ttg_builder *builder, const msgpack_object *value) {
    return ttg_builder_known_node(builder, ttg_value_text(builder, value));
}

void ttg_leave_members(ttg_builder *builder, const msgpack_object *map, const char *owner,
                       const char *known) {
    for (uint32_t i = 0; map->type == MSGPACK_OBJECT_MAP && i < map->via.map.size; i++) {
        const char *key = ttg_value_text(builder, &map->via.map.ptr[i].key);
        const char *rest = ttg_skip_words(key, known);
        if (!rest || (*rest && !ttg_is_one_of(rest, "unit|size unit|time unit")))
            ttg_ignore(builder, owner, key);
    }
}
