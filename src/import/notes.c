/* What a sketch tells the user: its one error and its notes. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "import/sketch.h"

bool ttg_sketch_ok(ttg_sketch *sketch) {
    return ttg_sketch_got(sketch, !sketch->arena.failed) && sketch->status == TTG_OK;
}

static const char *format_text(ttg_sketch *sketch, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    char *text = TTG_NEW(&sketch->arena, char, length < 0 ? -1 : (int64_t)length + 1);
    if (text)
        vsnprintf(text, (size_t)length + 1, format, again);
    va_end(again);
    return text ? text : "";
}

const char *ttg_sketch_text(ttg_sketch *sketch, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = format_text(sketch, format, arguments);
    va_end(arguments);
    return text;
}

static const char *locate(ttg_sketch *sketch, ttg_place place, const char *text) {
    if (!place.file)
        return text;
    const char *number =
        place.unit ? ttg_sketch_text(sketch, ", %s %d", place.unit, place.number) : "";
    return ttg_sketch_text(sketch, "%s%s%s%s: %s", place.file, number, place.item ? ", " : "",
                           place.item ? place.item : "", text);
}

void ttg_reject(ttg_sketch *sketch, const char *format, ...) {
    if (!ttg_sketch_ok(sketch))
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *text = locate(sketch, sketch->place, format_text(sketch, format, arguments));
    va_end(arguments);
    if (ttg_sketch_ok(sketch))
        sketch->status = TTG_FAIL(sketch->error, TTG_BAD_INPUT, "%s", text);
}

bool ttg_sketch_adopt(ttg_sketch *sketch, ttg_status status, ttg_error *error) {
    if (status == TTG_BAD_INPUT && ttg_error_status(error) == TTG_BAD_INPUT)
        ttg_reject(sketch, "%s", ttg_error_message(error));
    else
        ttg_sketch_got(sketch, status == TTG_OK);
    ttg_error_free(error);
    return ttg_sketch_ok(sketch);
}

static void add_note(ttg_sketch *sketch, ttg_place place, const char *format, va_list arguments) {
    const char *text = locate(sketch, place, format_text(sketch, format, arguments));
    if (!ttg_sketch_ok(sketch) || ttg_index_get(sketch->noted, text) >= 0)
        return;
    ttg_index_set(sketch, sketch->noted, text, 0);
    const char *note = ttg_arena_string(&sketch->result->arena, text);
    ttg_sketch_got(sketch, note && TTG_PUSH(sketch->result->notes, note));
}

void ttg_note(ttg_sketch *sketch, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(sketch, (ttg_place){.file = sketch->place.file}, format, arguments);
    va_end(arguments);
}

void ttg_note_here(ttg_sketch *sketch, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(sketch, sketch->place, format, arguments);
    va_end(arguments);
}

void ttg_ignore(ttg_sketch *sketch, const char *owner, const char *field) {
    json_t *fields = json_object_get(sketch->ignored, owner);
    if (!fields) {
        fields = json_object();
        if (!ttg_sketch_got(sketch,
                            json_object_set_new_nocheck(sketch->ignored, owner, fields) == 0))
            return;
    }
    if (ttg_index_get(fields, field) < 0)
        ttg_index_set(sketch, fields, field, 0);
}

void ttg_note_ignored(ttg_sketch *sketch) {
    const char *owner;
    json_t *fields;
    json_object_foreach(sketch->ignored, owner, fields) {
        ttg_note(sketch, "ignored %s: %s", owner, ttg_index_list(sketch, fields));
    }
    json_object_clear(sketch->ignored);
}

const char *ttg_index_list(ttg_sketch *sketch, json_t *index) {
    const char *key;
    json_t *value;
    size_t size = 1, used = 0;
    json_object_foreach(index, key, value) {
        size += strlen(key) + 2;
    }
    char *list = TTG_NEW(&sketch->arena, char, (int64_t)size);
    if (!list)
        return "";
    json_object_foreach(index, key, value) {
        used += (size_t)snprintf(list + used, size - used, "%s%s", used ? ", " : "", key);
    }
    return list;
}
