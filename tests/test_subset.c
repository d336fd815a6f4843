/* A subset has no schedule, and every smaller part of it has one: by exhaustive search. */
#include <stdlib.h>

#include "explain/subset.h"
#include "support/exhaustive.h"
#include "support/support.h"
#include "support/tiny.h"

enum { BATCHES = 4, BATCH = 250, MOST_MESSAGES = 5 };

static ttg_budget plenty(void) {
    return (ttg_budget){.work = 20000 * TTG_WORK_MS};
}

static void keep_pins(ttg_entry *entry, const bool *hops) {
    int count = 0;
    for (int h = 0; h < entry->hop_count; h++)
        if (hops[h])
            entry->hops[count++] = entry->hops[h];
    entry->hop_count = count;
}

/* The optimum of just these messages with just these demands, leaving out the one at `skipped`. */
static ttg_time optimum_of(const tiny_case *tiny, const ttg_subset *subset, int skipped) {
    ttg_problem *problem = ttg_problem_copy(tiny->problem);
    ttg_schedule *pins = tiny->original ? ttg_schedule_copy(tiny->original) : NULL;
    problem->integration_cycle = tiny->instance->integration_cycle;
    problem->message_count = 0;
    for (int i = 0, pinned = 0; i < subset->member_count; i++) {
        const ttg_subset_member *c = &subset->members[i];
        ttg_message message = problem->messages[c->message];
        message.route_length = c->demands & TTG_DEMAND_ROUTE ? message.route_length : 0;
        message.release = c->demands & TTG_DEMAND_RELEASE ? message.release : 0;
        message.deadline = c->demands & TTG_DEMAND_DEADLINE ? message.deadline : message.period;
        message.max_latency = c->demands & TTG_DEMAND_LATENCY ? message.max_latency : TTG_NEVER;
        message.max_skew.given &= (c->demands & TTG_DEMAND_SKEW) != 0;
        if (!(c->demands & TTG_DEMAND_COPIES)) {
            message.copies = 1;
            memset(message.planes, 0, sizeof message.planes);
        }
        if (i != skipped)
            problem->messages[problem->message_count++] = message;
        if (pins && i != skipped && c->demands & TTG_DEMAND_PIN) {
            const ttg_entry *entry = tiny->instance->streams[c->message].entry;
            pins->entries[pinned] = pins->entries[entry - tiny->original->entries];
            keep_pins(&pins->entries[pinned++], c->hops);
        }
        if (pins)
            pins->entry_count = pinned;
    }
    for (int n = 0; n < problem->node_count; n++) {
        problem->nodes[n].send_together = subset->node_demands[n] & TTG_DEMAND_TOGETHER;
        problem->nodes[n].in_order = subset->node_demands[n] & TTG_DEMAND_ORDER;
    }
    ck_assert(!ttg_problem_validate(problem, NULL));
    ttg_instance *instance = test_instance(problem, pins);
    ttg_time optimum = exhaustive_optimum(instance, TTG_SCOPE_GLOBAL, NULL, NULL);
    ttg_instance_free(instance);
    ttg_schedule_free(pins);
    ttg_problem_free(problem);
    return optimum;
}

static bool is_infeasible(const tiny_case *tiny, const ttg_subset *subset) {
    return optimum_of(tiny, subset, -1) == EXHAUSTIVE_INFEASIBLE;
}

static void assert_minimal(const tiny_case *tiny, ttg_subset *subset, int seed) {
    for (int n = 0; n < tiny->problem->node_count; n++)
        for (unsigned demand = 1, all = subset->node_demands[n]; demand <= all; demand *= 2) {
            subset->node_demands[n] = all & ~demand;
            ck_assert_msg(!(all & demand) || !is_infeasible(tiny, subset), "seed %d", seed);
            subset->node_demands[n] = all;
        }
    for (int i = 0; i < subset->member_count; i++) {
        ttg_subset_member *c = &subset->members[i];
        ck_assert_msg(optimum_of(tiny, subset, i) != EXHAUSTIVE_INFEASIBLE, "seed %d", seed);
        for (unsigned demand = 1, all = c->demands; demand <= all; demand *= 2) {
            c->demands = ttg_without_demand(all, demand);
            ck_assert_msg(c->demands == all || !is_infeasible(tiny, subset), "seed %d", seed);
            c->demands = all;
        }
        const ttg_entry *entry = tiny->instance->streams[c->message].entry;
        for (int h = 0; c->demands & TTG_DEMAND_PIN && h < entry->hop_count; h++) {
            bool pinned = c->hops[h];
            c->hops[h] = false;
            ck_assert_msg(!pinned || !is_infeasible(tiny, subset), "seed %d", seed);
            c->hops[h] = pinned;
        }
    }
}

/* A sync window that swallows the gap leaves several messages just short of room. */
static bool make_infeasible(tiny_case *tiny) {
    ttg_time optimum = exhaustive_optimum(tiny->instance, TTG_SCOPE_GLOBAL, NULL, NULL);
    if (optimum == EXHAUSTIVE_GAVE_UP || optimum == EXHAUSTIVE_INFEASIBLE)
        return optimum == EXHAUSTIVE_INFEASIBLE;
    tiny->problem->sync_window += tiny->instance->integration_cycle - optimum + 1;
    return exhaustive_optimum(tiny->instance, TTG_SCOPE_GLOBAL, NULL, NULL) ==
           EXHAUSTIVE_INFEASIBLE;
}

static const char *text_of(const ttg_subset *subset) {
    static char text[8192];
    char *end = text;
    for (int i = 0; i < subset->lines.count; i++)
        end = stpcpy(stpcpy(end, subset->lines.items[i]), "\n");
    return text;
}

START_TEST(a_subset_is_infeasible_and_minimal) {
    int several = 0, pinned = 0;
    for (int seed = _i * BATCH; seed < (_i + 1) * BATCH; seed++) {
        tiny_case tiny = _i % 2
                             ? tiny_of_kind((uint64_t)seed, TINY_VERSION_2, MOST_MESSAGES - 1, true)
                             : tiny_seeded((uint64_t)seed, MOST_MESSAGES, true);
        ttg_budget budget = plenty();
        ttg_subset *subset =
            make_infeasible(&tiny) ? ttg_find_infeasible_subset(tiny.instance, &budget) : NULL;
        if (subset) {
            ck_assert_msg(subset->minimal && is_infeasible(&tiny, subset), "seed %d", seed);
            ASSERT_CONTAINS(text_of(subset), "is minimal");
            assert_minimal(&tiny, subset, seed);
            if (subset->members[0].demands & TTG_DEMAND_PIN)
                ASSERT_CONTAINS(text_of(subset), "`ttgap repair ");
            several += subset->member_count > 1;
            pinned += (subset->members[0].demands & TTG_DEMAND_PIN) != 0;
        }
        ttg_subset_free(subset);
        tiny_free(&tiny);
    }
    ck_assert(several > BATCH / (_i % 2 ? 50 : 10) && pinned > BATCH / (_i % 2 ? 50 : 10));
}
END_TEST

START_TEST(a_spent_budget_leaves_a_true_subset_and_says_so) {
    for (int seed = 0; seed < BATCH; seed++) {
        tiny_case tiny = tiny_seeded((uint64_t)seed, MOST_MESSAGES, true);
        atomic_bool stop = seed % 2 == 1;
        ttg_budget budget = {.stop = &stop};
        ttg_subset *subset =
            make_infeasible(&tiny) ? ttg_find_infeasible_subset(tiny.instance, &budget) : NULL;
        if (subset) {
            ck_assert_msg(!subset->minimal && is_infeasible(&tiny, subset), "seed %d", seed);
            ASSERT_CONTAINS(text_of(subset), "not shown minimal");
        }
        ttg_subset_free(subset);
        tiny_free(&tiny);
    }
}
END_TEST

/* At 8000 Mbit/s a byte takes 1 ns. */
#define STAR                                                                                       \
    "'nodes': [{'name': 'S', 'type': 'switch'}, {'name': 'A', 'type': 'endpoint'},"                \
    "{'name': 'B', 'type': 'endpoint'}, {'name': 'C', 'type': 'endpoint'}], 'links': ["            \
    "{'from': 'A', 'to': 'S', 'speed_mbps': 8000}, {'from': 'B', 'to': 'S', 'speed_mbps': 8000},"  \
    "{'from': 'C', 'to': 'S', 'speed_mbps': 8000}], 'messages': ["                                 \
    "{'name': 'bystander', 'source': 'C', 'destinations': ['A'], 'period_ns': 100,"                \
    "'wire_bytes': 5, 'deadline_ns': 50},"                                                         \
    "{'name': 'x', 'source': 'A', 'destinations': ['C'], 'period_ns': 100, %s},"                   \
    "{'name': 'y', 'source': 'B', 'destinations': ['C'], 'period_ns': 100, %s}]"

static const struct {
    const char *x, *y, *words[3];
} stories[] = {
    {"'wire_bytes': 34",
     "'wire_bytes': 34, 'max_latency_ns': 99",
     {"S -> C is overloaded: 2 messages cannot avoid it, and need 102 ns of a cycle of 100 ns",
      "68 ns  of load", "these 2 messages"}},
    {"'wire_bytes': 10, 'deadline_ns': 29",
     "'wire_bytes': 10, 'deadline_ns': 29",
     {"most crowded on the link S -> C",
      "\"x\" takes 10 ns, starting between 10 ns and 19 ns, in cycle 0",
      "with a deadline of 29 ns"}},
    {"'wire_bytes': 10, 'release_ns': 81",
     "'wire_bytes': 10",
     {"it needs 20 ns, but no cycle that it may take leaves it more than 19 ns", "A -> S -> C",
      "released at 81 ns"}},
    {"'wire_bytes': 10, 'max_latency_ns': 19",
     "'wire_bytes': 10",
     {"\"x\" does not fit even alone", "it needs 20 ns, but its latency limit is 19 ns",
      "this message alone"}},
};

START_TEST(the_words_give_the_link_and_the_numbers) {
    ttg_problem *problem = test_problem(STAR, stories[_i].x, stories[_i].y);
    ttg_instance *instance = test_instance(problem, NULL);
    ttg_budget budget = plenty();
    ttg_subset *subset = ttg_find_infeasible_subset(instance, &budget);
    const char *text = text_of(subset);
    for (int i = 0; i < TTG_COUNT(stories[_i].words); i++)
        ASSERT_CONTAINS(text, stories[_i].words[i]);
    ck_assert(!strstr(text, "bystander") && !strstr(text, "99 ns"));
    ttg_subset_free(subset);
    ttg_instance_free(instance);
    ttg_problem_free(problem);
}
END_TEST

#define END(name) "{'name': '" name "', 'type': 'endpoint'},"
#define SWITCH(name, more) "{'name': '" name "', 'type': 'switch'" more "},"
#define WIRE(from, to) "{'from': '" from "', 'to': '" to "', 'speed_mbps': 8000},"
#define SENT(name, from, to, more)                                                                 \
    "{'name': '" name "', 'source': '" from "', 'destinations': [" to "], " more "},"
#define SMALL "'period_ns': 100, 'wire_bytes': 10"

/* Each list ends with a comma. `last` is in the last line. */
static const struct {
    const char *nodes, *links, *messages, *words[2], *last;
} demands[] = {
    {END("A") END("B") SWITCH("S1", "") SWITCH("S2", "") SWITCH("S3", ""),
     WIRE("A", "S1") WIRE("A", "S2") WIRE("S1", "S3") WIRE("S2", "S3") WIRE("S3", "B"),
     SENT("x", "A", "'B'", SMALL ", 'copies': 2"),
     {"both copies of \"x\" must pass S3 to reach B", "in 2 copies, on separate routes"},
     "minimal"},
    {END("A") END("B") SWITCH("S", ""),
     WIRE("A", "B") WIRE("A", "S") WIRE("S", "B"),
     SENT("x", "A", "'B'", SMALL ", 'copies': 3"),
     {"all 3 copies of \"x\" must pass the link A -> B or S", "only 2 separate paths"},
     "minimal"},
    {END("A") END("B") SWITCH("S1", ", 'plane': 'P'") SWITCH("S2", ", 'plane': 'Q'"),
     WIRE("A", "S1") WIRE("A", "S2") WIRE("S1", "B"),
     SENT("x", "A", "'B'", SMALL ", 'planes': ['P', 'Q']"),
     {"its plane \"Q\" does not reach its destination B", "on the planes \"P\", \"Q\""},
     "minimal"},
    /* Each destination has two paths, but three switches cannot be dealt to two copies in pairs. */
    {END("A") END("B") END("C") END("D") SWITCH("S1", "") SWITCH("S2", "") SWITCH("S3", ""),
     WIRE("A", "S1") WIRE("A", "S2") WIRE("A", "S3") WIRE("B", "S1") WIRE("B", "S2") WIRE("C", "S2")
         WIRE("C", "S3") WIRE("D", "S3") WIRE("D", "S1"),
     SENT("x", "A", "'B', 'C', 'D'", SMALL ", 'copies': 2"),
     {"cannot reach all its destinations on separate routes", "two of them share S1 or S2 or S3"},
     "minimal"},
    /* Whole ticks cannot make up for one link's delay. */
    {END("A") END("B") SWITCH("S", ""),
     "{'from': 'A', 'to': 'B', 'speed_mbps': 8000, 'delay_ns': 5}," WIRE("A", "S") WIRE("S", "B"),
     SENT("x", "A", "'B'", SMALL ", 'copies': 2, 'max_skew_ns': 4"),
     {"cannot arrive within 4 ns of each other", "with a skew limit of 4 ns"},
     "minimal"},
    /* y holds S -> B when x must leave for C, and z holds S -> C afterwards. */
    {END("A") END("B") END("C") END("D") END("E") SWITCH("S", ", 'send_together': true"),
     WIRE("A", "S") WIRE("B", "S") WIRE("C", "S") WIRE("D", "S") WIRE("E", "S"),
     SENT("x", "A", "'B', 'C'", SMALL ", 'deadline_ns': 30")
         SENT("y", "D", "'B'", SMALL ", 'deadline_ns': 20")
             SENT("z", "E", "'C'", SMALL ", 'release_ns': 10, 'deadline_ns': 30"),
     {"these 3 messages", "where S sends a frame on all its ports at once"},
     "minimal"},
    /* z makes y come as early as x, which has to leave first. */
    {END("A") END("B") END("C") SWITCH("S", ", 'in_order': true"),
     WIRE("A", "S") WIRE("B", "S") WIRE("C", "S"),
     SENT("x", "A", "'C'", SMALL ", 'deadline_ns': 20")
         SENT("y", "B", "'C'", SMALL ", 'deadline_ns': 30")
             SENT("z", "B", "'A'", SMALL ", 'release_ns': 10, 'deadline_ns': 30"),
     {"these 3 messages", "where S sends frames in the order in which they came"},
     "minimal"},
    {END("A") END("B") SWITCH("S", ""),
     WIRE("A", "S") WIRE("S", "B"),
     SENT("x", "A", "'B'", "'period_ns': 400, 'wire_bytes': 60"),
     {"it needs 120 ns", "A -> S -> B"},
     "The one-cycle rule makes this problem infeasible"},
    {END("A") END("B") SWITCH("S", ""),
     WIRE("A", "S") WIRE("S", "B"),
     SENT("x", "A", "'B'", "'period_ns': 100, 'wire_bytes': 40")
         SENT("y", "A", "'B'", "'period_ns': 100, 'wire_bytes': 40"),
     {"is overloaded", "80 ns  of load"},
     "The one-cycle rule takes part"},
    {END("A") END("B"),
     WIRE("A", "B"),
     SENT("x", "A", "'B'", "'period_ns': 100, 'wire_bytes': 60")
         SENT("y", "A", "'B'", "'period_ns': 100, 'wire_bytes': 60"),
     {"is overloaded", "120 ns  of load"},
     "minimal"},
};

#define UNENDED(list) (int)strlen(list) - 1, list

START_TEST(the_words_name_the_demand_that_cannot_be_met) {
    ttg_problem *problem = test_problem(
        "{'format': 'ttgap-problem', 'version': 2, 'integration_cycle_ns': 100, 'tick_ns': 10,"
        "'nodes': [%.*s], 'links': [%.*s], 'messages': [%.*s]}",
        UNENDED(demands[_i].nodes), UNENDED(demands[_i].links), UNENDED(demands[_i].messages));
    ttg_instance *instance = test_instance(problem, NULL);
    ck_assert_int_eq(exhaustive_optimum(instance, TTG_SCOPE_GLOBAL, NULL, NULL),
                     EXHAUSTIVE_INFEASIBLE);
    ttg_budget budget = plenty();
    ttg_subset *subset = ttg_find_infeasible_subset(instance, &budget);
    for (int i = 0; i < TTG_COUNT(demands[_i].words); i++)
        ASSERT_CONTAINS(text_of(subset), demands[_i].words[i]);
    ASSERT_CONTAINS(subset->lines.items[subset->lines.count - 1], demands[_i].last);
    ttg_subset_free(subset);
    ttg_instance_free(instance);
    ttg_problem_free(problem);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("subset");
    TCase *tests = tcase_create("subset");
    tcase_set_timeout(tests, 300);
    tcase_add_loop_test(tests, a_subset_is_infeasible_and_minimal, 0, BATCHES);
    tcase_add_test(tests, a_spent_budget_leaves_a_true_subset_and_says_so);
    tcase_add_loop_test(tests, the_words_give_the_link_and_the_numbers, 0, TTG_COUNT(stories));
    tcase_add_loop_test(tests, the_words_name_the_demand_that_cannot_be_met, 0, TTG_COUNT(demands));
    suite_add_tcase(suite, tests);
    return suite;
}
