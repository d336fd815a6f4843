/* The bit-vector engine alone, through its worker: from no plan to a proof, in every scope. */
#include <stdlib.h>

#include "encodings/smt/bitvector.h"
#include "encodings/smt/query.h"
#include "format/document.h"
#include "format/file.h"
#include "support/exhaustive.h"
#include "support/trial.h"

/* Of each file. Z3 alone is slow, so it has only every so-manyth case. */
enum { EXACT_CASES = 120, NARROW_STRIDE = 30, QUERY_STRIDE = 20 };

static bool engine_is_exact(const trial *test, int unused) {
    (void)unused;
    trial_outcome outcome = trial_drive(test, &ttg_bitvector_engine, false);
    TRIAL_ASSERT(test, outcome.bound == test->optimum && outcome.makespan == test->optimum);
    return outcome.steps > 1;
}

START_TEST(it_agrees_with_exhaustive_search) {
    trial_run(engine_is_exact, 0, shape_any, TRIAL_EVERY_SCOPE, 10);
    trial_run(engine_is_exact, 0, shape_any_2, TRIAL_EVERY_SCOPE, 10);
}
END_TEST

static const msgpack_object *member(const ttg_document *line, const char *key) {
    const msgpack_object_map *map = &line->tree.data.via.map;
    for (const msgpack_object_kv *pair = map->ptr; pair < map->ptr + map->size; pair++)
        if (pair->key.via.str.size == strlen(key) &&
            memcmp(pair->key.via.str.ptr, key, strlen(key)) == 0)
            return pair->val.type == MSGPACK_OBJECT_NIL ? NULL : &pair->val;
    return NULL;
}

/* NULL for a null. */
static char *member_text(const ttg_document *line, const char *key, size_t *size) {
    const msgpack_object *value = member(line, key);
    char *text = NULL;
    if (value)
        ck_assert(!ttg_document_encode(&(ttg_document){.tree.data = *value}, TTG_JSON, &text, size,
                                       NULL));
    return text;
}

/* The cases of version 2 follow those of version 1. */
static trial read_exact_case(int number) {
    char *lines, *text;
    size_t size;
    ck_assert(!ttg_file_read(number < EXACT_CASES ? SOURCE_DIR "/corpus/exact.jsonl"
                                                  : SOURCE_DIR "/corpus/exact-2.jsonl",
                             &lines, &size, NULL));
    const char *start = lines;
    for (int i = 0; i < number % EXACT_CASES; i++)
        start += strcspn(start, "\n") + 1;
    ttg_document line;
    ck_assert(!ttg_document_parse(start, strcspn(start, "\n"), &line, NULL));
    trial test = {.seed = number};
    text = member_text(&line, "problem", &size);
    ck_assert(!ttg_problem_parse(text, size, &test.tiny.problem, NULL));
    free(text);
    text = member_text(&line, "original", &size);
    ck_assert(!text || !ttg_schedule_parse(text, size, &test.tiny.original, NULL));
    free(text);
    test.instance = test.tiny.instance = test_instance(test.tiny.problem, test.tiny.original);
    const msgpack_object *optimum = member(&line, "optimum_ns");
    test.optimum = optimum ? optimum->via.i64 : test.instance->integration_cycle + 1;
    ttg_document_free(&line);
    free(lines);
    return test;
}

START_TEST(it_proves_the_exact_cases) {
    trial test = read_exact_case(_i);
    if (!test.instance->broken_pin)
        engine_is_exact(&test, 0);
    tiny_free(&test.tiny);
}
END_TEST

/* The narrow optima are for some schedule's routes and cycles. */
START_TEST(it_proves_them_in_the_narrow_scopes) {
    trial test = read_exact_case(_i * NARROW_STRIDE);
    ttg_question any = trial_question(&test, test.instance->integration_cycle);
    ck_assert_int_eq(ttg_decide(&any, TRIAL_PLENTY, NULL, &test.basis), TTG_OK);
    for (test.scope = TTG_SCOPE_FIXED_ROUTES; test.scope < TTG_SCOPES; test.scope++) {
        test.optimum = exhaustive_optimum(test.instance, test.scope, test.basis, NULL);
        engine_is_exact(&test, 0);
    }
    ttg_plan_free(test.basis);
    tiny_free(&test.tiny);
}
END_TEST

/* Without narrowing and dives, which would often answer in Z3's place. */
static ttg_status ask(const trial *test, ttg_time horizon) {
    ttg_question question = trial_question(test, horizon);
    ttg_query_options options = {.techniques = TTG_ALL_TECHNIQUES & ~(TTG_NARROWING | TTG_DIVES)};
    ttg_query *query = ttg_query_create(&question, options, TRIAL_PLENTY);
    ttg_plan *plan = NULL;
    ttg_status status = ttg_query_run(query, &(ttg_budget){.work = INT64_MAX}, &plan);
    ttg_plan_free(plan);
    ttg_query_free(query);
    return status;
}

START_TEST(its_query_turns_at_the_known_optimum) {
    trial test = read_exact_case(_i * QUERY_STRIDE);
    bool feasible = test.optimum <= test.instance->integration_cycle;
    if (!test.instance->broken_pin)
        ck_assert_int_eq(ask(&test, test.optimum - 1), TTG_NO);
    if (feasible)
        ck_assert_int_eq(ask(&test, test.optimum), TTG_OK);
    tiny_free(&test.tiny);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("bitvector");
    TCase *tests = tcase_create("engine");
    tcase_set_timeout(tests, 300);
    tcase_add_test(tests, it_agrees_with_exhaustive_search);
    tcase_add_loop_test(tests, it_proves_the_exact_cases, 0, 2 * EXACT_CASES);
    tcase_add_loop_test(tests, it_proves_them_in_the_narrow_scopes, 0, 2);
    tcase_add_loop_test(tests, its_query_turns_at_the_known_optimum, 0,
                        2 * EXACT_CASES / QUERY_STRIDE);
    suite_add_tcase(suite, tests);
    return suite;
}
