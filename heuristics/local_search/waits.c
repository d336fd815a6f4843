#include "heuristics/local_search/waits.h"

/* No arrival moves, and every tie starts at one, so the ties keep holding. */
static void hold_back(ttg_sequence *sequence, const ttg_time *ends) {
    const ttg_problem *problem = sequence->solution->problem;
    for (int i = 0; i < sequence->count; i++) {
        ttg_timed_hop *send = sequence->order[i];
        for (const ttg_timed_hop *hop = send; hop < send + send->width; hop++) {
            bool arrives = !problem->nodes[problem->links[hop->link].to].is_switch;
            ttg_time last = ttg_round_down(ends[hop->link] - hop->busy, problem->tick);
            send->latest =
                ttg_min(send->latest, arrives ? send->offset : ttg_max(send->offset, last));
        }
    }
    ttg_sequence_backward(sequence, TTG_NEVER);
    for (int i = 0; i < sequence->count; i++)
        ttg_send_move(sequence->order[i], sequence->order[i]->due);
}

/* Whether some hop follows its parent later than it would alone. */
static bool waits(const ttg_route *route) {
    TTG_FOR_SENDS (send, route)
        if (send->offset - send->earliest > send[-send->up].offset - send[-send->up].earliest)
            return true;
    return false;
}

/* The least delay of the whole message, from `delay` on, that keeps this hop clear of the other: on
 * the link, and in the queue before it. */
static ttg_time clear_of(const ttg_problem *problem, const ttg_timed_hop *hop,
                         const ttg_timed_hop *other, ttg_time delay) {
    ttg_time before = other->offset - hop->busy - hop->earliest;
    ttg_time after = other->offset + other->busy - hop->earliest;
    if (hop->queued) {
        ttg_time level = other[-other->up].offset + ttg_time_to_queue(other) -
                         hop[-hop->up].earliest - ttg_time_to_queue(hop);
        before = ttg_min(before, level - ttg_order_margin(problem));
        after = ttg_max(after, ttg_round_up(level + ttg_order_margin(problem), problem->tick));
    }
    return delay <= before ? delay : ttg_max(delay, after);
}

static ttg_time clear_of_all(const ttg_sequence *sequence, const ttg_route *route, ttg_time delay) {
    const ttg_solution *solution = sequence->solution;
    for (const ttg_timed_hop *hop = route->hops; hop < route->hops + route->count; hop++)
        for (const ttg_timed_hop *other = sequence->first[hop->link]; other; other = other->next) {
            if (other != hop && ttg_classes_meet(&solution->context.classes, hop->message,
                                                 hop->classes, other->message, other->classes))
                delay = clear_of(solution->problem, hop, other, delay);
            solution->budget->work -= 6;
        }
    return delay;
}

static void pass_through(ttg_sequence *sequence, ttg_route *route, const ttg_time *ends) {
    ttg_time most = TTG_NEVER, delay = 0;
    TTG_FOR_SENDS (send, route) {
        most =
            ttg_min(most, ttg_min(send->latest, sequence->makespan - send->tail) - send->earliest);
        for (const ttg_timed_hop *hop = send; hop < send + send->width; hop++)
            most = ttg_min(most, ends[hop->link] - hop->busy - hop->earliest);
    }
    for (ttg_time tried = -1; tried < delay && delay <= most;) {
        tried = delay;
        delay = clear_of_all(sequence, route, delay);
    }
    for (int i = 0; delay <= most && i < route->count; i++)
        route->hops[i].offset = route->hops[i].earliest + delay;
}

void ttg_remove_waits(ttg_sequence *sequence, const ttg_time *ends) {
    ttg_solution *solution = sequence->solution;
    hold_back(sequence, ends);
    for (int round = 0; round < TTG_WAIT_ROUNDS; round++)
        for (int m = 0; m < solution->count && ttg_spend(solution->budget, 100); m++) {
            ttg_route *route = &solution->routes[m];
            if (ttg_route_set_cycle(&solution->context, route, route->cycle) && waits(route))
                pass_through(sequence, route, ends);
        }
}
