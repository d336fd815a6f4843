/* What a builder tells the user: its one error and its notes. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "import/builder.h"

bool ttg_builder_ok(ttg_builder *builder) {
    return ttg_builder_got(builder, !builder->arena.failed) && builder->status == TTG_OK;
}

static const char *format_text(ttg_builder *builder, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    char *text = TTG_NEW(&builder->arena, char, length < 0 ? -1 : (int64_t)length + 1);
    if (text)
        vsnprintf(text, (size_t)length + 1, format, again);
    va_end(again);
    return text ? text : "";
}

const char *ttg_builder_text(ttg_builder *builder, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = format_text(builder, format, arguments);
    va_end(arguments);
    return text;
}

static const char *locate(ttg_builder *builder, ttg_place place, const char *text) {
    if (!place.file)
        return text;
    const char *number =
        place.unit ? ttg_builder_text(builder, ", %s %d", place.unit, place.number) : "";
    return ttg_builder_text(builder, "%s%s%s%s: %s", place.file, number, place.item ? ", " : "",
                            place.item ? place.item : "", text);
}

void ttg_reject(ttg_builder *builder, const char *format, ...) {
    if (!ttg_builder_ok(builder))
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *text = locate(builder, builder->place, format_text(builder, format, arguments));
    va_end(arguments);
    if (ttg_builder_ok(builder))
        builder->status = TTG_FAIL(builder->error, TTG_BAD_INPUT, "%s", text);
}

bool ttg_builder_adopt(ttg_builder *builder, ttg_status status, ttg_error *error) {
    if (status == TTG_BAD_INPUT && ttg_error_status(error) == TTG_BAD_INPUT)
        ttg_reject(builder, "%s", ttg_error_message(error));
    else
        ttg_builder_got(builder, status == TTG_OK);
    ttg_error_free(error);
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
