#include "lcg/pairs.h"

#include "lcg/heap.h"
#include "lcg/trail.h"

int ttg_meeting_of(ttg_lcg *lcg, int m, int n) {
    m = first_copy(lcg, m);
    n = first_copy(lcg, n);
    message_state *a = &lcg->messages[m], *b = &lcg->messages[n];
    int64_t gcd = ttg_gcd(a->period, b->period);
    for (int i = 0; i < a->meetings.count; i++) {
        const meeting *known = &lcg->meetings.items[a->meetings.items[i]];
        if (known->messages[0] == n || known->messages[1] == n)
            return a->meetings.items[i];
    }
    int index = lcg->meetings.count, var = ttg_add_variable(lcg, VAR_MEETS, index, 0, 1);
    if (var < 0 ||
        !succeeded(lcg, TTG_PUSH(lcg->meetings, (meeting){{m, n}, var, .gcd = gcd}) &&
                            TTG_PUSH(a->meetings, index) && TTG_PUSH(b->meetings, index)))
        return -1;
    lcg->variables.items[var].phase = ttg_cycles_meet(a->period, a->hint, b->period, b->hint);
    ttg_heap_insert(lcg, var);
    return index;
}

/* A neighbourhood writes no proof, so it may also take fixed cycles for granted. */
static bool always_meet(const ttg_lcg *lcg, int m, int n) {
    const message_state *a = &lcg->messages[m], *b = &lcg->messages[n];
    return ttg_gcd(a->period, b->period) == 1 ||
           (lcg->relaxed && a->cycle_count == 1 && b->cycle_count == 1 &&
            ttg_cycles_meet(a->period, a->first_cycle, b->period, b->first_cycle));
}

int ttg_pair_of(ttg_lcg *lcg, int a, int b) {
    hop *first = &lcg->hops.items[a], *second = &lcg->hops.items[b];
    for (int i = 0; i < first->pairs.count; i++)
        if (first->pairs.items[i].other == b)
            return first->pairs.items[i].pair;
    int meet = always_meet(lcg, first->message, second->message)
                   ? -1
                   : ttg_meeting_of(lcg, first->message, second->message);
    int index = lcg->pairs.count, var = ttg_add_variable(lcg, VAR_PRECEDES, index, 0, 1);
    ttg_add_variable(lcg, VAR_PRECEDES, index, 0, 1);
    if (lcg->failed ||
        !succeeded(lcg, TTG_PUSH(lcg->pairs, (pair){{a, b}, var, meet}) &&
                            TTG_PUSH(first->pairs, (pairing){index, b, var, var + 1}) &&
                            TTG_PUSH(second->pairs, (pairing){index, a, var + 1, var}) &&
                            (meet < 0 || TTG_PUSH(lcg->meetings.items[meet].pairs, index))))
        return -1;
    bool hinted = first->hint >= 0 && second->hint >= 0;
    bool leads =
        hinted ? first->hint <= second->hint : hi(lcg, a) + lo(lcg, a) <= hi(lcg, b) + lo(lcg, b);
    for (int i = 0; i < 2; i++) {
        lcg->variables.items[var + i].phase = leads == (i == 0);
        ttg_heap_insert(lcg, var + i);
    }
    return index;
}
