/* What the readers of both kinds of workbook share: a stream of XML events, and the sheet at hand.
 */
#ifndef TTG_IMPORT_WORKSHEET_H
#define TTG_IMPORT_WORKSHEET_H

#include "import/tables/table.h"

/* Rows and columns count from 0. */
typedef struct {
    int row, column;
    const char *text; /* lives as long as the builder */
    bool struck;
} ttg_sheet_cell;

typedef struct {
    int row, column, last_row, last_column;
} ttg_merge;

typedef struct ttg_book ttg_book;

/* Elements and attributes go by their local names. */
typedef void ttg_book_event(ttg_book *book, const char *element);

/* A reader embeds this as its first member. */
struct ttg_book {
    ttg_builder *builder;
    ttg_tables *tables;
    const char *file;
    struct zip *archive; /* NULL for a flat file */
    int64_t unpacked_bytes;
    bool found; /* some sheet could be understood */

    ttg_book_event *open, *close;
    const unsigned char **attributes; /* of the element that opens, as libxml2 has them */
    int attribute_count;
    bool keeps_text; /* character data goes to `text` */
    TTG_VECTOR(char) text;

    const char *sheet;                /* NULL between sheets, and in one that is ignored */
    TTG_VECTOR(ttg_sheet_cell) cells; /* row by row */
    TTG_VECTOR(ttg_merge) merges;
};

/* Streams a part of the archive to the two handlers; false where there is no such part. */
bool ttg_book_read_part(ttg_book *book, const char *part, ttg_book_event *open,
                        ttg_book_event *close);
void ttg_book_read_xml(ttg_book *book, const char *xml, size_t size, ttg_book_event *open,
                       ttg_book_event *close);
/* Its value, cut short to the room; "" where there is none. */
typedef struct {
    char text[256];
} ttg_attribute;
ttg_attribute ttg_book_attribute(const ttg_book *book, const char *name);
/* A positive attribute, at most TTG_MAX_CELLS; or the fallback. */
int ttg_book_count(const ttg_book *book, const char *name, int fallback);
void ttg_book_append(ttg_book *book, const char *text, size_t length);
/* The text so far, trimmed and kept; the buffer is then empty. */
const char *ttg_book_take_text(ttg_book *book);
/* A saved number as its user typed it, with the unit (may be "") that its format shows. */
const char *ttg_book_number(ttg_book *book, const char *saved, const char *unit);

/* Returns false for a sheet that the user has ignored. */
bool ttg_book_start_sheet(ttg_book *book, const char *name, bool hidden);
void ttg_book_add_cell(ttg_book *book, ttg_sheet_cell cell);
void ttg_book_add_merge(ttg_book *book, ttg_merge merge);
/* Finds the tables in the sheet. */
void ttg_book_end_sheet(ttg_book *book);
/* Refuses a workbook without tables, and frees what the book holds. */
void ttg_book_finish(ttg_book *book);

/* Each takes over the book. For OpenDocument, `xml` is a flat file's text, or NULL. */
void ttg_read_xlsx(ttg_book book);
void ttg_read_ods(ttg_book book, const char *xml, size_t size);

#endif
