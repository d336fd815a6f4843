#include "encodings/lp/columns.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "encodings/lp/tuning.h"

#define COST_SCALE 1e15 /* the ascent works in integers */

bool ttg_columns_init(ttg_columns *columns, const ttg_demands *demands, ttg_arena *arena) {
    int open = demands->open_count, blocks = (int)ttg_min(demands->demand_count, LP_MOST_BLOCKS);
    *columns = (ttg_columns){.demands = demands,
                             .master = ttg_lp_create(),
                             .block_count = blocks,
                             .duals = TTG_NEW(arena, double, open + blocks),
                             .loads = TTG_NEW(arena, double, open)};
    if (!ttg_ascent_init(&columns->ascent, demands->instance->problem, demands->windows, arena) ||
        !columns->master)
        return false;
    /* A generous guess at the optimum. */
    double volume = 0;
    for (int d = 0; d < demands->demand_count; d++)
        volume += demands->demands[d].volume / sqrt(open);
    for (int i = 0; i < open; i++) {
        const ttg_open_link *link = &demands->open[i];
        double load = ttg_mean_load(demands->instance, volume, link->link);
        columns->unit = fmax(columns->unit, link->fixed + load);
    }
    for (int i = 0; i < open; i++) {
        ttg_lp_add_row(columns->master, TTG_AT_LEAST, demands->open[i].fixed / columns->unit);
        columns->duals[i] = 1;
    }
    for (int block = 0; block < blocks; block++)
        ttg_lp_add_row(columns->master, TTG_EXACTLY, 1);
    for (int i = 0; i < open; i++)
        ttg_lp_add_term(columns->master, i, 1);
    ttg_lp_add_real(columns->master, 1); /* column 0, the objective */
    return true;
}

void ttg_columns_free(ttg_columns *columns) {
    ttg_lp_free(columns->master);
    free(columns->columns.items);
    free(columns->prices.items);
}

double ttg_columns_route(ttg_columns *columns, int message, const double *prices,
                         const bool *barred, ttg_budget *budget) {
    const ttg_demands *demands = columns->demands;
    const ttg_window *hops = ttg_first_window(demands->windows, message);
    int count = demands->windows->reach[message].count;
    for (int i = 0; i < count; i++) {
        int link = hops[i].link;
        double price = hops[i].sure ? 0 : prices[demands->open_of[link]];
        columns->ascent.cost[link] =
            (int64_t)ttg_mean_load(demands->instance, COST_SCALE * price, link);
        if (barred && barred[link] && !hops[i].sure)
            columns->ascent.cost[link] = (int64_t)COST_SCALE; /* no route costs more */
    }
    budget->work -= 30 * count;
    int64_t cost = ttg_ascend(&columns->ascent, message, budget, NULL);
    return ttg_ascent_route(&columns->ascent, message) ? (double)cost / COST_SCALE : -1;
}

/* The master's duals jump from corner to corner; prices between them and the best so far need far
 * fewer rounds (Wentges). */
static void next_prices(const ttg_columns *columns, double *prices) {
    int open = columns->demands->open_count;
    const double *best = ttg_columns_prices(columns, columns->best_round);
    double total = 0;
    for (int i = 0; i < open; i++) {
        prices[i] = (1 - columns->smoothing) * fmax(0, columns->duals[i]);
        if (columns->smoothing > 0)
            prices[i] += columns->smoothing * best[i];
        total += prices[i];
    }
    for (int i = 0; i < open; i++)
        prices[i] = total > 0 ? prices[i] / total : 1.0 / open;
}

/* The route's sure hops are already in the links' fixed loads. */
static void add_route_load(ttg_columns *columns, const ttg_demand *demand) {
    const ttg_demands *demands = columns->demands;
    const ttg_window *hops = ttg_first_window(demands->windows, demand->message);
    for (int i = 0; i < demands->windows->reach[demand->message].count; i++)
        if (!hops[i].sure && ttg_ascent_takes(&columns->ascent, hops[i].link))
            columns->loads[demands->open_of[hops[i].link]] +=
                ttg_mean_load(demands->instance, demand->volume, hops[i].link);
}

/* Leaves the block's loads in columns->loads; returns what they cost at least, or -1. */
static double route_block(ttg_columns *columns, int block, const double *prices,
                          ttg_budget *budget) {
    const ttg_demands *demands = columns->demands;
    double total = 0;
    memset(columns->loads, 0, (size_t)demands->open_count * sizeof *columns->loads);
    for (int d = block; d < demands->demand_count; d += columns->block_count) {
        double cost = ttg_columns_route(columns, demands->demands[d].message, prices, NULL, budget);
        if (cost < 0 || !ttg_spend(budget, 1))
            return -1;
        total += cost * demands->demands[d].volume;
        add_route_load(columns, &demands->demands[d]);
    }
    return total;
}

/* Adds the block's loads as a column, if that can improve the master. False without memory. */
static bool offer_column(ttg_columns *columns, int block, int round) {
    int open = columns->demands->open_count;
    double reduced_cost = -columns->duals[open + block];
    for (int i = 0; i < open; i++)
        reduced_cost += columns->duals[i] * columns->loads[i] / columns->unit;
    if (round > 0 && reduced_cost > -LP_LEAST_GAIN)
        return true;
    for (int i = 0; i < open; i++)
        if (columns->loads[i] > 0)
            ttg_lp_add_term(columns->master, i, -columns->loads[i] / columns->unit);
    ttg_lp_add_term(columns->master, open + block, 1);
    ttg_lp_add_real(columns->master, 0);
    return TTG_PUSH(columns->columns, (ttg_column){block, round, round == 0});
}

static ttg_status solve_master(ttg_columns *columns, ttg_budget *budget) {
    ttg_status status = ttg_lp_solve(columns->master, budget);
    if (status != TTG_OK)
        return status == TTG_FAILURE ? status : TTG_UNKNOWN;
    columns->upper = ttg_lp_objective(columns->master) * columns->unit;
    for (int row = 0; row < columns->demands->open_count + columns->block_count; row++)
        columns->duals[row] = ttg_lp_dual(columns->master, row);
    for (int c = 0; c < columns->columns.count; c++)
        columns->columns.items[c].weight = ttg_lp_value(columns->master, c + 1);
    return TTG_OK;
}

ttg_status ttg_columns_round(ttg_columns *columns, ttg_budget *budget) {
    const ttg_demands *demands = columns->demands;
    if (!TTG_RESERVE(columns->prices, demands->open_count))
        return TTG_FAILURE;
    double *prices = columns->prices.items + columns->prices.count, lower = 0;
    next_prices(columns, prices);
    columns->prices.count += demands->open_count;
    int round = columns->round_count++, known = columns->columns.count;
    for (int i = 0; i < demands->open_count; i++)
        lower += prices[i] * demands->open[i].fixed;
    for (int block = 0; block < columns->block_count; block++) {
        double cost = route_block(columns, block, prices, budget);
        if (cost < 0)
            return TTG_UNKNOWN;
        if (!offer_column(columns, block, round))
            return TTG_FAILURE;
        lower += cost;
    }
    if (lower > columns->lower) {
        columns->lower = lower;
        columns->best_round = round;
    }
    bool grown = columns->columns.count > known;
    ttg_status status = grown ? solve_master(columns, budget) : TTG_OK;
    columns->finished = columns->upper - columns->lower <= LP_TOLERANCE * columns->upper ||
                        (!grown && columns->smoothing == 0) ||
                        columns->round_count == LP_MOST_ROUNDS;
    columns->smoothing = grown ? LP_SMOOTHING : 0;
    return status;
}
