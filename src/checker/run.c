#include "run.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct chk_block {
    _Alignas(max_align_t) struct chk_block *next;
    struct chk_block **owner; /* the pointer that leads here */
} chk_block;

void chk_stop(chk_run *run, chk_status status, const char *format, ...) {
    char place[320] = "", cause[480];
    int used = 0;
    for (int depth = 0; depth < 3 && run->path[depth].list; depth++)
        used += snprintf(place + used, 64, "%s%s[%" PRId64 "]", depth ? "." : ": ",
                         run->path[depth].list, run->path[depth].index);
    if (run->subject.text)
        snprintf(place + used, 128, "%s\"%.*s\"", used ? " " : ": ", CHK_SHOW(run->subject));
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    snprintf(run->verdict->reason, sizeof run->verdict->reason, "%.200s%s: %s", run->file, place,
             cause);
    run->status = status;
    longjmp(run->exit, 1);
}

void chk_locate(chk_run *run, int depth, const char *list, int64_t index) {
    run->path[depth] = (chk_place){list, index};
    if (depth < 2)
        run->path[depth + 1].list = NULL;
    if (depth == 0)
        run->subject.text = NULL;
}

void *chk_resize(chk_run *run, void *memory, int64_t count, size_t size) {
    chk_block *block =
        realloc(memory ? (chk_block *)memory - 1 : NULL, sizeof *block + (size_t)count * size);
    if (!block)
        chk_stop(run, CHK_FAILURE, "out of memory");
    if (!memory)
        *block = (chk_block){run->blocks, &run->blocks};
    *block->owner = block;
    if (block->next)
        block->next->owner = &block->next;
    return block + 1;
}

void *chk_allocate(chk_run *run, int64_t count, size_t size) {
    return memset(chk_resize(run, NULL, count, size), 0, (size_t)count * size);
}

void chk_release(chk_run *run) {
    while (run->blocks) {
        chk_block *block = run->blocks;
        run->blocks = block->next;
        free(block);
    }
}

bool chk_is(chk_name name, const char *text) {
    return name.size == strlen(text) && memcmp(name.text, text, name.size) == 0;
}

int chk_compare_names(const void *left, const void *right) {
    const chk_name *a = left, *b = right;
    int order = memcmp(a->text, b->text, a->size < b->size ? a->size : b->size);
    return order ? order : chk_order((int64_t)a->size, (int64_t)b->size);
}
