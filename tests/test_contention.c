/* The sweeps of the rule `contention`, against unrolling and at scale. */
#include "base/random.h"
#include "model/limits.h"
#include "support/support.h"

enum { CYCLE = 1000 };

/* `count` messages over one link, on which a byte takes 1 ns. */
typedef struct {
    ttg_problem *problem;
    ttg_schedule *schedule;
} traffic;

static traffic create_traffic(int count) {
    traffic made = {ttg_problem_create(2, 1, count), ttg_schedule_create(CYCLE, count)};
    made.problem->integration_cycle = CYCLE;
    made.problem->nodes[0].name = "A";
    made.problem->nodes[1].name = "B";
    made.problem->links[0] = (ttg_link){0, 1, 8000, 0};
    return made;
}

static void set_frame(traffic traffic, int m, int64_t period, int64_t cycle, ttg_time offset,
                      int64_t bytes) {
    static int destination = 1;
    const char *name = ttg_arena_format(&traffic.problem->arena, "m%d", m);
    traffic.problem->messages[m] = (ttg_message){.name = name,
                                                 .destinations = &destination,
                                                 .destination_count = 1,
                                                 .wire_bytes = bytes,
                                                 .period = period * CYCLE,
                                                 .deadline = period * CYCLE,
                                                 .max_latency = TTG_NEVER};
    ttg_entry_hop *hop = TTG_NEW(&traffic.schedule->arena, ttg_entry_hop, 1);
    *hop = (ttg_entry_hop){"A", "B", offset, bytes};
    traffic.schedule->entries[m] = (ttg_entry){name, cycle, period * CYCLE, hop, 1};
}

/* Frees the traffic. */
static int count_violations(traffic traffic, int notes) {
    ttg_verdict *verdict;
    ck_assert_int_eq(ttg_problem_validate(traffic.problem, NULL), TTG_OK);
    ck_assert_int_le(ttg_verify(traffic.problem, traffic.schedule, NULL, &verdict, NULL), TTG_NO);
    ck_assert_int_eq(verdict->notes.count, notes);
    int count = verdict->violations.count;
    ttg_verdict_free(verdict);
    ttg_schedule_free(traffic.schedule);
    ttg_problem_free(traffic.problem);
    return count;
}

static bool clash_when_unrolled(const ttg_entry *a, const ttg_entry *b) {
    if (a->hops->offset >= b->hops->offset + b->hops->duration ||
        b->hops->offset >= a->hops->offset + a->hops->duration)
        return false;
    int64_t p = a->period / CYCLE, q = b->period / CYCLE;
    for (int64_t cycle = a->cycle; cycle < p * q; cycle += p)
        if (cycle % q == b->cycle)
            return true;
    return false;
}

/* Crowded links with few periods take the sweep by period, and the others the plain one. */
START_TEST(every_clash_is_listed_once) {
    static const int periods[] = {60, 40, 90, 24, 7, 1};
    ttg_random random = {(uint64_t)_i};
    int count = 2 + ttg_random_below(&random, 500), kinds = 1 + _i % TTG_COUNT(periods);
    int spread = _i % 5 == 0 ? 900 : 30;
    traffic traffic = create_traffic(count);
    int expected = 0;
    for (int m = 0; m < count; m++) {
        int period = periods[ttg_random_below(&random, kinds)];
        int cycle = ttg_random_below(&random, period), offset = ttg_random_below(&random, spread);
        set_frame(traffic, m, period, cycle, offset, 1 + ttg_random_below(&random, 20));
        for (int n = 0; n < m; n++)
            expected +=
                clash_when_unrolled(&traffic.schedule->entries[m], &traffic.schedule->entries[n]);
    }
    ck_assert_int_eq(count_violations(traffic, 0), expected);
}
END_TEST

/* Five billion pairs overlap in time, and one of them in its cycle too. */
START_TEST(many_frames_at_one_offset) {
    enum { COUNT = 100000 };
    traffic traffic = create_traffic(COUNT);
    for (int m = 0; m < COUNT; m++)
        set_frame(traffic, m, m % 2 ? 2 * COUNT : 3 * COUNT, m, 0, 10);
    traffic.schedule->entries[4].cycle = 2 * COUNT + 7;
    ck_assert_int_eq(count_violations(traffic, 0), 1);
}
END_TEST

START_TEST(a_flood_of_clashes_stops_at_the_limit) {
    enum { COUNT = 20000 };
    traffic traffic = create_traffic(COUNT);
    for (int m = 0; m < COUNT; m++)
        set_frame(traffic, m, 1, 0, 0, 10);
    ck_assert_int_eq(count_violations(traffic, 1), TTG_MAX_VIOLATIONS);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("contention");
    TCase *tests = tcase_create("sweeps");
    tcase_add_loop_test(tests, every_clash_is_listed_once, 0, 30);
    tcase_add_test(tests, many_frames_at_one_offset);
    tcase_add_test(tests, a_flood_of_clashes_stops_at_the_limit);
    suite_add_tcase(suite, tests);
    return suite;
}
