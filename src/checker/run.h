/* One run of the checker: its memory, its place in the input, and the way out. Any fault ends the
 * run at once through chk_stop, so no caller can overlook one. */
#ifndef CHK_RUN_H
#define CHK_RUN_H

#include "checker.h"

#include <setjmp.h>

/* Holds any product of two 64-bit integers. */
__extension__ typedef __int128 chk_wide;

/* Text inside an input; it has no terminator. Print it with "%.*s" and CHK_SHOW. */
typedef struct {
    const char *text;
    size_t size;
} chk_name;
#define CHK_SHOW(name) (int)((name).size < 100 ? (name).size : 100), (name).text

typedef struct {
    const char *list; /* NULL ends a path */
    int64_t index;
} chk_place;

typedef struct {
    jmp_buf exit;
    chk_status status;
    chk_verdict *verdict;
    struct chk_block *blocks;
    const char *file;  /* being read */
    chk_status blame;  /* what a fault in that file amounts to */
    chk_place path[3]; /* the item being read */
    chk_name subject;  /* its name, if it has one */
} chk_run;

_Noreturn void chk_stop(chk_run *run, chk_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define CHK_FAIL(run, ...) chk_stop(run, (run)->blame, __VA_ARGS__)
#define CHK_REQUIRE(run, condition, ...) ((condition) ? (void)0 : CHK_FAIL(run, __VA_ARGS__))

/* Moves to item `index` of `list`, or with NULL out of the list at that depth. */
void chk_locate(chk_run *run, int depth, const char *list, int64_t index);

/* Memory lasts until chk_release. New blocks are zeroed; what chk_resize adds is not. */
void *chk_allocate(chk_run *run, int64_t count, size_t size);
void *chk_resize(chk_run *run, void *memory, int64_t count, size_t size);
void chk_release(chk_run *run);

bool chk_is(chk_name name, const char *text);
/* Bytewise order, for qsort and bsearch, of anything that begins with a chk_name. */
int chk_compare_names(const void *left, const void *right);

static inline int64_t chk_min(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t chk_max(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static inline int chk_order(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

/* From 0 to modulus - 1, also for a negative value. */
static inline int64_t chk_mod(int64_t value, int64_t modulus) {
    int64_t rest = value % modulus;
    return rest < 0 ? rest + modulus : rest;
}

static inline int64_t chk_round_up(int64_t value, int64_t step) {
    return step == 1 ? value : value + chk_mod(-value, step);
}

static inline int64_t chk_gcd(int64_t a, int64_t b) {
    return b == 0 ? a : chk_gcd(b, a % b);
}

#endif
