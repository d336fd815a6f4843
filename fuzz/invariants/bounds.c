/* Each bound by itself, so that a stronger one cannot hide its fault. */
#include "bounds/load.h"
#include "bounds/multipliers.h"
#include "invariants/trial.h"

enum { MOST_SHARES = 5, SPAN = 12, MOST_TOLLS = 4 };

static void require_inside(const char *who, const ttg_problem *problem, const ttg_windows *windows,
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

static ttg_windows *plain_windows(const ttg_question *question) {
    ttg_budget budget = fuzz_budget(100000);
    ttg_windows *windows;
    NEED(ttg_windows_create(question->instance, question->scope, question->basis, question->horizon,
                            &budget, &windows) == TTG_OK);
    return windows;
}

static void check_load(const trial *t, ttg_scope scope, const ttg_windows *windows) {
    ttg_budget budget = fuzz_budget(choose(t, 2) ? 1 : 100000);
    ttg_bottleneck bottleneck;
    NEED(ttg_find_bottleneck(t->instance, windows, &budget, &bottleneck));
    require_bound(t, "the bottleneck", scope, bottleneck.bound);
}

void check_windows(const trial *t) {
    const ttg_problem *problem = t->instance->problem;
    ttg_scope scope = choose_scope(t);
    ttg_question question = question_at(t, scope, choose(t, 2) ? 0 : TTG_NEVER);
    ttg_budget budget = fuzz_budget(2000);
    ttg_windows *plain = plain_windows(&question), *narrowed = NULL;
    ttg_status status = ttg_narrow(&question, &budget, &narrowed);
    if (status != TTG_OK)
        require_answer(t, "narrowing", &question, status, NULL);
    if (t->best[scope]) {
        require_inside("the windows", problem, plain, t->best[scope]);
        if (t->basis && t->basis->makespan <= question.horizon)
            require_inside("the windows", problem, plain, t->basis);
        if (narrowed)
            require_inside("the narrowed windows", problem, narrowed, t->best[scope]);
    }
    if (plain->stranded < 0)
        check_load(t, scope, plain);
    ttg_windows_free(plain);
    ttg_windows_free(narrowed);
}

/* The least load of the busiest cycle over every choice of cycles, if that is below `best`. */
static ttg_time least_peak(const ttg_load_term *shares, int count, ttg_time loads[SPAN],
                           ttg_time best) {
    ttg_time peak = 0;
    for (int cycle = 0; cycle < SPAN; cycle++)
        peak = ttg_max(peak, loads[cycle]);
    if (count == 0 || peak >= best)
        return ttg_min(peak, best);
    for (int64_t first = 0; first < shares->period; first++) {
        if (!(shares->cycles >> first & 1))
            continue;
        for (int64_t cycle = first; cycle < SPAN; cycle += shares->period)
            loads[cycle] += shares->weight;
        best = least_peak(shares + 1, count - 1, loads, best);
        for (int64_t cycle = first; cycle < SPAN; cycle += shares->period)
            loads[cycle] -= shares->weight;
    }
    return best;
}

void check_peak(const trial *t) {
    static const int periods[] = {1, 2, 2, 3, 3, 4, 6, SPAN};
    ttg_load_term shares[MOST_SHARES];
    int count = 1 + choose(t, MOST_SHARES);
    for (int i = 0; i < count; i++) {
        int period = periods[choose(t, TTG_COUNT(periods))];
        uint64_t all = ttg_all_cycles(period), some = all & (uint64_t)choose(t, 256);
        shares[i] =
            (ttg_load_term){i, 1 + choose(t, 24), period, some && choose(t, 2) ? some : all};
    }
    ttg_time truth = least_peak(shares, count, (ttg_time[SPAN]){0}, TTG_NEVER);
    ttg_budget budget = fuzz_budget(1000);
    ttg_packer *packer = ttg_packer_create();
    NEED(packer);
    for (int pass = 0; pass < 2; pass++) { /* the second is answered from the packer's memory */
        ttg_time load = ttg_find_peak(packer, shares, count, &budget).load;
        REQUIRE(load <= truth, "a peak of %" PRId64 " is claimed, but %" PRId64 " is possible",
                load, truth);
    }
    ttg_packer_free(packer);
}

/* The refuter does not split on the cycles of such a message, so it may find no answer. */
static bool has_many_cycles(const ttg_instance *instance) {
    bool found = false;
    for (int m = 0; m < instance->problem->message_count; m++)
        found |= instance->streams[m].period > 64;
    return found;
}

static void ask_refuter(const trial *t, const ttg_question *question) {
    bool complete = !has_many_cycles(t->instance);
    ttg_budget budget = fuzz_budget(complete ? 500000 : 5000);
    ttg_proof *proof = NULL;
    ttg_plan *plan = NULL;
    ttg_status answer = ttg_decide(question, &budget, &proof, &plan);
    require_answer(t, "the refuter", question, answer, plan);
    /* It verifies its own plans, so a rule that it has lost shows only as a missing answer. */
    REQUIRE(answer != TTG_UNKNOWN || !complete, "the refuter finds no answer");
    if (answer == TTG_NO)
        require_proof(t, "the refuter", proof);
    ttg_proof_free(proof);
    ttg_plan_free(plan);
}

void check_refuter(const trial *t) {
    ttg_scope scope = choose_scope(t);
    for (ttg_time slack = t->best[scope] ? -1 : 0; slack <= 0; slack++) {
        ttg_question question = question_at(t, scope, slack);
        ask_refuter(t, &question);
    }
}

/* Any prices give a valid bound. Those on the ways into or out of one node give a strong one. */
static int choose_tolls(const trial *t, ttg_multiplier multipliers[MOST_TOLLS]) {
    const ttg_problem *problem = t->instance->problem;
    const ttg_node *node = &problem->nodes[choose(t, problem->node_count)];
    bool inward = choose(t, 2);
    int count = (int)ttg_min(MOST_TOLLS, inward ? node->in_count : node->out_count);
    for (int i = 0; i < count; i++)
        multipliers[i] = (ttg_multiplier){.link = (inward ? node->in : node->out)[i],
                                          .price = INT64_C(12) * (1 + choose(t, 3))};
    return count;
}

void check_dual(const trial *t) {
    ttg_multiplier multipliers[MOST_TOLLS];
    int count = choose_tolls(t, multipliers);
    ttg_question question = question_at(t, TTG_SCOPE_GLOBAL, choose(t, 2) ? 0 : TTG_NEVER);
    ttg_windows *windows = plain_windows(&question);
    ttg_budget budget = fuzz_budget(100000);
    ttg_time bound = 0;
    if (count > 0 && windows->stranded < 0) {
        NEED(ttg_lagrangian_bound(t->instance, windows, question.horizon, multipliers, count,
                                  &budget, &bound));
        require_bound(t, "the dual", TTG_SCOPE_GLOBAL, bound);
        REQUIRE(!t->best[0] || ttg_dual_refutes(t->instance, windows, multipliers, count,
                                                t->optimum[0], &budget, NULL) == TTG_UNKNOWN,
                "the dual refutes the optimum");
    }
    if (bound > 0)
        ask_refuter(
            t, &(ttg_question){t->instance, TTG_SCOPE_GLOBAL, NULL, bound - 1, multipliers, count});
    ttg_windows_free(windows);
}
