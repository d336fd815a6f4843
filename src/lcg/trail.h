/* Adding facts with their reasons, and taking them back. An inference is made in three steps:
 * `by_rule`, then `because` for each cause, then `ttg_imply`. Whatever returns a bool here and in
 * the propagators returns false on a conflict, which is then the trail's last entry. */
#ifndef TTG_LCG_TRAIL_H
#define TTG_LCG_TRAIL_H

#include "lcg/state.h"

/* Among a rule's arguments: the start of a list of so many items. */
#define LIST_OF(count) (INT64_MIN + (count))
#define IS_LIST(word) ((word) < INT64_MIN / 2)

void ttg_add_words(ttg_lcg *r, const int64_t *words, int count);

/* Further arguments of the rule. */
#define WITH(r, ...)                                                                               \
    ((r)->log ? ttg_add_words(r, (int64_t[]){__VA_ARGS__},                                         \
                              (int)(sizeof((int64_t[]){__VA_ARGS__}) / sizeof(int64_t)))           \
              : (void)0)

static inline void by_rule(ttg_lcg *r, rule id) {
    r->reason =
        (entry){.rule = (uint8_t)id, .first_cause = r->causes.count, .first_word = r->words.count};
}

/* The fact must hold. Root facts need no explaining, except to a checker. */
static inline void because(ttg_lcg *r, fact f) {
    if (r->levels.count > 0 && holds_at_root(r, f))
        r->views.items[f.view].consulted = true;
    else if (r->levels.count > 0 || r->log)
        succeeded(r, TTG_PUSH(r->causes, f));
}

/* At the root it is kept even without a log, since loops are traced along these causes. */
static inline void because_sliding(ttg_lcg *r, fact f) {
    f.slides = true;
    if (r->levels.count == 0)
        succeeded(r, TTG_PUSH(r->causes, f));
    else
        because(r, f);
}

/* A bound past the opposite one says no more than the first such bound, which needs less. */
static inline ttg_time enough(const ttg_lcg *r, int h, int side, ttg_time least) {
    return ttg_min(least, r->tick - value(r, 4 * h + (side ^ 1)));
}

/* The fact does not hold yet; a bound is a multiple of the tick. */
bool ttg_imply(ttg_lcg *r, fact f);
/* Implies the denial of a fact that does not hold, by the nogood whose other facts do. */
bool ttg_deny(ttg_lcg *r, nogood *reason);

static inline bool contradict(ttg_lcg *r) {
    return ttg_imply(r, yes(r->false_variable));
}

/* Opens a level with a fact that neither holds nor is denied. */
bool ttg_suppose(ttg_lcg *r, fact f);
void ttg_backtrack(ttg_lcg *r, int level);

/* The first entry that made the fact hold, or -1 if it held from the start. */
static inline int entry_of(const ttg_lcg *r, fact f) {
    int index = r->views.items[f.view].entry;
    while (index >= 0 && r->trail.items[index].before >= f.least) {
        const entry *e = &r->trail.items[index];
        index = e->skip >= 0 && r->trail.items[e->skip].value >= f.least ? e->skip : e->previous;
    }
    return index;
}

static inline const fact *causes_of(const ttg_lcg *r, int index, int *count) {
    const entry *e = &r->trail.items[index];
    if (e->rule == RULE_CASE && e->nogood) {
        *count = e->nogood->count - 1;
        return e->nogood->facts + 1;
    }
    *count = (index + 1 < r->trail.count ? e[1].first_cause : r->causes.count) - e->first_cause;
    return *count > 0 ? r->causes.items + e->first_cause : NULL;
}

/* A variable in [least, most]; -1 when memory runs out. */
int ttg_add_variable(ttg_lcg *r, variable_kind kind, int subject, ttg_time least, ttg_time most);

#endif
