/* Numbers with units, read exactly: "12,5 ms", "100Mbps", "1 500 bytes", "50 Hz". */
#ifndef TTG_IMPORT_QUANTITY_H
#define TTG_IMPORT_QUANTITY_H

#include "import/builder.h"

/* Read as nanoseconds, Mbit/s and bytes. A period is a time or a frequency, and a flow's rate is a
 * speed read as bit/s. */
typedef enum { TTG_TEXT, TTG_TIME, TTG_PERIOD, TTG_SPEED, TTG_SIZE, TTG_RATE } ttg_dimension;

typedef struct ttg_unit ttg_unit;

/* Brackets, spaces, letter case and a leading "in" or "/" do not matter. NULL for no unit. */
const ttg_unit *ttg_find_unit(const char *text, size_t length);
/* The unit that the text is or ends with, if any. */
const ttg_unit *ttg_unit_in(const char *text);
bool ttg_unit_measures(const ttg_unit *unit, ttg_dimension dimension);

/* What settles whether 1,500 or 1.500 is one and a half; each mark is '.', ',' or 0. */
typedef struct {
    char known_mark; /* the decimal mark by the user's word, or by the file's other numbers */
    char usual_mark; /* the one that goes with the file's delimiter */
    bool padded;     /* its decimals often end in zeros */
} ttg_notation;

/* That of --decimal-mark, or 0. */
char ttg_chosen_decimal_mark(const ttg_builder *builder);
/* The decimal mark that this text proves, or 0. */
char ttg_decimal_mark_in(const char *text);

/* `unit` (may be NULL) is that of a bare number. Rejects what it cannot read for certain, and then
 * gives TTG_ABSENT. */
int64_t ttg_read_quantity(ttg_builder *builder, const char *text, ttg_dimension dimension,
                          const ttg_unit *unit, ttg_notation notation);
/* The same where programs wrote the number. A text that is NULL or empty is TTG_ABSENT. */
int64_t ttg_read_figure(ttg_builder *builder, const char *text, ttg_dimension dimension,
                        const char *unit);

/* A whole number in that range, without a unit; TTG_ABSENT for a blank. */
int64_t ttg_read_count(ttg_builder *builder, const char *text, int64_t least, int64_t most);
/* A virtual link's number: "1001", "0x3E9", "VL_1001". TTG_ABSENT for any other text. */
int64_t ttg_parse_vl_id(const char *text, bool hexadecimal);

/* An option's quantity, or its count for TTG_TEXT; else what the files state for it. */
int64_t ttg_read_option(ttg_builder *builder, ttg_import_option option, ttg_dimension dimension);

#endif
