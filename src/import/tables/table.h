/* A table of nodes, links or messages: a header and the rows under it. A file may hold several. */
#ifndef TTG_IMPORT_TABLE_H
#define TTG_IMPORT_TABLE_H

#include "import/tables/header.h"

typedef struct {
    ttg_builder *builder;
    const char *file;
    ttg_header header;
    const char *labels[TTG_MAX_COLUMNS]; /* the columns as errors name them */
    ttg_notation notation;
    char delimiter;
    const ttg_row *titles, *rows; /* the header's row, and those under it */
    int row_count;
    const ttg_row *row; /* the one being read */
} ttg_table;

typedef TTG_VECTOR(ttg_table *) ttg_tables;

/* Appends the tables in the current file, which live as long as the builder. */
void ttg_find_tables(ttg_builder *builder, const char *text, size_t length, ttg_tables *tables);
/* Reads every table's rows into the builder: nodes first, then links, then messages. */
void ttg_read_tables(ttg_builder *builder, const ttg_tables *tables);

/* ---- The row being read. These move the builder's place to the cell. ---- */

static inline bool ttg_table_has(const ttg_table *table, ttg_table_field field) {
    return table->header.column_of[field] >= 0;
}

const char *ttg_table_cell(ttg_table *table, int column);
/* "" where the table has no such column. */
const char *ttg_table_text(ttg_table *table, ttg_table_field field);
/* Rejects an empty cell. */
const char *ttg_table_required(ttg_table *table, ttg_table_field field);
/* TTG_ABSENT for a cell that is empty, or says "-" or "n/a". */
int64_t ttg_table_quantity(ttg_table *table, ttg_table_field field);
bool ttg_is_blank(const char *cell);
/* The node of that name, or else the only one with another spelling of it; or -1. */
int ttg_table_find_node(ttg_builder *builder, const char *name);

void ttg_read_node_row(ttg_table *table);
void ttg_read_link_row(ttg_table *table);
void ttg_read_tsnkit_link_row(ttg_table *table);
void ttg_read_message_row(ttg_table *table);

#endif
