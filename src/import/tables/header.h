/* What a table's header row says: which kind of table it is, and what each column holds. */
#ifndef TTG_IMPORT_HEADER_H
#define TTG_IMPORT_HEADER_H

#include "import/quantity.h"
#include "import/tables/grid.h"

/* In the order in which tables are read. */
typedef enum {
    TTG_TABLE_NODES,
    TTG_TABLE_LINKS,
    TTG_TABLE_TSNKIT_TOPOLOGY,
    TTG_TABLE_MESSAGES,
    TTG_TABLE_TSNKIT_TASKS,
    TTG_TABLE_KINDS
} ttg_table_kind;

typedef enum {
    TTG_FIELD_NAME,
    TTG_FIELD_FROM,
    TTG_FIELD_TO,
    TTG_FIELD_PERIOD,
    TTG_FIELD_SIZE,
    TTG_FIELD_PAYLOAD,
    TTG_FIELD_FRAME,
    TTG_FIELD_WIRE,
    TTG_FIELD_RELEASE,
    TTG_FIELD_DEADLINE,
    TTG_FIELD_LATENCY,
    TTG_FIELD_ROUTE,
    TTG_FIELD_CLASS,
    TTG_FIELD_SPEED,
    TTG_FIELD_DELAY,
    TTG_FIELD_SWITCH_DELAY,
    TTG_FIELD_BIDIRECTIONAL,
    TTG_FIELD_TYPE,
    TTG_FIELD_FROM_TYPE,
    TTG_FIELD_TO_TYPE,
    TTG_FIELDS /* also: the column is ignored */
} ttg_table_field;

#define TTG_MAX_COLUMNS 256

typedef struct {
    ttg_table_field field;
    const char *meaning; /* for the user */
    ttg_dimension dimension;
    const ttg_unit *unit; /* NULL where the cells must bring their own */
    int rank;             /* of two columns for one field, the higher counts */
    bool numbered;        /* one of several, as in "Receiver 2" */
} ttg_column;

typedef struct {
    ttg_table_kind kind;
    ttg_column columns[TTG_MAX_COLUMNS];
    int column_of[TTG_FIELDS]; /* -1 where there is none */
    int width, known;          /* columns, and those with a field */
    int rival;                 /* a column with as good a claim as another; else -1 */
    const char *missing;       /* a column that this kind of table needs; else NULL */
} ttg_header;

/* The best reading of the row as a header. The row below it (may be NULL) shows which units the
 * cells have. */
void ttg_header_read(const ttg_row *row, const ttg_row *below, ttg_header *header);

/* "a links table" */
const char *ttg_table_name(ttg_table_kind kind);

#endif
