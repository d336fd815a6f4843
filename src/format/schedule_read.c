/* The schedule file's schema. Whether the values make sense is for the verifier to say. */
#include <stdlib.h>

#include "format/schema.h"
#include "model/limits.h"
#include "model/schedule.h"

static void read_hop(ttg_reader *reader, const msgpack_object *map, ttg_arena *arena,
                     ttg_entry_hop *hop) {
    enum { FROM, TO, OFFSET, DURATION, COPY, KEYS };
    static const ttg_key keys[KEYS] = {{"from", TTG_REQUIRED},
                                       {"to", TTG_REQUIRED},
                                       {"offset_ns", TTG_REQUIRED},
                                       {"duration_ns", TTG_OPTIONAL},
                                       {"copy", TTG_SINCE_2}};
    ttg_field fields[KEYS];
    ttg_read_fields(reader, map, keys, KEYS, fields);
    hop->from = ttg_arena_string(arena, ttg_read_text(reader, &fields[FROM]));
    hop->to = ttg_arena_string(arena, ttg_read_text(reader, &fields[TO]));
    hop->offset = ttg_read_integer(reader, &fields[OFFSET], 0);
    hop->duration = ttg_read_integer(reader, &fields[DURATION], TTG_UNSTATED);
    hop->copy = ttg_read_integer(reader, &fields[COPY], 0);
}

static void read_entry(ttg_reader *reader, const msgpack_object *map, ttg_arena *arena,
                       ttg_entry *entry) {
    enum { NAME, CYCLE, PERIOD, HOPS, KEYS };
    static const ttg_key keys[KEYS] = {{"name", TTG_REQUIRED},
                                       {"cycle", TTG_REQUIRED},
                                       {"period_ns", TTG_OPTIONAL},
                                       {"hops", TTG_OPTIONAL}};
    ttg_field fields[KEYS];
    ttg_read_fields(reader, map, keys, KEYS, fields);
    entry->name = ttg_arena_string(arena, ttg_read_text(reader, &fields[NAME]));
    entry->cycle = ttg_read_integer(reader, &fields[CYCLE], 0);
    entry->period = ttg_read_integer(reader, &fields[PERIOD], TTG_UNSTATED);
    msgpack_object_array hops = ttg_read_list(reader, &fields[HOPS], TTG_MAX_LINKS);
    entry->hops = TTG_NEW(arena, ttg_entry_hop, hops.size);
    entry->hop_count = (int)hops.size;
    for (int h = 0; ttg_reader_check(reader, !arena->failed) && h < entry->hop_count; h++) {
        read_hop(reader, &hops.ptr[h], arena, &entry->hops[h]);
        ttg_reader_locate(reader, "hop", &hops.ptr[h], h);
    }
}

/* The bounds and `proved` bear on no rule, so what cannot be understood counts as unstated. */
static void read_proof_claims(const ttg_field *bounds, const ttg_field *proved,
                              ttg_schedule *schedule) {
    for (int scope = 0; scope < TTG_SCOPES; scope++) {
        ttg_key key = {ttg_scope_name((ttg_scope)scope), TTG_OPTIONAL};
        if (ttg_is_text(proved->value, key.name))
            schedule->proved = (ttg_scope)scope;
        if (bounds->value) {
            ttg_reader lenient = {.status = TTG_OK};
            ttg_field field;
            ttg_read_fields(&lenient, bounds->value, &key, 1, &field);
            field.scale = bounds->scale;
            schedule->lower_bound[scope] = ttg_read_integer(&lenient, &field, TTG_UNSTATED);
        }
    }
}

/* These bear on no rule either, and were unknown keys to the first release: none is ever refused.
 */
static void read_provenance(const msgpack_object *top, ttg_schedule *schedule) {
    static const ttg_key keys[] = {
        {"proved_by", TTG_OPTIONAL}, {"moved", TTG_OPTIONAL}, {"moved_lower_bound", TTG_OPTIONAL}};
    ttg_field fields[TTG_COUNT(keys)];
    ttg_reader lenient = {.status = TTG_OK};
    ttg_arena *arena = &schedule->arena;
    ttg_read_fields(&lenient, top, keys, TTG_COUNT(keys), fields);
    const char *engine = ttg_read_text(&lenient, &fields[0]);
    schedule->proved_by = *engine ? ttg_arena_string(arena, engine) : NULL;
    msgpack_object_array moved = ttg_read_list(&lenient, &fields[1], TTG_MAX_MESSAGES);
    schedule->moved = TTG_NEW(arena, const char *, moved.size);
    for (uint32_t i = 0; schedule->moved && i < moved.size; i++) {
        ttg_field name = ttg_field_item(&fields[1], &moved.ptr[i]);
        schedule->moved[i] = ttg_arena_string(arena, ttg_read_text(&lenient, &name));
    }
    schedule->moved_lower_bound = ttg_read_integer(&lenient, &fields[2], TTG_UNSTATED);
    if (schedule->moved_lower_bound != TTG_UNSTATED)
        schedule->moved_count = (int)moved.size;
    arena->failed |= lenient.status == TTG_FAILURE;
    free(lenient.scratch.items);
}

static void walk_schedule(ttg_reader *reader, const msgpack_object *top, void *result) {
    enum { FORMAT, VERSION, CYCLE, MESSAGES, MAKESPAN, GAP, PROVED, BOUNDS, KEYS };
    static const ttg_key keys[KEYS] = {{"format", TTG_REQUIRED},
                                       {"version", TTG_REQUIRED},
                                       {"integration_cycle_ns", TTG_REQUIRED},
                                       {"messages", TTG_REQUIRED},
                                       {"makespan_ns", TTG_OPTIONAL},
                                       {"gap_ns", TTG_OPTIONAL},
                                       {"proved", TTG_OPTIONAL},
                                       {"lower_bound_ns", TTG_OPTIONAL}};
    ttg_field fields[KEYS];
    ttg_read_header(reader, top, "ttgap-schedule");
    ttg_read_fields(reader, top, keys, KEYS, fields);
    ttg_time cycle = ttg_read_integer(reader, &fields[CYCLE], 1);
    if (cycle < 1)
        ttg_refuse(reader, "%s must be positive", fields[CYCLE].key);
    msgpack_object_array entries = ttg_read_list(reader, &fields[MESSAGES], TTG_MAX_MESSAGES);
    ttg_schedule *schedule = ttg_schedule_create(cycle, (int)entries.size);
    if (!schedule) {
        ttg_reader_check(reader, false);
        return;
    }
    schedule->makespan = ttg_read_integer(reader, &fields[MAKESPAN], TTG_UNSTATED);
    schedule->gap = ttg_read_integer(reader, &fields[GAP], TTG_UNSTATED);
    read_proof_claims(&fields[BOUNDS], &fields[PROVED], schedule);
    read_provenance(top, schedule);
    ttg_reader_check(reader, !schedule->arena.failed);
    for (int e = 0; reader->status == TTG_OK && e < (int)entries.size; e++) {
        read_entry(reader, &entries.ptr[e], &schedule->arena, &schedule->entries[e]);
        ttg_reader_locate(reader, "message", &entries.ptr[e], e);
    }
    if (reader->status == TTG_OK)
        *(ttg_schedule **)result = schedule;
    else
        ttg_schedule_free(schedule);
}

ttg_status ttg_schedule_parse(const void *bytes, size_t size, ttg_schedule **schedule,
                              ttg_error **error) {
    *schedule = NULL;
    return ttg_walk_bytes(bytes, size, walk_schedule, schedule, error);
}

ttg_status ttg_schedule_read(const char *path, ttg_schedule **schedule, ttg_error **error) {
    *schedule = NULL;
    return ttg_walk_file(path, walk_schedule, schedule, error);
}
