/* SpreadsheetML (ECMA-376): the workbook lists its sheets, its relationships say which part holds
 * each, and cells refer to shared strings and to styles by number. */
#include <stdlib.h>
#include <string.h>

#include "import/phrase.h"
#include "import/tables/worksheet.h"
#include "model/limits.h"

typedef struct {
    const char *name, *relationship;
    bool hidden;
} sheet_entry;

typedef struct {
    const char *text; /* a shared string, or the unit that a style shows */
    bool struck;
} marked_text;

typedef struct {
    ttg_book book;
    TTG_VECTOR(sheet_entry) sheets;
    TTG_VECTOR(marked_text) strings, styles;
    TTG_VECTOR(bool) struck_fonts;
    json_t *parts; /* by relationship id, and by the last word of its type */
    json_t *units; /* by number format */
    bool stale;    /* the file asks to be recalculated on opening */
    bool in_fonts, in_styles, in_phonetics;

    ttg_sheet_cell cell; /* the one at hand, or the shared string */
    ttg_attribute type;
    int style;
    bool has_formula, has_value;
} xlsx;

static bool is(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static const char *kept(ttg_book *book, const char *attribute) {
    return ttg_builder_text(book->builder, "%s", ttg_book_attribute(book, attribute).text);
}

static void store(ttg_builder *builder, json_t *map, const char *key, const char *text) {
    if (ttg_builder_charge(builder, 64))
        ttg_builder_got(builder,
                        json_object_set_new_nocheck(map, key, json_string_nocheck(text)) == 0);
}

static void open_workbook(ttg_book *book, const char *element) {
    xlsx *file = (xlsx *)book;
    if (is(element, "calcPr"))
        file->stale = ttg_is_yes(ttg_book_attribute(book, "fullCalcOnLoad").text);
    if (!is(element, "sheet") || !ttg_builder_charge(book->builder, 1024))
        return;
    sheet_entry sheet = {kept(book, "name"), kept(book, "id"),
                         ttg_has_phrase(ttg_book_attribute(book, "state").text, "hidden")};
    ttg_builder_got(book->builder, TTG_PUSH(file->sheets, sheet));
}

static void open_relationship(ttg_book *book, const char *element) {
    xlsx *file = (xlsx *)book;
    if (!is(element, "Relationship"))
        return;
    const char *target = kept(book, "Target"), *kind = strrchr(kept(book, "Type"), '/');
    target = *target == '/' ? target + 1 : ttg_builder_text(book->builder, "xl/%s", target);
    store(book->builder, file->parts, kept(book, "Id"), target);
    store(book->builder, file->parts, kind ? kind : "", target);
}

static bool turns_strike_on(const ttg_book *book, const char *element) {
    return is(element, "strike") && !ttg_is_no(ttg_book_attribute(book, "val").text);
}

/* A format such as 0.0" ms" or 0\ \m\s shows a unit that the saved number lacks. */
static void read_number_format(xlsx *file) {
    ttg_attribute code = ttg_book_attribute(&file->book, "formatCode"), unit = {{0}};
    bool quoted = false;
    for (size_t at = 0, used = 0; code.text[at] && (quoted || code.text[at] != ';'); at++) {
        bool escaped = !quoted && code.text[at] == '\\' && code.text[at + 1];
        if (code.text[at] == '"')
            quoted = !quoted;
        else if (quoted || escaped)
            unit.text[used++] = code.text[at += escaped];
    }
    if (ttg_find_unit(unit.text, strlen(unit.text)))
        store(file->book.builder, file->units, ttg_book_attribute(&file->book, "numFmtId").text,
              ttg_trim(unit.text));
}

static void open_style(ttg_book *book, const char *element) {
    xlsx *file = (xlsx *)book;
    ttg_builder *builder = book->builder;
    file->in_fonts |= is(element, "fonts");
    file->in_styles |= is(element, "cellXfs");
    if (is(element, "numFmt") && file->styles.count == 0) {
        read_number_format(file);
    } else if (file->in_fonts && is(element, "font")) {
        ttg_builder_got(builder, TTG_PUSH(file->struck_fonts, false));
    } else if (file->in_fonts && file->struck_fonts.count > 0 && turns_strike_on(book, element)) {
        file->struck_fonts.items[file->struck_fonts.count - 1] = true;
    } else if (file->in_styles && is(element, "xf") && ttg_builder_charge(builder, 64)) {
        int font = ttg_book_count(book, "fontId", 0);
        marked_text style = {json_string_value(json_object_get(
                                 file->units, ttg_book_attribute(book, "numFmtId").text)),
                             font < file->struck_fonts.count && file->struck_fonts.items[font]};
        ttg_builder_got(builder, TTG_PUSH(file->styles, style));
    }
}

static void close_style(ttg_book *book, const char *element) {
    xlsx *file = (xlsx *)book;
    file->in_fonts &= !is(element, "fonts");
    file->in_styles &= !is(element, "cellXfs");
}

/* A string is runs of text, beside which phonetic hints may stand. */
static void open_text(ttg_book *book, const char *element) {
    xlsx *file = (xlsx *)book;
    file->in_phonetics |= is(element, "rPh");
    file->cell.struck |= turns_strike_on(book, element);
    book->keeps_text = !file->in_phonetics && (is(element, "t") || is(element, "v"));
}

/* Control characters are saved as _x000D_ and the like. */
static const char *take_string(ttg_book *book) {
    char *text = book->text.items;
    int used = 0;
    for (int at = 0; at < book->text.count; at++) {
        bool escape =
            at + 7 <= book->text.count && memcmp(text + at, "_x000", 5) == 0 && text[at + 6] == '_';
        text[used++] = (char)(escape ? '\n' : text[at]);
        at += escape ? 6 : 0;
    }
    book->text.count = used;
    return ttg_book_take_text(book);
}

static void close_string(ttg_book *book, const char *element) {
    xlsx *file = (xlsx *)book;
    book->keeps_text = false;
    file->in_phonetics &= !is(element, "rPh");
    if (!is(element, "si") || !ttg_builder_charge(book->builder, sizeof(marked_text)))
        return;
    marked_text string = {take_string(book), file->cell.struck};
    ttg_builder_got(book->builder, TTG_PUSH(file->strings, string));
    file->cell.struck = false;
}

/* Reads "B7" and returns what follows; leaves the position as it is where the text is no such. */
static const char *read_reference(const char *text, int *row, int *column) {
    int64_t letters = 0;
    for (; *text >= 'A' && *text <= 'Z'; text++)
        letters = ttg_min(TTG_MAX_CELLS, letters * 26 + *text - 'A' + 1);
    char *end;
    long long number = strtoll(text, &end, 10);
    if (letters > 0 && number > 0)
        *column = (int)letters - 1, *row = (int)ttg_min(number, TTG_MAX_CELLS) - 1;
    return end;
}

static void open_sheet(ttg_book *book, const char *element) {
    xlsx *file = (xlsx *)book;
    ttg_sheet_cell *cell = &file->cell;
    if (is(element, "c")) {
        cell->column++;
        read_reference(ttg_book_attribute(book, "r").text, &cell->row, &cell->column);
        file->type = ttg_book_attribute(book, "t");
        file->style = ttg_book_count(book, "s", 0);
        cell->struck = file->style < file->styles.count && file->styles.items[file->style].struck;
        file->has_formula = file->has_value = false;
        book->text.count = 0;
    } else if (is(element, "row")) {
        cell->row = ttg_book_count(book, "r", cell->row + 2) - 1;
        cell->column = -1;
    } else if (is(element, "mergeCell")) {
        ttg_attribute range = ttg_book_attribute(book, "ref");
        ttg_merge merge = {0};
        const char *rest = read_reference(range.text, &merge.row, &merge.column);
        read_reference(rest + (*rest == ':'), &merge.last_row, &merge.last_column);
        ttg_book_add_merge(book, merge);
    }
    file->has_formula |= is(element, "f");
    file->has_value |= is(element, "v") || is(element, "is");
    open_text(book, element);
}

static const char *cell_text(xlsx *file) {
    ttg_book *book = &file->book;
    const char *type = file->type.text, *text = take_string(book);
    bool is_text = is(type, "str") || is(type, "inlineStr") || is(type, "d");
    /* Libraries that write formulas save no value for them, or a 0 that is to be recalculated. */
    if (is(type, "e") || (file->has_formula &&
                          (is_text ? !file->has_value : !*text || (file->stale && is(text, "0")))))
        return ttg_uncomputed;
    if (is_text || !*text)
        return text;
    if (is(type, "b"))
        return is(text, "0") ? "FALSE" : "TRUE";
    if (!is(type, "s")) {
        const char *unit =
            file->style < file->styles.count ? file->styles.items[file->style].text : NULL;
        return ttg_book_number(book, text, unit ? unit : "");
    }
    long long index = strtoll(text, NULL, 10);
    if (index < 0 || index >= file->strings.count) {
        ttg_reject(book->builder,
                   "a cell's text is missing from the file; save the workbook again");
        return "";
    }
    file->cell.struck |= file->strings.items[index].struck;
    return file->strings.items[index].text;
}

static void close_sheet(ttg_book *book, const char *element) {
    xlsx *file = (xlsx *)book;
    book->keeps_text = false;
    file->in_phonetics &= !is(element, "rPh");
    if (!is(element, "c") || file->cell.row < 0 || file->cell.column < 0)
        return;
    file->cell.text = cell_text(file);
    ttg_book_add_cell(book, file->cell);
}

static bool read_related(xlsx *file, const char *key, ttg_book_event *open, ttg_book_event *close) {
    const char *part = json_string_value(json_object_get(file->parts, key));
    return part && ttg_book_read_part(&file->book, part, open, close);
}

void ttg_read_xlsx(ttg_book book) {
    ttg_builder *builder = book.builder;
    xlsx file = {.book = book, .parts = json_object(), .units = json_object()};
    ttg_book_read_part(&file.book, "xl/workbook.xml", open_workbook, NULL);
    ttg_book_read_part(&file.book, "xl/_rels/workbook.xml.rels", open_relationship, NULL);
    read_related(&file, "/styles", open_style, close_style);
    read_related(&file, "/sharedStrings", open_text, close_string);
    for (int s = 0; s < file.sheets.count && ttg_builder_ok(builder); s++) {
        const sheet_entry *sheet = &file.sheets.items[s];
        file.cell = (ttg_sheet_cell){.row = -1, .column = -1};
        if (ttg_book_start_sheet(&file.book, sheet->name, sheet->hidden) &&
            !read_related(&file, sheet->relationship, open_sheet, close_sheet))
            ttg_reject(builder, "the sheet is missing from the file; save the workbook again");
        ttg_book_end_sheet(&file.book);
    }
    ttg_book_finish(&file.book);
    free(file.sheets.items);
    free(file.strings.items);
    free(file.styles.items);
    free(file.struck_fonts.items);
    json_decref(file.parts);
    json_decref(file.units);
}
