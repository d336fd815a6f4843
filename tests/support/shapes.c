#include "support/shapes.h"

#include <stdio.h>

#include "support/exhaustive.h"
#include "support/support.h"

#define ENDPOINTS "{'name': 'A', 'type': 'endpoint'}, {'name': 'B', 'type': 'endpoint'}"
#define SWITCH(name) ", {'name': '" name "', 'type': 'switch'}"
#define PATH(via)                                                                                  \
    "{'from': 'A', 'to': '" via "', 'speed_mbps': %d}, "                                           \
    "{'from': '" via "', 'to': 'B', 'speed_mbps': %d}"
#define ONE_PATH "'nodes': [" ENDPOINTS SWITCH("S") "], 'links': [" PATH("S") "]"
#define TWO_PATHS                                                                                  \
    "'nodes': [" ENDPOINTS SWITCH("S") SWITCH("T") "], 'links': [" PATH("S") "," PATH("T") "]"
#define MESSAGE "{'name': 'm%d', 'source': 'A', 'destinations': ['B'], 'wire_bytes': %d"
#define CYCLE "'integration_cycle_ns': 4000"

static int between(ttg_random *random, int least, int most) {
    return (int)ttg_random_between(random, least, most);
}

static int some_speed(ttg_random *random) {
    return between(random, 0, 2) ? 8000 : between(random, 7000, 9000);
}

/* Half of the cases pin m0's first hop. */
static tiny_case finish(ttg_random *random, ttg_problem *problem, ttg_time offset) {
    tiny_case tiny = {.problem = problem};
    if (between(random, 0, 1))
        tiny.original = test_schedule(CYCLE ", 'messages': [{'name': 'm0', 'cycle': 0, 'hops': ["
                                            "{'from': 'A', 'to': 'S', 'offset_ns': %d}]}]",
                                      (int)ttg_round_up(offset, problem->tick));
    tiny.instance = test_instance(problem, tiny.original);
    return tiny;
}

tiny_case shape_any(uint64_t seed) {
    return tiny_seeded(seed, 6, true);
}

tiny_case shape_any_2(uint64_t seed) {
    return tiny_of_kind(seed, TINY_VERSION_2, 5, true);
}

tiny_case shape_mirrored(uint64_t seed) {
    return tiny_of_kind(seed, TINY_MIRRORED, 5, true);
}

tiny_case shape_parallel(uint64_t seed) {
    ttg_random random = {seed};
    char messages[1024];
    int length = 0, count = between(&random, 3, 5), tick = between(&random, 1, 3), speeds[4];
    for (int m = 0; m < count; m++) {
        int size = between(&random, 40, 100), period = between(&random, 0, 4) ? 4000 : 8000;
        int release = between(&random, 0, 5) ? 0 : between(&random, 1, 40);
        length += snprintf(messages + length, sizeof messages - (size_t)length,
                           "%s" MESSAGE ", 'period_ns': %d, 'release_ns': %d}", m ? ", " : "", m,
                           size, period, release);
    }
    for (int l = 0; l < TTG_COUNT(speeds); l++)
        speeds[l] = some_speed(&random);
    ttg_problem *problem = test_problem(CYCLE ", 'tick_ns': %d, 'messages': [%s], " TWO_PATHS, tick,
                                        messages, speeds[0], speeds[1], speeds[2], speeds[3]);
    return finish(&random, problem, between(&random, 0, 60));
}

/* Sets m1's limit from the latency that it has in the earliest schedule. */
static void limit_latency(tiny_case *tiny, ttg_time shortfall) {
    ttg_plan *plan = NULL;
    exhaustive_optimum(tiny->instance, TTG_SCOPE_GLOBAL, NULL, &plan);
    if (plan) {
        const ttg_hop *hops = ttg_plan_hops(plan, 1);
        tiny->problem->messages[1].max_latency = hops[1].offset - hops[0].offset - shortfall +
                                                 ttg_duration(tiny->problem, 1, hops[1].link);
    }
    ttg_plan_free(plan);
}

tiny_case shape_overtaking(uint64_t seed) {
    ttg_random random = {seed};
    int large = between(&random, 500, 700), small = between(&random, 40, 100);
    int tick = between(&random, 1, 3), speed = some_speed(&random), room = 150;
    ttg_problem *problem =
        test_problem(CYCLE ", 'tick_ns': %d, 'messages': [" MESSAGE ", 'period_ns': 4000}, " MESSAGE
                           ", 'period_ns': 4000, 'deadline_ns': %d}, " MESSAGE
                           ", 'period_ns': 4000, 'release_ns': %d, 'deadline_ns': %d}], " ONE_PATH,
                     tick, 0, small, 1, large, 2 * (large + small) + room, 2, small, large / 2,
                     large + 2 * small + room, 8000, speed);
    tiny_case tiny = finish(&random, problem, 2500);
    limit_latency(&tiny, between(&random, 0, 1));
    return tiny;
}
