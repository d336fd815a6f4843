#include "bounds/multipliers.h"

#include "bounds/tuning.h"

enum { HEAD, TAIL, SIDES };

/* The messages whose frames can come nearest to one end of a link's time, nearest first. */
typedef struct {
    struct {
        ttg_time margin;
        int message;
    } frames[EDGE_FRAMES];
    int count;
} edge;

typedef struct {
    const ttg_instance *instance;
    ttg_ascent ascent;
    ttg_budget *budget;
    ttg_multiplier *multipliers, *by_link;
    int multiplier_count;
    edge *edges; /* SIDES for each multiplier */
    ttg_time ceiling;
} tuning;

static void note_frame(edge *edge, ttg_time margin, int message) {
    if (edge->count == EDGE_FRAMES && margin >= edge->frames[EDGE_FRAMES - 1].margin)
        return;
    int place = edge->count < EDGE_FRAMES ? edge->count++ : EDGE_FRAMES - 1;
    for (; place > 0 && edge->frames[place - 1].margin > margin; place--)
        edge->frames[place] = edge->frames[place - 1];
    edge->frames[place].margin = margin;
    edge->frames[place].message = message;
}

static void set_margin(tuning *tuning, int multiplier, int side, ttg_time margin) {
    ttg_multiplier *changed = &tuning->multipliers[multiplier];
    *(side == HEAD ? &changed->head : &changed->tail) = margin;
    tuning->by_link[changed->link] = *changed;
}

static void find_edges(tuning *tuning, int *multiplier_of) {
    const ttg_windows *windows = tuning->ascent.windows;
    for (int t = 0; t < tuning->multiplier_count; t++)
        multiplier_of[tuning->multipliers[t].link] = t + 1;
    for (int m = 0; m < tuning->instance->problem->message_count; m++) {
        const ttg_window *hops = ttg_first_window(windows, m);
        for (int i = 0; i < windows->reach[m].count; i++) {
            int t = multiplier_of[hops[i].link] - 1;
            if (t >= 0) {
                note_frame(&tuning->edges[SIDES * t + HEAD], hops[i].earliest, m);
                note_frame(&tuning->edges[SIDES * t + TAIL], hops[i].tail, m);
            }
        }
    }
}

/* Gives each multiplier the shortest interval that holds every frame whole. */
static void widen_intervals(tuning *tuning) {
    for (int e = 0; e < SIDES * tuning->multiplier_count; e++)
        set_margin(tuning, e / SIDES, e % SIDES, tuning->edges[e].frames[0].margin);
}

static int64_t route_cost(tuning *tuning, int message, ttg_time horizon) {
    ttg_price_hops(&tuning->ascent, tuning->instance, tuning->by_link, message, horizon);
    return ttg_ascend(&tuning->ascent, message, tuning->budget, NULL);
}

static int64_t total_cost(tuning *tuning, ttg_time horizon) {
    int64_t total = 0;
    for (int m = 0; m < tuning->instance->problem->message_count && ttg_spend(tuning->budget, 1);
         m++)
        total = ttg_add(total, route_cost(tuning, m, horizon));
    return total;
}

/* A longer margin lowers the capacity, but lets the frames that start before it off part of the
 * price. The balance peaks where some frame's own margin lies, so those are tried. */
static void tune_margin(tuning *tuning, int multiplier, int side) {
    const edge *edge = &tuning->edges[SIDES * multiplier + side];
    ttg_time best = edge->frames[0].margin;
    int64_t best_gain = 0, full[EDGE_FRAMES];
    set_margin(tuning, multiplier, side, best);
    for (int k = 0; k < edge->count; k++)
        full[k] = route_cost(tuning, edge->frames[k].message, tuning->ceiling);
    for (int k = 1; k < edge->count && ttg_spend(tuning->budget, 1); k++) {
        ttg_time margin = edge->frames[k].margin;
        if (margin == edge->frames[k - 1].margin)
            continue;
        set_margin(tuning, multiplier, side, margin);
        int64_t gain = tuning->multipliers[multiplier].price * (margin - edge->frames[0].margin);
        for (int i = 0; i < k && gain > best_gain; i++)
            gain -= full[i] - route_cost(tuning, edge->frames[i].message, tuning->ceiling);
        if (gain > best_gain) {
            best_gain = gain;
            best = margin;
        }
    }
    set_margin(tuning, multiplier, side, best);
}

/* The largest horizon up to `high` at which the multipliers collect less than `cost`; else -1. */
static ttg_time last_short_horizon(const tuning *tuning, int64_t cost, ttg_time high) {
    ttg_time low = -1;
    while (low < high) {
        ttg_time middle = high - (high - low) / 2;
        if (ttg_multiplier_capacity(tuning->multipliers, tuning->multiplier_count, middle) < cost)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

/* Costs hardly depend on the horizon, so this settles at once; if not, the steps double. */
static ttg_time estimate_horizon(tuning *tuning) {
    ttg_time horizon = tuning->ceiling, stride = 0;
    for (int round = 0; horizon >= 0; round++) {
        ttg_time lower = last_short_horizon(tuning, total_cost(tuning, horizon), horizon);
        if (lower == horizon)
            break;
        stride = round < PATIENT_ROUNDS ? 1 : 2 * stride;
        horizon = ttg_min(lower, horizon - stride);
    }
    return horizon;
}

static void tune_margins(tuning *tuning) {
    int edge_count = SIDES * tuning->multiplier_count;
    for (int sweep = 0; sweep < MARGIN_SWEEPS; sweep++)
        for (int e = 0; e < edge_count; e++)
            tune_margin(tuning, e / SIDES, e % SIDES);
}

/* Tuning assumes intervals longer than a frame. With only a few frames it can do harm. */
static ttg_time best_horizon(tuning *tuning) {
    widen_intervals(tuning);
    ttg_time plain = estimate_horizon(tuning);
    tune_margins(tuning);
    ttg_time tuned = estimate_horizon(tuning);
    if (tuned < plain)
        widen_intervals(tuning);
    return ttg_max(plain, tuned);
}

bool ttg_lagrangian_bound(const ttg_instance *instance, const ttg_windows *windows,
                          ttg_time ceiling, ttg_multiplier *multipliers, int multiplier_count,
                          ttg_budget *budget, ttg_time *bound) {
    const ttg_problem *problem = instance->problem;
    ttg_arena arena = {0};
    tuning tuning = {.instance = instance,
                     .budget = budget,
                     .multipliers = multipliers,
                     .multiplier_count = multiplier_count,
                     .by_link = TTG_NEW(&arena, ttg_multiplier, problem->link_count),
                     .edges = TTG_NEW(&arena, edge, SIDES * multiplier_count),
                     .ceiling = ceiling};
    int *multiplier_of = TTG_NEW(&arena, int, problem->link_count);
    ttg_status status = TTG_FAILURE;
    *bound = 0;
    if (ttg_ascent_init(&tuning.ascent, problem, windows, &arena)) {
        find_edges(&tuning, multiplier_of);
        /* This only proposes; the rule itself decides. */
        ttg_time horizon = best_horizon(&tuning);
        status = horizon < 0 ? TTG_UNKNOWN
                             : ttg_dual_refutes(instance, windows, multipliers, multiplier_count,
                                                horizon, budget, NULL);
        if (status == TTG_OK)
            *bound = horizon + 1;
    }
    ttg_arena_free(&arena);
    return status != TTG_FAILURE;
}
