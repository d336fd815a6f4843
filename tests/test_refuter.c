/* The refuter and the first bound against exhaustive search, with every proof checked. */
#include <stdlib.h>

#include "bounds/load.h"
#include "bounds/refute.h"
#include "checker/checker.h"
#include "evidence/certificate.h"
#include "support/exhaustive.h"
#include "support/support.h"
#include "support/tiny.h"

#define BATCHES 10
#define BATCH 200

static ttg_budget plenty(void) {
    return (ttg_budget){.work = 20000 * TTG_WORK_MS};
}

static void assert_certified(const tiny_case *tiny, const ttg_plan *plan, const ttg_proof *proof,
                             int seed) {
    ttg_schedule *schedule = plan ? ttg_plan_to_schedule(tiny->instance, plan) : NULL;
    ttg_evidence evidence = {.instance = tiny->instance, .schedule = schedule};
    evidence.proofs[proof->scope] = proof;
    char *bytes[3] = {0};
    size_t sizes[3] = {0};
    ck_assert(!ttg_problem_encode(tiny->problem, TTG_JSON, &bytes[0], &sizes[0], NULL));
    ck_assert(!tiny->original ||
              !ttg_schedule_encode(tiny->original, TTG_JSON, &bytes[1], &sizes[1], NULL));
    ck_assert(!ttg_certificate_encode(&evidence, &bytes[2], &sizes[2], NULL));
    chk_file problem = {"problem", bytes[0], sizes[0]}, original = {"original", bytes[1], sizes[1]};
    chk_verdict verdict;
    chk_status status = chk_check(&problem, tiny->original ? &original : NULL,
                                  &(chk_file){"certificate", bytes[2], sizes[2]}, &verdict);
    ck_assert_msg(status == CHK_ACCEPTED, "seed %d: %s", seed, verdict.reason);
    ck_assert_int_eq(verdict.proved, proof->scope);
    for (int i = 0; i < 3; i++)
        free(bytes[i]);
    ttg_schedule_free(schedule);
}

/* Refutes one below the optimum, and finds a plan at it. */
static void assert_exact(const tiny_case *tiny, ttg_scope scope, const ttg_plan *basis, int seed) {
    ttg_plan *best = NULL, *found = NULL;
    ttg_time optimum = exhaustive_optimum(tiny->instance, scope, basis, &best);
    if (optimum == EXHAUSTIVE_GAVE_UP)
        return;
    ttg_question question = {.instance = tiny->instance, .scope = scope, .basis = basis};
    question.horizon = best ? optimum - 1 : tiny->instance->integration_cycle;
    ttg_budget budget = plenty();
    ttg_proof *proof = NULL;
    ck_assert_msg(ttg_decide(&question, &budget, &proof, NULL) == TTG_NO, "seed %d", seed);
    assert_certified(tiny, best, proof, seed);
    question.horizon = optimum;
    ck_assert_msg(!best || ttg_decide(&question, &budget, NULL, &found) == TTG_OK, "seed %d", seed);
    ck_assert(!best || (found->makespan == optimum && ttg_plans_agree(found, best, scope)));
    ttg_proof_free(proof);
    ttg_plan_free(best);
    ttg_plan_free(found);
}

START_TEST(every_scope_is_decided_and_certified) {
    for (int seed = _i * BATCH; seed < (_i + 1) * BATCH; seed++) {
        tiny_case tiny = tiny_seeded((uint64_t)seed, 6, true);
        assert_exact(&tiny, TTG_SCOPE_GLOBAL, NULL, seed);
        ttg_question any = {.instance = tiny.instance, .horizon = tiny.instance->integration_cycle};
        ttg_budget budget = plenty();
        ttg_plan *basis = NULL;
        if (ttg_decide(&any, &budget, NULL, &basis) == TTG_OK)
            for (ttg_scope scope = TTG_SCOPE_FIXED_ROUTES; scope < TTG_SCOPES; scope++)
                assert_exact(&tiny, scope, basis, seed);
        ttg_plan_free(basis);
        tiny_free(&tiny);
    }
}
END_TEST

static void assert_inside(const ttg_instance *instance, const ttg_windows *windows,
                          const ttg_plan *plan) {
    ck_assert_int_eq(windows->stranded, -1);
    for (int m = 0; m < instance->problem->message_count; m++) {
        const ttg_reach *reach = &windows->reach[m];
        int64_t cycle = plan->placements.items[m].cycle;
        int taken = 0;
        ck_assert(reach->first_cycle <= cycle && cycle <= reach->last_cycle);
        for (int i = reach->first; i < reach->first + reach->count; i++) {
            const ttg_window *w = &windows->hops.items[i];
            const ttg_hop *hop = ttg_plan_find(plan, m, w->link);
            ttg_time duration = ttg_duration(instance->problem, m, w->link);
            ck_assert(hop ? w->earliest <= hop->offset &&
                                hop->offset <= ttg_window_latest(w, duration, plan->makespan)
                          : !w->sure);
            taken += hop != NULL;
        }
        ck_assert_int_eq(taken, plan->placements.items[m].hop_count);
    }
}

START_TEST(windows_hold_the_optimum_and_the_first_bound_is_below_it) {
    int tight = 0;
    for (int seed = _i * BATCH; seed < (_i + 1) * BATCH; seed++) {
        tiny_case tiny = tiny_seeded((uint64_t)seed, 6, true);
        ttg_plan *best = NULL;
        ttg_time optimum = exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, &best);
        for (ttg_scope scope = 0; best && scope < TTG_SCOPES; scope++) {
            ttg_budget budget = plenty();
            ttg_windows *plain, *narrowed;
            ttg_bottleneck neck;
            ttg_question question = {tiny.instance, scope, best, optimum, NULL, 0};
            ck_assert(!ttg_windows_create(tiny.instance, scope, best,
                                          tiny.instance->integration_cycle, &budget, &plain));
            ck_assert(!ttg_narrow(&question, &budget, &narrowed));
            assert_inside(tiny.instance, plain, best);
            assert_inside(tiny.instance, narrowed, best);
            ck_assert(ttg_find_bottleneck(tiny.instance, plain, &budget, &neck));
            ck_assert_msg(neck.bound <= optimum, "seed %d", seed);
            tight += neck.bound == optimum && neck.frame_count > 1;
            ttg_windows_free(plain);
            ttg_windows_free(narrowed);
        }
        ttg_plan_free(best);
        tiny_free(&tiny);
    }
    ck_assert_int_gt(tight, 0);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("refuter");
    TCase *tests = tcase_create("exhaustive");
    tcase_set_timeout(tests, 300);
    tcase_add_loop_test(tests, every_scope_is_decided_and_certified, 0, BATCHES);
    tcase_add_loop_test(tests, windows_hold_the_optimum_and_the_first_bound_is_below_it, 0,
                        BATCHES);
    suite_add_tcase(suite, tests);
    return suite;
}
