#include "base/memory.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One allocation a block, so that sanitizers see each array's end. */
struct ttg_block {
    struct ttg_block *next;
    max_align_t data[];
};

void *ttg_arena_alloc(ttg_arena *arena, int64_t count, size_t size) {
    size_t bytes;
    struct ttg_block *block = NULL;
    if (count >= 0 && !__builtin_mul_overflow((size_t)count, size, &bytes) && bytes < SIZE_MAX / 2)
        block = calloc(1, sizeof *block + bytes);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return block->data;
}

char *ttg_arena_string(ttg_arena *arena, const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = ttg_arena_alloc(arena, 1, size);
    return copy ? memcpy(copy, text, size) : NULL;
}

char *ttg_arena_vformat(ttg_arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    char *text = TTG_NEW(arena, char, length < 0 ? -1 : (int64_t)length + 1);
    if (text)
        vsnprintf(text, (size_t)length + 1, format, again);
    va_end(again);
    return text;
}

char *ttg_arena_format(ttg_arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = ttg_arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void ttg_arena_free(ttg_arena *arena) {
    struct ttg_block *block = arena->blocks;
    *arena = (ttg_arena){0};
    while (block) {
        struct ttg_block *next = block->next;
        free(block);
        block = next;
    }
}

bool ttg_grow(void *items, int *capacity, int64_t needed, size_t size) {
    if (needed > INT_MAX / 2)
        return false;
    int64_t room = needed + needed / 2 + 3;
    void *array;
    memcpy(&array, items, sizeof array);
    array = realloc(array, (size_t)room * size);
    if (!array)
        return false;
    memcpy(items, &array, sizeof array);
    *capacity = (int)room;
    return true;
}
