/* What a delimited file or a workbook's sheet holds: rows of trimmed cells. */
#ifndef TTG_IMPORT_CELL_GRID_H
#define TTG_IMPORT_CELL_GRID_H

#include "import/builder.h"

#define TTG_MAX_COLUMNS 256

/* A workbook's special cells are known by these addresses. The first two are empty texts: cells
 * that a merged one covers. The third is a formula whose value was not saved. */
extern const char ttg_merged_up[], ttg_merged_left[], ttg_uncomputed[];

typedef struct {
    int number; /* from 1, with the empty rows counted */
    const char **cells;
    int width, filled;
    bool after_gap; /* an empty row precedes it */
    int struck;     /* 1 + a column whose text is struck through; else 0 */
} ttg_row;

/* The cells live as long as the builder. */
typedef struct {
    const char *sheet;        /* its name in a workbook; else NULL */
    char delimiter;           /* 0 in a workbook */
    TTG_VECTOR(ttg_row) rows; /* but for the empty ones; free(items) */
    int64_t cell_count;
} ttg_cell_grid;

/* Copies the row, unless it is empty or a line of dashes. */
void ttg_grid_add_row(ttg_builder *builder, ttg_cell_grid *grid, ttg_row row);

/* "" beyond the row's end, and for a column of -1. */
static inline const char *ttg_cell(const ttg_row *row, int column) {
    return column >= 0 && column < row->width ? row->cells[column] : "";
}

/* The column of the first cell that is not empty. */
int ttg_first_filled(const ttg_row *row);
/* Whether a cell starts with a digit. */
bool ttg_has_figures(const ttg_row *row);
/* "A", "AB" */
ttg_label ttg_column_letters(int column);

#endif
