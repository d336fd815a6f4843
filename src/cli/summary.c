#include "cli/summary.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/units.h"
#include "explain/explain.h"
#include "format/text.h"
#include "solve/result.h"

#define TIME(time) ttg_time_label(time).text
#define SILENT_SECONDS 10

static double percent(double part, ttg_time whole) {
    return whole > 0 ? 100 * part / (double)whole : 0;
}

void cli_show_progress(void *context, int64_t makespan, int64_t bound, double seconds) {
    cli_progress *last = context;
    bool news = makespan != last->makespan || bound != last->bound;
    bool milestone = makespan > 0 && (last->makespan <= 0 || makespan == bound);
    double due = news ? last->seconds * 1.2 + 0.02 : last->seconds + SILENT_SECONDS;
    if (seconds < due && !(news && (milestone || last->verbose)))
        return;
    *last = (cli_progress){last->scope, last->verbose, makespan, bound, seconds};
    fprintf(stderr, "%8.3f s  makespan %-14s  lower bound %s (%s)\n", seconds,
            makespan < 0 ? "none yet" : TIME(makespan), TIME(bound), ttg_scope_name(last->scope));
}

static void print_proof(FILE *stream, const ttg_schedule *schedule) {
    static const char *const claims[] = {
        "optimal: no routes, cycles and offsets give a larger gap (scope global)",
        "the best with these routes; others may do better (scope fixed_routes)",
        "the best with these routes and cycles; others may do better (scope "
        "fixed_routes_and_cycles)",
        "none: a larger gap may exist"};
    fprintf(stream, "proof         %s\n", claims[schedule->proved]);
    for (int scope = 0; scope < (int)schedule->proved; scope++) {
        ttg_time bound = schedule->lower_bound[scope], distance = schedule->makespan - bound;
        fprintf(stream, "%-14s%s in scope %s: at most %s (%.2f %% of the makespan) to gain\n",
                scope == 0 ? "lower bound" : "", TIME(bound), ttg_scope_name((ttg_scope)scope),
                TIME(distance), percent((double)distance, schedule->makespan));
    }
}

static void print_pins(FILE *stream, const ttg_instance *instance) {
    int pinned = 0, count = instance->problem->message_count;
    for (int m = 0; m < count; m++)
        pinned += instance->streams[m].pinned;
    fprintf(stream,
            "pins          %d kept and %d new messages; every bound takes the pins as given\n",
            pinned, count - pinned);
}

static void print_certified(FILE *stream, const ttg_result *result) {
    ttg_scope scope = TTG_SCOPE_GLOBAL;
    while (scope < TTG_SCOPE_NONE &&
           ttg_result_certified_bound(result, scope) < result->schedule->makespan)
        scope++;
    fprintf(stream, "certificate   proves scope %s, and a global lower bound of %s\n",
            ttg_scope_name(scope), TIME(ttg_result_certified_bound(result, TTG_SCOPE_GLOBAL)));
}

/* By the mean over all cycles, which needs no unrolling. Left out when memory is short. */
static void print_busiest_link(FILE *stream, const ttg_instance *instance, const ttg_plan *plan) {
    const ttg_problem *problem = instance->problem;
    double *loads = plan->hops.count ? calloc((size_t)problem->link_count, sizeof *loads) : NULL;
    if (!loads)
        return;
    int busiest = 0;
    for (int m = 0; m < problem->message_count; m++)
        for (int h = 0; h < plan->placements.items[m].hop_count; h++) {
            int l = ttg_plan_hops(plan, m)[h].link;
            loads[l] += (double)ttg_duration(problem, m, l) / (double)instance->streams[m].period;
            busiest = loads[l] > loads[busiest] ? l : busiest;
        }
    const ttg_link *link = &problem->links[busiest];
    ttg_print(stream, "busiest link  %s -> %s: %s in the mean cycle (%.1f %% of the makespan)\n",
              problem->nodes[link->from].name, problem->nodes[link->to].name,
              TIME((ttg_time)(loads[busiest] + 0.5)), percent(loads[busiest], plan->makespan));
    free(loads);
}

void cli_print_summary(FILE *stream, const ttg_result *result, bool certified, double seconds) {
    const ttg_schedule *schedule = result->schedule;
    for (size_t n = 0; n < ttg_result_note_count(result); n++)
        ttg_print(stream, "note: %s\n", ttg_result_note(result, n));
    const char *verdict = result->status == TTG_NO ? "infeasible: " : "unknown: ";
    for (int i = 0; i < result->reasons.count; i++)
        ttg_print(stream, "%s%s\n", i == 0 ? verdict : "", result->reasons.items[i]);
    if (!schedule)
        return;
    fprintf(stream, "gap           %s of each %s integration cycle (%.1f %%)\n",
            TIME(schedule->gap), TIME(schedule->integration_cycle),
            percent((double)schedule->gap, schedule->integration_cycle));
    fprintf(stream, "makespan      %s for %d message%s\n", TIME(schedule->makespan),
            schedule->entry_count, schedule->entry_count == 1 ? "" : "s");
    print_proof(stream, schedule);
    if (result->instance->original)
        print_pins(stream, result->instance);
    if (certified)
        print_certified(stream, result);
    print_busiest_link(stream, result->instance, result->incumbent.best->plan);
    fprintf(stream, "time          %.2f s%s\n", seconds,
            result->interrupted ? ", interrupted" : "");
}

ttg_status cli_print_explanation(FILE *stream, const ttg_result *result, const atomic_bool *stop,
                                 ttg_error **error) {
    ttg_budget budget = {(int64_t)(CLI_EXPLAIN_SECONDS * TTG_WORK_SECOND), stop};
    ttg_explanation *explanation = ttg_explain(result->instance, result->incumbent.best->plan,
                                               result->schedule->lower_bound, &budget);
    if (!explanation)
        return ttg_out_of_memory(error);
    fputc('\n', stream);
    for (int i = 0; i < explanation->lines.count; i++)
        ttg_print(stream, "%s\n", explanation->lines.items[i]);
    ttg_explanation_free(explanation);
    return TTG_OK;
}
