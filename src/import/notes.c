/* What a builder tells the user: its errors and its notes. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "import/builder.h"
#include "model/limits.h"

/* More than anyone corrects in one go; and tracing each one takes time. */
#define MOST_FAULTS 100

bool ttg_builder_ok(ttg_builder *builder) {
    return ttg_builder_got(builder, !builder->arena.failed) && builder->status == TTG_OK;
}

static const char *format_text(ttg_builder *builder, const char *format, va_list arguments) {
    const char *text = ttg_arena_vformat(&builder->arena, format, arguments);
    return text ? text : "";
}

const char *ttg_builder_text(ttg_builder *builder, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = format_text(builder, format, arguments);
    va_end(arguments);
    return text;
}

const char *ttg_place_text(ttg_builder *builder, ttg_place place) {
    if (place.item && place.letters)
        return ttg_builder_text(builder, "%s, cell %s%d%s%s", place.file, place.letters,
                                place.number, *place.item ? " under " : "", place.item);
    const char *number =
        place.unit ? ttg_builder_text(builder, ", %s %d", place.unit, place.number) : "";
    return ttg_builder_text(builder, "%s%s%s%s", place.file, number, place.item ? ", " : "",
                            place.item ? place.item : "");
}

static const char *locate(ttg_builder *builder, ttg_place place, const char *text) {
    return place.file ? ttg_builder_text(builder, "%s: %s", ttg_place_text(builder, place), text)
                      : text;
}

void ttg_reject(ttg_builder *builder, const char *format, ...) {
    if (!ttg_builder_ok(builder))
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *text = locate(builder, builder->place, format_text(builder, format, arguments));
    va_end(arguments);
    if (ttg_builder_ok(builder) && ttg_builder_got(builder, TTG_PUSH(builder->faults, text)))
        builder->status = TTG_BAD_INPUT;
}

bool ttg_builder_recover(ttg_builder *builder) {
    if (builder->status == TTG_BAD_INPUT && builder->faults.count < MOST_FAULTS &&
        builder->charged_bytes <= TTG_MAX_FILE_BYTES)
        builder->status = TTG_OK;
    return ttg_builder_ok(builder);
}

bool ttg_builder_adopt(ttg_builder *builder, ttg_status status, ttg_error *error) {
    if (status == TTG_BAD_INPUT && ttg_error_status(error) == TTG_BAD_INPUT)
        ttg_reject(builder, "%s", ttg_error_message(error));
    else
        ttg_builder_got(builder, status == TTG_OK);
    ttg_error_free(error);
    return ttg_builder_ok(builder);
}

ttg_status ttg_builder_outcome(ttg_builder *builder, ttg_error **error) {
    int64_t size = 1;
    for (int f = 0; f < builder->faults.count; f++)
        size += (int64_t)strlen(builder->faults.items[f]) + 1;
    char *lines = TTG_NEW(&builder->arena, char, size), *end = lines;
    if (builder->status == TTG_FAILURE || builder->arena.failed)
        return ttg_out_of_memory(error);
    for (int f = 0; f < builder->faults.count; f++) {
        if (f > 0)
            *end++ = '\n';
        for (const char *at = builder->faults.items[f]; *at; at++)
            *end++ = (char)(*at == '\n' ? ' ' : *at);
    }
    if (builder->faults.count == 0)
        return TTG_OK;
    return TTG_FAIL(error, TTG_BAD_INPUT, "%s%s", lines,
                    builder->faults.count < MOST_FAULTS ? "" : "\nthere may be more such errors");
}

bool ttg_builder_charge(ttg_builder *builder, int64_t bytes) {
    builder->charged_bytes = ttg_add(builder->charged_bytes, bytes);
    if (builder->charged_bytes > TTG_MAX_FILE_BYTES)
        ttg_reject(builder,
                   "written out in full, the input is above the limit of %d MiB; make it smaller",
                   TTG_MAX_FILE_BYTES >> 20);
    return ttg_builder_ok(builder);
}

static void add_note(ttg_builder *builder, ttg_place place, const char *format, va_list arguments) {
    const char *text = locate(builder, place, format_text(builder, format, arguments));
    if (!ttg_builder_ok(builder) || ttg_index_get(builder->noted, text) >= 0)
        return;
    ttg_index_set(builder, builder->noted, text, 0);
    const char *note = ttg_arena_string(&builder->result->arena, text);
    ttg_builder_got(builder, note && TTG_PUSH(builder->result->notes, note));
}

void ttg_note(ttg_builder *builder, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(builder, (ttg_place){.file = builder->place.file}, format, arguments);
    va_end(arguments);
}

void ttg_note_here(ttg_builder *builder, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(builder, builder->place, format, arguments);
    va_end(arguments);
}

void ttg_ignore(ttg_builder *builder, const char *owner, const char *field) {
    json_t *fields = json_object_get(builder->ignored, owner);
    if (!fields) {
        fields = json_object();
        if (!ttg_builder_got(builder,
                             json_object_set_new_nocheck(builder->ignored, owner, fields) == 0))
            return;
    }
    if (ttg_index_get(fields, field) < 0)
        ttg_index_set(builder, fields, field, 0);
}

void ttg_note_ignored(ttg_builder *builder) {
    const char *owner;
    json_t *fields;
    json_object_foreach(builder->ignored, owner, fields) {
        ttg_note(builder, "ignored %s: %s", owner, ttg_index_list(builder, fields));
    }
    json_object_clear(builder->ignored);
}

const char *ttg_index_list(ttg_builder *builder, json_t *index) {
    const char *key;
    json_t *value;
    size_t size = 1, used = 0;
    json_object_foreach(index, key, value) {
        size += strlen(key) + 2;
    }
    char *list = TTG_NEW(&builder->arena, char, (int64_t)size);
    if (!list)
        return "";
    json_object_foreach(index, key, value) {
        used += (size_t)snprintf(list + used, size - used, "%s%s", used ? ", " : "", key);
    }
    return list;
}
