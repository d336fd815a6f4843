/* ttgap's own files pass through as documents, so that comments and other tools' keys survive. */
#include <string.h>

#include "format/schema.h"
#include "format/text.h"
#include "import/formats/members.h"
#include "import/formats/readers.h"

static msgpack_object text_value(const char *text) {
    return (msgpack_object){MSGPACK_OBJECT_STR, .via.str = {(uint32_t)strlen(text), text}};
}

static msgpack_object number_value(int64_t number) {
    return (msgpack_object){MSGPACK_OBJECT_POSITIVE_INTEGER, .via.u64 = (uint64_t)number};
}

/* The key's pair, under any unit of time; or NULL. Validation has refused unknown keys, so two that
 * differ only in their last two letters differ in their unit. */
static msgpack_object_kv *find_pair(const msgpack_object *map, const char *key) {
    size_t length = strlen(key);
    for (uint32_t i = 0; i < map->via.map.size; i++) {
        msgpack_object_kv *pair = &map->via.map.ptr[i];
        if (pair->key.via.str.size == length && memcmp(pair->key.via.str.ptr, key, length - 2) == 0)
            return pair;
    }
    return NULL;
}

/* Replaces the key's value. A key that the map lacks is added only if it is `needed`. */
static void put(ttg_arena *arena, msgpack_object *map, const char *key, msgpack_object value,
                bool needed) {
    msgpack_object_map *pairs = &map->via.map;
    msgpack_object_kv *pair = find_pair(map, key);
    if (!pair && needed && (pair = TTG_NEW(arena, msgpack_object_kv, pairs->size + 1))) {
        pairs->ptr = memcpy(pair, pairs->ptr, pairs->size * sizeof *pair);
        pair += pairs->size++;
    }
    if (pair)
        *pair = (msgpack_object_kv){text_value(key), value};
}

static void drop(msgpack_object *map, const char *key) {
    msgpack_object_kv *pair = find_pair(map, key);
    if (pair)
        memmove(pair, pair + 1,
                (size_t)(map->via.map.ptr + --map->via.map.size - pair) * sizeof *pair);
}

static void put_optional(ttg_arena *arena, msgpack_object *map, const char *key,
                         ttg_optional figure) {
    if (figure.given)
        put(arena, map, key, number_value(figure.value), true);
}

static void put_flag(ttg_arena *arena, msgpack_object *map, const char *key, bool on) {
    if (on)
        put(arena, map, key, (msgpack_object){MSGPACK_OBJECT_BOOLEAN, .via.boolean = true}, true);
}

/* Writes a time in nanoseconds, where the map has it in another unit. */
static void restate(ttg_arena *arena, msgpack_object *map, const char *key) {
    const msgpack_object_kv *pair = find_pair(map, key);
    ttg_digits room;
    const char *text = pair ? ttg_number_text(&pair->val, &room) : NULL;
    int unit = pair ? pair->key.via.str.ptr[pair->key.via.str.size - 2] : 'n';
    int64_t time;
    if (text && unit != 'n' && ttg_parse_decimal(text, unit == 'u' ? 3 : 6, &time))
        put(arena, map, key, number_value(time), false);
}

static msgpack_object_array list_of(const msgpack_object *top, const char *key) {
    const msgpack_object *list = ttg_member(top, key);
    return list ? list->via.array : (msgpack_object_array){0};
}

static void update_node(ttg_builder *builder, msgpack_object *map, const ttg_node *node) {
    ttg_arena *arena = &builder->result->arena;
    restate(arena, map, "delay_ns");
    if (builder->options[TTG_IMPORT_SWITCH_DELAY] && node->is_switch)
        put(arena, map, "delay_ns", number_value(node->delay), false);
    if (node->plane)
        put(arena, map, "plane", text_value(node->plane), true);
    if (node->cut_through_bytes)
        put(arena, map, "cut_through_bytes", number_value(node->cut_through_bytes), true);
    else
        drop(map, "cut_through_bytes");
    put_flag(arena, map, "send_together", node->send_together);
    put_flag(arena, map, "in_order", node->in_order);
    put_optional(arena, map, "table_entries", node->table_entries);
    put_optional(arena, map, "buffer_bytes", node->buffer_bytes);
}

static void update_message(ttg_arena *arena, msgpack_object *map, const ttg_message *message) {
    static const char *const times[] = {"release_ns", "max_latency_ns", "bag_ns", "jitter_ns"};
    for (int i = 0; i < TTG_COUNT(times); i++)
        restate(arena, map, times[i]);
    put(arena, map, "period_ns", number_value(message->period), false);
    put(arena, map, "deadline_ns", number_value(message->deadline), false);
    put_optional(arena, map, "max_skew_ns", message->max_skew);
    put(arena, map, "copies", number_value(message->copies),
        message->copies > 1 && !message->planes[0]);
    msgpack_object *names =
        message->planes[0] ? TTG_NEW(arena, msgpack_object, message->copies) : NULL;
    for (int c = 0; names && c < message->copies; c++)
        names[c] = text_value(message->planes[c]);
    if (names)
        put(arena, map, "planes",
            (msgpack_object){MSGPACK_OBJECT_ARRAY, .via.array = {(uint32_t)message->copies, names}},
            true);
}

static void update_settings(ttg_builder *builder, msgpack_object *top) {
    const char *const *options = builder->options;
    const ttg_problem *problem = builder->result->problem;
    ttg_arena *arena = &builder->result->arena;
    put(arena, top, "integration_cycle_ns", number_value(problem->integration_cycle),
        problem->integration_cycle);
    put(arena, top, "sync_window_ns", number_value(problem->sync_window),
        options[TTG_IMPORT_SYNC_WINDOW]);
    put(arena, top, "precision_ns", number_value(problem->precision),
        options[TTG_IMPORT_PRECISION]);
    put(arena, top, "tick_ns", number_value(problem->tick), options[TTG_IMPORT_TICK]);
    put(arena, top, "max_wire_bytes", number_value(problem->max_wire_bytes),
        options[TTG_IMPORT_MAX_WIRE_BYTES]);
    restate(arena, top, "switch_delay_ns");
    for (int n = 0; options[TTG_IMPORT_SWITCH_DELAY] && n < problem->node_count; n++)
        if (problem->nodes[n].is_switch)
            put(arena, top, "switch_delay_ns", number_value(problem->nodes[n].delay), true);
    if (ttg_problem_version(problem) > 1)
        put(arena, top, "version", number_value(ttg_problem_version(problem)), true);
}

/* Writes the problem into its document: times in nanoseconds, and the user's changes. */
static void update_document(ttg_builder *builder, msgpack_object *top) {
    const ttg_problem *problem = builder->result->problem;
    ttg_arena *arena = &builder->result->arena;
    update_settings(builder, top);
    msgpack_object_array nodes = list_of(top, "nodes"), links = list_of(top, "links");
    msgpack_object_array tt = list_of(top, "messages"), rc = list_of(top, "rc_messages");
    for (uint32_t n = 0; n < nodes.size; n++)
        update_node(builder, &nodes.ptr[n], &problem->nodes[n]);
    for (uint32_t l = 0; l < links.size; l++)
        restate(arena, &links.ptr[l], "delay_ns");
    for (uint32_t m = 0; m < tt.size; m++)
        update_message(arena, &tt.ptr[m], &problem->messages[m]);
    for (uint32_t m = 0; m < rc.size; m++)
        update_message(arena, &rc.ptr[m], &problem->rc_messages[m]);
    ttg_builder_got(builder, !arena->failed);
}

static void refuse_options(ttg_builder *builder, int first, int end, const char *reason) {
    for (int option = first; option < end; option++)
        if (builder->options[option])
            ttg_reject(builder, "%s; leave out %s", reason,
                       ttg_import_flag((ttg_import_option)option));
}

static void check_schedule(ttg_builder *builder, const ttg_input_file *source) {
    refuse_options(builder, 0, TTG_IMPORT_LINK_SPEED,
                   "this is a schedule, and settings belong to its problem");
    ttg_schedule *schedule = NULL;
    ttg_error *error = NULL;
    ttg_status status = ttg_schedule_parse(source->bytes, source->size, &schedule, &error);
    ttg_builder_adopt(builder, status, error);
    ttg_schedule_free(schedule);
}

bool ttg_is_native(const msgpack_object *top) {
    return ttg_is_text(ttg_member(top, "format"), "ttgap-problem") ||
           ttg_is_text(ttg_member(top, "format"), "ttgap-schedule");
}

void ttg_read_native(ttg_builder *builder, const ttg_input_file *source) {
    ttg_imported *result = builder->result;
    if (!ttg_builder_got(builder, (result->document = TTG_NEW(&result->arena, ttg_document, 1))))
        return;
    ttg_error *error = NULL;
    ttg_status status = ttg_document_parse(source->bytes, source->size, result->document, &error);
    if (!ttg_builder_adopt(builder, status, error))
        return;
    refuse_options(builder, TTG_IMPORT_LINK_SPEED, TTG_IMPORT_KEEP_ROUTES,
                   "ttgap's own files state every speed, class and type");
    msgpack_object *top = &result->document->tree.data;
    if (ttg_is_text(ttg_member(top, "format"), "ttgap-schedule")) {
        check_schedule(builder, source);
        return;
    }
    error = NULL;
    status = ttg_problem_parse(source->bytes, source->size, &result->problem, &error);
    if (ttg_builder_adopt(builder, status, error))
        ttg_builder_settle(builder);
    if (ttg_builder_ok(builder))
        ttg_builder_validate(builder);
    if (ttg_builder_ok(builder))
        update_document(builder, top);
}
