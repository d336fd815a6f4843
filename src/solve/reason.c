/* Why a run ends without a schedule, from the plainest cause to the most detailed. */
#include <string.h>

#include "evidence/clash.h"
#include "io/import/periods.h"
#include "model/verify.h"
#include "solve/bottleneck.h"
#include "solve/result.h"

/* A failure shows in the arena. */
static void add_line(ttg_result *result, const char *line) {
    if (line && !TTG_PUSH(result->reasons, line))
        result->ledger.arena.failed = true;
}

static void add_cause(ttg_result *result, ttg_budget *budget) {
    ttg_arena *arena = &result->ledger.arena;
    ttg_error *error = NULL;
    ttg_status pins = ttg_verify_pins(result->instance, &error);
    const char *cause = NULL;
    if (pins == TTG_NO)
        cause = ttg_arena_format(arena, "a pin of the original schedule cannot hold: %s",
                                 ttg_error_message(error));
    else if (pins == TTG_OK)
        cause = ttg_bottleneck_reason(result->instance, budget, arena);
    ttg_error_free(error);
    add_line(result, cause ? cause : "every choice of routes, cycles and offsets breaks a rule");
}

/* These two only add detail, so the answer stands without them when memory is short. */
static void add_period_advice(ttg_result *result) {
    const ttg_instance *instance = result->instance;
    const char *advice = NULL;
    if (!instance->original &&
        ttg_explain_periods(instance->problem, &result->ledger.arena, &advice, NULL) == TTG_OK)
        add_line(result, advice);
}

static void add_unknown(ttg_result *result, const ttg_solver *solver) {
    if (result->interrupted)
        add_line(result, "interrupted before a schedule was found or ruled out");
    else if (solver->method == TTG_METHOD_AUTO)
        add_line(result, "no schedule was found or ruled out within the limit; raise the limit");
    else
        add_line(result, "this method found no schedule, which does not show that there is none; "
                         "try the method auto, or raise the limit");
}

static const char *join_lines(ttg_result *result) {
    int64_t size = 0;
    for (int i = 0; i < result->reasons.count; i++)
        size += (int64_t)strlen(result->reasons.items[i]) + 1;
    char *text = TTG_NEW(&result->ledger.arena, char, size + 1), *end = text;
    for (int i = 0; text && i < result->reasons.count; i++)
        end = stpcpy(stpcpy(end, i ? "\n" : ""), result->reasons.items[i]);
    return text;
}

bool ttg_result_give_reason(ttg_result *result, const ttg_solver *solver, ttg_budget *budget) {
    if (result->status == TTG_NO) {
        add_cause(result, budget);
        add_period_advice(result);
    } else {
        add_unknown(result, solver);
    }
    result->reason = join_lines(result);
    return !result->ledger.arena.failed;
}
