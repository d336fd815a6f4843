/* Delimited text as a grid of trimmed cells. */
#ifndef TTG_IMPORT_GRID_H
#define TTG_IMPORT_GRID_H

#include "import/builder.h"

typedef struct {
    int number; /* from 1, with the empty rows counted */
    const char **cells;
    int width, filled;
    bool after_gap; /* an empty row precedes it */
} ttg_row;

typedef struct {
    char delimiter;
    TTG_VECTOR(ttg_row) rows; /* but for the empty ones; free(items) */
    int broken_row;           /* where quotation marks stop making sense; else 0 */
} ttg_grid;

/* The cells live as long as the builder. */
ttg_grid ttg_grid_parse(ttg_builder *builder, const char *text, size_t length, char delimiter);

/* "" beyond the row's end, and for a column of -1. */
static inline const char *ttg_cell(const ttg_row *row, int column) {
    return column >= 0 && column < row->width ? row->cells[column] : "";
}

#endif
