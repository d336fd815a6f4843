#include "encodings/smt/sat.h"

#include <limits.h>
#include <string.h>

#include "encodings/smt/terms.h"
#include "encodings/smt/tuning.h"
#include "encodings/smt/worker.h"

static void set_option(const ttg_sat *sat, const char *name, unsigned value, bool is_flag) {
    Z3_context z3 = sat->formula->z3;
    Z3_params params = Z3_mk_params(z3);
    Z3_params_inc_ref(z3, params);
    if (is_flag)
        Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, name), value != 0);
    else
        Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, name), value);
    Z3_solver_set_params(z3, sat->solver, params);
    Z3_params_dec_ref(z3, params);
}

void ttg_sat_init(ttg_sat *sat, ttg_formula *formula, unsigned seed) {
    Z3_context z3 = formula->z3;
    *sat = (ttg_sat){.formula = formula,
                     .solver = Z3_mk_solver_for_logic(z3, Z3_mk_string_symbol(z3, "QF_FD")),
                     .conflict_work = SMT_FIRST_CONFLICT_WORK};
    Z3_solver_inc_ref(z3, sat->solver);
    set_option(sat, "ctrl_c", false, true);
    /* Inprocessing would start anew with each check, and cost several times the search. */
    set_option(sat, "simplify.delay", INT_MAX, false);
    set_option(sat, "random_seed", seed, false);
}

void ttg_sat_free(ttg_sat *sat) {
    if (sat->solver)
        Z3_solver_dec_ref(sat->formula->z3, sat->solver);
    *sat = (ttg_sat){0};
}

/* Charges Z3's own count of its work, which is the same in every run. */
static int64_t charge(ttg_sat *sat, ttg_budget *budget) {
    Z3_context z3 = sat->formula->z3;
    Z3_stats stats = Z3_solver_get_statistics(z3, sat->solver);
    Z3_stats_inc_ref(z3, stats);
    uint32_t before = sat->rlimit;
    for (unsigned i = 0; i < Z3_stats_size(z3, stats); i++)
        if (strcmp(Z3_stats_get_key(z3, stats, i), "rlimit count") == 0)
            sat->rlimit = Z3_stats_is_uint(z3, stats, i)
                              ? Z3_stats_get_uint_value(z3, stats, i)
                              : (uint32_t)(uint64_t)Z3_stats_get_double_value(z3, stats, i);
    Z3_stats_dec_ref(z3, stats);
    int64_t work = ((int64_t)(uint32_t)(sat->rlimit - before) + 1) * SMT_WORK_PER_RLIMIT;
    ttg_spend(budget, work);
    return work;
}

static ttg_plan *take_model(const ttg_sat *sat) {
    Z3_context z3 = sat->formula->z3;
    Z3_model model = Z3_solver_get_model(z3, sat->solver);
    Z3_model_inc_ref(z3, model);
    ttg_plan *plan = ttg_formula_plan(sat->formula, model);
    Z3_model_dec_ref(z3, model);
    return plan;
}

/* A solver that its rlimit has cancelled cannot be trusted again. One that stops at a count of
 * conflicts can, and keeps what it has learnt; so the budget is turned into such a count. */
static ttg_status check(ttg_sat *sat, const Z3_ast *assumptions, int count, ttg_budget *budget) {
    ttg_formula *formula = sat->formula;
    bool grown = sat->asserted < formula->statements.count;
    for (; sat->asserted < formula->statements.count; sat->asserted++)
        Z3_solver_assert(formula->z3, sat->solver, formula->statements.items[sat->asserted].term);
    int64_t conflicts = ttg_max(SMT_LEAST_CONFLICTS, budget->work / sat->conflict_work);
    conflicts = ttg_min(conflicts, INT_MAX);
    set_option(sat, "max_conflicts", (unsigned)conflicts, false);
    Z3_lbool answer =
        Z3_solver_check_assumptions(formula->z3, sat->solver, (unsigned)count, assumptions);
    int64_t work = charge(sat, budget);
    if (answer != Z3_L_UNDEF)
        return answer == Z3_L_TRUE ? TTG_OK : TTG_NO;
    const char *reason = Z3_solver_get_reason_unknown(formula->z3, sat->solver);
    if (!strstr(reason, "conflicts"))
        ttg_worker_quit(strstr(reason, "memory") ? TTG_WORKER_NO_MEMORY : TTG_WORKER_FAULT);
    /* A check that also blasts new statements would overstate the cost of a conflict. */
    if (!grown)
        sat->conflict_work = ttg_max(1, work / conflicts);
    return TTG_UNKNOWN;
}

ttg_status ttg_sat_check(ttg_sat *sat, ttg_budget *budget, ttg_plan **plan) {
    ttg_status status = check(sat, NULL, 0, budget);
    if (status == TTG_OK)
        *plan = take_model(sat);
    return status;
}

/* The message's cycle, route and offsets in the plan. */
static Z3_ast placed_as(const ttg_formula *formula, const ttg_plan *plan, int message) {
    ttg_smt_hops hops = formula->of_message[message];
    Z3_ast all =
        ttg_equals(formula, formula->cycles[message], plan->placements.items[message].cycle);
    for (int i = 0; i < hops.count; i++) {
        const ttg_smt_hop *hop = hops.items[i];
        const ttg_hop *taken = ttg_plan_find(plan, message, hop->link);
        all = ttg_and(formula, all, taken ? hop->used : ttg_not(formula, hop->used));
        if (taken)
            all = ttg_and(formula, all,
                          ttg_equals(formula, hop->offset,
                                     ttg_step_at_or_before(formula->grid, taken->offset)));
    }
    return all;
}

/* Returns how many hints are left. */
static int drop_core(const ttg_sat *sat, Z3_ast *hints, int count) {
    Z3_context z3 = sat->formula->z3;
    Z3_ast_vector core = Z3_solver_get_unsat_core(z3, sat->solver);
    Z3_ast_vector_inc_ref(z3, core);
    for (unsigned k = 0; k < Z3_ast_vector_size(z3, core); k++)
        for (int i = count - 1; i >= 0; i--)
            if (hints[i] == Z3_ast_vector_get(z3, core, k))
                hints[i] = hints[--count];
    Z3_ast_vector_dec_ref(z3, core);
    return count;
}

void ttg_sat_steer(ttg_sat *sat, const ttg_plan *plan, ttg_budget *budget) {
    ttg_formula *formula = sat->formula;
    int count = formula->problem->message_count;
    Z3_ast *hints = TTG_NEW(&formula->arena, Z3_ast, count);
    ttg_worker_require(hints);
    for (int message = 0; message < count; message++) {
        ttg_source source = ttg_about_message("hint", message);
        hints[message] = ttg_new_flag(formula, "hint", source);
        ttg_state(formula, source,
                  ttg_implies(formula, hints[message], placed_as(formula, plan, message)));
    }
    for (int round = 0, before = count + 1; round < SMT_STEERING_ROUNDS && count < before &&
                                            check(sat, hints, count, budget) == TTG_NO;
         round++) {
        before = count;
        count = drop_core(sat, hints, count);
    }
}
