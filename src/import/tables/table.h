/* A table of nodes, links or messages: a header and the rows under it. A grid may hold several.
 *
 * The principle: every cell that is not empty is used, is harmless by a rule that docs/convert.md
 * states, or stops the conversion with a remedy. */
#ifndef TTG_IMPORT_TABLE_H
#define TTG_IMPORT_TABLE_H

#include "import/tables/header.h"

#define TTG_HEADER_ADVICE                                                                          \
    "A messages table has a header such as \"Name, Source, Destinations, Period (ms), Payload "    \
    "(bytes)\" and a links table \"From, To, Speed (Mbit/s)\""

/* Rows of one grid, which live as long as the builder. */
typedef struct {
    const char *file;  /* as errors name it */
    const char *sheet; /* NULL outside a workbook */
    const ttg_row *rows;
    int count;
} ttg_rows;

/* What is known of a message that further rows may add to. */
typedef struct {
    int message;      /* among the builder's */
    const char *name; /* as the table has it */
    const char *id;   /* in a column that may or may not tell messages apart */
    int deliveries;   /* distinct pairs of a destination and a plane; 0 until a second row comes */
} ttg_joinable;

typedef struct ttg_table ttg_table;

/* All that the grids hold, kept until every file is seen. Starts as {0}. */
typedef struct {
    TTG_VECTOR(ttg_table *) tables;
    TTG_VECTOR(ttg_rows) loose; /* rows outside any table */
    bool has_periods;           /* some table has a column of periods, as against BAGs */
    TTG_VECTOR(ttg_joinable) joinables;
    json_t *joinable_index, *deliveries;
} ttg_tables;

struct ttg_table {
    ttg_builder *builder;
    ttg_tables *all;
    const ttg_row *titles;
    ttg_rows body;
    ttg_header header;
    char delimiter;
    ttg_notation notation;
    const char *labels[TTG_MAX_COLUMNS], *letters[TTG_MAX_COLUMNS]; /* as errors name columns */
    bool lacks_unit[TTG_MAX_COLUMNS];                               /* and the user has been told */
    int id_column;                                                  /* -1 for none */
    bool names_classes;            /* its class column has names such as TT and RC */
    bool numbers_vls;              /* its VL column has numbers */
    const char *traffic, *plane;   /* by the last caption or the sheet's name; else "" */
    const ttg_table *earlier_page; /* the table before, if this one only repeats its header */

    const ttg_row *row;                 /* the one being read */
    const char *cells[TTG_MAX_COLUMNS]; /* its cells, with merged ones and ditto marks resolved */
    const char *above[TTG_MAX_COLUMNS]; /* those of the row before */
    const char *name_above;             /* of that row's message; NULL for none */
};

/* ---- Finding tables ---- */

void ttg_read_delimited(ttg_builder *builder, const char *text, size_t length, ttg_tables *tables);
/* How much of the grid's start can be understood; 0 for nothing. */
int ttg_grid_sense(const ttg_builder *builder, const ttg_cell_grid *grid);
/* Takes in the current file's grid, whose rows it may change. False if none can be understood. */
bool ttg_find_tables(ttg_builder *builder, ttg_cell_grid *grid, ttg_tables *tables);
/* Rows that start with SW, ES or LINK. */
bool ttg_is_typed_row(const ttg_row *row);
/* If the grid lists a network in such rows, reads them, takes them out, and returns true. */
bool ttg_take_typed_rows(ttg_builder *builder, ttg_cell_grid *grid);
/* Reads a row such as "Integration cycle, 1 ms"; false for any other. */
bool ttg_read_setting(ttg_builder *builder, const ttg_row *row, bool needs_unit);
/* Accounts for rows outside any table, once the nodes are known. */
void ttg_check_loose_rows(ttg_builder *builder, const ttg_rows *loose);

/* ---- Reading them ---- */

/* Reads every table's rows into the builder: nodes first, then links, then messages. */
void ttg_read_tables(ttg_builder *builder, ttg_tables *tables);
void ttg_tables_free(ttg_tables *tables);

/* Before the rows: settles what only the cells can tell, and says how each column is understood. */
void ttg_settle_columns(ttg_table *table);
/* After the rows: refuses each column that has no field and may matter. */
void ttg_check_other_columns(ttg_table *table);
/* How --column names it. */
const char *ttg_column_subject(const ttg_table *table, int column);
/* Whether the text is one or more nodes' names, and no mere numbers. */
bool ttg_names_nodes(const ttg_builder *builder, const char *text);
/* Whether the row is a caption, a comment, a total or a footnote. */
bool ttg_is_remark(ttg_table *table);
/* Takes the traffic class and the plane of the following rows from a caption that names them. */
void ttg_read_caption(ttg_table *table, const char *caption);
/* Whether a status says that its row no longer counts. */
bool ttg_is_withdrawn(const char *status);

void ttg_read_node_row(ttg_table *table);
void ttg_read_link_row(ttg_table *table);
void ttg_read_tsnkit_link_row(ttg_table *table);
void ttg_read_message_row(ttg_table *table);
/* TTG_ROLE_UNSTATED for a word that names no type of node. */
ttg_node_role ttg_role_named(const char *type);

/* Fills in the blanks of a message's row that stand for "as above". Returns whether the row goes on
 * with the message above. */
bool ttg_fill_blanks(ttg_table *table);
/* Makes the builder's last message part of an earlier one with its virtual link or name, if any. */
void ttg_join_message(ttg_table *table, const char *vl, bool continues);
/* The stricter of two receivers' limits, with a note where they differ. */
ttg_time ttg_strictest_limit(ttg_builder *builder, ttg_time a, ttg_time b);
/* Refuses a message whose rows put its destinations on different planes. */
void ttg_check_joined(ttg_builder *builder, const ttg_tables *tables);

/* ---- The row being read. These move the builder's place to the cell. ---- */

static inline bool ttg_table_has(const ttg_table *table, ttg_table_field field) {
    return ttg_header_has(&table->header, field);
}

const char *ttg_table_cell(ttg_table *table, int column);
/* "" where the table has no such column. */
const char *ttg_table_text(ttg_table *table, ttg_table_field field);
/* Rejects an empty cell. */
const char *ttg_table_required(ttg_table *table, ttg_table_field field);
/* A text from that column as a quantity; TTG_ABSENT for one that is empty, "-" or "n/a". */
int64_t ttg_table_figure(ttg_table *table, int column, const char *text);
int64_t ttg_table_quantity(ttg_table *table, ttg_table_field field);
/* Gives the empty cells of these fields the text above, if all of them are empty. */
void ttg_table_inherit(ttg_table *table, ttg_table_field first, ttg_table_field last);
/* Whether the cells of these fields are all empty. */
bool ttg_table_lacks(const ttg_table *table, ttg_table_field first, ttg_table_field last);
/* As ttg_builder_find_spelling, with a note for another spelling. */
int ttg_table_find_node(ttg_builder *builder, const char *name);

#endif
