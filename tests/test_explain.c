/* What --explain states is true: against exhaustive search, unrolling and the verifier. */
#include "explain/explain.h"
#include "lcg/lcg.h"
#include "support/exhaustive.h"
#include "support/support.h"
#include "support/tiny.h"

enum { BATCHES = 4, BATCH = 200, CLUSTER = 12 /* every tiny period divides it */ };

static ttg_budget plenty(void) {
    return (ttg_budget){.work = 20000 * TTG_WORK_MS};
}

static bool says(const ttg_explanation *explanation, const char *words) {
    for (int i = 0; i < explanation->lines.count; i++)
        if (strstr(explanation->lines.items[i], words))
            return true;
    return false;
}

static ttg_time load_in(const ttg_instance *instance, const ttg_plan *plan, int link,
                        int64_t cycle) {
    ttg_time load = 0;
    for (int m = 0; m < plan->placements.count; m++)
        if (ttg_plan_find(plan, m, link) &&
            cycle % instance->streams[m].period == plan->placements.items[m].cycle)
            load += ttg_duration(instance->problem, m, link);
    return load;
}

static ttg_hop *hop_of(const ttg_instance *instance, ttg_plan *plan,
                       const ttg_transmission *frame) {
    ttg_hop *hop = (ttg_hop *)ttg_plan_find(plan, frame->message, frame->link);
    ck_assert(hop && hop->offset == frame->offset);
    ck_assert_int_eq(frame->duration, ttg_duration(instance->problem, frame->message, frame->link));
    return hop;
}

static void assert_busiest(const ttg_instance *instance, ttg_plan *plan, const ttg_link_cycle *c) {
    ttg_time idle = 0, end = c->head;
    for (const ttg_transmission *frame = c->frames; frame < c->frames + c->frame_count; frame++) {
        ck_assert_int_ge(hop_of(instance, plan, frame)->offset, end);
        idle += frame->offset - end;
        end = frame->offset + frame->duration;
    }
    ck_assert(c->busiest && c->head == c->frames[0].offset);
    ck_assert(c->idle == idle && c->tail == plan->makespan - end);
    ck_assert_int_eq(c->load, load_in(instance, plan, c->link, c->cycle));
    for (int64_t cycle = 0; cycle < CLUSTER; cycle++)
        ck_assert_int_le(load_in(instance, plan, c->link, cycle), c->load);
}

/* Whether the verifier passes the plan with this one frame a tick earlier. */
static bool could_start_earlier(const ttg_instance *instance, ttg_plan *plan,
                                const ttg_transmission *frame) {
    ttg_hop *hop = hop_of(instance, plan, frame);
    hop->offset -= instance->problem->tick;
    ttg_schedule *schedule = ttg_plan_to_schedule(instance, plan);
    hop->offset += instance->problem->tick;
    schedule->makespan = schedule->gap = TTG_UNSTATED;
    ttg_verdict *verdict;
    ttg_status status = ttg_verify(instance->stated, schedule, instance->original, &verdict, NULL);
    ttg_verdict_free(verdict);
    ttg_schedule_free(schedule);
    return status == TTG_OK;
}

static unsigned waits_seen; /* a bit for each kind */

static void assert_chain(const ttg_instance *instance, ttg_plan *plan, const ttg_chain_step *steps,
                         int count) {
    ck_assert_int_eq(steps[count - 1].frame.offset + steps[count - 1].frame.duration,
                     plan->makespan);
    for (const ttg_chain_step *step = steps; step < steps + count; step++) {
        ck_assert(could_start_earlier(instance, plan, &step->frame) ==
                  (step->wait == TTG_WAIT_NOTHING));
        ck_assert((step > steps) == ttg_waits_for_frame(step->wait));
        waits_seen |= 1U << step->wait;
        ck_assert(step->wait != TTG_WAIT_PARENT || step[-1].frame.message == step->frame.message);
        ck_assert(step->wait != TTG_WAIT_LINK || step[-1].frame.link == step->frame.link);
    }
}

static void assert_explained(const ttg_instance *instance, ttg_plan *plan) {
    ttg_time optima[TTG_SCOPES];
    for (ttg_scope scope = 0; scope < TTG_SCOPES; scope++)
        if ((optima[scope] = exhaustive_optimum(instance, scope, plan, NULL)) == EXHAUSTIVE_GAVE_UP)
            return;
    ttg_budget budget = plenty();
    ttg_explanation *told = ttg_explain(instance, plan, optima, &budget);
    ttg_explanation *untold = ttg_explain(instance, plan, NULL, &budget);
    for (ttg_scope scope = 0; scope < TTG_SCOPES; scope++) {
        const ttg_bottleneck *forced = &told->forced[scope];
        ck_assert_int_le(forced->bound, optima[scope]);
        ck_assert_int_eq(forced->bound, forced->head + forced->load + forced->tail);
    }
    assert_busiest(instance, plan, &told->bottleneck);
    assert_chain(instance, plan, told->chain.items, told->chain.count);
    ck_assert(says(told, "optimal") == (optima[TTG_SCOPE_GLOBAL] == plan->makespan));
    ck_assert(says(told, "Proved") == (optima[TTG_SCOPES - 1] == plan->makespan));
    ck_assert(says(untold, "optimal") == (told->forced[TTG_SCOPE_GLOBAL].bound == plan->makespan));
    ttg_explanation_free(told);
    ttg_explanation_free(untold);
}

/* The same plan a tick later, where that is valid: it has slack, and is optimal in no scope. */
static bool delay(const ttg_instance *instance, ttg_plan *plan) {
    for (int h = 0; h < plan->hops.count; h++)
        plan->hops.items[h].offset += instance->problem->tick;
    plan->makespan += instance->problem->tick;
    return ttg_verify_plan(instance, plan, NULL) == TTG_OK;
}

START_TEST(every_statement_is_true) {
    int explained = 0;
    for (int seed = _i * BATCH; seed < (_i + 1) * BATCH; seed++) {
        tiny_case tiny = _i % 2 ? tiny_of_kind((uint64_t)seed, TINY_VERSION_2, 4, true)
                                : tiny_seeded((uint64_t)seed, 5, true);
        ttg_question any = {.instance = tiny.instance, .horizon = tiny.instance->integration_cycle};
        ttg_budget budget = plenty();
        ttg_plan *plans[2] = {NULL, NULL};
        exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, &plans[0]);
        ttg_decide(&any, &budget, NULL, &plans[1]);
        for (int i = 0; i < 2 && plans[i]; i++, explained++) {
            assert_explained(tiny.instance, plans[i]);
            if (delay(tiny.instance, plans[i]))
                assert_explained(tiny.instance, plans[i]);
        }
        ttg_plan_free(plans[0]);
        ttg_plan_free(plans[1]);
        tiny_free(&tiny);
    }
    ck_assert_int_gt(explained, BATCH / 2);
    for (ttg_wait wait = TTG_WAIT_TOGETHER; _i % 2 && wait <= TTG_WAIT_SKEW; wait++)
        ck_assert_msg(waits_seen >> wait & 1, "no chain has the wait %d", wait);
}
END_TEST

/* Periods of 1009, 1013 and 1019 cycles: all three frames meet once in about 10^9 cycles. */
START_TEST(a_long_cluster_cycle_is_not_unrolled) {
    ttg_problem *problem = test_problem(
        "'integration_cycle_ns': 100, 'nodes': [{'name': 'A', 'type': 'endpoint'},"
        "{'name': 'B', 'type': 'endpoint'}], 'links': [{'from': 'A', 'to': 'B', 'speed_mbps': "
        "8000}], 'messages': ["
        "{'name': 'x', 'source': 'A', 'destinations': ['B'], 'period_ns': 100900, 'wire_bytes': 1},"
        "{'name': 'y', 'source': 'A', 'destinations': ['B'], 'period_ns': 101300, 'wire_bytes': 1},"
        "{'name': 'z', 'source': 'A', 'destinations': ['B'], 'period_ns': 101900, 'wire_bytes': "
        "1}]");
    ttg_instance *instance = test_instance(problem, NULL);
    ttg_plan *plan = ttg_plan_create();
    for (int64_t m = 0; m < 3; m++)
        ck_assert(ttg_plan_add(plan, problem, 500 - 7 * m * m, &(ttg_hop){0, m}, 1));
    ttg_budget budget = plenty();
    ttg_explanation *explanation = ttg_explain(instance, plan, NULL, &budget);
    ck_assert_int_eq(explanation->bottleneck.frame_count, 3);
    ck_assert_int_eq(load_in(instance, plan, 0, explanation->bottleneck.cycle), 3);
    ck_assert(says(explanation, "too many to compare"));
    ttg_explanation_free(explanation);
    ttg_plan_free(plan);
    ttg_instance_free(instance);
    ttg_problem_free(problem);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("explain");
    TCase *tests = tcase_create("explain");
    tcase_set_timeout(tests, 300);
    tcase_add_loop_test(tests, every_statement_is_true, 0, BATCHES);
    tcase_add_test(tests, a_long_cluster_cycle_is_not_unrolled);
    suite_add_tcase(suite, tests);
    return suite;
}
