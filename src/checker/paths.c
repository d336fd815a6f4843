/* The rules that search the hops which a message may still use. */
#include "replay.h"

/* A hop's share of a path's latency. The next offset is a whole number of ticks later. */
static int64_t share(const chk_problem *p, int m, int l) {
    return p->nodes[p->links[l].to].is_switch ? up_to_tick(p, lag(p, m, l, -1)) : flight(p, m, l);
}

/* As the last search found it; BIG for a node that it did not reach. */
static int64_t time_to(const replay *r, int node) {
    return r->visits[node].stamp == r->stamp ? r->visits[node].time : BIG;
}

/* Shortest paths from `start`, by Bellman and Ford; unless they are `timed`, all take no time. The
 * queue is a ring, as no node is in it twice. */
static void search(replay *r, int m, int start, int64_t closed, bool timed) {
    const chk_problem *p = r->p;
    r->visits[start] = (node_note){++r->stamp, 0, true};
    r->queue[0] = start;
    for (int head = 0, tail = 1; head < tail; head++) {
        int from = r->queue[head % p->node_count];
        r->visits[from].queued = false;
        for (int l = p->nodes[from].first_out; l >= 0; l = p->links[l].next_out) {
            int to = p->links[l].to;
            int64_t time = timed ? time_to(r, from) + share(p, m, l) : 0;
            if (time >= time_to(r, to) || r->notes[l].closed == closed || chk_hop_state(r, m, l).no)
                continue;
            if (!r->visits[to].queued)
                r->queue[tail++ % p->node_count] = to;
            r->visits[to] = (node_note){r->stamp, time, true};
        }
    }
}

bool chk_reaches_all(replay *r, int m, int64_t closed) {
    search(r, m, r->p->messages[m].source, closed, false);
    for (int d = 0; d < r->p->messages[m].destination_count; d++)
        if (time_to(r, r->p->messages[m].destinations[d]) == BIG)
            return false;
    return true;
}

/* The least time of a walk from the source through l to a destination; BIG without one. */
static int64_t time_through(replay *r, int m, int l, bool timed) {
    const chk_message *message = &r->p->messages[m];
    search(r, m, message->source, -1, timed);
    int64_t before = time_to(r, r->p->links[l].from), after = BIG;
    search(r, m, r->p->links[l].to, -1, timed);
    for (int d = 0; d < message->destination_count; d++)
        after = MIN(after, time_to(r, message->destinations[d]));
    return before == BIG || after == BIG ? BIG : before + share(r->p, m, l) + after;
}

/* The route joins the source to every destination, and each hop lies on such a path. */
bool chk_reach(replay *r, const terms *a) {
    return a->l < 0 ? !chk_reaches_all(r, a->m, -1)
                    : used(r, a->m, a->l) && time_through(r, a->m, a->l, false) == BIG;
}

/* A used hop lies on some destination's path, and that path keeps the latency limit. */
bool chk_transit(replay *r, const terms *a) {
    int64_t limit = r->p->messages[a->m].max_latency;
    return limit != NO_LIMIT && used(r, a->m, a->l) && time_through(r, a->m, a->l, true) > limit;
}

bool chk_starts_path(replay *r, int m, int k, int l) {
    const chk_message *message = &r->p->messages[m];
    if (!used(r, m, k) || r->p->links[k].from != message->source || !used(r, m, l) ||
        !chk_is_destination(message, r->p->links[l].to))
        return false;
    r->notes[k].closed = ++r->stamp;
    search(r, m, message->source, r->stamp, false);
    return k == l || time_to(r, r->p->links[l].from) == BIG;
}

bool chk_latency(replay *r, const terms *a) {
    int64_t limit = r->p->messages[a->m].max_latency;
    known first = chk_hop_state(r, a->m, a->k), last = chk_hop_state(r, a->m, a->l);
    return limit != NO_LIMIT && chk_starts_path(r, a->m, a->k, a->l) &&
           last.lo + flight(r->p, a->m, a->l) - first.hi > limit;
}
