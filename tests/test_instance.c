/* The integration cycle, and which pins of an original are kept, dropped or refused. */
#include <stdio.h>

#include "support/support.h"

/* A - S - T - B, with C on T. */
static ttg_problem *problem_with(const char *settings) {
    return test_problem(
        "%s 'nodes': [{'name': 'S', 'type': 'switch'}, {'name': 'T', 'type': 'switch'},"
        "{'name': 'A', 'type': 'endpoint'}, {'name': 'B', 'type': 'endpoint'},"
        "{'name': 'C', 'type': 'endpoint'}], 'links': ["
        "{'from': 'A', 'to': 'S', 'speed_mbps': 8000}, {'from': 'S', 'to': 'T', 'speed_mbps': "
        "8000},"
        "{'from': 'B', 'to': 'T', 'speed_mbps': 8000}, {'from': 'C', 'to': 'T', 'speed_mbps': 8000}"
        "], 'messages': [{'name': 'm', 'source': 'A', 'destinations': ['B'], 'wire_bytes': 10,"
        "'period_ns': 600}, {'name': 'n', 'source': 'A', 'destinations': ['C'], 'wire_bytes': 10,"
        "'period_ns': 900, 'release_ns': 300, 'deadline_ns': 601}]",
        settings);
}

/* Pins message m. `hops` is like "AS ST": each hop starts 10 ns after the one before. */
static ttg_schedule *original_with(int cycle, const char *hops) {
    char list[512] = "";
    int length = 0, offset = 0;
    for (size_t at = 0; at < strlen(hops); at += 3, offset += 10)
        length += snprintf(list + length, sizeof list - (size_t)length,
                           "%s{'from': '%c', 'to': '%c', 'offset_ns': %d}", at ? "," : "", hops[at],
                           hops[at + 1], offset);
    return test_schedule(
        "'integration_cycle_ns': 100, 'messages': [{'name': 'm', 'cycle': %d, 'hops': [%s]}]",
        cycle, list);
}

static const struct {
    const char *hops;
    const char *kept; /* 1 or 0 for each */
    bool broken;
} drops[] = {
    {"", "", false},
    {"AS ST TB", "111", false},
    {"AS ST", "11", false},         /* it ends at a switch */
    {"TB", "1", false},             /* pins need not start at the source */
    {"AS ST TB TC", "1110", false}, /* C is no longer a destination */
    {"AS ST TC", "000", false},     /* and the hops that only led there go too */
    {"TC ST AS", "000", false},
    {"AS SX XY", "000", false},
    {"AS ST TB BC", "0000", false}, /* a destination's hop follows what continues it */
    {"AS SX XB", "111", true},
    {"AT", "1", true},
};

START_TEST(pins_that_serve_nothing_are_dropped) {
    ttg_problem *problem = problem_with("");
    ttg_schedule *original = original_with(1, drops[_i].hops);
    ttg_instance *instance = test_instance(problem, original);
    const ttg_stream *stream = &instance->streams[0];
    int dropped = 0;
    for (int h = 0; drops[_i].kept[h]; h++) {
        ck_assert_int_eq(stream->kept[h], drops[_i].kept[h] == '1');
        dropped += !stream->kept[h];
    }
    ck_assert_int_eq(instance->notes.count, dropped);
    ck_assert_int_eq(instance->broken_pin != NULL, drops[_i].broken);
    ck_assert(stream->pinned && stream->first_cycle == 1 && stream->last_cycle == 1);
    ck_assert(!instance->streams[1].pinned);
    ttg_instance_free(instance);
    ttg_schedule_free(original);
    ttg_problem_free(problem);
}
END_TEST

/* Frees the original. `text` is part of the error, of the first note, or of the failing pin. */
static void expect(const char *settings, ttg_schedule *original, ttg_status status,
                   const char *text) {
    ttg_problem *problem = problem_with(settings);
    ttg_instance *instance;
    ttg_error *error = NULL;
    ttg_status outcome = ttg_instance_create(problem, original, 0, &instance, &error);
    if (outcome == TTG_OK)
        outcome = ttg_verify_pins(instance, &error);
    ck_assert_int_eq(outcome, status);
    const char *said = error ? ttg_error_message(error) : instance->notes.items[0];
    ASSERT_CONTAINS(said, text);
    ttg_error_free(error);
    ttg_instance_free(instance);
    ttg_schedule_free(original);
    ttg_problem_free(problem);
}

#define ORIGINAL(entries) test_schedule("'integration_cycle_ns': 100, 'messages': [" entries "]")

START_TEST(bad_originals_are_refused) {
    expect("", original_with(0, "AS ST AS"), TTG_BAD_INPUT, "A -> S appears twice");
    expect("", original_with(0, "AS ST TS"), TTG_BAD_INPUT, "loop");
    expect("", original_with(0, "XX"), TTG_BAD_INPUT, "loop");
    expect("'integration_cycle_ns': 300,", original_with(0, ""), TTG_BAD_INPUT, "300 ns");
    expect("", test_schedule("'integration_cycle_ns': 200, 'messages': []"), TTG_BAD_INPUT,
           "\"n\"");
    expect("", ORIGINAL("{'name': 'x', 'cycle': 0}, {'name': 'x', 'cycle': 0}"), TTG_BAD_INPUT,
           "twice");
}
END_TEST

START_TEST(a_pin_that_cannot_hold_is_named) {
    expect("", original_with(6, ""), TTG_NO, "\"m\" is pinned to cycle 6");
    expect("", original_with(0, "AT"), TTG_NO, "A -> T");
    expect("'switch_delay_ns': 1,", original_with(0, "AS ST"), TTG_NO,
           "precedence: message \"m\" on S -> T");
    expect(
        "",
        ORIGINAL("{'name': 'm', 'cycle': 0, 'hops': [{'from': 'A', 'to': 'S', 'offset_ns': 0}]},"
                 "{'name': 'n', 'cycle': 3, 'hops': [{'from': 'A', 'to': 'S', 'offset_ns': 9}]}"),
        TTG_NO, "contention: message \"m\" on A -> S");
}
END_TEST

START_TEST(changes_are_reported) {
    expect("", ORIGINAL("{'name': 'old', 'cycle': 0}"), TTG_OK, "\"old\": dropped");
    expect("", ORIGINAL("{'name': 'm', 'cycle': 0, 'period_ns': 300}"), TTG_OK,
           "from 300 ns to 600 ns");
    expect("",
           ORIGINAL("{'name': 'm', 'cycle': 0, 'hops': [{'from': 'A', 'to': 'S', 'offset_ns': 0, "
                    "'duration_ns': 8}]}"),
           TTG_OK, "from 8 ns to 10 ns");
}
END_TEST

START_TEST(the_cycle_defaults_to_the_gcd) {
    ttg_problem *problem = problem_with("");
    ttg_instance *instance = test_instance(problem, NULL);
    ck_assert_int_eq(instance->integration_cycle, 300);
    ck_assert_int_eq(instance->streams[1].period, 3);
    ck_assert_int_eq(instance->streams[1].first_cycle, 1);
    ck_assert_int_eq(instance->streams[1].last_cycle, 2);
    ttg_instance_free(instance);
    ttg_problem_free(problem);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("instance");
    TCase *tests = tcase_create("pins");
    tcase_add_loop_test(tests, pins_that_serve_nothing_are_dropped, 0, TTG_COUNT(drops));
    tcase_add_test(tests, bad_originals_are_refused);
    tcase_add_test(tests, a_pin_that_cannot_hold_is_named);
    tcase_add_test(tests, changes_are_reported);
    tcase_add_test(tests, the_cycle_defaults_to_the_gcd);
    suite_add_tcase(suite, tests);
    return suite;
}
