#include "import/table.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

#include "import/words.h"
#include "model/limits.h"

typedef struct {
    ttg_sketch *sketch;
    ttg_table table;
    TTG_VECTOR(const char *) cells; /* of the row at hand */
    int row_count, kept_cells;
    bool after_return, after_gap;
    int first_tall_row; /* the first with a line break inside a cell */
} builder;

/* After a failure, or past a limit, nothing more is kept. */
static bool has_room(builder *build) {
    if (build->table.rows.count > TTG_MAX_ROWS ||
        build->kept_cells + build->cells.count > TTG_MAX_CELLS)
        ttg_reject(build->sketch,
                   "the table is above the limit of %d rows or of %d cells; make the file smaller",
                   TTG_MAX_ROWS, TTG_MAX_CELLS);
    return ttg_sketch_ok(build->sketch);
}

static void end_cell(void *bytes, size_t size, void *context) {
    builder *build = context;
    if (!has_room(build))
        return;
    char *cell = size > 0 ? TTG_NEW(&build->sketch->arena, char, (int64_t)size + 1) : NULL;
    const char *text = cell ? ttg_trim(memcpy(cell, bytes, size)) : "";
    if (!build->first_tall_row && strpbrk(text, "\r\n"))
        build->first_tall_row = build->row_count + 1;
    ttg_sketch_got(build->sketch, TTG_PUSH(build->cells, text));
}

/* A line drawn with dashes, as under the header of a Markdown table. */
static bool is_rule(const builder *build) {
    for (int c = 0; c < build->cells.count; c++)
        if (build->cells.items[c][strspn(build->cells.items[c], "-=:")])
            return false;
    return true;
}

static void end_row(int terminator, void *context) {
    builder *build = context;
    bool ends_crlf = build->after_return && terminator == '\n' && build->cells.count == 0;
    build->after_return = terminator == '\r';
    if (ends_crlf || !has_room(build))
        return;
    ttg_row row = {++build->row_count, NULL, build->cells.count, 0, build->after_gap};
    build->after_gap = is_rule(build); /* an empty row is one too */
    build->cells.count = 0;
    for (int c = 0; c < row.width; c++)
        row.filled += *build->cells.items[c] != '\0';
    if (build->after_gap || !(row.cells = TTG_NEW(&build->sketch->arena, const char *, row.width)))
        return;
    memcpy(row.cells, build->cells.items, (size_t)row.width * sizeof *row.cells);
    ttg_sketch_got(build->sketch, TTG_PUSH(build->table.rows, row));
    build->kept_cells += row.width;
}

static builder parse(ttg_sketch *sketch, const char *text, size_t length, char delimiter,
                     bool strict) {
    builder build = {.sketch = sketch, .table.delimiter = delimiter};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | (strict ? CSV_STRICT | CSV_STRICT_FINI : 0));
    csv_set_delim(&parser, (unsigned char)delimiter);
    /* libcsv's buffer grows by this much at a time, which must not be little for a huge cell. */
    csv_set_blk_size(&parser, length / 16 + 128);
    if (csv_parse(&parser, text, length, end_cell, end_row, &build) != length ||
        csv_fini(&parser, end_cell, end_row, &build) != 0) {
        ttg_sketch_got(sketch, csv_error(&parser) == CSV_EPARSE);
        build.table.broken_row = build.row_count + 1;
    }
    has_room(&build); /* for the last row */
    csv_free(&parser);
    free(build.cells.items);
    return build;
}

ttg_table ttg_table_parse(ttg_sketch *sketch, const char *text, size_t length, char delimiter) {
    ttg_table table = parse(sketch, text, length, delimiter, true).table;
    if (!table.broken_row)
        return table;
    /* A typed 5" or "so-called" is harmless, unless it has swallowed the following rows. */
    builder lenient = parse(sketch, text, length, delimiter, false);
    bool harmless = !lenient.first_tall_row;
    free(harmless ? table.rows.items : lenient.table.rows.items);
    return harmless ? lenient.table : table;
}
