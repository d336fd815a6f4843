/* What the pipeline believes of an engine, shown with one that reports whatever a test tells it. */
#include <stdlib.h>

#include "base/error.h"
#include "solve/job.h"
#include "support/support.h"

/* One message of 10 ns from A to B in either of two cycles, directly or through S. */
enum { DIRECT = 0, TO_SWITCH = 2, FROM_SWITCH = 4 };

static ttg_problem *problem;
static ttg_instance *instance;
static ttg_incumbent incumbent;
static ttg_finding script;
static bool fails;

static void set_up(void) {
    problem = test_problem(
        "'integration_cycle_ns': 100, 'nodes': [{'name': 'S', 'type': 'switch'},"
        "{'name': 'A', 'type': 'endpoint'}, {'name': 'B', 'type': 'endpoint'}], 'links': ["
        "{'from': 'A', 'to': 'B', 'speed_mbps': 8000}, {'from': 'A', 'to': 'S', 'speed_mbps': "
        "8000},"
        "{'from': 'S', 'to': 'B', 'speed_mbps': 8000}], 'messages': [{'name': 'm', 'source': 'A',"
        "'destinations': ['B'], 'wire_bytes': 10, 'period_ns': 200}]");
    instance = test_instance(problem, NULL);
    incumbent = (ttg_incumbent){.instance = instance};
    fails = false;
}

static void tear_down(void) {
    ttg_incumbent_free(&incumbent);
    ttg_instance_free(instance);
    ttg_problem_free(problem);
}

static void *create(const ttg_engine_setup *setup) {
    (void)setup;
    return malloc(1);
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    (void)state, (void)snapshot, (void)budget;
    *finding = script;
    return fails ? TTG_FAIL(error, TTG_FAILURE, "its worker was killed") : TTG_OK;
}

static const ttg_engine scripted = {"scripted", create, run, free};

static ttg_plan *plan_of(bool direct, int64_t cycle, ttg_time makespan) {
    ttg_plan *plan = ttg_plan_create();
    ttg_hop hops[] = {{direct ? DIRECT : FROM_SWITCH, makespan - 10}, {TO_SWITCH, 0}};
    ck_assert(ttg_plan_add(plan, problem, cycle, hops, direct ? 1 : 2));
    return plan;
}

static ttg_proof *proof_of(ttg_scope scope, ttg_time bound) {
    ttg_proof *proof = calloc(1, sizeof *proof);
    proof->scope = scope;
    proof->bound = bound;
    return proof;
}

static ttg_job open_job(ttg_scope scope) {
    ttg_job job = {.engine = &scripted, .setup = {instance, scope}};
    ttg_job_open(&job, &incumbent, (ttg_budget){.work = 1});
    return job;
}

static ttg_job finish(ttg_job job, ttg_finding finding) {
    script = finding;
    ttg_job_run(&job);
    ttg_job_close(&job, &incumbent);
    ttg_job_end(&job);
    return job;
}

static ttg_job report(ttg_scope scope, ttg_finding finding) {
    return finish(open_job(scope), finding);
}

static void assert_bounds(ttg_time global, ttg_time routes, ttg_time cycles) {
    ck_assert_int_eq(ttg_incumbent_bound(&incumbent, TTG_SCOPE_GLOBAL), global);
    ck_assert_int_eq(ttg_incumbent_bound(&incumbent, TTG_SCOPE_FIXED_ROUTES), routes);
    ck_assert_int_eq(ttg_incumbent_bound(&incumbent, TTG_SCOPE_FIXED_ROUTES_AND_CYCLES), cycles);
}

START_TEST(a_narrow_bound_lasts_while_the_best_plan_stays_in_its_scope) {
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.plan = plan_of(false, 0, 50), .bound = 5});
    ttg_job job =
        report(TTG_SCOPE_FIXED_ROUTES,
               (ttg_finding){.proof = proof_of(TTG_SCOPE_FIXED_ROUTES, 18), .retired = true});
    report(TTG_SCOPE_FIXED_ROUTES_AND_CYCLES, (ttg_finding){.bound = 20});
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.plan = plan_of(false, 0, 40)});
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.plan = plan_of(true, 0, 40)}); /* no better */
    assert_bounds(5, 18, 20);
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.plan = plan_of(false, 1, 30)});
    assert_bounds(5, 18, 18);
    ck_assert_int_eq(ttg_incumbent_certified(&incumbent, TTG_SCOPE_FIXED_ROUTES_AND_CYCLES), 18);
    ck_assert(!ttg_job_is_available(&job, &incumbent));
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.plan = plan_of(true, 1, 25)});
    assert_bounds(5, 5, 5);
    ck_assert_int_eq(ttg_incumbent_certified(&incumbent, TTG_SCOPE_FIXED_ROUTES_AND_CYCLES), 0);
    ck_assert(ttg_job_is_available(&job, &incumbent));
}
END_TEST

START_TEST(a_narrow_bound_that_comes_too_late_is_dropped) {
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.plan = plan_of(false, 0, 50)});
    ttg_job slow = open_job(TTG_SCOPE_FIXED_ROUTES);
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.plan = plan_of(true, 0, 20)});
    finish(slow, (ttg_finding){.bound = 20, .proof = proof_of(TTG_SCOPE_FIXED_ROUTES, 20)});
    assert_bounds(0, 0, 0);
}
END_TEST

START_TEST(a_narrow_refutation_shows_no_infeasibility) {
    report(TTG_SCOPE_FIXED_ROUTES, (ttg_finding){.bound = 101});
    assert_bounds(0, 0, 0);
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.bound = 100});
    ck_assert(!ttg_incumbent_settled(&incumbent, TTG_SCOPE_GLOBAL));
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.bound = TTG_NEVER});
    ck_assert(ttg_incumbent_settled(&incumbent, TTG_SCOPE_GLOBAL));
    ck_assert_int_eq(ttg_incumbent_audit(&incumbent, NULL), TTG_OK);
}
END_TEST

START_TEST(a_bound_above_a_verified_makespan_is_a_failure) {
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.bound = 21});
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.plan = plan_of(false, 0, 20)});
    ck_assert_int_eq(ttg_incumbent_audit(&incumbent, NULL), TTG_FAILURE);
}
END_TEST

START_TEST(a_faulty_engine_is_retired_and_the_best_plan_survives) {
    report(TTG_SCOPE_GLOBAL, (ttg_finding){.plan = plan_of(false, 0, 50)});
    ttg_plan *plan = plan_of(false, 0, _i == 0 ? 19 : 30);
    plan->makespan -= _i == 1;
    fails = _i == 2;
    ttg_job job = report(TTG_SCOPE_GLOBAL, (ttg_finding){.plan = plan, .bound = 10});
    ck_assert(!ttg_job_is_available(&job, &incumbent));
    ck_assert_int_eq(ttg_incumbent_target(&incumbent), 50);
    assert_bounds(0, 0, 0);
    static const char *const causes[] = {"precedence", "makespan", "killed"};
    ASSERT_CONTAINS(incumbent.notes.items[0], causes[_i]);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("incumbent");
    TCase *tests = tcase_create("findings");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_narrow_bound_lasts_while_the_best_plan_stays_in_its_scope);
    tcase_add_test(tests, a_narrow_bound_that_comes_too_late_is_dropped);
    tcase_add_test(tests, a_narrow_refutation_shows_no_infeasibility);
    tcase_add_test(tests, a_bound_above_a_verified_makespan_is_a_failure);
    tcase_add_loop_test(tests, a_faulty_engine_is_retired_and_the_best_plan_survives, 0, 3);
    suite_add_tcase(suite, tests);
    return suite;
}
