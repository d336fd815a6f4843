#include <ctype.h>
#include <stdio.h>

#include "model/limits.h"
#include "support/mutators.h"

typedef struct {
    size_t start, size;
} span;

int64_t fuzz_mutate_number(int64_t number, ttg_random *random) {
    static const int64_t limits[] = {0,
                                     64,
                                     INT32_MAX,
                                     UINT32_MAX,
                                     TTG_MAX_WIRE_BYTES,
                                     TTG_MAX_CYCLE_NS,
                                     TTG_MAX_PERIOD_NS,
                                     TTG_NEVER,
                                     INT64_C(1) << 62,
                                     INT64_MAX,
                                     INT64_MIN};
    static const int factors[] = {-1, 2, 3, 67, 1000, 1000003};
    int64_t nudge = ttg_random_between(random, -1, 1);
    switch (ttg_random_below(random, 8)) {
    case 0:
        return ttg_add(limits[ttg_random_below(random, TTG_COUNT(limits))], nudge);
    case 1:
        return ttg_mul(number, factors[ttg_random_below(random, TTG_COUNT(factors))]);
    case 2:
        return number / 2;
    case 3:
        return ttg_random_below(random, 17);
    default:
        return ttg_add(number, ttg_random_below(random, 2) ? 1 : -1);
    }
}

static bool in_line(uint8_t byte) {
    return byte != '\n';
}

static bool in_cell(uint8_t byte) {
    return !strchr(",;\t\n\"<>=", byte);
}

static bool in_number(uint8_t byte) {
    return isdigit(byte);
}

/* The run of such bytes at or after a random place. */
static span pick(const uint8_t *data, size_t size, bool (*inside)(uint8_t), ttg_random *random) {
    size_t start = (size_t)ttg_random_below(random, (int)size);
    while (start < size && !inside(data[start]))
        start++;
    size_t end = start;
    while (start > 0 && inside(data[start - 1]))
        start--;
    while (end < size && inside(data[end]))
        end++;
    return (span){start, end - start};
}

static span copy(const uint8_t *data, span from, uint8_t *text, size_t room) {
    from.size = from.size < room ? from.size : room;
    memcpy(text, data + from.start, from.size);
    return from;
}

size_t fuzz_mutate_text(uint8_t *data, size_t size, size_t room, ttg_random *random) {
    enum { NUMBER, RESPELL_CELL, COPY_CELL, REPEAT_LINE, REMOVE_LINE, WAYS };
    uint8_t text[256] = {0};
    int how = ttg_random_below(random, WAYS);
    bool (*inside)(uint8_t) = how == NUMBER ? in_number : how < REPEAT_LINE ? in_cell : in_line;
    span old = pick(data, size, inside, random);
    span source = how == COPY_CELL || how == REPEAT_LINE ? pick(data, size, inside, random) : old;
    size_t length = copy(data, source, text, sizeof text - 1).size;
    if (how == NUMBER) {
        int64_t number = fuzz_mutate_number(strtoll((char *)text, NULL, 10), random);
        length = (size_t)snprintf((char *)text, sizeof text, "%" PRId64, number);
    } else if (how == RESPELL_CELL) {
        length = LLVMFuzzerMutate(text, ttg_random_below(random, 2) ? length : 0, sizeof text);
    } else if (how == REPEAT_LINE) {
        text[length++] = '\n';
        old.size = 0;
    } else if (how == REMOVE_LINE) {
        length = 0;
        old.size += old.start + old.size < size;
    }
    if (size - old.size + length > room)
        return size;
    memmove(data + old.start + length, data + old.start + old.size, size - old.start - old.size);
    memcpy(data + old.start, text, length);
    return size - old.size + length;
}
