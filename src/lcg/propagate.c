/* Hands each new fact to the rules that it bears on, the cheap ones first. */
#include "lcg/nogoods.h"
#include "lcg/propagators/rules.h"

void ttg_mark_stale(ttg_lcg *r, int link) {
    if (r->weighing && !r->wires[link].stale && succeeded(r, TTG_PUSH(r->stale_links, link)))
        r->wires[link].stale = true;
}

static bool update_pairs(ttg_lcg *r, const int *pairs, int count) {
    for (int i = 0; i < count; i++)
        if (!ttg_update_pair(r, pairs[i]))
            return false;
    return true;
}

/* The hop's bound on this side carries over to its neighbours on the other. */
static bool pass_on(ttg_lcg *r, int h, int side) {
    range next = r->hops.items[h].neighbours[side ^ 1];
    for (int i = 0; i < next.count; i++)
        if (!ttg_tie_to_neighbours(r, r->adjacent.items[next.first + i], side))
            return false;
    return ttg_tie_to_neighbours(r, h, side ^ 1);
}

static bool update_hop(ttg_lcg *r, int h) {
    const hop *p = &r->hops.items[h];
    ttg_mark_stale(r, p->link);
    return (!(p->first || p->last) || (ttg_fit_window(r, h) && ttg_limit_latency(r, p->message))) &&
           update_pairs(r, p->pairs.items, p->pairs.count);
}

static bool on_bound(ttg_lcg *r, int index) {
    const entry *e = &r->trail.items[index];
    int h = e->view / 4, side = e->view & 1;
    if (e->rule == RULE_VACUOUS)
        return pass_on(r, h, side);
    return (side != LO || e->rises % 8 != 7 || ttg_break_loop(r, index)) && pass_on(r, h, side) &&
           update_hop(r, h);
}

static bool on_route(ttg_lcg *r, int h) {
    const hop *p = &r->hops.items[h];
    if (!(holds(r, used(h))
              ? ttg_exclude_rivals(r, h) && pass_on(r, h, LO) && pass_on(r, h, HI) &&
                    update_hop(r, h)
              : (!p->last || ttg_serve_destination(r, h)) && ttg_trim_route(r, p->message)))
        return false;
    return r->streams[p->message].only_exit >= 0 || ttg_limit_latency(r, p->message);
}

static bool on_cycle(ttg_lcg *r, int m) {
    const stream *s = &r->streams[m];
    if (!ttg_choose_one_cycle(r, m) || !ttg_break_symmetries(r, m))
        return false;
    r->budget->work -= 8 * s->hops.count;
    for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++) {
        const hop *p = &r->hops.items[h];
        if (holds(r, unused(h)))
            continue;
        ttg_mark_stale(r, p->link);
        if ((p->first || p->last) && !ttg_fit_window(r, h))
            return false;
    }
    for (int i = 0; i < s->meetings.count; i++)
        if (!ttg_update_meeting(r, &r->meetings.items[s->meetings.items[i]]))
            return false;
    return true;
}

static bool on_meeting(ttg_lcg *r, const meeting *meet) {
    return ttg_update_meeting(r, meet) && update_pairs(r, meet->pairs.items, meet->pairs.count);
}

static bool on_entry(ttg_lcg *r, int index) {
    int v = r->trail.items[index].view;
    if (r->views.items[v].entry != index)
        return true; /* a later entry says more */
    if (!ttg_visit_watches(r, v))
        return false;
    int subject = r->variables.items[v / 2].subject;
    switch (r->variables.items[v / 2].kind) {
    case VAR_OFFSET:
        return r->views.items[v].entry != index || on_bound(r, index);
    case VAR_USED:
        return on_route(r, subject);
    case VAR_CYCLE:
        return on_cycle(r, subject);
    case VAR_MEETS:
        return on_meeting(r, &r->meetings.items[subject]);
    default:
        return ttg_update_pair(r, subject);
    }
}

/* The link that has earned most goes first. */
static int take_stale_link(ttg_lcg *r) {
    int *links = r->stale_links.items, last = --r->stale_links.count, best = last;
    for (int i = (int)ttg_max(0, last - 64); i < last; i++)
        if (r->wires[links[i]].credit > r->wires[links[best]].credit)
            best = i;
    int link = links[best];
    links[best] = links[last];
    r->wires[link].stale = false;
    return link;
}

bool ttg_propagate(ttg_lcg *r) {
    while (!ttg_is_exhausted(r)) {
        if (r->propagated < r->trail.count) {
            if (!on_entry(r, r->propagated++))
                return false;
        } else if (r->stale_links.count == 0) {
            break;
        } else if (!ttg_weigh_link(r, take_stale_link(r))) {
            return false;
        }
    }
    return !r->failed;
}
