#include "import/tables/workbook.h"

#include <zip.h>

#include "import/tables/worksheet.h"

static ttg_book open_book(ttg_builder *builder, ttg_tables *tables, zip_t *archive) {
    return (ttg_book){
        .builder = builder, .tables = tables, .file = builder->place.file, .archive = archive};
}

static bool has_part(zip_t *archive, const char *name) {
    return zip_name_locate(archive, name, ZIP_FL_NOCASE) >= 0;
}

void ttg_read_workbook(ttg_builder *builder, const ttg_input_file *source, ttg_tables *tables) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *bytes = zip_source_buffer_create(source->bytes, source->size, 0, &error);
    zip_t *archive = bytes ? zip_open_from_source(bytes, ZIP_RDONLY, &error) : NULL;
    if (!archive) {
        ttg_builder_got(builder, zip_error_code_zip(&error) != ZIP_ER_MEMORY);
        ttg_reject(builder,
                   "the workbook is damaged (%s); save it again, or save each of its sheets as CSV",
                   zip_error_strerror(&error));
        zip_source_free(bytes);
    } else if (has_part(archive, "xl/workbook.xml")) {
        ttg_read_xlsx(open_book(builder, tables, archive));
    } else if (has_part(archive, "content.xml")) {
        ttg_read_ods(open_book(builder, tables, archive), NULL, 0);
    } else {
        ttg_reject(builder, "this archive is no .xlsx or .ods workbook; save its tables as one of "
                            "those, or as CSV");
    }
    if (archive)
        zip_discard(archive);
    zip_error_fini(&error);
}

void ttg_read_flat_ods(ttg_builder *builder, const char *text, size_t length, ttg_tables *tables) {
    ttg_read_ods(open_book(builder, tables, NULL), text, length);
}
