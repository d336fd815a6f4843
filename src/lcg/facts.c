#include "lcg/facts.h"

#include "lcg/build.h"
#include "lcg/lcg.h"
#include "lcg/pairs.h"
#include "lcg/propagators/symmetry.h"
#include "lcg/trail.h"

/* The kinds of facts. Each is followed by its opposite. */
enum { USED = 1, NOT_BEFORE = 3, IN_CYCLE = 5, MEETS = 7, PRECEDES = 9, KINDS = 11 };

ttg_fact ttg_fact_of(const ttg_lcg *lcg, predicate f) {
    int var = f.view / 2, upper = f.view & 1, subject = lcg->variables.items[var].subject;
    switch (lcg->variables.items[var].kind) {
    case VAR_OFFSET:
        return (ttg_fact){{NOT_BEFORE + upper, lcg->hops.items[subject].message,
                           lcg->hops.items[subject].link, upper ? -f.least : f.least}};
    case VAR_USED:
        return (ttg_fact){
            {USED + upper, lcg->hops.items[subject].message, lcg->hops.items[subject].link}};
    case VAR_CYCLE: {
        const message_state *s = &lcg->messages[subject];
        return (ttg_fact){{IN_CYCLE + upper, subject, s->first_cycle + var - s->cycle_variable}};
    }
    case VAR_MEETS: {
        const meeting *meet = &lcg->meetings.items[subject];
        return (ttg_fact){{MEETS + upper, meet->messages[0], meet->messages[1]}};
    }
    case VAR_PRECEDES: {
        const pair *p = &lcg->pairs.items[subject];
        const hop *first = &lcg->hops.items[p->hops[var - p->variable]];
        const hop *second = &lcg->hops.items[p->hops[1 - (var - p->variable)]];
        return (ttg_fact){{PRECEDES + upper, first->message, second->message, first->link}};
    }
    default:
        return (ttg_fact){{0}};
    }
}

static int64_t positive_kind(const ttg_fact *fact) {
    return (fact->items[0] - 1) | 1;
}

static int order_variable(ttg_lcg *lcg, int a, int b) {
    int index = a < 0 || b < 0 ? -1 : ttg_pair_of(lcg, a, b);
    return index < 0 ? -1
                     : lcg->pairs.items[index].variable + (lcg->pairs.items[index].hops[0] != a);
}

/* The variable that the fact is about, made if need be; -1 where the solver has none. */
static int variable_of(ttg_lcg *lcg, const ttg_fact *fact) {
    int m = (int)fact->items[1], other = (int)fact->items[2], link = (int)fact->items[3];
    const message_state *s = &lcg->messages[m];
    int64_t index;
    switch (positive_kind(fact)) {
    case USED:
        index = ttg_hop_on(lcg, m, other);
        return index < 0 ? -1 : used((int)index).view / 2;
    case IN_CYCLE:
        index = fact->items[2] - s->first_cycle;
        return index < 0 || index >= s->cycle_count ? -1 : s->cycle_variable + (int)index;
    case MEETS:
        index = ttg_meeting_of(lcg, m, other);
        return index < 0 ? -1 : lcg->meetings.items[index].variable;
    default:
        return order_variable(lcg, ttg_hop_on(lcg, m, link), ttg_hop_on(lcg, other, link));
    }
}

/* Leaving out a fact that has no variable only widens the cube. */
bool ttg_assume_cube(ttg_lcg *lcg, const ttg_lcg_cube *cube) {
    for (const ttg_fact *fact = cube->facts; fact < cube->facts + cube->count; fact++) {
        int var = variable_of(lcg, fact);
        predicate f = fact->items[0] & 1 ? yes(var) : no(var);
        by_rule(lcg, RULE_DECISION);
        if (var >= 0 && !holds(lcg, f) && !ttg_imply(lcg, f))
            return false;
    }
    return true;
}

static bool is_below(int64_t index, int64_t count) {
    return index >= 0 && index < count;
}

static bool is_valid_fact(const ttg_instance *instance, const ttg_fact *fact) {
    const ttg_problem *problem = instance->problem;
    const int64_t *items = fact->items;
    if (items[0] < USED || items[0] >= KINDS || positive_kind(fact) == NOT_BEFORE ||
        !is_below(items[1], problem->message_count))
        return false;
    if (positive_kind(fact) == USED)
        return is_below(items[2], problem->link_count);
    if (positive_kind(fact) == IN_CYCLE)
        return is_below(items[2], instance->streams[items[1]].period);
    return is_below(items[2], problem->message_count) &&
           problem->messages[items[1]].siblings[0] != problem->messages[items[2]].siblings[0] &&
           (positive_kind(fact) == MEETS || is_below(items[3], problem->link_count));
}

static bool is_valid_list(const ttg_instance *instance, const ttg_symmetry *list) {
    int prime = list->prime;
    if ((prime != 2 && prime != 3 && prime != 5 && prime != 7) || list->count < 1 ||
        list->count > TTG_MAX_SYMMETRY_LENGTH || !ttg_is_symmetric(instance, prime))
        return false;
    for (int i = 0; i < list->count; i++) {
        int m = list->messages[i];
        if (!is_below(m, instance->stated->message_count) ||
            instance->streams[m].period % prime != 0 || instance->streams[m].period > 64)
            return false;
        for (int k = 0; k < i; k++)
            if (list->messages[k] == m)
                return false;
    }
    return true;
}

bool ttg_cube_is_valid(const ttg_instance *instance, const ttg_lcg_cube *cube) {
    const ttg_symmetry *lists = cube->symmetries.lists;
    if (!is_below(cube->count, TTG_MAX_CUBE_SIZE + 1) ||
        !is_below(cube->symmetries.count, TTG_MAX_SYMMETRIES + 1))
        return false;
    for (int i = 0; i < cube->count; i++)
        if (!is_valid_fact(instance, &cube->facts[i]))
            return false;
    for (int i = 0; i < cube->symmetries.count; i++)
        if (!is_valid_list(instance, &lists[i]) || (i > 0 && lists[i].prime <= lists[i - 1].prime))
            return false;
    return true;
}
