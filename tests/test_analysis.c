/* The RC analysis: bounds worked out by hand, and against brute force and the simulator. */
#include <stdlib.h>

#include "analysis/failures.h"
#include "analysis/relief.h"
#include "analysis/service.h"
#include "support/rc_cases.h"
#include "support/support.h"

/* On these links a byte takes a nanosecond. */
#define LINK(from, to) "{'from': '" from "', 'to': '" to "', 'speed_mbps': 8000}"
#define NODE(name, type) "{'name': '" name "', 'type': '" type "'}"
#define PLANE(name, plane) "{'name': '" name "', 'type': 'switch', 'plane': '" plane "'}"
#define ENDS NODE("A", "endpoint") "," NODE("B", "endpoint")
#define WIRE "'nodes': [" ENDS "], 'links': [" LINK("A", "B") "]"
#define LINE                                                                                       \
    "'nodes': [" ENDS "," NODE("S", "switch") "], 'links': [" LINK("A", "S") "," LINK("S", "B") "]"
#define DIAMOND                                                                                    \
    "'nodes': [" ENDS "," PLANE("S", "1") "," PLANE("T", "2") "], 'links': [" LINK(                \
        "A", "S") "," LINK("S", "B") "," LINK("A", "T") "," LINK("T", "B") "]"
#define MESSAGE(name, bytes, keys)                                                                 \
    "{'name': '" name "', 'source': 'A', 'destinations': ['B'], 'wire_bytes': " #bytes ", " keys "}"
#define TT(name, bytes) MESSAGE(name, bytes, "'period_ns': 1000")
#define HOP(from, to, offset) "{'from': '" from "', 'to': '" to "', 'offset_ns': " #offset "}"
#define ENTRY(name, hops) "{'name': '" name "', 'cycle': 0, 'hops': [" hops "]}"
#define ON_WIRE(name, offset) ENTRY(name, HOP("A", "B", offset))
#define VIA_S(name, first, second) ENTRY(name, HOP("A", "S", first) "," HOP("S", "B", second))
#define RARE "'bag_ns': 100000"

typedef struct {
    const char *network;
    int best_effort;
    const char *messages, *entries, *rc_messages;
    int64_t latency; /* of the first RC message */
} example;

static const example examples[] = {
    /* Best effort 30, blocked for 50 + 100, and its own 50. */
    {WIRE, 30, TT("t", 100), ON_WIRE("t", 0), MESSAGE("r", 50, RARE), 230},
    /* The same twice over, and the switch's 5. */
    {LINE, 30, TT("t", 100), VIA_S("t", 0, 105), MESSAGE("r", 50, RARE), 465},
    /* A gap of 49 is of no use, and one of 50 is. */
    {WIRE, 0, TT("t", 100) "," TT("u", 100), ON_WIRE("t", 0) "," ON_WIRE("u", 149),
     MESSAGE("r", 50, RARE), 349},
    {WIRE, 0, TT("t", 100) "," TT("u", 100), ON_WIRE("t", 0) "," ON_WIRE("u", 150),
     MESSAGE("r", 50, RARE), 200},
    {WIRE ", 'sync_window_ns': 20", 0, "", "", MESSAGE("r", 50, RARE), 120},
    /* A blocked head of 90 holds up the 10 behind it, but not one of a higher priority. */
    {WIRE, 0, TT("t", 100), ON_WIRE("t", 0), MESSAGE("r", 10, RARE) "," MESSAGE("s", 90, RARE),
     290},
    {WIRE, 0, TT("t", 200), ON_WIRE("t", 0),
     MESSAGE("r", 10, RARE ", 'priority': 1") "," MESSAGE("s", 90, RARE), 310},
    /* After best effort, a higher priority sends five frames before it leaves an instant free. */
    {WIRE, 40, "", "", MESSAGE("r", 20, RARE) "," MESSAGE("s", 50, "'bag_ns': 60, 'priority': 7"),
     310},
    /* Jitter lets three come at once. The first link spaces them, so the second adds one frame. */
    {LINE, 0, "", "", MESSAGE("r", 50, "'bag_ns': 1000, 'jitter_ns': 2000"), 205},
    /* Three thirds are a full load, and any more has no bound. */
    {WIRE, 0, "", "",
     MESSAGE("r", 10, "'bag_ns': 30") "," MESSAGE("s", 10, "'bag_ns': 30") "," MESSAGE(
         "t", 10, "'bag_ns': 30"),
     30},
    {WIRE, 0, "", "", MESSAGE("r", 10, "'bag_ns': 30") "," MESSAGE("s", 21, "'bag_ns': 30"), -1},
    {WIRE, 0, TT("t", 900), ON_WIRE("t", 0), MESSAGE("r", 101, RARE), -1},
    /* An overloaded lower priority costs a higher one a single frame. */
    {WIRE, 0, "", "", MESSAGE("r", 10, RARE ", 'priority': 1") "," MESSAGE("s", 40, "'bag_ns': 30"),
     50},
    /* It fits only into the cycles that the TT frame skips. */
    {WIRE, 0, MESSAGE("t", 900, "'period_ns': 2000"), ON_WIRE("t", 0), MESSAGE("r", 101, RARE),
     1102},
    /* The cluster cycle is 10^18 cycles long, and in one of them all three frames are sent. */
    {WIRE, 0,
     MESSAGE("t", 100, "'period_ns': 999983000") "," MESSAGE(
         "u", 100, "'period_ns': 999979000") "," MESSAGE("v", 100, "'period_ns': 999961000"),
     ON_WIRE("t", 0) "," ON_WIRE("u", 100) "," ON_WIRE("v", 200), MESSAGE("r", 50, RARE), 400},
    /* Without a route it avoids the TT frame; with planes the slower one counts. */
    {DIAMOND, 0, TT("t", 100), VIA_S("t", 0, 105), MESSAGE("r", 50, RARE), 105},
    {DIAMOND, 0, TT("t", 100), VIA_S("t", 0, 105), MESSAGE("r", 50, RARE ", 'planes': ['2', '1']"),
     405},
    /* The first routes share T, where the smaller frame misses, so the larger is moved to S. */
    {DIAMOND, 0, TT("t", 100), VIA_S("t", 0, 105),
     MESSAGE("r", 10, RARE ", 'max_latency_ns': 30") "," MESSAGE("s", 50, RARE), 25},
};

static rc_case read_example(const example *it) {
    return (rc_case){
        test_problem("{'format': 'ttgap-problem', 'version': 2, 'integration_cycle_ns': 1000, "
                     "'switch_delay_ns': 5, %s, 'best_effort_wire_bytes': %d, 'messages': [%s], "
                     "'rc_messages': [%s]}",
                     it->network, it->best_effort, it->messages, it->rc_messages),
        test_schedule("'integration_cycle_ns': 1000, 'messages': [%s]", it->entries)};
}

static ttg_analysis *analyse(const rc_case *made) {
    ttg_analysis *analysis;
    ttg_error *error = NULL;
    ttg_analyze(made->problem, made->schedule, &analysis, &error);
    ck_assert_msg(analysis, "%s", ttg_error_message(error));
    return analysis;
}

START_TEST(a_bound_is_as_worked_out) {
    rc_case made = read_example(&examples[_i]);
    ttg_analysis *analysis = analyse(&made);
    ck_assert_int_eq(ttg_analysis_latency(analysis, 0), examples[_i].latency);
    ck_assert_int_eq(ttg_analysis_simulate(analysis, 0.005, 1, NULL), TTG_OK);
    if (_i == 0) /* each of its two obstacles must start a nanosecond ahead */
        ck_assert_int_eq(ttg_analysis_simulated_latency(analysis, 0), 228);
    ttg_analysis_free(analysis);
    rc_case_free(&made);
}
END_TEST

START_TEST(the_simulator_exposes_a_bound_that_is_too_low) {
    rc_case made = read_example(&examples[0]);
    ttg_analysis *analysis = analyse(&made);
    analysis->traffic.flows[0].deliveries[0].latency = 227;
    ck_assert_int_eq(ttg_analysis_simulate(analysis, 0.005, 1, NULL), TTG_FAILURE);
    ttg_analysis_free(analysis);
    rc_case_free(&made);
}
END_TEST

START_TEST(no_simulation_exceeds_a_bound) {
    rc_hunt total = {0};
    for (uint64_t seed = 0; seed < 400; seed++) {
        tiny_choices choices = tiny_from_seed(seed);
        rc_case made = rc_case_create(&choices);
        rc_hunt hunt = rc_case_hunt(&made, seed, 2 * TTG_WORK_MS);
        ck_assert_msg(!hunt.fault[0], "seed %d: %s", (int)seed, hunt.fault);
        total.bounded += hunt.bounded;
        total.unbounded += hunt.unbounded;
        total.close += hunt.close;
        rc_case_free(&made);
    }
    ck_assert_int_gt(total.unbounded, 0);
    ck_assert_int_gt(total.bounded, 5 * total.unbounded);
    ck_assert_int_gt(10 * total.close, total.bounded);
}
END_TEST

/* Walks from the start of a blocked stretch, one stretch at a time. */
static ttg_time walk_holdup(const ttg_service *service, int first, ttg_time work) {
    ttg_time blocked = 0;
    do {
        ttg_stretch stretch = service->stretches.items[first++ % service->stretches.count];
        blocked += stretch.blocked;
        work -= stretch.open;
    } while (work > 0);
    return blocked;
}

START_TEST(the_service_curve_is_the_worst_of_all_starts) {
    ttg_random random = {(uint64_t)_i};
    ttg_timeline timeline = {0};
    for (int g = 0; g < 6; g++) {
        ttg_time start = timeline.length + ttg_random_between(&random, 1, 30);
        timeline.length = start + (g ? ttg_random_between(&random, 1, 12) : 9);
        ck_assert(TTG_PUSH(timeline.gaps, (ttg_free_interval){start, timeline.length}));
    }
    ttg_service service = {0};
    ck_assert(ttg_service_set(&service, &timeline, 4));
    ttg_time last = 0, last_reach = -1, reach;
    for (ttg_time work = 0; work < 3 * service.open; work++) {
        ttg_time holdup = ttg_service_holdup(&service, work, &reach), worst = 0;
        for (int first = 0; first < service.stretches.count; first++)
            worst = ttg_max(worst, walk_holdup(&service, first, work));
        ck_assert(holdup == worst && (holdup == last) == (work <= last_reach));
        ck_assert((work + holdup - service.latency) * service.open <= work * service.length);
        last = holdup;
        last_reach = reach;
    }
    free(service.stretches.items);
    free(timeline.gaps.items);
}
END_TEST

static bool holds_at(const ttg_analysis *analysis, int m, int node, ttg_time time) {
    const ttg_problem *problem = analysis->instance->problem;
    bool begun = false, unfinished = false;
    for (int h = 0; h < analysis->plan->placements.items[m].hop_count; h++) {
        ttg_hop hop = ttg_plan_hops(analysis->plan, m)[h];
        const ttg_link *link = &problem->links[hop.link];
        ttg_time start = hop.offset + (link->to == node ? link->delay : 0);
        begun |= (link->to == node || link->from == node) && start <= time;
        unfinished |= (link->to == node || link->from == node) &&
                      time < start + ttg_duration(problem, m, hop.link);
    }
    return begun && unfinished;
}

/* Over the first 12 cycles, which are the whole cluster cycle unless a period is long. */
static int64_t unrolled_peak(const ttg_analysis *analysis, int node) {
    const ttg_problem *problem = analysis->instance->problem;
    int64_t peak = 0;
    for (ttg_time time = 0; time < analysis->instance->integration_cycle; time++) {
        int64_t held[12] = {0};
        for (int m = 0; m < problem->message_count; m++)
            for (int64_t c = holds_at(analysis, m, node, time)
                                 ? analysis->plan->placements.items[m].cycle
                                 : 12;
                 c < 12; c += analysis->instance->streams[m].period)
                peak = ttg_max(peak, held[c] += problem->messages[m].wire_bytes);
    }
    return peak;
}

START_TEST(a_buffer_is_the_peak_of_the_unrolled_schedule) {
    int exact = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        tiny_choices choices = tiny_from_seed(seed);
        rc_case made = rc_case_create(&choices);
        ttg_analysis *analysis = analyse(&made);
        for (int n = 0; n < made.problem->node_count; n++) {
            const ttg_device_use *use = &analysis->devices[n];
            int64_t peak = unrolled_peak(analysis, n);
            ck_assert(use->buffer_is_exact ? use->buffer_bytes == peak : use->buffer_bytes >= peak);
            exact += use->buffer_is_exact && peak > 0;
        }
        ttg_analysis_free(analysis);
        rc_case_free(&made);
    }
    ck_assert_int_gt(exact, 20);
}
END_TEST

/* A third frame fixes the makespan. The limit needs the first two apart or side by side. */
START_TEST(relief_moves_frames_aside) {
    const example crowded = {WIRE,
                             0,
                             TT("t", 100) "," TT("u", 100) "," TT("v", 10),
                             ON_WIRE("t", 0) "," ON_WIRE("u", 140) "," ON_WIRE("v", 600),
                             MESSAGE("r", 50, RARE ", 'max_latency_ns': 210"),
                             0};
    rc_case made = read_example(&crowded);
    ttg_analysis *before = analyse(&made);
    ttg_instance *pinned = test_instance(made.problem, made.schedule);
    ttg_plan *plan;
    ttg_budget budget = {.work = 100 * TTG_WORK_MS};
    ck_assert(ttg_relieve_rc(pinned, before->plan, 1, &budget, &plan) == TTG_OK && !plan);
    ck_assert(ttg_relieve_rc(before->instance, before->plan, 1, &budget, &plan) == TTG_OK && plan);
    test_assert_valid(before->instance, plan);
    ck_assert_int_le(plan->makespan, before->plan->makespan);
    ttg_analysis *after = ttg_analysis_create(before->instance, plan);
    ck_assert(!ttg_analysis_met(before) && ttg_analysis_met(after));
    ttg_analysis_free(after);
    ttg_plan_free(plan);
    ttg_instance_free(pinned);
    ttg_analysis_free(before);
    rc_case_free(&made);
}
END_TEST

START_TEST(only_a_single_copy_is_cut_off) {
    const example mixed = {DIAMOND,
                           0,
                           TT("t", 100),
                           VIA_S("t", 0, 105),
                           MESSAGE("r", 50, RARE ", 'planes': ['1', '2']") "," MESSAGE(
                               "s", 50, RARE ", 'planes': ['1']"),
                           0};
    rc_case made = read_example(&mixed);
    ttg_failures *failures;
    char *text;
    ck_assert(ttg_find_failures(made.problem, made.schedule, &failures, NULL) == TTG_OK);
    ck_assert(ttg_failures_text(failures, &text, NULL) == TTG_OK);
    ck_assert_str_eq(text, "the loss of the switch S cuts off 2 messages\n"
                           "  t from B\n  s (RC) from B\n"
                           "the loss of the link A - S cuts off 2 messages\n"
                           "  t from B\n  s (RC) from B\n"
                           "the loss of the link S - B cuts off 2 messages\n"
                           "  t from B\n  s (RC) from B\n"
                           "a single failure can cut off 2 of 3 messages\n");
    free(text);
    ttg_failures_free(failures);
    rc_case_free(&made);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("analysis");
    TCase *tests = tcase_create("analysis");
    tcase_set_timeout(tests, 120);
    tcase_add_loop_test(tests, a_bound_is_as_worked_out, 0, TTG_COUNT(examples));
    tcase_add_test(tests, the_simulator_exposes_a_bound_that_is_too_low);
    tcase_add_test(tests, no_simulation_exceeds_a_bound);
    tcase_add_loop_test(tests, the_service_curve_is_the_worst_of_all_starts, 0, 20);
    tcase_add_test(tests, a_buffer_is_the_peak_of_the_unrolled_schedule);
    tcase_add_test(tests, relief_moves_frames_aside);
    tcase_add_test(tests, only_a_single_copy_is_cut_off);
    suite_add_tcase(suite, tests);
    return suite;
}
