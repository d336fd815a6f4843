#include "run.h"

#include <stdarg.h>

typedef struct block {
    _Alignas(max_align_t) struct block *next;
    struct block **owner; /* the pointer that leads here */
} block;

void chk_stop(chk_run *run, chk_status status, const char *format, ...) {
    char *reason = run->verdict->reason;
    int used = snprintf(reason, 256, "%.250s", run->file);
    for (int i = 0; run->lists[i]; i++)
        used += snprintf(reason + used, 64, ": %s[%" PRId64 "]", run->lists[i], run->items[i]);
    if (run->subject.start)
        used += snprintf(reason + used, 128, ": " NAME, SHOW(run->subject));
    used += snprintf(reason + used, 3, ": ");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason + used, sizeof run->verdict->reason - (size_t)used, format, arguments);
    va_end(arguments);
    run->status = status;
    longjmp(run->exit, 1);
}

void chk_locate(chk_run *run, int depth, const char *list, int64_t item) {
    run->lists[depth] = list;
    run->lists[depth + 1] = NULL;
    run->items[depth] = item;
    if (depth == 0)
        run->subject.start = NULL;
}

void *chk_resize(chk_run *run, void *memory, int64_t count, size_t size) {
    block *head = realloc(memory ? (block *)memory - 1 : NULL, sizeof *head + (size_t)count * size);
    if (!head)
        chk_stop(run, CHK_FAILURE, "out of memory");
    if (!memory)
        *head = (block){run->blocks, &run->blocks};
    *head->owner = head;
    if (head->next)
        head->next->owner = &head->next;
    return head + 1;
}

void *chk_grow(chk_run *run, void *memory, int64_t count, size_t size) {
    return count & (count - 1) ? memory : chk_resize(run, memory, 2 * count + 1, size);
}

void chk_release(chk_run *run) {
    for (block *next; run->blocks; run->blocks = next) {
        next = run->blocks->next;
        free(run->blocks);
    }
}

bool chk_is(text name, const char *word) {
    return name.size == strlen(word) && memcmp(name.start, word, name.size) == 0;
}

int chk_by_name(const void *left, const void *right) {
    const text *a = left, *b = right;
    int order = memcmp(a->start, b->start, MIN(a->size, b->size));
    return order ? order : ORDER(a->size, b->size);
}

void chk_sort_names(chk_run *run, void *items, int64_t count, size_t size, const char *what) {
    chk_locate(run, 0, NULL, 0);
    qsort(items, (size_t)count, size, chk_by_name);
    for (char *item = items; count > 1; count--, item += size)
        if (chk_by_name(item, item + size) == 0)
            chk_stop(run, run->status, "the %s " NAME " is there twice", what, SHOW(*(text *)item));
}

size_t chk_character(text rest) {
    static const uint32_t least[] = {1, 0x80, 0x80, 0x800, 0x10000}; /* by the leading ones */
    const uint8_t *c = (const uint8_t *)rest.start;
    size_t ones = (size_t)__builtin_clz(~((unsigned)*c << 24)), size = MAX(1, ones), i = 1;
    uint32_t code = *c & 0x7fU >> ones;
    for (; i < MIN(size, rest.size) && c[i] >> 6 == 2; i++)
        code = code << 6 | (c[i] & 0x3fU);
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return i == size && ones <= 4 && code >= least[ones] && code <= 0x10ffff && !is_surrogate ? size
                                                                                              : 0;
}
