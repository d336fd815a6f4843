#include "import/tables/grid.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

#include "import/phrase.h"
#include "model/limits.h"

typedef struct {
    ttg_builder *builder;
    ttg_grid grid;
    TTG_VECTOR(const char *) cells; /* of the row at hand */
    int row_count, kept_cells;
    bool after_return, after_gap;
    int first_tall_row; /* the first with a line break inside a cell */
} collector;

/* After a failure, or past a limit, nothing more is kept. */
static bool has_room(collector *collect) {
    if (collect->grid.rows.count > TTG_MAX_ROWS ||
        collect->kept_cells + collect->cells.count > TTG_MAX_CELLS)
        ttg_reject(collect->builder,
                   "the table is above the limit of %d rows or of %d cells; make the file smaller",
                   TTG_MAX_ROWS, TTG_MAX_CELLS);
    return ttg_builder_ok(collect->builder);
}

static void end_cell(void *bytes, size_t size, void *context) {
    collector *collect = context;
    if (!has_room(collect))
        return;
    char *cell = size > 0 ? TTG_NEW(&collect->builder->arena, char, (int64_t)size + 1) : NULL;
    const char *text = cell ? ttg_trim(memcpy(cell, bytes, size)) : "";
    if (!collect->first_tall_row && strpbrk(text, "\r\n"))
        collect->first_tall_row = collect->row_count + 1;
    ttg_builder_got(collect->builder, TTG_PUSH(collect->cells, text));
}

/* A line drawn with dashes, as under the header of a Markdown table. */
static bool is_rule(const collector *collect) {
    for (int c = 0; c < collect->cells.count; c++)
        if (collect->cells.items[c][strspn(collect->cells.items[c], "-=:")])
            return false;
    return true;
}

static void end_row(int terminator, void *context) {
    collector *collect = context;
    bool ends_crlf = collect->after_return && terminator == '\n' && collect->cells.count == 0;
    collect->after_return = terminator == '\r';
    if (ends_crlf || !has_room(collect))
        return;
    ttg_row row = {++collect->row_count, NULL, collect->cells.count, 0, collect->after_gap};
    collect->after_gap = is_rule(collect); /* an empty row is one too */
    collect->cells.count = 0;
    for (int c = 0; c < row.width; c++)
        row.filled += *collect->cells.items[c] != '\0';
    if (collect->after_gap ||
        !(row.cells = TTG_NEW(&collect->builder->arena, const char *, row.width)))
        return;
    memcpy(row.cells, collect->cells.items, (size_t)row.width * sizeof *row.cells);
    ttg_builder_got(collect->builder, TTG_PUSH(collect->grid.rows, row));
    collect->kept_cells += row.width;
}

static collector parse(ttg_builder *builder, const char *text, size_t length, char delimiter,
                       bool strict) {
    collector collect = {.builder = builder, .grid.delimiter = delimiter};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | (strict ? CSV_STRICT | CSV_STRICT_FINI : 0));
    csv_set_delim(&parser, (unsigned char)delimiter);
    /* libcsv's buffer grows by this much at a time, which must not be little for a huge cell. */
    csv_set_blk_size(&parser, length / 16 + 128);
    if (csv_parse(&parser, text, length, end_cell, end_row, &collect) != length ||
        csv_fini(&parser, end_cell, end_row, &collect) != 0) {
        ttg_builder_got(builder, csv_error(&parser) == CSV_EPARSE);
        collect.grid.broken_row = collect.row_count + 1;
    }
    has_room(&collect); /* for the last row */
    csv_free(&parser);
    free(collect.cells.items);
    return collect;
}

ttg_grid ttg_grid_parse(ttg_builder *builder, const char *text, size_t length, char delimiter) {
    ttg_grid grid = parse(builder, text, length, delimiter, true).grid;
    if (!grid.broken_row)
        return grid;
    /* A typed 5" or "so-called" is harmless, unless it has swallowed the following rows. */
    collector lenient = parse(builder, text, length, delimiter, false);
    bool harmless = !lenient.first_tall_row;
    free(harmless ? grid.rows.items : lenient.grid.rows.items);
    return harmless ? lenient.grid : grid;
}
