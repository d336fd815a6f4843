/* A short run of solve never reaches some engines. Here each runs by itself, under each fault, and
 * all that it finds must be true. */
#include <signal.h>

#include "encodings/lp/routing_lp.h"
#include "encodings/lp/staged.h"
#include "encodings/smt/bitvector.h"
#include "faults/inject.h"
#include "heuristics/lns/neighbourhood.h"
#include "heuristics/local_search/search.h"
#include "lcg/lcg.h"
#include "solve/bottleneck.h"
#include "solve/job.h"
#include "support/exhaustive.h"
#include "support/support.h"
#include "support/tiny.h"

enum { SLICES = 3 };

static const struct {
    const ttg_engine *engine;
    int64_t work; /* of a slice */
} engines[] = {
    {&ttg_search_engine, TTG_WORK_MS / 10},
    {&ttg_staged_engine, TTG_WORK_MS / 2},
    {&ttg_spt_engine, TTG_WORK_MS / 2},
    {&ttg_bottleneck_engine, TTG_WORK_MS},
    {&ttg_lcg_engine, TTG_WORK_MS},
    {&ttg_destructive_engine, TTG_WORK_MS},
    {&ttg_routing_engine, TTG_WORK_MS},
    {&ttg_neighbourhood_engine, TTG_WORK_MS / 10},
    {&ttg_bitvector_engine, 50 * TTG_WORK_MS},
};

typedef struct {
    tiny_case tiny;
    ttg_time optimum;
    ttg_plan *start; /* valid, but longer than the optimum */
    int engine;
} trial;

/* An optimal plan put off by a tick, where that keeps it valid. */
static ttg_plan *delay(const ttg_instance *instance, ttg_plan *plan) {
    for (int h = 0; h < plan->hops.count; h++)
        plan->hops.items[h].offset += instance->problem->tick;
    plan->makespan += instance->problem->tick;
    if (ttg_verify_plan(instance, plan, NULL) == TTG_OK)
        return plan;
    ttg_plan_free(plan);
    return NULL;
}

/* The first tiny problem from that seed on with several messages, and a choice of routes. */
static trial choose_trial(int engine, uint64_t seed) {
    for (;; seed++) {
        trial trial = {tiny_seeded(seed, 3, false), .engine = engine};
        const ttg_problem *problem = trial.tiny.problem;
        if (problem->message_count == 3 && problem->link_count >= 2 * problem->node_count)
            trial.optimum =
                exhaustive_optimum(trial.tiny.instance, TTG_SCOPE_GLOBAL, NULL, &trial.start);
        if (trial.start && (trial.start = delay(trial.tiny.instance, trial.start)))
            return trial;
        tiny_free(&trial.tiny);
    }
}

static void end_trial(trial *trial) {
    ttg_plan_free(trial->start);
    tiny_free(&trial->tiny);
}

enum { SOUND, FAILED, UNSOUND };

static int run_engine(void *context) {
    const trial *trial = context;
    const ttg_engine *engine = engines[trial->engine].engine;
    ttg_incumbent incumbent = {.instance = trial->tiny.instance};
    ttg_job job = {engine, {incumbent.instance, TTG_SCOPE_GLOBAL, .count = 1, .certify = true}};
    if (engine != &ttg_search_engine && engine != &ttg_staged_engine && engine != &ttg_spt_engine)
        ttg_incumbent_merge(&incumbent, TTG_SCOPE_GLOBAL, NULL,
                            &(ttg_finding){.plan = ttg_plan_copy(trial->start)});
    bool sound = true;
    for (int slice = 0; slice < SLICES && ttg_job_is_available(&job, &incumbent); slice++) {
        ttg_job_open(&job, &incumbent, (ttg_budget){engines[trial->engine].work, NULL});
        ttg_job_run(&job);
        sound &= job.slice.status != TTG_NO; /* a plan that breaks a rule */
        ttg_job_close(&job, &incumbent);
    }
    sound &= ttg_max(job.cube_bound, ttg_incumbent_bound(&incumbent, TTG_SCOPE_GLOBAL)) <=
             trial->optimum;
    ttg_job_end(&job);
    ttg_incumbent_free(&incumbent);
    return !sound ? UNSOUND : job.failed ? FAILED : SOUND;
}

/* Gives the number of runs that end with `status`. */
static int sweep(trial *trial, fault fault, int status) {
    int count = 0, found;
    do {
        found = fault_run(&fault, run_engine, trial);
        FAULT_ASSERT(found == SOUND || found == status);
        count += found == status;
        fault_advance(&fault);
    } while (fault.struck);
    ck_assert_int_eq(found, SOUND);
    return count;
}

START_TEST(any_allocation_may_fail) {
    trial trial = choose_trial(_i, 0);
    ck_assert_int_gt(sweep(&trial, (fault){FAULT_ALLOCATION}, FAILED), 0);
    end_trial(&trial);
}
END_TEST

START_TEST(the_worker_may_be_killed_at_any_time) {
    trial trial = choose_trial(TTG_COUNT(engines) - 1, 0);
    ck_assert_int_gt(sweep(&trial, (fault){FAULT_WORKER}, FAILED), 0);
    end_trial(&trial);
}
END_TEST

START_TEST(the_worker_ends_whenever_its_parent_is_killed) {
    trial trial = choose_trial(TTG_COUNT(engines) - 1, 0);
    ck_assert_int_gt(sweep(&trial, (fault){FAULT_SIGNAL, SIGKILL}, FAULT_KILLED), 0);
    end_trial(&trial);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("faults in engines");
    TCase *tests = tcase_create("engines");
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, TTG_COUNT(engines));
    tcase_add_test(tests, the_worker_may_be_killed_at_any_time);
    tcase_add_test(tests, the_worker_ends_whenever_its_parent_is_killed);
    suite_add_tcase(suite, tests);
    return suite;
}
