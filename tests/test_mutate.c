/* Any valid input yields every kind of case, with labels that two validators confirm. */
#include <stdlib.h>

#include "mutate/files.h"
#include "mutate/mutator.h"
#include "support/exhaustive.h"
#include "support/support.h"
#include "support/tiny.h"
#include "validators/validator.h"

#define ENDPOINTS "{'name': 'A', 'type': 'endpoint'}, {'name': 'B', 'type': 'endpoint'}"
#define MESSAGE "'name': 'm', 'source': 'A', 'destinations': ['B']"

static const struct {
    const char *problem, *schedule;
} inputs[] = {
    /* One message, as early as it can be. */
    {"'switch_delay_ns': 2400, 'nodes': [{'name': 'S', 'type': 'switch'}, " ENDPOINTS "],"
     "'links': [{'from': 'A', 'to': 'S', 'speed_mbps': 100}, {'from': 'S', 'to': 'B', "
     "'speed_mbps': 100}],"
     "'messages': [{" MESSAGE
     ", 'period_ms': 2, 'payload_bytes': 64, 'route': [['A', 'S'], ['S', 'B']]}]",
     "'integration_cycle_ns': 1000000, 'makespan_ns': 18720, 'messages': [{'name': 'm', 'cycle': "
     "0, 'hops': ["
     "{'from': 'S', 'to': 'B', 'offset_ns': 10560}, {'from': 'A', 'to': 'S', 'offset_ns': 0}]}]"},
    /* No switch, and a frame that fills the cycle. */
    {"'nodes': [" ENDPOINTS
     "], 'links': [{'from': 'A', 'to': 'B', 'speed_mbps': 8000, 'bidirectional': false}],"
     "'messages': [{" MESSAGE ", 'period_ns': 1, 'wire_bytes': 1, 'max_latency_ns': 1}]",
     "'integration_cycle_ns': 1, 'messages': [{'name': 'm', 'cycle': 0, 'hops': ["
     "{'from': 'A', 'to': 'B', 'offset_ns': 0}]}]"},
    /* Every time at its limit. */
    {"'tick_ns': 4000000000000, 'precision_ns': 4000000000000, 'nodes': [" ENDPOINTS "],"
     "'links': [{'from': 'A', 'to': 'B', 'speed_mbps': 1}],"
     "'messages': [{" MESSAGE ", 'period_ns': 1000000000000000, 'wire_bytes': 1600}]",
     "'integration_cycle_ns': 4000000000000, 'messages': [{'name': 'm', 'cycle': 249, 'hops': ["
     "{'from': 'A', 'to': 'B', 'offset_ns': 0}]}]"},
    /* No messages. */
    {"'integration_cycle_ns': 1000, 'nodes': [" ENDPOINTS "], 'links': [], 'messages': []",
     "'integration_cycle_ns': 1000, 'messages': []"},
};

static ttg_mutator *mutator_of_input(int input) {
    ttg_problem *problem = test_problem("%s", inputs[input].problem);
    ttg_schedule *schedule = test_schedule("%s", inputs[input].schedule);
    ttg_mutator *mutator;
    ck_assert_int_eq(ttg_mutator_create(problem, schedule, &mutator, NULL), TTG_OK);
    ttg_problem_free(problem);
    ttg_schedule_free(schedule);
    return mutator;
}

static ttg_mutant *mutate(const ttg_mutator *mutator, uint64_t seed, ttg_case_files *files) {
    ttg_mutant *mutant;
    ttg_error *error = NULL;
    ttg_status status = ttg_mutate(mutator, seed, &mutant, &error);
    ck_assert_msg(status == TTG_OK, "%s", ttg_error_message(error));
    ck_assert_int_eq(ttg_case_files_encode(&mutant->sample, true, files, NULL), TTG_OK);
    return mutant;
}

static unsigned label_of_files(const ttg_case_files *files) {
    ttg_case read = {0};
    unsigned rules = 0;
    ck_assert(!ttg_problem_parse(files->text[0], files->size[0], &read.problem, NULL));
    ck_assert(!ttg_schedule_parse(files->text[1], files->size[1], &read.schedule, NULL));
    ck_assert(!ttg_schedule_parse(files->text[2], files->size[2], &read.original, NULL));
    ck_assert_int_eq(ttg_case_label(&read, &rules), TTG_OK);
    ttg_case_free(&read);
    return rules;
}

static unsigned all_rules(const ttg_mutator *mutator) {
    return (1u << (mutator->version == 1 ? TTG_RULE_REDUNDANCY : TTG_RULES)) - 1;
}

/* Checks one round of seeds, and frees the mutator. */
static void check_every_kind(ttg_mutator *mutator, uint64_t first_seed) {
    unsigned broken_alone = 0, touched = 0;
    for (uint64_t seed = first_seed; seed < first_seed + (uint64_t)mutator->kinds.count; seed++) {
        ttg_case_files files;
        ttg_mutant *mutant = mutate(mutator, seed, &files);
        bool valid = ttg_mutant_rule_count(mutant) == 0;
        ck_assert_msg(label_of_files(&files) == mutant->rules, "%s", mutant->name);
        ck_assert_msg(validate(files.text[0], files.text[1], files.text[2], NO_FAULT) == valid,
                      "%s", mutant->name);
        broken_alone |= ttg_mutant_rule_count(mutant) == 1 ? mutant->rules : 0;
        touched |= valid ? 1u << mutant->kind.rule : 0;
        ttg_case_files_free(&files);
        ttg_mutant_free(mutant);
    }
    ck_assert_uint_eq(broken_alone, all_rules(mutator));
    ck_assert_uint_eq(touched, all_rules(mutator) | 1u << TTG_UNCHANGED);
    ttg_mutator_free(mutator);
}

START_TEST(extreme_inputs_yield_every_kind) {
    ttg_mutator *mutator = mutator_of_input(_i);
    ck_assert(ttg_list_kinds(mutator, 2));
    check_every_kind(mutator, 0);
}
END_TEST

START_TEST(random_optimal_schedules_yield_every_kind) {
    ttg_plan *plan = NULL;
    for (uint64_t seed = 100 * (uint64_t)_i; !plan; seed++) {
        tiny_case tiny = tiny_of_kind(seed, (tiny_kind)(_i % TINY_VERSION_2), 4, false);
        exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, &plan);
        if (plan) {
            ttg_schedule *schedule = ttg_plan_to_schedule(tiny.instance, plan);
            ttg_mutator *mutator;
            ck_assert_int_eq(ttg_mutator_create(tiny.problem, schedule, &mutator, NULL), TTG_OK);
            check_every_kind(mutator, seed * 7919);
            ttg_schedule_free(schedule);
        }
        tiny_free(&tiny);
    }
    ttg_plan_free(plan);
}
END_TEST

START_TEST(one_message_suffices_for_every_rule_and_side) {
    ttg_mutator *mutator = mutator_of_input(0);
    unsigned derived[2] = {0};
    ck_assert(ttg_list_kinds(mutator, 2));
    for (int seed = 0; seed < mutator->kinds.count; seed++) {
        ttg_mutant *mutant;
        ck_assert_int_eq(ttg_mutate(mutator, (uint64_t)seed, &mutant, NULL), TTG_OK);
        if (ttg_find_message(ttg_mutant_problem(mutant), "m") >= 0)
            derived[mutant->kind.past] |= 1u << mutant->kind.rule;
        ttg_mutant_free(mutant);
    }
    ck_assert_uint_eq(derived[0] & derived[1], all_rules(mutator));
    ttg_mutator_free(mutator);
}
END_TEST

START_TEST(a_boundary_and_its_breach_are_one_nanosecond_apart) {
    ttg_mutator *mutator = mutator_of_input(0);
    int found = 0;
    for (int seed = 0; seed < mutator->kinds.count; seed++) {
        ttg_mutant *mutant;
        ck_assert_int_eq(ttg_mutate(mutator, (uint64_t)seed, &mutant, NULL), TTG_OK);
        const ttg_kind *kind = &mutant->kind;
        if (strcmp(kind->mutation->name, "ready") == 0 && !kind->twist) {
            ck_assert_int_eq(ttg_schedule_hop_offset(ttg_mutant_schedule(mutant), 0, 0),
                             10560 - kind->past);
            ck_assert_pstr_eq(ttg_mutant_rule(mutant, 0), kind->past ? "precedence" : NULL);
            ck_assert_ptr_null(ttg_mutant_rule(mutant, 1));
            ck_assert_ptr_null(ttg_mutant_original(mutant));
            ASSERT_CONTAINS(ttg_mutant_description(mutant), "frame ready");
            found++;
        }
        ttg_mutant_free(mutant);
    }
    ck_assert_int_eq(found, 2);
    ttg_mutator_free(mutator);
}
END_TEST

START_TEST(an_invalid_schedule_is_refused) {
    ttg_problem *problem = test_problem("%s", inputs[0].problem);
    ttg_schedule *schedule = test_schedule("'integration_cycle_ns': 1000000, 'messages': []");
    ttg_mutator *mutator;
    ttg_error *error = NULL;
    ck_assert_int_eq(ttg_mutator_create(problem, schedule, &mutator, &error), TTG_BAD_INPUT);
    ck_assert_ptr_null(mutator);
    ASSERT_CONTAINS(ttg_error_message(error), "completeness");
    ttg_error_free(error);
    ttg_schedule_free(schedule);
    ttg_problem_free(problem);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("mutate");
    TCase *tests = tcase_create("mutate");
    tcase_set_timeout(tests, 600);
    tcase_add_loop_test(tests, extreme_inputs_yield_every_kind, 0, TTG_COUNT(inputs));
    tcase_add_loop_test(tests, random_optimal_schedules_yield_every_kind, 0, 6);
    tcase_add_test(tests, one_message_suffices_for_every_rule_and_side);
    tcase_add_test(tests, a_boundary_and_its_breach_are_one_nanosecond_apart);
    tcase_add_test(tests, an_invalid_schedule_is_refused);
    suite_add_tcase(suite, tests);
    return suite;
}
