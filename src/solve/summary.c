/* A result in a few lines for people. */
#include <stdlib.h>
#include <string.h>

#include "analysis/analysis.h"
#include "base/error.h"
#include "base/units.h"
#include "format/file.h"
#include "format/text.h"
#include "solve/result.h"

#define TIME(time) ttg_time_label(time).text

static double percent(double part, ttg_time whole) {
    return whole > 0 ? 100 * part / (double)whole : 0;
}

static void print_prover(FILE *stream, const char *prover) {
    static const char *const names[][2] = {
        {"bound", "a closed-form bound meets the makespan"},
        {"lp", "a bound on the links' congestion meets the makespan"},
        {"lcg", "the clause-learning solver"},
        {"smt", "Z3's bit-vector loop"},
        {"narrowing", "the narrowing of windows before Z3, which did not confirm it in time"},
        {"lcg+smt", "the clause-learning solver and Z3's bit-vector loop, sharing no bound"}};
    for (int i = 0; i < TTG_COUNT(names); i++)
        if (strcmp(prover, names[i][0]) == 0)
            fprintf(stream, "proved by     %s: %s\n", prover, names[i][1]);
}

static void print_proof(FILE *stream, const ttg_schedule *schedule) {
    static const char *const claims[] = {
        "optimal: no routes, cycles and offsets give a larger gap (scope global)",
        "the best with these routes; others may do better (scope fixed_routes)",
        ("the best with these routes and cycles; others may do better (scope "
         "fixed_routes_and_cycles)"),
        "none: a larger gap may exist"};
    fprintf(stream, "proof         %s\n", claims[schedule->proved]);
    print_prover(stream, schedule->proved_by);
    for (int scope = 0; scope < (int)schedule->proved; scope++) {
        ttg_time bound = schedule->lower_bound[scope], distance = schedule->makespan - bound;
        fprintf(stream, "%-14s%s in scope %s: at most %s (%.2f %% of the makespan) to gain\n",
                scope == 0 ? "lower bound" : "", TIME(bound), ttg_scope_name((ttg_scope)scope),
                TIME(distance), percent((double)distance, schedule->makespan));
    }
}

static void print_pins(FILE *stream, const ttg_instance *instance) {
    int pinned = 0, count = instance->stated->message_count;
    for (int m = 0; m < count; m++)
        pinned += instance->streams[m].pinned;
    fprintf(stream,
            "pins          %d kept and %d new messages; every bound takes the pins as given\n",
            pinned, count - pinned);
}

/* The cost is the best makespan with the pins less the best without, and each lies in a range. */
static void print_price(FILE *stream, const ttg_schedule *schedule, ttg_unpinned unpinned) {
    ttg_time most = schedule->makespan - unpinned.bound;
    ttg_time least = ttg_max(0, schedule->lower_bound[TTG_SCOPE_GLOBAL] - unpinned.makespan);
    fputs("pins cost     ", stream);
    if (least < most)
        fprintf(stream, "between %s and ", TIME(least));
    fprintf(stream, "%s (%.2f %% of the makespan); without them ", TIME(most),
            percent((double)most, schedule->makespan));
    if (unpinned.bound == unpinned.makespan)
        fprintf(stream, "the optimum is %s\n", TIME(unpinned.makespan));
    else
        fprintf(stream, "a schedule has %s, and the global lower bound is %s\n",
                TIME(unpinned.makespan), TIME(unpinned.bound));
}

static void print_certified(FILE *stream, const ttg_result *result) {
    const ttg_schedule *schedule = result->schedule;
    ttg_time found = ttg_incumbent_bound(&result->incumbent, TTG_SCOPE_GLOBAL);
    fprintf(stream, "certificate   proves scope %s, and a global lower bound of %s\n",
            ttg_scope_name(schedule->proved), TIME(schedule->lower_bound[TTG_SCOPE_GLOBAL]));
    if (found > schedule->lower_bound[TTG_SCOPE_GLOBAL])
        fprintf(
            stream,
            "              the search reached a global bound of %s, which it could not certify\n",
            TIME(found));
}

static bool has_capacities(const ttg_problem *problem) {
    for (int n = 0; n < problem->node_count; n++)
        if (problem->nodes[n].table_entries.given || problem->nodes[n].buffer_bytes.given)
            return true;
    return false;
}

/* False when memory runs out. */
static bool print_other_traffic(FILE *stream, const ttg_instance *instance, const ttg_plan *plan) {
    if (instance->problem->rc_message_count == 0 && !has_capacities(instance->problem))
        return true;
    ttg_analysis *analysis = ttg_analysis_create(instance, plan);
    if (!analysis)
        return false;
    fprintf(stream, "analysis      %s\n", ttg_analysis_verdict(analysis).text);
    ttg_analysis_free(analysis);
    return true;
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

typedef struct {
    const ttg_result *result;
    const ttg_solver *solver;
} subject;

static ttg_status print_summary(FILE *stream, const void *context, ttg_error **error) {
    const ttg_result *result = ((const subject *)context)->result;
    const ttg_solver *solver = ((const subject *)context)->solver;
    const ttg_schedule *schedule = result->schedule;
    for (size_t n = 0; n < ttg_result_note_count(result); n++)
        ttg_print(stream, "note: %s\n", ttg_result_note(result, n));
    if (ttg_result_cross_checked(result) && !schedule)
        fputs("note: the clause-learning solver and Z3 each found that there is no schedule\n",
              stream);
    const char *verdict = result->status == TTG_NO ? "infeasible: " : "unknown: ";
    for (int i = 0; i < result->reasons.count; i++)
        ttg_print(stream, "%s%s\n", i == 0 ? verdict : "", result->reasons.items[i]);
    if (!schedule)
        return TTG_OK;
    fprintf(stream, "gap           %s of each %s integration cycle (%.1f %%)\n",
            TIME(schedule->gap), TIME(schedule->integration_cycle),
            percent((double)schedule->gap, schedule->integration_cycle));
    fprintf(stream, "makespan      %s for %d message%s\n", TIME(schedule->makespan),
            schedule->entry_count, schedule->entry_count == 1 ? "" : "s");
    print_proof(stream, schedule);
    if (result->instance->original)
        print_pins(stream, result->instance);
    if (result->unpinned.makespan >= 0)
        print_price(stream, schedule, result->unpinned);
    if (result->mirror)
        fputs("planes        mirror images, so one was solved and copied to the others\n", stream);
    if (solver->certify)
        print_certified(stream, result);
    print_busiest_link(stream, result->instance, result->incumbent.best->plan);
    return print_other_traffic(stream, result->instance, result->incumbent.best->plan)
               ? TTG_OK
               : ttg_out_of_memory(error);
}

bool ttg_result_summarise(ttg_result *result, const ttg_solver *solver) {
    char *text;
    if (ttg_memory_print(print_summary, &(subject){result, solver}, &text, NULL, NULL) != TTG_OK)
        return false;
    result->summary = ttg_arena_string(&result->incumbent.arena, text);
    free(text);
    return result->summary != NULL;
}
