/* Building and inspecting a problem without a file. */
#include <stdlib.h>

#include "support/support.h"

#define NAMES(...) (const char *[]){__VA_ARGS__}, TTG_COUNT(((const char *[]){__VA_ARGS__}))

static void add_named(ttg_outline *outline, ttg_section section, const char *name) {
    ttg_outline_add(outline, section);
    ttg_outline_set_text(outline, "name", name);
}

static void add_link(ttg_outline *outline, const char *from, const char *to) {
    ttg_outline_add(outline, TTG_LINKS);
    ttg_outline_set_text(outline, "from", from);
    ttg_outline_set_text(outline, "to", to);
    ttg_outline_set_integer(outline, "speed_mbps", 100);
}

static void add_flow(ttg_outline *outline, ttg_section section, const char *name, const char *key) {
    add_named(outline, section, name);
    ttg_outline_set_text(outline, "source", "A");
    ttg_outline_set_names(outline, "destinations", NAMES("B"));
    ttg_outline_set_integer(outline, key, 2);
    ttg_outline_set_integer(outline, "payload_bytes", 64);
}

/* Leaves the message "m" current. */
static ttg_outline *sample(void) {
    ttg_outline *outline = ttg_outline_create(NULL);
    ttg_outline_set_integer(outline, "tick_ns", 80);
    for (int n = 0; n < 3; n++) {
        add_named(outline, TTG_NODES, (const char *[]){"A", "B", "S"}[n]);
        ttg_outline_set_text(outline, "type", n == 2 ? "switch" : "endpoint");
    }
    ttg_outline_set_text(outline, "plane", "left");
    ttg_outline_set_flag(outline, "in_order", true);
    add_link(outline, "A", "S");
    add_link(outline, "S", "B");
    add_flow(outline, TTG_RC_MESSAGES, "r", "bag_ms");
    add_flow(outline, TTG_MESSAGES, "m", "period_ms");
    ttg_outline_set_names(outline, "planes", NAMES("left"));
    ttg_outline_set_names(outline, "route", NAMES("A", "S", "S", "B"));
    return outline;
}

/* Frees the outline and the problem. */
static void assert_builds(ttg_outline *outline, ttg_problem *expected) {
    ttg_problem *problems[2] = {expected};
    char *bytes[2];
    size_t sizes[2];
    ck_assert_int_eq(ttg_outline_build(outline, &problems[1], NULL), TTG_OK);
    for (int i = 0; i < 2; i++)
        ck_assert_int_eq(ttg_problem_encode(problems[i], TTG_JSON, &bytes[i], &sizes[i], NULL), 0);
    ck_assert_uint_eq(sizes[0], sizes[1]);
    ck_assert_mem_eq(bytes[0], bytes[1], sizes[0]);
    for (int i = 0; i < 2; i++) {
        free(bytes[i]);
        ttg_problem_free(problems[i]);
    }
    ttg_outline_free(outline);
}

/* Frees the outline. */
static void assert_refused(ttg_outline *outline, const char *reason) {
    ttg_problem *problem;
    ttg_error *error = NULL;
    ck_assert_int_eq(ttg_outline_build(outline, &problem, &error), TTG_BAD_INPUT);
    ASSERT_CONTAINS(ttg_error_message(error), reason);
    ttg_error_free(error);
    ttg_outline_free(outline);
}

static ttg_problem *sample_file(void) {
    return test_problem(
        "{'format':'ttgap-problem','version':2,'tick_ns':80,'nodes':[{'name':'A','type':'endpoint'}"
        ","
        "{'name':'B','type':'endpoint'},{'name':'S','type':'switch','plane':'left','in_order':true}"
        "],"
        "'links':[{'from':'A','to':'S','speed_mbps':100},{'from':'S','to':'B','speed_mbps':100}],"
        "'messages':[{'name':'m','source':'A','destinations':['B'],'period_ms':2,'wire_bytes':102,"
        "'planes':['left'],'route':[['A','S'],['S','B']]}],'rc_messages':[{'name':'r','source':'A',"
        "'destinations':['B'],'bag_ms':2,'wire_bytes':102}]}");
}

START_TEST(it_builds_what_a_file_gives) {
    assert_builds(sample(), sample_file());
    ttg_problem *problem = sample_file();
    assert_builds(ttg_outline_create(problem), problem);
}
END_TEST

START_TEST(it_shows_a_problem_that_is_gone) {
    ttg_problem *problem = sample_file();
    ttg_outline *outline = ttg_outline_create(problem);
    ttg_problem_free(problem);
    ck_assert_int_eq(ttg_outline_integer(outline, "tick_ns", 1), 80);
    ck_assert_uint_eq(ttg_outline_count(outline, TTG_LINKS), 2);
    ck_assert(ttg_outline_select(outline, TTG_NODES, 2));
    ck_assert(!ttg_outline_select(outline, TTG_NODES, 3) && !ttg_outline_select(outline, 9, 0));
    ck_assert_str_eq(ttg_outline_text(outline, "plane"), "left");
    ck_assert(ttg_outline_flag(outline, "in_order", false));
    ck_assert(ttg_outline_select(outline, TTG_MESSAGES, 0));
    ck_assert_int_eq(ttg_outline_integer(outline, "period_ns", 0), 2000000);
    ck_assert_int_eq(ttg_outline_integer(outline, "name", -1), -1);
    ck_assert_str_eq(ttg_outline_name(outline, "destinations", 0), "B");
    ck_assert_str_eq(ttg_outline_name(outline, "route", 3), "B");
    ck_assert_ptr_null(ttg_outline_name(outline, "route", 4));
    ck_assert_ptr_null(ttg_outline_name(outline, "source", 0));
    ttg_outline_free(outline);
}
END_TEST

START_TEST(keys_and_items_can_be_replaced_and_removed) {
    ttg_outline *outline = sample();
    ttg_outline_remove(outline);
    ttg_outline_set_integer(outline, "tick_ns", -1);
    ttg_outline_set_flag(outline, "mistake", true);
    ttg_outline_set_integer(outline, "tick_ns", 80);
    ttg_outline_set_text(outline, "mistake", NULL);
    add_flow(outline, TTG_MESSAGES, "extra", "period_ms");
    add_flow(outline, TTG_MESSAGES, "m", "period_ms");
    ttg_outline_set_names(outline, "planes", NAMES("left"));
    ttg_outline_set_names(outline, "route", NAMES("A", "S", "S", "B"));
    ttg_outline_select(outline, TTG_MESSAGES, 0);
    ttg_outline_remove(outline);
    assert_builds(outline, sample_file());
}
END_TEST

START_TEST(faults_get_the_errors_of_a_file) {
    ttg_outline *outline = sample();
    ttg_outline_set_integer(outline, "deadine_ns", 5);
    assert_refused(outline, "did you mean \"deadline_ns\"");
    ttg_outline_set_integer(outline = sample(), "copies", 2);
    assert_refused(outline, "message \"m\": copies is 2");
    ttg_outline_set_names(outline = sample(), "route", NAMES("A", "S", "S"));
    assert_refused(outline, "route must be a list of links");
    ttg_outline_set_text(outline = sample(), "name", "\xff");
    assert_refused(outline, "UTF-8");
    ttg_outline_add(outline = sample(), TTG_SETTINGS);
    assert_refused(outline, "can be added");
    ttg_outline_remove(outline = ttg_outline_create(NULL));
    assert_refused(outline, "cannot be removed");
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("outline");
    TCase *tests = tcase_create("all");
    tcase_add_test(tests, it_builds_what_a_file_gives);
    tcase_add_test(tests, it_shows_a_problem_that_is_gone);
    tcase_add_test(tests, keys_and_items_can_be_replaced_and_removed);
    tcase_add_test(tests, faults_get_the_errors_of_a_file);
    suite_add_tcase(suite, tests);
    return suite;
}
