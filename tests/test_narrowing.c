/* The bit-vector engine's narrowing loses no schedule, and its dives find one: by exhaustive
 * search. */
#include "encodings/smt/dive.h"
#include "encodings/smt/narrowing/fixpoint.h"
#include "encodings/smt/narrowing/shaving.h"
#include "model/verify.h"
#include "support/trial.h"

static tiny_shape *const shapes[] = {shape_any, shape_any_2, shape_parallel, shape_overtaking};

/* NULL where a message is stranded. */
static ttg_domains *domains_under(const trial *test, ttg_time horizon) {
    ttg_windows *windows = trial_windows(test, horizon);
    ttg_domains *domains =
        windows->stranded < 0 ? ttg_domains_create(test->instance, windows) : NULL;
    ttg_windows_free(windows);
    return domains;
}

static void assert_within(const trial *test, const ttg_domains *domains, const ttg_plan *plan) {
    TRIAL_ASSERT(test, !domains->empty);
    for (int hop = 0; hop < domains->hop_count; hop++) {
        int message = domains->facts[hop].message;
        const ttg_hop *taken = ttg_plan_find(plan, message, domains->facts[hop].link);
        ttg_hop_domain domain = domains->now.hops[hop];
        TRIAL_ASSERT(test, domain.use != (taken ? TTG_HOP_DROPPED : TTG_HOP_TAKEN));
        TRIAL_ASSERT(
            test, !taken || (domain.earliest <= taken->offset && taken->offset <= domain.latest));
        TRIAL_ASSERT(
            test, ttg_cycles_left(domains, message) >> plan->placements.items[message].cycle & 1);
    }
}

static ttg_time total_room(const ttg_domains *domains) {
    ttg_time room = 0;
    for (int hop = 0; hop < domains->hop_count; hop++)
        room += domains->now.hops[hop].latest - domains->now.hops[hop].earliest;
    return room;
}

/* It matters where shaving gains on propagation alone. */
static bool keeps_the_optimal_plan(const trial *test, int unused) {
    (void)unused;
    if (!test->optimal)
        return false;
    ttg_domains *domains = domains_under(test, test->instance->integration_cycle);
    ttg_limit_makespan(domains, test->optimum);
    ttg_reach_fixpoint(domains, TRIAL_PLENTY);
    assert_within(test, domains, test->optimal);
    ttg_time room = total_room(domains);
    TRIAL_ASSERT(test, !ttg_shave(ttg_shaver_create(domains), TRIAL_PLENTY));
    assert_within(test, domains, test->optimal);
    bool gained = total_room(domains) < room;
    ttg_domains_free(domains);
    return gained;
}

START_TEST(shaving_keeps_an_optimal_plan) {
    trial_run(keeps_the_optimal_plan, 0, shapes[_i], TRIAL_EVERY_SCOPE, 150);
}
END_TEST

/* A dive that may backtrack without end misses nothing, and so tries every rule under every choice.
 */
static bool dives_to_the_optimum(const trial *test, int unused) {
    (void)unused;
    if (!test->optimal)
        return false;
    ttg_domains *domains = domains_under(test, test->optimum);
    ttg_plan *plan = NULL;
    TRIAL_ASSERT(test, ttg_reach_fixpoint(domains, TRIAL_PLENTY));
    ttg_time room = total_room(domains);
    ttg_dive *dive = ttg_dive_create(domains, test->scope, (uint64_t)test->seed);
    TRIAL_ASSERT(test, ttg_dive_run(dive, test->basis, TRIAL_PLENTY, &plan) == TTG_OK);
    TRIAL_ASSERT(test, plan->makespan <= test->optimum && total_room(domains) == room);
    assert_within(test, domains, plan);
    bool valid = ttg_verify_plan(test->instance, plan, NULL) == TTG_OK;
    ttg_plan_free(plan);
    ttg_domains_free(domains);
    return valid;
}

START_TEST(a_dive_finds_an_optimal_plan) {
    trial_run(dives_to_the_optimum, 0, shapes[_i], TRIAL_EVERY_SCOPE, 300);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("narrowing");
    TCase *tests = tcase_create("exhaustive");
    tcase_set_timeout(tests, 300);
    tcase_add_loop_test(tests, shaving_keeps_an_optimal_plan, 0, TTG_COUNT(shapes));
    tcase_add_loop_test(tests, a_dive_finds_an_optimal_plan, 0, TTG_COUNT(shapes));
    suite_add_tcase(suite, tests);
    return suite;
}
