/* The lazy clause generation (LCG) solver, and the routing LP whose bounds it certifies. */
#include "encodings/lp/routing_lp.h"
#include "exact/checks.h"
#include "support/shared_bounds.h"
#include "support/slices.h"

enum { MOST_CUBES = 5, MOST_CUBE_SLICES = 100 };

/* The LCG solver does not split on the cycles of such a message, so it may find no answer. */
static bool has_many_cycles(const ttg_instance *instance) {
    bool found = false;
    for (int m = 0; m < instance->problem->message_count; m++)
        found |= instance->streams[m].period > 64;
    return found;
}

static void ask(const specimen *t, const ttg_question *question) {
    bool complete = !has_many_cycles(t->instance);
    ttg_budget budget = fuzz_budget(complete ? 500000 : 5000);
    ttg_proof *proof = NULL;
    ttg_plan *plan = NULL;
    ttg_status answer = ttg_decide(question, &budget, &proof, &plan);
    require_answer(t, "the LCG solver", question, answer, plan);
    /* It verifies its own plans, so a rule that it has lost shows only as a missing answer. */
    REQUIRE(answer != TTG_UNKNOWN || !complete, "the LCG solver finds no answer");
    if (answer == TTG_NO)
        require_proof(t, "the LCG solver", proof);
    ttg_proof_free(proof);
    ttg_plan_free(plan);
}

/* Just below the optimum, and then at it or at the integration cycle. */
void check_decision(const specimen *t) {
    ttg_question below = question_at(t, t->scope, -1);
    ttg_question enough = question_at(t, t->scope, choose(t, 4) < 3 ? 0 : TTG_NEVER);
    if (t->scope == TTG_SCOPE_GLOBAL && choose(t, 2))
        below.basis = enough.basis = NULL;
    if (t->basis)
        ask(t, &below);
    ask(t, &enough);
}

void check_dual_proof(const specimen *t) {
    ttg_multiplier multipliers[MOST_MULTIPLIERS];
    ttg_question question = {.instance = t->instance, .multipliers = multipliers};
    question.horizon = require_dual_bound(t, multipliers, &question.multiplier_count) - 1;
    if (question.horizon >= 0)
        ask(t, &question);
}

/* A coarser tick may lengthen the schedule. A true proof of that, offered for the real problem as
 * one on a grid, must fail. */
void check_false_grid(const specimen *t) {
    static const int steps[] = {2, 3, 6, 6};
    if (!t->basis)
        return;
    ttg_problem *coarse = ttg_problem_copy(t->instance->stated);
    ttg_instance *instance;
    NEED(coarse);
    coarse->tick = ttg_lcm(coarse->tick, steps[choose(t, TTG_COUNT(steps))]);
    NEED(ttg_instance_create(coarse, t->instance->original, 0, &instance, NULL) == TTG_OK);
    ttg_question question = {.instance = instance, .horizon = t->optimum[0]};
    ttg_budget budget = fuzz_budget(5000);
    ttg_proof *proof = NULL;
    if (ttg_decide(&question, &budget, &proof, NULL) == TTG_NO) {
        proof->grid = ttg_max(proof->grid, coarse->tick);
        proof->needs_version_2 = true;
        require_rejected(t, "a grid that does not fit", proof);
    }
    ttg_proof_free(proof);
    ttg_instance_free(instance);
    ttg_problem_free(coarse);
}

void check_prover(const specimen *t) {
    static const ttg_engine *const provers[] = {&ttg_lcg_engine, &ttg_destructive_engine,
                                                &ttg_routing_engine};
    const ttg_engine *engine = provers[choose(t, TTG_COUNT(provers))];
    check_engine(t, engine, engine == &ttg_routing_engine ? TTG_SCOPE_GLOBAL : t->scope,
                 choose(t, 2) ? 20 : 1000);
}

/* Whether the solver refutes every schedule of the cube that is shorter than the basis. */
static bool refutes_cube(const specimen *t, const ttg_lcg_cube *cube) {
    ttg_engine_setup setup = choose_setup(t, TTG_SCOPE_GLOBAL);
    setup.cube = cube;
    void *state = ttg_lcg_engine.create(&setup);
    NEED(state);
    ttg_finding finding = {0};
    for (int slice = 0; slice < MOST_CUBE_SLICES && !finding.plan && !finding.retired &&
                        finding.bound < t->basis->makespan;
         slice++) {
        ttg_budget budget = fuzz_budget(1000);
        ttg_proof_free(finding.proof);
        finding = (ttg_finding){0};
        NEED(
            !ttg_lcg_engine.run(state, &(ttg_snapshot){.best = t->basis}, &budget, &finding, NULL));
    }
    if (finding.plan)
        require_plan(t, "a cube's solver", TTG_SCOPE_GLOBAL, finding.plan);
    ttg_plan_free(finding.plan);
    ttg_proof_free(finding.proof);
    ttg_lcg_engine.destroy(state);
    return finding.bound >= t->basis->makespan;
}

/* The cubes cover every schedule, so not all are refuted while a shorter one exists. */
void check_cubes(const specimen *t) {
    if (!t->basis || t->basis->makespan == t->optimum[0])
        return;
    ttg_question question = {
        .instance = t->instance, .basis = t->basis, .horizon = t->basis->makespan - 1};
    ttg_budget budget = fuzz_budget(2000);
    ttg_lcg_cube cubes[MOST_CUBES];
    int count, refuted = 0;
    NEED(ttg_split(&question, NULL, 2 + choose(t, MOST_CUBES - 1), &budget, cubes, &count) ==
         TTG_OK);
    for (int c = 0; c < count; c++) {
        REQUIRE(ttg_cube_is_valid(t->instance, &cubes[c]), "a cube would be refused when read");
        refuted += refutes_cube(t, &cubes[c]);
    }
    REQUIRE(refuted < count, "every cube is refuted, although a shorter schedule exists");
}
