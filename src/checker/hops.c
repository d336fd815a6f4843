/* The rules about one hop of a message, and its neighbours in the tree. */
#include "replay.h"

/* The hop's own rules, each in the allowed cycle where it is loosest, leave no offset. */
bool chk_window(replay *r, const terms *a) {
    const chk_problem *p = r->p;
    const chk_message *message = &p->messages[a->m];
    known hop = chk_hop_state(r, a->m, a->l), cycles = chk_cycle_range(r, a->m);
    int64_t earliest = MAX(hop.lo, p->sync_window), arrival = p->cycle_ns;
    int64_t release = message->release - message->release % r->release_unit;
    if (p->links[a->l].from == message->source)
        earliest = MAX(earliest, release - cycles.hi * p->cycle_ns);
    if (chk_is_destination(message, p->links[a->l].to))
        arrival = MIN(arrival, message->deadline - cycles.lo * p->cycle_ns);
    int64_t end = MIN(r->horizon, arrival - p->links[a->l].delay);
    return hop.yes && up_to_tick(p, earliest) > MIN(hop.hi, end - duration(p, a->m, a->l));
}

/* Whether hop k, into a switch, may be the parent of hop l, out of it. */
static bool may_feed(const replay *r, int m, int k, int l) {
    known in = chk_hop_state(r, m, k), out = chk_hop_state(r, m, l);
    return !in.no && !out.no && in.lo + lag(r->p, m, k, l) <= out.hi;
}

/* A used hop out of a switch has a parent, and a tree does not turn back. */
bool chk_parent(replay *r, const terms *a) {
    const chk_link *links = r->p->links;
    const chk_node *node = &r->p->nodes[links[a->l].from];
    for (int k = node->first_in; k >= 0; k = links[k].next_in)
        if (links[k].from != links[a->l].to && may_feed(r, a->m, k, a->l))
            return false;
    return node->is_switch && used(r, a->m, a->l);
}

/* A used hop into a switch has a child, because it leads to a destination. */
bool chk_child(replay *r, const terms *a) {
    const chk_link *links = r->p->links;
    const chk_node *node = &r->p->nodes[links[a->l].to];
    for (int k = node->first_out; k >= 0; k = links[k].next_out)
        if (links[k].to != links[a->l].from && may_feed(r, a->m, a->l, k))
            return false;
    return node->is_switch && used(r, a->m, a->l);
}

/* A tree enters a switch once, so the used hop into it is the parent of all that leave it. */
bool chk_forward(replay *r, const terms *a) {
    int node = r->p->links[a->k].to;
    return node == r->p->links[a->l].from && r->p->nodes[node].is_switch && used(r, a->m, a->k) &&
           used(r, a->m, a->l) && !may_feed(r, a->m, a->k, a->l);
}

bool chk_merge(replay *r, const terms *a) {
    return a->k != a->l && r->p->links[a->k].to == r->p->links[a->l].to && used(r, a->m, a->k) &&
           used(r, a->m, a->l);
}
