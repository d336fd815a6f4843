/* ttgap's own files pass through as documents, so that comments and other tools' keys survive. */
#include <string.h>

#include "format/schema.h"
#include "format/text.h"
#include "import/formats/readers.h"

const msgpack_object *ttg_member(const msgpack_object *map, const char *key) {
    for (uint32_t i = 0; map && map->type == MSGPACK_OBJECT_MAP && i < map->via.map.size; i++) {
        const msgpack_object_kv *pair = &map->via.map.ptr[i];
        if (ttg_is_text(&pair->key, key))
            return pair->val.type == MSGPACK_OBJECT_NIL ? NULL : &pair->val;
    }
    return NULL;
}

static msgpack_object_kv make_pair(const char *key, int64_t value) {
    return (msgpack_object_kv){{MSGPACK_OBJECT_STR, .via.str = {(uint32_t)strlen(key), key}},
                               {MSGPACK_OBJECT_POSITIVE_INTEGER, .via.u64 = (uint64_t)value}};
}

/* Gives the key this value, if the map has the key under any unit of time. */
static bool replace(msgpack_object *map, const char *key, int64_t value) {
    size_t length = strlen(key);
    for (uint32_t i = 0; i < map->via.map.size; i++) {
        msgpack_object_kv *pair = &map->via.map.ptr[i];
        /* Validation has refused unknown keys, so only the unit can differ. */
        if (pair->key.via.str.size == length &&
            memcmp(pair->key.via.str.ptr, key, length - 2) == 0) {
            *pair = make_pair(key, value);
            return true;
        }
    }
    return false;
}

/* Replaces the setting, or adds it if the user gave its flag. */
static void update(ttg_arena *arena, msgpack_object *map, const char *key, int64_t value,
                   bool flagged) {
    if (replace(map, key, value) || !flagged)
        return;
    msgpack_object_map *pairs = &map->via.map;
    msgpack_object_kv *longer = TTG_NEW(arena, msgpack_object_kv, pairs->size + 1);
    if (!longer)
        return;
    memcpy(longer, pairs->ptr, pairs->size * sizeof *longer);
    longer[pairs->size++] = make_pair(key, value);
    pairs->ptr = longer;
}

static msgpack_object_array list_of(const msgpack_object *top, const char *key) {
    const msgpack_object *list = ttg_member(top, key);
    return list ? list->via.array : (msgpack_object_array){0};
}

/* For the times that the problem does not keep as the file gives them. */
static void restate(msgpack_object *map, const char *const keys[3]) {
    for (int unit = 1; unit < 3; unit++) {
        const msgpack_object *value = ttg_member(map, keys[unit]);
        ttg_digits room;
        const char *text = value ? ttg_number_text(value, &room) : NULL;
        int64_t time;
        if (text && ttg_parse_decimal(text, 3 * unit, &time))
            replace(map, keys[0], time);
    }
}

/* Writes the problem's times into its document: in nanoseconds, and with the user's changes. */
static void update_document(ttg_builder *builder, msgpack_object *top) {
    static const char *const delay[] = {"delay_ns", "delay_us", "delay_ms"};
    static const char *const switch_delay[] = {"switch_delay_ns", "switch_delay_us",
                                               "switch_delay_ms"};
    const ttg_import_options *flags = builder->options;
    const ttg_problem *problem = builder->result->problem;
    ttg_arena *arena = &builder->result->arena;
    update(arena, top, "integration_cycle_ns", problem->integration_cycle,
           problem->integration_cycle);
    update(arena, top, "sync_window_ns", problem->sync_window, flags->sync_window);
    update(arena, top, "precision_ns", problem->precision, flags->precision);
    update(arena, top, "tick_ns", problem->tick, flags->tick);
    update(arena, top, "max_wire_bytes", problem->max_wire_bytes, flags->max_wire_bytes);
    restate(top, switch_delay);
    msgpack_object_array nodes = list_of(top, "nodes"), links = list_of(top, "links");
    msgpack_object_array messages = list_of(top, "messages");
    for (uint32_t n = 0; n < nodes.size; n++) {
        restate(&nodes.ptr[n], delay);
        if (flags->switch_delay && problem->nodes[n].is_switch) {
            replace(&nodes.ptr[n], "delay_ns", problem->nodes[n].delay);
            update(arena, top, "switch_delay_ns", problem->nodes[n].delay, true);
        }
    }
    for (uint32_t l = 0; l < links.size; l++)
        restate(&links.ptr[l], delay);
    for (uint32_t m = 0; m < messages.size; m++) {
        replace(&messages.ptr[m], "period_ns", problem->messages[m].period);
        replace(&messages.ptr[m], "release_ns", problem->messages[m].release);
        replace(&messages.ptr[m], "deadline_ns", problem->messages[m].deadline);
        replace(&messages.ptr[m], "max_latency_ns", problem->messages[m].max_latency);
    }
    ttg_builder_got(builder, !arena->failed);
}

static void check_schedule(ttg_builder *builder, const ttg_source *source) {
    const ttg_import_options *flags = builder->options;
    if (flags->switch_delay || flags->integration_cycle || flags->sync_window || flags->precision ||
        flags->tick || flags->max_wire_bytes || flags->round_periods)
        ttg_reject(builder,
                   "this is a schedule, and settings belong to its problem; leave them out");
    ttg_schedule *schedule = NULL;
    ttg_error *error = NULL;
    ttg_status status = ttg_schedule_parse(source->bytes, source->size, &schedule, &error);
    ttg_builder_adopt(builder, status, error);
    ttg_schedule_free(schedule);
}

void ttg_read_native(ttg_builder *builder, const ttg_source *source) {
    ttg_imported *result = builder->result;
    /* The document points into its bytes, and outlives the caller's. */
    char *bytes = TTG_NEW(&result->arena, char, (int64_t)source->size);
    if (!ttg_builder_got(builder,
                         bytes && (result->document = TTG_NEW(&result->arena, ttg_document, 1))))
        return;
    memcpy(bytes, source->bytes, source->size);
    ttg_error *error = NULL;
    ttg_status status = ttg_document_parse(bytes, source->size, result->document, &error);
    if (!ttg_builder_adopt(builder, status, error))
        return;
    if (builder->options->link_speed || builder->options->classes)
        ttg_reject(builder,
                   "--link-speed and --class do not apply to ttgap's own files; leave them out");
    msgpack_object *top = &result->document->tree.data;
    if (ttg_is_text(ttg_member(top, "format"), "ttgap-schedule")) {
        check_schedule(builder, source);
        return;
    }
    status = ttg_problem_parse(bytes, source->size, &result->problem, &error);
    if (ttg_builder_adopt(builder, status, error))
        ttg_builder_settle(builder);
    if (ttg_builder_ok(builder))
        update_document(builder, top);
}
