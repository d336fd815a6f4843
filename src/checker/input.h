/* Reading. Every input is read as MessagePack, in place and without allocation, so a length in a
 * file cannot claim memory. JSON is translated first. */
#pragma once

#include "run.h"

/* No integer of a proof is taken from beyond this, on either side of 0. */
#define BIG (INT64_C(1) << 62)
#define ABSENT INT64_MIN
/* MessagePack leaves this tag unused. In translated JSON, a number's digits and a NUL follow it. */
enum { DIGITS_TAG = 0xc1, MAX_NESTING = 30 };

typedef struct {
    chk_run *run;
    const uint8_t *at, *end;
    int version; /* of the document */
    bool from_json;
} cursor;

/* A scalar, or the head of a list or map. */
typedef struct {
    enum { NIL, BOOLEAN, INTEGER, SINGLE, DOUBLE, DIGITS, TEXT, LIST, MAP, OTHER } type;
    int64_t value; /* or the length, or the bits of a float */
} token;

/* pack.c: all but chk_peek move the cursor on. `what` is for errors. A list gives its length. */
token chk_next(cursor *in);
token chk_peek(cursor in);
int64_t chk_skip(cursor *in, int64_t count, int depth); /* returns the number of tokens */
int64_t chk_integer(cursor *in, const char *what, int64_t least, int64_t most);
int64_t chk_list(cursor *in, const char *what, int64_t least, int64_t most);
text chk_text(cursor *in, const char *what);

/* number.c: the value times 10 to the scale, which is 0, 3 or 6; ABSENT unless that is whole. */
wide chk_whole(cursor in, int scale);

/* json.c: the MessagePack of a file in either format. */
cursor chk_open(chk_run *run, const chk_file *file);

/* record.c: a map with known keys. Spaces part the `keys`, and those after a | are of version 2.
 * A problem may also have "comment", and _us or _ms for _ns; a schedule any other key as well. */
typedef enum { EXACT, PROBLEM, SCHEDULE } dialect;
typedef struct {
    text key;
    cursor value;
    int scale;
} member;
typedef struct {
    chk_run *run;
    int count;
    member members[15]; /* as many as the longest list of keys */
} record;

record chk_record(cursor *in, const char *keys, dialect kind);
/* A record that fills the input, with the keys "format" and "version" among its own. */
record chk_document(cursor in, const char *format, const char *keys, dialect kind);
const member *chk_member(const record *map, const char *key, bool required);
text chk_name(const record *map, const char *key);
bool chk_flag(const record *map, const char *key, bool fallback);
int64_t chk_number(const record *map, const char *key, int64_t least, int64_t most);
#define chk_has(map, key) (chk_member(map, key, false) != NULL)
#define chk_field(map, key) (chk_member(map, key, true)->value)
#define chk_option(map, key, least, most, fallback)                                                \
    (chk_has(map, key) ? chk_number(map, key, least, most) : (fallback))
