#include "support/mutators.h"

static void redraw(uint8_t *from, const uint8_t *to, ttg_random *random) {
    for (; from < to; from++)
        *from = (uint8_t)ttg_random_next(random);
}

/* Random bytes make busy problems, and zeros plain ones; a copied span makes twins and ties. */
size_t fuzz_mutate_choices(uint8_t *data, size_t size, size_t room, size_t header,
                           ttg_random *random) {
    if (size < room || room <= header) {
        redraw(data + size, data + room, random);
        return room;
    }
    int at = ttg_random_below(random, (int)room), from = ttg_random_below(random, (int)room);
    size_t span = (size_t)ttg_min(1 + ttg_random_below(random, 16), (int)room - ttg_max(at, from));
    switch (ttg_random_below(random, 8)) {
    case 0:
        redraw(data, data + room, random);
        break;
    case 1:
        redraw(data + at, data + room, random);
        break;
    case 2:
        memmove(data + at, data + from, span);
        break;
    case 3:
        memset(data + at, 0, span);
        break;
    case 4:
        redraw(data, data + header, random);
        break;
    case 5:
        redraw(data + at, data + at + 1, random);
        break;
    default:
        data[at] = (uint8_t)(data[at] + (ttg_random_below(random, 2) ? 1 : -1));
    }
    return room;
}
