#include "bounds/congestion.h"

#include <math.h>

#include "bounds/contraction.h"
#include "bounds/tuning.h"

/* The dearest link's price. With the limits on volumes and speeds, no sum nears 2^127. */
#define TOP_PRICE 1e9

bool ttg_congestion_init(ttg_congestion *c, const ttg_instance *instance, const ttg_plan *plan,
                         int parts, ttg_budget *budget) {
    ttg_problem *network = ttg_contract(instance, plan, parts, budget);
    *c = (ttg_congestion){.network = network,
                          .windows.stranded = -1,
                          .step = CONGESTION_STEP / (double)ttg_max(1, plan->makespan)};
    if (!network)
        return false;
    c->prices = TTG_NEW(&c->arena, double, network->link_count);
    c->means = TTG_NEW(&c->arena, double, network->link_count);
    c->windows.hops.items = TTG_NEW(&c->arena, ttg_window, network->link_count);
    c->windows.reach = TTG_NEW(&c->arena, ttg_reach, network->message_count);
    if (!ttg_ascent_init(&c->ascent, network, &c->windows, &c->arena))
        return false;
    for (int l = 0; l < network->link_count; l++) {
        c->windows.hops.items[l].link = l;
        c->prices[l] = 1 / (double)network->links[l].speed_mbps;
    }
    for (int m = 0; m < network->message_count; m++)
        c->windows.reach[m].count = network->link_count;
    return true;
}

void ttg_congestion_free(ttg_congestion *c) {
    ttg_problem_free(c->network);
    ttg_arena_free(&c->arena);
    *c = (ttg_congestion){0};
}

static int64_t whole_price(double price, double scale) {
    return (int64_t)(price * scale);
}

/* Sets the ascent's costs to the prices; returns what the demand's cheapest route costs at least.
 */
static int64_t route(ttg_congestion *c, const double *prices, double scale, int demand,
                     ttg_budget *budget) {
    ttg_budget whole = {INT64_MAX, budget->stop};
    for (int l = 0; l < c->network->link_count; l++)
        c->ascent.cost[l] = whole_price(prices[l], scale);
    int64_t cost = ttg_ascend(&c->ascent, demand, &whole, NULL);
    budget->work -= INT64_MAX - whole.work;
    return cost;
}

static double scale_of(const ttg_congestion *c, const double *prices) {
    double top = 0;
    for (int l = 0; l < c->network->link_count; l++)
        top = fmax(top, prices[l]);
    return TOP_PRICE / top;
}

/* Makes the links of the demand's cheap route dearer, by the share of the time that it takes. */
static void learn(ttg_congestion *c, int demand, ttg_budget *budget) {
    const ttg_problem *network = c->network;
    double scale = scale_of(c, c->prices), volume = (double)network->messages[demand].wire_bytes;
    route(c, c->prices, scale, demand, budget);
    for (int l = 0; l < network->link_count; l++)
        c->means[l] += c->prices[l] = fmax(c->prices[l] * scale, 1) / TOP_PRICE;
    for (int i = ttg_ascent_route(&c->ascent, demand) ? c->ascent.route_length : 0; i-- > 0;) {
        int l = c->ascent.route[i];
        c->prices[l] *= exp(c->step * volume / (double)network->links[l].speed_mbps);
    }
}

/* Demands that a stop leaves out only lower the bound. */
static ttg_time evaluate(ttg_congestion *c, ttg_budget *budget) {
    const ttg_problem *network = c->network;
    double scale = scale_of(c, c->means);
    __int128 income = 0, paid = 0;
    for (int l = 0; l < network->link_count; l++)
        income += (__int128)whole_price(c->means[l], scale) * network->links[l].speed_mbps;
    for (int m = 0; m < network->message_count && !ttg_stopped(budget); m++)
        paid += (__int128)network->messages[m].wire_bytes * route(c, c->means, scale, m, budget);
    return paid > 0 && income > 0 ? network->sync_window + (ttg_time)((paid + income - 1) / income)
                                  : 0;
}

ttg_time ttg_congestion_round(ttg_congestion *c, ttg_budget *budget) {
    const ttg_problem *network = c->network;
    for (int l = 0; l < network->link_count; l++)
        c->means[l] = CONGESTION_MEMORY * c->means[l] + c->prices[l];
    for (int m = 0; m < network->message_count && !ttg_stopped(budget); m++)
        learn(c, m, budget);
    return network->message_count > 0 ? evaluate(c, budget) : 0;
}
