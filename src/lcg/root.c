/* The root: all that holds before any case split. Bounds found elsewhere are derived again here,
 * step by step, so that a certificate can replay them. */
#include <stdlib.h>

#include "bounds/load.h"
#include "lcg/heap.h"
#include "lcg/nogoods.h"
#include "lcg/stages.h"

static bool can_go_on(const ttg_lcg *r) {
    return !r->refuted && !r->failed && !ttg_is_exhausted(r);
}

bool ttg_recover(ttg_lcg *r, bool consistent) {
    while (!r->refuted && !r->failed && !(consistent && ttg_propagate(r)))
        consistent = ttg_learn(r);
    return can_go_on(r);
}

static bool start_message(ttg_lcg *r, int m) {
    range hops = r->streams[m].hops;
    if (m == r->cut_off) {
        by_rule(r, RULE_REACH);
        WITH(r, m, -1);
        return contradict(r);
    }
    r->streams[m].rerouted = true;
    if (!ttg_trim_route(r, m))
        return false;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (!ttg_fit_window(r, h) || (holds(r, used(h)) && !ttg_exclude_rivals(r, h)) ||
            (r->hops.items[h].last && !ttg_serve_destination(r, h)) ||
            !ttg_tie_to_neighbours(r, h, LO) || !ttg_tie_to_neighbours(r, h, HI))
            return false;
    return ttg_limit_latency(r, m);
}

/* Tries to establish a fact by supposing its denial. */
static bool probe(ttg_lcg *r, fact f) {
    for (int tries = 0; tries < 8 && !holds(r, f) && can_go_on(r); tries++) {
        int64_t conflicts = r->conflicts;
        bool open = is_bound(r, f.view) && !holds(r, used(f.view / 4));
        if (open && !ttg_recover(r, ttg_suppose(r, used(f.view / 4))))
            break;
        if (r->conflicts == conflicts && !holds(r, f) && !holds(r, opposite(r, f)) &&
            !ttg_recover(r, ttg_suppose(r, opposite(r, f))))
            break;
        ttg_backtrack(r, 0);
        if (r->conflicts == conflicts)
            break;
    }
    return can_go_on(r);
}

/* Shortest paths see past a choice of routes, where propagation hop by hop may not. */
static bool adopt_windows(ttg_lcg *r, const ttg_windows *windows, int m) {
    const ttg_reach *reach = &windows->reach[m];
    const stream *s = &r->streams[m];
    for (int i = 0; i < s->cycle_count; i++)
        if ((s->first_cycle + i < reach->first_cycle || s->first_cycle + i > reach->last_cycle) &&
            !probe(r, no(s->cycle_variable + i)))
            return false;
    for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++) {
        const ttg_window *w = windows->hops.items + reach->first, *end = w + reach->count;
        while (w < end && w->link != r->hops.items[h].link)
            w++;
        if (w == end) {
            if (!probe(r, unused(h)))
                return false;
            continue;
        }
        ttg_time latest = ttg_window_latest(w, r->hops.items[h].duration, r->horizon);
        if ((w->sure && !probe(r, used(h))) || !probe(r, not_before(h, w->earliest)) ||
            !probe(r, not_after(h, ttg_round_down(latest, r->tick))))
            return false;
    }
    return true;
}

static bool check_bottleneck(ttg_lcg *r, const ttg_windows *windows) {
    ttg_bottleneck neck;
    if (!succeeded(r, ttg_find_bottleneck(r->instance, windows, r->budget, &neck)))
        return false;
    ttg_time to = r->horizon - neck.tail;
    if (neck.bound <= r->horizon || to <= neck.head)
        return true;
    int count = ttg_bottleneck_terms(r->instance, windows, &neck, r->shares);
    ttg_peak peak = ttg_find_peak(r->packer, r->shares, count, r->budget);
    for (int i = 0; i < count; i++)
        r->shares[i].frame = ttg_hop_on(r, r->shares[i].frame, neck.link);
    return peak.load <= to - neck.head || ttg_overload(r, neck.link, neck.head, to, &peak);
}

static void use_first_bound(ttg_lcg *r, const ttg_plan *basis) {
    ttg_windows *windows;
    ttg_status status = ttg_windows_create(r->instance, r->scope, basis,
                                           r->instance->integration_cycle, r->budget, &windows);
    if (!succeeded(r, status != TTG_FAILURE) || status != TTG_OK)
        return;
    if (windows->stranded >= 0) { /* splits on this message alone refute the question */
        const stream *s = &r->streams[windows->stranded];
        for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++)
            ttg_bump(r, used(h).view / 2);
        for (int i = 0; i < s->cycle_count; i++)
            ttg_bump(r, s->cycle_variable + i);
    } else {
        for (int m = 0; m < r->problem->message_count && adopt_windows(r, windows, m); m++)
            continue;
        if (can_go_on(r))
            ttg_recover(r, check_bottleneck(r, windows));
    }
    ttg_windows_free(windows);
}

/* A cut rests on all that is known of its message's hops. */
static void because_of_route(ttg_lcg *r, int m) {
    range hops = r->streams[m].hops;
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        const hop *p = &r->hops.items[h];
        if (!is_open(r, used(h).view / 2))
            because(r, holds(r, used(h)) ? used(h) : unused(h));
        if (r->wires[p->link].priced && !holds(r, unused(h))) {
            because(r, not_before(h, lo(r, h)));
            because(r, not_after(h, hi(r, h)));
        }
    }
}

static bool contradict_by_dual(ttg_lcg *r, const ttg_question *question, const ttg_cuts *cuts) {
    by_rule(r, RULE_DUAL);
    WITH(r, LIST_OF(question->multiplier_count));
    for (const ttg_multiplier *t = question->multipliers;
         t < question->multipliers + question->multiplier_count; t++) {
        r->wires[t->link].priced = true;
        WITH(r, LIST_OF(4), t->link, t->price, t->head, ttg_max(t->head, r->horizon - t->tail));
    }
    WITH(r, LIST_OF(cuts->cuts.count));
    for (int i = 0; i < cuts->cuts.count; i++) {
        const ttg_cut *cut = &cuts->cuts.items[i];
        WITH(r, LIST_OF(3), cut->message, cut->amount, LIST_OF(cut->link_count));
        for (int k = 0; k < cut->link_count; k++)
            WITH(r, cuts->links.items[cut->first_link + k]);
        if (i == 0 || cut->message != cut[-1].message)
            because_of_route(r, cut->message);
    }
    return contradict(r);
}

static void use_dual(ttg_lcg *r, const ttg_question *question) {
    ttg_windows *windows = NULL;
    ttg_cuts cuts = {0};
    ttg_status status = ttg_lcg_windows(r, &windows);
    if (status == TTG_OK)
        status = ttg_dual_refutes(r->instance, windows, question->multipliers,
                                  question->multiplier_count, r->horizon, r->budget, &cuts);
    if (succeeded(r, status != TTG_FAILURE) && status == TTG_OK)
        ttg_recover(r, contradict_by_dual(r, question, &cuts));
    ttg_windows_free(windows);
    free(cuts.cuts.items);
    free(cuts.links.items);
}

void ttg_settle_root(ttg_lcg *r, const ttg_question *question) {
    for (int m = 0; m < r->problem->message_count && can_go_on(r); m++)
        ttg_recover(r, start_message(r, m));
    if (can_go_on(r) && r->loose)
        ttg_recover(r, ttg_freeze_orders(r));
    else if (can_go_on(r))
        use_first_bound(r, question->basis);
    if (can_go_on(r) && question->multiplier_count > 0)
        use_dual(r, question);
    r->weighing = true;
    for (int l = 0; l < r->problem->link_count && can_go_on(r); l++)
        ttg_mark_stale(r, l);
    ttg_recover(r, true);
}

ttg_status ttg_lcg_windows(const ttg_lcg *r, ttg_windows **result) {
    if (!can_go_on(r))
        return r->failed ? TTG_FAILURE : r->refuted ? TTG_NO : TTG_UNKNOWN;
    ttg_windows *windows = ttg_windows_empty(r->problem->message_count);
    if (!windows || !TTG_RESERVE(windows->hops, r->hops.count)) {
        ttg_windows_free(windows);
        return TTG_FAILURE;
    }
    for (int m = 0; m < r->problem->message_count; m++) {
        const stream *s = &r->streams[m];
        ttg_reach *reach = &windows->reach[m];
        *reach = (ttg_reach){windows->hops.count, 0, s->allowed ? first_allowed(s) : s->first_cycle,
                             s->allowed ? s->first_cycle + 63 - __builtin_clzll(s->allowed)
                                        : r->instance->streams[m].last_cycle};
        for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++)
            if (!holds(r, unused(h)))
                windows->hops.items[reach->first + reach->count++] =
                    (ttg_window){r->hops.items[h].link, holds(r, used(h)), lo(r, h), hi(r, h), 0};
        windows->hops.count += reach->count;
    }
    *result = windows;
    return TTG_OK;
}
