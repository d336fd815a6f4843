/* Explains an overload with few reasons: whatever load is to spare buys them off. */
#include "lcg/propagators/cycles.h"
#include "lcg/propagators/interval.h"
#include "lcg/trail.h"

typedef struct {
    const interval *span;
    const intruder *extra;
    int chosen[TTG_MAX_GROUPS]; /* a class for each group */
    frame *frames;
    int64_t loads[TTG_MAX_GROUPS]; /* of those classes */
    int64_t surplus; /* of the loads, each rounded up, over the least that is too much */
} overload;

/* How much load the group can lose. */
static int64_t spare_load(const overload *o, int g) {
    return o->surplus + o->loads[g] - 1 - (claim_of(o->span, o->loads[g]) - o->span->unit);
}

static void set_load(overload *o, int g, int64_t load) {
    o->surplus += claim_of(o->span, load) - claim_of(o->span, o->loads[g]);
    o->loads[g] = load;
}

void ttg_because_overlap(ttg_lcg *lcg, int h, ttg_time weight, ttg_time from, ttg_time to) {
    because(lcg, used(h));
    because(lcg, not_before(h, ttg_round_up(from + weight - lcg->hops.items[h].length, lcg->tick)));
    because(lcg, not_after(h, ttg_round_down(to - weight, lcg->tick)));
}

static int64_t factor_in(const kind *k, int class_index) {
    for (int i = 0; i < k->count; i++)
        if (k->classes[i] == class_index)
            return k->factors[i];
    return 0;
}

static void choose_classes(overload *o) {
    const ttg_residues *set = o->span->set;
    const int64_t *loads = o->span->loads;
    for (int g = 0; g < set->group_count; g++)
        o->loads[g] = loads[o->chosen[g] = set->mean_classes[g]];
    for (int i = 0; i < set->class_count; i++)
        if (loads[i] > o->loads[set->classes[i].group])
            o->loads[set->classes[i].group] = loads[o->chosen[set->classes[i].group] = i];
    o->surplus = -o->span->slack - o->span->unit;
    int fixed = -1;
    if (o->extra) {
        const intruder *x = o->extra;
        int64_t factor = factor_in(set->kinds[x->frame->kind], x->class);
        fixed = set->classes[x->class].group;
        o->chosen[fixed] = x->class;
        set_load(o, fixed,
                 loads[x->class] - factor * x->frame->weight +
                     (x->cycle >= 0 ? set->scale : factor) * x->weight);
    }
    TTG_ASSERT(o->surplus >= 0);
    /* The mean over all cycles needs nothing known about the cycles. */
    for (int g = 0; g < set->group_count; g++)
        if (g != fixed && o->loads[g] - loads[set->mean_classes[g]] <= spare_load(o, g))
            set_load(o, g, loads[o->chosen[g] = set->mean_classes[g]]);
}

/* The cycles that the frame must not take, to count in the class. */
static uint64_t other_cycles(const message_state *s, const residue_class *l) {
    if (l->modulus == 1)
        return 0;
    return ttg_all_cycles(s->cycle_count) &
           ~ttg_congruent_cycles(s, ttg_gcd(s->period, l->modulus), l->residue);
}

static ttg_time root_weight(const ttg_lcg *lcg, const overload *o, const frame *f) {
    const message_state *s = &lcg->messages[lcg->hops.items[f->hop].message];
    const ttg_residues *set = o->span->set;
    if (!holds_at_root(lcg, used(f->hop)))
        return 0;
    for (uint64_t left = other_cycles(s, &set->classes[o->chosen[set->kinds[f->kind]->group]]);
         left; left &= left - 1)
        if (!holds_at_root(lcg, no(s->cycle_variable + __builtin_ctzll(left))))
            return 0;
    return root_overlap(lcg, f, o->span);
}

/* A frame counted only with what the root gives it needs no reason. What is left over then thins
 * the others, whose reasons get weaker. */
static void lighten(const ttg_lcg *lcg, overload *o) {
    int *heavy = lcg->heavy, heavy_count = 0;
    int64_t factors[MAX_KINDS];
    for (int i = 0; i < o->span->kind_count; i++) {
        const kind *k = o->span->set->kinds[o->span->kinds[i]];
        factors[o->span->kinds[i]] = factor_in(k, o->chosen[k->group]);
    }
    for (frame *f = o->frames; f < o->frames + o->span->frame_count; f++) {
        int g = o->span->set->kinds[f->kind]->group;
        f->factor = factors[f->kind];
        f->counted = f->factor ? f->weight : 0;
        f->free = false;
        if (o->extra && f == o->extra->frame) {
            f->counted = o->extra->weight;
        } else if (f->counted > 0) {
            ttg_time free = ttg_min(root_weight(lcg, o, f), f->weight);
            int64_t loss = (f->weight - free) * f->factor;
            if (loss > 0 && loss > spare_load(o, g))
                heavy[heavy_count++] = (int)(f - o->frames);
            else {
                if (loss > 0)
                    set_load(o, g, o->loads[g] - loss);
                f->counted = free;
                f->free = true;
            }
        }
    }
    for (; heavy_count > 0; heavy_count--) {
        frame *f = &o->frames[heavy[heavy_count - 1]];
        int g = o->span->set->kinds[f->kind]->group;
        ttg_time cut = ttg_round_down(spare_load(o, g) / heavy_count / f->factor, lcg->tick);
        f->counted -= cut;
        set_load(o, g, o->loads[g] - cut * f->factor);
    }
}

static void put_group(ttg_lcg *lcg, const overload *o, int g) {
    const ttg_residues *set = o->span->set;
    // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.ArraySubscript): each group has a peak class
    const residue_class *l = &set->classes[o->chosen[g]];
    int count = 0;
    for (int i = 0; i < o->span->frame_count; i++)
        if (o->frames[i].counted > 0 && set->kinds[o->span->frames[i].kind]->group == g)
            count++;
    WITH(lcg, LIST_OF(5), TTG_BY_MEAN, claim_of(o->span, o->loads[g]) / set->scale, l->modulus,
         l->residue, LIST_OF(2 * count));
    for (int i = 0; i < o->span->frame_count; i++)
        if (o->frames[i].counted > 0 && set->kinds[o->span->frames[i].kind]->group == g)
            WITH(lcg, lcg->hops.items[o->span->frames[i].hop].message, o->frames[i].counted);
}

void ttg_by_overload(ttg_lcg *lcg, const interval *span, const intruder *extra) {
    overload o; /* left unset for speed */
    o.span = span;
    o.frames = span->frames;
    o.extra = extra;
    choose_classes(&o);
    lighten(lcg, &o);
    by_rule(lcg, RULE_LOAD);
    lcg->next.load.link = span->link;
    lcg->budget->work -= 12 * span->frame_count;
    WITH(lcg, span->link, span->from, span->to, LIST_OF(span->set->group_count));
    for (int g = 0; lcg->log && g < span->set->group_count; g++)
        put_group(lcg, &o, g);
    for (int i = 0; i < span->frame_count; i++) {
        const frame *f = &span->frames[i];
        int m = lcg->hops.items[f->hop].message;
        bool intrudes = extra && f == extra->frame;
        if (f->counted == 0 || (f->free && !lcg->log))
            continue;
        if (!intrudes)
            ttg_because_overlap(lcg, f->hop, o.frames[i].counted, span->from, span->to);
        const residue_class *l = &span->set->classes[o.chosen[span->set->kinds[f->kind]->group]];
        if (l->modulus > 1 && !(intrudes && extra->cycle >= 0))
            ttg_because_excluded(lcg, m, other_cycles(&lcg->messages[m], l));
    }
}
