/* Allocation that reports failure instead of aborting. */
#ifndef TTG_BASE_MEMORY_H
#define TTG_BASE_MEMORY_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TTG_COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* Blocks that are freed together; starts as {0}. `failed` stays set, so a run of allocations
 * needs one check. */
typedef struct {
    struct ttg_block *blocks;
    bool failed;
} ttg_arena;

/* Zeroed, and not NULL for a count of 0. */
void *ttg_arena_alloc(ttg_arena *arena, int64_t count, size_t size);
char *ttg_arena_string(ttg_arena *arena, const char *text);
__attribute__((format(printf, 2, 3))) char *ttg_arena_format(ttg_arena *arena, const char *format,
                                                             ...);
__attribute__((format(printf, 2, 0))) char *ttg_arena_vformat(ttg_arena *arena, const char *format,
                                                              va_list arguments);
void ttg_arena_free(ttg_arena *arena);

#define TTG_NEW(arena, type, count) ((type *)ttg_arena_alloc(arena, count, sizeof(type)))

/* A growing array; starts as {0} and ends with free(items). */
#define TTG_VECTOR(type)                                                                           \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        int count, capacity;                                                                       \
    }

/* Makes room for `needed` items in the array that `items` points to; false leaves it as it was. */
bool ttg_grow(void *items, int *capacity, int64_t needed, size_t size);

#define TTG_RESERVE(vector, extra)                                                                 \
    ((int64_t)(vector).count + (extra) <= (vector).capacity ||                                     \
     ttg_grow(&(vector).items, &(vector).capacity, (int64_t)(vector).count + (extra),              \
              sizeof *(vector).items))

/* False when memory runs out. */
#define TTG_PUSH(vector, ...)                                                                      \
    (TTG_RESERVE(vector, 1) && ((vector).items[(vector).count++] = (__VA_ARGS__), true))

#endif
