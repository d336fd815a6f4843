/* `repair` against trying every subset of the pins, and its parts by themselves. */
#include <stdlib.h>

#include "repair/ejection.h"
#include "repair/hitting_set.h"
#include "repair/moves.h"
#include "support/exhaustive.h"
#include "support/support.h"
#include "support/tiny.h"

enum { REPAIR_SEEDS = 60 };
enum { MOST_MESSAGES = 5 };

static ttg_time optimum_freeing(const ttg_instance *instance, unsigned freed) {
    ttg_role roles[MOST_MESSAGES];
    for (int m = 0; m < instance->stated->message_count; m++)
        roles[m] = freed >> m & 1 ? TTG_FREE : TTG_KEEP_PINS;
    ttg_relaxed relaxed;
    ck_assert(ttg_relax(instance, roles, &relaxed));
    ttg_instance *part = test_instance(relaxed.problem, &relaxed.original);
    ttg_time optimum = part->broken_pin ? EXHAUSTIVE_INFEASIBLE
                                        : exhaustive_optimum(part, TTG_SCOPE_GLOBAL, NULL, NULL);
    ttg_instance_free(part);
    ttg_relaxed_free(&relaxed);
    return optimum;
}

typedef struct {
    int count; /* -1 where freeing all is not enough, -2 where the search gave up */
    ttg_time makespan;
} best_repair;

static best_repair try_every_subset(const ttg_instance *instance, ttg_time horizon) {
    int messages = instance->stated->message_count;
    best_repair best = {-1, TTG_NEVER};
    for (int count = 0; best.count < 0 && count <= messages; count++)
        for (unsigned freed = 0; freed < 1u << messages; freed++) {
            if (__builtin_popcount(freed) != count)
                continue;
            ttg_time optimum = optimum_freeing(instance, freed);
            if (optimum == EXHAUSTIVE_GAVE_UP)
                return (best_repair){-2, 0};
            if (optimum <= horizon)
                best = (best_repair){count, ttg_min(best.makespan, optimum)};
        }
    return best;
}

/* An optimal schedule, spoilt: some messages are late, some frames have grown, one may be new. */
static ttg_schedule *spoilt_original(tiny_case *tiny, ttg_random *random) {
    ttg_plan *plan;
    exhaustive_optimum(tiny->instance, TTG_SCOPE_GLOBAL, NULL, &plan);
    if (!plan)
        return NULL;
    ttg_schedule *original = ttg_plan_to_schedule(tiny->instance, plan);
    for (ttg_entry *entry = original->entries; entry < original->entries + original->entry_count;
         entry++) {
        ttg_time delay =
            ttg_random_below(random, 3) ? 0 : ttg_random_between(random, 1, plan->makespan / 2 + 1);
        for (int h = 0; h < entry->hop_count; h++)
            entry->hops[h].offset += ttg_round_up(delay, tiny->problem->tick);
    }
    ttg_message *grown = &tiny->problem->messages[ttg_random_below(random, original->entry_count)];
    grown->wire_bytes += ttg_random_below(random, 3);
    original->entry_count -= ttg_random_below(random, 2);
    ttg_plan_free(plan);
    return original;
}

static void check_repair(const ttg_problem *problem, const ttg_schedule *original, ttg_time horizon,
                         best_repair best, int seed) {
    ttg_repairer *repairer = ttg_repairer_create();
    ttg_schedule *repaired;
    ttg_repairer_set_max_makespan(repairer, horizon);
    ttg_repairer_set_work_limit(repairer, 20);
    ttg_status status = ttg_repair(repairer, problem, original, &repaired, NULL);
    ck_assert_msg(status == (best.count < 0 ? TTG_NO : TTG_OK), "seed %d: status %d", seed, status);
    if (repaired)
        ck_assert_msg(repaired->moved_count == best.count &&
                          repaired->moved_lower_bound == best.count &&
                          repaired->makespan == best.makespan,
                      "seed %d: %d moves (at least %d) and %d ns, not %d and %d ns", seed,
                      repaired->moved_count, (int)repaired->moved_lower_bound,
                      (int)repaired->makespan, best.count, (int)best.makespan);
    ttg_schedule_free(repaired);
    ttg_repairer_free(repairer);
}

START_TEST(the_count_is_that_of_every_subset) {
    int outcomes[4] = {0}; /* hopeless, no move, one, more */
    for (int seed = 0; seed < REPAIR_SEEDS; seed++) {
        ttg_random random = {(uint64_t)seed};
        tiny_case tiny = tiny_of_kind((uint64_t)seed, (tiny_kind)_i, MOST_MESSAGES, seed % 3 == 0);
        ttg_schedule *spoilt = tiny.original ? NULL : spoilt_original(&tiny, &random);
        const ttg_schedule *original = spoilt ? spoilt : tiny.original;
        if (original) {
            ttg_instance *instance = test_instance(tiny.problem, original);
            ttg_time horizon =
                ttg_min(instance->integration_cycle,
                        optimum_freeing(instance, ~0u) + ttg_random_below(&random, 8) - 1);
            best_repair best =
                horizon < 0 ? (best_repair){-2, 0} : try_every_subset(instance, horizon);
            if (best.count > -2) {
                check_repair(tiny.problem, original, horizon, best, seed);
                outcomes[ttg_min(3, best.count + 1)]++;
            }
            ttg_instance_free(instance);
        }
        ttg_schedule_free(spoilt);
        tiny_free(&tiny);
    }
    for (int i = 0; i < TTG_COUNT(outcomes); i++)
        ck_assert_int_gt(outcomes[i], 0);
}
END_TEST

/* It checks each rule by itself, so its plans must pass the verifier without the pins. */
START_TEST(the_ejection_search_obeys_every_rule) {
    int found = 0, feasible = 0;
    for (uint64_t seed = 0; seed < 3 * REPAIR_SEEDS; seed++) {
        tiny_case tiny = tiny_of_kind(seed, (tiny_kind)_i, MOST_MESSAGES, true);
        ttg_instance *unpinned;
        ck_assert(ttg_instance_create(tiny.problem, NULL, tiny.instance->integration_cycle,
                                      &unpinned, NULL) == TTG_OK);
        ttg_time horizon =
            exhaustive_optimum(unpinned, TTG_SCOPE_GLOBAL, NULL, NULL) + (int)(seed % 4);
        bool freed[MOST_MESSAGES] = {false};
        ttg_plan *plan = NULL;
        ttg_ejection *ejection = ttg_ejection_create(
            tiny.instance, ttg_min(horizon, unpinned->integration_cycle), freed, seed);
        feasible += horizon < EXHAUSTIVE_INFEASIBLE;
        if (ttg_ejection_run(ejection, NULL, MOST_MESSAGES + 1, &(ttg_budget){.work = TTG_WORK_MS},
                             &plan) == TTG_OK) {
            test_assert_valid(unpinned, plan);
            ck_assert_int_le(plan->makespan, horizon);
            found++;
        }
        ttg_plan_free(plan);
        ttg_ejection_free(ejection);
        ttg_instance_free(unpinned);
        tiny_free(&tiny);
    }
    ck_assert_int_gt(10 * found, 9 * feasible);
}
END_TEST

static bool hits_all(const unsigned *cores, int count, unsigned set) {
    while (count > 0 && (cores[count - 1] & set))
        count--;
    return count == 0;
}

START_TEST(the_hitting_set_is_the_smallest) {
    enum { ELEMENTS = 11, MOST_CORES = 24 };
    for (uint64_t seed = 0; seed < 600; seed++) {
        ttg_random random = {seed};
        ttg_cores cores = {0};
        unsigned sets[MOST_CORES] = {0}, taken = 0;
        int count = ttg_random_below(&random, MOST_CORES), smallest = ELEMENTS;
        for (int c = 0; c < count; c++) {
            int members[ELEMENTS], size = 0;
            for (int draws = 2 + ttg_random_below(&random, 3); draws > 0; draws--)
                sets[c] |= 1u << ttg_random_below(&random, ELEMENTS);
            for (int e = 0; e < ELEMENTS; e++)
                if (sets[c] >> e & 1)
                    members[size++] = e;
            ck_assert(ttg_cores_add(&cores, members, size));
        }
        for (unsigned set = 0; set < 1u << ELEMENTS; set++)
            if (hits_all(sets, count, set))
                smallest = (int)ttg_min(smallest, __builtin_popcount(set));
        bool chosen[ELEMENTS], starved = seed % 3 == 0;
        ttg_hitting hitting;
        ttg_budget budget = {.work = starved ? (int64_t)seed * 5 : 100 * TTG_WORK_MS};
        ck_assert(ttg_hit_cores(&cores, ELEMENTS, &budget, chosen, &hitting));
        for (int e = 0; e < ELEMENTS; e++)
            taken |= (unsigned)chosen[e] << e;
        ck_assert(hits_all(sets, count, taken) && __builtin_popcount(taken) == hitting.size);
        ck_assert(hitting.least <= smallest && (starved || hitting.least == hitting.size));
        ttg_cores_free(&cores);
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("repair");
    TCase *tests = tcase_create("repair");
    tcase_set_timeout(tests, 120);
    tcase_add_loop_test(tests, the_count_is_that_of_every_subset, TINY_VERSION_1, TINY_VERSION_2);
    tcase_add_loop_test(tests, the_ejection_search_obeys_every_rule, TINY_VERSION_1,
                        TINY_VERSION_2);
    tcase_add_test(tests, the_hitting_set_is_the_smallest);
    suite_add_tcase(suite, tests);
    return suite;
}
