#include "encodings/lp/rounding.h"

#include <math.h>

#define LEVELLING_PASSES 3
/* A link's strain grows e-fold with each 1/STEEPNESS of the optimum that it carries. */
#define STEEPNESS 200.0
#define GOLDEN_RATIO 0.6180339887498949

typedef struct {
    ttg_columns *columns;
    const ttg_demands *demands;
    ttg_budget *budget;
    bool *taken;    /* by window */
    double *loads;  /* by open link */
    double *prices; /* by open link */
    double *dealt;  /* by demand: the part of its volume that has routes */
} rounding;

static bool *taken_by(const rounding *rounding, int message) {
    return rounding->taken + rounding->demands->windows->reach[message].first;
}

static void shift_load(rounding *rounding, int message, double sign) {
    const ttg_demands *demands = rounding->demands;
    const ttg_window *hops = ttg_first_window(demands->windows, message);
    double volume = sign * ttg_volume(demands->instance, message);
    for (int i = 0; i < demands->windows->reach[message].count; i++)
        if (!hops[i].sure && taken_by(rounding, message)[i])
            rounding->loads[demands->open_of[hops[i].link]] +=
                ttg_mean_load(demands->instance, volume, hops[i].link);
}

/* Adopts a cheap route at these prices, unless it misses a sure hop or costs more than `limit`. */
static bool reroute(rounding *rounding, int message, const double *prices, double limit) {
    const ttg_demands *demands = rounding->demands;
    const ttg_ascent *ascent = &rounding->columns->ascent;
    const ttg_window *hops = ttg_first_window(demands->windows, message);
    int count = demands->windows->reach[message].count;
    if (ttg_columns_route(rounding->columns, message, prices, rounding->budget) < 0)
        return false;
    for (int i = 0; i < count; i++) {
        int link = hops[i].link;
        bool takes = ttg_ascent_takes(ascent, link);
        if (takes && !hops[i].sure)
            limit -= ttg_mean_load(demands->instance, prices[demands->open_of[link]], link);
        if ((hops[i].sure && !takes) || limit < 0)
            return false;
    }
    for (int i = 0; i < count; i++)
        taken_by(rounding, message)[i] = ttg_ascent_takes(ascent, hops[i].link);
    return true;
}

/* A demand's messages are laid end to end along its block's shares, each demand from another
 * start, so that rounding errors cancel. Returns the round of the column that it lands on. */
static int deal(rounding *rounding, int message) {
    const ttg_columns *columns = rounding->columns;
    int demand = rounding->demands->demand_of[message], round = 0;
    double part = ttg_volume(rounding->demands->instance, message) /
                  rounding->demands->demands[demand].volume;
    double place = fmod(demand * GOLDEN_RATIO + rounding->dealt[demand] + part / 2, 1);
    rounding->dealt[demand] += part;
    for (int c = 0; c < columns->columns.count && place >= 0; c++) {
        const ttg_column *column = &columns->columns.items[c];
        if (column->share > 0 && column->block == demand % columns->block_count) {
            round = column->round;
            place -= column->share;
        }
    }
    rounding->budget->work -= columns->columns.count;
    return round;
}

static bool first_route(rounding *rounding, int message, const ttg_plan *fallback) {
    const ttg_demands *demands = rounding->demands;
    const ttg_window *hops = ttg_first_window(demands->windows, message);
    bool open = demands->demand_of[message] >= 0;
    if (open && reroute(rounding, message,
                        ttg_columns_prices(rounding->columns, deal(rounding, message)), INFINITY))
        return true;
    if (open && !fallback)
        return false;
    for (int i = 0; i < demands->windows->reach[message].count; i++)
        taken_by(rounding, message)[i] = !open || ttg_plan_find(fallback, message, hops[i].link);
    return true;
}

/* Moves the message, if that lowers the sum of the links' strains. This mends the rounding, and
 * relieves the links that the LP filled to the brim without need. */
static void level(rounding *rounding, int message) {
    const ttg_demands *demands = rounding->demands;
    const ttg_window *hops = ttg_first_window(demands->windows, message);
    int count = demands->windows->reach[message].count;
    double volume = ttg_volume(demands->instance, message), total = 0, present = 0;
    double steepness = STEEPNESS / rounding->columns->upper;
    shift_load(rounding, message, -1);
    for (int i = 0; i < count; i++)
        if (!hops[i].sure) {
            int open = demands->open_of[hops[i].link];
            double load = ttg_mean_load(demands->instance, volume, hops[i].link);
            double height = steepness * (rounding->loads[open] + load);
            double strain = exp(fmin(height, 3 * STEEPNESS)) * -expm1(-steepness * load);
            total += rounding->prices[open] = strain / load;
        }
    for (int i = 0; i < count; i++)
        if (!hops[i].sure) {
            double *price = &rounding->prices[demands->open_of[hops[i].link]];
            *price /= total;
            if (taken_by(rounding, message)[i])
                present += ttg_mean_load(demands->instance, *price, hops[i].link);
        }
    rounding->budget->work -= 40 * count;
    reroute(rounding, message, rounding->prices, present);
    shift_load(rounding, message, 1);
}

static bool choose_routes(rounding *rounding, const ttg_plan *fallback) {
    const ttg_demands *demands = rounding->demands;
    int count = demands->instance->problem->message_count;
    for (int i = 0; i < demands->open_count; i++)
        rounding->loads[i] = demands->open[i].fixed;
    for (int m = 0; m < count; m++) {
        if (!first_route(rounding, m, fallback) || !ttg_spend(rounding->budget, 1))
            return false;
        shift_load(rounding, m, 1);
    }
    for (int pass = 0; pass < LEVELLING_PASSES; pass++)
        for (int m = 0; m < count && ttg_spend(rounding->budget, 1); m++)
            if (demands->demand_of[m] >= 0)
                level(rounding, m);
    return true;
}

ttg_status ttg_round_routes(ttg_columns *columns, const ttg_plan *fallback, ttg_budget *budget,
                            ttg_plan **plan) {
    const ttg_demands *demands = columns->demands;
    ttg_arena arena = {0};
    rounding rounding = {.columns = columns,
                         .demands = demands,
                         .budget = budget,
                         .taken = TTG_NEW(&arena, bool, demands->windows->hops.count),
                         .loads = TTG_NEW(&arena, double, demands->open_count),
                         .prices = TTG_NEW(&arena, double, demands->open_count),
                         .dealt = TTG_NEW(&arena, double, demands->demand_count)};
    ttg_status status = TTG_FAILURE;
    if (!arena.failed)
        status = choose_routes(&rounding, fallback)
                     ? ttg_plan_of_windows(demands, rounding.taken, plan)
                     : TTG_UNKNOWN;
    ttg_arena_free(&arena);
    return status;
}
