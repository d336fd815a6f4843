/* The library's side of converting; tests/cli/test_convert_*.py cover what the formats mean. */
#include <stdlib.h>

#include "explain/awkward_periods.h"
#include "format/file.h"
#include "import/request.h"
#include "support/support.h"

#define SAMPLE(name) SOURCE_DIR "/corpus/formats/import/" name

/* A file to damage, and the one that it needs. */
static const char *const samples[][2] = {
    {SAMPLE("workbook.csv"), NULL},
    {SAMPLE("afdx.xml"), NULL},
    {SAMPLE("thales.txt"), NULL},
    {SAMPLE("wopanet.xml"), NULL},
    {SAMPLE("tsnconf.xml"), NULL},
    {SAMPLE("tsnsched.json"), NULL},
    {SAMPLE("tables/workbook-ods/icd.ods"), NULL},
    {SAMPLE("tsnkit_task.csv"), SAMPLE("tsnkit_topo.csv")},
    {SAMPLE("tsnkit_topo.csv"), SAMPLE("tsnkit_task.csv")},
    {SAMPLE("tsnbench.pat"), SAMPLE("tsnbench.top")},
    {SAMPLE("tsnbench.top"), SAMPLE("tsnbench.pat")},
};

/* Gives either a valid problem or an error in the input. */
static ttg_status import(const ttg_input_file *sources, int count) {
    ttg_converter *converter = ttg_converter_create();
    ck_assert_int_eq(ttg_converter_set(converter, "keep-routes", NULL, NULL), TTG_OK);
    for (const ttg_input_file *s = sources; s < sources + count; s++)
        ck_assert_int_eq(ttg_converter_add_bytes(converter, s->name, s->bytes, s->size, NULL),
                         TTG_OK);
    ttg_error *error = NULL;
    ttg_status status = ttg_convert(converter, &error);
    ck_assert(status == TTG_OK || status == TTG_BAD_INPUT);
    ck_assert_int_eq(ttg_converter_problem(converter) != NULL, status == TTG_OK);
    ck_assert_int_eq(ttg_error_status(error), status);
    ttg_error_free(error);
    ttg_converter_free(converter);
    return status;
}

START_TEST(damaged_files_are_read_or_refused) {
    char *bytes[2] = {0};
    ttg_input_file sources[2] = {{.name = "first"}, {.name = "second"}};
    int count = samples[_i][1] ? 2 : 1;
    for (int s = 0; s < count; s++) {
        ck_assert_int_eq(ttg_file_read(samples[_i][s], &bytes[s], &sources[s].size, NULL), TTG_OK);
        sources[s].bytes = bytes[s];
    }
    ck_assert_int_eq(import(sources, count), TTG_OK);
    size_t size = sources[0].size;
    for (size_t at = 0; at < size; at += 3) {
        char kept = bytes[0][at];
        bytes[0][at] = ",;\"\n 0-"[at % 7];
        import(sources, count);
        bytes[0][at] = kept;
        sources[0].size = at;
        import(sources, count);
        sources[0].size = size;
    }
    free(bytes[0]);
    free(bytes[1]);
}
END_TEST

/* Three messages whose frames each need 21 us: two hops of 10 us and a switch. */
static const struct {
    int periods_us[3];
    const char *settings, *cause, *remedy; /* no cause: no explanation */
} cases[] = {
    {{100, 200, 400}, "", NULL, NULL},
    {{21, 42, 63}, "", NULL, NULL},
    {{21, 42, 63}, "'sync_window_ns': 1,", NULL, NULL}, /* no one period is to blame */
    {{100, 200, 210},
     "",
     "210 us (message \"c\") shrinks the integration cycle from 100 us to 10 us",
     "--round-periods '100 us'"},
    {{100, 200, 210}, "'integration_cycle_ns': 10000,", NULL, NULL},
    {{1000, 333, 1000}, "", "333 us (message \"b\")", "--round-periods '250 us'"},
    {{101, 103, 107}, "", "several periods", "--round-periods '101 us'"},
    {{20, 40, 80}, "", "20 us (message \"a\")", "longer period"},
    {{10, 10, 10}, "", NULL, NULL},
};

START_TEST(the_awkward_period_is_named) {
#define MESSAGE(name)                                                                              \
    "{'name': '" name "', 'source': 'A', 'destinations': ['B'], 'wire_bytes': 125, 'period_us': "  \
    "%d}"
    const int *periods = cases[_i].periods_us;
    ttg_problem *problem =
        test_problem("%s 'switch_delay_ns': 1000, 'nodes': [{'name': 'S', 'type': 'switch'},"
                     " {'name': 'A', 'type': 'endpoint'}, {'name': 'B', 'type': 'endpoint'}],"
                     "'links': [{'from': 'A', 'to': 'S', 'speed_mbps': 100},"
                     " {'from': 'S', 'to': 'B', 'speed_mbps': 100}],"
                     "'messages': [" MESSAGE("a") "," MESSAGE("b") "," MESSAGE("c") "]",
                     cases[_i].settings, periods[0], periods[1], periods[2]);
    ttg_arena arena = {0};
    const char *explanation;
    ck_assert_int_eq(ttg_explain_periods(problem, &arena, &explanation, NULL), TTG_OK);
    if (cases[_i].cause) {
        ck_assert_ptr_nonnull(explanation);
        ASSERT_CONTAINS(explanation, cases[_i].cause);
        ASSERT_CONTAINS(explanation, "at least 21 us");
        ASSERT_CONTAINS(explanation, cases[_i].remedy);
    } else {
        ck_assert_ptr_null(explanation);
    }
    ttg_arena_free(&arena);
    ttg_problem_free(problem);
}
END_TEST

START_TEST(the_converter_reports_every_fault_and_can_run_again) {
    static const char tables[] = "From,To\nA,S\nB,S\n\nName,Source,To,Period,Size\n"
                                 "m,A,B,2 ms,2000\nn,B,A,2 ms,3000\n";
    ttg_converter *converter = ttg_converter_create();
    ttg_error *error = NULL;
    ck_assert_int_eq(ttg_converter_set(converter, "speed", "1G", NULL), TTG_BAD_INPUT);
    ck_assert_int_eq(ttg_converter_set(converter, "size-is", "big", NULL), TTG_BAD_INPUT);
    ck_assert_int_eq(ttg_converter_set(converter, "link-speed", "1G", NULL), TTG_OK);
    ck_assert_int_eq(ttg_converter_add_bytes(converter, "t", tables, sizeof tables - 1, NULL),
                     TTG_OK);
    ck_assert_int_eq(ttg_convert(converter, &error), TTG_BAD_INPUT);
    ASSERT_CONTAINS(ttg_error_message(error), "--max-wire-bytes\nt, row 7");
    ck_assert_int_eq(ttg_converter_write(converter, "-", NULL), TTG_BAD_INPUT);
    ck_assert_int_eq(ttg_converter_set(converter, "max-wire-bytes", "4000", NULL), TTG_OK);
    ck_assert_int_eq(ttg_convert(converter, NULL), TTG_OK);
    ck_assert_str_eq(ttg_converter_summary(converter),
                     "messages 2, endpoints 2, switches 1, directed links 4");
    ck_assert_ptr_nonnull(ttg_converter_note(converter, 0));
    ck_assert_ptr_null(ttg_converter_note(converter, ttg_converter_note_count(converter)));
    ttg_error_free(error);
    ttg_converter_free(converter);
}
END_TEST

START_TEST(a_frame_that_cuts_through_needs_no_longer_cycle) {
    ttg_problem *problem =
        test_problem("'nodes': [{'name': 'S', 'type': 'switch'}, {'name': 'A', 'type': 'endpoint'},"
                     " {'name': 'B', 'type': 'endpoint'}], 'links': [{'from': 'A', 'to': 'S', "
                     "'speed_mbps': 100},"
                     " {'from': 'S', 'to': 'B', 'speed_mbps': 100}],"
                     "'messages': [" MESSAGE("a") "," MESSAGE("b") "]",
                     30, 45);
    ttg_arena arena = {0};
    const char *explanation;
    for (int bytes = 0; bytes <= 24; bytes += 24) {
        problem->nodes[0].cut_through_bytes = bytes;
        ck_assert_int_eq(ttg_explain_periods(problem, &arena, &explanation, NULL), TTG_OK);
        ck_assert_int_eq(explanation == NULL, bytes > 0);
    }
    ttg_arena_free(&arena);
    ttg_problem_free(problem);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("import");
    TCase *tests = tcase_create("import");
    tcase_add_loop_test(tests, damaged_files_are_read_or_refused, 0, TTG_COUNT(samples));
    tcase_add_loop_test(tests, the_awkward_period_is_named, 0, TTG_COUNT(cases));
    tcase_add_test(tests, the_converter_reports_every_fault_and_can_run_again);
    tcase_add_test(tests, a_frame_that_cuts_through_needs_no_longer_cycle);
    suite_add_tcase(suite, tests);
    return suite;
}
