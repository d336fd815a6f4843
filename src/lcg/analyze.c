/* Conflict analysis: replaces facts by their causes until one is left on the deepest level. */
#include <stdlib.h>

#include "lcg/heap.h"
#include "lcg/nogoods.h"
#include "lcg/proof_log.h"

/* An entry is a premise of the case or derived within it; of the others that are looked at, each
 * follows from the premises or does not. */
enum { UNSEEN, PREMISE, DERIVED, IMPLIED, UNDERIVABLE };

/* The entry behind a fact, or -1 for one that needs no supposition. */
static int source_of(ttg_lcg *r, fact f) {
    if (!holds_at_root(r, f))
        return entry_of(r, f);
    r->views.items[f.view].consulted = true;
    return -1;
}

static void set_mark(ttg_lcg *r, int index, int mark, ttg_time needed) {
    entry *e = &r->trail.items[index];
    if (e->mark == UNSEEN)
        r->marked.items[r->marked.count++] = index;
    e->mark = (uint8_t)mark;
    e->needed = needed;
}

/* Makes the fact a premise; returns whether that adds one on this level. */
static bool require(ttg_lcg *r, fact f, int level) {
    int index = source_of(r, f);
    if (index < 0)
        return false;
    entry *e = &r->trail.items[index];
    if (e->mark == PREMISE) {
        e->needed = ttg_max(e->needed, f.least);
        return false;
    }
    set_mark(r, index, PREMISE, f.least);
    ttg_bump(r, f.view / 2);

    return e->level == level;
}

static fact cause_for(const entry *e, ttg_time needed, fact cause) {
    cause.least -= cause.slides ? e->value - needed : 0;
    return cause;
}

/* Replaces a premise by its causes; returns how many of them are new on this level. */
static int resolve(ttg_lcg *r, int index, int level) {
    entry *e = &r->trail.items[index];
    int count, added = 0;
    const fact *causes = causes_of(r, index, &count);
    e->mark = DERIVED;
    if (e->rule == RULE_CASE && e->nogood)
        e->nogood->recent = true;
    if (e->rule == RULE_LOAD)
        *e->credit = (int)ttg_min(*e->credit + 20, 2000);
    r->budget->work -= 30 + 15 * count;
    for (int i = 0; i < count; i++)
        added += require(r, cause_for(e, e->needed, causes[i]), level);
    return added;
}

/* The last entry crosses its opposite bound. */
static void open_conflict(ttg_lcg *r) {
    int last = r->trail.count - 1;
    const entry *e = &r->trail.items[last];
    fact f = {.view = e->view, .least = e->value};
    set_mark(r, last, DERIVED, e->value);
    require(r, opposite(r, f), -1);
    if (is_bound(r, f.view))
        require(r, used(f.view / 4), -1);
    resolve(r, last, -1);
}

/* Returns the one premise that is left on the deepest level, or -1 where there is none at all. */
static int find_turning_point(ttg_lcg *r) {
    int index = -1, open = 0;
    for (int i = 1; i < r->marked.count; i++)
        index = (int)ttg_max(index, r->marked.items[i]);
    if (index < 0)
        return -1;
    int level = r->trail.items[index].level;
    for (int i = 1; i < r->marked.count; i++)
        open += r->trail.items[r->marked.items[i]].level == level;
    for (;; index--) {
        if (r->trail.items[index].mark != PREMISE)
            continue;
        if (open == 1)
            return index;
        open += resolve(r, index, level) - 1;
    }
}

/* Whether so much of the entry follows from the other premises. */
static bool is_derivable(ttg_lcg *r, int index, ttg_time needed, int depth) {
    const entry *e = &r->trail.items[index];
    if (e->rule == RULE_SUPPOSED || depth > 24)
        return false;
    int count;
    const fact *causes = causes_of(r, index, &count);
    for (int i = 0; i < count; i++) {
        fact cause = cause_for(e, needed, causes[i]);
        int source = source_of(r, cause);
        r->budget->work -= 12;
        if (source < 0)
            continue;
        const entry *s = &r->trail.items[source];
        if (s->mark == UNSEEN)
            set_mark(r, source,
                     is_derivable(r, source, s->value, depth + 1) ? IMPLIED : UNDERIVABLE,
                     s->value);
        if (s->mark == UNDERIVABLE || s->needed < cause.least)
            return false;
    }
    return true;
}

/* Takes into the case the implied entries that a dropped premise rests on. */
static void adopt_causes(ttg_lcg *r, int index) {
    entry *e = &r->trail.items[index];
    int count;
    const fact *causes = causes_of(r, index, &count);
    e->mark = DERIVED;
    for (int i = 0; r->log && i < count; i++) {
        int source = source_of(r, cause_for(e, e->needed, causes[i]));
        if (source >= 0 && r->trail.items[source].mark == IMPLIED)
            adopt_causes(r, source);
    }
}

static void drop_derivable_premises(ttg_lcg *r, int turn) {
    for (int i = 0, count = r->marked.count; i < count; i++) {
        int index = r->marked.items[i];
        const entry *e = &r->trail.items[index];
        if (e->mark == PREMISE && index != turn && is_derivable(r, index, e->needed, 0))
            adopt_causes(r, index);
    }
}

static bool has_stronger_premise(const ttg_lcg *r, int index) {
    for (int later = r->views.items[r->trail.items[index].view].entry; later > index;
         later = r->trail.items[later].previous)
        if (r->trail.items[later].mark == PREMISE)
            return true;
    return false;
}

static int by_index(const void *left, const void *right) {
    return *(const int *)left - *(const int *)right;
}

/* Fills `learned` with the premises, the latest first, and `scratch` with the derived entries,
 * the earliest first. Returns on how many levels the premises lie. */
static int collect(ttg_lcg *r, int *backjump) {
    int glue = 0, level = -1, kept = 0;
    r->learned.count = r->scratch.count = *backjump = 0;
    for (int i = 0; i < r->marked.count; i++) {
        int index = r->marked.items[i], mark = r->trail.items[index].mark;
        if (mark == PREMISE || (mark == DERIVED && r->log))
            r->scratch.items[r->scratch.count++] = index;
    }
    qsort(r->scratch.items, (size_t)r->scratch.count, sizeof(int), by_index);
    for (int i = r->scratch.count - 1; i >= 0; i--) {
        const entry *e = &r->trail.items[r->scratch.items[i]];
        if (e->mark != PREMISE || has_stronger_premise(r, r->scratch.items[i]))
            continue;
        if (r->learned.count == 1)
            *backjump = e->level;
        glue += e->level != level;
        level = e->level;
        r->learned.items[r->learned.count++] = (fact){.view = e->view, .least = e->needed};
    }
    for (int i = 0; i < r->scratch.count; i++)
        if (r->trail.items[r->scratch.items[i]].mark == DERIVED)
            r->scratch.items[kept++] = r->scratch.items[i];
    r->scratch.count = kept;
    return glue;
}

bool ttg_learn(ttg_lcg *r) {
    int room = r->trail.count - (r->levels.count > 0 ? r->levels.items[0] : r->trail.count - 1);
    r->marked.count = r->learned.count = r->scratch.count = 0;
    if (r->failed || !succeeded(r, TTG_RESERVE(r->marked, room) && TTG_RESERVE(r->learned, room) &&
                                       TTG_RESERVE(r->scratch, room)))
        return false;
    r->conflicts++;
    open_conflict(r);
    int turn = find_turning_point(r), backjump;
    drop_derivable_premises(r, turn);
    int glue = collect(r, &backjump);
    int number = ttg_log_case(r);
    for (int i = 0; i < r->marked.count; i++)
        r->trail.items[r->marked.items[i]].mark = UNSEEN;
    ttg_decay(r);
    r->refuted = turn < 0 && !r->failed;
    if (turn < 0 || r->failed)
        return false;
    ttg_backtrack(r, backjump);
    return ttg_add_nogood(r, glue, number);
}
