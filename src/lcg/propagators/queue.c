#include "lcg/propagators/queue.h"

#include "lcg/propagator.h"
#include "lcg/propagators/tie.h"

static bool is_queued(const ttg_lcg *lcg, int h) {
    return lcg->problem->nodes[lcg->hops.items[h].from].in_order && holds(lcg, used(h));
}

static ttg_time time_to_ready(const ttg_lcg *lcg, int h) {
    return ttg_time_to_ready(lcg->problem, lcg->hops.items[h].message, lcg->hops.items[h].link);
}

/* What holds between their parents if hop a leaves before hop b; false while a parent is open. */
static bool find_tie(const ttg_lcg *lcg, int a, int b, tie *t) {
    t->from = used_parent(lcg, &lcg->hops.items[a]);
    t->to = used_parent(lcg, &lcg->hops.items[b]);
    if (t->from < 0 || t->to < 0)
        return false;
    t->least = ttg_round_up(time_to_ready(lcg, t->from) + ttg_order_margin(lcg->problem) -
                                time_to_ready(lcg, t->to),
                            lcg->tick);
    return true;
}

bool ttg_overtakes(const ttg_lcg *lcg, int a, int b) {
    tie t;
    bool leads = lo(lcg, a) < lo(lcg, b);
    return find_tie(lcg, leads ? a : b, leads ? b : a, &t) && tie_binds(lcg, t, LO);
}

static void by_queue(ttg_lcg *lcg, const pair *p, tie t) {
    const hop *from = &lcg->hops.items[t.from], *to = &lcg->hops.items[t.to];
    by_rule(lcg, RULE_QUEUE);
    WITH(lcg, from->message, from->link, to->message, to->link, lcg->hops.items[p->hops[0]].link);
}

static void because_they_meet(ttg_lcg *lcg, const pair *p) {
    because(lcg, used(p->hops[0]));
    because(lcg, used(p->hops[1]));
    if (p->meeting >= 0)
        because(lcg, yes(lcg->meetings.items[p->meeting].variable));
}

static bool keep_order(ttg_lcg *lcg, const pair *p, int i, tie t, int side) {
    if (!tie_binds(lcg, t, side))
        return true;
    by_queue(lcg, p, t);
    predicate bound = because_of_tie(lcg, t, side);
    because(lcg, yes(p->variable + i));
    because_they_meet(lcg, p);
    return ttg_imply(lcg, bound);
}

static bool exclude_order(ttg_lcg *lcg, const pair *p, int i, tie t) {
    if (lo(lcg, t.from) + t.least <= hi(lcg, t.to))
        return true;
    by_queue(lcg, p, t);
    because(lcg, used(t.from));
    because(lcg, used(t.to));
    because(lcg, not_before(t.from, hi(lcg, t.to) - t.least + lcg->tick));
    because(lcg, not_after(t.to, hi(lcg, t.to)));
    because_they_meet(lcg, p);
    return ttg_imply(lcg, no(p->variable + i));
}

static bool on_pair(ttg_lcg *lcg, int index) {
    const pair *p = &lcg->pairs.items[index];
    if (!is_queued(lcg, p->hops[0]) || !is_queued(lcg, p->hops[1]) ||
        (p->meeting >= 0 && !holds(lcg, yes(lcg->meetings.items[p->meeting].variable))))
        return true;
    lcg->budget->work -= 60;
    for (int i = 0; i < 2; i++) {
        tie t;
        if (holds(lcg, no(p->variable + i)) || !find_tie(lcg, p->hops[i], p->hops[i ^ 1], &t))
            continue;
        if (!(holds(lcg, yes(p->variable + i))
                  ? keep_order(lcg, p, i, t, LO) && keep_order(lcg, p, i, t, HI)
                  : exclude_order(lcg, p, i, t)))
            return false;
    }
    return true;
}

static bool on_departure(ttg_lcg *lcg, int h) {
    const hop *p = &lcg->hops.items[h];
    for (int i = 0; i < p->pairs.count && is_queued(lcg, h); i++)
        if (!on_pair(lcg, p->pairs.items[i].pair))
            return false;
    return true;
}

static bool on_arrival(ttg_lcg *lcg, int h) {
    range children = lcg->hops.items[h].neighbours[HI];
    for (int i = 0; i < children.count && holds(lcg, used(h)); i++)
        if (!on_departure(lcg, lcg->adjacent.items[children.first + i]))
            return false;
    return true;
}

static bool on_used(ttg_lcg *lcg, int h) {
    return on_arrival(lcg, h) && on_departure(lcg, h);
}

static bool on_meeting(ttg_lcg *lcg, int index) {
    const meeting *meet = &lcg->meetings.items[index];
    for (int i = 0; i < meet->pairs.count; i++)
        if (!on_pair(lcg, meet->pairs.items[i]))
            return false;
    return true;
}

static bool applies(const ttg_problem *problem) {
    for (int n = 0; n < problem->node_count; n++)
        if (problem->nodes[n].in_order)
            return true;
    return false;
}

const propagator ttg_queue_propagator = {"queue",
                                         {[ON_EARLIEST] = on_arrival,
                                          [ON_LATEST] = on_arrival,
                                          [ON_USED] = on_used,
                                          [ON_MEETING] = on_meeting,
                                          [ON_ORDER] = on_pair},
                                         applies};
