#include "lcg/propagators/residues.h"

#include "lcg/propagators/rules.h"

static const stream *stream_at(const ttg_lcg *r, int link, int place) {
    return &r->streams[r->hops.items[r->link_hops[r->wires[link].hops.first + place]].message];
}

/* Group 0 is that of period 1. Any other period joins the groups that it shares a factor with. */
static void join_groups(ttg_residues *set, int64_t period) {
    int kept = 1;
    for (int g = 1; g < set->group_count; g++)
        if (ttg_gcd(set->spans[g], period) > 1)
            period = ttg_lcm(period, set->spans[g]);
        else
            set->spans[kept++] = set->spans[g];
    if (period > 1)
        set->spans[kept++] = period;
    set->group_count = kept;
}

static int group_of(const ttg_residues *set, int64_t period) {
    for (int g = 0; g < set->group_count; g++)
        if (set->spans[g] % period == 0)
            return g;
    return -1;
}

static void add_lanes(ttg_residues *set, int group, int modulus) {
    for (int residue = 0; residue < modulus; residue++)
        set->lanes[set->lane_count++] = (lane){group, modulus, residue};
}

ttg_residues *ttg_residues_of(ttg_lcg *r, int link) {
    wire *w = &r->wires[link];
    if (w->lanes)
        return w->lanes;
    ttg_residues *set = w->lanes =
        ttg_arena_alloc(&r->arena, 1, sizeof *set + (size_t)w->hops.count * sizeof *set->last_seen);
    if (!set)
        return succeeded(r, false), NULL;
    /* No load or interval, once scaled, may come near overflow. */
    int64_t most = ttg_min(TTG_MAX_SPAN, TTG_NEVER / 4 / (w->hops.count + 2) /
                                             (r->instance->integration_cycle + r->tick));
    uint64_t moduli = 0;
    set->scale = set->spans[0] = set->group_count = 1;
    for (int place = 0; place < w->hops.count; place++) {
        int64_t period = stream_at(r, link, place)->period;
        if (holds_at_root(r, unused(r->link_hops[w->hops.first + place])) ||
            ttg_lcm(set->scale, period) > most)
            continue;
        set->scale = ttg_lcm(set->scale, period);
        join_groups(set, period);
        moduli |= period <= 32 ? UINT64_C(1) << period : 0;
    }
    for (int g = 0; g < set->group_count; g++) {
        set->mean_lanes[g] = set->lane_count;
        add_lanes(set, g, 1);
        moduli |= set->spans[g] <= 32 ? UINT64_C(1) << set->spans[g] : 0;
    }
    for (int modulus = 2; modulus <= 32; modulus++)
        if (moduli >> modulus & 1 && set->lane_count + modulus <= MAX_LANES)
            add_lanes(set, group_of(set, modulus), modulus);
    return set;
}

/* Of a lane's cycles, the frame is in gcd / period if it is sure to be congruent to the lane. */
static void describe_kind(const ttg_residues *set, kind *k) {
    k->group = group_of(set, k->period);
    k->own_lanes = -1;
    for (int i = 0; i < set->lane_count; i++) {
        const lane *l = &set->lanes[i];
        int64_t gcd = ttg_gcd(k->period, l->modulus);
        if (l->modulus == k->period && l->residue == 0)
            k->own_lanes = i;
        if (l->group == k->group && k->stride % gcd == 0 && (k->residue - l->residue) % gcd == 0) {
            k->lanes[k->count] = (uint8_t)i;
            k->factors[k->count++] = (int32_t)(set->scale / k->period * gcd);
        }
    }
}

static int find_kind(ttg_lcg *r, ttg_residues *set, const stream *s) {
    int64_t stride = s->allowed ? s->period : 1;
    for (uint64_t left = s->allowed; left; left &= left - 1)
        stride = ttg_gcd(stride, __builtin_ctzll(left) - __builtin_ctzll(s->allowed));
    int64_t residue = s->allowed ? first_allowed(s) % stride : 0;
    for (int i = 0; i < set->kind_count; i++)
        if (set->kinds[i]->period == s->period && set->kinds[i]->stride == stride &&
            set->kinds[i]->residue == residue)
            return i;
    if (group_of(set, s->period) < 0 || set->kind_count == MAX_KINDS)
        return -1;
    kind *k = TTG_NEW(&r->arena, kind, 1);
    if (!k)
        return succeeded(r, false), -1;
    *k = (kind){.period = s->period, .stride = stride, .residue = residue};
    describe_kind(set, k);
    set->kinds[set->kind_count] = k;
    return set->kind_count++;
}

int ttg_kind_of(ttg_lcg *r, int link, int place) {
    ttg_residues *set = r->wires[link].lanes;
    const stream *s = stream_at(r, link, place);
    if (!s->allowed || set->last_seen[place].allowed != s->allowed) {
        set->last_seen[place].allowed = s->allowed;
        set->last_seen[place].kind = find_kind(r, set, s);
    }
    return set->last_seen[place].kind;
}
