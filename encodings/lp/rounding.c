#include "encodings/lp/rounding.h"

#include <math.h>

#include "encodings/lp/tuning.h"

#define GOLDEN_RATIO 0.6180339887498949

typedef struct {
    ttg_columns *columns;
    const ttg_demands *demands;
    ttg_budget *budget;
    bool *taken;    /* by window */
    bool *barred;   /* by link: another copy of the message in hand is in the way */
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

/* Sets or clears the bars on the links, and round the switches, of the message's other copies. */
static void bar_siblings(rounding *rounding, int message, bool barred) {
    const ttg_demands *demands = rounding->demands;
    const ttg_problem *problem = demands->instance->problem;
    for (int copy = 0; copy < problem->messages[message].copies; copy++) {
        int other = problem->messages[message].siblings[copy];
        for (int i = 0; other != message && i < demands->windows->reach[other].count; i++) {
            int link = ttg_first_window(demands->windows, other)[i].link;
            const ttg_node *to = &problem->nodes[problem->links[link].to];
            if (!taken_by(rounding, other)[i])
                continue;
            rounding->barred[link] = barred;
            for (int k = 0; to->is_switch && k < to->in_count; k++)
                rounding->barred[to->in[k]] = barred;
        }
    }
}

static bool adopt_route(rounding *rounding, int message, const double *prices, double limit) {
    const ttg_demands *demands = rounding->demands;
    const ttg_ascent *ascent = &rounding->columns->ascent;
    const ttg_window *hops = ttg_first_window(demands->windows, message);
    int count = demands->windows->reach[message].count;
    if (ttg_columns_route(rounding->columns, message, prices, rounding->barred, rounding->budget) <
        0)
        return false;
    for (int i = 0; i < count; i++) {
        int link = hops[i].link;
        bool takes = ttg_ascent_takes(ascent, link);
        if (takes && !hops[i].sure)
            limit -= ttg_mean_load(demands->instance, prices[demands->open_of[link]], link);
        if ((hops[i].sure && !takes) || (takes && rounding->barred[link]) || limit < 0)
            return false;
    }
    for (int i = 0; i < count; i++)
        taken_by(rounding, message)[i] = ttg_ascent_takes(ascent, hops[i].link);
    return true;
}

/* Adopts a cheap route at these prices, unless it misses a sure hop, meets another copy or costs
 * more than `limit`. */
static bool reroute(rounding *rounding, int message, const double *prices, double limit) {
    bar_siblings(rounding, message, true);
    bool adopted = adopt_route(rounding, message, prices, limit);
    bar_siblings(rounding, message, false);
    return adopted;
}

/* A demand's messages are laid end to end along its block's weights, each demand from another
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
        if (column->weight > 0 && column->block == demand % columns->block_count) {
            round = column->round;
            place -= column->weight;
        }
    }
    rounding->budget->work -= columns->columns.count;
    return round;
}

/* Takes the route of `plan` or, without one, all of the message's hops. */
static void keep_route(rounding *rounding, int message, const ttg_plan *plan) {
    const ttg_window *hops = ttg_first_window(rounding->demands->windows, message);
    for (int i = 0; i < rounding->demands->windows->reach[message].count; i++)
        taken_by(rounding, message)[i] = !plan || ttg_plan_find(plan, message, hops[i].link);
}

/* For all copies of the message. */
static bool first_routes(rounding *rounding, const ttg_message *message, const ttg_plan *fallback) {
    const int *demand_of = rounding->demands->demand_of, *siblings = message->siblings;
    bool routed = true;
    for (int c = 0; c < message->copies; c++)
        if (demand_of[siblings[c]] < 0)
            keep_route(rounding, siblings[c], NULL);
    for (int c = 0; c < message->copies && routed; c++)
        if (demand_of[siblings[c]] >= 0) {
            int round = deal(rounding, siblings[c]);
            routed = reroute(rounding, siblings[c], ttg_columns_prices(rounding->columns, round),
                             INFINITY);
        }
    for (int c = 0; c < message->copies; c++) {
        if (!routed && fallback)
            keep_route(rounding, siblings[c], fallback);
        shift_load(rounding, siblings[c], 1);
    }
    return routed || fallback;
}

/* Moves the message, if that lowers the sum of the links' strains. This mends the rounding, and
 * relieves the links that the LP filled to the brim without need. */
static void level(rounding *rounding, int message) {
    const ttg_demands *demands = rounding->demands;
    const ttg_window *hops = ttg_first_window(demands->windows, message);
    int count = demands->windows->reach[message].count;
    double volume = ttg_volume(demands->instance, message), total = 0, present = 0;
    double steepness = LP_STEEPNESS / rounding->columns->upper;
    shift_load(rounding, message, -1);
    for (int i = 0; i < count; i++)
        if (!hops[i].sure) {
            int open = demands->open_of[hops[i].link];
            double load = ttg_mean_load(demands->instance, volume, hops[i].link);
            double height = steepness * (rounding->loads[open] + load);
            double strain = exp(fmin(height, 3 * LP_STEEPNESS)) * -expm1(-steepness * load);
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
    for (int m = 0; m < demands->instance->stated->message_count; m++)
        if (!first_routes(rounding, &demands->instance->problem->messages[m], fallback) ||
            !ttg_spend(rounding->budget, 1))
            return false;
    for (int pass = 0; pass < LP_LEVELLING_PASSES; pass++)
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
                         .barred = TTG_NEW(&arena, bool, demands->instance->problem->link_count),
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
