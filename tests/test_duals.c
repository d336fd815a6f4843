/* The bounds for free routes, each against exhaustive search: cuts of the network, multipliers, and
 * the routing LP. */
#include <stdlib.h>

#include "bounds/load.h"
#include "bounds/multipliers.h"
#include "encodings/lp/routing_lp.h"
#include "support/trial.h"

enum { MOST_LINKS = 32, MOST_WINDOWS = 12 };

/* `links` has a bit for each link of the problem. */
static bool connects(const ttg_problem *problem, const ttg_message *message, uint64_t links) {
    uint64_t reached = UINT64_C(1) << message->source;
    for (uint64_t before = 0; before != reached;) {
        before = reached;
        for (int l = 0; l < problem->link_count; l++)
            reached |= (links >> l & reached >> problem->links[l].from & 1) << problem->links[l].to;
    }
    for (int d = 0; d < message->destination_count; d++)
        if (!(reached >> message->destinations[d] & 1))
            return false;
    return true;
}

static bool crosses_every_cut(uint64_t links, const ttg_cuts *cuts) {
    for (const ttg_cut *cut = cuts->cuts.items; cut < cuts->cuts.items + cuts->cuts.count; cut++) {
        int crossed = 0;
        for (int i = 0; i < cut->link_count; i++)
            crossed += (int)(links >> cuts->links.items[cut->first_link + i] & 1);
        if (crossed == 0)
            return false;
    }
    return true;
}

/* Over every set of the message's windows that has the sure ones and reaches all destinations. */
static int64_t cheapest_route(const trial *test, const ttg_windows *windows, int m,
                              const int64_t *costs, const ttg_cuts *cuts) {
    const ttg_problem *problem = test->instance->problem;
    const ttg_window *hops = ttg_first_window(windows, m);
    int64_t least = TTG_NEVER;
    for (int subset = 0; subset < 1 << windows->reach[m].count; subset++) {
        uint64_t links = 0;
        int64_t cost = 0;
        for (int i = 0; i < windows->reach[m].count; i++)
            if (subset >> i & 1 || hops[i].sure) {
                links |= UINT64_C(1) << hops[i].link;
                cost += costs[hops[i].link];
            }
        if (connects(problem, &problem->messages[m], links)) {
            TRIAL_ASSERT(test, crosses_every_cut(links, cuts));
            least = ttg_min(least, cost);
        }
    }
    return least;
}

/* Returns whether the ascent reaches the cheapest route with a cut of several links. */
static bool check_ascent(const trial *test, ttg_ascent *ascent, int m, ttg_random *random) {
    const ttg_problem *problem = test->instance->problem;
    int64_t costs[MOST_LINKS];
    for (int l = 0; l < problem->link_count; l++)
        ascent->cost[l] = costs[l] = ttg_random_below(random, 6);
    ttg_cuts cuts = {0};
    int64_t bound = ttg_ascend(ascent, m, TRIAL_PLENTY, &cuts);
    int64_t least = cheapest_route(test, ascent->windows, m, costs, &cuts);
    TRIAL_ASSERT(test, bound <= least && ttg_ascent_route(ascent, m));
    uint64_t route = 0;
    for (int i = 0; i < ascent->route_length; i++)
        route |= UINT64_C(1) << ascent->route[i];
    TRIAL_ASSERT(test, connects(problem, &problem->messages[m], route));
    bool wide = cuts.links.count > cuts.cuts.count;
    free(cuts.cuts.items);
    free(cuts.links.items);
    return bound == least && wide;
}

static bool cuts_hold(const trial *test, int multicast) {
    const ttg_problem *problem = test->instance->problem;
    ttg_windows *windows = trial_windows(test, test->instance->integration_cycle);
    ttg_random random = {(uint64_t)test->seed};
    ttg_arena arena = {0};
    ttg_ascent ascent;
    TRIAL_ASSERT(test, ttg_ascent_init(&ascent, problem, windows, &arena));
    bool tight = false;
    for (int m = 0; m < problem->message_count && windows->stranded < 0; m++)
        if (windows->reach[m].count <= MOST_WINDOWS &&
            (problem->messages[m].destination_count > 1) == multicast)
            tight |= check_ascent(test, &ascent, m, &random);
    ttg_arena_free(&arena);
    ttg_windows_free(windows);
    return tight;
}

START_TEST(no_route_avoids_a_cut_or_costs_less_than_the_cuts) {
    trial_run(cuts_hold, _i, shape_any, TRIAL_GLOBAL, 15);
}
END_TEST

/* On a link of the optimal plan, and on some others. */
static int random_multipliers(const trial *test, ttg_random *random, ttg_multiplier *multipliers) {
    int busy = test->optimal->hops.items[ttg_random_below(random, test->optimal->hops.count)].link;
    int count = 0, odds = 2 + ttg_random_below(random, 30);
    for (int l = 0; l < test->instance->problem->link_count; l++)
        if (l == busy || ttg_random_below(random, odds) == 0)
            multipliers[count++] =
                (ttg_multiplier){l, 12 * ttg_random_between(random, 1, 3),
                                 ttg_random_between(random, 0, test->optimum / 2),
                                 ttg_random_between(random, 0, test->optimum / 2)};
    return count;
}

static bool multipliers_hold(const trial *test, int unused) {
    (void)unused;
    if (!test->optimal)
        return false;
    ttg_time ceiling = test->instance->integration_cycle;
    ttg_windows *windows = trial_windows(test, ceiling);
    ttg_random random = {(uint64_t)test->seed};
    bool tight = false;
    for (int round = 0; round < 8; round++) {
        ttg_multiplier multipliers[MOST_LINKS];
        int count = random_multipliers(test, &random, multipliers);
        TRIAL_ASSERT(test, ttg_dual_refutes(test->instance, windows, multipliers, count,
                                            test->optimum, TRIAL_PLENTY, NULL) == TTG_UNKNOWN);
        ttg_time bound;
        TRIAL_ASSERT(test, ttg_lagrangian_bound(test->instance, windows, ceiling, multipliers,
                                                count, TRIAL_PLENTY, &bound));
        TRIAL_ASSERT(test, bound <= test->optimum);
        tight |= bound == test->optimum;
    }
    ttg_windows_free(windows);
    return tight;
}

START_TEST(no_multipliers_refute_the_optimum) {
    trial_run(multipliers_hold, 0, shape_any, TRIAL_GLOBAL, 5);
}
END_TEST

static ttg_time first_bound(const trial *test) {
    ttg_windows *windows = trial_windows(test, test->instance->integration_cycle);
    ttg_bottleneck neck;
    TRIAL_ASSERT(test, ttg_find_bottleneck(test->instance, windows, TRIAL_PLENTY, &neck));
    ttg_windows_free(windows);
    return neck.bound;
}

static bool routing_lp_holds(const trial *test, int unused) {
    (void)unused;
    trial_outcome outcome = trial_drive(test, &ttg_routing_engine, true);
    return test->optimal && outcome.certified > first_bound(test);
}

START_TEST(the_routing_lp_certifies_more_than_the_unavoidable_links) {
    trial_run(routing_lp_holds, 0, shape_parallel, TRIAL_GLOBAL, 30);
}
END_TEST

static bool routing_lp_has_a_bound(const trial *test, int unused) {
    (void)unused;
    return trial_drive(test, &ttg_routing_engine, true).bound > 0;
}

START_TEST(the_routing_lp_never_passes_the_optimum) {
    trial_run(routing_lp_has_a_bound, 0, shape_any, TRIAL_GLOBAL, 5);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("duals");
    TCase *tests = tcase_create("exhaustive");
    tcase_set_timeout(tests, 300);
    tcase_add_loop_test(tests, no_route_avoids_a_cut_or_costs_less_than_the_cuts, 0, 2);
    tcase_add_test(tests, no_multipliers_refute_the_optimum);
    tcase_add_test(tests, the_routing_lp_certifies_more_than_the_unavoidable_links);
    tcase_add_test(tests, the_routing_lp_never_passes_the_optimum);
    suite_add_tcase(suite, tests);
    return suite;
}
