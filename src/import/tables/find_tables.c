/* Finds the tables in delimited text: its delimiter, each header, and how numbers are written. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "import/phrase.h"
#include "import/tables/table.h"

/* How far down a file its first header may be. */
#define MOST_TITLE_ROWS 100
#define MOST_TITLE_BYTES 65536
#define MOST_TABLES 1000

typedef struct {
    int row; /* its index; -1 where no row resembles a header */
    int known;
    bool complete;
} sighting;

static void read_header(const ttg_grid *grid, int r, ttg_header *header) {
    const ttg_row *row = &grid->rows.items[r];
    ttg_header_read(row, r + 1 < grid->rows.count ? row + 1 : NULL, header);
}

/* The row with the most known columns, down to the first that is a whole header and not just the
 * captions above one. */
static sighting find_header(const ttg_grid *grid) {
    sighting best = {-1, 1, false};
    ttg_header header;
    for (int r = 0; r < grid->rows.count && r < MOST_TITLE_ROWS; r++) {
        if (best.complete && r > best.row + 1)
            break;
        read_header(grid, r, &header);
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
static char find_delimiter(ttg_builder *builder, const char *text, size_t length) {
    char best = ',';
    int most = 0;
    for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
        ttg_grid start = ttg_grid_parse(
            builder, text, length < MOST_TITLE_BYTES ? length : MOST_TITLE_BYTES, *delimiter);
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
static bool starts_table(const ttg_grid *grid, int r, const ttg_row *titles) {
    const ttg_row *row = &grid->rows.items[r];
    if (has_figures(row) || !(row->after_gap || row[-1].filled == 1 || repeats(row, titles)))
        return false;
    ttg_header header;
    read_header(grid, r, &header);
    return !header.missing;
}

/* Takes in a row under the header that has nothing but units. */
static void read_units_row(ttg_table *table) {
    if (table->row_count == 0 || has_figures(table->rows))
        return;
    bool any = false;
    for (int c = 0; c < table->header.width; c++) {
        const ttg_column *column = &table->header.columns[c];
        const char *cell = ttg_cell(table->rows, c);
        if (column->field == TTG_FIELDS || ttg_is_blank(cell))
            continue;
        if (column->dimension == TTG_TEXT ? column->field != TTG_FIELD_NAME : !ttg_unit_in(cell))
            return;
        any |= column->dimension != TTG_TEXT;
    }
    for (int c = 0; any && c < table->header.width; c++)
        if (ttg_unit_in(ttg_cell(table->rows, c)))
            table->header.columns[c].unit = ttg_unit_in(ttg_cell(table->rows, c));
    table->rows += any;
    table->row_count -= any;
}

static ttg_notation find_notation(const ttg_table *table) {
    bool point = false, comma = false;
    for (int r = 0; r < table->row_count; r++)
        for (int c = 0; c < table->header.width; c++) {
            const ttg_column *column = &table->header.columns[c];
            if (column->field == TTG_FIELDS || column->dimension == TTG_TEXT)
                continue;
            char mark = ttg_decimal_mark_in(ttg_cell(&table->rows[r], c));
            point |= mark == '.';
            comma |= mark == ',';
        }
    ttg_notation notation = {.known_mark = table->builder->options->decimal_mark};
    if (!notation.known_mark && point != comma)
        notation.known_mark = point ? '.' : ',';
    if (!point && !comma)
        notation.usual_mark = table->delimiter == ';' ? ',' : '.';
    notation.padded = table->delimiter == ',';
    return notation;
}

/* Spreadsheets often break a header into lines, which notes should quote as one. */
static const char *on_one_line(ttg_builder *builder, const char *title) {
    char *line = ttg_arena_string(&builder->arena, title);
    for (char *at = line; at && (at = strpbrk(at, "\r\n"));)
        *at = ' ';
    return line ? line : title;
}

static const char *label_column(ttg_table *table, int c) {
    char letters[] = {(char)('A' + c / 26 - 1), (char)('A' + c % 26), '\0'};
    const char *title = table->titles->cells[c];
    return ttg_builder_text(table->builder, "column %s%s%s%s", letters + (c < 26),
                            *title ? " \"" : "", title, *title ? "\"" : "");
}

/* Makes a table of the header at row `first` and the rows up to the next; returns where that is. */
static int add_table(ttg_builder *builder, const ttg_grid *grid, int first, ttg_tables *tables) {
    int end = first + 1;
    while (end < grid->rows.count && !starts_table(grid, end, &grid->rows.items[first]))
        end++;
    if (tables->count == MOST_TABLES)
        ttg_reject(builder, "there are more than %d tables; join them", MOST_TABLES);
    ttg_table *table = TTG_NEW(&builder->arena, ttg_table, 1);
    ttg_row *rows = TTG_NEW(&builder->arena, ttg_row, end - first);
    if (!ttg_builder_got(builder, table && rows && TTG_PUSH(*tables, table)))
        return end;
    memcpy(rows, grid->rows.items + first, (size_t)(end - first) * sizeof *rows);
    *table = (ttg_table){.builder = builder,
                         .file = builder->place.file,
                         .delimiter = grid->delimiter,
                         .titles = rows,
                         .rows = rows + 1,
                         .row_count = end - first - 1};
    read_header(grid, first, &table->header);
    for (int c = 0; c < table->header.width; c++) {
        rows->cells[c] = on_one_line(builder, rows->cells[c]);
        table->labels[c] = label_column(table, c);
    }
    read_units_row(table);
    table->notation = find_notation(table);
    return end;
}

void ttg_find_tables(ttg_builder *builder, const char *text, size_t length, ttg_tables *tables) {
    char declared = declared_delimiter(text), delimiter = declared;
    if (!declared)
        delimiter = find_delimiter(builder, text, length);
    ttg_grid grid = ttg_grid_parse(builder, text, length, delimiter);
    int first = find_header(&grid).row;
    if (grid.broken_row && first >= 0) {
        builder->place = (ttg_place){builder->place.file, "row", grid.broken_row, NULL};
        ttg_reject(builder, "a quotation mark is not closed, or stands inside a cell; put the cell "
                            "in quotation marks, and double those within it");
    } else if (first < 0) {
        ttg_reject(builder,
                   "this is in no format that ttgap knows. A messages table has a header "
                   "such as \"Name, Source, Destinations, Period (ms), Payload (bytes)\" and "
                   "a links table \"From, To, Speed (Mbit/s)\"; `ttgap convert --help` lists "
                   "the other formats");
    } else if (first > (declared ? 1 : 0)) {
        ttg_note(builder, "ignored the rows above the header in row %d",
                 grid.rows.items[first].number);
    }
    while (first >= 0 && first < grid.rows.count && ttg_builder_ok(builder))
        first = add_table(builder, &grid, first, tables);
    free(grid.rows.items);
}
