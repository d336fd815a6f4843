#include "heuristics/local_search/ruin.h"

bool ttg_ruin_init(ttg_ruin *ruin, ttg_sequence *sequence) {
    ttg_solution *solution = sequence->solution;
    *ruin =
        (ttg_ruin){.sequence = sequence, .taken = TTG_NEW(&solution->arena, bool, solution->count)};
    return !solution->arena.failed;
}

bool ttg_ruin_survey(ttg_ruin *ruin, ttg_time lateness) {
    const ttg_sequence *sequence = ruin->sequence;
    if (ruin->capacity <= sequence->count) {
        ruin->capacity = sequence->capacity + 1;
        ruin->late = TTG_NEW(&sequence->solution->arena, int, ruin->capacity);
    }
    if (!ruin->late)
        return false;
    ruin->late_count = 0;
    ttg_time least = (ttg_time)((double)lateness * TTG_LATE_PART);
    for (int i = 0; i < sequence->count; i++) {
        const ttg_timed_hop *send = sequence->order[i];
        ruin->late[ruin->late_count] = i;
        ruin->late_count += send->offset - send->due > least;
    }
    sequence->solution->budget->work -= 3 * (int64_t)sequence->count;
    return true;
}

static void take(ttg_ruin *ruin, int rank) {
    ttg_solution *solution = ruin->sequence->solution;
    int message = ruin->sequence->order[rank]->message;
    if (ruin->taken[message] ||
        !ttg_route_copy(&solution->context, &ruin->saved[ruin->count], &solution->routes[message]))
        return;
    ruin->taken[message] = true;
    ruin->count++;
}

static bool takes_link(const ttg_timed_hop *send, int link) {
    for (int i = 0; i < send->width; i++)
        if (send[i].link == link)
            return true;
    return false;
}

/* From one rank, the next in a random direction whose send is not pinned and is on the link (or on
 * any, for -1). It stays where there is none. */
static int seek(const ttg_sequence *sequence, int rank, int link) {
    int count = sequence->count,
        step = ttg_solution_chance(sequence->solution, 0.5) ? 1 : count - 1;
    for (int left = count; left > 0; left--) {
        rank += rank + step < count ? step : step - count;
        const ttg_timed_hop *send = sequence->order[rank];
        if ((link < 0 || takes_link(send, link)) && !ttg_send_pinned(send))
            break;
    }
    return rank;
}

static int any_rank(const ttg_sequence *sequence) {
    return ttg_random_below(&sequence->solution->random, sequence->count);
}

static int late_rank(const ttg_ruin *ruin) {
    ttg_solution *solution = ruin->sequence->solution;
    return ruin->late_count > 0 && ttg_solution_chance(solution, TTG_LATE_CHANCE)
               ? ruin->late[ttg_random_below(&solution->random, ruin->late_count)]
               : seek(ruin->sequence, any_rank(ruin->sequence), -1);
}

/* On the same link: next to that send, or anywhere. */
static int rival_rank(const ttg_sequence *sequence, int rank) {
    const ttg_timed_hop *send = sequence->order[rank];
    int link = send[ttg_random_below(&sequence->solution->random, send->width)].link;
    return seek(sequence, ttg_solution_chance(sequence->solution, 0.5) ? any_rank(sequence) : rank,
                link);
}

/* Of a random send of the message. */
static int message_rank(const ttg_sequence *sequence, int message) {
    int rank = any_rank(sequence);
    while (sequence->order[rank]->message != message)
        rank = (rank + 1) % sequence->count;
    return rank;
}

void ttg_ruin_some(ttg_ruin *ruin, int message) {
    ttg_sequence *sequence = ruin->sequence;
    ttg_solution *solution = sequence->solution;
    int rank = message < 0 ? late_rank(ruin) : message_rank(sequence, message), count = 0;
    ruin->count = 0;
    take(ruin, rank);
    for (int i = 1; i < TTG_MAX_RUIN && ttg_solution_chance(solution, TTG_RUIN_GROWTH); i++) {
        rank = ttg_solution_chance(solution, TTG_JUMP_CHANCE) ? late_rank(ruin)
                                                              : rival_rank(sequence, rank);
        take(ruin, rank);
    }
    for (int i = 0; i < sequence->count; i++) {
        sequence->order[count] = sequence->order[i];
        count += !ruin->taken[sequence->order[i]->message];
    }
    sequence->count = count;
    for (int i = 0; i < ruin->count; i++) {
        ruin->taken[ruin->saved[i].message] = false;
        ttg_route *other = &ruin->saved[ttg_random_below(&solution->random, i + 1)], swap = *other;
        *other = ruin->saved[i];
        ruin->saved[i] = swap;
    }
    solution->budget->work -= 200 + 2 * (int64_t)count;
}
