#include "lcg/trail.h"

#include <string.h>

#include "lcg/heap.h"

void ttg_add_words(ttg_lcg *r, const int64_t *words, int count) {
    if (!succeeded(r, TTG_RESERVE(r->words, count)))
        return;
    memcpy(r->words.items + r->words.count, words, (size_t)count * sizeof *words);
    r->words.count += count;
}

int ttg_add_variable(ttg_lcg *r, variable_kind kind, int subject, ttg_time least, ttg_time most) {
    if (!succeeded(r, TTG_RESERVE(r->variables, 1) && TTG_RESERVE(r->views, 2) &&
                          TTG_RESERVE(r->heap, r->variables.count + 1 - r->heap.count)))
        return -1;
    r->views.items[r->views.count++] = (view){.value = least, .root_value = least, .entry = -1};
    r->views.items[r->views.count++] = (view){.value = -most, .root_value = -most, .entry = -1};
    r->variables.items[r->variables.count] =
        (variable){.kind = kind, .subject = subject, .position = -1};
    return r->variables.count++;
}

/* Keeps a stream's `allowed` in step with its variables, on the way in and out. */
static void toggle_cycle(ttg_lcg *r, int v) {
    const variable *var = &r->variables.items[v / 2];
    if (v & 1 && var->kind == VAR_CYCLE) {
        stream *s = &r->streams[var->subject];
        s->allowed ^= UINT64_C(1) << (v / 2 - s->cycle_variable);
    }
}

static bool push(ttg_lcg *r, fact f) {
    if (r->failed || !succeeded(r, TTG_RESERVE(r->trail, 1)))
        return false;
    view *v = &r->views.items[f.view];
    entry *e = &r->trail.items[r->trail.count];
    *e = r->reason;
    e->view = f.view;
    e->value = f.least;
    e->before = v->value;
    e->previous = v->entry;
    e->level = r->levels.count;
    if (v->entry >= 0 && r->trail.items[v->entry].level == e->level)
        e->rises = (uint8_t)(r->trail.items[v->entry].rises + 1);
    e->skip = e->rises % 32 == 0 ? v->entry : r->trail.items[v->entry].skip;
    v->entry = r->trail.count++;
    v->value = f.least;
    r->budget->work -= 40;
    if (f.view >= 4 * r->hops.count)
        toggle_cycle(r, f.view);
    return true;
}

static void settle(ttg_lcg *r, fact f) {
    if (r->levels.count == 0)
        r->views.items[f.view].root_value = f.least;
}

static bool vacate(ttg_lcg *r, int h) {
    r->streams[r->hops.items[h].message].rerouted = true;
    for (int side = LO; side <= HI; side++) {
        by_rule(r, RULE_VACUOUS);
        because(r, unused(h));
        if (!push(r, side_at_least(h, side, TTG_NEVER)))
            return false;
        settle(r, side_at_least(h, side, TTG_NEVER));
    }
    return true;
}

bool ttg_imply(ttg_lcg *r, fact f) {
    int h = f.view / 4;
    bool crossed = holds(r, opposite(r, f));
    if (!push(r, f) || (crossed && (!is_bound(r, f.view) || holds(r, used(h)))))
        return false;
    settle(r, f);
    if (crossed) {
        by_rule(r, RULE_STATE);
        because(r, f);
        because(r, opposite(r, f));
        return ttg_imply(r, unused(h));
    }
    return h >= r->hops.count || f.view != unused(h).view || vacate(r, h);
}

static void by_nogood(ttg_lcg *r, nogood *reason) {
    by_rule(r, RULE_CASE);
    WITH(r, reason->number);
    if (r->levels.count > 0)
        r->reason.nogood = reason;
    else /* the root's reasons must outlive the nogoods */
        for (int i = 1; i < reason->count; i++)
            because(r, reason->facts[i]);
}

bool ttg_deny(ttg_lcg *r, nogood *reason) {
    fact f = reason->facts[0];
    if (is_bound(r, f.view) && !holds(r, used(f.view / 4))) {
        by_nogood(r, reason);
        if (!ttg_imply(r, used(f.view / 4)))
            return false;
    }
    if (holds(r, opposite(r, f)))
        return true;
    by_nogood(r, reason);
    return ttg_imply(r, opposite(r, f));
}

bool ttg_suppose(ttg_lcg *r, fact f) {
    if (!succeeded(r, TTG_PUSH(r->levels, r->trail.count)))
        return false;
    by_rule(r, RULE_SUPPOSED);
    return ttg_imply(r, f);
}

void ttg_backtrack(ttg_lcg *r, int level) {
    if (r->levels.count <= level)
        return;
    int keep = r->levels.items[level];
    r->causes.count = r->trail.items[keep].first_cause;
    r->words.count = r->trail.items[keep].first_word;
    while (r->trail.count > keep) {
        const entry *e = &r->trail.items[--r->trail.count];
        r->views.items[e->view].value = e->before;
        r->views.items[e->view].entry = e->previous;
        if (is_bound(r, e->view))
            continue;
        toggle_cycle(r, e->view);
        r->variables.items[e->view / 2].phase = !(e->view & 1);
        ttg_heap_insert(r, e->view / 2);
    }
    while (r->parked.count > 0 && r->parked.items[r->parked.count - 1].count > level)
        ttg_heap_insert(r, r->parked.items[--r->parked.count].first);
    while (r->stale_links.count > 0)
        r->wires[r->stale_links.items[--r->stale_links.count]].stale = false;
    r->levels.count = level;
    r->propagated = (int)ttg_min(r->propagated, keep);
}
