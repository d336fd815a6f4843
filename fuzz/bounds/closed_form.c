/* Each bound by itself, so that a stronger one cannot hide its fault. */
#include "bounds/checks.h"
#include "bounds/congestion.h"
#include "bounds/load.h"
#include "solve/bottleneck.h"
#include "support/shared_bounds.h"
#include "support/slices.h"

enum { MOST_TERMS = 5, SPAN = 12 };

static void check_load(const specimen *t, ttg_scope scope, const ttg_windows *windows) {
    ttg_budget budget = fuzz_budget(choose(t, 2) ? 1 : 100000);
    ttg_bottleneck bottleneck;
    NEED(ttg_find_bottleneck(t->instance, windows, &budget, &bottleneck));
    require_bound(t, "the bottleneck", scope, bottleneck.bound);
}

void check_windows(const specimen *t) {
    const ttg_problem *problem = t->instance->problem;
    ttg_question question = question_at(t, t->scope, choose(t, 2) ? 0 : TTG_NEVER);
    ttg_windows *windows = plain_windows(&question);
    if (t->best[t->scope])
        require_inside("the windows", problem, windows, t->best[t->scope]);
    if (t->basis && t->basis->makespan <= question.horizon)
        require_inside("the windows", problem, windows, t->basis);
    if (windows->stranded < 0)
        check_load(t, t->scope, windows);
    ttg_windows_free(windows);
}

void check_dual(const specimen *t) {
    ttg_multiplier multipliers[MOST_MULTIPLIERS];
    int count;
    require_dual_bound(t, multipliers, &count);
}

/* The congestion bound is meant for large networks, so it is called here without its engine. */
static void check_congestion(const specimen *t) {
    ttg_budget budget = fuzz_budget(1000);
    ttg_congestion congestion;
    int parts = 2 + choose(t, t->instance->problem->node_count);
    NEED(ttg_congestion_init(&congestion, t->instance, t->basis, parts, &budget));
    for (int rounds = 1 + choose(t, 8); rounds > 0; rounds--)
        require_bound(t, "congestion", TTG_SCOPE_GLOBAL,
                      ttg_congestion_round(&congestion, &budget));
    ttg_congestion_free(&congestion);
}

void check_bound_engine(const specimen *t) {
    if (t->basis && choose(t, 2))
        check_congestion(t);
    else
        check_engine(t, &ttg_bottleneck_engine, t->scope, choose(t, 2) ? 20 : 1000);
}

/* The least load of the busiest cycle over every choice of cycles, if that is below `best`. */
static ttg_time least_peak(const ttg_load_term *terms, int count, ttg_time loads[SPAN],
                           ttg_time best) {
    ttg_time peak = 0;
    for (int cycle = 0; cycle < SPAN; cycle++)
        peak = ttg_max(peak, loads[cycle]);
    if (count == 0 || peak >= best)
        return ttg_min(peak, best);
    for (int64_t first = 0; first < terms->period; first++) {
        if (!(terms->cycles >> first & 1))
            continue;
        for (int64_t cycle = first; cycle < SPAN; cycle += terms->period)
            loads[cycle] += terms->weight;
        best = least_peak(terms + 1, count - 1, loads, best);
        for (int64_t cycle = first; cycle < SPAN; cycle += terms->period)
            loads[cycle] -= terms->weight;
    }
    return best;
}

void check_peak(const specimen *t) {
    static const int periods[] = {1, 2, 2, 3, 3, 4, 6, SPAN};
    ttg_load_term terms[MOST_TERMS];
    int count = 1 + choose(t, MOST_TERMS);
    for (int i = 0; i < count; i++) {
        int period = periods[choose(t, TTG_COUNT(periods))];
        uint64_t all = ttg_all_cycles(period), some = all & (uint64_t)choose(t, 256);
        terms[i] = (ttg_load_term){i, 1 + choose(t, 24), period, some && choose(t, 2) ? some : all};
    }
    ttg_time truth = least_peak(terms, count, (ttg_time[SPAN]){0}, TTG_NEVER);
    ttg_budget budget = fuzz_budget(1000);
    ttg_peak_finder *finder = ttg_peak_finder_create();
    NEED(finder);
    for (int pass = 0; pass < 2; pass++) { /* the second is answered from the finder's memory */
        ttg_time load = ttg_find_peak(finder, terms, count, &budget).load;
        REQUIRE(load <= truth, "a peak of %" PRId64 " is claimed, but %" PRId64 " is possible",
                load, truth);
    }
    ttg_peak_finder_free(finder);
}
