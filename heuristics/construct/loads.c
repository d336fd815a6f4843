#include "heuristics/construct/loads.h"

#include <math.h>
#include <string.h>

enum { MAX_SLOTS = 256, MAX_LOADS = 1 << 20 };

/* Even an idle link has this multiplier for a load as large as the peak, so that no frame takes a
 * detour for nothing. */
static const double least_toll = 1e-2;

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
                         .total = TTG_NEW(&draft->arena, double, links),
                         .head = TTG_NEW(&draft->arena, double, links),
                         .tail = TTG_NEW(&draft->arena, double, links)};
    if (draft->arena.failed)
        return false;
    for (int m = 0; m < draft->problem->message_count; m++)
        loads->stride[m] = (int)ttg_gcd(draft->instance->streams[m].period, slots);
    return true;
}

static double bounded_exp(double x) {
    return exp(x < -200 ? -200 : x > 60 ? 60 : x);
}

/* The frame's part in each of its slots: less than all of it where the slots are too few. */
static double share(const ttg_loads *loads, int message, ttg_time busy) {
    return (double)busy * loads->stride[message] /
           (double)loads->draft->instance->streams[message].period;
}

static void sum_weights(ttg_loads *loads, int link) {
    const double *weight = loads->weight + link * loads->slot_count;
    double sum = 0;
    for (int slot = 0; slot < loads->slot_count; slot++)
        sum += weight[slot];
    loads->total[link] = sum;
}

void ttg_loads_add(ttg_loads *loads, const ttg_trip *trip, int sign) {
    int stride = loads->stride[trip->message], first = (int)(trip->cycle % stride);
    for (const ttg_leg *leg = trip->legs; leg < trip->legs + trip->count; leg++) {
        double *weight = loads->weight + leg->link * loads->slot_count;
        double factor = bounded_exp(loads->sharpness * share(loads, trip->message, leg->busy));
        factor = sign > 0 ? factor : 1 / factor;
        for (int slot = first; slot < loads->slot_count; slot += stride)
            weight[slot] *= factor;
        sum_weights(loads, leg->link);
    }
    loads->draft->budget->work -= trip->count * (30 + 2 * loads->slot_count);
}

double ttg_loads_potential(const ttg_loads *loads) {
    double sum = 0;
    for (int link = 0; link < loads->draft->problem->link_count; link++)
        sum += loads->total[link];
    loads->draft->budget->work -= loads->draft->problem->link_count;
    return sum;
}

static void add_load(ttg_loads *loads, const ttg_trip *trip) {
    int stride = loads->stride[trip->message], first = (int)(trip->cycle % stride);
    for (const ttg_leg *leg = trip->legs; leg < trip->legs + trip->count; leg++) {
        double amount = share(loads, trip->message, leg->busy);
        for (int slot = first; slot < loads->slot_count; slot += stride)
            loads->load[leg->link * loads->slot_count + slot] += amount;
    }
    loads->draft->budget->work -= trip->count * (25 + loads->slot_count / stride);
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
        add_load(loads, &draft->trips[m]);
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
    for (int link = 0; link < links; link++) {
        double room = loads->peak - loads->head[link] - loads->tail[link];
        for (int at = link * slots; at < (link + 1) * slots; at++)
            loads->weight[at] = bounded_exp(loads->sharpness * (loads->load[at] - room));
        sum_weights(loads, link);
    }
    draft->budget->work -= 10 * links * slots;
}

/* By how much the weights would grow. */
static double link_cost(const ttg_loads *loads, int message, int link, int first, ttg_time busy) {
    const double *weight = loads->weight + link * loads->slot_count;
    double sum = 0;
    for (int slot = first; slot < loads->slot_count; slot += loads->stride[message])
        sum += weight[slot];
    loads->draft->budget->work -= 12 + loads->slot_count / loads->stride[message];
    double amount = share(loads, message, busy);
    return sum * (bounded_exp(loads->sharpness * amount) - 1) +
           least_toll * amount / loads->peak * loads->slot_count / loads->stride[message];
}

double ttg_loads_cost(const ttg_loads *loads, const ttg_trip *trip) {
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
