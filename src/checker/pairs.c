/* The rules about two messages. */
#include "replay.h"

bool chk_meet(const replay *r, int m, int n) {
    return gcd(r->p->messages[m].period, r->p->messages[n].period) == 1 ||
           PAIR_HOLDS(r, MEET, m, n, 0);
}

/* Whether an allowed cycle of m is congruent to one of n. */
static bool may_meet(const replay *r, int m, int n, int64_t modulus) {
    known own = chk_cycle_range(r, m), other = chk_cycle_range(r, n);
    for (int64_t c = own.lo; c <= own.hi; c++) {
        int64_t past = mod(c - other.lo, modulus);
        if (past > other.hi - other.lo) /* leap over the residues that n's range lacks */
            c += modulus - past - 1;
        else if (chk_allowed(r, m, c) && chk_any_congruent(r, n, c, modulus))
            return true;
    }
    return false;
}

bool chk_cycles(replay *r, const terms *a) {
    int64_t modulus = gcd(r->p->messages[a->m].period, r->p->messages[a->n].period);
    int64_t residue = chk_cycle_range(r, a->m).lo;
    if (PAIR_HOLDS(r, MEET, a->m, a->n, 0))
        return !may_meet(r, a->m, a->n, modulus);
    return PAIR_HOLDS(r, APART, a->m, a->n, 0) && chk_all_congruent(r, a->m, residue, modulus) &&
           chk_all_congruent(r, a->n, residue, modulus);
}

/* Whether m's frame ends after n's starts, as a fact or by their bounds. */
static bool cannot_go_first(const replay *r, int m, int n, int l) {
    return chk_hop_state(r, m, l).lo + duration(r->p, m, l) > chk_hop_state(r, n, l).hi ||
           PAIR_HOLDS(r, ENDS_AFTER, m, n, l);
}

/* Frames take time, so two cannot each precede the other. */
bool chk_order(replay *r, const terms *a) {
    int m = a->m, n = a->n, l = a->l;
    return used(r, m, l) && used(r, n, l) && PAIR_HOLDS(r, PRECEDES, m, n, l) &&
           (cannot_go_first(r, m, n, l) || PAIR_HOLDS(r, PRECEDES, n, m, l));
}

bool chk_contention(replay *r, const terms *a) {
    int m = a->m, n = a->n, l = a->l;
    return used(r, m, l) && used(r, n, l) && chk_meet(r, m, n) && cannot_go_first(r, m, n, l) &&
           cannot_go_first(r, n, m, l);
}

/* Two copies of a message share no link and no switch. */
bool chk_separate(replay *r, const terms *a) {
    const chk_link *k = &r->p->links[a->k], *l = &r->p->links[a->l];
    bool shared = k == l ||
                  (r->p->nodes[k->from].is_switch && (k->from == l->from || k->from == l->to)) ||
                  (r->p->nodes[k->to].is_switch && (k->to == l->from || k->to == l->to));
    return shared && first_copy(r->p, a->m) == first_copy(r->p, a->n) && used(r, a->m, a->k) &&
           used(r, a->n, a->l);
}
