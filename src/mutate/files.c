/* Other spellings are edits to the tree of what the ordinary writers give. */
#include "mutate/files.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "format/document.h"

/* Bytes on the wire beyond the frame or its payload, and what pads to the smallest frame. */
enum { FRAME_OVERHEAD = 20, PAYLOAD_OVERHEAD = 38, SHORT_FRAME = 60, EMPTY_PAYLOAD = 0 };

const char *ttg_case_file_role(int file) {
    static const char *const roles[TTG_CASE_FILES] = {"problem", "schedule", "original"};
    return roles[file];
}

static msgpack_object text(const char *characters) {
    return (msgpack_object){MSGPACK_OBJECT_STR,
                            .via.str = {(uint32_t)strlen(characters), characters}};
}

static msgpack_object number(int64_t value) {
    return (msgpack_object){MSGPACK_OBJECT_POSITIVE_INTEGER, .via.u64 = (uint64_t)value};
}

static msgpack_object_kv *find_field(const msgpack_object *map, const char *key) {
    for (uint32_t f = 0; f < map->via.map.size; f++)
        if (msgpack_object_equal(map->via.map.ptr[f].key, text(key)))
            return &map->via.map.ptr[f];
    return NULL;
}

static void remove_field(msgpack_object *map, const char *key) {
    msgpack_object_kv *field = find_field(map, key);
    if (field)
        *field = map->via.map.ptr[--map->via.map.size];
}

static void set_field(ttg_arena *arena, msgpack_object *map, const char *key,
                      msgpack_object value) {
    remove_field(map, key);
    uint32_t count = map->via.map.size;
    msgpack_object_kv *fields = TTG_NEW(arena, msgpack_object_kv, count + 1);
    if (!fields)
        return;
    memcpy(fields, map->via.map.ptr, count * sizeof *fields);
    fields[count] = (msgpack_object_kv){text(key), value};
    map->via.map = (msgpack_object_map){count + 1, fields};
}

static msgpack_object_array list(const msgpack_object *map, const char *key) {
    const msgpack_object_kv *field = find_field(map, key);
    return field ? field->val.via.array : (msgpack_object_array){0};
}

static void set_in_each(ttg_arena *arena, msgpack_object_array maps, const char *key,
                        msgpack_object value) {
    for (uint32_t i = 0; i < maps.size; i++)
        set_field(arena, &maps.ptr[i], key, value);
}

static void respell_size(msgpack_object *message, bool as_frame) {
    msgpack_object_kv *field = find_field(message, "wire_bytes");
    int64_t wire = field ? field->val.via.i64 : 0;
    if (wire < TTG_SMALLEST_FRAME)
        return;
    bool padded = wire == TTG_SMALLEST_FRAME;
    field->key = text(as_frame ? "frame_bytes" : "payload_bytes");
    field->val = as_frame ? number(padded ? SHORT_FRAME : wire - FRAME_OVERHEAD)
                          : number(padded ? EMPTY_PAYLOAD : wire - PAYLOAD_OVERHEAD);
}

static void respell_delays(ttg_arena *arena, msgpack_object *top, const ttg_case *sample) {
    msgpack_object_array nodes = list(top, "nodes");
    for (uint32_t n = 0; n < nodes.size; n++) {
        const ttg_node *node = &sample->problem->nodes[n];
        if (node->is_switch && node->delay != sample->spelling.switch_delay)
            set_field(arena, &nodes.ptr[n], "delay_ns", number(node->delay));
        else
            remove_field(&nodes.ptr[n], "delay_ns");
    }
    set_field(arena, top, "switch_delay_ns", number(sample->spelling.switch_delay));
}

static void respell_problem(ttg_arena *arena, msgpack_object *top, const ttg_case *sample) {
    static const char *const lists[] = {"nodes", "links", "messages"};
    const ttg_spelling *spelling = &sample->spelling;
    msgpack_object_array messages = list(top, "messages");
    for (uint32_t m = 0; spelling->size_key != TTG_WIRE_BYTES && m < messages.size; m++)
        respell_size(&messages.ptr[m], spelling->size_key == TTG_FRAME_BYTES);
    if (spelling->switch_delay != 0)
        respell_delays(arena, top, sample);
    msgpack_object_array links = list(top, "links");
    for (uint32_t l = 0; spelling->two_way_stated && l < links.size; l++)
        if (!find_field(&links.ptr[l], "bidirectional"))
            set_field(arena, &links.ptr[l], "bidirectional",
                      (msgpack_object){MSGPACK_OBJECT_BOOLEAN, .via.boolean = true});
    if (!spelling->extra_keys)
        return;
    for (int l = 0; l < TTG_COUNT(lists); l++)
        set_in_each(arena, list(top, lists[l]), "comment", text("ignored"));
    set_field(arena, top, "comment", text("ignored"));
}

static void add_unknown_keys(ttg_arena *arena, msgpack_object *top, const ttg_case *sample) {
    (void)sample;
    msgpack_object_array entries = list(top, "messages");
    for (uint32_t e = 0; e < entries.size; e++)
        set_in_each(arena, list(&entries.ptr[e], "hops"), "queue", number(7));
    set_in_each(arena, entries, "virtual_link", number(1));
    set_field(arena, top, "written_by", text("another scheduler"));
}

typedef void respelling(ttg_arena *arena, msgpack_object *top, const ttg_case *sample);

static ttg_status respell(const ttg_case *sample, respelling *edit, ttg_case_files *files, int file,
                          ttg_error **error) {
    char *plain = files->text[file];
    files->text[file] = NULL;
    ttg_arena arena = {0};
    ttg_document document;
    ttg_status status = ttg_document_parse(plain, files->size[file], &document, error);
    if (status == TTG_OK) {
        edit(&arena, &document.tree.data, sample);
        status = arena.failed ? ttg_out_of_memory(error)
                              : ttg_document_encode(&document, TTG_JSON, &files->text[file],
                                                    &files->size[file], error);
    }
    ttg_document_free(&document);
    ttg_arena_free(&arena);
    free(plain);
    return status;
}

static ttg_status encode_schedule(const ttg_schedule *schedule, ttg_case_files *files, int file,
                                  ttg_error **error) {
    return ttg_schedule_encode(schedule, TTG_JSON, &files->text[file], &files->size[file], error);
}

static ttg_status encode_no_pins(const ttg_case *sample, ttg_case_files *files, ttg_error **error) {
    ttg_time stated = sample->problem->integration_cycle;
    ttg_schedule *empty =
        ttg_schedule_create(stated ? stated : sample->schedule->integration_cycle, 0);
    ttg_status status =
        empty ? encode_schedule(empty, files, TTG_ORIGINAL_FILE, error) : ttg_out_of_memory(error);
    ttg_schedule_free(empty);
    return status;
}

ttg_status ttg_case_files_encode(const ttg_case *sample, bool need_original, ttg_case_files *files,
                                 ttg_error **error) {
    const ttg_spelling *spelling = &sample->spelling;
    *files = (ttg_case_files){0};
    ttg_status status =
        ttg_problem_encode(sample->problem, TTG_JSON, &files->text[TTG_PROBLEM_FILE],
                           &files->size[TTG_PROBLEM_FILE], error);
    if (status == TTG_OK && (spelling->size_key != TTG_WIRE_BYTES || spelling->switch_delay ||
                             spelling->extra_keys || spelling->two_way_stated))
        status = respell(sample, respell_problem, files, TTG_PROBLEM_FILE, error);
    if (status == TTG_OK)
        status = encode_schedule(sample->schedule, files, TTG_SCHEDULE_FILE, error);
    if (status == TTG_OK && spelling->extra_keys)
        status = respell(sample, add_unknown_keys, files, TTG_SCHEDULE_FILE, error);
    if (status == TTG_OK && sample->original)
        return encode_schedule(sample->original, files, TTG_ORIGINAL_FILE, error);
    return status == TTG_OK && need_original ? encode_no_pins(sample, files, error) : status;
}

void ttg_case_files_free(ttg_case_files *files) {
    for (int file = 0; file < TTG_CASE_FILES; file++)
        free(files->text[file]);
}
