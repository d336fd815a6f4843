#include "lcg/hint.h"

#include "lcg/propagators/symmetry.h"

void ttg_take_hint(ttg_lcg *lcg, const ttg_plan *hint) {
    for (int m = 0; m < lcg->problem->message_count; m++) {
        message_state *s = &lcg->messages[m];
        s->hint = hint->placements.items[m].cycle;
        for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++) {
            const ttg_hop *taken = ttg_plan_find(hint, m, lcg->hops.items[h].link);
            lcg->hops.items[h].hint = taken ? taken->offset : -1;
        }
    }
    ttg_rename_hints(lcg);
    ttg_reset_phases(lcg);
}

static bool hinted_phase(const ttg_lcg *lcg, int var) {
    int subject = lcg->variables.items[var].subject;
    switch (lcg->variables.items[var].kind) {
    case VAR_USED:
        return lcg->hops.items[subject].hint >= 0;
    case VAR_CYCLE:
        return lcg->messages[subject].hint - lcg->messages[subject].first_cycle ==
               var - lcg->messages[subject].cycle_variable;
    case VAR_MEETS: {
        const meeting *meet = &lcg->meetings.items[subject];
        const message_state *a = &lcg->messages[meet->messages[0]],
                            *b = &lcg->messages[meet->messages[1]];
        return ttg_cycles_meet(a->period, a->hint, b->period, b->hint);
    }
    case VAR_PRECEDES: {
        const pair *p = &lcg->pairs.items[subject];
        bool leads = lcg->hops.items[p->hops[0]].hint <= lcg->hops.items[p->hops[1]].hint;
        return leads == (var == p->variable);
    }
    default:
        return false;
    }
}

void ttg_reset_phases(ttg_lcg *lcg) {
    for (int var = 0; var < lcg->variables.count; var++)
        lcg->variables.items[var].phase = hinted_phase(lcg, var);
}
