/* The rules about two messages, and about loops of hops that must follow one another. */
#include "rules.h"

static bool pair_holds(const chk_replay *replay, chk_kind kind, int m, int n, int l) {
    return chk_holds(&replay->state, (chk_fact){kind, m, n, l, 0});
}

static int64_t common_period(const chk_replay *replay, int m, int n) {
    return chk_gcd(replay->problem->messages[m].period, replay->problem->messages[n].period);
}

/* Whether an allowed cycle of m is congruent to one of n. */
static bool may_meet(const chk_state *state, int m, int n, int64_t modulus) {
    chk_known own = chk_cycle_range(state, m), other = chk_cycle_range(state, n);
    for (int64_t c = own.lo; c <= own.hi; c++) {
        int64_t past = chk_mod(c - other.lo, modulus);
        if (past > other.hi - other.lo) /* leap over the residues that n's range lacks */
            c += modulus - past - 1;
        else if (chk_allowed(state, m, c) && chk_any_congruent(state, n, c, modulus))
            return true;
    }
    return false;
}

bool chk_cycles(chk_replay *replay, const chk_arguments *a) {
    const chk_state *state = &replay->state;
    int64_t modulus = common_period(replay, a->m, a->n), residue = chk_cycle_range(state, a->m).lo;
    if (pair_holds(replay, CHK_MEET, a->m, a->n, 0))
        return !may_meet(state, a->m, a->n, modulus);
    return pair_holds(replay, CHK_APART, a->m, a->n, 0) &&
           chk_all_congruent(state, a->m, residue, modulus) &&
           chk_all_congruent(state, a->n, residue, modulus);
}

/* Whether m's frame, at its earliest, ends after n's starts at its latest. */
static bool ends_too_late(const chk_replay *replay, int m, int n, int l) {
    return chk_hop_state(&replay->state, m, l).lo + chk_duration(replay->problem, m, l) >
           chk_hop_state(&replay->state, n, l).hi;
}

/* The rule `order`. Frames take time, so two cannot each precede the other. */
bool chk_precedence(chk_replay *replay, const chk_arguments *a) {
    return chk_used(replay, a->m, a->l) && chk_used(replay, a->n, a->l) &&
           pair_holds(replay, CHK_PRECEDES, a->m, a->n, a->l) &&
           (ends_too_late(replay, a->m, a->n, a->l) ||
            pair_holds(replay, CHK_PRECEDES, a->n, a->m, a->l));
}

static bool cannot_go_first(const chk_replay *replay, int m, int n, int l) {
    return ends_too_late(replay, m, n, l) || pair_holds(replay, CHK_ENDS_AFTER, m, n, l);
}

bool chk_contention(chk_replay *replay, const chk_arguments *a) {
    return chk_used(replay, a->m, a->l) && chk_used(replay, a->n, a->l) &&
           (pair_holds(replay, CHK_MEET, a->m, a->n, 0) ||
            common_period(replay, a->m, a->n) == 1) &&
           cannot_go_first(replay, a->m, a->n, a->l) && cannot_go_first(replay, a->n, a->m, a->l);
}

/* The least difference from the offset of m on l to that of n on k, both used; or CHK_ABSENT. At
 * most one kind of tie applies: the first hop enters a switch in one, and an endpoint in the other.
 */
static int64_t tie(chk_replay *replay, int m, int l, int n, int k) {
    const chk_problem *problem = replay->problem;
    int node = problem->links[l].to;
    if (m != n)
        return l == k && pair_holds(replay, CHK_PRECEDES, m, n, l) ? chk_duration(problem, m, l)
                                                                   : CHK_ABSENT;
    if (problem->nodes[node].is_switch)
        return node == problem->links[k].from ? chk_lag(problem, m, l) : CHK_ABSENT;
    int64_t limit = problem->messages[m].max_latency;
    return limit != CHK_NO_LIMIT && chk_starts_path(replay, m, k, l)
               ? chk_flight(problem, m, l) - limit
               : CHK_ABSENT;
}

/* Round the loop, the differences of the offsets add up to 0, and each is a multiple of the tick.
 */
bool chk_loop(chk_replay *replay, const chk_arguments *a) {
    chk_cursor list = a->lists[0];
    int64_t length = chk_list(&list, "a loop", 2, CHK_HUGE);
    CHK_REQUIRE(replay->run, length % 2 == 0, "a loop must list a link after each message");
    chk_cursor start = list;
    int m = chk_message_at(replay, &list), l = chk_link_at(replay, &list);
    chk_wide sum = 0;
    for (; length > 0; length -= 2) {
        chk_cursor *next = length > 2 ? &list : &start;
        int n = chk_message_at(replay, next), k = chk_link_at(replay, next);
        int64_t least = tie(replay, m, l, n, k);
        if (!chk_used(replay, m, l) || least == CHK_ABSENT)
            return false;
        sum += chk_round_up(least, replay->problem->tick);
        m = n;
        l = k;
    }
    return sum > 0;
}
