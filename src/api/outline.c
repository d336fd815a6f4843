/* An outline is the tree of a problem file, kept open for changes. To build it is to read that
 * tree, so the one schema and the one validation apply. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "format/pack.h"
#include "format/schema.h"

enum { SECTIONS = TTG_RC_MESSAGES + 1, NEWEST_VERSION = 2 };
static const char *const list_keys[SECTIONS] = {"", "nodes", "links", "messages", "rc_messages"};

static const msgpack_object nil = {MSGPACK_OBJECT_NIL, .via.array = {0, NULL}};

struct ttg_outline {
    ttg_arena arena; /* owns every map, list and text; a text also ends with a NUL */
    TTG_VECTOR(msgpack_object) items[SECTIONS];
    ttg_section section;
    int item;
    const char *misuse; /* the first, if any */
};

static msgpack_object *current(const ttg_outline *outline) {
    return &outline->items[outline->section].items[outline->item];
}

static msgpack_object_kv *find(const ttg_outline *outline, const char *key) {
    msgpack_object_map map = current(outline)->via.map;
    for (uint32_t i = 0; i < map.size; i++)
        if (ttg_is_text(&map.ptr[i].key, key))
            return &map.ptr[i];
    return NULL;
}

static void misuse(ttg_outline *outline, const char *what) {
    outline->misuse = outline->misuse ? outline->misuse : what;
}

/* ---- Values. Each is nil where memory has run out. ---- */

static msgpack_object text_of(ttg_arena *arena, const char *start, size_t size) {
    char *text = size <= UINT32_MAX ? TTG_NEW(arena, char, (int64_t)size + 1) : NULL;
    if (!text)
        return nil;
    return (msgpack_object){MSGPACK_OBJECT_STR,
                            .via.str = {(uint32_t)size, memcpy(text, start, size)}};
}

static msgpack_object list_of(ttg_arena *arena, size_t count) {
    msgpack_object *items =
        count <= UINT32_MAX ? TTG_NEW(arena, msgpack_object, (int64_t)count) : NULL;
    if (!items)
        return nil;
    return (msgpack_object){MSGPACK_OBJECT_ARRAY, .via.array = {(uint32_t)count, items}};
}

static msgpack_object names_of(ttg_arena *arena, const char *const *names, size_t count) {
    msgpack_object list = list_of(arena, count);
    for (uint32_t i = 0; i < list.via.array.size; i++)
        if (names[i])
            list.via.array.ptr[i] = text_of(arena, names[i], strlen(names[i]));
    return list;
}

/* Of anything but a map. */
static msgpack_object copy_of(ttg_arena *arena, msgpack_object value) {
    if (value.type == MSGPACK_OBJECT_STR)
        return text_of(arena, value.via.str.ptr, value.via.str.size);
    if (value.type != MSGPACK_OBJECT_ARRAY)
        return value;
    msgpack_object list = list_of(arena, value.via.array.size);
    for (uint32_t i = 0; i < list.via.array.size; i++)
        list.via.array.ptr[i] = copy_of(arena, value.via.array.ptr[i]);
    return list;
}

/* ---- Changing ---- */

static void set(ttg_outline *outline, const char *key, msgpack_object value) {
    msgpack_object_map *map = &current(outline)->via.map;
    msgpack_object_kv *member = find(outline, key);
    if (!member) {
        msgpack_object_kv *grown = TTG_NEW(&outline->arena, msgpack_object_kv, map->size + 1);
        if (!grown)
            return;
        for (uint32_t i = 0; i < map->size; i++)
            grown[i] = map->ptr[i];
        map->ptr = grown;
        member = &grown[map->size++];
        member->key = text_of(&outline->arena, key, strlen(key));
    }
    member->val = value;
}

void ttg_outline_set_integer(ttg_outline *outline, const char *key, int64_t value) {
    msgpack_object_type type =
        value < 0 ? MSGPACK_OBJECT_NEGATIVE_INTEGER : MSGPACK_OBJECT_POSITIVE_INTEGER;
    set(outline, key, (msgpack_object){type, .via.i64 = value});
}

void ttg_outline_set_flag(ttg_outline *outline, const char *key, bool value) {
    set(outline, key, (msgpack_object){MSGPACK_OBJECT_BOOLEAN, .via.boolean = value});
}

void ttg_outline_set_text(ttg_outline *outline, const char *key, const char *value) {
    msgpack_object_map *map = &current(outline)->via.map;
    msgpack_object_kv *member = find(outline, key);
    if (value)
        set(outline, key, text_of(&outline->arena, value, strlen(value)));
    else if (member)
        *member = map->ptr[--map->size];
}

/* Of a route with an odd count, the last link has one name, and the schema refuses that. */
void ttg_outline_set_names(ttg_outline *outline, const char *key, const char *const *names,
                           size_t count) {
    ttg_arena *arena = &outline->arena;
    bool paired = strcmp(key, "route") == 0;
    msgpack_object list =
        paired ? list_of(arena, count - count / 2) : names_of(arena, names, count);
    for (size_t i = 0; paired && i < list.via.array.size; i++)
        list.via.array.ptr[i] = names_of(arena, names + 2 * i, 2 * i + 1 < count ? 2 : 1);
    set(outline, key, list);
}

static bool append(ttg_outline *outline, ttg_section section) {
    if (!TTG_PUSH(outline->items[section],
                  (msgpack_object){MSGPACK_OBJECT_MAP, .via.map = {0, NULL}}))
        outline->arena.failed = true;
    return !outline->arena.failed &&
           ttg_outline_select(outline, section, ttg_outline_count(outline, section) - 1);
}

void ttg_outline_add(ttg_outline *outline, ttg_section section) {
    if (section == TTG_SETTINGS || (unsigned)section >= SECTIONS)
        misuse(outline, "only nodes, links, messages and RC messages can be added");
    else
        append(outline, section);
}

void ttg_outline_remove(ttg_outline *outline) {
    if (outline->section == TTG_SETTINGS) {
        misuse(outline, "the settings cannot be removed; select an item first");
        return;
    }
    int after = --outline->items[outline->section].count - outline->item;
    memmove(current(outline), current(outline) + 1, (size_t)after * sizeof(msgpack_object));
    ttg_outline_select(outline, TTG_SETTINGS, 0);
}

/* ---- Inspecting ---- */

size_t ttg_outline_count(const ttg_outline *outline, ttg_section section) {
    return (unsigned)section < SECTIONS ? (size_t)outline->items[section].count : 0;
}

bool ttg_outline_select(ttg_outline *outline, ttg_section section, size_t item) {
    if (item >= ttg_outline_count(outline, section))
        return false;
    outline->section = section;
    outline->item = (int)item;
    return true;
}

static msgpack_object value_of(const ttg_outline *outline, const char *key) {
    const msgpack_object_kv *member = find(outline, key);
    return member ? member->val : nil;
}

int64_t ttg_outline_integer(const ttg_outline *outline, const char *key, int64_t fallback) {
    msgpack_object value = value_of(outline, key);
    bool whole = value.type == MSGPACK_OBJECT_POSITIVE_INTEGER ||
                 value.type == MSGPACK_OBJECT_NEGATIVE_INTEGER;
    return whole ? value.via.i64 : fallback;
}

bool ttg_outline_flag(const ttg_outline *outline, const char *key, bool fallback) {
    msgpack_object value = value_of(outline, key);
    return value.type == MSGPACK_OBJECT_BOOLEAN ? value.via.boolean : fallback;
}

static const char *as_text(msgpack_object value) {
    return value.type == MSGPACK_OBJECT_STR ? value.via.str.ptr : NULL;
}

static msgpack_object item_of(msgpack_object list, size_t item) {
    bool exists = list.type == MSGPACK_OBJECT_ARRAY && item < list.via.array.size;
    return exists ? list.via.array.ptr[item] : nil;
}

const char *ttg_outline_text(const ttg_outline *outline, const char *key) {
    return as_text(value_of(outline, key));
}

const char *ttg_outline_name(const ttg_outline *outline, const char *key, size_t name) {
    msgpack_object list = value_of(outline, key);
    bool paired = strcmp(key, "route") == 0;
    return as_text(paired ? item_of(item_of(list, name / 2), name % 2) : item_of(list, name));
}

/* ---- From and to a problem ---- */

/* Gives the current item the map's keys, but for the header and the lists of items. */
static void copy_keys(ttg_outline *outline, msgpack_object_map map) {
    for (const msgpack_object_kv *member = map.ptr; member < map.ptr + map.size; member++) {
        const char *key = as_text(copy_of(&outline->arena, member->key));
        bool is_list = member->val.type == MSGPACK_OBJECT_ARRAY;
        if (key && (outline->section != TTG_SETTINGS ||
                    !(is_list || !strcmp(key, "format") || !strcmp(key, "version"))))
            set(outline, key, copy_of(&outline->arena, member->val));
    }
}

static void copy_items(ttg_outline *outline, msgpack_object_map top) {
    copy_keys(outline, top);
    for (const msgpack_object_kv *member = top.ptr; member < top.ptr + top.size; member++)
        for (ttg_section s = TTG_NODES; s <= TTG_RC_MESSAGES; s++)
            for (uint32_t i = 0;
                 ttg_is_text(&member->key, list_keys[s]) && i < member->val.via.array.size; i++)
                if (append(outline, s))
                    copy_keys(outline, member->val.via.array.ptr[i].via.map);
    ttg_outline_select(outline, TTG_SETTINGS, 0);
}

static bool copy_problem(ttg_outline *outline, const ttg_problem *problem) {
    ttg_buffer packed;
    msgpack_unpacked tree;
    ttg_problem_pack(problem, ttg_buffer_init(&packed));
    msgpack_unpacked_init(&tree);
    bool ok = !packed.failed &&
              msgpack_unpack_next(&tree, packed.bytes.items, (size_t)packed.bytes.count, NULL) ==
                  MSGPACK_UNPACK_SUCCESS;
    if (ok)
        copy_items(outline, tree.data.via.map);
    msgpack_unpacked_destroy(&tree);
    free(packed.bytes.items);
    return ok && !outline->arena.failed;
}

ttg_outline *ttg_outline_create(const ttg_problem *problem) {
    ttg_outline *outline = calloc(1, sizeof *outline);
    if (outline && append(outline, TTG_SETTINGS) && (!problem || copy_problem(outline, problem)))
        return outline;
    ttg_outline_free(outline);
    return NULL;
}

static void pack(const ttg_outline *outline, msgpack_packer *packer) {
    msgpack_object_map settings = outline->items[TTG_SETTINGS].items->via.map;
    ttg_pack_map(packer, 2 + (int)settings.size + SECTIONS - 1);
    ttg_pack_text_field(packer, "format", "ttgap-problem");
    ttg_pack_integer_field(packer, "version", NEWEST_VERSION);
    for (uint32_t i = 0; i < settings.size; i++) {
        msgpack_pack_object(packer, settings.ptr[i].key);
        msgpack_pack_object(packer, settings.ptr[i].val);
    }
    for (int s = TTG_NODES; s < SECTIONS; s++) {
        ttg_pack_list_field(packer, list_keys[s], outline->items[s].count);
        for (int i = 0; i < outline->items[s].count; i++)
            msgpack_pack_object(packer, outline->items[s].items[i]);
    }
}

ttg_status ttg_outline_build(const ttg_outline *outline, ttg_problem **problem, ttg_error **error) {
    *problem = NULL;
    if (outline->misuse)
        return TTG_FAIL(error, TTG_BAD_INPUT, "%s", outline->misuse);
    ttg_buffer packed;
    pack(outline, ttg_buffer_init(&packed));
    ttg_status status =
        packed.failed || outline->arena.failed
            ? ttg_out_of_memory(error)
            : ttg_problem_parse(packed.bytes.items, (size_t)packed.bytes.count, problem, error);
    free(packed.bytes.items);
    return status;
}

void ttg_outline_free(ttg_outline *outline) {
    if (!outline)
        return;
    for (int s = 0; s < SECTIONS; s++)
        free(outline->items[s].items);
    ttg_arena_free(&outline->arena);
    free(outline);
}
