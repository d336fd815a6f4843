#include "lcg/freeze.h"

#include <stdlib.h>

#include "lcg/pairs.h"
#include "lcg/trail.h"

typedef struct {
    ttg_time offset;
    int hop;
} slot;

static int by_offset(const void *left, const void *right) {
    const slot *a = left, *b = right;
    return a->offset != b->offset ? (a->offset > b->offset) - (a->offset < b->offset)
                                  : a->hop - b->hop;
}

static bool freeze_link(ttg_lcg *lcg, const slot *slots, int count) {
    for (int i = 1; i < count; i++) {
        const message_state *s = &lcg->messages[lcg->hops.items[slots[i].hop].message];
        for (int k = i - 1; k >= 0 && k >= i - FREEZE_LOOK_BACK; k--) {
            const message_state *t = &lcg->messages[lcg->hops.items[slots[k].hop].message];
            if (!ttg_cycles_meet(s->period, s->hint, t->period, t->hint))
                continue;
            int index = ttg_pair_of(lcg, slots[k].hop, slots[i].hop);
            if (index < 0)
                return false;
            by_rule(lcg, RULE_DECISION);
            if (!ttg_imply(lcg, yes(lcg->pairs.items[index].variable)))
                return false;
            if (s->period % t->period == 0)
                break; /* whatever earlier frame meets this one meets that one too */
        }
    }
    return true;
}

bool ttg_freeze_orders(ttg_lcg *lcg) {
    slot *slots = TTG_NEW(&lcg->arena, slot, lcg->problem->message_count);
    if (!slots)
        return succeeded(lcg, false);
    for (int l = 0; l < lcg->problem->link_count; l++) {
        range hops = lcg->links[l].hops;
        int count = 0;
        for (int i = hops.first; i < hops.first + hops.count; i++) {
            const hop *p = &lcg->hops.items[lcg->link_hops[i]];
            if (!lcg->relaxed[p->message])
                slots[count++] = (slot){p->hint, lcg->link_hops[i]};
        }
        qsort(slots, (size_t)count, sizeof *slots, by_offset);
        lcg->budget->work -= 300 * count;
        if (!freeze_link(lcg, slots, count))
            return false;
    }
    return true;
}

void ttg_shake_hint(ttg_lcg *lcg) {
    for (int m = 0; m < lcg->problem->message_count; m++) {
        message_state *s = &lcg->messages[m];
        if (!lcg->relaxed[m] || s->cycle_count == 0)
            continue;
        ttg_time offset = ttg_random_between(&lcg->random, 0, lcg->horizon);
        s->hint = m == first_copy(lcg, m)
                      ? s->first_cycle + ttg_random_below(&lcg->random, s->cycle_count)
                      : lcg->messages[first_copy(lcg, m)].hint;
        for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++)
            if (lcg->hops.items[h].hint >= 0)
                lcg->hops.items[h].hint = offset;
    }
}
