/* Finds the tables in a grid: each header, its units, and how numbers are written. */
#include <stdlib.h>
#include <string.h>

#include "import/phrase.h"
#include "import/tables/table.h"

/* How far down a grid its first header may be. */
#define MOST_TITLE_ROWS 100
#define MOST_TABLES 1000

typedef struct {
    int row; /* its index; -1 where no row resembles a header */
    int known;
    bool complete;
} sighting;

static const ttg_row *row_at(const ttg_cell_grid *grid, int r) {
    return r < grid->rows.count ? &grid->rows.items[r] : NULL;
}

/* The row with the most known columns, down to the first that is a whole header and not just the
 * captions above one. */
static sighting find_header(const ttg_builder *builder, const ttg_cell_grid *grid) {
    sighting best = {-1, 1, false};
    ttg_header header;
    for (int r = 0; r < grid->rows.count && r < MOST_TITLE_ROWS; r++) {
        if (best.complete && r > best.row + 1)
            break;
        ttg_header_read(builder, row_at(grid, r), row_at(grid, r + 1), &header);
        bool complete = !ttg_header_missing(&header);
        if (header.known > best.known || (complete && !best.complete && best.known <= 2))
            best = (sighting){r, header.known, complete};
    }
    return best;
}

/* The streams that go with a network in typed rows have no header, and these columns. */
static const char *stream_titles[] = {"PCP",         "Name", "Type",   "Source",
                                      "Destination", "Size", "Period", "Latency"};

static bool lists_bare_streams(const ttg_cell_grid *grid) {
    const ttg_row *row = row_at(grid, 0);
    return row && row->filled == TTG_COUNT(stream_titles) && strlen(row->cells[0]) == 1 &&
           ttg_is_digit(*row->cells[0]) && ttg_is_one_of(row->cells[2], "ats|avb|st|tt|rc|be");
}

int ttg_grid_sense(const ttg_builder *builder, const ttg_cell_grid *grid) {
    sighting header = find_header(builder, grid);
    int typed = 0;
    for (int r = 0; r < grid->rows.count; r++)
        typed += ttg_is_typed_row(row_at(grid, r));
    return header.row >= 0 ? header.known : typed > 1 || lists_bare_streams(grid);
}

static bool repeats(const ttg_row *row, const ttg_row *titles) {
    for (int c = 0; c < row->width; c++)
        if (strcmp(row->cells[c], ttg_cell(titles, c)) != 0)
            return false;
    return row->filled == titles->filled;
}

/* Another table starts after an empty row or a caption; and printouts repeat their header. */
static bool starts_table(const ttg_builder *builder, const ttg_cell_grid *grid, int r,
                         const ttg_row *titles) {
    const ttg_row *row = row_at(grid, r);
    if (row->filled < 2 || ttg_has_figures(row) ||
        !(row->after_gap || row[-1].filled == 1 || repeats(row, titles)))
        return false;
    ttg_header header;
    ttg_header_read(builder, row, row_at(grid, r + 1), &header);
    return !ttg_header_missing(&header);
}

/* Joins a row of group titles, which span the empty cells after them, with the row under it:
 * "Source" over "Node" and "Port". False where that row does not read as titles. */
static bool join_titles(ttg_builder *builder, ttg_table_kind kind, const ttg_row *upper,
                        const ttg_row *lower, ttg_row *joined) {
    int width = (int)ttg_min(TTG_MAX_COLUMNS, ttg_max(upper->width, lower->width)), known = 0;
    *joined =
        (ttg_row){lower->number, TTG_NEW(&builder->arena, const char *, width), .width = width};
    const char *group = "";
    bool spans = false;
    for (int c = 0; joined->cells && c < width; c++) {
        const char *top = ttg_cell(upper, c), *under = ttg_cell(lower, c);
        group = *top || !*under ? top : group;
        const char *both = *under ? ttg_builder_text(builder, "%.200s %.200s", group, under) : top;
        bool alone = *under && !ttg_is_known_title(kind, both) && ttg_is_known_title(kind, under);
        joined->cells[c] = alone ? under : ttg_skip_spaces(both);
        joined->filled += *joined->cells[c] != '\0';
        bool understood = ttg_is_known_title(kind, joined->cells[c]);
        if (!understood && ttg_is_known_title(kind, top))
            return false;
        spans |= !*top && *under;
        known += *under && understood;
    }
    return spans && known > 0 && lower->number == upper->number + 1;
}

/* Reads the header at `first`, which may take in the row above or below. Returns the first row
 * under it. */
static int read_titles(ttg_table *table, const ttg_cell_grid *grid, int first, ttg_row *titles) {
    ttg_builder *builder = table->builder;
    const ttg_row *row = row_at(grid, first);
    ttg_header other;
    ttg_row joined;
    *titles = *row;
    ttg_header_read(builder, row, row_at(grid, first + 1), &table->header);
    for (int upper = first; upper >= first - 1 && upper >= 0; upper--) {
        const ttg_row *top = row_at(grid, upper);
        if (upper + 1 == grid->rows.count || top->filled < 2 ||
            (upper < first && ttg_has_figures(top)) ||
            !join_titles(builder, table->header.kind, top, top + 1, &joined))
            continue;
        ttg_header_read(builder, &joined, row_at(grid, upper + 2), &other);
        if (other.kind == table->header.kind &&
            other.known >= table->header.known + (upper < first)) {
            *titles = joined;
            table->header = other;
            return upper + 2;
        }
    }
    return first + 1;
}

/* Takes in a row under the header that has nothing but units. */
static void read_units_row(ttg_table *table) {
    const ttg_row *row = table->body.rows;
    if (table->body.count == 0 || ttg_has_figures(row))
        return;
    bool any = false;
    const char *name = ttg_cell(row, table->header.column_of[TTG_FIELD_NAME]);
    bool unnamed = !*name || ttg_is_one_of(name, "unit|units");
    for (int c = 0; c < table->header.width; c++) {
        const ttg_table_column *column = &table->header.columns[c];
        const char *cell = ttg_cell(row, c);
        if (column->field == TTG_FIELDS || ttg_is_blank(cell))
            continue;
        if (column->dimension == TTG_TEXT ? column->field > TTG_FIELD_VL
                                          : !unnamed && !ttg_unit_in(cell))
            return;
        any |= column->dimension != TTG_TEXT;
    }
    for (int c = 0; any && c < table->header.width; c++) {
        if (ttg_is_blank(ttg_cell(row, c)))
            continue;
        table->header.columns[c].unit = ttg_unit_in(ttg_cell(row, c));
        table->header.columns[c].remark = ttg_cell(row, c);
    }
    table->body.rows += any;
    table->body.count -= any;
}

/* A workbook's numbers are saved with a point whatever its texts have, so they prove nothing. */
static ttg_notation find_notation(const ttg_table *table) {
    bool point = false, comma = false;
    for (int r = 0; r < table->body.count; r++)
        for (int c = 0; c < table->header.width; c++) {
            const ttg_table_column *column = &table->header.columns[c];
            if (column->field == TTG_FIELDS || column->dimension == TTG_TEXT)
                continue;
            char mark = ttg_decimal_mark_in(ttg_cell(&table->body.rows[r], c));
            point |= mark == '.' && table->delimiter;
            comma |= mark == ',';
        }
    ttg_notation notation = {.known_mark = ttg_chosen_decimal_mark(table->builder)};
    if (!notation.known_mark && point != comma)
        notation.known_mark = point ? '.' : ',';
    if (!point && !comma && table->delimiter)
        notation.usual_mark = table->delimiter == ';' ? ',' : '.';
    notation.padded = table->delimiter == ',';
    return notation;
}

static void label_columns(ttg_table *table) {
    ttg_builder *builder = table->builder;
    for (int c = 0; c < table->header.width; c++) {
        const char **title = &table->titles->cells[c];
        /* Spreadsheets often break a header into lines, which notes should quote as one. */
        char *line = strpbrk(*title, "\r\n") ? ttg_arena_string(&builder->arena, *title) : NULL;
        for (char *at = line; at && (at = strpbrk(at, "\r\n"));)
            *at = ' ';
        *title = line ? line : *title;
        const char *letters = ttg_builder_text(builder, "%s", ttg_column_letters(c).text);
        const char *quoted = **title ? ttg_builder_text(builder, "\"%s\"", *title) : "";
        table->letters[c] = table->body.sheet ? letters : NULL;
        table->labels[c] = table->body.sheet ? quoted
                                             : ttg_builder_text(builder, "column %s%s%s", letters,
                                                                *quoted ? " " : "", quoted);
    }
}

static ttg_rows keep_rows(ttg_builder *builder, const ttg_cell_grid *grid, int first, int end) {
    ttg_row *rows = TTG_NEW(&builder->arena, ttg_row, end - first);
    if (rows && end > first)
        memcpy(rows, grid->rows.items + first, (size_t)(end - first) * sizeof *rows);
    return (ttg_rows){builder->place.file, grid->sheet, rows, rows ? end - first : 0};
}

/* The sheet's name, and then the captions above the header, say whose rows these are. */
static void read_captions(ttg_table *table, const ttg_cell_grid *grid, int first) {
    int top = first;
    table->traffic = table->plane = "";
    if (grid->sheet)
        ttg_read_caption(table, grid->sheet);
    while (top > 0 && row_at(grid, top - 1)->filled == 1)
        top--;
    for (; top < first; top++) {
        const char *caption = ttg_cell(row_at(grid, top), ttg_first_filled(row_at(grid, top)));
        if (!ttg_skip_words(caption, "note|notes") && *caption != '*') /* of the table before */
            ttg_read_caption(table, caption);
    }
}

/* Makes a table of the header at row `first` and the rows up to the next; returns where that is. */
static int add_table(ttg_builder *builder, const ttg_cell_grid *grid, int first, ttg_tables *all) {
    if (all->tables.count == MOST_TABLES)
        ttg_reject(builder, "there are more than %d tables; join them", MOST_TABLES);
    ttg_table *table = TTG_NEW(&builder->arena, ttg_table, 1);
    ttg_row *titles = TTG_NEW(&builder->arena, ttg_row, 1);
    if (!ttg_builder_got(builder, table && titles && TTG_PUSH(all->tables, table)))
        return grid->rows.count;
    *table = (ttg_table){.builder = builder,
                         .all = all,
                         .titles = titles,
                         .delimiter = grid->delimiter,
                         .id_column = -1};
    int start = read_titles(table, grid, first, titles), end = start;
    while (end < grid->rows.count && !starts_table(builder, grid, end, row_at(grid, first)))
        end++;
    table->body = keep_rows(builder, grid, start, end);
    const ttg_table *last = all->tables.count > 1 ? all->tables.items[all->tables.count - 2] : NULL;
    if (last && last->body.file == table->body.file && repeats(titles, last->titles))
        table->earlier_page = last;
    read_captions(table, grid, first);
    label_columns(table);
    read_units_row(table);
    table->notation = find_notation(table);
    return end;
}

/* A workbook has sheets of other things: approvals under "Name" and "Role", or signals under "Name"
 * and "Type". Rows that name nodes are still accounted for, as loose rows. */
static bool is_other_sheet(const ttg_builder *builder, const ttg_cell_grid *grid, sighting seen) {
    ttg_header header;
    ttg_header_read(builder, row_at(grid, seen.row), row_at(grid, seen.row + 1), &header);
    if (header.kind != TTG_TABLE_NODES || !seen.complete)
        return !seen.complete && (seen.known <= 2 || !ttg_header_has(&header, TTG_FIELD_FROM));
    for (int r = seen.row + 1; r < grid->rows.count; r++) {
        const char *type = ttg_cell(row_at(grid, r), header.column_of[TTG_FIELD_TYPE]);
        if (ttg_role_named(type) != TTG_ROLE_UNSTATED || ttg_is_yes(type))
            return false;
    }
    return true;
}

/* Returns whether any of the rows is a setting. */
static bool add_loose_rows(ttg_builder *builder, const ttg_cell_grid *grid, int end,
                           ttg_tables *all) {
    int settings = 0;
    for (int r = 0; r < end; r++)
        settings += ttg_read_setting(builder, row_at(grid, r), false);
    ttg_builder_move(builder, NULL, 0);
    if (settings < end && end < grid->rows.count)
        ttg_note(builder, "ignored the %srows above the header in row %d", settings ? "other " : "",
                 row_at(grid, end)->number);
    else if (settings < end)
        ttg_note(builder, "ignored the %srows, which are no table of nodes, links or messages",
                 settings ? "other " : "");
    ttg_builder_got(builder, TTG_PUSH(all->loose, keep_rows(builder, grid, 0, end)));
    return settings > 0;
}

static void add_bare_streams(ttg_builder *builder, const ttg_cell_grid *grid, ttg_tables *all) {
    ttg_cell_grid headed = {.sheet = grid->sheet, .delimiter = grid->delimiter};
    ttg_note(builder, "it has no header, so its columns are taken as PCP, Name, Type, Source, "
                      "Destination, Size, Period and Latency");
    ttg_grid_add_row(builder, &headed,
                     (ttg_row){0, stream_titles, .width = TTG_COUNT(stream_titles)});
    for (int r = 0; r < grid->rows.count; r++)
        ttg_builder_got(builder, TTG_PUSH(headed.rows, grid->rows.items[r]));
    if (ttg_builder_ok(builder))
        add_table(builder, &headed, 0, all);
    free(headed.rows.items);
}

bool ttg_find_tables(ttg_builder *builder, ttg_cell_grid *grid, ttg_tables *tables) {
    bool typed = ttg_take_typed_rows(builder, grid);
    if (lists_bare_streams(grid)) {
        add_bare_streams(builder, grid, tables);
        return true;
    }
    sighting seen = find_header(builder, grid);
    bool found = seen.row >= 0 && !((grid->sheet || typed) && is_other_sheet(builder, grid, seen));
    int first = found ? seen.row : grid->rows.count;
    bool has_settings = add_loose_rows(builder, grid, first, tables);
    while (first < grid->rows.count && ttg_builder_ok(builder))
        first = add_table(builder, grid, first, tables);
    return found || typed || has_settings;
}
