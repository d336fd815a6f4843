#include "heuristics/local_search/anneal.h"

#include <math.h>
#include <string.h>

#include "heuristics/local_search/justify.h"

enum { CYCLES_TRIED = 4, MAX_ROUNDS = 1000 };

bool ttg_annealer_init(ttg_annealer *annealer, ttg_loads *loads, ttg_timetable *table) {
    *annealer = (ttg_annealer){.loads = loads, .table = table, .kept = {.draft = loads->draft}};
    return ttg_sequence_init(&annealer->sequence, loads->draft) &&
           ttg_inserter_init(&annealer->inserter, &annealer->sequence) &&
           ttg_ruin_init(&annealer->ruin, &annealer->sequence);
}

static bool copy_order(ttg_sequence *copy, const ttg_sequence *sequence) {
    if (!ttg_sequence_reserve(copy, sequence->count))
        return false;
    copy->count = sequence->count;
    memcpy(copy->order, sequence->order, (size_t)copy->count * sizeof(ttg_leg *));
    return true;
}

/* The worst lateness, and a part of each link's, so that progress on one of several shows. */
static double lateness_cost(const ttg_sequence *sequence) {
    double sum = 0;
    for (int link = 0; link < sequence->draft->problem->link_count; link++) {
        ttg_time worst = 0;
        for (const ttg_leg *leg = sequence->first[link]; leg; leg = leg->next)
            worst = ttg_max(worst, leg->offset - leg->due);
        sum += (double)worst;
    }
    return (double)sequence->lateness + 0.02 * sum;
}

static double silence_cost(const ttg_sequence *sequence, const double *weights) {
    double sum = 0;
    for (int link = 0; link < sequence->draft->problem->link_count; link++) {
        ttg_time end = 0;
        for (const ttg_leg *leg = sequence->first[link]; leg; leg = leg->next)
            end = ttg_max(end, leg->offset + leg->busy);
        sum += weights[link] * (double)end;
    }
    return sum;
}

static double cost_of(const ttg_annealer *annealer) {
    const ttg_sequence *sequence = &annealer->sequence;
    sequence->draft->budget->work -= 4 * (int64_t)sequence->count;
    return annealer->link_weights ? silence_cost(sequence, annealer->link_weights)
                                  : lateness_cost(sequence);
}

static bool keep(ttg_annealer *annealer, double cost) {
    ttg_sequence *sequence = &annealer->sequence;
    annealer->cost = cost;
    annealer->makespan = sequence->makespan;
    annealer->rounds = sequence->rounds;
    ttg_sequence_tidy(sequence);
    return ttg_ruin_survey(&annealer->ruin, sequence->lateness) &&
           copy_order(&annealer->kept, sequence);
}

static bool keep_within(ttg_annealer *annealer, double limit) {
    double cost = cost_of(annealer);
    return cost <= limit && !(annealer->link_weights && annealer->sequence.lateness > 0) &&
           keep(annealer, cost);
}

/* Both passes; false as soon as something is later than the limit. Latencies that take much longer
 * to settle than before are unlikely to. */
static bool settle_within(ttg_annealer *annealer, double limit) {
    ttg_sequence *sequence = &annealer->sequence;
    if (!ttg_sequence_forward(sequence, 4 + annealer->rounds + annealer->rounds / 2) ||
        (double)(sequence->makespan - sequence->target) > limit)
        return false;
    sequence->lateness = ttg_sequence_backward(sequence, sequence->target);
    return (double)sequence->lateness <= limit;
}

static bool settle(ttg_annealer *annealer) {
    return settle_within(annealer, INFINITY);
}

bool ttg_anneal_start(ttg_annealer *annealer) {
    ttg_loads_measure(annealer->loads, 0.05);
    return ttg_sequence_load(&annealer->sequence);
}

bool ttg_anneal_aim(ttg_annealer *annealer, ttg_time target) {
    annealer->sequence.target = target;
    annealer->rounds = MAX_ROUNDS;
    return settle(annealer) && keep(annealer, cost_of(annealer));
}

bool ttg_anneal_is_valid(ttg_annealer *annealer) {
    return ttg_sequence_backward(&annealer->sequence, TTG_NEVER) == 0;
}

/* Makes the rival the favourite wherever, in some cycle, it does less harm. */
static ttg_time try_cycles(ttg_annealer *annealer, ttg_time least, ttg_time noise) {
    ttg_draft *draft = annealer->sequence.draft;
    int64_t cycles[CYCLES_TRIED];
    int count = ttg_draft_cycles(draft, &annealer->rival, CYCLES_TRIED, cycles);
    for (int i = 0; i < count; i++) {
        if ((count > 1 && ttg_draft_chance(draft, 0.1)) ||
            !ttg_trip_set_cycle(draft, &annealer->rival, cycles[i]))
            continue;
        ttg_time harm = ttg_find_places(&annealer->inserter, &annealer->rival, noise);
        if (harm < least && ttg_trip_copy(draft, &annealer->favourite, &annealer->rival))
            least = harm;
    }
    return least;
}

/* Lays the rival along a quick route or a light one. */
static bool lay_rival(ttg_annealer *annealer, const ttg_trip *former) {
    ttg_trip *rival = &annealer->rival;
    bool laid = ttg_draft_chance(annealer->sequence.draft, 0.3)
                    ? ttg_router_lay_quick(annealer->loads->router, rival, former->message, 4)
                    : ttg_loads_route(annealer->loads, rival, former->message, former->cycle, 4);
    rival->cycle = former->cycle;
    return laid;
}

/* Leaves its choice in `favourite`, and gives its harm. */
static ttg_time choose_trip(ttg_annealer *annealer, const ttg_trip *former, ttg_time noise) {
    ttg_draft *draft = annealer->sequence.draft;
    ttg_time harm = TTG_NEVER;
    if (ttg_trip_copy(draft, &annealer->rival, former))
        harm = try_cycles(annealer, harm, noise);
    if (ttg_has_choice(annealer->loads->router, former->message) && ttg_draft_chance(draft, 0.6) &&
        lay_rival(annealer, former))
        harm = try_cycles(annealer, harm, noise);
    return harm;
}

/* Puts the ruined messages back while that stays within the limit, and gives how many it did. */
static int recreate(ttg_annealer *annealer, double limit, ttg_time noise, bool *whole) {
    ttg_sequence *sequence = &annealer->sequence;
    int back = 0;
    for (*whole = settle(annealer); *whole && back < annealer->ruin.count; back++) {
        const ttg_trip *former = &annealer->ruin.saved[back];
        ttg_trip *trip = &sequence->draft->trips[former->message];
        ttg_time harm = choose_trip(annealer, former, noise);
        *whole = harm < TTG_NEVER && (double)harm <= 1.5 * limit + (double)noise &&
                 ttg_trip_copy(sequence->draft, trip, &annealer->favourite);
        if (!*whole)
            break;
        ttg_loads_add(annealer->loads, trip, 1);
        *whole = ttg_insert(sequence, trip) && settle_within(annealer, limit);
    }
    return back;
}

static bool rearrange(ttg_annealer *annealer, double limit, ttg_time noise) {
    ttg_draft *draft = annealer->sequence.draft;
    ttg_ruin *ruin = &annealer->ruin;
    ttg_trip homes[TTG_MAX_RUIN]; /* the kept order points to these legs, so they are used again */
    ttg_ruin_some(ruin);
    for (int i = 0; i < ruin->count; i++) {
        homes[i] = draft->trips[ruin->saved[i].message];
        ttg_loads_add(annealer->loads, &homes[i], -1);
    }
    bool whole;
    int back = recreate(annealer, annealer->link_weights ? 0 : limit, noise, &whole);
    if (whole && keep_within(annealer, limit))
        return true;
    for (int i = 0; i < ruin->count; i++) {
        ttg_trip *trip = &draft->trips[ruin->saved[i].message];
        if (i < back) {
            ttg_loads_add(annealer->loads, trip, -1);
            *trip = homes[i];
            ttg_trip_copy(draft, trip, &ruin->saved[i]);
        }
        ttg_loads_add(annealer->loads, trip, 1);
    }
    return false;
}

static bool justify(ttg_annealer *annealer, double limit) {
    return settle(annealer) && ttg_justify(&annealer->sequence, annealer->table) &&
           settle(annealer) && keep_within(annealer, limit);
}

bool ttg_anneal_step(ttg_annealer *annealer, double temperature) {
    ttg_draft *draft = annealer->sequence.draft;
    double limit = annealer->cost - temperature * log(1 - ttg_random_unit(&draft->random));
    /* The more messages there are, the less a single one matters. */
    double often = fmin(0.1, 1e-4 * draft->problem->message_count);
    if (ttg_draft_chance(draft, often)
            ? justify(annealer, limit)
            : rearrange(annealer, limit, 1 + (ttg_time)(2 * temperature)))
        return true;
    copy_order(&annealer->sequence, &annealer->kept);
    return false;
}
