/* What a table's header row says: which kind of table it is, and what each column holds. */
#ifndef TTG_IMPORT_HEADER_H
#define TTG_IMPORT_HEADER_H

#include "import/tables/cell_grid.h"
#include "import/tables/vocabulary.h"

typedef struct {
    ttg_table_field field;
    const char *meaning; /* for the user */
    ttg_dimension dimension;
    const ttg_unit *unit;         /* NULL where the cells must bring their own */
    const char *remark;           /* in brackets, where it names no unit that is known; else NULL */
    int rank;                     /* of two columns for one field, the higher counts */
    bool several;                 /* it adds to others of its field, as "Receiver 2" does */
    const ttg_override *override; /* the user's word on it; may be NULL */
} ttg_table_column;

typedef struct {
    ttg_table_kind kind;
    ttg_table_column columns[TTG_MAX_COLUMNS];
    int column_of[TTG_FIELDS]; /* the first; -1 where there is none */
    int width, known;          /* columns, and fields that have one */
    int rival;                 /* a column with as good a claim as another; else -1 */
} ttg_header;

/* The best reading of the row as a header. The row below it (may be NULL) shows which units the
 * cells have. */
void ttg_header_read(const ttg_builder *builder, const ttg_row *row, const ttg_row *below,
                     ttg_header *header);
/* Whether a table of that kind has a column of that title. */
bool ttg_is_known_title(ttg_table_kind kind, const char *title);
/* The unit that a title ends with or has in brackets; may be NULL. */
const ttg_unit *ttg_unit_in_title(const char *title);
/* A column that this kind of table needs and lacks; else NULL. */
const char *ttg_header_missing(const ttg_header *header);

static inline bool ttg_header_has(const ttg_header *header, ttg_table_field field) {
    return header->column_of[field] >= 0;
}

#endif
