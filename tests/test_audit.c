/* The audit against a validator with one planted fault at a time, and the splitting of commands. */
#include <jansson.h>
#include <stdlib.h>

#include "audit/command_line.h"
#include "audit/trials.h"
#include "format/file.h"
#include "support/support.h"
#include "validators/validator.h"

#define CONFORMANCE SOURCE_DIR "/corpus/conformance/"

static int ask_planted(void *fault, const char *problem, const char *schedule,
                       const char *original) {
    return !validate(problem, schedule, original, *(validator_fault *)fault);
}

/* The first built-in problem must do alone, so that no fault hangs on the luck of two tries. */
static ttg_cases *cases_for(validator_fault fault) {
    ttg_case input;
    ttg_cases *cases;
    ck_assert_int_eq(ttg_builtin_case(0, &input, NULL), TTG_OK);
    ck_assert_int_eq(ttg_cases_create(input.problem, input.schedule, &cases, NULL), TTG_OK);
    ttg_case_free(&input);
    ttg_cases_set_seed(cases, fault);
    ck_assert(fault < FIRST_FAULT_OF_VERSION_2 || !ttg_cases_add_version_2(cases, NULL));
    return cases;
}

START_TEST(each_fault_is_blamed_on_its_rule) {
    validator_fault fault = (validator_fault)_i;
    ttg_cases *cases = cases_for(fault);
    ttg_audit *audit;
    ck_assert_msg(ttg_audit_function(cases, ask_planted, &fault, &audit, NULL) == TTG_NO,
                  "%s passes", faults[fault].name);
    ttg_cases_free(cases);
    bool named = false;
    for (int f = 0; f < audit->findings.count; f++) {
        const ttg_audit_finding *finding = &audit->findings.items[f];
        const char *rule = ttg_kind_rule_name(finding->rule);
        bool right = strcmp(rule, faults[fault].rule) == 0;
        ck_assert_msg(right || faults[fault].spreads, "%s is blamed on %s (%s)", faults[fault].name,
                      rule, finding->reproducer->name);
        named |= right;

        /* The reproducer is small, keeps its label, and still misleads. */
        ck_assert_int_le(ttg_mutant_problem(finding->reproducer)->message_count, 3);
        ttg_case_files files;
        ck_assert(!ttg_case_files_encode(&finding->reproducer->sample, true, &files, NULL));
        bool valid = validate(files.text[0], files.text[1], files.text[2], NO_FAULT);
        ck_assert(valid == (finding->fault == TTG_FALSE_REJECT));
        ck_assert(valid != validate(files.text[0], files.text[1], files.text[2], fault));
        ttg_case_files_free(&files);
    }
    ck_assert_msg(named, "%s is not blamed on %s", faults[fault].name, faults[fault].rule);
    ttg_audit_free(audit);
}
END_TEST

/* A validator of version 1 knows no key of version 2, so it must never meet one unasked. */
static int ask_released(void *context, const char *problem, const char *schedule,
                        const char *original) {
    (void)context;
    const char *const texts[] = {problem, schedule, original};
    for (int t = 0; t < TTG_COUNT(texts); t++)
        if (!strstr(texts[t], "\"version\": 1,"))
            return 2;
    return !validate(problem, schedule, original, NO_FAULT);
}

START_TEST(version_2_comes_only_on_request) {
    ttg_cases *cases;
    ttg_audit *audit;
    char *summary;
    ck_assert_int_eq(ttg_cases_create(NULL, NULL, &cases, NULL), TTG_OK);
    ck_assert_int_eq(ttg_audit_function(cases, ask_released, NULL, &audit, NULL), TTG_OK);
    ck_assert_uint_eq(ttg_audit_run_count(audit), 694);
    ttg_audit_free(audit);
    ck_assert_int_eq(ttg_cases_add_version_2(cases, NULL), TTG_OK);
    ttg_cases_set_count(cases, 62);
    ck_assert_int_eq(ttg_audit_function(cases, ask_released, NULL, &audit, NULL), TTG_NO);
    ck_assert_int_eq(ttg_audit_report(audit, NULL, &summary, NULL), TTG_OK);
    ASSERT_CONTAINS(summary, "order: crash in");
    ASSERT_CONTAINS(summary, "got:  result 2\n");
    free(summary);
    ttg_audit_free(audit);
    ttg_cases_free(cases);
}
END_TEST

static bool is_misled_by(const char *folder, const json_t *labelled, validator_fault fault) {
    ttg_case_files files = {0};
    for (int file = 0; file < TTG_CASE_FILES; file++) {
        const char *name = json_string_value(json_object_get(labelled, ttg_case_file_role(file)));
        char path[4096];
        snprintf(path, sizeof path, "%s%s", folder, name ? name : "");
        ck_assert(!name || !ttg_file_read(path, &files.text[file], &files.size[file], NULL));
    }
    bool valid = validate(files.text[0], files.text[1], files.text[2], fault);
    ttg_case_files_free(&files);
    return valid != json_is_true(json_object_get(labelled, "valid"));
}

START_TEST(the_conformance_set_catches_each_fault) {
    const char *folder = _i ? CONFORMANCE "version-2/" : CONFORMANCE;
    json_t *manifest = json_load_file(
        _i ? CONFORMANCE "version-2/manifest.json" : CONFORMANCE "manifest.json", 0, NULL);
    validator_fault limits[] = {0, FIRST_FAULT_OF_VERSION_2, NO_FAULT};
    for (validator_fault fault = limits[_i]; fault < limits[_i + 1]; fault++) {
        size_t c = 0;
        while (c < json_array_size(manifest) &&
               !is_misled_by(folder, json_array_get(manifest, c), fault))
            c++;
        ck_assert_msg(c < json_array_size(manifest), "%s passes", faults[fault].name);
    }
    json_decref(manifest);
}
END_TEST

START_TEST(commands_split_as_in_a_shell) {
    static const char *const cases[][2] = {
        {"  a\tb  ", "a b"},
        {"'a b' \"c d\" e\\ f ''", "'a b' 'c d' 'e f' ''"},
        {"a'b'\"c\" \"it's\" '\\'", "abc 'it'\\''s' '\\'"},
        {"\"\\\"\\n\" $HOME; *", "'\"\\n' '$HOME;' '*'"},
        {"--in={problem},{schedule} {other}", "'--in=P {schedule},S' '{other}'"},
    };
    const char *const paths[] = {"P {schedule}", "S", NULL};
    ttg_arena arena = {0};
    char **words;
    for (int c = 0; c < TTG_COUNT(cases); c++) {
        ck_assert_int_eq(ttg_command_line_split(&arena, cases[c][0], &words, NULL), TTG_OK);
        ck_assert_str_eq(
            ttg_command_line_quote(&arena, ttg_command_line_fill(&arena, words, paths)),
            cases[c][1]);
    }
    ck_assert_int_eq(ttg_command_line_split(&arena, "a 'b", &words, NULL), TTG_BAD_INPUT);
    ttg_arena_free(&arena);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("audit");
    TCase *tests = tcase_create("audit");
    tcase_set_timeout(tests, 600);
    tcase_add_loop_test(tests, each_fault_is_blamed_on_its_rule, 0, NO_FAULT);
    tcase_add_test(tests, version_2_comes_only_on_request);
    tcase_add_loop_test(tests, the_conformance_set_catches_each_fault, 0, 2);
    tcase_add_test(tests, commands_split_as_in_a_shell);
    suite_add_tcase(suite, tests);
    return suite;
}
