#include "bounds/lagrangian.h"

#include "bounds/multipliers.h"

static ttg_time interval_end(const ttg_multiplier *multiplier, ttg_time horizon) {
    return ttg_max(multiplier->head, horizon - multiplier->tail);
}

int64_t ttg_multiplier_capacity(const ttg_multiplier *multipliers, int multiplier_count,
                                ttg_time horizon) {
    int64_t capacity = 0;
    for (const ttg_multiplier *multiplier = multipliers; multiplier_count-- > 0; multiplier++)
        capacity = ttg_add(capacity, ttg_mul(multiplier->price,
                                             interval_end(multiplier, horizon) - multiplier->head));
    return capacity;
}

/* In the mean over all cycles, the frame fills at least overlap / period of the interval. */
static int64_t hop_cost(const ttg_instance *instance, const ttg_multiplier *multiplier, int message,
                        const ttg_window *hop, ttg_time horizon) {
    ttg_time duration = ttg_duration(instance->problem, message, hop->link);
    ttg_time overlap =
        ttg_least_overlap(hop->earliest, ttg_window_latest(hop, duration, horizon), duration,
                          multiplier->head, interval_end(multiplier, horizon));
    return multiplier->price * overlap / instance->streams[message].period;
}

void ttg_price_hops(ttg_ascent *ascent, const ttg_instance *instance, const ttg_multiplier *by_link,
                    int message, ttg_time horizon) {
    const ttg_window *hops = ttg_first_window(ascent->windows, message);
    for (int i = 0; i < ascent->windows->reach[message].count; i++) {
        const ttg_multiplier *multiplier = &by_link[hops[i].link];
        ascent->cost[hops[i].link] =
            multiplier->price > 0 ? hop_cost(instance, multiplier, message, &hops[i], horizon) : 0;
    }
}

/* Ends as soon as the messages owe more than the capacity, so the sum cannot overflow. */
static ttg_status collect(ttg_ascent *ascent, const ttg_instance *instance,
                          const ttg_multiplier *by_link, ttg_time horizon, int64_t capacity,
                          ttg_budget *budget, ttg_cuts *cuts) {
    int64_t owed = 0;
    for (int m = 0; m < instance->problem->message_count && ttg_spend(budget, 1); m++) {
        ttg_price_hops(ascent, instance, by_link, m, horizon);
        int64_t cost = ttg_ascend(ascent, m, budget, cuts);
        if (cost < 0)
            return TTG_FAILURE;
        owed += cost;
        if (owed > capacity)
            return TTG_OK;
    }
    return TTG_UNKNOWN;
}

/* False where the rule does not admit the multipliers. */
static bool index_multipliers(const ttg_multiplier *multipliers, int multiplier_count,
                              ttg_multiplier *by_link) {
    for (int i = 0; i < multiplier_count; i++) {
        if (multipliers[i].price <= 0 || by_link[multipliers[i].link].price > 0)
            return false;
        by_link[multipliers[i].link] = multipliers[i];
    }
    return true;
}

ttg_status ttg_dual_refutes(const ttg_instance *instance, const ttg_windows *windows,
                            const ttg_multiplier *multipliers, int multiplier_count,
                            ttg_time horizon, ttg_budget *budget, ttg_cuts *cuts) {
    if (cuts)
        cuts->cuts.count = cuts->links.count = 0;
    int64_t capacity = ttg_multiplier_capacity(multipliers, multiplier_count, horizon);
    if (multiplier_count == 0 || capacity >= TTG_NEVER || windows->stranded >= 0)
        return TTG_UNKNOWN;
    ttg_arena arena = {0};
    ttg_ascent ascent;
    ttg_multiplier *by_link = TTG_NEW(&arena, ttg_multiplier, instance->problem->link_count);
    ttg_status status = TTG_UNKNOWN;
    if (!ttg_ascent_init(&ascent, instance->problem, windows, &arena))
        status = TTG_FAILURE;
    else if (index_multipliers(multipliers, multiplier_count, by_link))
        status = collect(&ascent, instance, by_link, horizon, capacity, budget, cuts);
    ttg_arena_free(&arena);
    return status;
}
