/* The audit against a validator with one planted fault at a time, and the splitting of commands. */
#include <jansson.h>

#include "audit/audit.h"
#include "audit/words.h"
#include "format/file.h"
#include "support/support.h"
#include "validators/validator.h"

#define CONFORMANCE SOURCE_DIR "/corpus/conformance/"

static ttg_status ask_planted(void *context, const ttg_case_files *files, double timeout,
                              ttg_reply *reply, ttg_error **error) {
    (void)timeout, (void)error;
    bool valid =
        validate(files->text[0], files->text[1], files->text[2], *(validator_fault *)context);
    reply->answer = valid ? TTG_ACCEPTS : TTG_REJECTS;
    return TTG_OK;
}

/* The first built-in problem must do alone, so that no fault hangs on the luck of two tries. */
START_TEST(each_fault_is_blamed_on_its_rule) {
    validator_fault fault = (validator_fault)_i;
    ttg_audit audit = {ask_planted, &fault, .takes_original = true, .seed = (uint64_t)_i};
    ttg_mutator *mutator;
    ck_assert_int_eq(ttg_mutator_create_builtin(0, &mutator, NULL), TTG_OK);
    ck_assert_int_eq(ttg_audit_run(&audit, mutator, mutator->kinds.count, NULL), TTG_OK);
    ck_assert_int_eq(ttg_audit_conclude(&audit, NULL), TTG_OK);
    bool named = false;
    for (int f = 0; f < audit.findings.count; f++) {
        const ttg_finding *finding = &audit.findings.items[f];
        const char *rule = ttg_kind_rule_name(finding->rule);
        bool right = strcmp(rule, faults[fault].rule) == 0;
        ck_assert_msg(right || faults[fault].spreads, "%s is blamed on %s (%s)", faults[fault].name,
                      rule, finding->reproducer->name);
        named |= right;

        /* The reproducer is small, keeps its label, and still misleads. */
        ck_assert_int_le(ttg_mutant_problem(finding->reproducer)->message_count, 3);
        ttg_case_files files;
        ck_assert(!ttg_case_files_encode(&finding->reproducer->draft, true, &files, NULL));
        bool valid = validate(files.text[0], files.text[1], files.text[2], NO_FAULT);
        ck_assert(valid == (finding->fault == TTG_FALSE_REJECT));
        ck_assert(valid != validate(files.text[0], files.text[1], files.text[2], fault));
        ttg_case_files_free(&files);
    }
    ck_assert_msg(named, "%s is not blamed on %s", faults[fault].name, faults[fault].rule);
    ttg_audit_free(&audit);
    ttg_mutator_free(mutator);
}
END_TEST

static bool is_misled_by(const json_t *labelled, validator_fault fault) {
    ttg_case_files files = {0};
    for (int file = 0; file < TTG_CASE_FILES; file++) {
        const char *name = json_string_value(json_object_get(labelled, ttg_case_file_role(file)));
        char path[4096];
        snprintf(path, sizeof path, "%s%s", CONFORMANCE, name ? name : "");
        ck_assert(!name || !ttg_file_read(path, &files.text[file], &files.size[file], NULL));
    }
    bool valid = validate(files.text[0], files.text[1], files.text[2], fault);
    ttg_case_files_free(&files);
    return valid != json_is_true(json_object_get(labelled, "valid"));
}

START_TEST(the_conformance_set_catches_each_fault) {
    json_t *manifest = json_load_file(CONFORMANCE "manifest.json", 0, NULL);
    for (validator_fault fault = 0; fault < NO_FAULT; fault++) {
        size_t c = 0;
        while (c < json_array_size(manifest) && !is_misled_by(json_array_get(manifest, c), fault))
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
        ck_assert_int_eq(ttg_words_split(&arena, cases[c][0], &words, NULL), TTG_OK);
        ck_assert_str_eq(ttg_words_quote(&arena, ttg_words_fill(&arena, words, paths)),
                         cases[c][1]);
    }
    ck_assert_int_eq(ttg_words_split(&arena, "a 'b", &words, NULL), TTG_BAD_INPUT);
    ttg_arena_free(&arena);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("audit");
    TCase *tests = tcase_create("audit");
    tcase_set_timeout(tests, 600);
    tcase_add_loop_test(tests, each_fault_is_blamed_on_its_rule, 0, NO_FAULT);
    tcase_add_test(tests, the_conformance_set_catches_each_fault);
    tcase_add_test(tests, commands_split_as_in_a_shell);
    suite_add_tcase(suite, tests);
    return suite;
}
