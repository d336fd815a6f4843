#include "lcg/analyze.h"

#include <stdlib.h>

#include "lcg/heap.h"
#include "lcg/nogoods.h"
#include "lcg/proof_log.h"
#include "lcg/propagate.h"

/* An entry is a premise of the case or derived within it; of the others that are looked at, each
 * follows from the premises or does not. */
enum { UNSEEN, PREMISE, DERIVED, IMPLIED, UNDERIVABLE };

/* The entry behind a predicate, or -1 for one that needs no decision. */
static int source_of(ttg_lcg *lcg, predicate f) {
    if (!holds_at_root(lcg, f))
        return entry_of(lcg, f);
    lcg->views.items[f.view].consulted = true;
    return -1;
}

static void set_mark(ttg_lcg *lcg, int index, int mark, ttg_time needed) {
    entry *e = &lcg->trail.items[index];
    TTG_ASSERT(e->before < needed && needed <= e->value);
    if (e->mark == UNSEEN)
        lcg->marked.items[lcg->marked.count++] = index;
    e->mark = (uint8_t)mark;
    e->needed = needed;
}

/* Makes the predicate a premise; returns whether that adds one on this level. */
static bool require(ttg_lcg *lcg, predicate f, int level) {
    int index = source_of(lcg, f);
    if (index < 0)
        return false;
    entry *e = &lcg->trail.items[index];
    if (e->mark == PREMISE) {
        e->needed = ttg_max(e->needed, f.least);
        return false;
    }
    set_mark(lcg, index, PREMISE, f.least);
    ttg_bump(lcg, f.view / 2);
    if (lcg->pivots && is_bound(lcg, f.view)) {
        lcg->variables.items[f.view / 2].pivot = f;
        ttg_heap_insert(lcg, f.view / 2);
    }

    return e->level == level;
}

static predicate weakened(const entry *e, ttg_time needed, predicate reason) {
    reason.least -= reason.slides ? e->value - needed : 0;
    return reason;
}

static void reward(link_state *link, bool packs) {
    int *credit = packs ? &link->packing_credit : &link->credit;
    *credit = (int)ttg_min(*credit + CREDIT_PER_CONFLICT, MAX_CREDIT);
    link->blame++;
}

/* Replaces a premise by its reasons; returns how many of them are new on this level. */
static int resolve(ttg_lcg *lcg, int index, int level) {
    entry *e = &lcg->trail.items[index];
    int count, added = 0;
    const predicate *reasons = reason_of(lcg, index, &count);
    e->mark = DERIVED;
    if (e->rule == RULE_CASE && e->nogood)
        e->nogood->recent = true;
    if (e->rule == RULE_LOAD)
        reward(&lcg->links[e->load.link], e->load.packs);
    lcg->budget->work -= 30 + 15 * count;
    for (int i = 0; i < count; i++)
        added += require(lcg, weakened(e, e->needed, reasons[i]), level);
    return added;
}

/* The last entry crosses its opposite bound. */
static void open_conflict(ttg_lcg *lcg) {
    int last = lcg->trail.count - 1;
    const entry *e = &lcg->trail.items[last];
    predicate f = {.view = e->view, .least = e->value};
    set_mark(lcg, last, DERIVED, e->value);
    require(lcg, opposite(lcg, f), -1);
    if (is_bound(lcg, f.view))
        require(lcg, used(f.view / 4), -1);
    resolve(lcg, last, -1);
}

/* Returns the one premise that is left on the deepest level, or -1 where there is none at all. */
static int find_first_uip(ttg_lcg *lcg) {
    int index = -1, open = 0;
    for (int i = 1; i < lcg->marked.count; i++)
        index = (int)ttg_max(index, lcg->marked.items[i]);
    if (index < 0)
        return -1;
    int level = lcg->trail.items[index].level;
    for (int i = 1; i < lcg->marked.count; i++)
        open += lcg->trail.items[lcg->marked.items[i]].level == level;
    for (;; index--) {
        if (lcg->trail.items[index].mark != PREMISE)
            continue;
        if (open == 1)
            return index;
        open += resolve(lcg, index, level) - 1;
    }
}

/* Whether so much of the entry follows from the other premises. */
static bool is_derivable(ttg_lcg *lcg, int index, ttg_time needed, int depth) {
    const entry *e = &lcg->trail.items[index];
    if (e->rule == RULE_DECISION || depth > MINIMIZE_DEPTH)
        return false;
    int count;
    const predicate *reasons = reason_of(lcg, index, &count);
    for (int i = 0; i < count; i++) {
        predicate reason = weakened(e, needed, reasons[i]);
        int source = source_of(lcg, reason);
        lcg->budget->work -= 12;
        if (source < 0)
            continue;
        const entry *s = &lcg->trail.items[source];
        if (s->mark == UNSEEN)
            set_mark(lcg, source,
                     is_derivable(lcg, source, s->value, depth + 1) ? IMPLIED : UNDERIVABLE,
                     s->value);
        if (s->mark == UNDERIVABLE || s->needed < reason.least)
            return false;
    }
    return true;
}

/* Takes into the case the implied entries that a dropped premise rests on. */
static void adopt_reason(ttg_lcg *lcg, int index) {
    entry *e = &lcg->trail.items[index];
    int count;
    const predicate *reasons = reason_of(lcg, index, &count);
    e->mark = DERIVED;
    for (int i = 0; lcg->log && i < count; i++) {
        int source = source_of(lcg, weakened(e, e->needed, reasons[i]));
        if (source >= 0 && lcg->trail.items[source].mark == IMPLIED)
            adopt_reason(lcg, source);
    }
}

static void minimize(ttg_lcg *lcg, int uip) {
    for (int i = 0, count = lcg->marked.count; i < count; i++) {
        int index = lcg->marked.items[i];
        const entry *e = &lcg->trail.items[index];
        if (e->mark == PREMISE && index != uip && is_derivable(lcg, index, e->needed, 0))
            adopt_reason(lcg, index);
    }
}

static bool has_stronger_premise(const ttg_lcg *lcg, int index) {
    for (int later = lcg->views.items[lcg->trail.items[index].view].entry; later > index;
         later = lcg->trail.items[later].previous)
        if (lcg->trail.items[later].mark == PREMISE)
            return true;
    return false;
}

static int by_index(const void *left, const void *right) {
    return *(const int *)left - *(const int *)right;
}

/* Fills `learned` with the premises, the latest first, and `scratch` with the derived entries,
 * the earliest first. Returns on how many levels the premises lie. */
static int collect(ttg_lcg *lcg, int *backjump) {
    int glue = 0, level = -1, kept = 0;
    lcg->learned.count = lcg->scratch.count = *backjump = 0;
    for (int i = 0; i < lcg->marked.count; i++) {
        int index = lcg->marked.items[i], mark = lcg->trail.items[index].mark;
        if (mark == PREMISE || (mark == DERIVED && lcg->log))
            lcg->scratch.items[lcg->scratch.count++] = index;
    }
    qsort(lcg->scratch.items, (size_t)lcg->scratch.count, sizeof(int), by_index);
    for (int i = lcg->scratch.count - 1; i >= 0; i--) {
        const entry *e = &lcg->trail.items[lcg->scratch.items[i]];
        if (e->mark != PREMISE || has_stronger_premise(lcg, lcg->scratch.items[i]))
            continue;
        if (lcg->learned.count == 1)
            *backjump = e->level;
        glue += e->level != level;
        level = e->level;
        lcg->learned.items[lcg->learned.count++] = (predicate){.view = e->view, .least = e->needed};
    }
    for (int i = 0; i < lcg->scratch.count; i++)
        if (lcg->trail.items[lcg->scratch.items[i]].mark == DERIVED)
            lcg->scratch.items[kept++] = lcg->scratch.items[i];
    lcg->scratch.count = kept;
    return glue;
}

/* Backjumps and denies the learned nogood. False where that is a conflict again, or where it sets
 * `refuted` or `failed`. */
static bool learn(ttg_lcg *lcg) {
    int room =
        lcg->trail.count - (lcg->levels.count > 0 ? lcg->levels.items[0] : lcg->trail.count - 1);
    lcg->marked.count = lcg->learned.count = lcg->scratch.count = 0;
    if (lcg->failed ||
        !succeeded(lcg, TTG_RESERVE(lcg->marked, room) && TTG_RESERVE(lcg->learned, room) &&
                            TTG_RESERVE(lcg->scratch, room)))
        return false;
    lcg->statistics.conflicts++;
    open_conflict(lcg);
    int uip = find_first_uip(lcg), backjump;
    minimize(lcg, uip);
    int glue = collect(lcg, &backjump);
    int number = ttg_log_case(lcg);
    lcg->statistics.glue += glue;
    for (int i = 0; i < lcg->marked.count; i++)
        lcg->trail.items[lcg->marked.items[i]].mark = UNSEEN;
    ttg_decay(lcg);
    lcg->refuted = uip < 0 && !lcg->failed;
    if (uip < 0 || lcg->failed)
        return false;
    ttg_backtrack(lcg, backjump);
    return ttg_add_nogood(lcg, glue, number);
}

bool ttg_recover(ttg_lcg *lcg, bool consistent) {
    while (!lcg->refuted && !lcg->failed && !(consistent && ttg_propagate(lcg)))
        consistent = learn(lcg);
    return can_go_on(lcg);
}
