#include "lcg/propagators/residues.h"

static const message_state *message_at(const ttg_lcg *lcg, int link, int place) {
    return &lcg->messages[lcg->hops.items[lcg->link_hops[lcg->links[link].hops.first + place]]
                              .message];
}

/* Group 0 is that of period 1. Any other period joins the groups that it terms a factor with. */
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

static void add_classes(ttg_residues *set, int group, int modulus) {
    for (int residue = 0; residue < modulus; residue++)
        set->classes[set->class_count++] = (residue_class){group, modulus, residue};
}

ttg_residues *ttg_residues_of(ttg_lcg *lcg, int link) {
    link_state *w = &lcg->links[link];
    if (w->residues)
        return w->residues;
    ttg_residues *set = w->residues = ttg_arena_alloc(
        &lcg->arena, 1, sizeof *set + (size_t)w->hops.count * sizeof *set->last_seen);
    if (!set)
        return succeeded(lcg, false), NULL;
    /* No load or interval, once scaled, may come near overflow. */
    int64_t most = ttg_min(TTG_MAX_SPAN, TTG_NEVER / 4 / (w->hops.count + 2) / MAX_MODULUS /
                                             (lcg->instance->integration_cycle + lcg->tick));
    uint64_t moduli = 0;
    set->scale = set->spans[0] = set->group_count = 1;
    for (int place = 0; place < w->hops.count; place++) {
        int64_t period = message_at(lcg, link, place)->period;
        if (holds_at_root(lcg, unused(lcg->link_hops[w->hops.first + place])) ||
            ttg_lcm(set->scale, period) > most)
            continue;
        set->scale = ttg_lcm(set->scale, period);
        join_groups(set, period);
        moduli |= period <= MAX_MODULUS ? UINT64_C(1) << period : 0;
    }
    for (int g = 0; g < set->group_count; g++) {
        set->mean_classes[g] = set->class_count;
        add_classes(set, g, 1);
        moduli |= set->spans[g] <= MAX_MODULUS ? UINT64_C(1) << set->spans[g] : 0;
    }
    for (int modulus = 2; modulus <= MAX_MODULUS; modulus++)
        if (moduli >> modulus & 1 && set->class_count + modulus <= MAX_CLASSES)
            add_classes(set, group_of(set, modulus), modulus);
    return set;
}

/* Of a class's cycles, the frame is in gcd / period if it is sure to be congruent to the class. */
static void describe_kind(const ttg_residues *set, kind *k) {
    k->group = group_of(set, k->period);
    k->own_classes = -1;
    for (int i = 0; i < set->class_count; i++) {
        const residue_class *l = &set->classes[i];
        int64_t gcd = ttg_gcd(k->period, l->modulus);
        if (l->modulus == k->period && l->residue == 0)
            k->own_classes = i;
        if (l->group == k->group && k->stride % gcd == 0 && (k->residue - l->residue) % gcd == 0) {
            k->classes[k->count] = (uint8_t)i;
            k->factors[k->count++] = (int32_t)(set->scale / k->period * gcd);
        }
    }
}

static int find_kind(ttg_lcg *lcg, ttg_residues *set, const message_state *s) {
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
    kind *k = TTG_NEW(&lcg->arena, kind, 1);
    if (!k)
        return succeeded(lcg, false), -1;
    *k = (kind){.period = s->period, .stride = stride, .residue = residue};
    describe_kind(set, k);
    set->kinds[set->kind_count] = k;
    return set->kind_count++;
}

int ttg_update_kind(ttg_lcg *lcg, int link, int place) {
    ttg_residues *set = lcg->links[link].residues;
    const message_state *s = message_at(lcg, link, place);
    set->last_seen[place].known = true;
    set->last_seen[place].allowed = s->allowed;
    return set->last_seen[place].kind = find_kind(lcg, set, s);
}
