/* Reading. Every input is read as MessagePack, in place and without allocation, so a length in a
 * file cannot claim memory. JSON is translated first. */
#ifndef CHK_INPUT_H
#define CHK_INPUT_H

#include "run.h"

/* No integer is taken from beyond this, on either side of 0. */
#define CHK_HUGE (INT64_C(1) << 62)
#define CHK_ABSENT INT64_MIN
#define CHK_MAX_NESTING 30

/* pack.c: each function reads at the cursor and moves it on. */

typedef struct {
    chk_run *run;
    const uint8_t *at, *end;
} chk_cursor;

typedef enum {
    CHK_NIL,
    CHK_BOOLEAN,
    CHK_INTEGER,
    CHK_REAL,
    CHK_TEXT,
    CHK_LIST,
    CHK_MAP,
    CHK_OTHER
} chk_type;

/* A scalar, or the head of a list or map. */
typedef struct {
    chk_type type;
    int64_t value; /* or the length */
    union {
        double real;
        const char *text;
    };
} chk_token;

chk_token chk_next(chk_cursor *cursor);
chk_type chk_peek(chk_cursor cursor);
void chk_skip(chk_cursor *cursor, int depth);
/* `what` names the value in an error. A list gives its length. */
int64_t chk_integer(chk_cursor *cursor, const char *what, int64_t least, int64_t most);
int64_t chk_list(chk_cursor *cursor, const char *what, int64_t least, int64_t most);
chk_name chk_text(chk_cursor *cursor, const char *what);

/* json.c: the MessagePack of a file in either format. */
chk_cursor chk_open(chk_run *run, const chk_file *file);

/* record.c: a map with known keys. */

typedef enum {
    CHK_EXACT,   /* just these keys */
    CHK_PROBLEM, /* also "comment", and _us or _ms for _ns */
    CHK_SCHEDULE /* also any other key */
} chk_dialect;

typedef struct {
    chk_run *run;
    const char *const *keys; /* ends with NULL */
    chk_cursor values[12];
    int64_t units[12]; /* in ns; 0 for a key that is absent */
} chk_record;

void chk_read_record(chk_cursor *cursor, const char *const *keys, chk_dialect dialect,
                     chk_record *record);
/* Reads the record that is a whole file, with its keys "format" and "version". */
void chk_read_document(chk_cursor cursor, const char *format, const char *const *keys,
                       chk_dialect dialect, chk_record *record);
bool chk_has(const chk_record *record, const char *key);
/* These fail without the key. */
chk_cursor chk_field(const chk_record *record, const char *key);
chk_name chk_text_field(const chk_record *record, const char *key);
bool chk_flag_field(const chk_record *record, const char *key);
int64_t chk_number(const chk_record *record, const char *key, int64_t least, int64_t most);
int64_t chk_number_or(const chk_record *record, const char *key, int64_t least, int64_t most,
                      int64_t fallback);

#endif
