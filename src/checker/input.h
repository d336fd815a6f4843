/* Reading. Every input is read as MessagePack, in place and without allocation, so a length in a
 * file cannot claim memory. JSON is translated first. */
#ifndef CHK_INPUT_H
#define CHK_INPUT_H

#include "run.h"

/* No integer is taken from beyond this, on either side of 0. */
#define BIG (INT64_C(1) << 62)
#define ABSENT INT64_MIN

typedef struct {
    chk_run *run;
    const uint8_t *at, *end;
} cursor;

/* A scalar, or the head of a list or map. */
typedef struct {
    enum { NIL, BOOLEAN, INTEGER, REAL, TEXT, LIST, MAP, OTHER } type;
    int64_t value; /* or the length, or the bits of a double */
} token;

/* pack.c: all but chk_peek move the cursor on. `what` is for errors. A list gives its length. */
token chk_next(cursor *in);
token chk_peek(cursor in);
void chk_skip(cursor *in, int64_t count, int depth);
int64_t chk_integer(cursor *in, const char *what, int64_t least, int64_t most);
int64_t chk_list(cursor *in, const char *what, int64_t least, int64_t most);
text chk_text(cursor *in, const char *what);

/* json.c: the MessagePack of a file in either format. */
cursor chk_open(chk_run *run, const chk_file *file);

/* record.c: a map with known keys. A problem's may also have "comment", and _us or _ms for _ns;
 * a schedule's may have any other key as well. */
typedef enum { EXACT, PROBLEM, SCHEDULE } dialect;
typedef struct {
    chk_run *run;
    const char *const *keys; /* ends with NULL */
    cursor values[12];
    int64_t units[12]; /* in ns; 0 for a key that is absent */
} record;

record chk_record(cursor *in, const char *const *keys, dialect kind);
/* A record that fills the input, with the keys "format" and "version" among its own. */
record chk_document(cursor in, const char *format, const char *const *keys, dialect kind);
bool chk_has(const record *map, const char *key);
cursor chk_field(const record *map, const char *key);
text chk_name(const record *map, const char *key);
bool chk_flag(const record *map, const char *key);
int64_t chk_number(const record *map, const char *key, int64_t least, int64_t most);
/* A number that is not negative, and may be left out. */
int64_t chk_option(const record *map, const char *key, int64_t most, int64_t fallback);

#endif
