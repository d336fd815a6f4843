#include "lcg/propagators/blend.h"

#include "lcg/propagators/cycles.h"
#include "lcg/trail.h"

#define BY_BLEND 3 /* the method's number */

typedef struct {
    const interval *span;
    int modulus,
        count; /* the set has `count` residues modulo `modulus`: one for each modulo `count` */
    uint64_t residues;
} blend;

/* What a nanosecond of the kind adds to the set's total load, scaled. */
static int64_t factor_of(const blend *b, const kind *k) {
    int64_t gcd = ttg_gcd(k->period, b->modulus), hits = 0;
    if (b->count % gcd == 0)
        return b->span->set->scale / k->period * b->count;
    for (int64_t t = k->residue % gcd; k->stride % gcd == 0 && t < b->modulus; t += gcd)
        hits += (int64_t)(b->residues >> t & 1);
    return b->span->set->scale / k->period * gcd * hits;
}

/* Takes the fullest cycle of each residue, and returns their total load. */
static int64_t choose_residues(blend *b, const ttg_time *sums) {
    const interval *span = b->span;
    int64_t loads[MAX_MODULUS] = {0}, total = 0;
    for (int i = 0; i < span->kind_count; i++) {
        const kind *k = span->set->kinds[span->kinds[i]];
        int64_t gcd = ttg_gcd(k->period, b->modulus),
                load = sums[span->kinds[i]] * (span->set->scale / k->period);
        if (b->count % gcd == 0)
            total += load * b->count;
        else
            for (int64_t t = k->residue % gcd; k->stride % gcd == 0 && t < b->modulus; t += gcd)
                loads[t] += load * gcd;
    }
    b->residues = 0;
    for (int residue = 0; residue < b->count; residue++) {
        int fullest = residue;
        for (int t = residue; t < b->modulus; t += b->count)
            fullest = loads[t] > loads[fullest] ? t : fullest;
        b->residues |= UINT64_C(1) << fullest;
        total += loads[fullest];
    }
    return total;
}

/* Leaves out the frames that the surplus allows, of those whose cycles would be reasons. */
static bool contradict_by_blend(ttg_lcg *lcg, const blend *b, int64_t surplus) {
    const interval *span = b->span;
    int count = 0;
    for (frame *f = span->frames; f < span->frames + span->used_count; f++) {
        const kind *k = span->set->kinds[f->kind];
        f->factor = factor_of(b, k);
        f->free = b->count % ttg_gcd(k->period, b->modulus) == 0;
        f->counted = f->factor > 0 && (f->free || f->weight * f->factor > surplus) ? f->weight : 0;
        surplus -= (f->weight - f->counted) * f->factor;
        count += f->counted > 0;
    }
    lcg->new_steps = true;
    by_rule(lcg, RULE_LOAD);
    lcg->next.load.link = span->link;
    lcg->next.load.packs = true;
    WITH(lcg, span->link, span->from, span->to, LIST_OF(1), LIST_OF(5), BY_BLEND,
         span->to - span->from + 1, b->modulus, (int64_t)b->residues, LIST_OF(2 * count));
    for (const frame *f = span->frames; f < span->frames + span->used_count; f++) {
        int m = lcg->hops.items[f->hop].message;
        const kind *k = span->set->kinds[f->kind];
        if (f->counted == 0)
            continue;
        ttg_time weight = ttg_min(f->counted, ttg_max(root_overlap(lcg, f, span), lcg->tick));
        if ((f->counted - weight) * f->factor > surplus)
            weight = f->counted;
        surplus -= (f->counted - weight) * f->factor;
        WITH(lcg, m, weight);
        ttg_because_overlap(lcg, f->hop, weight, span->from, span->to);
        if (!f->free)
            ttg_because_excluded(lcg, m,
                                 ~ttg_congruent_cycles(&lcg->messages[m],
                                                       ttg_gcd(k->period, b->modulus), k->residue));
    }
    return contradict(lcg);
}

bool ttg_blend_cycles(ttg_lcg *lcg, const interval *span) {
    const ttg_residues *set = span->set;
    ttg_time sums[MAX_KINDS] = {0};
    for (const frame *f = span->frames; f < span->frames + span->used_count; f++)
        sums[f->kind] += f->weight;
    for (const residue_class *c = set->classes; c < set->classes + set->class_count; c++)
        for (int count = 2; c->residue == 0 && count < c->modulus; count++) {
            blend b = {span, c->modulus, count, 0};
            if (c->modulus % count != 0)
                continue;
            lcg->budget->work -= 40 * span->kind_count;
            int64_t surplus =
                choose_residues(&b, sums) - (span->to - span->from) * set->scale * count - 1;
            if (surplus >= 0)
                return contradict_by_blend(lcg, &b, surplus);
        }
    return true;
}
