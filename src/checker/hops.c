/* The rules about one message: its window on a link, its tree and its latency. */
#include "rules.h"

/* The hop's own rules, each in the allowed cycle where it is loosest, leave no offset. */
bool chk_window(chk_replay *replay, const chk_arguments *a) {
    const chk_problem *problem = replay->problem;
    const chk_message *message = &problem->messages[a->m];
    chk_known hop = chk_hop_state(&replay->state, a->m, a->l);
    chk_known cycles = chk_cycle_range(&replay->state, a->m);
    if (!hop.yes)
        return false;
    int64_t earliest = chk_max(hop.lo, problem->sync_window), arrival = problem->cycle_ns;
    if (problem->links[a->l].from == message->source)
        earliest = chk_max(earliest, message->release - cycles.hi * problem->cycle_ns);
    if (chk_is_destination(message, problem->links[a->l].to))
        arrival = chk_min(arrival, message->deadline - cycles.lo * problem->cycle_ns);
    int64_t latest = chk_min(hop.hi, chk_min(replay->horizon - chk_duration(problem, a->m, a->l),
                                             arrival - chk_flight(problem, a->m, a->l)));
    return chk_round_up(earliest, problem->tick) > latest;
}

/* Whether hop k, into a switch, may be the parent of hop l, out of it. */
static bool may_feed(const chk_replay *replay, int m, int k, int l) {
    chk_known in = chk_hop_state(&replay->state, m, k), out = chk_hop_state(&replay->state, m, l);
    return !in.no && !out.no && in.lo + chk_lag(replay->problem, m, k) <= out.hi;
}

/* A used hop out of a switch has a parent, and a tree does not turn back. */
bool chk_parent(chk_replay *replay, const chk_arguments *a) {
    const chk_problem *problem = replay->problem;
    const chk_node *node = &problem->nodes[problem->links[a->l].from];
    for (int i = node->first_in; i < node[1].first_in; i++) {
        int k = problem->incoming[i];
        if (problem->links[k].from != problem->links[a->l].to && may_feed(replay, a->m, k, a->l))
            return false;
    }
    return node->is_switch && chk_used(replay, a->m, a->l);
}

/* A used hop into a switch has a child, because it leads to a destination. */
bool chk_child(chk_replay *replay, const chk_arguments *a) {
    const chk_problem *problem = replay->problem;
    const chk_node *node = &problem->nodes[problem->links[a->l].to];
    for (int k = node->first_out; k < node[1].first_out; k++)
        if (problem->links[k].to != problem->links[a->l].from && may_feed(replay, a->m, a->l, k))
            return false;
    return node->is_switch && chk_used(replay, a->m, a->l);
}

/* A tree enters a switch once, so the used hop into it is the parent of all that leave it. */
bool chk_forward(chk_replay *replay, const chk_arguments *a) {
    int node = replay->problem->links[a->k].to;
    return node == replay->problem->links[a->l].from && replay->problem->nodes[node].is_switch &&
           chk_used(replay, a->m, a->k) && chk_used(replay, a->m, a->l) &&
           !may_feed(replay, a->m, a->k, a->l);
}

bool chk_merge(chk_replay *replay, const chk_arguments *a) {
    return a->k != a->l && replay->problem->links[a->k].to == replay->problem->links[a->l].to &&
           chk_used(replay, a->m, a->k) && chk_used(replay, a->m, a->l);
}

/* The route joins the source to every destination and to each of its own hops. */
bool chk_reach(chk_replay *replay, const chk_arguments *a) {
    if (a->l < 0)
        return !chk_reaches_all(replay, a->m, -1);
    return chk_used(replay, a->m, a->l) &&
           !chk_reaches(replay, a->m, replay->problem->links[a->l].from, -1);
}

bool chk_latency(chk_replay *replay, const chk_arguments *a) {
    int64_t limit = replay->problem->messages[a->m].max_latency;
    if (limit == CHK_NO_LIMIT || !chk_starts_path(replay, a->m, a->k, a->l))
        return false;
    int64_t arrival =
        chk_hop_state(&replay->state, a->m, a->l).lo + chk_flight(replay->problem, a->m, a->l);
    return arrival - chk_hop_state(&replay->state, a->m, a->k).hi > limit;
}

/* A used hop lies on some destination's path, and that path keeps the limit. */
bool chk_transit(chk_replay *replay, const chk_arguments *a) {
    int64_t limit = replay->problem->messages[a->m].max_latency;
    int64_t least = chk_least_latency(replay, a->m, a->l);
    return chk_used(replay, a->m, a->l) &&
           (least == CHK_HUGE || (limit != CHK_NO_LIMIT && least > limit));
}
