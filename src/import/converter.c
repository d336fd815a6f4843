/* The public API of a conversion. */
#include <stdlib.h>

#include "base/error.h"
#include "format/file.h"
#include "import/import.h"

struct ttg_converter {
    ttg_import_request request;
    ttg_imported result;
    const char *summary; /* NULL unless the last conversion succeeded */
};

ttg_converter *ttg_converter_create(void) {
    return calloc(1, sizeof(ttg_converter));
}

ttg_status ttg_converter_set(ttg_converter *converter, const char *name, const char *value,
                             ttg_error **error) {
    return ttg_request_set(&converter->request, name, value, error);
}

ttg_status ttg_converter_add_bytes(ttg_converter *converter, const char *name, const void *bytes,
                                   size_t size, ttg_error **error) {
    return ttg_request_add(&converter->request, (ttg_input_file){name, bytes, size}, error);
}

ttg_status ttg_converter_add_file(ttg_converter *converter, const char *path, ttg_error **error) {
    char *bytes = NULL;
    size_t size;
    ttg_status status = ttg_file_read(path, &bytes, &size, error);
    if (status == TTG_OK)
        status = ttg_converter_add_bytes(converter, path, bytes, size, error);
    free(bytes);
    return status;
}

static const char *summarize(ttg_arena *arena, const ttg_problem *problem) {
    if (!problem)
        return "a schedule";
    int switches = 0;
    for (int n = 0; n < problem->node_count; n++)
        switches += problem->nodes[n].is_switch;
    const char *rc = problem->rc_message_count
                         ? ttg_arena_format(arena, ", RC messages %d", problem->rc_message_count)
                         : "";
    return rc ? ttg_arena_format(arena,
                                 "messages %d%s, endpoints %d, switches %d, directed links %d",
                                 problem->message_count, rc, problem->node_count - switches,
                                 switches, problem->link_count)
              : NULL;
}

ttg_status ttg_convert(ttg_converter *converter, ttg_error **error) {
    ttg_imported *result = &converter->result;
    ttg_imported_free(result);
    converter->summary = NULL;
    ttg_status status = ttg_import(&converter->request, result, error);
    if (status == TTG_OK && !(converter->summary = summarize(&result->arena, result->problem)))
        return ttg_out_of_memory(error);
    return status;
}

size_t ttg_converter_note_count(const ttg_converter *converter) {
    return (size_t)converter->result.notes.count;
}

const char *ttg_converter_note(const ttg_converter *converter, size_t note) {
    return note < ttg_converter_note_count(converter) ? converter->result.notes.items[note] : NULL;
}

const ttg_problem *ttg_converter_problem(const ttg_converter *converter) {
    return converter->summary ? converter->result.problem : NULL;
}

const char *ttg_converter_summary(const ttg_converter *converter) {
    return converter->summary;
}

ttg_status ttg_converter_encode(const ttg_converter *converter, ttg_format format, char **bytes,
                                size_t *size, ttg_error **error) {
    const ttg_imported *result = &converter->result;
    if (!converter->summary)
        return TTG_FAIL(error, TTG_BAD_INPUT, "nothing is converted yet; call ttg_convert first");
    return result->document ? ttg_document_encode(result->document, format, bytes, size, error)
                            : ttg_problem_encode(result->problem, format, bytes, size, error);
}

ttg_status ttg_converter_write(const ttg_converter *converter, const char *path,
                               ttg_error **error) {
    char *bytes = NULL;
    size_t size;
    ttg_status status = ttg_converter_encode(converter, ttg_format_of(path), &bytes, &size, error);
    if (status == TTG_OK)
        status = ttg_file_write(path, bytes, size, error);
    free(bytes);
    return status;
}

void ttg_converter_free(ttg_converter *converter) {
    if (!converter)
        return;
    ttg_imported_free(&converter->result);
    ttg_request_free(&converter->request);
    free(converter);
}
