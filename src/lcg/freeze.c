#include <stdlib.h>

#include "lcg/stages.h"

#define LOOK_BACK 12 /* frames; two that are farther apart keep their order through the others */

typedef struct {
    ttg_time offset;
    int hop;
} slot;

static int by_offset(const void *left, const void *right) {
    const slot *a = left, *b = right;
    return a->offset != b->offset ? (a->offset > b->offset) - (a->offset < b->offset)
                                  : a->hop - b->hop;
}

static bool freeze_link(ttg_lcg *r, const slot *slots, int count) {
    for (int i = 1; i < count; i++) {
        const stream *s = &r->streams[r->hops.items[slots[i].hop].message];
        for (int k = i - 1; k >= 0 && k >= i - LOOK_BACK; k--) {
            const stream *t = &r->streams[r->hops.items[slots[k].hop].message];
            if ((s->guess - t->guess) % ttg_gcd(s->period, t->period) != 0)
                continue;
            int index = ttg_pair_of(r, slots[k].hop, slots[i].hop);
            if (index < 0)
                return false;
            by_rule(r, RULE_SUPPOSED);
            if (!ttg_imply(r, yes(r->pairs.items[index].variable)))
                return false;
            if (s->period % t->period == 0)
                break; /* whatever earlier frame meets this one meets that one too */
        }
    }
    return true;
}

bool ttg_freeze_orders(ttg_lcg *r) {
    slot *slots = TTG_NEW(&r->arena, slot, r->problem->message_count);
    if (!slots)
        return succeeded(r, false);
    for (int l = 0; l < r->problem->link_count; l++) {
        range hops = r->wires[l].hops;
        int count = 0;
        for (int i = hops.first; i < hops.first + hops.count; i++) {
            const hop *p = &r->hops.items[r->link_hops[i]];
            if (!r->loose[p->message])
                slots[count++] = (slot){p->guess, r->link_hops[i]};
        }
        qsort(slots, (size_t)count, sizeof *slots, by_offset);
        r->budget->work -= 300 * count;
        if (!freeze_link(r, slots, count))
            return false;
    }
    return true;
}

void ttg_shake_guess(ttg_lcg *r) {
    for (int m = 0; m < r->problem->message_count; m++) {
        stream *s = &r->streams[m];
        if (!r->loose[m] || s->cycle_count == 0)
            continue;
        ttg_time offset = ttg_random_between(&r->random, 0, r->horizon);
        s->guess = s->first_cycle + ttg_random_below(&r->random, s->cycle_count);
        for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++)
            if (r->hops.items[h].guess >= 0)
                r->hops.items[h].guess = offset;
    }
}
