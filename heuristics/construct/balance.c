#include "heuristics/construct/balance.h"

#include <math.h>

enum { CYCLES_TRIED = 32, DRAWS = 100 };

/* Gives the cost in the cycle that it chose. */
static double choose_cycle(ttg_loads *loads, ttg_trip *trip) {
    int64_t cycles[CYCLES_TRIED], best = trip->cycle;
    int count = ttg_draft_cycles(loads->draft, trip, CYCLES_TRIED, cycles);
    double least = ttg_loads_cost(loads, trip);
    for (int i = 1; i < count; i++) {
        if (!ttg_trip_set_cycle(loads->draft, trip, cycles[i]))
            continue;
        double cost = ttg_loads_cost(loads, trip);
        if (cost < least) {
            least = cost;
            best = cycles[i];
        }
    }
    if (trip->cycle != best)
        ttg_trip_set_cycle(loads->draft, trip, best);
    loads->draft->budget->work -= count * (60 + 20 * trip->count);
    return least;
}

/* Adds a trip that the loads lack, in its lightest cycle, or on a lighter route. */
static void put_back(ttg_balancer *balancer, ttg_trip *trip, bool reroute) {
    ttg_loads *loads = balancer->loads;
    double cost = choose_cycle(loads, trip);
    if (reroute && ttg_has_choice(loads->router, trip->message)) {
        int64_t cycles[2];
        int count = ttg_draft_cycles(loads->draft, trip, 2, cycles);
        int64_t cycle = cycles[ttg_random_below(&loads->draft->random, count)];
        if (ttg_loads_route(loads, &balancer->rival, trip->message, cycle, 0.2) &&
            ttg_loads_cost(loads, &balancer->rival) < cost)
            ttg_trip_copy(loads->draft, trip, &balancer->rival);
    }
    ttg_loads_add(loads, trip, 1);
}

bool ttg_balance(ttg_balancer *balancer, int sweeps) {
    ttg_draft *draft = balancer->loads->draft;
    for (int i = 0; i < sweeps; i++) {
        ttg_loads_measure(balancer->loads, 0.15 * pow(0.1, (double)i / sweeps));
        for (int m = 0; m < draft->problem->message_count && ttg_draft_charge(draft, 20); m++) {
            ttg_loads_add(balancer->loads, &draft->trips[m], -1);
            put_back(balancer, &draft->trips[m], true);
        }
    }
    return !draft->arena.failed && !ttg_stopped(draft->budget);
}

static int heavy_link(const ttg_loads *loads, double potential) {
    double left = potential * ttg_random_unit(&loads->draft->random);
    int link = 0;
    while (link + 1 < loads->draft->problem->link_count && (left -= loads->total[link]) > 0)
        link++;
    loads->draft->budget->work -= 10 + link;
    return link;
}

/* A random message on the link, if a few draws find one. */
static ttg_trip *draw_trip(ttg_draft *draft, int link) {
    ttg_trip *trip = NULL;
    for (int i = 0; i < DRAWS; i++) {
        trip = &draft->trips[ttg_random_below(&draft->random, draft->problem->message_count)];
        draft->budget->work -= 20 + 3 * trip->count;
        for (int k = 0; k < trip->count; k++)
            if (trip->legs[k].link == link)
                return trip;
    }
    return trip;
}

static int take_out(ttg_balancer *balancer, double potential) {
    ttg_draft *draft = balancer->loads->draft;
    ttg_trip *saved = balancer->saved;
    int count = 0;
    for (int left = 2 + ttg_random_below(&draft->random, TTG_MAX_EXCHANGE - 1); left > 0; left--) {
        const ttg_trip *trip = draw_trip(draft, heavy_link(balancer->loads, potential));
        bool fresh = true;
        for (int i = 0; i < count; i++)
            fresh &= saved[i].message != trip->message;
        count += fresh && ttg_trip_copy(draft, &saved[count], trip);
    }
    for (int i = 0; i < count; i++)
        ttg_loads_add(balancer->loads, &saved[i], -1);
    return count;
}

static void exchange(ttg_balancer *balancer) {
    ttg_loads *loads = balancer->loads;
    ttg_draft *draft = loads->draft;
    double before = ttg_loads_potential(loads);
    int count = take_out(balancer, before);
    bool reroute = ttg_random_unit(&draft->random) < 0.5;
    for (int i = 0; i < count; i++)
        put_back(balancer, &draft->trips[balancer->saved[i].message], reroute);
    if (ttg_loads_potential(loads) <= before * (1 + 0.003 * ttg_random_unit(&draft->random)))
        return;
    for (int i = 0; i < count; i++) {
        ttg_trip *trip = &draft->trips[balancer->saved[i].message];
        ttg_loads_add(loads, trip, -1);
        ttg_trip_copy(draft, trip, &balancer->saved[i]);
        ttg_loads_add(loads, trip, 1);
    }
}

bool ttg_balance_finely(ttg_balancer *balancer, int exchanges, double progress) {
    ttg_loads *loads = balancer->loads;
    ttg_draft *draft = loads->draft;
    double frame = ttg_draft_mean_frame(draft);
    ttg_loads_measure(loads, frame / loads->peak * pow(0.2, progress));
    for (int i = 0; i < exchanges && ttg_draft_charge(draft, 100) && !draft->arena.failed; i++)
        exchange(balancer);
    return !draft->arena.failed && !ttg_stopped(draft->budget);
}
