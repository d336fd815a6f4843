/* The rule separate: two copies of a message share no switch and no link. */
#include "lcg/propagator.h"

static bool touches(const hop *p, int node) {
    return p->from == node || p->to == node;
}

static bool clash(const hop *p, const hop *q) {
    return p->link == q->link || (!p->first && touches(q, p->from)) ||
           (!p->last && touches(q, p->to));
}

static bool keep_off(ttg_lcg *lcg, int h, int sibling) {
    const hop *p = &lcg->hops.items[h];
    range hops = lcg->messages[sibling].hops;
    lcg->budget->work -= 3 * hops.count;
    for (int k = hops.first; k < hops.first + hops.count; k++) {
        if (holds(lcg, unused(k)) || !clash(p, &lcg->hops.items[k]))
            continue;
        by_rule(lcg, RULE_SEPARATE);
        WITH(lcg, p->message, p->link, sibling, lcg->hops.items[k].link);
        because(lcg, used(h));
        if (!ttg_imply(lcg, unused(k)))
            return false;
    }
    return true;
}

static bool on_used(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    const ttg_message *message = &lcg->problem->messages[p->message];
    if (message->plane_ids[0] && !(p->first && p->last))
        return true; /* planes have no switch in common */
    for (int c = 0; c < message->copies; c++)
        if (c != message->copy && !keep_off(lcg, h, message->siblings[c]))
            return false;
    return true;
}

static bool applies(const ttg_problem *problem) {
    return problem->expanded;
}

const propagator ttg_separate_propagator = {"separate", {[ON_USED] = on_used}, applies};
