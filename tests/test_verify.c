/* Each rule at its boundary: the last value that obeys it, and the first that does not. */
#include <stdio.h>

#include "support/support.h"

/* A byte takes 1 ns. A hop into S arrives 2 ns after it ends, and S forwards 5 + 1 ns later. */
#define NETWORK                                                                                    \
    "'integration_cycle_ns': 100, 'switch_delay_ns': 5, 'precision_ns': 1, 'nodes': ["             \
    "{'name': 'S', 'type': 'switch'}, {'name': 'T', 'type': 'switch'},"                            \
    "{'name': 'A', 'type': 'endpoint'}, {'name': 'B', 'type': 'endpoint'},"                        \
    "{'name': 'C', 'type': 'endpoint'}], 'links': ["                                               \
    "{'from': 'A', 'to': 'S', 'speed_mbps': 8000, 'delay_ns': 2},"                                 \
    "{'from': 'B', 'to': 'S', 'speed_mbps': 8000, 'delay_ns': 2},"                                 \
    "{'from': 'C', 'to': 'S', 'speed_mbps': 8000}, {'from': 'S', 'to': 'T', 'speed_mbps': 8000},"  \
    "{'from': 'A', 'to': 'T', 'speed_mbps': 8000}, {'from': 'C', 'to': 'T', 'speed_mbps': 8000},"  \
    "{'from': 'B', 'to': 'C', 'speed_mbps': 8000}]"
#define MESSAGE(name, to, period, more)                                                            \
    "{'name': '" name "', 'source': 'A', 'destinations': [" to "], 'wire_bytes': 10, "             \
    "'period_ns': " #period more "}"
#define M(more) MESSAGE("m", "'B'", 200, more)
#define MULTICAST(more) MESSAGE("m", "'B', 'C'", 200, more)
#define HOP(from, to, offset) "{'from': '" #from "', 'to': '" #to "', 'offset_ns': " #offset "},"
/* Each HOP ends with a comma, which `schedule_of` removes before a bracket. */
#define ENTRY(name, cycle, hops) "{'name': '" name "', 'cycle': " #cycle ", 'hops': [" hops "]},"
#define VIA_S(first, second) HOP(A, S, first) HOP(S, B, second)
#define PLAIN ENTRY("m", 0, VIA_S(0, 18))

typedef struct {
    const char *broken; /* the rules, in the order of ttg_rule */
    const char *messages, *entries;
    const char *settings, *claims, *pins; /* may be NULL */
} example;

static const example examples[] = {
    {"", M(""), PLAIN},
    {"", M(""), ENTRY("m", 1, HOP(S, B, 18) HOP(A, S, 0))},
    {"completeness", M(""), ENTRY("m", 2, VIA_S(0, 18))},
    {"completeness", M(""), ENTRY("m", -1, VIA_S(0, 18))},
    {"completeness", M(""), ""},
    {"completeness", M(""), PLAIN PLAIN},
    {"completeness", M(""), PLAIN ENTRY("other", 0, "")},

    {"route", M(""), ENTRY("m", 0, "")},
    {"route", M(""), ENTRY("m", 0, HOP(A, S, 0))},
    {"route", M(""), ENTRY("m", 0, HOP(S, B, 18))},
    {"route", M(""), ENTRY("m", 0, VIA_S(0, 18) HOP(A, B, 0))},
    {"route", M(""), ENTRY("m", 0, VIA_S(0, 18) HOP(S, B, 18))},
    {"route", M(""), ENTRY("m", 0, VIA_S(0, 18) HOP(S, T, 18))},
    {"route", M(""), ENTRY("m", 0, VIA_S(0, 18) HOP(S, C, 18))},
    {"route", M(""), ENTRY("m", 0, VIA_S(0, 18) HOP(S, A, 18))},
    {"route", M(""), ENTRY("m", 0, VIA_S(0, 50) HOP(A, T, 0) HOP(T, S, 20))},
    {"route precedence", M(""), ENTRY("m", 0, HOP(S, T, 0) HOP(T, S, 20) HOP(S, B, 50))},
    {"route", MULTICAST(""), ENTRY("m", 0, VIA_S(0, 18) HOP(B, C, 50))},
    {"", MULTICAST(""), ENTRY("m", 0, VIA_S(0, 18) HOP(A, T, 0) HOP(T, C, 16))},
    {"", M(", 'route': [['S', 'B'], ['A', 'S']]"), PLAIN},
    {"route", M(", 'route': [['A', 'T'], ['T', 'S'], ['S', 'B']]"), PLAIN},

    {"precedence", M(""), ENTRY("m", 0, VIA_S(0, 17))},
    {"", M(""), ENTRY("m", 0, VIA_S(0, 88))},
    {"compactness", M(""), ENTRY("m", 0, VIA_S(0, 89))},
    {"compactness", M(""), ENTRY("m", 1, VIA_S(-1, 18))},
    {"", M(""), ENTRY("m", 0, VIA_S(7, 25)), "'sync_window_ns': 7,"},
    {"compactness", M(""), ENTRY("m", 0, VIA_S(6, 25)), "'sync_window_ns': 7,"},
    {"", M(""), ENTRY("m", 1, VIA_S(7, 28)), "'tick_ns': 7,"},
    {"tick", M(""), ENTRY("m", 1, VIA_S(7, 29)), "'tick_ns': 7,"},

    {"", M(", 'release_ns': 105"), ENTRY("m", 1, VIA_S(5, 23))},
    {"release", M(", 'release_ns': 106"), ENTRY("m", 1, VIA_S(5, 23))},
    {"release", MULTICAST(", 'release_ns': 1"),
     ENTRY("m", 0, VIA_S(1, 19) HOP(A, T, 0) HOP(T, C, 16))},
    {"", M(", 'deadline_ns': 130"), ENTRY("m", 1, VIA_S(0, 18))},
    {"deadline", M(", 'deadline_ns': 129"), ENTRY("m", 1, VIA_S(0, 18))},
    {"deadline", MULTICAST(", 'deadline_ns': 30"), ENTRY("m", 0, VIA_S(0, 18) HOP(S, C, 21))},
    {"", M(", 'max_latency_ns': 30"), ENTRY("m", 0, VIA_S(4, 22))},
    {"latency", M(", 'max_latency_ns': 29"), ENTRY("m", 0, VIA_S(4, 22))},
    /* Each destination counts from the first hop of its own path. */
    {"", MULTICAST(", 'max_latency_ns': 30"),
     ENTRY("m", 0, VIA_S(0, 18) HOP(A, T, 50) HOP(T, C, 70))},
    {"latency", MULTICAST(", 'max_latency_ns': 30"),
     ENTRY("m", 0, VIA_S(0, 18) HOP(A, T, 50) HOP(T, C, 71))},

    {"", M("") "," MESSAGE("n", "'B'", 200, ""), PLAIN ENTRY("n", 0, VIA_S(10, 28))},
    {"contention", M("") "," MESSAGE("n", "'B'", 200, ""), PLAIN ENTRY("n", 0, VIA_S(9, 28))},
    {"", M("") "," MESSAGE("n", "'B'", 400, ""), PLAIN ENTRY("n", 3, VIA_S(0, 18))},
    {"contention", M("") "," MESSAGE("n", "'B'", 400, ""), PLAIN ENTRY("n", 2, VIA_S(0, 18))},
    {"contention", MESSAGE("m", "'B'", 99999989300, "") "," MESSAGE("n", "'B'", 99999993700, ""),
     PLAIN ENTRY("n", 12345, VIA_S(0, 18))},

    {"", M(""), PLAIN, .pins = PLAIN},
    {"", M(""), PLAIN, .pins = ENTRY("m", 0, HOP(S, B, 18)) ENTRY("gone", 7, HOP(X, Y, 1))},
    {"", M(""), PLAIN, .pins = ENTRY("m", 0, VIA_S(0, 18) HOP(S, T, 18) HOP(T, C, 40))},
    {"compatibility", M(""), PLAIN, .pins = ENTRY("m", 0, VIA_S(0, 18) HOP(S, T, 18))},
    {"compatibility", M(""), PLAIN, .pins = ENTRY("m", 1, "")},
    {"compatibility", M(""), PLAIN, .pins = ENTRY("m", 0, VIA_S(0, 19))},
    {"compatibility", M(""), PLAIN, .pins = ENTRY("m", 0, HOP(X, B, 0))},

    {"", M(""), PLAIN, .claims = "'makespan_ns': 28, 'gap_ns': 72,"},
    {"claim", M(""), PLAIN, .claims = "'makespan_ns': 27,"},
    {"claim", M(""), PLAIN, .claims = "'gap_ns': 73,"},
    {"claim", M(""), "{'name': 'm', 'cycle': 0, 'period_ns': 100, 'hops': [" VIA_S(0, 18) "]}"},
    {"claim", M(""),
     ENTRY("m", 0, HOP(A, S, 0) "{'from': 'S', 'to': 'B', 'offset_ns': 18, 'duration_ns': 9}")},

    /* No sum may wrap round into a valid one. */
    {"compactness deadline", M(""), ENTRY("m", 1, VIA_S(9223372036854775807, 9223372036854775807))},
    {"compactness release deadline latency", M(", 'max_latency_ns': 30"),
     ENTRY("m", 0, VIA_S(-9223372036854775807, 9223372036854775800))},
    {"completeness", M(""), ENTRY("m", 9223372036854775807, VIA_S(0, 18))},
};

static ttg_schedule *schedule_of(const char *claims, const char *entries) {
    char list[1024];
    snprintf(list, sizeof list, "[%s]", entries);
    for (char *comma; (comma = strstr(list, ",]"));)
        *comma = ' ';
    return test_schedule("'integration_cycle_ns': 100, %s 'messages': %s", claims ? claims : "",
                         list);
}

static ttg_verdict *judge(ttg_problem *problem, ttg_schedule *schedule, ttg_schedule *original) {
    ttg_verdict *verdict;
    ttg_status status = ttg_verify(problem, schedule, original, &verdict, NULL);
    ck_assert_ptr_nonnull(verdict);
    ck_assert_int_eq(status, verdict->violations.count ? TTG_NO : TTG_OK);
    ttg_schedule_free(original);
    ttg_schedule_free(schedule);
    ttg_problem_free(problem);
    return verdict;
}

static ttg_verdict *judge_example(example example) {
    return judge(test_problem(NETWORK ", %s 'messages': [%s]",
                              example.settings ? example.settings : "", example.messages),
                 schedule_of(example.claims, example.entries),
                 example.pins ? schedule_of(NULL, example.pins) : NULL);
}

START_TEST(each_rule_at_its_boundary) {
    ttg_verdict *verdict = judge_example(examples[_i]);
    char broken[200] = "", *end = broken;
    for (ttg_rule rule = 0; rule < TTG_RULES; rule++)
        for (int v = 0; v < verdict->violations.count; v++)
            if (verdict->violations.items[v].rule == rule) {
                end = stpcpy(stpcpy(end, end > broken ? " " : ""), ttg_rule_name(rule));
                break;
            }
    ck_assert_str_eq(broken, examples[_i].broken);
    ttg_verdict_free(verdict);
}
END_TEST

START_TEST(a_violation_has_its_messages_link_and_times) {
    ttg_verdict *verdict =
        judge_example((example){.messages = M("") "," MESSAGE("n", "'B'", 200, ""),
                                .entries = PLAIN ENTRY("n", 0, VIA_S(9, 28))});
    ck_assert_uint_eq(ttg_verdict_violation_count(verdict), 1);
    const ttg_violation *violation = verdict->violations.items;
    ck_assert_str_eq(violation->messages[0], "m");
    ck_assert_str_eq(violation->messages[1], "n");
    ck_assert_str_eq(violation->from, "A");
    ck_assert_str_eq(violation->to, "S");
    ck_assert_int_eq(violation->actual, 9);
    ck_assert_int_eq(violation->limit, 10);
    ck_assert_str_eq(ttg_verdict_rule(verdict, 0), "contention");
    ck_assert_ptr_null(ttg_verdict_text(verdict, 1));
    ttg_verdict_free(verdict);
}
END_TEST

/* Where the problem states none, any cycle that divides the periods is the schedule's to choose. */
START_TEST(the_schedule_may_choose_the_integration_cycle) {
    static const struct {
        const char *stated;
        int chosen;
        const char *broken;
    } cases[] = {{"", 200, NULL},
                 {"", 50, NULL},
                 {"", 150, "claim"},
                 {"'integration_cycle_ns': 100,", 50, "claim"}};
    for (int i = 0; i < TTG_COUNT(cases); i++) {
        ttg_verdict *verdict = judge(
            test_problem("%s %s, 'messages': [" M("") "]", cases[i].stated,
                         strchr(NETWORK, ',') + 1),
            test_schedule(
                "'integration_cycle_ns': %d, 'messages': [{'name': 'm', 'cycle': 0, 'hops': [" HOP(
                    A, S, 0) "{'from': 'S', 'to': 'B', 'offset_ns': 18}]}]",
                cases[i].chosen),
            NULL);
        ck_assert_pstr_eq(ttg_verdict_rule(verdict, 0), cases[i].broken);
        ttg_verdict_free(verdict);
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("verify");
    TCase *tests = tcase_create("rules");
    tcase_add_loop_test(tests, each_rule_at_its_boundary, 0, TTG_COUNT(examples));
    tcase_add_test(tests, a_violation_has_its_messages_link_and_times);
    tcase_add_test(tests, the_schedule_may_choose_the_integration_cycle);
    suite_add_tcase(suite, tests);
    return suite;
}
