#include "lcg/trail.h"

#include <string.h>

#include "lcg/heap.h"

void ttg_add_arguments(ttg_lcg *lcg, const int64_t *arguments, int count) {
    if (!succeeded(lcg, TTG_RESERVE(lcg->arguments, count)))
        return;
    memcpy(lcg->arguments.items + lcg->arguments.count, arguments,
           (size_t)count * sizeof *arguments);
    lcg->arguments.count += count;
}

int ttg_add_variable(ttg_lcg *lcg, variable_kind kind, int subject, ttg_time least, ttg_time most) {
    if (!succeeded(lcg, TTG_RESERVE(lcg->variables, 1) && TTG_RESERVE(lcg->views, 2) &&
                            TTG_RESERVE(lcg->heap, lcg->variables.count + 1 - lcg->heap.count)))
        return -1;
    lcg->views.items[lcg->views.count++] = (view){.value = least, .root_value = least, .entry = -1};
    lcg->views.items[lcg->views.count++] = (view){.value = -most, .root_value = -most, .entry = -1};
    lcg->variables.items[lcg->variables.count] =
        (variable){.kind = kind, .subject = subject, .position = -1};
    return lcg->variables.count++;
}

/* Keeps a message's `allowed` in step with its variables, on the way in and out. */
static void toggle_cycle(ttg_lcg *lcg, int v) {
    const variable *var = &lcg->variables.items[v / 2];
    if (!(v & 1) || var->kind != VAR_CYCLE)
        return;
    const ttg_message *message = &lcg->problem->messages[var->subject];
    for (int c = 0; c < message->copies; c++) {
        message_state *s = &lcg->messages[message->siblings[c]];
        s->allowed ^= UINT64_C(1) << (v / 2 - s->cycle_variable);
    }
}

static bool push(ttg_lcg *lcg, predicate f) {
    if (lcg->failed || !succeeded(lcg, TTG_RESERVE(lcg->trail, 1)))
        return false;
    TTG_ASSERT(!holds(lcg, f));
    TTG_ASSERT(!is_bound(lcg, f.view) || f.least >= TTG_NEVER || f.least % lcg->tick == 0);
    view *v = &lcg->views.items[f.view];
    entry *e = &lcg->trail.items[lcg->trail.count];
    *e = lcg->next;
    e->view = f.view;
    e->value = f.least;
    e->before = v->value;
    e->previous = v->entry;
    e->level = lcg->levels.count;
    if (v->entry >= 0 && lcg->trail.items[v->entry].level == e->level)
        e->rises = (uint8_t)(lcg->trail.items[v->entry].rises + 1);
    e->skip = e->rises % 32 == 0 ? v->entry : lcg->trail.items[v->entry].skip;
    v->entry = lcg->trail.count++;
    v->value = f.least;
    lcg->budget->work -= 40;
    if (f.view >= 4 * lcg->hops.count)
        toggle_cycle(lcg, f.view);
    return true;
}

static void settle(ttg_lcg *lcg, predicate f) {
    if (lcg->levels.count == 0)
        lcg->views.items[f.view].root_value = f.least;
}

static bool vacate(ttg_lcg *lcg, int h) {
    lcg->messages[lcg->hops.items[h].message].rerouted = true;
    for (int side = LO; side <= HI; side++) {
        by_rule(lcg, RULE_VACUOUS);
        because(lcg, unused(h));
        if (!push(lcg, side_at_least(h, side, TTG_NEVER)))
            return false;
        settle(lcg, side_at_least(h, side, TTG_NEVER));
    }
    return true;
}

bool ttg_imply(ttg_lcg *lcg, predicate f) {
    int h = f.view / 4;
    bool crossed = holds(lcg, opposite(lcg, f));
    if (!push(lcg, f) || (crossed && (!is_bound(lcg, f.view) || holds(lcg, used(h)))))
        return false;
    settle(lcg, f);
    if (crossed) {
        by_rule(lcg, RULE_STATE);
        because(lcg, f);
        because(lcg, opposite(lcg, f));
        return ttg_imply(lcg, unused(h));
    }
    return h >= lcg->hops.count || f.view != unused(h).view || vacate(lcg, h);
}

static void by_nogood(ttg_lcg *lcg, nogood *reason) {
    by_rule(lcg, RULE_CASE);
    WITH(lcg, reason->number);
    if (lcg->levels.count > 0)
        lcg->next.nogood = reason;
    else /* the root's reasons must outlive the nogoods */
        for (int i = 1; i < reason->count; i++)
            because(lcg, reason->predicates[i]);
}

bool ttg_deny(ttg_lcg *lcg, nogood *reason) {
    predicate f = reason->predicates[0];
    if (is_bound(lcg, f.view) && !holds(lcg, used(f.view / 4))) {
        by_nogood(lcg, reason);
        if (!ttg_imply(lcg, used(f.view / 4)))
            return false;
    }
    if (holds(lcg, opposite(lcg, f)))
        return true;
    by_nogood(lcg, reason);
    return ttg_imply(lcg, opposite(lcg, f));
}

bool ttg_push_decision(ttg_lcg *lcg, predicate f) {
    TTG_ASSERT(lcg->propagated == lcg->trail.count);
    if (!succeeded(lcg, TTG_PUSH(lcg->levels, lcg->trail.count)))
        return false;
    by_rule(lcg, RULE_DECISION);
    return ttg_imply(lcg, f);
}

void ttg_backtrack(ttg_lcg *lcg, int level) {
    if (lcg->levels.count <= level)
        return;
    int keep = lcg->levels.items[level];
    lcg->reasons.count = lcg->trail.items[keep].first_reason;
    lcg->arguments.count = lcg->trail.items[keep].first_argument;
    while (lcg->trail.count > keep) {
        const entry *e = &lcg->trail.items[--lcg->trail.count];
        TTG_ASSERT(lcg->views.items[e->view].entry == lcg->trail.count && e->level > level);
        lcg->views.items[e->view].value = e->before;
        lcg->views.items[e->view].entry = e->previous;
        if (is_bound(lcg, e->view))
            continue;
        toggle_cycle(lcg, e->view);
        lcg->variables.items[e->view / 2].phase = !(e->view & 1);
        ttg_heap_insert(lcg, e->view / 2);
    }
    while (lcg->parked.count > 0 && lcg->parked.items[lcg->parked.count - 1].count > level)
        ttg_heap_insert(lcg, lcg->parked.items[--lcg->parked.count].first);
    while (lcg->stale_links.count > 0)
        lcg->links[lcg->stale_links.items[--lcg->stale_links.count]].stale = false;
    lcg->levels.count = level;
    lcg->propagated = (int)ttg_min(lcg->propagated, keep);
}
