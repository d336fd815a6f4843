/* The rules about two messages, and about loops of hops that must follow one another. */
#include "replay.h"

static bool pair_holds(const replay *r, int kind, int m, int n, int l) {
    return chk_holds(r, &(terms){kind, m, n, .l = l});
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
    if (pair_holds(r, MEET, a->m, a->n, 0))
        return !may_meet(r, a->m, a->n, modulus);
    return pair_holds(r, APART, a->m, a->n, 0) && chk_all_congruent(r, a->m, residue, modulus) &&
           chk_all_congruent(r, a->n, residue, modulus);
}

/* Whether m's frame ends after n's starts, as a fact or by their bounds. */
static bool cannot_go_first(const replay *r, int m, int n, int l) {
    return chk_hop_state(r, m, l).lo + duration(r->p, m, l) > chk_hop_state(r, n, l).hi ||
           pair_holds(r, ENDS_AFTER, m, n, l);
}

/* Frames take time, so two cannot each precede the other. */
bool chk_order(replay *r, const terms *a) {
    int m = a->m, n = a->n, l = a->l;
    return used(r, m, l) && used(r, n, l) && pair_holds(r, PRECEDES, m, n, l) &&
           (cannot_go_first(r, m, n, l) || pair_holds(r, PRECEDES, n, m, l));
}

bool chk_contention(replay *r, const terms *a) {
    int m = a->m, n = a->n, l = a->l;
    bool coprime = gcd(r->p->messages[m].period, r->p->messages[n].period) == 1;
    return used(r, m, l) && used(r, n, l) && (coprime || pair_holds(r, MEET, m, n, 0)) &&
           cannot_go_first(r, m, n, l) && cannot_go_first(r, n, m, l);
}

/* The least difference from the offset of m on l to that of n on k, both used; or ABSENT. */
static int64_t tie(replay *r, int m, int l, int n, int k) {
    const chk_problem *p = r->p;
    if (m != n)
        return l == k && pair_holds(r, PRECEDES, m, n, l) ? duration(p, m, l) : ABSENT;
    if (p->nodes[p->links[l].to].is_switch)
        return p->links[l].to == p->links[k].from ? lag(p, m, l) : ABSENT;
    int64_t limit = p->messages[m].max_latency;
    return limit != NO_LIMIT && chk_starts_path(r, m, k, l) ? flight(p, m, l) - limit : ABSENT;
}

/* Round the loop, the differences of the offsets add up to 0, and each is in whole ticks. */
bool chk_loop(replay *r, const terms *a) {
    int64_t length = chk_list(a->lists, "a loop", 2, BIG);
    REQUIRE(r, length % 2 == 0, "a loop must list a link after each message");
    wide sum = 0;
    for (cursor first = *a->lists, in = first; length > 0; length -= 2) {
        int m = chk_message_at(r, &in), l = chk_link_at(r, &in);
        cursor next = length > 2 ? in : first;
        int n = chk_message_at(r, &next), k = chk_link_at(r, &next);
        int64_t least = tie(r, m, l, n, k);
        if (!used(r, m, l) || least == ABSENT)
            return false;
        sum += up_to_tick(r->p, least);
    }
    return sum > 0;
}
