#include "lcg/nogoods.h"

#include <stdlib.h>
#include <string.h>

static bool add_watch(ttg_lcg *lcg, nogood *n, int i) {
    view *v = &lcg->views.items[n->predicates[i].view];
    return succeeded(lcg, TTG_PUSH(v->watches, (watch){n, n->predicates[i].least}));
}

/* All but the first predicate hold, and no view is named twice. */
static bool is_asserting(const ttg_lcg *lcg) {
    const predicate *all = lcg->learned.items;
    for (int i = 0; i < lcg->learned.count; i++) {
        if (holds(lcg, all[i]) != (i > 0))
            return false;
        for (int k = 0; k < i; k++)
            if (all[k].view == all[i].view)
                return false;
    }
    return true;
}

bool ttg_add_nogood(ttg_lcg *lcg, int glue, int number) {
    TTG_ASSERT(is_asserting(lcg));
    size_t size = (size_t)lcg->learned.count * sizeof(predicate);
    nogood *n = TTG_RESERVE(lcg->nogoods, 1) ? malloc(sizeof *n + size) : NULL;
    if (!n)
        return succeeded(lcg, false);
    *n = (nogood){.count = lcg->learned.count, .glue = glue, .number = number, .recent = true};
    memcpy(n->predicates, lcg->learned.items, size);
    lcg->nogoods.items[lcg->nogoods.count++] = n;
    return (n->count < 2 || (add_watch(lcg, n, 0) && add_watch(lcg, n, 1))) && ttg_deny(lcg, n);
}

static bool is_denied(const ttg_lcg *lcg, predicate f) {
    return holds(lcg, opposite(lcg, f)) && (!is_bound(lcg, f.view) || holds(lcg, used(f.view / 4)));
}

static void swap_predicates(nogood *n, int i, int k) {
    predicate f = n->predicates[i];
    n->predicates[i] = n->predicates[k];
    n->predicates[k] = f;
}

/* The second predicate holds: watches another in its place, if there is one that does not. */
static bool move_watch(ttg_lcg *lcg, nogood *n) {
    for (int i = 2; i < n->count; i++)
        if (!holds(lcg, n->predicates[i])) {
            lcg->budget->work -= 2 * i;
            swap_predicates(n, 1, i);
            return add_watch(lcg, n, 1);
        }
    lcg->budget->work -= 2 * n->count;
    return false;
}

static bool violate(ttg_lcg *lcg, nogood *n) {
    by_rule(lcg, RULE_CASE);
    WITH(lcg, n->number);
    for (int i = 0; i < n->count; i++)
        because(lcg, n->predicates[i]);
    n->recent = true;
    return contradict(lcg);
}

bool ttg_visit_watches(ttg_lcg *lcg, int v) {
    view *seen = &lcg->views.items[v];
    watch *watches = seen->watches.items; /* a nogood names a view once, so none is added here */
    int kept = 0;
    bool consistent = true;
    lcg->budget->work -= 2 * seen->watches.count;
    for (int i = 0; i < seen->watches.count; i++) {
        nogood *n = watches[i].nogood;
        watches[kept++] = watches[i];
        if (watches[i].least > seen->value || !consistent)
            continue;
        lcg->budget->work -= 20;
        if (n->predicates[0].view == v)
            swap_predicates(n, 0, 1);
        if (is_denied(lcg, n->predicates[0]))
            continue;
        if (move_watch(lcg, n))
            kept--;
        else
            consistent = holds(lcg, n->predicates[0]) ? violate(lcg, n) : ttg_deny(lcg, n);
    }
    seen->watches.count = kept;
    return consistent;
}

/* A nogood whose predicates come from few levels ties few decisions together, and prunes often. */
static int usefulness(const nogood *n) {
    return n->glue <= CORE_GLUE ? 64 : (n->recent ? 32 : 0) + 31 - (int)ttg_min(n->glue, 31);
}

void ttg_reduce_nogoods(ttg_lcg *lcg) {
    TTG_ASSERT(lcg->levels.count == 0);
    int tally[65] = {0}, cutoff = 0, spare = lcg->nogoods.count / 2, kept = 0;
    for (int i = 0; i < lcg->nogoods.count; i++)
        tally[usefulness(lcg->nogoods.items[i])]++;
    for (; cutoff < 63 && tally[cutoff] <= spare; cutoff++)
        spare -= tally[cutoff];
    for (int v = 0; v < lcg->views.count; v++)
        lcg->views.items[v].watches.count = 0;
    for (int i = 0; i < lcg->nogoods.count; i++) {
        nogood *n = lcg->nogoods.items[i];
        if (n->count < 2 || is_denied(lcg, n->predicates[0]) || is_denied(lcg, n->predicates[1]) ||
            usefulness(n) < cutoff || (usefulness(n) == cutoff && spare-- > 0)) {
            free(n);
            continue;
        }
        n->recent = false;
        lcg->nogoods.items[kept++] = n;
        add_watch(lcg, n, 0);
        add_watch(lcg, n, 1);
    }
    lcg->nogoods.count = kept;
}
