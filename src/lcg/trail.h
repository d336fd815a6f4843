/* The trail: the predicates in the order in which they came to hold, each with its reason. An
 * inference is made in three steps: `by_rule`, then `because` for each reason, then `ttg_imply`.
 * Whatever returns a bool here and in the propagators returns false on a conflict, which is then
 * the trail's last entry. */
#ifndef TTG_LCG_TRAIL_H
#define TTG_LCG_TRAIL_H

#include "lcg/state.h"

/* Among a rule's arguments: the start of a list of so many items. */
#define LIST_OF(count) (INT64_MIN + (count))
#define IS_LIST(word) ((word) < INT64_MIN / 2)

void ttg_add_arguments(ttg_lcg *lcg, const int64_t *arguments, int count);

/* Further arguments of the rule. */
#define WITH(lcg, ...)                                                                             \
    ((lcg)->log ? ttg_add_arguments(lcg, (int64_t[]){__VA_ARGS__},                                 \
                                    (int)(sizeof((int64_t[]){__VA_ARGS__}) / sizeof(int64_t)))     \
                : (void)0)

static inline void by_rule(ttg_lcg *lcg, rule id) {
    lcg->next = (entry){.rule = (uint8_t)id,
                        .first_reason = lcg->reasons.count,
                        .first_argument = lcg->arguments.count};
}

/* The predicate must hold. Root predicates need no explaining, except to a checker. */
static inline void because(ttg_lcg *lcg, predicate f) {
    TTG_ASSERT(holds(lcg, f));
    if (lcg->levels.count > 0 && holds_at_root(lcg, f))
        lcg->views.items[f.view].consulted = true;
    else if (lcg->levels.count > 0 || lcg->log)
        succeeded(lcg, TTG_PUSH(lcg->reasons, f));
}

/* At the root it is kept even without a log, since loops are traced along these reasons. */
static inline void because_sliding(ttg_lcg *lcg, predicate f) {
    f.slides = true;
    if (lcg->levels.count == 0)
        succeeded(lcg, TTG_PUSH(lcg->reasons, f));
    else
        because(lcg, f);
}

/* A bound past the opposite one says no more than the first such bound, which needs less. */
static inline ttg_time enough(const ttg_lcg *lcg, int h, int side, ttg_time least) {
    return ttg_min(least, lcg->tick - value(lcg, 4 * h + (side ^ 1)));
}

/* The predicate does not hold yet; a bound is a multiple of the tick. */
bool ttg_imply(ttg_lcg *lcg, predicate f);
/* Implies the denial of a predicate that does not hold, by the nogood whose other predicates do. */
bool ttg_deny(ttg_lcg *lcg, nogood *reason);

static inline bool contradict(ttg_lcg *lcg) {
    return ttg_imply(lcg, yes(lcg->false_variable));
}

/* Opens a level with a predicate that neither holds nor is denied. */
bool ttg_push_decision(ttg_lcg *lcg, predicate f);
void ttg_backtrack(ttg_lcg *lcg, int level);

/* The first entry that made the predicate hold, or -1 if it held from the start. */
static inline int entry_of(const ttg_lcg *lcg, predicate f) {
    int index = lcg->views.items[f.view].entry;
    while (index >= 0 && lcg->trail.items[index].before >= f.least) {
        const entry *e = &lcg->trail.items[index];
        index = e->skip >= 0 && lcg->trail.items[e->skip].value >= f.least ? e->skip : e->previous;
    }
    return index;
}

static inline const predicate *reason_of(const ttg_lcg *lcg, int index, int *count) {
    const entry *e = &lcg->trail.items[index];
    if (e->rule == RULE_CASE && e->nogood) {
        *count = e->nogood->count - 1;
        return e->nogood->predicates + 1;
    }
    *count =
        (index + 1 < lcg->trail.count ? e[1].first_reason : lcg->reasons.count) - e->first_reason;
    return *count > 0 ? lcg->reasons.items + e->first_reason : NULL;
}

/* Asks for the event ON_LINK. */
static inline void mark_stale(ttg_lcg *lcg, int link) {
    if (lcg->energetic && !lcg->links[link].stale &&
        succeeded(lcg, TTG_PUSH(lcg->stale_links, link)))
        lcg->links[link].stale = true;
}

/* A variable in [least, most]; -1 when memory runs out. */
int ttg_add_variable(ttg_lcg *lcg, variable_kind kind, int subject, ttg_time least, ttg_time most);

#endif
