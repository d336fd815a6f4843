#include "encodings/smt/relaxation.h"

#include <string.h>

#include "encodings/smt/constraints.h"
#include "encodings/smt/counting_cuts.h"
#include "encodings/smt/disjunctions.h"
#include "encodings/smt/tuning.h"
#include "encodings/smt/value_precedence.h"
#include "encodings/smt/worker.h"

static void state_whole_link(ttg_relaxation *relaxation, int link) {
    relaxation->whole[link] = true;
    ttg_state_disjunctions(relaxation->formula, link);
    if (relaxation->whole_count++ < SMT_WHOLE_LINKS && relaxation->techniques & TTG_POSITION_CUTS)
        ttg_state_position_cuts(relaxation->formula, link);
}

static void state_load_cuts(ttg_relaxation *relaxation) {
    for (int link = 0; link < relaxation->formula->problem->link_count; link++) {
        if (relaxation->uncut[link] && relaxation->techniques & TTG_LOAD_CUTS)
            ttg_state_load_cuts(relaxation->formula, link);
        relaxation->uncut[link] = false;
    }
}

void ttg_relaxation_init(ttg_relaxation *relaxation, const ttg_question *question,
                         const ttg_windows *windows, ttg_query_options options,
                         ttg_budget *budget) {
    ttg_formula *formula = ttg_formula_create(question, windows);
    const ttg_problem *problem = formula->problem;
    *relaxation = (ttg_relaxation){.formula = formula,
                                   .techniques = options.techniques,
                                   .whole = TTG_NEW(&formula->arena, bool, problem->link_count),
                                   .uncut = TTG_NEW(&formula->arena, bool, problem->link_count)};
    ttg_worker_require(!formula->arena.failed);
    memset(relaxation->uncut, true, (size_t)problem->link_count * sizeof(bool));
    ttg_spend(budget, SMT_CONTEXT_WORK);
    if (options.techniques & TTG_WITNESSES) {
        formula->witnesses = Z3_mk_ast_map(formula->z3);
        Z3_ast_map_inc_ref(formula->z3, formula->witnesses);
    }
    for (int message = 0; message < problem->message_count; message++)
        ttg_state_message(formula, message);
    if (options.techniques & TTG_SYMMETRY)
        ttg_state_symmetry(formula);
    ttg_state_cube(formula, options.cube, budget);
    state_load_cuts(relaxation);
    for (int link = 0; link < problem->link_count && !(options.techniques & TTG_LAZY_CONTENTION);
         link++)
        state_whole_link(relaxation, link);
    ttg_sat_init(&relaxation->sat, formula, options.seed);
    if (options.techniques & TTG_PHASES && question->basis)
        ttg_sat_steer(&relaxation->sat, question->basis, budget);
}

void ttg_relaxation_free(ttg_relaxation *relaxation) {
    ttg_sat_free(&relaxation->sat);
    ttg_formula_free(relaxation->formula);
    *relaxation = (ttg_relaxation){0};
}

void ttg_relaxation_tighten(ttg_relaxation *relaxation, const ttg_windows *windows,
                            ttg_time horizon) {
    ttg_formula_tighten(relaxation->formula, windows, horizon, relaxation->uncut);
    state_load_cuts(relaxation);
}

/* Counts the plan's collisions on the link and, with `exclude`, rules each out. */
static int visit_collisions(ttg_formula *formula, const ttg_plan *plan, int link, bool exclude) {
    ttg_smt_hops hops = formula->on_link[link];
    int count = 0;
    for (int i = 0; i < hops.count; i++)
        for (int j = i + 1; j < hops.count; j++) {
            if (!ttg_breaks_disjunction(formula, plan, hops.items[i], hops.items[j]))
                continue;
            count++;
            if (exclude)
                ttg_state_disjunction(formula, hops.items[i], hops.items[j]);
        }
    return count;
}

/* The busiest link on which the plan has a collision, or -1. */
static int busiest_collision(ttg_formula *formula, const ttg_plan *plan) {
    int busiest = -1;
    int64_t most = -1;
    for (int link = 0; link < formula->problem->link_count; link++) {
        int64_t load = ttg_expected_load(formula, link);
        if (load > most && visit_collisions(formula, plan, link, false) > 0) {
            most = load;
            busiest = link;
        }
    }
    return busiest;
}

/* A refutation mostly rests on the busiest links, so those are stated whole, one at a time. After
 * them only the pairs that collide are. False where the plan has no collision. */
static bool refine(ttg_relaxation *relaxation, const ttg_plan *plan) {
    ttg_formula *formula = relaxation->formula;
    int busiest = busiest_collision(formula, plan);
    if (busiest < 0)
        return false;
    if (relaxation->whole[busiest])
        ttg_worker_quit(TTG_WORKER_FAULT); /* the model breaks what Z3 was told */
    if (relaxation->whole_count < SMT_WHOLE_LINKS)
        state_whole_link(relaxation, busiest);
    else
        for (int link = 0; link < formula->problem->link_count; link++)
            visit_collisions(formula, plan, link, true);
    return true;
}

ttg_status ttg_relaxation_solve(ttg_relaxation *relaxation, ttg_budget *budget, ttg_plan **plan) {
    ttg_status status = TTG_UNKNOWN;
    while (status == TTG_UNKNOWN && budget->work > 0) {
        status = ttg_sat_check(&relaxation->sat, budget, plan);
        if (status == TTG_OK && refine(relaxation, *plan)) {
            ttg_plan_free(*plan);
            *plan = NULL;
            status = TTG_UNKNOWN;
        }
    }
    return status;
}
