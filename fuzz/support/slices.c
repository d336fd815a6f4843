#include "support/slices.h"

enum { SLICES = 4 };

static void require_finding(const specimen *t, const char *who, ttg_scope scope,
                            const ttg_finding *finding) {
    require_bound(t, who, scope, finding->bound);
    if (finding->plan)
        require_plan(t, who, scope, finding->plan);
    if (finding->proof)
        require_proof(t, who, finding->proof);
}

void drive_engine(const specimen *t, const ttg_engine *engine, void *state, ttg_scope scope,
                  const ttg_plan *first, int microseconds) {
    ttg_snapshot snapshot = {.best = first};
    ttg_plan *best = NULL;
    ttg_finding finding = {0};
    NEED(state);
    for (int slice = 0; slice < SLICES && !finding.retired; slice++) {
        ttg_budget budget = fuzz_budget(microseconds);
        ttg_error *error = NULL;
        finding = (ttg_finding){0};
        REQUIRE(engine->run(state, &snapshot, &budget, &finding, &error) != TTG_FAILURE,
                "%s fails: %s", engine->name, ttg_error_message(error));
        require_finding(t, engine->name, scope, &finding);
        snapshot.bound = ttg_max(snapshot.bound, finding.bound);
        if (finding.proof)
            snapshot.certified = ttg_max(snapshot.certified, finding.proof->bound);
        if (finding.plan && (!snapshot.best || finding.plan->makespan < snapshot.best->makespan)) {
            ttg_plan_free(best);
            snapshot.best = best = finding.plan;
        } else {
            ttg_plan_free(finding.plan);
        }
        ttg_plan_free(finding.guide);
        ttg_proof_free(finding.proof);
        finding.retired |= snapshot.bound >= (snapshot.best ? snapshot.best->makespan
                                                            : t->instance->integration_cycle + 1);
    }
    engine->destroy(state);
    ttg_plan_free(best);
}

ttg_engine_setup choose_setup(const specimen *t, ttg_scope scope) {
    ttg_engine_setup setup = {.instance = t->instance, .scope = scope, .count = 1};
    setup.seed = (uint64_t)choose(t, 256);
    setup.certify = choose(t, 4) > 0;
    return setup;
}

void check_engine(const specimen *t, const ttg_engine *engine, ttg_scope scope, int microseconds) {
    ttg_engine_setup setup = choose_setup(t, scope);
    bool warm = scope != TTG_SCOPE_GLOBAL || choose(t, 2);
    drive_engine(t, engine, engine->create(&setup), scope, warm ? t->basis : NULL, microseconds);
}
