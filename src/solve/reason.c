/* Why a run ends without a schedule. */
#include <string.h>

#include "explain/subset.h"
#include "solve/result.h"

/* A failure shows in the arena. */
static void add_line(ttg_result *result, const char *line) {
    if (line && !TTG_PUSH(result->reasons, line))
        result->incumbent.arena.failed = true;
}

/* The answer stands without these details when memory is short. */
static void add_clash(ttg_result *result, ttg_budget *budget) {
    ttg_subset *clash = ttg_find_infeasible_subset(result->instance, budget);
    if (!clash)
        add_line(result, "every choice of routes, cycles and offsets breaks a rule");
    for (int i = 0; clash && i < clash->lines.count; i++)
        add_line(result, ttg_arena_string(&result->incumbent.arena, clash->lines.items[i]));
    ttg_subset_free(clash);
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
    char *text = TTG_NEW(&result->incumbent.arena, char, size + 1), *end = text;
    for (int i = 0; text && i < result->reasons.count; i++)
        end = stpcpy(stpcpy(end, i ? "\n" : ""), result->reasons.items[i]);
    return text;
}

bool ttg_result_give_reason(ttg_result *result, const ttg_solver *solver, ttg_budget *budget) {
    if (result->status == TTG_NO) {
        add_clash(result, budget);
    } else {
        add_unknown(result, solver);
    }
    result->reason = join_lines(result);
    return !result->incumbent.arena.failed;
}
