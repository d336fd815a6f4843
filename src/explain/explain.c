#include "explain/explain.h"

#include <stdlib.h>

#include "explain/explain_parts.h"

static bool count_load(const ttg_instance *instance, ttg_scope scope, const ttg_plan *plan,
                       ttg_budget *budget, ttg_bottleneck *forced) {
    ttg_windows *windows = NULL;
    ttg_status status =
        ttg_windows_create(instance, scope, plan, instance->integration_cycle, budget, &windows);
    *forced = (ttg_bottleneck){.link = -1};
    if (status == TTG_OK && windows->stranded < 0 &&
        !ttg_find_bottleneck(instance, windows, budget, forced))
        status = TTG_FAILURE;
    ttg_windows_free(windows);
    return status != TTG_FAILURE;
}

static void analyse(ttg_explanation *explanation, const ttg_instance *instance,
                    const ttg_plan *plan, ttg_budget *budget) {
    ttg_bottleneck *forced = explanation->forced;
    for (ttg_scope scope = TTG_SCOPE_GLOBAL; scope < TTG_SCOPES; scope++) {
        if (!count_load(instance, scope, plan, budget, &forced[scope]))
            explanation->arena.failed = true;
        if (forced[scope].bound > forced[explanation->scope].bound)
            explanation->scope = scope;
    }
    explanation->bottleneck.link = -1;
    if (plan->hops.count == 0)
        return;
    ttg_explain_chain(explanation, instance, plan);
    if (explanation->arena.failed)
        return;
    int link = forced[explanation->scope].link;
    if (link < 0) /* without an argument, the link that ends last stands in */
        link = explanation->chain.items[explanation->chain.count - 1].frame.link;
    ttg_explain_cycle(explanation, instance, plan, link);
}

ttg_explanation *ttg_explain(const ttg_instance *instance, const ttg_plan *plan,
                             const ttg_time lower_bound[TTG_SCOPES], ttg_budget *budget) {
    ttg_explanation *explanation = calloc(1, sizeof *explanation);
    if (!explanation)
        return NULL;
    analyse(explanation, instance, plan, budget);
    if (!explanation->arena.failed)
        ttg_explain_in_words(explanation, instance, plan->makespan, lower_bound);
    if (!explanation->arena.failed)
        return explanation;
    ttg_explanation_free(explanation);
    return NULL;
}

void ttg_explanation_free(ttg_explanation *explanation) {
    if (!explanation)
        return;
    ttg_arena_free(&explanation->arena);
    free(explanation->chain.items);
    free(explanation->lines.items);
    free(explanation);
}
