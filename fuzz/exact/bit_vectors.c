/* Z3's queries, under any set of techniques. */
#include "encodings/smt/query.h"
#include "exact/checks.h"

/* The answer for the whole: yes if some cube has a plan, and no only if every cube says so. */
static void ask_z3(const specimen *t, const ttg_question *question, ttg_query_options options) {
    int refuted = 0;
    for (int index = 0; index < options.cube.count; index++) {
        ttg_budget budget = fuzz_budget(200000);
        ttg_plan *plan = NULL;
        options.cube.index = index;
        ttg_query *query = ttg_query_create(question, options, &budget);
        REQUIRE(query, "a tiny question is too large for Z3");
        ttg_status answer = ttg_query_run(query, &budget, &plan);
        if (answer != TTG_NO || ++refuted == options.cube.count)
            require_answer(t, "the bit-vector query", question, answer, plan);
        ttg_query_free(query);
        ttg_plan_free(plan);
    }
}

void check_query(const specimen *t) {
    ttg_scope scope = t->scope;
    ttg_query_options options = {.techniques = (unsigned)choose(t, TTG_ALL_TECHNIQUES + 1)};
    options.cube.count = scope == TTG_SCOPE_GLOBAL && choose(t, 4) == 3 ? 2 + choose(t, 2) : 1;
    for (ttg_time slack = t->best[scope] ? -1 : 0; slack <= 0; slack++) {
        ttg_question question = question_at(t, scope, slack);
        ask_z3(t, &question, options);
    }
}
