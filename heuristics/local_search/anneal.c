#include "heuristics/local_search/anneal.h"

#include <math.h>

#include <string.h>

#include "heuristics/local_search/justify.h"

bool ttg_annealer_init(ttg_annealer *annealer, ttg_loads *loads, ttg_timetable *table) {
    *annealer =
        (ttg_annealer){.loads = loads, .table = table, .kept = {.solution = loads->solution}};
    return ttg_sequence_init(&annealer->sequence, loads->solution) &&
           ttg_inserter_init(&annealer->inserter, &annealer->sequence) &&
           ttg_ruin_init(&annealer->ruin, &annealer->sequence);
}

static bool copy_order(ttg_sequence *copy, const ttg_sequence *sequence) {
    if (!ttg_sequence_reserve(copy, sequence->count))
        return false;
    copy->count = sequence->count;
    memcpy(copy->order, sequence->order, (size_t)copy->count * sizeof(ttg_timed_hop *));
    return true;
}

/* The worst lateness, and a part of each link's, so that progress on one of several shows. */
static double lateness_cost(const ttg_sequence *sequence) {
    double sum = 0;
    for (int link = 0; link < sequence->solution->problem->link_count; link++) {
        ttg_time worst = 0;
        for (const ttg_timed_hop *hop = sequence->first[link]; hop; hop = hop->next)
            worst = ttg_max(worst, hop->offset - hop->due);
        sum += (double)worst;
    }
    return (double)sequence->lateness + TTG_COST_SPREAD * sum;
}

static double silence_cost(const ttg_sequence *sequence, const double *weights) {
    double sum = 0;
    for (int link = 0; link < sequence->solution->problem->link_count; link++)
        sum += weights[link] * (double)ttg_sequence_link_end(sequence, link);
    return sum;
}

static double cost_of(const ttg_annealer *annealer) {
    const ttg_sequence *sequence = &annealer->sequence;
    sequence->solution->budget->work -= 4 * (int64_t)sequence->count;
    return annealer->link_weights ? silence_cost(sequence, annealer->link_weights)
                                  : lateness_cost(sequence);
}

static bool keep(ttg_annealer *annealer, double cost) {
    ttg_sequence *sequence = &annealer->sequence;
    TTG_ASSERT(ttg_sequence_is_whole(sequence));
    annealer->cost = cost;
    annealer->makespan = sequence->makespan;
    annealer->rounds = sequence->rounds;
    ttg_sequence_sort(sequence);
    return ttg_ruin_survey(&annealer->ruin, sequence->lateness) &&
           copy_order(&annealer->kept, sequence);
}

static bool keep_within(ttg_annealer *annealer, double limit) {
    double cost = cost_of(annealer);
    return cost <= limit && !(annealer->link_weights && annealer->sequence.lateness > 0) &&
           keep(annealer, cost);
}

/* Both passes; false as soon as something is later than the limit. Ties that take much longer
 * to settle than before are unlikely to. */
static bool settle_within(ttg_annealer *annealer, double limit) {
    ttg_sequence *sequence = &annealer->sequence;
    if (!ttg_sequence_forward(sequence,
                              TTG_SPARE_ROUNDS + annealer->rounds + annealer->rounds / 2) ||
        (double)(sequence->makespan - sequence->target) > limit)
        return false;
    sequence->lateness = ttg_sequence_backward(sequence, sequence->target);
    return (double)sequence->lateness <= limit;
}

static bool settle(ttg_annealer *annealer) {
    return settle_within(annealer, INFINITY);
}

bool ttg_anneal_start(ttg_annealer *annealer) {
    ttg_loads_measure(annealer->loads, TTG_ROUTE_WIDTH);
    return ttg_sequence_load(&annealer->sequence);
}

bool ttg_anneal_aim(ttg_annealer *annealer, ttg_time target) {
    annealer->sequence.target = target;
    annealer->rounds = TTG_MAX_ROUNDS;
    return settle(annealer) && keep(annealer, cost_of(annealer));
}

bool ttg_anneal_is_valid(ttg_annealer *annealer) {
    return ttg_sequence_backward(&annealer->sequence, TTG_NEVER) == 0;
}

/* Makes the rival the favourite wherever, in some cycle, it does less harm. */
static ttg_time try_cycles(ttg_annealer *annealer, ttg_time least, ttg_time noise) {
    ttg_solution *solution = annealer->sequence.solution;
    int64_t cycles[TTG_MOVE_CYCLES];
    int count = ttg_solution_cycles(solution, &annealer->rival, TTG_MOVE_CYCLES, cycles);
    for (int i = 0; i < count; i++) {
        if ((count > 1 && ttg_solution_chance(solution, TTG_SKIP_CHANCE)) ||
            !ttg_route_set_cycle(&solution->context, &annealer->rival, cycles[i]))
            continue;
        ttg_time harm = ttg_find_places(&annealer->inserter, &annealer->rival, noise);
        if (harm < least &&
            ttg_route_copy(&solution->context, &annealer->favourite, &annealer->rival))
            least = harm;
    }
    return least;
}

/* Lays the rival along a quick route or a light one. */
static bool lay_rival(ttg_annealer *annealer, const ttg_route *former) {
    ttg_route *rival = &annealer->rival;
    bool laid =
        ttg_solution_chance(annealer->sequence.solution, TTG_QUICK_CHANCE)
            ? ttg_router_lay_quick(annealer->loads->router, rival, former->message, TTG_FAR_NOISE)
            : ttg_loads_route(annealer->loads, rival, former->message, former->cycle,
                              TTG_FAR_NOISE);
    rival->cycle = former->cycle;
    return laid;
}

/* Leaves its choice in `favourite`, and gives its harm. */
static ttg_time choose_route(ttg_annealer *annealer, const ttg_route *former, ttg_time noise) {
    ttg_solution *solution = annealer->sequence.solution;
    ttg_time harm = TTG_NEVER;
    bool wished = annealer->wish && annealer->wish->message == former->message;
    if (ttg_route_copy(&solution->context, &annealer->rival, wished ? annealer->wish : former))
        harm = try_cycles(annealer, harm, noise);
    if (ttg_has_choice(annealer->loads->router, former->message) &&
        ttg_solution_chance(solution, TTG_REROUTE_CHANCE) && lay_rival(annealer, former))
        harm = try_cycles(annealer, harm, noise);
    return harm;
}

/* Puts the ruined messages back while that stays within the limit, and gives how many it did. */
static int recreate(ttg_annealer *annealer, double limit, ttg_time noise, bool *whole) {
    ttg_sequence *sequence = &annealer->sequence;
    int back = 0;
    for (*whole = settle(annealer); *whole && back < annealer->ruin.count; back++) {
        const ttg_route *former = &annealer->ruin.saved[back];
        ttg_route *route = &sequence->solution->routes[former->message];
        ttg_time harm = choose_route(annealer, former, noise);
        *whole = harm < TTG_NEVER && (double)harm <= TTG_HARM_MARGIN * limit + (double)noise &&
                 ttg_route_copy(&sequence->solution->context, route, &annealer->favourite);
        if (!*whole)
            break;
        ttg_loads_add(annealer->loads, route, 1);
        *whole = ttg_insert(&annealer->inserter, route) && settle_within(annealer, limit);
    }
    return back;
}

static bool rearrange(ttg_annealer *annealer, double limit, ttg_time noise) {
    ttg_solution *solution = annealer->sequence.solution;
    ttg_ruin *ruin = &annealer->ruin;
    ttg_route homes[TTG_MAX_RUIN]; /* the kept order points to these hops, so they are used again */
    ttg_ruin_some(ruin, annealer->wish ? annealer->wish->message : -1);
    for (int i = 0; i < ruin->count; i++) {
        homes[i] = solution->routes[ruin->saved[i].message];
        ttg_loads_add(annealer->loads, &homes[i], -1);
    }
    bool whole;
    int back = recreate(annealer, annealer->link_weights ? 0 : limit, noise, &whole);
    if (whole && keep_within(annealer, limit))
        return true;
    for (int i = 0; i < ruin->count; i++) {
        ttg_route *route = &solution->routes[ruin->saved[i].message];
        if (i < back) {
            ttg_loads_add(annealer->loads, route, -1);
            *route = homes[i];
            ttg_route_copy(&solution->context, route, &ruin->saved[i]);
        }
        ttg_loads_add(annealer->loads, route, 1);
    }
    return false;
}

static bool justify(ttg_annealer *annealer, double limit) {
    return settle(annealer) && ttg_justify(&annealer->sequence, annealer->table) &&
           settle(annealer) && keep_within(annealer, limit);
}

static bool undo(ttg_annealer *annealer) {
    copy_order(&annealer->sequence, &annealer->kept);
    return false;
}

/* The more messages there are, the less a single one matters. */
static bool is_time_to_justify(ttg_solution *solution) {
    double most = solution->count > TTG_VAST ? TTG_VAST_JUSTIFY_CHANCE : TTG_MAX_JUSTIFY_CHANCE;
    return !solution->queued &&
           ttg_solution_chance(solution, fmin(most, TTG_JUSTIFY_CHANCE * solution->count));
}

bool ttg_anneal_step(ttg_annealer *annealer, double temperature) {
    ttg_solution *solution = annealer->sequence.solution;
    double limit = annealer->cost - temperature * log(1 - ttg_random_unit(&solution->random));
    bool kept = is_time_to_justify(solution)
                    ? justify(annealer, limit)
                    : rearrange(annealer, limit, 1 + (ttg_time)(2 * temperature));
    return kept || undo(annealer);
}

bool ttg_anneal_reroute(ttg_annealer *annealer, const ttg_route *route) {
    TTG_ASSERT(annealer->link_weights && annealer->sequence.solution->scope != TTG_SCOPE_GLOBAL);
    annealer->wish = route;
    bool kept = rearrange(annealer, INFINITY, 1);
    annealer->wish = NULL;
    return kept || undo(annealer);
}
