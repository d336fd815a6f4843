/* What to split on: whatever took part in recent conflicts, and after that any two frames that
 * collide when all start at their earliest. Contention that never bites is thus never modelled. */
#include "lcg/heap.h"
#include "lcg/stages.h"

void ttg_take_guess(ttg_lcg *r, const ttg_plan *guess) {
    for (int m = 0; m < r->problem->message_count; m++) {
        stream *s = &r->streams[m];
        s->guess = guess->placements.items[m].cycle;
        for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++) {
            const ttg_hop *taken = ttg_plan_find(guess, m, r->hops.items[h].link);
            r->hops.items[h].guess = taken ? taken->offset : -1;
        }
    }
    ttg_rename_guesses(r);
    ttg_reset_phases(r);
}

static bool guessed_phase(const ttg_lcg *r, int var) {
    int subject = r->variables.items[var].subject;
    switch (r->variables.items[var].kind) {
    case VAR_USED:
        return r->hops.items[subject].guess >= 0;
    case VAR_CYCLE:
        return r->streams[subject].guess - r->streams[subject].first_cycle ==
               var - r->streams[subject].cycle_variable;
    case VAR_MEETS: {
        const meeting *meet = &r->meetings.items[subject];
        return (r->streams[meet->messages[0]].guess - r->streams[meet->messages[1]].guess) %
                   meet->gcd ==
               0;
    }
    case VAR_PRECEDES: {
        const pair *p = &r->pairs.items[subject];
        bool leads = r->hops.items[p->hops[0]].guess <= r->hops.items[p->hops[1]].guess;
        return leads == (var == p->variable);
    }
    default:
        return false;
    }
}

void ttg_reset_phases(ttg_lcg *r) {
    for (int var = 0; var < r->variables.count; var++)
        r->variables.items[var].phase = guessed_phase(r, var);
}

static fact by_phase(const ttg_lcg *r, int var) {
    return r->variables.items[var].phase ? yes(var) : no(var);
}

static bool may_collide(const ttg_lcg *r, int a, int b) {
    return lo(r, a) < hi(r, b) + r->hops.items[b].length &&
           lo(r, b) < hi(r, a) + r->hops.items[a].length;
}

static bool split_pair(const ttg_lcg *r, const pair *p, fact *split) {
    int meets = p->meeting < 0 ? -1 : r->meetings.items[p->meeting].variable;
    if (holds(r, yes(p->variable)) || holds(r, yes(p->variable + 1)) ||
        (meets >= 0 && holds(r, no(meets))) || !may_collide(r, p->hops[0], p->hops[1]))
        return false;
    int i = holds(r, no(p->variable)) ||
            (!holds(r, no(p->variable + 1)) && !r->variables.items[p->variable].phase &&
             r->variables.items[p->variable + 1].phase);
    *split = meets >= 0 && is_open(r, meets) ? by_phase(r, meets) : yes(p->variable + i);
    return true;
}

static bool split_variable(const ttg_lcg *r, int var, fact *split) {
    const variable *v = &r->variables.items[var];

    if (!is_open(r, var))
        return false;
    if (v->kind == VAR_PRECEDES)
        return split_pair(r, &r->pairs.items[v->subject], split);
    *split = by_phase(r, var);
    return true;
}

static bool collide(const ttg_lcg *r, int a, int b) {
    const stream *s = &r->streams[r->hops.items[a].message];
    const stream *t = &r->streams[r->hops.items[b].message];
    if (lo(r, a) >= lo(r, b) + r->hops.items[b].length ||
        lo(r, b) >= lo(r, a) + r->hops.items[a].length)
        return false;
    int64_t gcd = ttg_gcd(s->period, t->period);
    return gcd == 1 || (s->allowed && t->allowed && (cycle_of(s) - cycle_of(t)) % gcd == 0);
}

/* Pairs each frame on the link with one that it collides with. */
static bool pair_collisions(ttg_lcg *r, int link) {
    range hops = r->wires[link].hops;
    r->scratch.count = 0;
    for (int i = hops.first; i < hops.first + hops.count; i++)
        if (holds(r, used(r->link_hops[i])) && !succeeded(r, TTG_PUSH(r->scratch, r->link_hops[i])))
            return false;
    r->budget->work -= 3 * hops.count + 2 * (int64_t)r->scratch.count * r->scratch.count;
    for (int i = 1; i < r->scratch.count; i++)
        for (int k = i - 1; k >= 0; k--)
            if (collide(r, r->scratch.items[i], r->scratch.items[k])) {
                int index = ttg_pair_of(r, r->scratch.items[i], r->scratch.items[k]);
                if (index < 0 || !succeeded(r, TTG_PUSH(r->new_pairs, index)))
                    return false;
                break;
            }
    return r->new_pairs.count > 0;
}

choice ttg_choose_split(ttg_lcg *r, fact *split) {
    while (r->heap.count > 0) {
        int var = r->heap.items[0];
        if (split_variable(r, var, split))
            return SPLIT;
        ttg_heap_pop(r);
        succeeded(r, !is_open(r, var) || TTG_PUSH(r->parked, (range){var, r->levels.count}));
    }
    for (int i = 0; i < r->problem->link_count && !r->failed; i++)
        if (pair_collisions(r, r->link_order[i]))
            return REFINED;
    return r->failed ? REFINED : COMPLETE;
}
