/* Heads, tails and the load of a link, each against exhaustive search. */
#include "bounds/congestion.h"
#include "bounds/load.h"
#include "support/trial.h"

typedef enum { HEADS, TAILS, SURE_HOPS, CYCLES, SHUT_LINKS, WINDOW_CLAIMS } window_claim;

/* Asserts that the plan lies within the windows, and returns a bit for each kind of claim that
 * it meets with nothing to spare. */
static int fit_message(const trial *test, const ttg_windows *windows, const ttg_plan *plan, int m) {
    const ttg_problem *problem = test->instance->problem;
    const ttg_stream *stream = &test->instance->streams[m];
    const ttg_reach *reach = &windows->reach[m];
    const ttg_placement *placed = &plan->placements.items[m];
    TRIAL_ASSERT(test, reach->first_cycle <= placed->cycle && placed->cycle <= reach->last_cycle);
    int tight = (test->scope != TTG_SCOPE_FIXED_ROUTES_AND_CYCLES &&
                 reach->last_cycle - reach->first_cycle < stream->last_cycle - stream->first_cycle)
                << CYCLES;
    int taken = 0;
    for (int i = reach->first; i < reach->first + reach->count; i++) {
        const ttg_window *window = &windows->hops.items[i];
        const ttg_hop *hop = ttg_plan_find(plan, m, window->link);
        TRIAL_ASSERT(test, hop || !window->sure);
        if (!hop)
            continue;
        ttg_time end = hop->offset + ttg_duration(problem, m, window->link) + window->tail;
        TRIAL_ASSERT(test, window->earliest <= hop->offset && hop->offset <= window->latest);
        TRIAL_ASSERT(test, end <= plan->makespan);
        bool forwarded = problem->nodes[problem->links[window->link].from].is_switch;
        tight |= (forwarded && hop->offset == window->earliest) << HEADS;
        tight |= (window->tail > 0 && end == plan->makespan) << TAILS;
        tight |= (window->sure && reach->count > placed->hop_count) << SURE_HOPS;
        taken++;
    }
    TRIAL_ASSERT(test, taken == placed->hop_count);
    return tight;
}

static int fit(const trial *test, const ttg_windows *windows, const ttg_plan *plan) {
    int tight = 0;
    TRIAL_ASSERT(test, windows->stranded < 0);
    for (int m = 0; m < test->instance->problem->message_count; m++)
        tight |= fit_message(test, windows, plan, m);
    return tight;
}

static bool windows_hold(const trial *test, int claim) {
    if (!test->optimal)
        return false;
    ttg_windows *wide = trial_windows(test, test->instance->integration_cycle);
    ttg_windows *close = trial_windows(test, test->optimum);
    int tight = fit(test, wide, test->basis) | fit(test, close, test->optimal);
    tight |= (close->hops.count < wide->hops.count) << SHUT_LINKS;
    ttg_windows_free(wide);
    ttg_windows_free(close);
    return tight >> claim & 1;
}

START_TEST(each_claim_of_the_windows_holds) {
    trial_run(windows_hold, _i, shape_any, TRIAL_EVERY_SCOPE, 8);
    trial_run(windows_hold, _i, shape_any_2, TRIAL_EVERY_SCOPE, 8);
}
END_TEST

/* It makes a difference where it is above half the optimum. */
static bool congestion_holds(const trial *test, int parts) {
    if (!test->optimal)
        return false;
    ttg_congestion congestion;
    ttg_time best = 0;
    TRIAL_ASSERT(
        test, ttg_congestion_init(&congestion, test->instance, test->basis, parts, TRIAL_PLENTY));
    for (int round = 0; round < 8; round++)
        best = ttg_max(best, ttg_congestion_round(&congestion, TRIAL_PLENTY));
    ttg_congestion_free(&congestion);
    TRIAL_ASSERT(test, best <= test->optimum);
    return 2 * best > test->optimum;
}

START_TEST(the_congestion_bound_holds_on_every_contraction) {
    trial_run(congestion_holds, _i, shape_parallel, TRIAL_GLOBAL, 1);
    trial_run(congestion_holds, _i, shape_any_2, TRIAL_GLOBAL, 1);
}
END_TEST

/* The bits of the methods, and then these. */
enum { COPRIME = TTG_BY_SEARCH + 1, LOAD_CLAIMS };

static int methods_of(const ttg_peak *peak, const ttg_load_term *shares) {
    int methods = 0, periodic = 0;
    for (const ttg_peak_group *g = peak->groups; g < peak->groups + peak->group_count; g++) {
        methods |= (g->count > 1) << g->method;
        periodic += shares[g->first + g->count - 1].period > 1;
    }
    return methods | (periodic > 1) << COPRIME;
}

static int methods_behind(const trial *test, const ttg_windows *windows,
                          const ttg_bottleneck *neck) {
    ttg_load_term shares[8];
    ttg_peak_finder *finder = ttg_peak_finder_create();
    int count = ttg_bottleneck_terms(test->instance, windows, neck, shares);
    ttg_peak peak = ttg_find_peak(finder, shares, count, TRIAL_PLENTY);
    TRIAL_ASSERT(test, count >= neck->frame_count && peak.load >= neck->load);
    ttg_peak_finder_free(finder);
    return methods_of(&peak, shares);
}

static bool load_bound_holds(const trial *test, int claim) {
    ttg_windows *windows = trial_windows(test, test->instance->integration_cycle);
    ttg_bottleneck neck;
    bool tight = false;
    TRIAL_ASSERT(test, !test->optimal || windows->stranded < 0);
    if (test->optimal) {
        TRIAL_ASSERT(test, ttg_find_bottleneck(test->instance, windows, TRIAL_PLENTY, &neck));
        TRIAL_ASSERT(test, neck.bound <= test->optimum);
        TRIAL_ASSERT(test, neck.bound == neck.head + neck.load + neck.tail);
        tight = neck.bound == test->optimum && neck.frame_count > 1 &&
                methods_behind(test, windows, &neck) >> claim & 1;
    }
    ttg_windows_free(windows);
    return tight;
}

START_TEST(each_method_of_the_load_bound_holds) {
    trial_run(load_bound_holds, _i, shape_any, TRIAL_EVERY_SCOPE, 3);
}
END_TEST

enum { SPAN = 60, MOST_SHARES = 7 };

/* Over every choice of cycles. */
static ttg_time least_peak(const ttg_load_term *shares, int count, ttg_time *loads, ttg_time peak,
                           ttg_time best) {
    if (count == 0 || peak >= best)
        return ttg_min(peak, best);
    for (int first = 0; first < shares->period; first++) {
        if (!(shares->cycles >> first & 1))
            continue;
        ttg_time top = peak;
        for (int64_t c = first; c < SPAN; c += shares->period)
            top = ttg_max(top, loads[c] += shares->weight);
        best = least_peak(shares + 1, count - 1, loads, top, best);
        for (int64_t c = first; c < SPAN; c += shares->period)
            loads[c] -= shares->weight;
    }
    return best;
}

static ttg_time exact_peak(const ttg_load_term *shares, int count) {
    return least_peak(shares, count, (ttg_time[SPAN]){0}, 0, TTG_NEVER);
}

static ttg_load_term random_share(ttg_random *random, int frame, const int *periods,
                                  ttg_time unit) {
    int period = periods[ttg_random_below(random, 4)];
    uint64_t all = ttg_all_cycles(period), some = ttg_random_next(random) & all;
    return (ttg_load_term){frame, unit * ttg_random_between(random, 1, 12), period,
                           some && ttg_random_below(random, 4) == 0 ? some : all};
}

/* One finder serves all, so its memory is tried too. */
START_TEST(no_choice_of_cycles_beats_a_peak) {
    static const int periods[][4] = {{2, 2, 2, 2}, {1, 2, 3, 3}, {2, 3, 4, 6}, {3, 4, 5, 10}};
    static const ttg_time units[] = {1, 8, 1000003};
    ttg_peak_finder *finder = ttg_peak_finder_create();
    ttg_random random = {1};
    int tight[LOAD_CLAIMS] = {0};
    for (int round = 0; round < 1200; round++) {
        ttg_load_term shares[MOST_SHARES];
        int count = 1 + ttg_random_below(&random, MOST_SHARES);
        for (int i = 0; i < count; i++)
            shares[i] = random_share(&random, i, periods[round % 4], units[round % 3]);
        shares[0].weight += round % 5 == 0; /* no common unit */
        ttg_peak peak = ttg_find_peak(finder, shares, count, TRIAL_PLENTY);
        ttg_time exact = exact_peak(shares, count);
        bool sound = peak.load <= exact;
        for (const ttg_peak_group *g = peak.groups; g < peak.groups + peak.group_count; g++)
            sound &= g->claim <= exact_peak(shares + g->first, g->count);
        ck_assert_msg(sound, "round %d", round);
        for (int claim = 0; claim < LOAD_CLAIMS && peak.load == exact; claim++)
            tight[claim] += methods_of(&peak, shares) >> claim & 1;
    }
    for (int claim = 0; claim < LOAD_CLAIMS; claim++)
        ck_assert_int_ge(tight[claim], 20);
    ttg_peak_finder_free(finder);
}
END_TEST

/* Beyond enumeration: each cycle of each period is filled to the same height, so the best peak is
 * known. The periods share factors or none, and some are too long for a bit a cycle. */
START_TEST(many_frames_that_pack_perfectly_have_exactly_their_mean) {
    static const int periods[][2] = {{2, 4}, {3, 5}, {7, 80}, {1, 128}};
    static const ttg_time heights[] = {1000, 99991, INT64_C(1) << 36};
    static ttg_load_term shares[40 * 129];
    ttg_peak_finder *finder = ttg_peak_finder_create();
    ttg_random random = {2};
    for (int round = 0; round < 36; round++) {
        ttg_time height = heights[round % 3];
        int pieces = 1 + ttg_random_below(&random, 40), count = 0;
        for (const int *period = periods[round % 4]; period < periods[round % 4] + 2; period++)
            for (int cycle = 0; cycle < *period; cycle++)
                for (ttg_time left = height, piece = pieces; piece > 0; piece--, count++) {
                    ttg_time weight =
                        piece > 1 ? ttg_random_between(&random, 1, left / piece) : left;
                    shares[count] =
                        (ttg_load_term){count, weight, *period, ttg_all_cycles(*period)};
                    left -= weight;
                }
        ck_assert_int_eq(ttg_find_peak(finder, shares, count, TRIAL_PLENTY).load, 2 * height);
    }
    ttg_peak_finder_free(finder);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("bounds");
    TCase *tests = tcase_create("exhaustive");
    tcase_set_timeout(tests, 300);
    tcase_add_loop_test(tests, each_claim_of_the_windows_holds, 0, WINDOW_CLAIMS);

    tcase_add_loop_test(tests, each_method_of_the_load_bound_holds, 0, LOAD_CLAIMS);
    tcase_add_loop_test(tests, the_congestion_bound_holds_on_every_contraction, 2, 6);
    tcase_add_test(tests, no_choice_of_cycles_beats_a_peak);
    tcase_add_test(tests, many_frames_that_pack_perfectly_have_exactly_their_mean);
    suite_add_tcase(suite, tests);
    return suite;
}
