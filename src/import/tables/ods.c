/* OpenDocument spreadsheets: one part with every sheet, in which equal neighbouring cells and rows
 * are saved once with a count. */
#include <string.h>

#include "import/phrase.h"
#include "import/tables/worksheet.h"
#include "model/limits.h"

typedef struct {
    ttg_book book;
    json_t *struck_styles;
    ttg_attribute style; /* the one being defined */
    int skipped_depth;   /* within a comment or a drawing */
    bool in_cell;

    int row_count, first_cell; /* of the row at hand: its repeats, and its place among the cells */
    ttg_sheet_cell cell;
    int column_count;
    ttg_attribute type, value;
    bool has_formula, is_covered;
} ods;

static bool is(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static bool is_cell(const char *element) {
    return is(element, "table-cell") || is(element, "covered-table-cell");
}

static bool is_struck(const ods *file) {
    return json_object_get(file->struck_styles, ttg_book_attribute(&file->book, "style-name").text);
}

static void open_cell(ods *file, const char *element) {
    ttg_book *book = &file->book;
    ttg_sheet_cell *cell = &file->cell;
    file->in_cell = true;
    file->is_covered = !is(element, "table-cell");
    file->column_count = ttg_book_count(book, "number-columns-repeated", 1);
    file->type = ttg_book_attribute(book, "value-type");
    file->value =
        ttg_book_attribute(book, is(file->type.text, "boolean") ? "boolean-value" : "value");
    file->has_formula = *ttg_book_attribute(book, "formula").text;
    cell->struck = is_struck(file);
    book->text.count = 0;
    int rows = ttg_book_count(book, "number-rows-spanned", 1);
    int columns = ttg_book_count(book, "number-columns-spanned", 1);
    if (rows > 1 || columns > 1)
        ttg_book_add_merge(book, (ttg_merge){cell->row, cell->column, cell->row + rows - 1,
                                             cell->column + columns - 1});
}

static void open_text(ods *file, const char *element) {
    ttg_book *book = &file->book;
    if (is(element, "p")) {
        book->keeps_text = true;
        ttg_book_append(book, "\n", 1);
    } else if (is(element, "s")) {
        for (int64_t spaces = ttg_min(ttg_book_count(book, "c", 1), 8); spaces > 0; spaces--)
            ttg_book_append(book, " ", 1);
    } else if (is(element, "tab") || is(element, "line-break")) {
        ttg_book_append(book, is(element, "tab") ? "\t" : "\n", 1);
    } else if (is(element, "span")) {
        file->cell.struck |= is_struck(file);
    } else if (!book->keeps_text) {
        file->skipped_depth = 1;
    }
}

static void open_element(ttg_book *book, const char *element) {
    ods *file = (ods *)book;
    if (file->skipped_depth > 0) {
        file->skipped_depth++;
    } else if (file->in_cell) {
        open_text(file, element);
    } else if (is_cell(element)) {
        open_cell(file, element);
    } else if (is(element, "table-row")) {
        file->row_count = ttg_book_count(book, "number-rows-repeated", 1);
        file->first_cell = book->cells.count;
        file->cell.column = 0;
    } else if (is(element, "table")) {
        ttg_book_start_sheet(book, ttg_book_attribute(book, "name").text, false);
        file->cell.row = file->first_cell = 0;
    } else if (is(element, "shapes") || is(element, "tracked-changes") ||
               is(element, "dde-links")) {
        file->skipped_depth = 1;
    } else if (is(element, "style")) {
        file->style = ttg_book_attribute(book, "name");
    } else if (is(element, "text-properties")) {
        if (!ttg_is_blank(ttg_book_attribute(book, "text-line-through-style").text) &&
            ttg_builder_charge(book->builder, 64))
            ttg_index_set(book->builder, file->struck_styles, file->style.text, 1);
    }
}

/* A number counts as it is saved, not as it is shown, but for a unit that its format adds. */
static const char *cell_text(ods *file) {
    const char *shown = ttg_book_take_text(&file->book), *type = file->type.text;
    if (file->has_formula && (*shown == '#' || !strncmp(shown, "Err:", 4) || (!*type && !*shown)))
        return ttg_uncomputed;
    if (is(type, "boolean"))
        return ttg_is_yes(file->value.text) ? "TRUE" : "FALSE";
    if (!is(type, "float") || !*file->value.text)
        return shown;
    const char *unit = ttg_skip_spaces(shown + strspn(shown, "0123456789.,' "));
    return ttg_book_number(&file->book, file->value.text,
                           ttg_find_unit(unit, strlen(unit)) ? unit : "");
}

static void close_cell(ods *file) {
    ttg_sheet_cell cell = file->cell;
    cell.text = cell_text(file);
    for (int i = 0; i < file->column_count && *cell.text && !file->is_covered && file->book.sheet &&
                    ttg_builder_ok(file->book.builder);
         i++, cell.column++)
        ttg_book_add_cell(&file->book, cell);
    file->cell.column = (int)ttg_min(TTG_MAX_CELLS, file->cell.column + file->column_count);
    file->in_cell = file->book.keeps_text = false;
}

static void close_row(ods *file) {
    ttg_book *book = &file->book;
    int end = book->cells.count;
    for (int r = 1; r < file->row_count && end > file->first_cell && ttg_builder_ok(book->builder);
         r++)
        for (int i = file->first_cell; i < end; i++) {
            ttg_sheet_cell cell = book->cells.items[i];
            cell.row += r;
            ttg_book_add_cell(book, cell);
        }
    file->cell.row = (int)ttg_min(TTG_MAX_CELLS, file->cell.row + file->row_count);
}

static void close_element(ttg_book *book, const char *element) {
    ods *file = (ods *)book;
    if (file->skipped_depth > 0)
        file->skipped_depth--;
    else if (is(element, "p"))
        book->keeps_text = false;
    else if (is_cell(element))
        close_cell(file);
    else if (is(element, "table-row"))
        close_row(file);
    else if (is(element, "table"))
        ttg_book_end_sheet(book);
}

void ttg_read_ods(ttg_book book, const char *xml, size_t size) {
    ods file = {.book = book, .struck_styles = json_object()};
    if (xml)
        ttg_book_read_xml(&file.book, xml, size, open_element, close_element);
    else
        ttg_book_read_part(&file.book, "content.xml", open_element, close_element);
    ttg_book_finish(&file.book);
    json_decref(file.struck_styles);
}
