#include "import/tables/cell_grid.h"

#include <string.h>

#include "import/phrase.h"
#include "model/limits.h"

const char ttg_merged_up[] = "", ttg_merged_left[] = "", ttg_uncomputed[] = "#NO VALUE";

void ttg_grid_add_row(ttg_builder *builder, ttg_cell_grid *grid, ttg_row row) {
    bool is_rule = true; /* as under the header of a Markdown table */
    for (int c = 0; c < row.width; c++) {
        row.filled += *row.cells[c] != '\0';
        is_rule &= !row.cells[c][strspn(row.cells[c], "-=:")];
    }
    if (is_rule)
        return;
    grid->cell_count += row.width;
    if (grid->rows.count >= TTG_MAX_ROWS || grid->cell_count > TTG_MAX_CELLS)
        ttg_reject(builder,
                   "the table is above the limit of %d rows or of %d cells; make the file smaller",
                   TTG_MAX_ROWS, TTG_MAX_CELLS);
    const char **cells = TTG_NEW(&builder->arena, const char *, row.width);
    if (!ttg_builder_ok(builder))
        return;
    row.cells = memcpy(cells, row.cells, (size_t)row.width * sizeof *cells);
    row.after_gap =
        row.number > 1 + (grid->rows.count ? grid->rows.items[grid->rows.count - 1].number : 0);
    ttg_builder_got(builder, TTG_PUSH(grid->rows, row));
}

int ttg_first_filled(const ttg_row *row) {
    int c = 0;
    while (c + 1 < row->width && !*row->cells[c])
        c++;
    return c;
}

bool ttg_has_figures(const ttg_row *row) {
    for (int c = 0; c < row->width; c++)
        if (ttg_is_digit(*row->cells[c]))
            return true;
    return false;
}

ttg_label ttg_column_letters(int column) {
    ttg_label letters = {0};
    letters.text[0] = (char)('A' + column / 26 - 1);
    letters.text[column >= 26] = (char)('A' + column % 26);
    return letters;
}
