#include "lcg/decide.h"

#include "lcg/ends.h"
#include "lcg/heap.h"
#include "lcg/pairs.h"
#include "lcg/propagators/queue.h"

static predicate by_phase(const ttg_lcg *lcg, int var) {
    return lcg->variables.items[var].phase ? yes(var) : no(var);
}

static bool may_collide(const ttg_lcg *lcg, int a, int b) {
    return lo(lcg, a) < hi(lcg, b) + lcg->hops.items[b].length &&
           lo(lcg, b) < hi(lcg, a) + lcg->hops.items[a].length;
}

static bool decide_pair(const ttg_lcg *lcg, const pair *p, predicate *decision) {
    int meets = p->meeting < 0 ? -1 : lcg->meetings.items[p->meeting].variable;
    if (holds(lcg, yes(p->variable)) || holds(lcg, yes(p->variable + 1)) ||
        (meets >= 0 && holds(lcg, no(meets))) || !may_collide(lcg, p->hops[0], p->hops[1]))
        return false;
    int i = holds(lcg, no(p->variable)) ||
            (!holds(lcg, no(p->variable + 1)) && !lcg->variables.items[p->variable].phase &&
             lcg->variables.items[p->variable + 1].phase);
    *decision = meets >= 0 && is_open(lcg, meets) ? by_phase(lcg, meets) : yes(p->variable + i);
    return true;
}

static bool decide_variable(const ttg_lcg *lcg, int var, predicate *decision) {
    const variable *v = &lcg->variables.items[var];

    if (v->kind == VAR_OFFSET) {
        *decision = opposite(lcg, v->pivot);
        decision->slides = false;
        return holds(lcg, used(v->subject)) && !holds(lcg, v->pivot) &&
               !holds(lcg, opposite(lcg, v->pivot));
    }
    if (!is_open(lcg, var))
        return false;
    if (v->kind == VAR_PRECEDES)
        return decide_pair(lcg, &lcg->pairs.items[v->subject], decision);
    *decision = by_phase(lcg, var);
    return true;
}

static bool collide(const ttg_lcg *lcg, int a, int b) {
    const message_state *s = &lcg->messages[lcg->hops.items[a].message];
    const message_state *t = &lcg->messages[lcg->hops.items[b].message];
    bool apart = lo(lcg, a) >= lo(lcg, b) + lcg->hops.items[b].length ||
                 lo(lcg, b) >= lo(lcg, a) + lcg->hops.items[a].length;
    if (apart &&
        !(lcg->problem->nodes[lcg->hops.items[a].from].in_order && ttg_overtakes(lcg, a, b)))
        return false;
    return s->allowed && t->allowed
               ? ttg_cycles_meet(s->period, cycle_of(s), t->period, cycle_of(t))
               : ttg_gcd(s->period, t->period) == 1;
}

/* Pairs each frame on the link with one that it collides with. */
static bool pair_collisions(ttg_lcg *lcg, int link) {
    range hops = lcg->links[link].hops;
    lcg->scratch.count = 0;
    for (int i = hops.first; i < hops.first + hops.count; i++)
        if (holds(lcg, used(lcg->link_hops[i])) &&
            !succeeded(lcg, TTG_PUSH(lcg->scratch, lcg->link_hops[i])))
            return false;
    lcg->budget->work -= 3 * hops.count + 2 * (int64_t)lcg->scratch.count * lcg->scratch.count;
    for (int i = 1; i < lcg->scratch.count; i++)
        for (int k = i - 1; k >= 0; k--)
            if (collide(lcg, lcg->scratch.items[i], lcg->scratch.items[k])) {
                int index = ttg_pair_of(lcg, lcg->scratch.items[i], lcg->scratch.items[k]);
                if (index < 0 || !succeeded(lcg, TTG_PUSH(lcg->new_pairs, index)))
                    return false;
                break;
            }
    return lcg->new_pairs.count > 0;
}

static choice repair(ttg_lcg *lcg, flaw found, predicate *decision) {
    if (lcg->new_pairs.count > 0 || lcg->failed)
        return REFINED;
    if (found.ranks || found.variable >= 0) {
        *decision = found.ranks ? found.rank : yes(found.variable);
        return DECIDED;
    }
    int known = lcg->pairs.count, index = ttg_pair_of(lcg, found.hops[0], found.hops[1]);
    if (index >= 0 && index < known && decide_pair(lcg, &lcg->pairs.items[index], decision))
        return DECIDED;
    succeeded(lcg, index >= 0 && TTG_PUSH(lcg->new_pairs, index));
    return REFINED;
}

static bool is_hot(const ttg_lcg *lcg, int var) {
    return lcg->variables.items[var].activity > COLD_ACTIVITY * lcg->bump;
}

/* Takes the most active variable that is worth deciding; with `hot`, only a recently active one. */
static bool decide_by_activity(ttg_lcg *lcg, bool hot, predicate *decision) {
    while (lcg->heap.count > 0 && (!hot || is_hot(lcg, lcg->heap.items[0]))) {
        int var = lcg->heap.items[0];
        if (decide_variable(lcg, var, decision))
            return true;
        ttg_heap_pop(lcg);
        if (lcg->variables.items[var].kind == VAR_OFFSET || is_open(lcg, var))
            succeeded(lcg, TTG_PUSH(lcg->parked, (range){var, lcg->levels.count}));
    }
    return false;
}

choice ttg_next_decision(ttg_lcg *lcg, predicate *decision) {
    flaw found;
    if (decide_by_activity(lcg, true, decision))
        return DECIDED;
    if (ttg_find_flaw_at_ends(lcg, &found))
        return repair(lcg, found, decision);
    if (!lcg->ends_only && decide_by_activity(lcg, false, decision))
        return DECIDED;
    for (int i = 0; i < lcg->problem->link_count && !lcg->ends_only && !lcg->failed; i++)
        if (pair_collisions(lcg, lcg->link_order[i]))
            return REFINED;
    return lcg->failed ? REFINED : COMPLETE;
}
