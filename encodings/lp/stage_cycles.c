/* The assignment MILP: a binary for each cycle that a message may take. The windows count the
 * frame's transit against its release and deadline, and keep pinned cycles. The copies of a message
 * have the same binaries. */
#include <string.h>

#include "bounds/windows.h"
#include "encodings/lp/linear.h"
#include "encodings/lp/stages.h"
#include "encodings/lp/tuning.h"

typedef struct {
    const ttg_instance *instance;
    const ttg_plan *rival;
    ttg_reach *reach;
    ttg_lp *lp;
    int *first_column; /* by message; its cycles follow in order */
    int64_t *span;     /* by link: the cycles after which its load repeats */
    ttg_time *total;   /* by link: its load if all its frames met */
    ttg_time *loads;   /* by cycle, of one link */
    /* Each link's messages are users[first_user[link]] up to users[first_user[link + 1]]. */
    int *first_user, *users;
} assignment_milp;

static bool has_choice(const ttg_reach *reach) {
    return reach->first_cycle < reach->last_cycle;
}

/* Leaves each copy the cycles that all copies of its message may take; false if there is none. */
static bool unite_copies(assignment_milp *model) {
    const ttg_problem *problem = model->instance->problem;
    bool possible = true;
    for (int m = 0; m < problem->message_count; m++) {
        ttg_reach *reach = &model->reach[m];
        for (int c = 0; c < problem->messages[m].copies; c++) {
            const ttg_reach *other = &model->reach[problem->messages[m].siblings[c]];
            reach->first_cycle = ttg_max(reach->first_cycle, other->first_cycle);
            reach->last_cycle = ttg_min(reach->last_cycle, other->last_cycle);
        }
        possible &= reach->first_cycle <= reach->last_cycle;
    }
    return possible;
}

static void list_users(assignment_milp *model) {
    const ttg_problem *problem = model->instance->problem;
    const ttg_plan *rival = model->rival;
    for (int h = 0; h < rival->hops.count; h++)
        model->first_user[rival->hops.items[h].link]++;
    for (int l = 0; l < problem->link_count; l++) {
        model->first_user[l + 1] += model->first_user[l];
        model->span[l] = 1;
    }
    for (int m = problem->message_count - 1; m >= 0; m--)
        for (int h = 0; h < rival->placements.items[m].hop_count; h++) {
            int link = ttg_plan_hops(rival, m)[h].link;
            model->users[--model->first_user[link]] = m;
            model->span[link] = ttg_lcm(model->span[link], model->instance->streams[m].period);
            model->total[link] += ttg_duration(problem, m, link);
        }
}

static bool too_large(const assignment_milp *model) {
    int64_t binaries = 0, rows = 0;
    for (int m = 0; m < model->instance->stated->message_count; m++)
        if (has_choice(&model->reach[m]))
            binaries =
                ttg_add(binaries, model->reach[m].last_cycle - model->reach[m].first_cycle + 1);
    for (int l = 0; l < model->instance->problem->link_count; l++)
        rows = ttg_add(rows, model->total[l] > 0 ? model->span[l] : 0);
    return binaries > LP_MOST_BINARIES || rows > LP_MOST_MILP_ROWS;
}

/* The link's largest load under the rival's cycles; `mean` rises to its mean load. */
static ttg_time rival_peak(assignment_milp *model, int link, ttg_time *mean) {
    int64_t span = model->span[link];
    ttg_time peak = 0, share = 0;
    memset(model->loads, 0, (size_t)span * sizeof *model->loads);
    for (int u = model->first_user[link]; u < model->first_user[link + 1]; u++) {
        int m = model->users[u];
        int64_t period = model->instance->streams[m].period;
        ttg_time duration = ttg_duration(model->instance->problem, m, link);
        share += duration / period;
        for (int64_t c = model->rival->placements.items[m].cycle; c < span; c += period)
            peak = ttg_max(peak, model->loads[c] += duration);
    }
    *mean = ttg_max(*mean, share);
    return peak;
}

static void limit_load(assignment_milp *model, int link, int64_t cycle, int largest, double unit) {
    double fixed = 0;
    for (int u = model->first_user[link]; u < model->first_user[link + 1]; u++) {
        int m = model->users[u];
        const ttg_reach *reach = &model->reach[m];
        int64_t own = cycle % model->instance->streams[m].period;
        double load = (double)ttg_duration(model->instance->problem, m, link) / unit;
        if (own < reach->first_cycle || own > reach->last_cycle)
            continue;
        if (has_choice(reach))
            ttg_lp_add_term(model->lp, model->first_column[m] + (int)(own - reach->first_cycle),
                            load);
        else
            fixed += load;
    }
    ttg_lp_add_term(model->lp, largest, -1);
    ttg_lp_add_row(model->lp, TTG_AT_MOST, -fixed);
}

static void minimise_load(assignment_milp *model) {
    int link_count = model->instance->problem->link_count;
    ttg_time peak = 1, mean = 0;
    for (int l = 0; l < link_count; l++)
        peak = ttg_max(peak, rival_peak(model, l, &mean));
    int largest = ttg_lp_add_real(model->lp, 1);
    /* A link whose frames together stay below another's mean load is never the largest. */
    for (int l = 0; l < link_count; l++)
        for (int64_t c = 0; c < model->span[l] && model->total[l] >= ttg_max(1, mean); c++)
            limit_load(model, l, c, largest, (double)peak);
    ttg_lp_add_term(model->lp, largest, 1);
    ttg_lp_add_row(model->lp, TTG_AT_MOST, 1 + LP_MILP_TOLERANCE);
}

static void choose_one_cycle(assignment_milp *model, int message) {
    const ttg_reach *reach = &model->reach[message];
    int count = (int)(reach->last_cycle - reach->first_cycle + 1);
    model->first_column[message] = ttg_lp_add_binary(model->lp);
    for (int i = 1; i < count; i++)
        ttg_lp_add_binary(model->lp);
    for (int i = 0; i < count; i++)
        ttg_lp_add_term(model->lp, model->first_column[message] + i, 1);
    ttg_lp_add_row(model->lp, TTG_EXACTLY, 1);
}

static int64_t chosen_cycle(const assignment_milp *model, int message) {
    const ttg_reach *reach = &model->reach[message];
    int64_t cycle = reach->first_cycle;
    for (int column = model->first_column[message];
         cycle < reach->last_cycle && ttg_lp_value(model->lp, column) < 0.5; column++)
        cycle++;
    return cycle;
}

static ttg_milp_outcome solve_model(assignment_milp *model, ttg_budget *budget, ttg_plan **plan) {
    int message_count = model->instance->problem->message_count;
    if (!unite_copies(model))
        return TTG_MILP_UNSOLVED;
    list_users(model);
    if (too_large(model))
        return TTG_MILP_TOO_LARGE;
    for (int m = 0; m < message_count; m++) {
        int original = model->instance->problem->messages[m].siblings[0];
        if (original < m)
            model->first_column[m] = model->first_column[original];
        else if (has_choice(&model->reach[m]))
            choose_one_cycle(model, m);
    }
    minimise_load(model);
    ttg_status status = ttg_lp_solve(model->lp, budget);
    if (status != TTG_OK)
        return ttg_milp_outcome_of(status);
    *plan = ttg_plan_copy(model->rival);
    for (int m = 0; m < message_count && *plan; m++)
        (*plan)->placements.items[m].cycle = chosen_cycle(model, m);
    return *plan ? TTG_MILP_SOLVED : TTG_MILP_NO_MEMORY;
}

static ttg_milp_outcome choose_cycles(const ttg_instance *instance, ttg_windows *windows,
                                      const ttg_plan *rival, ttg_budget *budget, ttg_plan **plan) {
    const ttg_problem *problem = instance->problem;
    ttg_arena arena = {0};
    assignment_milp model = {.instance = instance,
                             .rival = rival,
                             .reach = windows->reach,
                             .lp = ttg_lp_create(),
                             .first_column = TTG_NEW(&arena, int, problem->message_count),
                             .span = TTG_NEW(&arena, int64_t, problem->link_count),
                             .total = TTG_NEW(&arena, ttg_time, problem->link_count),
                             .loads = TTG_NEW(&arena, ttg_time, LP_MOST_MILP_ROWS),
                             .first_user = TTG_NEW(&arena, int, problem->link_count + 1),
                             .users = TTG_NEW(&arena, int, rival->hops.count)};
    ttg_milp_outcome outcome =
        model.lp && !arena.failed ? solve_model(&model, budget, plan) : TTG_MILP_NO_MEMORY;
    ttg_lp_free(model.lp);
    ttg_arena_free(&arena);
    return outcome;
}

ttg_milp_outcome ttg_assignment_milp(const ttg_instance *instance, const ttg_plan *rival,
                                     ttg_budget *budget, ttg_plan **plan) {
    ttg_windows *windows = NULL;
    ttg_milp_outcome outcome = ttg_milp_outcome_of(ttg_windows_create(
        instance, TTG_SCOPE_FIXED_ROUTES, rival, instance->integration_cycle, budget, &windows));
    if (outcome == TTG_MILP_SOLVED)
        outcome = windows->stranded >= 0 ? TTG_MILP_UNSOLVED
                                         : choose_cycles(instance, windows, rival, budget, plan);
    ttg_windows_free(windows);
    return outcome;
}
