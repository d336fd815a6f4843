/* Tells the formats apart, and reads networks before the messages that they carry. */
#include "import/import.h"

#include <stdlib.h>
#include <string.h>

#include "format/file.h"
#include "format/text.h"
#include "import/formats/readers.h"
#include "import/phrase.h"
#include "import/tables/table.h"
#include "model/limits.h"

/* Streams wait here until their topology is read. */
typedef struct {
    ttg_document document;
    bool has_streams;
} parsed;

typedef struct {
    ttg_builder builder;
    ttg_tables tables;
    bool alone; /* there is just one source */
} importer;

static bool starts_with(const ttg_source *source, const char *magic) {
    return source->size >= strlen(magic) && memcmp(source->bytes, magic, strlen(magic)) == 0;
}

/* By the first byte of a map. In Windows-1252 those are rare signs, which start no table. */
static bool is_msgpack(const ttg_source *source) {
    unsigned first = source->size > 0 ? *(const unsigned char *)source->bytes : 0;
    return first >> 4 == 0x8 || first == 0xde || first == 0xdf;
}

static void read_document(importer *job, const ttg_source *source, parsed *file) {
    ttg_builder *builder = &job->builder;
    ttg_error *error = NULL;
    ttg_status status = ttg_document_parse(source->bytes, source->size, &file->document, &error);
    if (!ttg_builder_adopt(builder, status, error))
        return;
    const msgpack_object *top = &file->document.tree.data;
    if (ttg_is_tsnbench_topology(top))
        ttg_read_tsnbench_topology(builder, top);
    else if (ttg_is_tsnbench_streams(top))
        file->has_streams = true;
    else if (job->alone)
        ttg_read_native(builder, source);
    else
        ttg_reject(builder, "this is no TSNBench topology or stream set, and ttgap's own files are "
                            "converted one at a time; name it alone");
}

/* Editors change an XML file's encoding and not its declaration, so the declaration counts only
 * for the code pages, which cannot be told apart by content. */
static void read_xml(ttg_builder *builder, const ttg_source *source, const char *text,
                     bool code_page) {
    const char *end = strstr(text, "?>"), *declared = strstr(text, "encoding");
    const char *name = end && declared && declared < end ? declared + strlen("encoding") : NULL;
    if (code_page && *text == '<' && name &&
        !ttg_skip_words(name, "utf|us ascii|ascii|iso 8859 1")) {
        ttg_read_afdx(builder, source->bytes, source->size, NULL);
        return;
    }
    text = ttg_skip_spaces(text);
    ttg_read_afdx(builder, text, strlen(text), "UTF-8");
}

static void read_text(importer *job, const ttg_source *source, parsed *file) {
    ttg_builder *builder = &job->builder;
    char *text = NULL;
    size_t length;
    const char *encoding = "";
    ttg_error *error = NULL;
    ttg_status status =
        ttg_text_decode(source->bytes, source->size, &text, &length, &encoding, &error);
    if (!ttg_builder_adopt(builder, status, error)) {
        free(text);
        return;
    }
    char first = *ttg_skip_spaces(text);
    bool code_page = !ttg_skip_words(encoding, "utf");
    if (code_page && first != '<')
        ttg_note(builder, "it is not Unicode, so it is read as %s", encoding);
    if (first == '\0')
        ttg_reject(builder, "the file is empty");
    else if (first == '<')
        read_xml(builder, source, text, code_page);
    else if (ttg_is_thales(text))
        ttg_read_thales(builder, text);
    else if (first == '{' || (first == '/' && strchr(text, '{'))) /* JSON, if with a comment */
        read_document(job, source, file);
    else
        ttg_find_tables(builder, text, length, &job->tables);
    free(text);
}

static void read_source(importer *job, const ttg_source *source, parsed *file) {
    ttg_builder *builder = &job->builder;
    builder->place = (ttg_place){.file = source->name};
    if (source->size > TTG_MAX_FILE_BYTES)
        ttg_reject(builder, "the file is larger than the limit of %d MiB",
                   TTG_MAX_FILE_BYTES >> 20);
    else if (starts_with(source, "PK\3\4") || starts_with(source, "\xd0\xcf\x11\xe0"))
        ttg_reject(builder, "this is a workbook or an archive; save each of its sheets as CSV");
    else if (is_msgpack(source))
        read_document(job, source, file);
    else
        read_text(job, source, file);
    ttg_note_ignored(builder);
}

static void finish(ttg_builder *builder) {
    const char *classes = builder->options->classes;
    builder->place = (ttg_place){0};
    if (classes && !builder->has_classes)
        ttg_reject(
            builder,
            "no file gives traffic classes; head their column \"Class\", or leave out --class");
    if (classes && builder->messages.count == 0)
        ttg_reject(builder, "no message is of class %s; correct --class", classes);
    if (builder->messages.count == 0)
        ttg_reject(builder,
                   "there are no messages; name the file that lists them in the same command");
    if (ttg_builder_ok(builder) && ttg_builder_has_network(builder))
        ttg_builder_assemble(builder);
    if (ttg_builder_ok(builder))
        ttg_builder_settle(builder);
}

ttg_status ttg_import(const ttg_source *sources, int source_count,
                      const ttg_import_options *options, ttg_imported *result, ttg_error **error) {
    *result = (ttg_imported){0};
    importer job = {.alone = source_count == 1};
    ttg_builder *builder = &job.builder;
    ttg_builder_init(builder, options, result, error);
    parsed *files = TTG_NEW(&builder->arena, parsed, source_count);
    for (int s = 0; files && s < source_count && ttg_builder_ok(builder); s++)
        read_source(&job, &sources[s], &files[s]);
    ttg_read_tables(builder, &job.tables);
    for (int s = 0; files && s < source_count; s++) {
        builder->place = (ttg_place){.file = sources[s].name};
        if (files[s].has_streams && ttg_builder_ok(builder))
            ttg_read_tsnbench_streams(builder, &files[s].document.tree.data);
        ttg_note_ignored(builder);
        ttg_document_free(&files[s].document);
    }
    if (ttg_builder_ok(builder) && !result->document)
        finish(builder);
    ttg_status status = ttg_builder_ok(builder) ? TTG_OK : builder->status;
    free(job.tables.items);
    ttg_builder_free(builder);
    return status;
}

ttg_status ttg_imported_write(const ttg_imported *result, const char *path, ttg_error **error) {
    if (!result->document)
        return ttg_problem_write(result->problem, path, error);
    char *bytes = NULL;
    size_t size;
    ttg_status status =
        ttg_document_encode(result->document, ttg_format_of(path), &bytes, &size, error);
    if (status == TTG_OK)
        status = ttg_file_write(path, bytes, size, error);
    free(bytes);
    return status;
}

void ttg_imported_free(ttg_imported *result) {
    if (result->document)
        ttg_document_free(result->document);
    ttg_problem_free(result->problem);
    free(result->notes.items);
    ttg_arena_free(&result->arena);
}
