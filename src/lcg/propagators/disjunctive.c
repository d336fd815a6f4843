/* The rules order and contention. */
#include "lcg/heap.h"
#include "lcg/propagators/rules.h"

static void by_pair(ttg_lcg *r, rule id, int a, int b) {
    by_rule(r, id);
    WITH(r, r->hops.items[a].message, r->hops.items[b].message, r->hops.items[a].link);
}

/* Hop i of the pair precedes the other: pushes the later one (LO) or the earlier one (HI). */
static bool keep_apart(ttg_lcg *r, const pair *p, int i, int side) {
    int from = p->hops[i ^ side], to = p->hops[i ^ side ^ 1];
    ttg_time length = r->hops.items[p->hops[i]].length;
    ttg_time least = value(r, 4 * from + side) + length;
    if (least <= value(r, 4 * to + side) || !holds(r, used(from)))
        return true;
    least = enough(r, to, side, least);
    by_pair(r, RULE_ORDER, p->hops[i], p->hops[i ^ 1]);
    because_sliding(r, side_at_least(from, side, least - length));
    because(r, used(from));
    because(r, yes(p->variable + i));
    return ttg_imply(r, side_at_least(to, side, least));
}

static bool cannot_lead(const ttg_lcg *r, const pair *p, int i) {
    return holds(r, no(p->variable + i)) ||
           lo(r, p->hops[i]) + r->hops.items[p->hops[i]].length > hi(r, p->hops[i ^ 1]);
}

static void because_cannot_lead(ttg_lcg *r, const pair *p, int i) {
    int a = p->hops[i], b = p->hops[i ^ 1];
    ttg_time length = r->hops.items[a].length, reach = lo(r, a) + length - r->tick;
    if (reach < hi(r, b)) {
        because(r, no(p->variable + i));
        return;
    }
    /* Any time from b's latest start to a's earliest end parts them; one that holds at the root
     * saves a cause. */
    ttg_time parting = ttg_max(hi(r, b), r->views.items[4 * a + LO].root_value + length - r->tick);
    if (holds_at_root(r, not_after(b, reach)))
        parting = ttg_max(parting, -r->views.items[4 * b + HI].root_value);
    else if (parting == hi(r, b))
        parting = ttg_round_down(parting + (reach - parting) / 2, r->tick);
    because(r, not_before(a, parting + r->tick - length));
    because(r, not_after(b, parting));
}

/* Not to precede is to be on the link. */
static bool imply_presence(ttg_lcg *r, const pair *p, int i) {
    for (int k = 0; k < 2 && holds(r, no(p->variable + i)); k++) {
        if (holds(r, used(p->hops[k])))
            continue;
        by_rule(r, RULE_STATE);
        because(r, no(p->variable + i));
        if (!ttg_imply(r, used(p->hops[k])))
            return false;
    }
    return true;
}

static bool exclude_second_order(ttg_lcg *r, const pair *p, int i) {
    if (holds(r, no(p->variable + (i ^ 1))) || !holds(r, used(p->hops[0])) ||
        !holds(r, used(p->hops[1])))
        return true;
    by_pair(r, RULE_ORDER, p->hops[i], p->hops[i ^ 1]);
    because(r, used(p->hops[0]));
    because(r, used(p->hops[1]));
    because(r, yes(p->variable + i));
    return ttg_imply(r, no(p->variable + (i ^ 1)));
}

static bool contend(ttg_lcg *r, const pair *p) {
    int meets = p->meeting < 0 ? -1 : r->meetings.items[p->meeting].variable;
    if (meets < 0 || holds(r, yes(meets))) {
        int i = cannot_lead(r, p, 0) ? 0 : 1;
        if (i == 1 && !cannot_lead(r, p, 1))
            return true;
        by_pair(r, RULE_CONTENTION, p->hops[0], p->hops[1]);
        because_cannot_lead(r, p, i);
        if (meets >= 0)
            because(r, yes(meets));
        return ttg_imply(r, yes(p->variable + (i ^ 1)));
    }
    if (holds(r, no(meets)) || !cannot_lead(r, p, 0) || !cannot_lead(r, p, 1) ||
        !holds(r, used(p->hops[0])) || !holds(r, used(p->hops[1])))
        return true;
    by_pair(r, RULE_CONTENTION, p->hops[0], p->hops[1]);
    for (int i = 0; i < 2; i++) {
        because(r, used(p->hops[i]));
        because_cannot_lead(r, p, i);
    }
    return ttg_imply(r, no(meets));
}

bool ttg_update_pair(ttg_lcg *r, int index) {
    const pair *p = &r->pairs.items[index];
    r->budget->work -= 14;
    if (!(holds(r, used(p->hops[0])) && holds(r, used(p->hops[1]))) &&
        !(imply_presence(r, p, 0) && imply_presence(r, p, 1)))
        return false;
    for (int i = 0; i < 2; i++)
        if (holds(r, yes(p->variable + i)))
            return exclude_second_order(r, p, i) && keep_apart(r, p, i, LO) &&
                   keep_apart(r, p, i, HI);
    return holds(r, unused(p->hops[0])) || holds(r, unused(p->hops[1])) || contend(r, p);
}

static int meeting_of(ttg_lcg *r, int m, int n, int64_t gcd) {
    stream *a = &r->streams[m], *b = &r->streams[n];
    for (int i = 0; i < a->meetings.count; i++) {
        const meeting *known = &r->meetings.items[a->meetings.items[i]];
        if (known->messages[0] == n || known->messages[1] == n)
            return a->meetings.items[i];
    }
    int index = r->meetings.count, var = ttg_add_variable(r, VAR_MEETS, index, 0, 1);
    if (var < 0 || !succeeded(r, TTG_PUSH(r->meetings, (meeting){{m, n}, var, .gcd = gcd}) &&
                                     TTG_PUSH(a->meetings, index) && TTG_PUSH(b->meetings, index)))
        return -1;
    r->variables.items[var].phase = (a->guess - b->guess) % gcd == 0;
    ttg_heap_insert(r, var);
    return index;
}

/* A neighbourhood writes no proof, so it may also take fixed cycles for granted. */
static bool always_meet(const ttg_lcg *r, int m, int n, int64_t gcd) {
    const stream *a = &r->streams[m], *b = &r->streams[n];
    return gcd == 1 || (r->loose && a->cycle_count == 1 && b->cycle_count == 1 &&
                        (a->first_cycle - b->first_cycle) % gcd == 0);
}

int ttg_pair_of(ttg_lcg *r, int a, int b) {
    hop *first = &r->hops.items[a], *second = &r->hops.items[b];
    for (int i = 0; i < first->pairs.count; i++) {
        const pair *known = &r->pairs.items[first->pairs.items[i]];
        if (known->hops[0] == b || known->hops[1] == b)
            return first->pairs.items[i];
    }
    int64_t gcd = ttg_gcd(r->streams[first->message].period, r->streams[second->message].period);
    int meet = always_meet(r, first->message, second->message, gcd)
                   ? -1
                   : meeting_of(r, first->message, second->message, gcd);
    int index = r->pairs.count, var = ttg_add_variable(r, VAR_PRECEDES, index, 0, 1);
    ttg_add_variable(r, VAR_PRECEDES, index, 0, 1);
    if (r->failed ||
        !succeeded(r, TTG_PUSH(r->pairs, (pair){{a, b}, var, meet}) &&
                          TTG_PUSH(first->pairs, index) && TTG_PUSH(second->pairs, index) &&
                          (meet < 0 || TTG_PUSH(r->meetings.items[meet].pairs, index))))
        return -1;
    bool guessed = first->guess >= 0 && second->guess >= 0;
    bool leads =
        guessed ? first->guess <= second->guess : hi(r, a) + lo(r, a) <= hi(r, b) + lo(r, b);
    for (int i = 0; i < 2; i++) {
        r->variables.items[var + i].phase = leads == (i == 0);
        ttg_heap_insert(r, var + i);
    }
    return index;
}
