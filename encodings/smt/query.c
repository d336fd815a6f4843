/* Relax and refine: a link's contention is stated only once a model violates it. Leaving rules out
 * admits more schedules, so a refutation holds at any stage; a model counts once it is verified. */
#include "encodings/smt/query.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "encodings/smt/constraints.h"
#include "encodings/smt/counting_cuts.h"
#include "encodings/smt/disjunctions.h"
#include "encodings/smt/value_precedence.h"
#include "encodings/smt/worker.h"
#include "lcg/lcg.h"
#include "model/verify.h"

#define CONTEXT_WORK (5 * TTG_WORK_MS)
#define NARROWING_WORK (100 * TTG_WORK_MS)
enum {
    WORK_PER_RLIMIT = 150,
    LEAST_CONFLICTS = 100,  /* in one check, so that starting it is not all that it does */
    POSITION_CUT_LINKS = 2, /* refinement takes the busiest first; on others they only cost */
    ROUND_STATEMENTS = 200  /* a round of refinement goes on to further links below this many */
};

struct ttg_query {
    ttg_formula *formula; /* NULL where narrowing has already said no */
    Z3_solver solver;
    ttg_query_options options;
    bool *contended; /* the links whose contention is stated */
    int contended_count;
    int asserted;          /* the statements that the solver has */
    uint32_t rlimit;       /* Z3's count of its work, as last charged */
    int64_t conflict_work; /* what a conflict cost in the last round */
};

static void set_option(const ttg_query *query, const char *name, unsigned value, bool is_flag) {
    Z3_context z3 = query->formula->z3;
    Z3_params params = Z3_mk_params(z3);
    Z3_params_inc_ref(z3, params);
    if (is_flag)
        Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, name), value != 0);
    else
        Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, name), value);
    Z3_solver_set_params(z3, query->solver, params);
    Z3_params_dec_ref(z3, params);
}

/* Charges Z3's own count of its work, which is the same in every run. */
static int64_t charge(ttg_query *query, ttg_budget *budget) {
    Z3_context z3 = query->formula->z3;
    Z3_stats stats = Z3_solver_get_statistics(z3, query->solver);
    Z3_stats_inc_ref(z3, stats);
    uint32_t before = query->rlimit;
    for (unsigned i = 0; i < Z3_stats_size(z3, stats); i++)
        if (strcmp(Z3_stats_get_key(z3, stats, i), "rlimit count") == 0)
            query->rlimit = Z3_stats_is_uint(z3, stats, i)
                                ? Z3_stats_get_uint_value(z3, stats, i)
                                : (uint32_t)(uint64_t)Z3_stats_get_double_value(z3, stats, i);
    Z3_stats_dec_ref(z3, stats);
    int64_t work = ((int64_t)(uint32_t)(query->rlimit - before) + 1) * WORK_PER_RLIMIT;
    ttg_spend(budget, work);
    return work;
}

static void contend(ttg_query *query, int link) {
    query->contended[link] = true;
    ttg_state_disjunctions(query->formula, link);
    if (query->contended_count++ < POSITION_CUT_LINKS &&
        query->options.techniques & TTG_POSITION_CUTS)
        ttg_state_position_cuts(query->formula, link);
}

static bool has_collision(const ttg_formula *formula, const ttg_plan *plan, int link) {
    ttg_smt_hops hops = formula->on_link[link];
    for (int i = 0; i < hops.count; i++)
        for (int j = i + 1; j < hops.count; j++)
            if (ttg_breaks_disjunction(formula, plan, hops.items[i], hops.items[j]))
                return true;
    return false;
}

/* The busiest link without contention where the plan has a collision, or -1. */
static int find_collision(const ttg_query *query, const ttg_plan *plan) {
    int busiest = -1;
    int64_t most = -1;
    for (int link = 0; link < query->formula->problem->link_count; link++) {
        int64_t load = ttg_expected_load(query->formula, link);
        if (load > most && !query->contended[link] && has_collision(query->formula, plan, link)) {
            most = load;
            busiest = link;
        }
    }
    return busiest;
}

/* Rules out some of the plan's collisions, enough to be worth a round; false without any. */
static bool refine(ttg_query *query, const ttg_plan *plan) {
    int before = query->contended_count;
    int enough = query->formula->statements.count + ROUND_STATEMENTS;
    while (query->formula->statements.count < enough) {
        int link = find_collision(query, plan);
        if (link < 0)
            break;
        contend(query, link);
    }
    return query->contended_count > before;
}

static ttg_status find_windows(const ttg_question *question, bool narrow, ttg_budget *budget,
                               ttg_windows **windows) {
    ttg_status status = TTG_UNKNOWN;
    ttg_budget allowance = {.work = NARROWING_WORK};
    if (narrow)
        status = ttg_narrow(question, &allowance, windows);
    ttg_spend(budget, NARROWING_WORK - allowance.work);
    allowance.work = INT64_MAX;
    if (status == TTG_UNKNOWN)
        status = ttg_windows_create(question->instance, question->scope, question->basis,
                                    question->horizon, &allowance, windows);
    ttg_spend(budget, INT64_MAX - allowance.work);
    ttg_worker_require(status != TTG_FAILURE);
    return status;
}

static bool state_cube(ttg_query *query, ttg_budget *budget) {
    const ttg_instance *instance = query->formula->question.instance;
    ttg_question any = {.instance = instance, .horizon = instance->integration_cycle};
    ttg_windows *plain = NULL;
    if (find_windows(&any, false, budget, &plain) != TTG_OK)
        return false;
    if (plain->stranded < 0)
        ttg_state_cube(query->formula, plain, query->options.cube);
    ttg_windows_free(plain);
    return true;
}

static void state_relaxation(ttg_query *query) {
    ttg_formula *formula = query->formula;
    unsigned techniques = query->options.techniques;
    for (int message = 0; message < formula->problem->message_count; message++)
        ttg_state_message(formula, message);
    if (techniques & TTG_SYMMETRY)
        ttg_state_symmetry(formula);
    for (int link = 0; link < formula->problem->link_count; link++) {
        if (techniques & TTG_LOAD_CUTS)
            ttg_state_load_cuts(formula, link);
        if (!(techniques & TTG_LAZY_CONTENTION))
            contend(query, link);
    }
}

static bool encode(ttg_query *query, const ttg_question *question, const ttg_windows *windows,
                   ttg_budget *budget) {
    ttg_formula *formula = query->formula = ttg_formula_create(question, windows);
    ttg_spend(budget, CONTEXT_WORK);
    if (query->options.techniques & TTG_WITNESSES) {
        formula->witnesses = Z3_mk_ast_map(formula->z3);
        Z3_ast_map_inc_ref(formula->z3, formula->witnesses);
    }
    if (ttg_count_rivals(formula) > TTG_MOST_RIVALS ||
        (query->options.cube.count > 1 && !state_cube(query, budget)))
        return false;
    query->contended = TTG_NEW(&formula->arena, bool, formula->problem->link_count);
    ttg_worker_require(query->contended);
    state_relaxation(query);
    /* This logic is bit-vectors and pseudo-Booleans on the incremental SAT core. */
    query->solver = Z3_mk_solver_for_logic(formula->z3, Z3_mk_string_symbol(formula->z3, "QF_FD"));
    Z3_solver_inc_ref(formula->z3, query->solver);
    set_option(query, "ctrl_c", false, true);
    /* Inprocessing would start anew with each check, and cost several times the search. */
    set_option(query, "simplify.delay", INT_MAX, false);
    set_option(query, "random_seed", query->options.seed, false);
    return true;
}

ttg_query *ttg_query_create(const ttg_question *question, ttg_query_options options,
                            ttg_budget *budget) {
    ttg_query *query = calloc(1, sizeof *query);
    ttg_worker_require(query);
    query->options = options;
    query->conflict_work = TTG_WORK_MS / 10;
    ttg_windows *windows = NULL;
    ttg_status status =
        find_windows(question, (options.techniques & TTG_NARROWING) != 0, budget, &windows);
    bool ready =
        status == TTG_NO ||
        (status == TTG_OK && (windows->stranded >= 0 || encode(query, question, windows, budget)));
    ttg_windows_free(windows);
    if (!ready)
        ttg_query_free(query);
    return ready ? query : NULL;
}

void ttg_query_free(ttg_query *query) {
    if (!query)
        return;
    if (query->solver)
        Z3_solver_dec_ref(query->formula->z3, query->solver);
    ttg_formula_free(query->formula);
    free(query);
}

/* A solver that its rlimit has cancelled cannot be trusted again. One that stops at a count of
 * conflicts can, and keeps what it has learnt; so the budget is turned into such a count. */
static Z3_lbool check(ttg_query *query, ttg_budget *budget) {
    ttg_formula *formula = query->formula;
    bool grown = query->asserted < formula->statements.count;
    for (; query->asserted < formula->statements.count; query->asserted++)
        Z3_solver_assert(formula->z3, query->solver,
                         formula->statements.items[query->asserted].term);
    int64_t conflicts = ttg_max(LEAST_CONFLICTS, budget->work / query->conflict_work);
    conflicts = ttg_min(conflicts, INT_MAX);
    set_option(query, "max_conflicts", (unsigned)conflicts, false);
    Z3_lbool answer = Z3_solver_check(formula->z3, query->solver);
    int64_t work = charge(query, budget);
    if (answer == Z3_L_UNDEF &&
        !strstr(Z3_solver_get_reason_unknown(formula->z3, query->solver), "conflicts"))
        ttg_worker_quit(TTG_WORKER_FAULT);
    /* A check that also blasts new statements would overstate the cost of a conflict. */
    if (answer == Z3_L_UNDEF && !grown)
        query->conflict_work = ttg_max(1, work / conflicts);
    return answer;
}

static ttg_plan *take_model(const ttg_query *query) {
    Z3_context z3 = query->formula->z3;
    Z3_model model = Z3_solver_get_model(z3, query->solver);
    Z3_model_inc_ref(z3, model);
    ttg_plan *plan = ttg_formula_plan(query->formula, model);
    Z3_model_dec_ref(z3, model);
    return plan;
}

static void verify(const ttg_question *question, const ttg_plan *plan) {
    ttg_status status = ttg_verify_plan(question->instance, plan, NULL);
    ttg_worker_require(status != TTG_FAILURE);
    if (status != TTG_OK || plan->makespan > question->horizon)
        ttg_worker_quit(TTG_WORKER_FAULT);
}

ttg_status ttg_query_run(ttg_query *query, ttg_budget *budget, ttg_plan **plan) {
    if (!query->formula)
        return TTG_NO;
    while (budget->work > 0) {
        Z3_lbool answer = check(query, budget);
        if (answer == Z3_L_FALSE)
            return TTG_NO;
        if (answer == Z3_L_UNDEF)
            continue;
        ttg_plan *model = take_model(query);
        if (!refine(query, model)) {
            verify(&query->formula->question, model);
            *plan = model;
            return TTG_OK;
        }
        ttg_plan_free(model);
    }
    return TTG_UNKNOWN;
}
