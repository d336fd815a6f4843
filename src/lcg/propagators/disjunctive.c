/* The rules order and contention: the disjunctive constraint, pair by pair. Of two frames that
 * meet on a link, one ends before the other starts. */
#include "lcg/propagator.h"
#include "lcg/propagators/tie.h"

static void by_pair(ttg_lcg *lcg, rule id, int a, int b) {
    by_rule(lcg, id);
    WITH(lcg, lcg->hops.items[a].message, lcg->hops.items[b].message, lcg->hops.items[a].link);
}

/* Hop i of the pair precedes the other: pushes the later one (LO) or the earlier one (HI). */
static bool keep_apart(ttg_lcg *lcg, const pair *p, int i, int side) {
    tie t = {p->hops[i], p->hops[i ^ 1], lcg->hops.items[p->hops[i]].length};
    if (!tie_binds(lcg, t, side))
        return true;
    by_pair(lcg, RULE_ORDER, t.from, t.to);
    predicate bound = because_of_tie(lcg, t, side);
    because(lcg, yes(p->variable + i));
    return ttg_imply(lcg, bound);
}

static bool cannot_lead(const ttg_lcg *lcg, const pair *p, int i) {
    return holds(lcg, no(p->variable + i)) ||
           lo(lcg, p->hops[i]) + lcg->hops.items[p->hops[i]].length > hi(lcg, p->hops[i ^ 1]);
}

static void because_cannot_lead(ttg_lcg *lcg, const pair *p, int i) {
    int a = p->hops[i], b = p->hops[i ^ 1];
    ttg_time length = lcg->hops.items[a].length, reach = lo(lcg, a) + length - lcg->tick;
    if (reach < hi(lcg, b)) {
        because(lcg, no(p->variable + i));
        return;
    }
    /* Any time from b's latest start to a's earliest end parts them; one that holds at the root
     * saves a reason. */
    ttg_time parting =
        ttg_max(hi(lcg, b), lcg->views.items[4 * a + LO].root_value + length - lcg->tick);
    if (holds_at_root(lcg, not_after(b, reach)))
        parting = ttg_max(parting, -lcg->views.items[4 * b + HI].root_value);
    else if (parting == hi(lcg, b))
        parting = ttg_round_down(parting + (reach - parting) / 2, lcg->tick);
    because(lcg, not_before(a, parting + lcg->tick - length));
    because(lcg, not_after(b, parting));
}

/* Not to precede is to be on the link. */
static bool imply_presence(ttg_lcg *lcg, const pair *p, int i) {
    for (int k = 0; k < 2 && holds(lcg, no(p->variable + i)); k++) {
        if (holds(lcg, used(p->hops[k])))
            continue;
        by_rule(lcg, RULE_STATE);
        because(lcg, no(p->variable + i));
        if (!ttg_imply(lcg, used(p->hops[k])))
            return false;
    }
    return true;
}

static bool exclude_second_order(ttg_lcg *lcg, const pair *p, int i) {
    if (holds(lcg, no(p->variable + (i ^ 1))) || !holds(lcg, used(p->hops[0])) ||
        !holds(lcg, used(p->hops[1])))
        return true;
    by_pair(lcg, RULE_ORDER, p->hops[i], p->hops[i ^ 1]);
    because(lcg, used(p->hops[0]));
    because(lcg, used(p->hops[1]));
    because(lcg, yes(p->variable + i));
    return ttg_imply(lcg, no(p->variable + (i ^ 1)));
}

static bool contend(ttg_lcg *lcg, const pair *p) {
    int meets = p->meeting < 0 ? -1 : lcg->meetings.items[p->meeting].variable;
    if (meets < 0 || holds(lcg, yes(meets))) {
        int i = cannot_lead(lcg, p, 0) ? 0 : 1;
        if (i == 1 && !cannot_lead(lcg, p, 1))
            return true;
        by_pair(lcg, RULE_CONTENTION, p->hops[0], p->hops[1]);
        because_cannot_lead(lcg, p, i);
        if (meets >= 0)
            because(lcg, yes(meets));
        return ttg_imply(lcg, yes(p->variable + (i ^ 1)));
    }
    if (holds(lcg, no(meets)) || !cannot_lead(lcg, p, 0) || !cannot_lead(lcg, p, 1) ||
        !holds(lcg, used(p->hops[0])) || !holds(lcg, used(p->hops[1])))
        return true;
    by_pair(lcg, RULE_CONTENTION, p->hops[0], p->hops[1]);
    for (int i = 0; i < 2; i++) {
        because(lcg, used(p->hops[i]));
        because_cannot_lead(lcg, p, i);
    }
    return ttg_imply(lcg, no(meets));
}

static bool on_pair(ttg_lcg *lcg, int index) {
    const pair *p = &lcg->pairs.items[index];
    lcg->budget->work -= 14;
    if (!(holds(lcg, used(p->hops[0])) && holds(lcg, used(p->hops[1]))) &&
        !(imply_presence(lcg, p, 0) && imply_presence(lcg, p, 1)))
        return false;
    for (int i = 0; i < 2; i++)
        if (holds(lcg, yes(p->variable + i)))
            return exclude_second_order(lcg, p, i) && keep_apart(lcg, p, i, LO) &&
                   keep_apart(lcg, p, i, HI);
    return holds(lcg, unused(p->hops[0])) || holds(lcg, unused(p->hops[1])) || contend(lcg, p);
}

/* A bound of the hop matters to a pair in two ways only: it pushes the other hop along a decided
 * order, or it rules that order out. */
static inline bool on_bound(ttg_lcg *lcg, int h, int side) {
    const hop *p = &lcg->hops.items[h];
    lcg->budget->work -= 3 * p->pairs.count;
    for (const pairing *x = p->pairs.items; x < p->pairs.items + p->pairs.count; x++) {
        if (holds(lcg, yes(side == LO ? x->follows : x->leads)))
            continue;
        ttg_time reach =
            value(lcg, 4 * h + side) + (side == LO ? p : &lcg->hops.items[x->other])->length;
        if (holds(lcg, yes(side == LO ? x->leads : x->follows))) {
            const pair *both = &lcg->pairs.items[x->pair];
            if (reach > value(lcg, 4 * x->other + side) &&
                !keep_apart(lcg, both, (both->hops[0] != h) ^ side, side))
                return false;
        } else if (reach + value(lcg, 4 * x->other + (side ^ 1)) > 0 && !on_pair(lcg, x->pair))
            return false;
    }
    return true;
}

static bool on_earliest(ttg_lcg *lcg, int h) {
    return on_bound(lcg, h, LO);
}

static bool on_latest(ttg_lcg *lcg, int h) {
    return on_bound(lcg, h, HI);
}

static bool on_used(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    for (int i = 0; i < p->pairs.count; i++)
        if (!on_pair(lcg, p->pairs.items[i].pair))
            return false;
    return true;
}

static bool on_meeting(ttg_lcg *lcg, int index) {
    const meeting *meet = &lcg->meetings.items[index];
    for (int i = 0; i < meet->pairs.count; i++)
        if (!on_pair(lcg, meet->pairs.items[i]))
            return false;
    return true;
}

const propagator ttg_disjunctive_propagator = {"disjunctive", .on = {[ON_EARLIEST] = on_earliest,
                                                                     [ON_LATEST] = on_latest,
                                                                     [ON_USED] = on_used,
                                                                     [ON_MEETING] = on_meeting,
                                                                     [ON_ORDER] = on_pair}};
