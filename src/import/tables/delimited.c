/* CSV and its kin, through libcsv. */
#include <csv.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "import/phrase.h"
#include "import/tables/table.h"
#include "model/limits.h"

/* How much of a file is tried with each delimiter. */
#define SAMPLE_BYTES 65536

typedef struct {
    ttg_builder *builder;
    ttg_cell_grid grid;
    TTG_VECTOR(const char *) cells; /* of the row at hand */
    int row_count;
    bool after_return;
    bool has_tall_row; /* one with a line break inside a cell */
    int broken_row;    /* where quotation marks stop making sense; else 0 */
} csv_reader;

static void end_cell(void *bytes, size_t size, void *context) {
    csv_reader *reader = context;
    ttg_builder *builder = reader->builder;
    if (reader->cells.count > TTG_MAX_CELLS)
        ttg_reject(builder, "the table is above the limit of %d cells; make the file smaller",
                   TTG_MAX_CELLS);
    if (!ttg_builder_ok(builder))
        return;
    char *cell = size > 0 ? TTG_NEW(&builder->arena, char, (int64_t)size + 1) : NULL;
    const char *text = cell ? ttg_trim(memcpy(cell, bytes, size)) : "";
    reader->has_tall_row |= strpbrk(text, "\r\n") != NULL;
    ttg_builder_got(builder, TTG_PUSH(reader->cells, text));
}

static void end_row(int terminator, void *context) {
    csv_reader *reader = context;
    bool ends_crlf = reader->after_return && terminator == '\n' && reader->cells.count == 0;
    reader->after_return = terminator == '\r';
    if (ends_crlf || !ttg_builder_ok(reader->builder))
        return;
    ttg_grid_add_row(reader->builder, &reader->grid,
                     (ttg_row){.number = ++reader->row_count,
                               .cells = reader->cells.items,
                               .width = reader->cells.count});
    reader->cells.count = 0;
}

static csv_reader parse(ttg_builder *builder, const char *text, size_t length, char delimiter,
                        bool strict) {
    csv_reader reader = {.builder = builder, .grid.delimiter = delimiter};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | (strict ? CSV_STRICT | CSV_STRICT_FINI : 0));
    csv_set_delim(&parser, (unsigned char)delimiter);
    /* libcsv's buffer grows by this much at a time, which must not be little for a huge cell. */
    csv_set_blk_size(&parser, length / 16 + 128);
    if (csv_parse(&parser, text, length, end_cell, end_row, &reader) != length ||
        csv_fini(&parser, end_cell, end_row, &reader) != 0) {
        ttg_builder_got(builder, csv_error(&parser) == CSV_EPARSE);
        reader.broken_row = reader.row_count + 1;
    }
    csv_free(&parser);
    free(reader.cells.items);
    return reader;
}

/* A typed 5" or "so-called" is harmless, unless it has swallowed the following rows. */
static csv_reader parse_kindly(ttg_builder *builder, const char *text, size_t length,
                               char delimiter) {
    csv_reader strict = parse(builder, text, length, delimiter, true);
    if (!strict.broken_row)
        return strict;
    csv_reader lenient = parse(builder, text, length, delimiter, false);
    free(lenient.has_tall_row ? lenient.grid.rows.items : strict.grid.rows.items);
    return lenient.has_tall_row ? strict : lenient;
}

/* Excel's first line "sep=;" names the delimiter. */
static char declared_delimiter(const char *text) {
    text += *text == '"';
    if (strncasecmp(text, "sep=", 4) != 0 || (unsigned char)text[4] >= 0x80)
        return 0;
    return (char)(strchr("\r\n\"", text[4]) ? 0 : text[4]);
}

/* The delimiter is the one under which the text makes most sense. */
static char find_delimiter(ttg_builder *builder, const char *text, size_t length) {
    char best = ',';
    int most = 0;
    for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
        ttg_cell_grid sample =
            parse_kindly(builder, text, length < SAMPLE_BYTES ? length : SAMPLE_BYTES, *delimiter)
                .grid;
        int sense = ttg_grid_sense(builder, &sample);
        if (sense > most)
            best = *delimiter, most = sense;
        free(sample.rows.items);
    }
    return best;
}

void ttg_read_delimited(ttg_builder *builder, const char *text, size_t length, ttg_tables *tables) {
    char declared = declared_delimiter(text);
    csv_reader file = parse_kindly(
        builder, text, length, (char)(declared ? declared : find_delimiter(builder, text, length)));
    ttg_cell_grid grid = file.grid;
    if (declared && grid.rows.count > 0)
        grid.rows.items++, grid.rows.count--;
    if (file.broken_row && ttg_grid_sense(builder, &grid) > 0) {
        ttg_builder_move(builder, "row", file.broken_row);
        ttg_reject(builder, "a quotation mark is not closed, or stands inside a cell; put the cell "
                            "in quotation marks, and double those within it");
    } else if (!ttg_find_tables(builder, &grid, tables)) {
        ttg_builder_move(builder, NULL, 0);
        ttg_reject(builder, "this is in no format that ttgap knows. " TTG_HEADER_ADVICE
                            "; `ttgap convert --help` lists the other formats");
    }
    free(file.grid.rows.items);
}
