/* Tells the formats apart, and reads networks before the messages that they carry. */
#include "import/import.h"

#include <stdlib.h>
#include <string.h>

#include "format/text.h"
#include "import/formats/readers.h"
#include "import/phrase.h"
#include "import/tables/table.h"
#include "import/tables/workbook.h"
#include "model/limits.h"

#define FORMATS "`ttgap convert --help` lists the formats"

/* Streams wait here until their topology is read. */
typedef struct {
    ttg_document document;
    bool has_streams;
} parsed;

typedef struct {
    ttg_builder builder;
    ttg_tables tables;
} importer;

static bool starts_with(const ttg_input_file *source, const char *magic) {
    return source->size >= strlen(magic) && memcmp(source->bytes, magic, strlen(magic)) == 0;
}

/* By the first byte of a map. In Windows-1252 those are rare signs, which start no table. */
static bool is_msgpack(const ttg_input_file *source) {
    unsigned first = source->size > 0 ? *(const unsigned char *)source->bytes : 0;
    return first >> 4 == 0x8 || first == 0xde || first == 0xdf;
}

static void read_document(ttg_builder *builder, const ttg_input_file *source, parsed *file) {
    ttg_error *error = NULL;
    ttg_status status = ttg_document_parse(source->bytes, source->size, &file->document, &error);
    if (!ttg_builder_adopt(builder, status, error))
        return;
    const msgpack_object *top = &file->document.tree.data;
    if (ttg_is_native(top) && builder->request->sources.count > 1)
        ttg_reject(builder, "ttgap's own files are converted one at a time; name it alone");
    else if (ttg_is_native(top))
        ttg_read_native(builder, source);
    else if (ttg_is_tsnbench_topology(top))
        ttg_read_tsnbench_topology(builder, top);
    else if (ttg_is_tsnbench_streams(top))
        file->has_streams = true;
    else if (ttg_is_tsnsched(top))
        ttg_read_tsnsched(builder, top);
    else
        ttg_reject(builder,
                   "this is in no format that ttgap knows. It is not TSNBench's or TSNsched's, and "
                   "ttgap's own problems have \"format\": \"ttgap-problem\"; " FORMATS);
}

/* Editors change an XML file's encoding and not its declaration, so the declaration counts only
 * for the code pages, which cannot be told apart by content. */
static xmlDoc *parse_xml(ttg_builder *builder, const ttg_input_file *source, const char *text,
                         bool code_page) {
    const char *end = strstr(text, "?>"), *declared = strstr(text, "encoding");
    const char *name = end && declared && declared < end ? declared + strlen("encoding") : NULL;
    if (code_page && *text == '<' && name && !ttg_skip_words(name, "utf|us ascii|ascii|iso 8859 1"))
        return ttg_xml_parse(builder, source->bytes, source->size, NULL);
    text = ttg_skip_spaces(text);
    return ttg_xml_parse(builder, text, strlen(text), "UTF-8");
}

static void read_xml(ttg_builder *builder, xmlDoc *document) {
    xmlNode *root = document ? xmlDocGetRootElement(document) : NULL;
    if (root && ttg_is_tsnconf(root))
        ttg_read_tsnconf(builder, root);
    else if (root && ttg_is_wopanet(root))
        ttg_read_wopanet(builder, root);
    else
        ttg_reject(builder, "this XML is in no format that ttgap knows%s; " FORMATS,
                   root && ttg_xml_is(root, "Workbook") ? ", so save it as .xlsx" : "");
    xmlFreeDoc(document);
}

/* Whether the text is an object, perhaps after a comment. */
static bool is_json(const char *text) {
    while (*(text = ttg_skip_spaces(text)) == '/') {
        const char *end = text[1] == '*' ? strstr(text, "*/") : strpbrk(text, "\r\n");
        if (!end)
            return false;
        text = end + 1 + (*end == '*');
    }
    return *text == '{';
}

static void read_json(ttg_builder *builder, const ttg_input_file *source, const char *text,
                      parsed *file) {
    if (*ttg_skip_spaces(text) != '{') {
        ttg_reject(builder, "JSON has no comments; remove the one at the start");
        return;
    }
    const char *json = ttg_quote_tsnsched_keys(builder, text);
    read_document(
        builder, json == text ? source : &(ttg_input_file){source->name, json, strlen(json)}, file);
}

static void read_text(importer *job, const ttg_input_file *source, parsed *file) {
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
    else if (first == '<' && strstr(text, "<office:spreadsheet"))
        ttg_read_flat_ods(builder, text, length, &job->tables);
    else if (first == '<')
        read_xml(builder, parse_xml(builder, source, text, code_page));
    else if (ttg_is_thales(text))
        ttg_read_thales(builder, text);
    else if (is_json(text))
        read_json(builder, source, text, file);
    else if (strstr(text, "submodules:") && strchr(text, '{'))
        ttg_reject(builder, "this is a NED file of OMNeT++, which ttgap does not read; list its "
                            "links and its traffic in two tables");
    else
        ttg_read_delimited(builder, text, length, &job->tables);
    free(text);
}

static void read_source(importer *job, const ttg_input_file *source, parsed *file) {
    static const struct {
        const char *magic, *advice;
    } unreadable[] = {
        {"version https://git-lfs", "this is a Git LFS pointer, not the file itself; fetch that "
                                    "with `git lfs pull`"},
        {"\xd0\xcf\x11\xe0", "this is an old or password-protected Office file; save it as .xlsx "
                             "without a password, or each of its sheets as CSV"},
        {"%PDF", "this is a PDF; copy its tables into a spreadsheet"},
        {"\x1f\x8b", "this is compressed with gzip; unpack it"},
    };
    ttg_builder *builder = &job->builder;
    builder->place = (ttg_place){.file = source->name};
    if (source->size > TTG_MAX_FILE_BYTES)
        ttg_reject(builder, "the file is larger than the limit of %d MiB",
                   TTG_MAX_FILE_BYTES >> 20);
    for (int i = 0; i < TTG_COUNT(unreadable); i++)
        if (starts_with(source, unreadable[i].magic))
            ttg_reject(builder, "%s", unreadable[i].advice);
    if (!ttg_builder_ok(builder))
        return;
    if (starts_with(source, "PK\3\4"))
        ttg_read_workbook(builder, source, &job->tables);
    else if (is_msgpack(source))
        read_document(builder, source, file);
    else
        read_text(job, source, file);
    ttg_note_ignored(builder);
}

/* An option that changes nothing is most likely mistyped. */
static void check_choices(ttg_builder *builder) {
    const char *tt = builder->options[TTG_IMPORT_CLASS], *rc = builder->options[TTG_IMPORT_RC];
    int rc_count = 0;
    for (int m = 0; m < builder->messages.count; m++)
        rc_count += builder->messages.items[m].rc;
    for (int i = 0; i < builder->request->overrides.count; i++) {
        const ttg_override *override = &builder->request->overrides.items[i];
        if (!builder->overrides_used[i] &&
            ttg_builder_override(builder, override->subject, override->role) == override)
            ttg_reject(builder, "there is no %s \"%s\"%s", override->role ? "column" : "sheet",
                       override->subject,
                       override->role
                           ? " in a table that knows the role given for it; correct --column"
                           : "; correct --ignore-sheet");
    }
    if (tt && !builder->has_classes)
        ttg_reject(
            builder,
            "no file gives traffic classes; head their column \"Class\", or leave out --class");
    if (tt && builder->messages.count == rc_count)
        ttg_reject(builder, "no message is of class %s; correct --class", tt);
    if (rc && rc_count == 0 && !ttg_is_one_of(rc, "none|all"))
        ttg_reject(builder, "no message is of class %s; correct --rc", rc);
    if (builder->messages.count == 0)
        ttg_reject(builder,
                   "there are no messages; name the file that lists them in the same command");
}

/* Runs after bad rows too, so that the faults that only the whole shows come in the same run. */
static void finish(ttg_builder *builder) {
    static void (*const steps[])(ttg_builder *) = {ttg_builder_infer_roles, ttg_builder_assemble,
                                                   ttg_builder_settle, ttg_builder_validate};
    builder->place = (ttg_place){0};
    if (builder->faults.count == 0)
        check_choices(builder);
    if (builder->messages.count == 0 || !ttg_builder_has_network(builder))
        return;
    for (int s = 0; s < TTG_COUNT(steps) && ttg_builder_ok(builder); s++)
        steps[s](builder);
}

ttg_status ttg_import(const ttg_import_request *request, ttg_imported *result, ttg_error **error) {
    *result = (ttg_imported){0};
    importer job = {0};
    ttg_builder *builder = &job.builder;
    ttg_builder_init(builder, request, result);
    const ttg_input_file *sources = request->sources.items;
    parsed *files = TTG_NEW(&builder->arena, parsed, request->sources.count);
    for (int s = 0; files && s < request->sources.count && ttg_builder_ok(builder); s++)
        read_source(&job, &sources[s], &files[s]);
    if (ttg_builder_ok(builder))
        ttg_read_tables(builder, &job.tables);
    for (int s = 0; files && s < request->sources.count; s++) {
        builder->place = (ttg_place){.file = sources[s].name};
        if (files[s].has_streams && ttg_builder_ok(builder))
            ttg_read_tsnbench_streams(builder, &files[s].document.tree.data);
        ttg_note_ignored(builder);
        ttg_document_free(&files[s].document);
    }
    if (ttg_builder_ok(builder) && !result->document)
        finish(builder);
    ttg_status status = ttg_builder_outcome(builder, error);
    ttg_tables_free(&job.tables);
    ttg_builder_free(builder);
    return status;
}

void ttg_imported_free(ttg_imported *result) {
    if (result->document)
        ttg_document_free(result->document);
    ttg_problem_free(result->problem);
    free(result->notes.items);
    ttg_arena_free(&result->arena);
    *result = (ttg_imported){0};
}
