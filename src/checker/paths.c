/* Searches over the hops that a message may still use. */
#include "rules.h"

/* Visits what the source can reach, until it has found `goal` or, if that is -1, every destination.
 * Returns whether it did. Possible hops enter no endpoint but a destination. */
static bool search(chk_replay *replay, int m, int goal, int64_t closed) {
    const chk_problem *problem = replay->problem;
    int source = problem->messages[m].source, missing = problem->messages[m].destination_count;
    int64_t stamp = replay->visits[source].stamp = ++replay->stamp;
    replay->queue[0] = source;
    for (int head = 0, tail = 1; head < tail; head++) {
        const chk_node *node = &problem->nodes[replay->queue[head]];
        for (int l = node->first_out; l < node[1].first_out; l++) {
            int to = problem->links[l].to;
            bool is_switch = problem->nodes[to].is_switch;
            if (replay->visits[to].stamp == stamp || replay->notes[l].closed == closed ||
                !(is_switch || chk_is_destination(&problem->messages[m], to)) ||
                chk_hop_state(&replay->state, m, l).no)
                continue;
            replay->visits[to].stamp = stamp;
            if (to == goal || (goal < 0 && !is_switch && --missing == 0))
                return true;
            if (is_switch)
                replay->queue[tail++] = to;
        }
    }
    return false;
}

bool chk_reaches_all(chk_replay *replay, int m, int64_t closed) {
    return search(replay, m, -1, closed);
}

bool chk_reaches(chk_replay *replay, int m, int node, int64_t closed) {
    return node == replay->problem->messages[m].source || search(replay, m, node, closed);
}

bool chk_starts_path(chk_replay *replay, int m, int k, int l) {
    const chk_message *message = &replay->problem->messages[m];
    const chk_link *links = replay->problem->links;
    if (!chk_used(replay, m, k) || links[k].from != message->source || !chk_used(replay, m, l) ||
        !chk_is_destination(message, links[l].to))
        return false;
    replay->notes[k].closed = ++replay->stamp;
    return k == l || !chk_reaches(replay, m, links[l].from, replay->stamp);
}

/* A hop's share of a path's latency. The next offset is a whole number of ticks later. */
static int64_t share(const chk_problem *problem, int m, int l) {
    return problem->nodes[problem->links[l].to].is_switch
               ? chk_round_up(chk_lag(problem, m, l), problem->tick)
               : chk_flight(problem, m, l);
}

static int64_t time_to(const chk_replay *replay, int node) {
    return replay->visits[node].stamp == replay->stamp ? replay->visits[node].time : CHK_HUGE;
}

/* Shortest paths from `start`, by Bellman and Ford. The queue is a ring: no node is in it twice. */
static void measure(chk_replay *replay, int m, int start) {
    const chk_problem *problem = replay->problem;
    replay->visits[start] = (chk_visit){++replay->stamp, 0, true};
    replay->queue[0] = start;
    for (int64_t head = 0, tail = 1; head < tail; head++) {
        int from = replay->queue[head % problem->node_count];
        replay->visits[from].queued = false;
        for (int l = problem->nodes[from].first_out; l < problem->nodes[from + 1].first_out; l++) {
            int to = problem->links[l].to;
            if (chk_hop_state(&replay->state, m, l).no)
                continue;
            int64_t time = time_to(replay, from) + share(problem, m, l);
            if (time >= time_to(replay, to))
                continue;
            if (!replay->visits[to].queued)
                replay->queue[tail++ % problem->node_count] = to;
            replay->visits[to] = (chk_visit){replay->stamp, time, true};
        }
    }
}

int64_t chk_least_latency(chk_replay *replay, int m, int l) {
    const chk_message *message = &replay->problem->messages[m];
    measure(replay, m, message->source);
    int64_t before = time_to(replay, replay->problem->links[l].from), after = CHK_HUGE;
    measure(replay, m, replay->problem->links[l].to);
    for (int d = 0; d < message->destination_count; d++)
        after = chk_min(after, time_to(replay, message->destinations[d]));
    if (before == CHK_HUGE || after == CHK_HUGE)
        return CHK_HUGE;
    return before + share(replay->problem, m, l) + after;
}
