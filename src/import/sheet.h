/* A table of nodes, links or messages: a header and the rows under it. A file may hold several. */
#ifndef TTG_IMPORT_SHEET_H
#define TTG_IMPORT_SHEET_H

#include "import/header.h"

typedef struct {
    ttg_sketch *sketch;
    const char *file;
    ttg_header header;
    const char *labels[TTG_MAX_COLUMNS]; /* the columns as errors name them */
    ttg_notation notation;
    char delimiter;
    const ttg_row *titles, *rows; /* the header's row, and those under it */
    int row_count;
    const ttg_row *row; /* the one being read */
} ttg_sheet;

typedef TTG_VECTOR(ttg_sheet *) ttg_sheets;

/* Appends the tables in the current file, which live as long as the sketch. */
void ttg_find_sheets(ttg_sketch *sketch, const char *text, size_t length, ttg_sheets *sheets);
/* Reads every table's rows into the sketch: nodes first, then links, then messages. */
void ttg_read_sheets(ttg_sketch *sketch, const ttg_sheets *sheets);

/* ---- The row being read. These move the sketch's place to the cell. ---- */

static inline bool ttg_sheet_has(const ttg_sheet *sheet, ttg_sheet_field field) {
    return sheet->header.column_of[field] >= 0;
}

const char *ttg_sheet_cell(ttg_sheet *sheet, int column);
/* "" where the table has no such column. */
const char *ttg_sheet_text(ttg_sheet *sheet, ttg_sheet_field field);
/* Rejects an empty cell. */
const char *ttg_sheet_required(ttg_sheet *sheet, ttg_sheet_field field);
/* TTG_ABSENT for a cell that is empty, or says "-" or "n/a". */
int64_t ttg_sheet_quantity(ttg_sheet *sheet, ttg_sheet_field field);
bool ttg_is_blank(const char *cell);
/* The node of that name, or else the only one with another spelling of it; or -1. */
int ttg_sheet_find_node(ttg_sketch *sketch, const char *name);

void ttg_read_node_row(ttg_sheet *sheet);
void ttg_read_link_row(ttg_sheet *sheet);
void ttg_read_tsnkit_link_row(ttg_sheet *sheet);
void ttg_read_message_row(ttg_sheet *sheet);

#endif
