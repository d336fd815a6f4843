/* One run of the checker: its memory, its place in the input, and the way out. Any fault ends the
 * run at once through chk_stop, so no caller can overlook one. */
#pragma once

#include <inttypes.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "checker.h"

/* Holds any product of two 64-bit integers. */
__extension__ typedef __int128 wide;

/* Text inside an input, without a terminator. Print it with NAME and SHOW. */
typedef struct {
    const char *start;
    size_t size;
} text;
#define NAME "\"%.*s\""
#define SHOW(name) (int)((name).size < 100 ? (name).size : 100), (name).start

/* A pin that serves nothing any more. Without `from`, all the pins of a message that is gone. */
typedef struct {
    text message, from, to;
    int64_t copy;
} chk_drop;

typedef struct {
    jmp_buf exit;
    chk_verdict *verdict;
    struct block *blocks;
    chk_drop *drops;      /* the verdict has their number */
    chk_status status;    /* the outcome; until then, what a fault in this file amounts to */
    const char *file;     /* being read */
    const char *lists[5]; /* the lists being read, from the outermost to a NULL */
    int64_t items[4];     /* the place in each */
    text subject;         /* the name of the item, if it has one */
} chk_run;

/* certificate.c: chk_check, up to chk_release. The last two files may have no name. */
enum { PROBLEM_FILE, CERTIFICATE_FILE, ORIGINAL_FILE, SCHEDULE_FILE, FILES };
void chk_confirm(chk_run *run, const chk_file files[FILES]);

_Noreturn void chk_stop(chk_run *run, chk_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* `owner` is anything that knows the run. */
#define REQUIRE(owner, condition, ...)                                                             \
    ((condition) ? (void)0 : chk_stop((owner)->run, (owner)->run->status, __VA_ARGS__))

/* Moves to an item of the list at that depth, or with NULL out of the list. */
void chk_locate(chk_run *run, int depth, const char *list, int64_t item);

/* Memory lasts until chk_release. Only NEW zeroes it. */
void *chk_resize(chk_run *run, void *memory, int64_t count, size_t size);
/* Makes room for one more item after `count`, in memory that only this has allocated. */
void *chk_grow(chk_run *run, void *memory, int64_t count, size_t size);
void chk_release(chk_run *run);
#define NEW(owner, type, count)                                                                    \
    memset(chk_resize((owner)->run, NULL, count, sizeof(type)), 0, (size_t)(count) * sizeof(type))

bool chk_is(text name, const char *word);
/* Bytewise order, for qsort and bsearch, of anything that begins with a text. */
int chk_by_name(const void *left, const void *right);
/* Sorts by that, and stops at a name that is there twice. */
void chk_sort_names(chk_run *run, void *items, int64_t count, size_t size, const char *what);
/* The bytes of the first character, or 0 if that is NUL or not UTF-8. */
size_t chk_character(text rest);

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

/* From 0 to modulus - 1, also for a negative value. */
static inline int64_t mod(int64_t value, int64_t modulus) {
    return modulus == 1 ? 0 : value % modulus + (value % modulus < 0 ? modulus : 0);
}

static inline int64_t gcd(int64_t a, int64_t b) {
    return b == 0 ? a : gcd(b, a % b);
}
