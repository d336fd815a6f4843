#include "bounds/dual.h"

#include "bounds/tolls.h"

static ttg_time toll_end(const ttg_toll *toll, ttg_time horizon) {
    return ttg_max(toll->head, horizon - toll->tail);
}

int64_t ttg_toll_capacity(const ttg_toll *tolls, int toll_count, ttg_time horizon) {
    int64_t capacity = 0;
    for (const ttg_toll *toll = tolls; toll_count-- > 0; toll++)
        capacity = ttg_add(capacity, ttg_mul(toll->price, toll_end(toll, horizon) - toll->head));
    return capacity;
}

/* In the mean over all cycles, the frame fills at least overlap / period of the interval. */
static int64_t hop_cost(const ttg_instance *instance, const ttg_toll *toll, int message,
                        const ttg_window *hop, ttg_time horizon) {
    ttg_time duration = ttg_duration(instance->problem, message, hop->link);
    ttg_time overlap = ttg_least_overlap(hop->earliest, ttg_window_latest(hop, duration, horizon),
                                         duration, toll->head, toll_end(toll, horizon));
    return toll->price * overlap / instance->streams[message].period;
}

void ttg_charge_tolls(ttg_ascent *ascent, const ttg_instance *instance, const ttg_toll *by_link,
                      int message, ttg_time horizon) {
    const ttg_window *hops = ttg_first_window(ascent->windows, message);
    for (int i = 0; i < ascent->windows->reach[message].count; i++) {
        const ttg_toll *toll = &by_link[hops[i].link];
        ascent->cost[hops[i].link] =
            toll->price > 0 ? hop_cost(instance, toll, message, &hops[i], horizon) : 0;
    }
}

/* Ends as soon as the messages owe more than the capacity, so the sum cannot overflow. */
static ttg_status collect(ttg_ascent *ascent, const ttg_instance *instance, const ttg_toll *by_link,
                          ttg_time horizon, int64_t capacity, ttg_budget *budget, ttg_cuts *cuts) {
    int64_t owed = 0;
    for (int m = 0; m < instance->problem->message_count && ttg_spend(budget, 1); m++) {
        ttg_charge_tolls(ascent, instance, by_link, m, horizon);
        int64_t cost = ttg_ascend(ascent, m, budget, cuts);
        if (cost < 0)
            return TTG_FAILURE;
        owed += cost;
        if (owed > capacity)
            return TTG_OK;
    }
    return TTG_UNKNOWN;
}

/* False where the rule does not admit the tolls. */
static bool index_tolls(const ttg_toll *tolls, int toll_count, ttg_toll *by_link) {
    for (int i = 0; i < toll_count; i++) {
        if (tolls[i].price <= 0 || by_link[tolls[i].link].price > 0)
            return false;
        by_link[tolls[i].link] = tolls[i];
    }
    return true;
}

ttg_status ttg_dual_refutes(const ttg_instance *instance, const ttg_windows *windows,
                            const ttg_toll *tolls, int toll_count, ttg_time horizon,
                            ttg_budget *budget, ttg_cuts *cuts) {
    if (cuts)
        cuts->cuts.count = cuts->links.count = 0;
    int64_t capacity = ttg_toll_capacity(tolls, toll_count, horizon);
    if (toll_count == 0 || capacity >= TTG_NEVER || windows->stranded >= 0)
        return TTG_UNKNOWN;
    ttg_arena arena = {0};
    ttg_ascent ascent;
    ttg_toll *by_link = TTG_NEW(&arena, ttg_toll, instance->problem->link_count);
    ttg_status status = TTG_UNKNOWN;
    if (!ttg_ascent_init(&ascent, instance->problem, windows, &arena))
        status = TTG_FAILURE;
    else if (index_tolls(tolls, toll_count, by_link))
        status = collect(&ascent, instance, by_link, horizon, capacity, budget, cuts);
    ttg_arena_free(&arena);
    return status;
}
