#include "encodings/lp/staged.h"
#include "encodings/smt/descent.h"
#include "heuristics/lns/neighbourhood.h"
#include "heuristics/local_search/search.h"
#include "invariants/checks.h"
#include "support/slices.h"

void check_slow_search(const specimen *t) {
    static const ttg_engine *const searches[] = {&ttg_staged_engine, &ttg_spt_engine,
                                                 &ttg_search_engine, &ttg_neighbourhood_engine};
    int which = choose(t, TTG_COUNT(searches));
    if (has_sound_pins(t))
        check_engine(t, searches[which], which < 2 ? TTG_SCOPE_GLOBAL : t->scope, 200);
}

static ttg_status descend(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                          ttg_finding *finding, ttg_error **error) {
    (void)error;
    ttg_descend(state, snapshot, budget, finding);
    return TTG_OK;
}

static void end_descent(void *state) {
    ttg_descent *descent = state;
    ttg_query_free(descent->query);
    ttg_plan_free(descent->basis);
}

/* The bit-vector engine without its worker, where the sanitizers and the fuzzer can see it. */
void check_descent(const specimen *t) {
    static const ttg_engine engine = {"the descent", NULL, descend, end_descent};
    ttg_scope scope = t->scope;
    ttg_descent descent = {.setup = choose_setup(t, scope)};
    bool warm = scope != TTG_SCOPE_GLOBAL || choose(t, 2);
    drive_engine(t, &engine, &descent, scope, warm ? t->basis : NULL, 50000);
}
