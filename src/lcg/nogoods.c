#include "lcg/nogoods.h"

#include <stdlib.h>
#include <string.h>

static bool add_watch(ttg_lcg *r, nogood *n, int i) {
    view *v = &r->views.items[n->facts[i].view];
    return succeeded(r, TTG_PUSH(v->watches, (watch){n, n->facts[i].least}));
}

bool ttg_add_nogood(ttg_lcg *r, int glue, int number) {
    size_t size = (size_t)r->learned.count * sizeof(fact);
    nogood *n = TTG_RESERVE(r->nogoods, 1) ? malloc(sizeof *n + size) : NULL;
    if (!n)
        return succeeded(r, false);
    *n = (nogood){.count = r->learned.count, .glue = glue, .number = number, .recent = true};
    memcpy(n->facts, r->learned.items, size);
    r->nogoods.items[r->nogoods.count++] = n;
    return (n->count < 2 || (add_watch(r, n, 0) && add_watch(r, n, 1))) && ttg_deny(r, n);
}

static bool is_denied(const ttg_lcg *r, fact f) {
    return holds(r, opposite(r, f)) && (!is_bound(r, f.view) || holds(r, used(f.view / 4)));
}

static void swap_facts(nogood *n, int i, int k) {
    fact f = n->facts[i];
    n->facts[i] = n->facts[k];
    n->facts[k] = f;
}

/* The second fact holds: watches another in its place, if there is one that does not. */
static bool move_watch(ttg_lcg *r, nogood *n) {
    for (int i = 2; i < n->count; i++)
        if (!holds(r, n->facts[i])) {
            r->budget->work -= 2 * i;
            swap_facts(n, 1, i);
            return add_watch(r, n, 1);
        }
    r->budget->work -= 2 * n->count;
    return false;
}

static bool violate(ttg_lcg *r, nogood *n) {
    by_rule(r, RULE_CASE);
    WITH(r, n->number);
    for (int i = 0; i < n->count; i++)
        because(r, n->facts[i]);
    n->recent = true;
    return contradict(r);
}

bool ttg_visit_watches(ttg_lcg *r, int v) {
    view *seen = &r->views.items[v];
    watch *watches = seen->watches.items; /* a nogood names a view once, so none is added here */
    int kept = 0;
    bool consistent = true;
    r->budget->work -= 2 * seen->watches.count;
    for (int i = 0; i < seen->watches.count; i++) {
        nogood *n = watches[i].nogood;
        watches[kept++] = watches[i];
        if (watches[i].least > seen->value || !consistent)
            continue;
        r->budget->work -= 20;
        if (n->facts[0].view == v)
            swap_facts(n, 0, 1);
        if (is_denied(r, n->facts[0]))
            continue;
        if (move_watch(r, n))
            kept--;
        else
            consistent = holds(r, n->facts[0]) ? violate(r, n) : ttg_deny(r, n);
    }
    seen->watches.count = kept;
    return consistent;
}

/* A nogood whose facts come from few levels ties few suppositions together, and prunes often. */
static int usefulness(const nogood *n) {
    return n->glue <= 2 ? 64 : (n->recent ? 32 : 0) + 31 - (int)ttg_min(n->glue, 31);
}

void ttg_forget_nogoods(ttg_lcg *r) {
    int tally[65] = {0}, cutoff = 0, spare = r->nogoods.count / 2, kept = 0;
    for (int i = 0; i < r->nogoods.count; i++)
        tally[usefulness(r->nogoods.items[i])]++;
    for (; cutoff < 63 && tally[cutoff] <= spare; cutoff++)
        spare -= tally[cutoff];
    for (int v = 0; v < r->views.count; v++)
        r->views.items[v].watches.count = 0;
    for (int i = 0; i < r->nogoods.count; i++) {
        nogood *n = r->nogoods.items[i];
        if (n->count < 2 || is_denied(r, n->facts[0]) || is_denied(r, n->facts[1]) ||
            usefulness(n) < cutoff || (usefulness(n) == cutoff && spare-- > 0)) {
            free(n);
            continue;
        }
        n->recent = false;
        r->nogoods.items[kept++] = n;
        add_watch(r, n, 0);
        add_watch(r, n, 1);
    }
    r->nogoods.count = kept;
}
