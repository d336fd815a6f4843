/* The rules about ties. A tie is a least difference from the offset of one used hop to that of
 * another; each function below gives ABSENT where its kind of tie does not apply. */
#include "replay.h"

/* Two copies reach a destination within the skew limit of each other. */
static int64_t skew_tie(const chk_problem *p, int m, int k, int n, int l) {
    int64_t limit = p->messages[m].max_skew;
    bool applies = limit != NO_LIMIT && first_copy(p, m) == first_copy(p, n) &&
                   p->links[k].to == p->links[l].to &&
                   chk_is_destination(&p->messages[m], p->links[k].to);
    return applies ? flight(p, m, k) - flight(p, n, l) - limit : ABSENT;
}

static int64_t together_tie(const chk_problem *p, int k, int l) {
    int node = p->links[k].from;
    return p->nodes[node].send_together && node == p->links[l].from ? 0 : ABSENT;
}

/* m enters a switch on k and n on j. m leaves its queue for l first, so it was ready earlier. */
static int64_t queue_tie(const replay *r, int m, int k, int n, int j, int l) {
    const chk_problem *p = r->p;
    int node = p->links[l].from;
    bool applies = p->nodes[node].in_order && p->links[k].to == node && p->links[j].to == node &&
                   used(r, m, l) && used(r, n, l) && chk_meet(r, m, n) &&
                   PAIR_HOLDS(r, PRECEDES, m, n, l);
    return applies ? time_to_ready(p, m, k) + ORDER_MARGIN(p) - time_to_ready(p, n, j) : ABSENT;
}

/* A hop into a switch comes before those out of it, and a path keeps the latency limit. */
static int64_t path_tie(replay *r, int m, int k, int l) {
    const chk_problem *p = r->p;
    int64_t limit = p->messages[m].max_latency;
    if (p->nodes[p->links[k].to].is_switch)
        return p->links[k].to == p->links[l].from ? lag(p, m, k, l) : ABSENT;
    return limit != NO_LIMIT && chk_starts_path(r, m, l, k) ? flight(p, m, k) - limit : ABSENT;
}

/* The largest of all that apply from m on k to n on l. */
static int64_t tie(replay *r, int m, int k, int n, int l) {
    const chk_problem *p = r->p;
    if (m == n)
        return MAX(path_tie(r, m, k, l), together_tie(p, k, l));
    int64_t least = k == l && PAIR_HOLDS(r, PRECEDES, m, n, l) ? duration(p, m, l) : ABSENT;
    const chk_node *node = &p->nodes[p->links[k].to];
    for (int out = node->first_out; node->in_order && out >= 0; out = p->links[out].next_out)
        least = MAX(least, queue_tie(r, m, k, n, l, out));
    return MAX(least, skew_tie(p, m, k, n, l));
}

/* Whether both hops are used, and their bounds leave no room for the tie. */
static bool breaks(const replay *r, int m, int k, int n, int l, int64_t least) {
    known first = chk_hop_state(r, m, k), second = chk_hop_state(r, n, l);
    return least != ABSENT && first.yes && second.yes && first.lo + least > second.hi;
}

bool chk_skew(replay *r, const terms *a) {
    return breaks(r, a->m, a->k, a->n, a->l, skew_tie(r->p, a->m, a->k, a->n, a->l));
}

bool chk_together(replay *r, const terms *a) {
    return breaks(r, a->m, a->k, a->m, a->l, together_tie(r->p, a->k, a->l));
}

bool chk_queue(replay *r, const terms *a) {
    return breaks(r, a->m, a->k, a->n, a->j, queue_tie(r, a->m, a->k, a->n, a->j, a->l));
}

/* Round the loop, the differences of the offsets add up to 0, and each is in whole ticks. */
bool chk_loop(replay *r, const terms *a) {
    int64_t length = chk_list(a->lists, "a loop", 2, BIG);
    REQUIRE(r, length % 2 == 0, "a loop must list a link after each message");
    wide sum = 0;
    for (cursor first = *a->lists, in = first; length > 0; length -= 2) {
        int m = chk_message_at(r, &in), k = chk_link_at(r, &in);
        cursor next = length > 2 ? in : first;
        int n = chk_message_at(r, &next), l = chk_link_at(r, &next);
        int64_t least = tie(r, m, k, n, l);
        if (!used(r, m, k) || least == ABSENT)
            return false;
        sum += up_to_tick(r->p, least);
    }
    return sum > 0;
}
