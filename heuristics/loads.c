#include "heuristics/loads.h"

#include <math.h>
#include <string.h>

enum { MAX_SLOTS = 256, MAX_LOADS = 1 << 20, CYCLES_TRIED = 32 };

/* Even an idle link weighs this much, so that no frame takes a detour for nothing. */
static const double least_weight = 1e-4;

/* The cluster cycle, or else a divisor of it that serves the short periods. */
static int count_slots(const ttg_draft *draft) {
    int64_t most = ttg_min(MAX_SLOTS, MAX_LOADS / ttg_max(draft->problem->link_count, 1));
    int64_t count = 1;
    for (int k = 0; k < draft->lanes.class_count; k++) {
        int64_t lacking = draft->lanes.periods[k] / ttg_gcd(draft->lanes.periods[k], count);
        int64_t factor = most / count;
        while (lacking % factor != 0)
            factor--;
        count *= factor;
    }
    return (int)count;
}

bool ttg_loads_init(ttg_loads *loads, ttg_router *router) {
    ttg_draft *draft = router->draft;
    int slots = count_slots(draft), links = draft->problem->link_count;
    *loads = (ttg_loads){.draft = draft,
                         .router = router,
                         .slot_count = slots,
                         .stride = TTG_NEW(&draft->arena, int, draft->problem->message_count),
                         .load = TTG_NEW(&draft->arena, double, links *slots),
                         .weight = TTG_NEW(&draft->arena, double, links *slots),
                         .head = TTG_NEW(&draft->arena, double, links),
                         .tail = TTG_NEW(&draft->arena, double, links)};
    if (draft->arena.failed)
        return false;
    for (int m = 0; m < draft->problem->message_count; m++)
        loads->stride[m] = (int)ttg_gcd(draft->instance->streams[m].period, slots);
    return true;
}

static double bounded_exp(double x) {
    return exp(x < -40 ? -40 : x > 100 ? 100 : x);
}

static void weigh(ttg_loads *loads, int link, int at) {
    loads->weight[at] = bounded_exp(
        loads->sharpness * (loads->head[link] + loads->load[at] + loads->tail[link] - loads->peak));
}

/* The frame's part in each of its slots: less than all of it where the slots are too few. */
static double share(const ttg_loads *loads, int message, ttg_time busy) {
    return (double)busy * loads->stride[message] /
           (double)loads->draft->instance->streams[message].period;
}

static void add(ttg_loads *loads, const ttg_trip *trip, int sign, bool reweigh) {
    int stride = loads->stride[trip->message], first = (int)(trip->cycle % stride);
    for (const ttg_leg *leg = trip->legs; leg < trip->legs + trip->count; leg++) {
        double amount = sign * share(loads, trip->message, leg->busy);
        for (int slot = first; slot < loads->slot_count; slot += stride) {
            loads->load[leg->link * loads->slot_count + slot] += amount;
            if (reweigh)
                weigh(loads, leg->link, leg->link * loads->slot_count + slot);
        }
    }
    loads->draft->budget->work -=
        trip->count * (5 + (reweigh ? 6 : 1) * loads->slot_count / stride);
}

void ttg_loads_add(ttg_loads *loads, const ttg_trip *trip, int sign) {
    add(loads, trip, sign, true);
}

static void note_ends(ttg_loads *loads, const ttg_trip *trip) {
    for (const ttg_leg *leg = trip->legs; leg < trip->legs + trip->count; leg++) {
        loads->head[leg->link] = fmin(loads->head[leg->link], (double)leg->earliest);
        loads->tail[leg->link] = fmin(loads->tail[leg->link], (double)(leg->tail - leg->busy));
    }
}

void ttg_loads_measure(ttg_loads *loads, double width) {
    const ttg_draft *draft = loads->draft;
    int links = draft->problem->link_count, slots = loads->slot_count;
    memset(loads->load, 0, (size_t)(links * slots) * sizeof *loads->load);
    for (int link = 0; link < links; link++)
        loads->head[link] = loads->tail[link] = INFINITY;
    for (int m = 0; m < draft->problem->message_count; m++) {
        add(loads, &draft->trips[m], 1, false);
        note_ends(loads, &draft->trips[m]);
    }
    loads->peak = 1;
    for (int link = 0; link < links; link++) {
        if (isinf(loads->head[link]))
            loads->head[link] = loads->tail[link] = 0;
        for (int at = link * slots; at < (link + 1) * slots; at++)
            loads->peak =
                fmax(loads->peak, loads->head[link] + loads->load[at] + loads->tail[link]);
    }
    loads->sharpness = 1 / (width * loads->peak);
    for (int link = 0; link < links; link++)
        for (int at = link * slots; at < (link + 1) * slots; at++)
            weigh(loads, link, at);
    draft->budget->work -= 10 * links * slots;
}

/* By how much the weights would grow. */
static double link_cost(const ttg_loads *loads, int message, int link, int first, ttg_time busy) {
    const double *weight = loads->weight + link * loads->slot_count;
    double sum = 0;
    for (int slot = first; slot < loads->slot_count; slot += loads->stride[message])
        sum += weight[slot] + least_weight;
    loads->draft->budget->work -= 12 + loads->slot_count / loads->stride[message];
    return sum * (bounded_exp(loads->sharpness * share(loads, message, busy)) - 1) + 1e-300;
}

static double trip_cost(const ttg_loads *loads, const ttg_trip *trip) {
    int first = (int)(trip->cycle % loads->stride[trip->message]);
    /* A late release or a long route can set the makespan on its own. */
    double cost = bounded_exp(loads->sharpness * ((double)ttg_trip_least_end(trip) - loads->peak));
    for (const ttg_leg *leg = trip->legs; leg < trip->legs + trip->count; leg++)
        cost += link_cost(loads, trip->message, leg->link, first, leg->busy);
    return cost;
}

typedef struct {
    const ttg_loads *loads;
    int first_slot;
    double noise;
} tariff;

static double link_price(void *context, int message, int link) {
    const tariff *tariff = context;
    ttg_draft *draft = tariff->loads->draft;
    double cost = link_cost(tariff->loads, message, link, tariff->first_slot,
                            ttg_duration(draft->problem, message, link));
    double luck = ttg_random_unit(&draft->random);
    return cost * (1 + tariff->noise * luck * luck * luck);
}

bool ttg_loads_route(ttg_loads *loads, ttg_trip *trip, int message, int64_t cycle, double noise) {
    tariff tariff = {loads, (int)(cycle % loads->stride[message]), noise};
    if (ttg_router_lay(loads->router, trip, message, link_price, &tariff, 0) &&
        ttg_trip_set_cycle(loads->draft, trip, cycle))
        return true;
    return ttg_router_lay_quick(loads->router, trip, message, 1) &&
           ttg_trip_set_cycle(loads->draft, trip, cycle);
}

/* Gives the cost in the cycle that it chose. */
static double choose_cycle(ttg_loads *loads, ttg_trip *trip) {
    int64_t cycles[CYCLES_TRIED], best = trip->cycle;
    int count = ttg_draft_cycles(loads->draft, trip, CYCLES_TRIED, cycles);
    double least = trip_cost(loads, trip);
    for (int i = 1; i < count; i++) {
        double cost =
            ttg_trip_set_cycle(loads->draft, trip, cycles[i]) ? trip_cost(loads, trip) : INFINITY;
        if (cost < least) {
            least = cost;
            best = cycles[i];
        }
    }
    if (trip->cycle != best)
        ttg_trip_set_cycle(loads->draft, trip, best);
    loads->draft->budget->work -= count * (30 + 10 * trip->count);
    return least;
}

static void move(ttg_loads *loads, ttg_trip *trip) {
    ttg_loads_add(loads, trip, -1);
    double cost = choose_cycle(loads, trip);
    if (ttg_has_choice(loads->router, trip->message)) {
        int64_t cycles[2];
        int count = ttg_draft_cycles(loads->draft, trip, 2, cycles);
        int64_t cycle = cycles[ttg_random_below(&loads->draft->random, count)];
        if (ttg_loads_route(loads, &loads->rival, trip->message, cycle, 0.2) &&
            trip_cost(loads, &loads->rival) < cost)
            ttg_trip_copy(loads->draft, trip, &loads->rival);
    }
    ttg_loads_add(loads, trip, 1);
}

bool ttg_loads_sweep(ttg_loads *loads, double width) {
    ttg_draft *draft = loads->draft;
    ttg_loads_measure(loads, width);
    for (int m = 0; m < draft->problem->message_count && ttg_draft_charge(draft, 20); m++)
        move(loads, &draft->trips[m]);
    return !draft->arena.failed && !ttg_stopped(draft->budget);
}

bool ttg_loads_balance(ttg_loads *loads, int sweeps) {
    for (int i = 0; i < sweeps; i++)
        if (!ttg_loads_sweep(loads, 0.15 * pow(0.1, (double)i / sweeps)))
            return false;
    return true;
}
