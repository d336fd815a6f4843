/* From a sheet's scattered cells and merged ranges to a grid. */
#include "import/tables/worksheet.h"

#include <stdlib.h>
#include <string.h>

#include "model/limits.h"

bool ttg_book_start_sheet(ttg_book *book, const char *name, bool hidden) {
    ttg_builder *builder = book->builder;
    const ttg_override *ignored = ttg_builder_override(builder, name, false);
    book->cells.count = book->merges.count = 0;
    book->sheet = ignored ? NULL : ttg_builder_text(builder, "%s", name);
    builder->place =
        (ttg_place){.file = ttg_builder_text(builder, "%s, sheet \"%s\"", book->file, name)};
    if (ignored)
        builder->overrides_used[ignored - builder->request->overrides.items] = true;
    else if (hidden)
        ttg_note(builder, "it is hidden, and read all the same; --ignore-sheet leaves it out");
    return !ignored;
}

void ttg_book_add_cell(ttg_book *book, ttg_sheet_cell cell) {
    ttg_builder *builder = book->builder;
    if (!book->sheet || !*cell.text)
        return;
    ttg_sheet_cell last =
        book->cells.count ? book->cells.items[book->cells.count - 1] : (ttg_sheet_cell){.row = -1};
    if (cell.column >= TTG_MAX_COLUMNS || book->cells.count >= TTG_MAX_CELLS)
        ttg_reject(builder,
                   "the sheet is above the limit of %d columns or of %d cells; make it smaller, or "
                   "pass --ignore-sheet '%s'",
                   TTG_MAX_COLUMNS, TTG_MAX_CELLS, book->sheet);
    if (last.row > cell.row || (last.row == cell.row && last.column >= cell.column))
        ttg_reject(builder, "its cells are out of order; save the workbook again");
    if (ttg_builder_charge(builder, (int64_t)strlen(cell.text) + 1))
        ttg_builder_got(builder, TTG_PUSH(book->cells, cell));
}

void ttg_book_add_merge(ttg_book *book, ttg_merge merge) {
    if (book->sheet && ttg_builder_charge(book->builder, sizeof merge))
        ttg_builder_got(book->builder, TTG_PUSH(book->merges, merge));
}

static int by_number(const void *number, const void *row) {
    return *(const int *)number - ((const ttg_row *)row)->number;
}

/* Marks the cells that a merged one covers, in the rows that have anything else. */
static void apply_merge(ttg_builder *builder, const ttg_cell_grid *grid, ttg_merge merge) {
    int number = merge.row + 1;
    ttg_row *top =
        bsearch(&number, grid->rows.items, (size_t)grid->rows.count, sizeof *top, by_number);
    if (!top || !*ttg_cell(top, merge.column))
        return;
    int last = (int)ttg_min(merge.last_column, top->width - 1);
    for (ttg_row *row = top;
         row < grid->rows.items + grid->rows.count && row->number <= merge.last_row + 1 &&
         ttg_builder_charge(builder, ttg_max(1, last - merge.column));
         row++)
        for (int c = merge.column + (row == top); c <= last; c++) {
            row->filled -= *row->cells[c] != '\0' && row->filled > 1; /* text hidden under it */
            row->cells[c] = c == merge.column ? ttg_merged_up : ttg_merged_left;
        }
}

static void fill_grid(const ttg_book *book, ttg_cell_grid *grid) {
    const ttg_sheet_cell *cell = book->cells.items, *end = cell + book->cells.count;
    const char *texts[TTG_MAX_COLUMNS];
    int width = 0;
    for (int i = 0; i < book->cells.count; i++)
        width = (int)ttg_max(width, cell[i].column + 1);
    while (cell < end && ttg_builder_charge(book->builder, width * (int64_t)sizeof *texts)) {
        ttg_row row = {cell->row + 1, texts, .width = width};
        for (int c = 0; c < width; c++)
            texts[c] = "";
        for (; cell < end && cell->row + 1 == row.number; cell++) {
            texts[cell->column] = cell->text;
            row.struck = cell->struck && !row.struck ? cell->column + 1 : row.struck;
        }
        ttg_grid_add_row(book->builder, grid, row);
    }
}

void ttg_book_end_sheet(ttg_book *book) {
    ttg_builder *builder = book->builder;
    ttg_cell_grid grid = {.sheet = book->sheet};
    if (book->sheet && book->cells.count > 0)
        fill_grid(book, &grid);
    for (int m = 0; grid.rows.count > 0 && m < book->merges.count && ttg_builder_ok(builder); m++)
        apply_merge(builder, &grid, book->merges.items[m]);
    if (grid.rows.count > 0 && ttg_builder_ok(builder))
        book->found |= ttg_find_tables(builder, &grid, book->tables);
    ttg_note_ignored(builder);
    free(grid.rows.items);
    book->sheet = NULL;
    builder->place = (ttg_place){.file = book->file};
}

void ttg_book_finish(ttg_book *book) {
    if (!book->found)
        ttg_reject(book->builder, "no sheet has a table that ttgap knows. " TTG_HEADER_ADVICE
                                  "; --column names other headers");
    free(book->text.items);
    free(book->cells.items);
    free(book->merges.items);
}
