#include "support/shared_bounds.h"

#include "bounds/multipliers.h"

void require_inside(const char *who, const ttg_problem *problem, const ttg_windows *windows,
                    const ttg_plan *plan) {
    REQUIRE(windows->stranded < 0, "%s strand message %d", who, windows->stranded);
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_reach *reach = &windows->reach[m];
        const ttg_placement *placement = &plan->placements.items[m];
        int taken = 0;
        bool inside =
            reach->first_cycle <= placement->cycle && placement->cycle <= reach->last_cycle;
        for (int i = reach->first; i < reach->first + reach->count; i++) {
            const ttg_window *w = &windows->hops.items[i];
            const ttg_hop *hop = ttg_plan_find(plan, m, w->link);
            ttg_time latest =
                ttg_window_latest(w, ttg_duration(problem, m, w->link), plan->makespan);
            inside &= hop ? w->earliest <= hop->offset && hop->offset <= latest : !w->sure;
            taken += hop != NULL;
        }
        REQUIRE(inside && taken == placement->hop_count,
                "%s exclude message %d of a valid schedule", who, m);
    }
}

ttg_windows *plain_windows(const ttg_question *question) {
    ttg_budget budget = fuzz_budget(100000);
    ttg_windows *windows;
    NEED(ttg_windows_create(question->instance, question->scope, question->basis, question->horizon,
                            &budget, &windows) == TTG_OK);
    return windows;
}

/* Any prices give a valid bound. Those on the ways into or out of one node give a strong one. */
static int choose_multipliers(const specimen *t, ttg_multiplier multipliers[MOST_MULTIPLIERS]) {
    const ttg_problem *problem = t->instance->problem;
    const ttg_node *node = &problem->nodes[choose(t, problem->node_count)];
    bool inward = choose(t, 2);
    int count = (int)ttg_min(MOST_MULTIPLIERS, inward ? node->in_count : node->out_count);
    for (int i = 0; i < count; i++)
        multipliers[i] = (ttg_multiplier){.link = (inward ? node->in : node->out)[i],
                                          .price = INT64_C(12) * (1 + choose(t, 3))};
    return count;
}

ttg_time require_dual_bound(const specimen *t, ttg_multiplier multipliers[MOST_MULTIPLIERS],
                            int *count) {
    *count = choose_multipliers(t, multipliers);
    ttg_question question = question_at(t, TTG_SCOPE_GLOBAL, choose(t, 2) ? 0 : TTG_NEVER);
    ttg_windows *windows = plain_windows(&question);
    ttg_budget budget = fuzz_budget(100000);
    ttg_time bound = 0;
    if (*count > 0 && windows->stranded < 0) {
        NEED(ttg_lagrangian_bound(t->instance, windows, question.horizon, multipliers, *count,
                                  &budget, &bound));
        require_bound(t, "the dual", TTG_SCOPE_GLOBAL, bound);
        REQUIRE(!t->best[0] || ttg_dual_refutes(t->instance, windows, multipliers, *count,
                                                t->optimum[0], &budget, NULL) == TTG_UNKNOWN,
                "the dual refutes the optimum");
    }
    ttg_windows_free(windows);
    return bound;
}
