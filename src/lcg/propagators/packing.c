#include "lcg/propagators/packing.h"

#include "lcg/propagators/cycles.h"
#include "lcg/propagators/interval.h"
#include "lcg/trail.h"

/* The cycles of a short period, by number rather than by variable. */
static uint64_t cycles_of(const message_state *s) {
    return s->period <= 64 ? s->allowed << s->first_cycle : UINT64_MAX;
}

static bool is_backed(const ttg_lcg *lcg, const ttg_load_term *term, ttg_time from, ttg_time to) {
    const hop *p = &lcg->hops.items[term->frame];
    return holds(lcg, used(term->frame)) &&
           (term->period > 64 || !(cycles_of(&lcg->messages[p->message]) & ~term->cycles)) &&
           ttg_least_overlap(lo(lcg, term->frame), hi(lcg, term->frame), p->length, from, to) >=
               term->weight;
}

bool ttg_overload(ttg_lcg *lcg, int link, ttg_time from, ttg_time to, const ttg_peak *peak) {
    const ttg_peak_group *end = peak->groups + peak->group_count;
    for (const ttg_peak_group *g = peak->groups; g < end; g++)
        for (int i = g->first; i < g->first + g->count; i++)
            if (!is_backed(lcg, &lcg->terms[i], from, to))
                return true;
    by_rule(lcg, RULE_LOAD);
    lcg->next.load.link = link;
    lcg->next.load.packs = true;
    WITH(lcg, link, from, to, LIST_OF(peak->group_count));
    for (const ttg_peak_group *g = peak->groups; g < end; g++) {
        WITH(lcg, LIST_OF(5), g->method, g->claim, 1, 0, LIST_OF(2 * g->count));
        for (const ttg_load_term *s = lcg->terms + g->first; s < lcg->terms + g->first + g->count;
             s++) {
            int m = lcg->hops.items[s->frame].message;
            WITH(lcg, m, s->weight);
            ttg_because_overlap(lcg, s->frame, s->weight, from, to);
            if (g->method == TTG_BY_SEARCH)
                ttg_because_excluded(lcg, m, ~(s->cycles >> lcg->messages[m].first_cycle));
        }
    }
    return contradict(lcg);
}

bool ttg_pack_interval(ttg_lcg *lcg, int link, ttg_time from, ttg_time to) {
    range hops = lcg->links[link].hops;
    int count = 0;
    for (int i = hops.first; i < hops.first + hops.count; i++) {
        int h = lcg->link_hops[i];
        const message_state *s = &lcg->messages[lcg->hops.items[h].message];
        ttg_time weight =
            ttg_least_overlap(lo(lcg, h), hi(lcg, h), lcg->hops.items[h].length, from, to);
        if (holds(lcg, used(h)) && weight > 0)
            lcg->terms[count++] = (ttg_load_term){h, weight, s->period, cycles_of(s)};
    }
    ttg_peak peak = ttg_find_peak(lcg->peak_finder, lcg->terms, count, lcg->budget);
    return peak.load <= to - from || ttg_overload(lcg, link, from, to, &peak);
}
