/* The rule load by the methods `sums` and `search`, which see that frames cannot be split. */
#include "lcg/propagators/rules.h"

/* The cycles of a short period, by number rather than by variable. */
static uint64_t cycles_of(const stream *s) {
    return s->period <= 64 ? s->allowed << s->first_cycle : UINT64_MAX;
}

static bool is_backed(const ttg_lcg *r, const ttg_load_term *share, ttg_time from, ttg_time to) {
    const hop *p = &r->hops.items[share->frame];
    return holds(r, used(share->frame)) &&
           (share->period > 64 || !(cycles_of(&r->streams[p->message]) & ~share->cycles)) &&
           ttg_least_overlap(lo(r, share->frame), hi(r, share->frame), p->length, from, to) >=
               share->weight;
}

bool ttg_overload(ttg_lcg *r, int link, ttg_time from, ttg_time to, const ttg_peak *peak) {
    const ttg_peak_group *end = peak->groups + peak->group_count;
    for (const ttg_peak_group *g = peak->groups; g < end; g++)
        for (int i = g->first; i < g->first + g->count; i++)
            if (!is_backed(r, &r->shares[i], from, to))
                return true;
    by_rule(r, RULE_LOAD);
    r->reason.credit = &r->wires[link].packing_credit;
    WITH(r, link, from, to, LIST_OF(peak->group_count));
    for (const ttg_peak_group *g = peak->groups; g < end; g++) {
        WITH(r, LIST_OF(5), g->method, g->claim, 1, 0, LIST_OF(2 * g->count));
        for (const ttg_load_term *s = r->shares + g->first; s < r->shares + g->first + g->count;
             s++) {
            int m = r->hops.items[s->frame].message;
            WITH(r, m, s->weight);
            ttg_because_overlap(r, s->frame, s->weight, from, to);
            if (g->method == TTG_BY_SEARCH)
                ttg_because_excluded(r, m, ~(s->cycles >> r->streams[m].first_cycle));
        }
    }
    return contradict(r);
}

bool ttg_pack_interval(ttg_lcg *r, int link, ttg_time from, ttg_time to) {
    range hops = r->wires[link].hops;
    int count = 0;
    for (int i = hops.first; i < hops.first + hops.count; i++) {
        int h = r->link_hops[i];
        const stream *s = &r->streams[r->hops.items[h].message];
        ttg_time weight = ttg_least_overlap(lo(r, h), hi(r, h), r->hops.items[h].length, from, to);
        if (holds(r, used(h)) && weight > 0)
            r->shares[count++] = (ttg_load_term){h, weight, s->period, cycles_of(s)};
    }
    ttg_peak peak = ttg_find_peak(r->packer, r->shares, count, r->budget);
    return peak.load <= to - from || ttg_overload(r, link, from, to, &peak);
}
