/* The readers and writers of problems and schedules. */
#include <stdlib.h>

#include "format/text.h"
#include "support/support.h"
#include "support/tiny.h"

static const char plain[] =
    "{'format': 'ttgap-problem', 'version': 1, 'comment': {'any': [1.5, '2', null]},\n"
    "'nodes': [{'name': 'S', 'type': 'switch'}, {'name': 'A', 'type': 'endpoint'},\n"
    "{'name': 'B', 'type': 'endpoint'}], 'links': [{'from': 'A', 'to': 'S', 'speed_mbps': 100},\n"
    "{'from': 'B', 'to': 'S', 'speed_mbps': 333}], 'messages': [{'name': 'm', 'source': 'A',\n"
    "'destinations': ['B'], 'comment': '7 \\\\', 'period_ns': 1000000, 'wire_bytes': 100}]}";

/* Parses the plain problem with one part replaced. */
static ttg_status parse_edited(const char *part, const char *replacement, ttg_problem **problem,
                               ttg_error **error) {
    const char *at = strstr(plain, part);
    ck_assert_ptr_nonnull(at);
    char *text;
    int size =
        asprintf(&text, "%.*s%s%s", (int)(at - plain), plain, replacement, at + strlen(part));
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    ttg_status status = ttg_problem_parse(text, (size_t)size, problem, error);
    free(text);
    return status;
}

#define PERIOD "'period_ns': 1000000"
#define SIZE "'wire_bytes': 100"
#define VERSION "'version': 1"

static const struct {
    const char *part, *replacement, *complaint;
} faults[] = {
    {SIZE, SIZE ", 'dedline_us': 5",
     "message \"m\": the key \"dedline_us\" is unknown; did you mean \"deadline_us\"?"},
    {SIZE, SIZE ", 'latency': 5", "did you mean \"max_latency_ns\"?"},
    {SIZE, SIZE ", 'wire_bytes': 101", "line 5, column"},
    {SIZE, SIZE ", 'period_ms': 1", "\"period_ms\" repeats \"period_ns\""},
    {VERSION, VERSION ", 'version': 1", "\"version\" repeats"},
    {VERSION, VERSION ", 'comment': 1", "\"comment\" repeats"},
    {"'any':", "'any': 1, 'any':", "\"any\" repeats"},
    {SIZE, SIZE ", 'frame_bytes': 64", "exactly one of"},
    {", " SIZE, "", "exactly one of"},
    {SIZE, "'wire_bytes': 0", "at least 1"},
    {SIZE, "'payload_bytes': -1", "at least 0"},
    {SIZE, "'wire_bytes': 1601", "max_wire_bytes"},
    {SIZE, "'payload_bytes': 9223372036854775807", "limit"},
    {PERIOD, "'period_ns': 0", "must be positive"},
    {PERIOD, "'period_ns': '5'", "without quotes"},
    {PERIOD, "'period_ns': true", "must be a number"},
    {PERIOD, "'period_us': 1.0001", "whole number of nanoseconds"},
    {PERIOD, "'period_ms': 1.00000000000000000000001", "whole number of nanoseconds"},
    {PERIOD, "'period_ns': 99999999999999999999", "64 bits"},
    {PERIOD, "'period_ns': 1000000000000001", "above the limit"},
    {PERIOD ", ", "", "\"period_ns\" is missing"},
    {SIZE, SIZE ", 'deadline_ns': 1000001", "release <= deadline <= period"},
    {SIZE, SIZE ", 'release_ns': 6, 'deadline_ns': 5", "release <= deadline <= period"},
    {SIZE, SIZE ", 'max_latency_ns': -1", "0 or more"},
    {SIZE, SIZE ", 'route': []", "route is empty"},
    {SIZE, SIZE ", 'route': [['A', 'B']]", "no link A -> B"},
    {SIZE, SIZE ", 'route': [['A', 'S']]", "the destination B is not reached"},
    {SIZE, SIZE ", 'route': ['A', 'S', 'B']", "list of links"},
    {"['B']", "[]", "no destination"},
    {"['B']", "'B'", "must be a list"},
    {"['B']", "['B', 'B']", "appears twice"},
    {"['B']", "['A']", "also the source"},
    {"['B']", "['S']", "is a switch"},
    {"['B']", "['b']", "no node \"b\""},
    {"'name': 'B'", "'name': 'A'", "node \"A\": the name appears twice"},
    {"'switch'", "'router'", "node \"S\": type must be"},
    {"'from': 'B', 'to': 'S'", "'from': 'S', 'to': 'A'", "appears twice"},
    {"'from': 'B'", "'from': 'S'", "two different nodes"},
    {"333", "0", "link B -> S: speed_mbps"},
    {"333", "2.5", "link number 2: speed_mbps is 2.5"},
    {"333", "333, 'bidirectional': 0", "true or false"},
    {VERSION, "'version': 3, 'novelty': 1", "newer ttgap"},
    {VERSION, "'version': 0", "no valid version"},
    {"ttgap-problem", "ttgap-schedule", "order of the files"},
    {VERSION, VERSION ", 'integration_cycle_ns': 0", "must be positive"},
    {VERSION, VERSION ", 'integration_cycle_us': 300", "not a multiple"},
    {VERSION, VERSION ", 'tick_ns': 0", "must be positive"},
    {VERSION, VERSION ", 'switch_delay_ns': -1", "switch_delay_ns"},
    {VERSION ",", VERSION, "line 1, column 42: ',' or '}' is expected"},
    {"100}]}", "100},]}", "line 5"},
    {"100}]}", "100}]", "ends too early"},
    {"100}]}", "100}]}}", "text follows"},
    {"null", "[[[[[[[[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]]]]]]]", "limit of 30"},
    {"'switch'", "'switch', 'comment': '\xc3\xa9 \xe9'", "line 2: a character is not UTF-8"},
    {"{", "name,source\n", "ttgap convert"},
};

START_TEST(bad_problems_are_refused_with_the_cause) {
    ttg_problem *problem;
    ttg_error *error = NULL;
    ck_assert_int_eq(parse_edited(faults[_i].part, faults[_i].replacement, &problem, &error),
                     TTG_BAD_INPUT);
    ck_assert_ptr_null(problem);
    ASSERT_CONTAINS(ttg_error_message(error), faults[_i].complaint);
    ttg_error_free(error);
}
END_TEST

static const struct {
    const char *keys;
    int64_t period, wire_bytes;
} spellings[] = {
    {"'period_ms': 0.29, 'frame_bytes': 63", 290000, 84},
    {"'period_ms': 12.5, 'frame_bytes': 65", 12500000, 85},
    {"'period_us': 1.5E3, 'payload_bytes': 0", 1500000, 84},
    {"'period_ms': 1e-6, 'payload_bytes': 47", 1, 85},
    {"'period_ms': 999999999.999999, 'wire_bytes': 1600.0", 999999999999999, 1600},
    {"'period_ms': 2.0000000000000000000000000000000000000000, 'wire_bytes': 1", 2000000, 1},
};

START_TEST(units_and_sizes_convert_exactly) {
    ttg_problem *problem;
    ck_assert_int_eq(parse_edited(PERIOD ", " SIZE, spellings[_i].keys, &problem, NULL), TTG_OK);
    ck_assert_int_eq(problem->messages->period, spellings[_i].period);
    ck_assert_int_eq(problem->messages->deadline, spellings[_i].period);
    ck_assert_int_eq(problem->messages->wire_bytes, spellings[_i].wire_bytes);
    ttg_problem_free(problem);
}
END_TEST

START_TEST(decimals_need_no_double) {
    static const char *const refused[] = {"",
                                          "-",
                                          ".",
                                          "1e",
                                          "1.2.3",
                                          "1 ",
                                          "0x10",
                                          "0.5",
                                          "1e19",
                                          "9223372036854775808",
                                          "1e99999999999999999999"};
    int64_t value;
    for (int i = 0; i < TTG_COUNT(refused); i++)
        ck_assert_msg(!ttg_parse_decimal(refused[i], 0, &value), "%s", refused[i]);
    ck_assert(ttg_parse_decimal("9007199254740.993", 3, &value) && value == 9007199254740993);
    ck_assert(ttg_parse_decimal("-1200e-2", 0, &value) && value == -12);
    ck_assert(ttg_parse_decimal("0e99999999999999999999", 0, &value) && value == 0);
}
END_TEST

#define BYTES(literal) literal, sizeof(literal) - 1
#define PACKED_SCHEDULE(cycle)                                                                     \
    "\x84\246format\256ttgap-schedule\247version\1\250messages\x90\264integration_cycle_ms" cycle

static const struct {
    const char *bytes;
    size_t size;
    const char *complaint; /* NULL where it reads as 0.29 ms */
} packed[] = {
    {BYTES(PACKED_SCHEDULE("\xcb\x3f\xd2\x8f\x5c\x28\xf5\xc2\x8f")), NULL},
    {BYTES(PACKED_SCHEDULE("\xca\x3e\x94\x7a\xe1")), NULL},
    {BYTES(PACKED_SCHEDULE("\xca\x7f\xc0\0\0")), "must be a number"},
    {BYTES(PACKED_SCHEDULE("\1\1")), "data follows"},
    {BYTES(PACKED_SCHEDULE("\xcb\x3f")), "cut short"},
    {BYTES(PACKED_SCHEDULE("\xc1")), "damaged"},
    {BYTES("\xdf\xff\xff\xff\xff"), "cut short"},
    {BYTES("\x81\1\xdd\x7f\xff\xff\xff"), "cut short"},
    {BYTES(""), "empty"},
};

START_TEST(messagepack_is_scanned_first) {
    ttg_schedule *schedule;
    ttg_error *error = NULL;
    ttg_status status = ttg_schedule_parse(packed[_i].bytes, packed[_i].size, &schedule, &error);
    ck_assert_int_eq(status, packed[_i].complaint ? TTG_BAD_INPUT : TTG_OK);
    if (packed[_i].complaint)
        ASSERT_CONTAINS(ttg_error_message(error), packed[_i].complaint);
    else
        ck_assert_int_eq(ttg_schedule_integration_cycle(schedule), 290000);
    ttg_error_free(error);
    ttg_schedule_free(schedule);
}
END_TEST

START_TEST(schedules_may_have_unknown_keys) {
    ttg_schedule *schedule = test_schedule(
        "'integration_cycle_us': 1, 'tool': 'x', 'proved': 'fixed_routes', 'lower_bound_ns': "
        "{'global': null, 'fixed_routes': 9}, 'messages': [{'name': 'a\\\\\\u0001\\u00e9', "
        "'cycle': 3, "
        "'queue': 1, 'hops': [{'from': 'A', 'to': 'B', 'offset_us': 0.25, 'port': 2}]}]");
    char *text;
    size_t size;
    ck_assert_int_eq(ttg_schedule_encode(schedule, TTG_JSON, &text, &size, NULL), TTG_OK);
    ttg_schedule_free(schedule);
    ck_assert_int_eq(ttg_schedule_parse(text, size, &schedule, NULL), TTG_OK);
    ck_assert_int_eq(ttg_schedule_makespan(schedule), -1);
    ck_assert_int_eq(ttg_schedule_lower_bound(schedule, TTG_SCOPE_GLOBAL), -1);
    ck_assert_int_eq(ttg_schedule_lower_bound(schedule, TTG_SCOPE_FIXED_ROUTES), 9);
    ck_assert_int_eq(ttg_schedule_proved(schedule), TTG_SCOPE_FIXED_ROUTES);
    ck_assert_str_eq(ttg_schedule_message_name(schedule, 0), "a\\\1\xc3\xa9");
    ck_assert_int_eq(ttg_schedule_message_cycle(schedule, 0), 3);
    ck_assert_uint_eq(ttg_schedule_hop_count(schedule, 0), 1);
    ck_assert_str_eq(ttg_schedule_hop_to(schedule, 0, 0), "B");
    ck_assert_int_eq(ttg_schedule_hop_offset(schedule, 0, 0), 250);
    ck_assert_ptr_null(ttg_schedule_hop_from(schedule, 0, 1));
    ck_assert_ptr_null(ttg_schedule_message_name(schedule, 1));
    free(text);
    ttg_schedule_free(schedule);
}
END_TEST

static void assert_same_indices(const int *a, const int *b, int count) {
    for (int i = 0; i < count; i++)
        ck_assert_int_eq(a[i], b[i]);
}

static void assert_same_problem(const ttg_problem *a, const ttg_problem *b) {
    ck_assert(a->integration_cycle == b->integration_cycle && a->sync_window == b->sync_window &&
              a->precision == b->precision && a->tick == b->tick &&
              a->node_count == b->node_count && a->link_count == b->link_count &&
              a->message_count == b->message_count);
    for (int n = 0; n < a->node_count; n++)
        ck_assert(ttg_find_node(b, a->nodes[n].name) == n &&
                  a->nodes[n].delay == b->nodes[n].delay &&
                  a->nodes[n].is_switch == b->nodes[n].is_switch);
    ck_assert_mem_eq(a->links, b->links, (size_t)a->link_count * sizeof *a->links);
    for (int m = 0; m < a->message_count; m++) {
        const ttg_message *x = &a->messages[m], *y = &b->messages[m];
        ck_assert(ttg_find_message(b, x->name) == m && x->source == y->source &&
                  x->wire_bytes == y->wire_bytes && x->period == y->period &&
                  x->release == y->release && x->deadline == y->deadline &&
                  x->max_latency == y->max_latency && x->route_length == y->route_length &&
                  x->destination_count == y->destination_count);
        assert_same_indices(x->destinations, y->destinations, x->destination_count);
        assert_same_indices(x->route, y->route, x->route_length);
    }
}

START_TEST(problems_survive_both_formats) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        tiny_case tiny = tiny_seeded(seed, 6, false);
        ttg_problem *copy = ttg_problem_copy(tiny.problem), *reread;
        char *bytes;
        size_t size;
        ck_assert_int_eq(ttg_problem_encode(copy, (ttg_format)_i, &bytes, &size, NULL), TTG_OK);
        ck_assert_int_eq(ttg_problem_parse(bytes, size, &reread, NULL), TTG_OK);
        assert_same_problem(tiny.problem, reread);
        free(bytes);
        ttg_problem_free(reread);
        ttg_problem_free(copy);
        tiny_free(&tiny);
    }
}
END_TEST

/* These files are never rewritten: they stand for what users have stored. */
START_TEST(files_of_version_1_open) {
    ttg_problem *problem;
    ttg_schedule *schedule;
    ttg_verdict *verdict;
#define V1 SOURCE_DIR "/corpus/formats/v1/"
    ck_assert_int_eq(
        ttg_problem_read(_i & 1 ? V1 "problem.msgpack" : V1 "problem.json", &problem, NULL),
        TTG_OK);
    ck_assert_int_eq(
        ttg_schedule_read(_i & 2 ? V1 "schedule.msgpack" : V1 "schedule.json", &schedule, NULL),
        TTG_OK);
    ck_assert_int_eq(ttg_verify(problem, schedule, NULL, &verdict, NULL), TTG_OK);
    ck_assert_int_eq(problem->messages[0].period, 2500000);
    ck_assert_int_eq(ttg_schedule_proved(schedule), TTG_SCOPE_GLOBAL);
    ttg_verdict_free(verdict);
    ttg_schedule_free(schedule);
    ttg_problem_free(problem);
}
END_TEST

START_TEST(names_cannot_forge_a_line) {
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    ttg_print(stream, "%s|\n%2000s\n", "a\n\x1b[2J\xc2\x9b\xff\xc3\xa9", "\r");
    fclose(stream);
    ASSERT_CONTAINS(text, "a\\x0a\\x1b[2J\\u009b\\xff\xc3\xa9|\n ");
    ck_assert_str_eq(text + size - 6, " \\x0d\n");
    free(text);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("io");
    TCase *tests = tcase_create("files");
    tcase_add_loop_test(tests, bad_problems_are_refused_with_the_cause, 0, TTG_COUNT(faults));
    tcase_add_loop_test(tests, units_and_sizes_convert_exactly, 0, TTG_COUNT(spellings));
    tcase_add_test(tests, decimals_need_no_double);
    tcase_add_loop_test(tests, messagepack_is_scanned_first, 0, TTG_COUNT(packed));
    tcase_add_test(tests, schedules_may_have_unknown_keys);
    tcase_add_loop_test(tests, problems_survive_both_formats, TTG_JSON, TTG_MSGPACK + 1);
    tcase_add_loop_test(tests, files_of_version_1_open, 0, 4);
    tcase_add_test(tests, names_cannot_forge_a_line);
    suite_add_tcase(suite, tests);
    return suite;
}
