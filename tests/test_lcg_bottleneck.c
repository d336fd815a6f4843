/* The construction round a bottleneck, and cubes, on problems too large for exhaustive search. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "heuristics/lns/bottleneck_first.h"
#include "heuristics/lns/zones.h"
#include "heuristics/local_search/search.h"
#include "lcg/proof.h"
#include "support/trial.h"

enum { FRAMES = 90, HEAD = 500 };

static const int periods[][3] = {{1, 2, 3}, {1, 2, 4}, {2, 3, 5}};

/* Frame 0 goes first and frame 1 last. The horizon leaves `room` above the mean load. */
static ttg_time draw_frames(ttg_lcg_frame *frames, const int *choices, ttg_time room,
                            ttg_random *random) {
    double load = 0;
    for (int i = 0; i < FRAMES; i++) {
        int period = choices[ttg_random_below(random, 3)];
        frames[i] = (ttg_lcg_frame){i, 8 * ttg_random_between(random, 84, 1538), HEAD,
                                    .period = period, .cycles = (1u << period) - 1};
        load += (double)frames[i].length / period;
    }
    ttg_time horizon = ttg_round_up(HEAD + (ttg_time)load + room, 8) + HEAD % 8;
    for (int i = 0; i < FRAMES; i++)
        frames[i].latest = horizon - frames[i].length;
    frames[0].rank[0] = frames[1].rank[1] = 1;
    frames[0].offset[0] = HEAD;
    frames[1].offset[1] = frames[1].latest;
    return horizon;
}

static void assert_apart(const ttg_lcg_frame *frames, const ttg_slot *slots, ttg_time end) {
    int faults = 0;
    for (int i = 0; i < FRAMES; i++) {
        faults += slots[i].offset < HEAD || slots[i].offset + frames[i].length > end ||
                  slots[i].cycle >= frames[i].period;
        for (int k = 0; k < i; k++)
            faults += ttg_cycles_meet(frames[i].period, slots[i].cycle, frames[k].period,
                                      slots[k].cycle) &&
                      slots[i].offset < slots[k].offset + frames[k].length &&
                      slots[k].offset < slots[i].offset + frames[i].length;
    }
    ck_assert_int_eq(faults, 0);
}

START_TEST(zones_fit_frames_into_hardly_more_than_their_mean_load) {
    ttg_random random = {(uint64_t)_i};
    ttg_lcg_frame frames[FRAMES];
    ttg_slot slots[FRAMES];
    ttg_lcg_ends ends = {.frames = {frames, FRAMES, FRAMES}};
    ttg_time horizon = draw_frames(frames, periods[_i % 3], 200, &random), spare = 0;
    ttg_status status = TTG_UNKNOWN;
    for (int tries = 0; tries < 200 && status == TTG_UNKNOWN; tries++)
        status = ttg_fill_zones(&ends, true, &random, TRIAL_PLENTY, slots, &spare);
    ck_assert_int_eq(status, TTG_OK);
    assert_apart(frames, slots, horizon - spare);
    draw_frames(frames, periods[_i % 3], -24, &random);
    ck_assert_int_eq(ttg_fill_zones(&ends, true, &random, TRIAL_PLENTY, slots, &spare),
                     TTG_UNKNOWN);
    frames[2].period = 127;
    ck_assert_int_eq(ttg_fill_zones(&ends, true, &random, TRIAL_PLENTY, slots, &spare), TTG_NO);
}
END_TEST

/* Four senders reach four receivers over one trunk. */
static ttg_problem *dumbbell(int count, ttg_random *random) {
    enum { ROOM = 1 << 16 };
    static char nodes[ROOM], links[ROOM], messages[ROOM];
    int n = 0, l = 0, length = 0;
    for (int i = 0; i < 8; i++) {
        n += sprintf(nodes + n, ", {'name': 'E%d', 'type': 'endpoint'}", i);
        l +=
            sprintf(links + l, ", {'from': 'E%d', 'to': '%c', 'speed_mbps': 1000}", i, "ST"[i / 4]);
    }
    for (int m = 0; m < count; m++) {
        int bytes = (int)ttg_random_between(random, 84, 1538);
        int release = m % 9 ? 0 : ttg_random_below(random, 50000);
        length += sprintf(messages + length,
                          "%s{'name': 'm%d', 'source': 'E%d', 'destinations': ['E%d'], "
                          "'wire_bytes': %d, 'period_ms': %d, 'release_ns': %d}",
                          m ? "," : "", m, m % 4, 4 + m / 4 % 4, bytes, 4 * (1 + m % 3), release);
    }
    return test_problem(
        "'switch_delay_ns': 2000, 'nodes': [{'name': 'S', 'type': 'switch'}, {'name': 'T', 'type': "
        "'switch'}%s], 'links': [{'from': 'S', 'to': 'T', 'speed_mbps': 1000}%s], 'messages': [%s]",
        nodes, links, messages);
}

/* Runs the engine until the bound meets the plan, or without `proof` until there is a plan. */
static void drive(const ttg_engine *engine, trial *test, ttg_proof **proof) {
    ttg_engine_setup setup = {test->instance, .count = 1, .certify = true};
    void *state = engine->create(&setup);
    ttg_snapshot known = {.best = test->optimal};
    for (int slice = 0; slice < 2000; slice++) {
        ttg_finding finding = {0};
        ck_assert(
            !engine->run(state, &known, &(ttg_budget){.work = 5 * TTG_WORK_MS}, &finding, NULL));
        if (finding.plan) {
            test_assert_valid(test->instance, finding.plan);
            ttg_plan_free(test->optimal);
            known.best = test->optimal = finding.plan;
        }
        if (proof && finding.proof) {
            ttg_proof_free(*proof);
            *proof = finding.proof;
            known.bound = finding.bound;
        }
        if (finding.retired || (known.best && (!proof || known.bound >= known.best->makespan)))
            break;
    }
    engine->destroy(state);
}

START_TEST(a_trunk_of_many_frames_is_scheduled_and_proved_optimal) {
    trial test = {.seed = _i, .tiny.problem = dumbbell(300, &(ttg_random){(uint64_t)_i})};
    test.instance = test.tiny.instance = test_instance(test.tiny.problem, NULL);
    ttg_proof *proof = NULL;
    drive(&ttg_search_engine, &test, NULL);
    drive(&ttg_bottleneck_first_engine, &test, &proof);
    ck_assert(proof && test.optimal);
    test.optimum = test.optimal->makespan;
    ck_assert_int_eq(proof->bound, test.optimum);
    trial_assert_certified(&test, proof);
    ttg_proof_free(proof);
    ttg_plan_free(test.optimal);
    tiny_free(&test.tiny);
}
END_TEST

/* A search of this problem is busy with offsets, on which no cube may be divided. */
START_TEST(cubes_are_divided_on_open_boolean_facts) {
    ttg_problem *problem = dumbbell(30, &(ttg_random){1});
    trial test = {.instance = test_instance(problem, NULL)};
    ttg_lcg_cube cubes[8];
    int count;
    drive(&ttg_search_engine, &test, NULL);
    ck_assert(test.optimal);
    ttg_question question = trial_question(&test, test.optimal->makespan);
    ttg_budget budget = {.work = 1000 * TTG_WORK_MS};
    for (ttg_plan *plan = NULL; ttg_decide(&question, &budget, NULL, &plan) == TTG_OK;
         ttg_plan_free(plan)) {
        question.horizon = plan->makespan - 300;
        budget.work = 30 * TTG_WORK_MS;
    }
    ck_assert(
        !ttg_split(&question, NULL, 8, &(ttg_budget){.work = 100 * TTG_WORK_MS}, cubes, &count));
    ck_assert_int_gt(count, 2);
    for (const ttg_lcg_cube *cube = cubes; cube < cubes + count; cube++) {
        ck_assert(ttg_cube_is_valid(test.instance, cube));
        for (int i = 1; i < cube->count; i++)
            ck_assert(memcmp(&cube->facts[i], &cube->facts[i - 1], sizeof(ttg_fact)));
    }
    ttg_plan_free(test.optimal);
    ttg_instance_free((ttg_instance *)test.instance);
    ttg_problem_free(problem);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("bottleneck first");
    TCase *tests = tcase_create("construction");
    tcase_set_timeout(tests, 300);
    tcase_add_loop_test(tests, zones_fit_frames_into_hardly_more_than_their_mean_load, 0, 6);
    tcase_add_loop_test(tests, a_trunk_of_many_frames_is_scheduled_and_proved_optimal, 0, 2);
    tcase_add_test(tests, cubes_are_divided_on_open_boolean_facts);
    suite_add_tcase(suite, tests);
    return suite;
}
