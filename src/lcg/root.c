#include "lcg/root.h"

#include <stdlib.h>

#include "bounds/load.h"
#include "lcg/analyze.h"
#include "lcg/build.h"
#include "lcg/freeze.h"

#include "lcg/heap.h"
#include "lcg/propagate.h"
#include "lcg/propagators/packing.h"

static bool start_message(ttg_lcg *lcg, int m) {
    range hops = lcg->messages[m].hops;
    if (!ttg_notify(lcg, ON_START, m))
        return false;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (holds(lcg, used(h)) && entry_of(lcg, used(h)) < 0 && !ttg_notify(lcg, ON_USED, h))
            return false;
    return true;
}

/* Tries to establish a predicate by supposing its denial. */
static bool probe(ttg_lcg *lcg, predicate f) {
    for (int tries = 0; tries < PROBE_TRIES && !holds(lcg, f) && can_go_on(lcg); tries++) {
        int64_t conflicts = lcg->statistics.conflicts;
        bool open = is_bound(lcg, f.view) && !holds(lcg, used(f.view / 4));
        if (open && !ttg_recover(lcg, ttg_push_decision(lcg, used(f.view / 4))))
            break;
        if (lcg->statistics.conflicts == conflicts && !holds(lcg, f) &&
            !holds(lcg, opposite(lcg, f)) &&
            !ttg_recover(lcg, ttg_push_decision(lcg, opposite(lcg, f))))
            break;
        ttg_backtrack(lcg, 0);
        if (lcg->statistics.conflicts == conflicts)
            break;
    }
    return can_go_on(lcg);
}

/* Shortest paths see past a choice of routes, where propagation hop by hop may not. */
static bool adopt_windows(ttg_lcg *lcg, const ttg_windows *windows, int m) {
    const ttg_reach *reach = &windows->reach[m];
    const message_state *s = &lcg->messages[m];
    for (int i = 0; i < s->cycle_count; i++)
        if ((s->first_cycle + i < reach->first_cycle || s->first_cycle + i > reach->last_cycle) &&
            !probe(lcg, no(s->cycle_variable + i)))
            return false;
    for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++) {
        const ttg_window *w = windows->hops.items + reach->first, *end = w + reach->count;
        while (w < end && w->link != lcg->hops.items[h].link)
            w++;
        if (w == end) {
            if (!probe(lcg, unused(h)))
                return false;
            continue;
        }
        ttg_time latest = ttg_window_latest(w, lcg->hops.items[h].duration, lcg->horizon);
        if ((w->sure && !probe(lcg, used(h))) ||
            !probe(lcg, not_before(h, ttg_round_down(w->earliest, lcg->tick))) ||
            !probe(lcg, not_after(h, ttg_round_down(latest, lcg->tick))))
            return false;
    }
    return true;
}

static bool check_bottleneck(ttg_lcg *lcg, const ttg_windows *windows) {
    ttg_bottleneck neck;
    if (!succeeded(lcg, ttg_find_bottleneck(lcg->instance, windows, lcg->budget, &neck)))
        return false;
    ttg_time to = lcg->horizon - neck.tail;
    if (neck.bound <= lcg->horizon || to <= neck.head)
        return true;
    int count = ttg_bottleneck_terms(lcg->instance, windows, &neck, lcg->terms);
    ttg_peak peak = ttg_find_peak(lcg->peak_finder, lcg->terms, count, lcg->budget);
    for (int i = 0; i < count; i++)
        lcg->terms[i].frame = ttg_hop_on(lcg, lcg->terms[i].frame, neck.link);
    return peak.load <= to - neck.head || ttg_overload(lcg, neck.link, neck.head, to, &peak);
}

static void use_first_bound(ttg_lcg *lcg, const ttg_plan *basis) {
    ttg_windows *windows;
    ttg_status status = ttg_windows_create(lcg->instance, lcg->scope, basis,
                                           lcg->instance->integration_cycle, lcg->budget, &windows);
    if (!succeeded(lcg, status != TTG_FAILURE) || status != TTG_OK)
        return;
    if (windows->stranded >= 0) { /* decisions on this message alone refute the question */
        const message_state *s = &lcg->messages[windows->stranded];
        for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++)
            ttg_bump(lcg, used(h).view / 2);
        for (int i = 0; i < s->cycle_count; i++)
            ttg_bump(lcg, s->cycle_variable + i);
    } else {
        for (int m = 0; m < lcg->problem->message_count && adopt_windows(lcg, windows, m); m++)
            continue;
        if (can_go_on(lcg))
            ttg_recover(lcg, check_bottleneck(lcg, windows));
    }
    ttg_windows_free(windows);
}

/* A cut rests on all that is known of its message's hops. */
static void because_of_route(ttg_lcg *lcg, int m) {
    range hops = lcg->messages[m].hops;
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        const hop *p = &lcg->hops.items[h];
        if (!is_open(lcg, used(h).view / 2))
            because(lcg, holds(lcg, used(h)) ? used(h) : unused(h));
        if (lcg->links[p->link].priced && !holds(lcg, unused(h))) {
            because(lcg, not_before(h, lo(lcg, h)));
            because(lcg, not_after(h, hi(lcg, h)));
        }
    }
}

static bool contradict_by_dual(ttg_lcg *lcg, const ttg_question *question, const ttg_cuts *cuts) {
    by_rule(lcg, RULE_DUAL);
    WITH(lcg, LIST_OF(question->multiplier_count));
    for (const ttg_multiplier *t = question->multipliers;
         t < question->multipliers + question->multiplier_count; t++) {
        lcg->links[t->link].priced = true;
        WITH(lcg, LIST_OF(4), t->link, t->price, t->head, ttg_max(t->head, lcg->horizon - t->tail));
    }
    WITH(lcg, LIST_OF(cuts->cuts.count));
    for (int i = 0; i < cuts->cuts.count; i++) {
        const ttg_cut *cut = &cuts->cuts.items[i];
        WITH(lcg, LIST_OF(3), cut->message, cut->amount, LIST_OF(cut->link_count));
        for (int k = 0; k < cut->link_count; k++)
            WITH(lcg, cuts->links.items[cut->first_link + k]);
        if (i == 0 || cut->message != cut[-1].message)
            because_of_route(lcg, cut->message);
    }
    return contradict(lcg);
}

/* The root's state, as windows. */
static ttg_status root_windows(const ttg_lcg *lcg, ttg_windows **result) {
    if (!can_go_on(lcg))
        return lcg->failed ? TTG_FAILURE : lcg->refuted ? TTG_NO : TTG_UNKNOWN;
    ttg_windows *windows = ttg_windows_empty(lcg->problem->message_count);
    if (!windows || !TTG_RESERVE(windows->hops, lcg->hops.count)) {
        ttg_windows_free(windows);
        return TTG_FAILURE;
    }
    for (int m = 0; m < lcg->problem->message_count; m++) {
        const message_state *s = &lcg->messages[m];
        ttg_reach *reach = &windows->reach[m];
        *reach = (ttg_reach){windows->hops.count, 0, s->allowed ? first_allowed(s) : s->first_cycle,
                             s->allowed ? s->first_cycle + 63 - __builtin_clzll(s->allowed)
                                        : lcg->instance->streams[m].last_cycle};
        for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++)
            if (!holds(lcg, unused(h)))
                windows->hops.items[reach->first + reach->count++] = (ttg_window){
                    lcg->hops.items[h].link, holds(lcg, used(h)), lo(lcg, h), hi(lcg, h), 0};
        windows->hops.count += reach->count;
    }
    *result = windows;
    return TTG_OK;
}

static void use_dual(ttg_lcg *lcg, const ttg_question *question) {
    ttg_windows *windows = NULL;
    ttg_cuts cuts = {0};
    ttg_status status = root_windows(lcg, &windows);
    if (status == TTG_OK)
        status = ttg_dual_refutes(lcg->instance, windows, question->multipliers,
                                  question->multiplier_count, lcg->horizon, lcg->budget, &cuts);
    if (succeeded(lcg, status != TTG_FAILURE) && status == TTG_OK)
        ttg_recover(lcg, contradict_by_dual(lcg, question, &cuts));
    ttg_windows_free(windows);
    free(cuts.cuts.items);
    free(cuts.links.items);
}

void ttg_settle_root(ttg_lcg *lcg, const ttg_question *question) {
    for (int m = 0; m < lcg->problem->message_count && can_go_on(lcg); m++)
        ttg_recover(lcg, start_message(lcg, m));
    if (can_go_on(lcg) && lcg->relaxed)
        ttg_recover(lcg, ttg_freeze_orders(lcg));
    else if (can_go_on(lcg))
        use_first_bound(lcg, question->basis);
    if (can_go_on(lcg) && question->multiplier_count > 0)
        use_dual(lcg, question);
    lcg->energetic = true;
    for (int l = 0; l < lcg->problem->link_count && can_go_on(lcg); l++)
        mark_stale(lcg, l);
    ttg_recover(lcg, true);
}
