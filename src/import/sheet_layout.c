/* Finds the tables in delimited text: its delimiter, each header, and how numbers are written. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "import/sheet.h"
#include "import/words.h"

/* How far down a file its first header may be. */
#define MOST_TITLE_ROWS 100
#define MOST_TITLE_BYTES 65536
#define MOST_SHEETS 1000

typedef struct {
    int row; /* its index; -1 where no row resembles a header */
    int known;
    bool complete;
} sighting;

static void read_header(const ttg_table *table, int r, ttg_header *header) {
    const ttg_row *row = &table->rows.items[r];
    ttg_header_read(row, r + 1 < table->rows.count ? row + 1 : NULL, header);
}

/* The row with the most known columns, down to the first that is a whole header and not just the
 * captions above one. */
static sighting find_header(const ttg_table *table) {
    sighting best = {-1, 1, false};
    ttg_header header;
    for (int r = 0; r < table->rows.count && r < MOST_TITLE_ROWS; r++) {
        if (best.complete && r > best.row + 1)
            break;
        read_header(table, r, &header);
        if (header.known > best.known || (!header.missing && !best.complete && best.known <= 2))
            best = (sighting){r, header.known, !header.missing};
    }
    return best;
}

/* Excel's first line "sep=;" names the delimiter. */
static char declared_delimiter(const char *text) {
    text += *text == '"';
    if (strncasecmp(text, "sep=", 4) != 0 || (unsigned char)text[4] >= 0x80)
        return 0;
    return (char)(strchr("\r\n\"", text[4]) ? 0 : text[4]);
}

/* The delimiter is the one under which the header makes most sense. */
static char find_delimiter(ttg_sketch *sketch, const char *text, size_t length) {
    char best = ',';
    int most = 0;
    for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
        ttg_table start = ttg_table_parse(
            sketch, text, length < MOST_TITLE_BYTES ? length : MOST_TITLE_BYTES, *delimiter);
        int known = find_header(&start).known;
        if (known > most)
            best = *delimiter, most = known;
        free(start.rows.items);
    }
    return best;
}

static bool has_figures(const ttg_row *row) {
    for (int c = 0; c < row->width; c++)
        if (*row->cells[c] >= '0' && *row->cells[c] <= '9')
            return true;
    return false;
}

static bool repeats(const ttg_row *row, const ttg_row *titles) {
    for (int c = 0; c < row->width; c++)
        if (strcmp(row->cells[c], ttg_cell(titles, c)) != 0)
            return false;
    return row->filled == titles->filled;
}

/* Another table starts after an empty row or a caption; and printouts repeat their header. */
static bool starts_table(const ttg_table *table, int r, const ttg_row *titles) {
    const ttg_row *row = &table->rows.items[r];
    if (has_figures(row) || !(row->after_gap || row[-1].filled == 1 || repeats(row, titles)))
        return false;
    ttg_header header;
    read_header(table, r, &header);
    return !header.missing;
}

/* Takes in a row under the header that has nothing but units. */
static void read_units_row(ttg_sheet *sheet) {
    if (sheet->row_count == 0 || has_figures(sheet->rows))
        return;
    bool any = false;
    for (int c = 0; c < sheet->header.width; c++) {
        const ttg_column *column = &sheet->header.columns[c];
        const char *cell = ttg_cell(sheet->rows, c);
        if (column->field == TTG_FIELDS || ttg_is_blank(cell))
            continue;
        if (column->dimension == TTG_TEXT ? column->field != TTG_FIELD_NAME : !ttg_unit_in(cell))
            return;
        any |= column->dimension != TTG_TEXT;
    }
    for (int c = 0; any && c < sheet->header.width; c++)
        if (ttg_unit_in(ttg_cell(sheet->rows, c)))
            sheet->header.columns[c].unit = ttg_unit_in(ttg_cell(sheet->rows, c));
    sheet->rows += any;
    sheet->row_count -= any;
}

static ttg_notation find_notation(const ttg_sheet *sheet) {
    bool point = false, comma = false;
    for (int r = 0; r < sheet->row_count; r++)
        for (int c = 0; c < sheet->header.width; c++) {
            const ttg_column *column = &sheet->header.columns[c];
            if (column->field == TTG_FIELDS || column->dimension == TTG_TEXT)
                continue;
            char mark = ttg_decimal_mark_in(ttg_cell(&sheet->rows[r], c));
            point |= mark == '.';
            comma |= mark == ',';
        }
    ttg_notation notation = {.known_mark = sheet->sketch->options->decimal_mark};
    if (!notation.known_mark && point != comma)
        notation.known_mark = point ? '.' : ',';
    if (!point && !comma)
        notation.usual_mark = sheet->delimiter == ';' ? ',' : '.';
    notation.padded = sheet->delimiter == ',';
    return notation;
}

/* Spreadsheets often break a header into lines, which notes should quote as one. */
static const char *on_one_line(ttg_sketch *sketch, const char *title) {
    char *line = ttg_arena_string(&sketch->arena, title);
    for (char *at = line; at && (at = strpbrk(at, "\r\n"));)
        *at = ' ';
    return line ? line : title;
}

static const char *label_column(ttg_sheet *sheet, int c) {
    char letters[] = {(char)('A' + c / 26 - 1), (char)('A' + c % 26), '\0'};
    const char *title = sheet->titles->cells[c];
    return ttg_sketch_text(sheet->sketch, "column %s%s%s%s", letters + (c < 26),
                           *title ? " \"" : "", title, *title ? "\"" : "");
}

/* Makes a sheet of the header at row `first` and the rows up to the next; returns where that is. */
static int add_sheet(ttg_sketch *sketch, const ttg_table *table, int first, ttg_sheets *sheets) {
    int end = first + 1;
    while (end < table->rows.count && !starts_table(table, end, &table->rows.items[first]))
        end++;
    if (sheets->count == MOST_SHEETS)
        ttg_reject(sketch, "there are more than %d tables; join them", MOST_SHEETS);
    ttg_sheet *sheet = TTG_NEW(&sketch->arena, ttg_sheet, 1);
    ttg_row *rows = TTG_NEW(&sketch->arena, ttg_row, end - first);
    if (!ttg_sketch_got(sketch, sheet && rows && TTG_PUSH(*sheets, sheet)))
        return end;
    memcpy(rows, table->rows.items + first, (size_t)(end - first) * sizeof *rows);
    *sheet = (ttg_sheet){.sketch = sketch,
                         .file = sketch->place.file,
                         .delimiter = table->delimiter,
                         .titles = rows,
                         .rows = rows + 1,
                         .row_count = end - first - 1};
    read_header(table, first, &sheet->header);
    for (int c = 0; c < sheet->header.width; c++) {
        rows->cells[c] = on_one_line(sketch, rows->cells[c]);
        sheet->labels[c] = label_column(sheet, c);
    }
    read_units_row(sheet);
    sheet->notation = find_notation(sheet);
    return end;
}

void ttg_find_sheets(ttg_sketch *sketch, const char *text, size_t length, ttg_sheets *sheets) {
    char declared = declared_delimiter(text), delimiter = declared;
    if (!declared)
        delimiter = find_delimiter(sketch, text, length);
    ttg_table table = ttg_table_parse(sketch, text, length, delimiter);
    int first = find_header(&table).row;
    if (table.broken_row && first >= 0) {
        sketch->place = (ttg_place){sketch->place.file, "row", table.broken_row, NULL};
        ttg_reject(sketch, "a quotation mark is not closed, or stands inside a cell; put the cell "
                           "in quotation marks, and double those within it");
    } else if (first < 0) {
        ttg_reject(sketch,
                   "this is in no format that ttgap knows. A messages table has a header "
                   "such as \"Name, Source, Destinations, Period (ms), Payload (bytes)\" and "
                   "a links table \"From, To, Speed (Mbit/s)\"; `ttgap convert --help` lists "
                   "the other formats");
    } else if (first > (declared ? 1 : 0)) {
        ttg_note(sketch, "ignored the rows above the header in row %d",
                 table.rows.items[first].number);
    }
    while (first >= 0 && first < table.rows.count && ttg_sketch_ok(sketch))
        first = add_sheet(sketch, &table, first, sheets);
    free(table.rows.items);
}
