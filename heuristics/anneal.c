#include "heuristics/anneal.h"

#include <math.h>
#include <string.h>

enum { CYCLES_TRIED = 4, MAX_ROUNDS = 1000 };

bool ttg_annealer_init(ttg_annealer *annealer, ttg_loads *loads) {
    ttg_draft *draft = loads->draft;
    *annealer =
        (ttg_annealer){.loads = loads,
                       .kept = {.draft = draft},
                       .ruined = TTG_NEW(&draft->arena, bool, draft->problem->message_count)};
    return ttg_sequence_init(&annealer->sequence, draft) &&
           ttg_inserter_init(&annealer->inserter, &annealer->sequence);
}

static bool chance(ttg_draft *draft, double probability) {
    return ttg_random_unit(&draft->random) < probability;
}

static bool copy_order(ttg_sequence *copy, const ttg_sequence *sequence) {
    if (!ttg_sequence_reserve(copy, sequence->count))
        return false;
    copy->count = sequence->count;
    memcpy(copy->order, sequence->order, (size_t)copy->count * sizeof *copy->order);
    return true;
}

/* The worst lateness, and a part of each link's, so that progress on one of several shows. */
static double cost_of(const ttg_sequence *sequence, ttg_time lateness) {
    double sum = 0, all = 0;
    for (int link = 0; link < sequence->draft->problem->link_count; link++) {
        ttg_time worst = 0;
        for (const ttg_leg *leg = sequence->first[link]; leg; leg = leg->next) {
            worst = ttg_max(worst, leg->offset - leg->due);
            all += (double)ttg_max(0, leg->offset - leg->due);
        }
        sum += (double)worst;
    }
    sequence->draft->budget->work -= 2 * sequence->count;
    return (double)lateness + 0.05 * sum + 0 * all / sequence->count;
}

static bool keep(ttg_annealer *annealer, ttg_time lateness, double cost) {
    ttg_sequence *sequence = &annealer->sequence;
    annealer->lateness = lateness;
    annealer->cost = cost;
    annealer->makespan = sequence->makespan;
    annealer->rounds = sequence->rounds;
    ttg_sequence_tidy(sequence);
    if (annealer->late_capacity <= sequence->count) {
        annealer->late_capacity = sequence->capacity + 1;
        annealer->late = TTG_NEW(&sequence->draft->arena, int, annealer->late_capacity);
    }
    if (!annealer->late || !copy_order(&annealer->kept, sequence))
        return false;
    annealer->late_count = 0;
    ttg_time least = (ttg_time)((double)lateness * 0.7);
    for (int i = 0; i < sequence->count; i++) {
        annealer->late[annealer->late_count] = i;
        annealer->late_count += sequence->order[i]->offset - sequence->order[i]->due > least;
    }
    sequence->draft->budget->work -= 2 * sequence->count;
    return true;
}

bool ttg_anneal_aim(ttg_annealer *annealer, ttg_time target) {
    ttg_sequence *sequence = &annealer->sequence;
    sequence->target = target;
    if (!ttg_sequence_forward(sequence, MAX_ROUNDS))
        return false;
    ttg_time lateness = ttg_sequence_backward(sequence, target);
    return keep(annealer, lateness, cost_of(sequence, lateness));
}

bool ttg_anneal_start(ttg_annealer *annealer, ttg_time target) {
    ttg_loads_measure(annealer->loads, 0.05);
    return ttg_sequence_load(&annealer->sequence) && ttg_anneal_aim(annealer, target);
}

static void ruin_message(ttg_annealer *annealer, int message) {
    ttg_draft *draft = annealer->sequence.draft;
    if (annealer->ruined[message] ||
        !ttg_trip_copy(draft, &annealer->saved[annealer->ruin_count], &draft->trips[message]))
        return;
    annealer->ruined[message] = true;
    annealer->ruin_count++;
}

/* The rank of a leg on the same link: the next one in a random direction, or any. */
static int neighbour(const ttg_sequence *sequence, int rank) {
    ttg_draft *draft = sequence->draft;
    int link = sequence->order[rank]->link, step = chance(draft, 0.5) ? 1 : sequence->count - 1;
    if (chance(draft, 0.5))
        rank = ttg_random_below(&draft->random, sequence->count);
    do {
        rank += step;
        rank -= rank >= sequence->count ? sequence->count : 0;
    } while (sequence->order[rank]->link != link);
    return rank;
}

static int late_rank(ttg_annealer *annealer) {
    ttg_draft *draft = annealer->sequence.draft;
    return annealer->late_count > 0 && chance(draft, 0.8)
               ? annealer->late[ttg_random_below(&draft->random, annealer->late_count)]
               : ttg_random_below(&draft->random, annealer->sequence.count);
}

static void ruin(ttg_annealer *annealer) {
    ttg_sequence *sequence = &annealer->sequence;
    int rank = late_rank(annealer), count = 0;
    annealer->ruin_count = 0;
    ruin_message(annealer, sequence->order[rank]->message);
    for (int i = 1; i < TTG_MAX_RUIN && chance(sequence->draft, 0.6); i++) {
        rank = chance(sequence->draft, 0.2) ? late_rank(annealer) : neighbour(sequence, rank);
        ruin_message(annealer, sequence->order[rank]->message);
    }
    for (int i = 0; i < sequence->count; i++) {
        sequence->order[count] = sequence->order[i];
        count += !annealer->ruined[sequence->order[i]->message];
    }
    sequence->count = count;
    for (int i = 0; i < annealer->ruin_count; i++) {
        annealer->ruined[annealer->saved[i].message] = false;
        ttg_loads_add(annealer->loads, &annealer->saved[i], -1);
    }
    sequence->draft->budget->work -= 100 + 2 * count;
}

/* Makes the rival the favourite wherever, in some cycle, it does less harm. */
static ttg_time try_cycles(ttg_annealer *annealer, ttg_time least, ttg_time noise) {
    ttg_draft *draft = annealer->sequence.draft;
    int64_t cycles[CYCLES_TRIED];
    int count = ttg_draft_cycles(draft, &annealer->rival, CYCLES_TRIED, cycles);
    for (int i = 0; i < count; i++) {
        if ((count > 1 && chance(draft, 0.1)) ||
            !ttg_trip_set_cycle(draft, &annealer->rival, cycles[i]))
            continue;
        ttg_time harm = ttg_find_places(&annealer->inserter, &annealer->rival, noise);
        if (harm < least && ttg_trip_copy(draft, &annealer->favourite, &annealer->rival))
            least = harm;
    }
    return least;
}

/* Leaves its choice in `favourite`. */
static ttg_time choose_trip(ttg_annealer *annealer, const ttg_trip *former, ttg_time noise) {
    ttg_draft *draft = annealer->sequence.draft;
    ttg_time harm = TTG_NEVER;
    if (ttg_trip_copy(draft, &annealer->rival, former))
        harm = try_cycles(annealer, harm, noise);
    if (ttg_has_choice(annealer->loads->router, former->message) && chance(draft, 0.5) &&
        (chance(draft, 0.3)
             ? ttg_router_lay_quick(annealer->loads->router, &annealer->rival, former->message, 4)
             : ttg_loads_route(annealer->loads, &annealer->rival, former->message, former->cycle,
                               4))) {
        annealer->rival.cycle = former->cycle;
        harm = try_cycles(annealer, harm, noise);
    }
    return harm;
}

static bool settle(ttg_annealer *annealer, ttg_time *lateness) {
    ttg_sequence *sequence = &annealer->sequence;
    if (!ttg_sequence_forward(sequence, 4 + annealer->rounds + annealer->rounds / 2))
        return false;
    *lateness = ttg_sequence_backward(sequence, sequence->target);
    return true;
}

bool ttg_anneal_step(ttg_annealer *annealer, double temperature) {
    ttg_sequence *sequence = &annealer->sequence;
    ttg_draft *draft = sequence->draft;
    double limit = annealer->cost - temperature * log(1 - ttg_random_unit(&draft->random));
    ruin(annealer);
    ttg_time lateness = 0, noise = 1 + (ttg_time)(temperature * 2);
    ttg_trip originals[TTG_MAX_RUIN];
    bool going = settle(annealer, &lateness);
    int back = 0;
    for (; going && back < annealer->ruin_count; back++) {
        ttg_trip *saved = annealer->saved + back;
        ttg_trip *other = saved + ttg_random_below(&draft->random, annealer->ruin_count - back);
        ttg_trip swap = *saved;
        *saved = *other;
        *other = swap;
        ttg_trip *trip = &draft->trips[saved->message];
        originals[back] = *trip;
        if ((double)choose_trip(annealer, saved, noise) > limit * 1.5 + (double)noise ||
            !ttg_trip_copy(draft, trip, &annealer->favourite)) {
            going = false;
            break;
        }
        ttg_loads_add(annealer->loads, trip, 1);
        going =
            ttg_insert(sequence, trip) && settle(annealer, &lateness) && (double)lateness <= limit;
    }
    double cost = going ? cost_of(sequence, lateness) : INFINITY;
    if (cost <= limit) {
        return keep(annealer, lateness, cost);
    }
    for (int i = 0; i < annealer->ruin_count; i++) {
        ttg_trip *trip = &draft->trips[annealer->saved[i].message];
        if (i < back) {
            ttg_loads_add(annealer->loads, trip, -1);
            *trip = originals[i];
            ttg_trip_copy(draft, trip, &annealer->saved[i]);
        }
        ttg_loads_add(annealer->loads, trip, 1);
    }
    copy_order(sequence, &annealer->kept);
    return false;
}
