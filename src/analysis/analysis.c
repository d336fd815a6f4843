#include "analysis/analysis.h"

#include <stdio.h>
#include <stdlib.h>

#include "analysis/rc_routing.h"
#include "analysis/simulation/adversary.h"
#include "base/error.h"

#define MOST_WORK_UNITS 1e9

static void measure_gaps(ttg_analysis *analysis) {
    const ttg_problem *problem = analysis->instance->problem;
    ttg_time cycle = analysis->instance->integration_cycle;
    for (int l = 0; l < problem->link_count; l++)
        analysis->gaps[l] = cycle;
    for (int m = 0; m < problem->message_count; m++)
        for (int h = 0; h < analysis->plan->placements.items[m].hop_count; h++) {
            ttg_hop hop = ttg_plan_hops(analysis->plan, m)[h];
            ttg_time end = hop.offset + ttg_duration(problem, m, hop.link);
            analysis->gaps[hop.link] = ttg_min(analysis->gaps[hop.link], cycle - end);
        }
}

static bool fill(ttg_analysis *analysis) {
    const ttg_problem *problem = analysis->instance->problem;
    ttg_traffic *traffic = &analysis->traffic;
    int64_t work = 0;
    if (!ttg_traffic_init(traffic, analysis->instance) ||
        !ttg_route_traffic(traffic, analysis->plan, &work))
        return false;
    analysis->gaps = TTG_NEW(&traffic->arena, ttg_time, problem->link_count);
    analysis->devices = TTG_NEW(&traffic->arena, ttg_device_use, problem->node_count);
    if (traffic->arena.failed ||
        !ttg_measure_devices(analysis->instance, analysis->plan, analysis->devices))
        return false;
    measure_gaps(analysis);
    analysis->missed = ttg_traffic_shortfall(traffic).missed;
    for (int n = 0; n < problem->node_count; n++)
        analysis->overfull += !analysis->devices[n].table_fits || !analysis->devices[n].buffer_fits;
    return true;
}

ttg_analysis *ttg_analysis_create(const ttg_instance *instance, const ttg_plan *plan) {
    ttg_analysis *analysis = calloc(1, sizeof *analysis);
    if (!analysis)
        return NULL;
    analysis->instance = instance;
    analysis->plan = plan;
    if (fill(analysis))
        return analysis;
    ttg_analysis_free(analysis);
    return NULL;
}

static ttg_status require_valid(const ttg_problem *problem, const ttg_schedule *schedule,
                                ttg_error **error) {
    ttg_verdict *verdict;
    ttg_status status = ttg_verify(problem, schedule, NULL, &verdict, error);
    if (status == TTG_NO)
        ttg_error_set(error, TTG_NO,
                      "the schedule breaks the rule %s: %s. Only a valid one can be analysed; "
                      "`ttgap verify` lists every violation",
                      ttg_verdict_rule(verdict, 0), ttg_verdict_text(verdict, 0));
    ttg_verdict_free(verdict);
    return status;
}

ttg_status ttg_analyze(const ttg_problem *problem, const ttg_schedule *schedule,
                       ttg_analysis **analysis, ttg_error **error) {
    *analysis = NULL;
    ttg_instance *instance = NULL;
    ttg_status status = require_valid(problem, schedule, error);
    if (status == TTG_OK)
        status = ttg_instance_create(problem, NULL, schedule->integration_cycle, &instance, error);
    if (status != TTG_OK)
        return status;
    ttg_plan *plan = ttg_plan_from_schedule(instance, schedule);
    *analysis = plan ? ttg_analysis_create(instance, plan) : NULL;
    if (!*analysis) {
        ttg_plan_free(plan);
        ttg_instance_free(instance);
        return ttg_out_of_memory(error);
    }
    (*analysis)->own_instance = instance;
    (*analysis)->own_plan = plan;
    return ttg_analysis_met(*analysis) ? TTG_OK : TTG_NO;
}

/* The simulation is also a check: a bound that it exceeds must not be handed out. */
static ttg_status check_against_simulation(const ttg_traffic *traffic, ttg_error **error) {
    for (int m = 0; m < traffic->problem->rc_message_count; m++)
        if (ttg_flow_is_refuted(traffic, m))
            return TTG_FAIL(
                error, TTG_FAILURE,
                "internal error: a simulation of the RC message \"%s\" exceeds its bound",
                traffic->problem->rc_messages[m].name);
    return TTG_OK;
}

ttg_status ttg_analysis_simulate(ttg_analysis *analysis, double work, uint64_t seed,
                                 ttg_error **error) {
    if (!(work >= 0 && work <= MOST_WORK_UNITS))
        return TTG_FAIL(error, TTG_BAD_INPUT, "the work of a simulation must be from 0 to %.0f",
                        MOST_WORK_UNITS);
    ttg_budget budget = {.work = (int64_t)(work * 1000 * (double)TTG_WORK_MS)};
    if (!ttg_search_phasings(&analysis->traffic, analysis->plan, seed, &budget, NULL))
        return ttg_out_of_memory(error);
    analysis->simulated = true;
    return check_against_simulation(&analysis->traffic, error);
}

void ttg_analysis_free(ttg_analysis *analysis) {
    if (!analysis)
        return;
    ttg_traffic_free(&analysis->traffic);
    ttg_plan_free(analysis->own_plan);
    ttg_instance_free(analysis->own_instance);
    free(analysis);
}

bool ttg_analysis_met(const ttg_analysis *analysis) {
    return analysis->missed == 0 && analysis->overfull == 0;
}

size_t ttg_analysis_message_count(const ttg_analysis *analysis) {
    return (size_t)analysis->traffic.problem->rc_message_count;
}

const char *ttg_analysis_message_name(const ttg_analysis *analysis, size_t message) {
    return message < ttg_analysis_message_count(analysis)
               ? analysis->traffic.problem->rc_messages[message].name
               : NULL;
}

int64_t ttg_analysis_latency(const ttg_analysis *analysis, size_t message) {
    if (message >= ttg_analysis_message_count(analysis))
        return -1;
    ttg_time latency = ttg_flow_latency(&analysis->traffic.flows[message]);
    return latency < TTG_NEVER ? latency : -1;
}

int64_t ttg_analysis_simulated_latency(const ttg_analysis *analysis, size_t message) {
    ttg_time seen = -1;
    if (message < ttg_analysis_message_count(analysis))
        for (int d = 0; d < analysis->traffic.problem->rc_messages[message].destination_count; d++)
            seen = ttg_max(seen, analysis->traffic.flows[message].deliveries[d].seen);
    return seen;
}

static int word_messages(const ttg_analysis *analysis, char *text, size_t size) {
    const ttg_problem *problem = analysis->traffic.problem;
    int count = problem->rc_message_count, limited = 0;
    if (count == 0)
        return 0;
    for (int m = 0; m < count; m++)
        limited += problem->rc_messages[m].max_latency < TTG_NEVER;
    int unbounded = ttg_traffic_shortfall(&analysis->traffic).unbounded;
    const char *plural = count == 1 ? "" : "s";
    int length = analysis->missed
                     ? snprintf(text, size, "%d of %d RC message%s may not arrive in time",
                                analysis->missed, count, plural)
                     : snprintf(text, size, "%d RC message%s, %s", count, plural,
                                limited ? "every limit met" : "no limit stated");
    if (unbounded)
        length += snprintf(text + length, size - (size_t)length, ", %d without a bound", unbounded);
    return length;
}

ttg_rc_verdict ttg_analysis_verdict(const ttg_analysis *analysis) {
    const ttg_problem *problem = analysis->traffic.problem;
    ttg_rc_verdict verdict = {""};
    int length = word_messages(analysis, verdict.text, sizeof verdict.text);
    bool capacities = false;
    for (int n = 0; n < problem->node_count; n++)
        capacities |= problem->nodes[n].table_entries.given || problem->nodes[n].buffer_bytes.given;
    char *rest = verdict.text + length;
    size_t size = sizeof verdict.text - (size_t)length;
    if (analysis->overfull)
        snprintf(rest, size, "%s%d device%s over capacity", length ? "; " : "", analysis->overfull,
                 analysis->overfull == 1 ? "" : "s");
    else if (capacities)
        snprintf(rest, size, "%severy capacity holds", length ? "; " : "");
    return verdict;
}
