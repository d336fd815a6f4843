/* The ways into the verifier, and the rules that concern a file's names and figures. */
#include "model/verify.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "model/limits.h"
#include "model/rules.h"

static ttg_violation by_name(ttg_rule rule, const char *message, const ttg_entry_hop *hop) {
    return (ttg_violation){.rule = rule,
                           .messages = {message},
                           .from = hop ? hop->from : NULL,
                           .to = hop ? hop->to : NULL,
                           .actual = TTG_UNSTATED,
                           .limit = TTG_UNSTATED};
}

static void check_claim(ttg_inspection *inspection, const char *message, const ttg_entry_hop *hop,
                        const char *key, ttg_time stated, ttg_time truth) {
    if (stated == TTG_UNSTATED || stated == truth)
        return;
    ttg_violation violation = by_name(TTG_RULE_CLAIM, message, hop);
    violation.actual = stated;
    violation.limit = truth;
    ttg_violate(inspection, violation, "%s is given as %" PRId64 ", but is %" PRId64, key, stated,
                truth);
}

static void check_cycle(ttg_inspection *inspection, int m) {
    if (!ttg_cycle_in_range(inspection, m))
        ttg_violate(
            inspection,
            by_name(TTG_RULE_COMPLETENESS, inspection->instance->problem->messages[m].name, NULL),
            "its cycle is %" PRId64 ", but its period has only the cycles 0 to %" PRId64,
            inspection->plan->placements.items[m].cycle,
            inspection->instance->streams[m].period - 1);
}

static void check_entry(ttg_inspection *inspection, int m, const ttg_entry *entry) {
    const ttg_problem *problem = inspection->instance->problem;
    check_cycle(inspection, m);
    check_claim(inspection, entry->name, NULL, "period_ns", entry->period,
                problem->messages[m].period);
    for (int h = 0; h < entry->hop_count; h++) {
        const ttg_entry_hop *hop = &entry->hops[h];
        int link = ttg_find_named_link(problem, hop->from, hop->to);
        if (hop->copy < 0 || hop->copy >= problem->messages[m].copies)
            ttg_violate(inspection, by_name(TTG_RULE_REDUNDANCY, entry->name, hop),
                        "the hop is of copy %" PRId64
                        ", but the message has only the copies 0 to %d",
                        hop->copy, problem->messages[m].copies - 1);
        else if (link < 0)
            ttg_violate(inspection, by_name(TTG_RULE_ROUTE, entry->name, hop),
                        "the network has no such link");
        else
            check_claim(inspection, entry->name, hop, "duration_ns", hop->duration,
                        ttg_duration(problem, m, link));
    }
}

static void check_entries(ttg_inspection *inspection, const ttg_schedule *schedule) {
    const ttg_problem *problem = inspection->instance->stated;
    bool *seen = TTG_NEW(&inspection->verdict->arena, bool, problem->message_count);
    if (!seen)
        return;
    for (int e = 0; e < schedule->entry_count; e++) {
        const ttg_entry *entry = &schedule->entries[e];
        int m = ttg_find_message(problem, entry->name);
        if (m < 0 || seen[m]) {
            ttg_violate(inspection, by_name(TTG_RULE_COMPLETENESS, entry->name, NULL), "%s",
                        m < 0 ? "the problem has no such message" : "it appears more than once");
        } else {
            seen[m] = true;
            check_entry(inspection, m, entry);
        }
    }
    for (int m = 0; m < problem->message_count; m++)
        if (!seen[m])
            ttg_violate(inspection, by_name(TTG_RULE_COMPLETENESS, problem->messages[m].name, NULL),
                        "it is missing from the schedule");
}

static void check_figures(ttg_inspection *inspection, const ttg_schedule *schedule) {
    ttg_time cycle = inspection->instance->integration_cycle, makespan = inspection->plan->makespan;
    check_claim(inspection, NULL, NULL, "integration_cycle_ns", schedule->integration_cycle, cycle);
    int64_t hop_count = 0;
    for (int e = 0; e < schedule->entry_count; e++)
        hop_count += schedule->entries[e].hop_count;
    /* A hop that the plan left out has broken a rule, and has no duration to judge these by. */
    if (hop_count == inspection->plan->hops.count) {
        check_claim(inspection, NULL, NULL, "makespan_ns", schedule->makespan, makespan);
        check_claim(inspection, NULL, NULL, "gap_ns", schedule->gap, cycle - makespan);
    }
}

static void inspect_plan(ttg_inspection *inspection) {
    int hop_count = inspection->plan->hops.count;
    inspection->ready = malloc(((size_t)hop_count + 1) * sizeof *inspection->ready);
    if (!inspection->ready) {
        inspection->verdict->arena.failed = true;
        return;
    }
    for (int h = 0; h < hop_count; h++)
        inspection->ready[h] = TTG_UNSTATED;
    ttg_inspect_messages(inspection);
    ttg_inspect_copies(inspection);
    ttg_inspect_links(inspection);
    free(inspection->ready);
}

static void add_note(ttg_verdict *verdict, const char *text) {
    if (text && !TTG_PUSH(verdict->notes, text))
        verdict->arena.failed = true;
}

static void add_notes(const ttg_inspection *inspection) {
    ttg_verdict *verdict = inspection->verdict;
    for (int n = 0; n < inspection->instance->notes.count; n++)
        add_note(verdict, ttg_arena_string(&verdict->arena, inspection->instance->notes.items[n]));
    for (int rule = 0; rule < TTG_RULES; rule++)
        if (inspection->counts[rule] >= inspection->limit)
            add_note(verdict, ttg_arena_format(&verdict->arena,
                                               "the list stops at the limit of %d violations of "
                                               "the rule %s",
                                               inspection->limit, ttg_rule_name((ttg_rule)rule)));
}

/* The schedule's own integration cycle where it can be the problem's. Otherwise 0, so that the
 * gcd of the periods applies and the schedule breaks `claim`. */
static ttg_time usable_cycle(const ttg_problem *problem, const ttg_schedule *schedule) {
    ttg_time cycle = schedule->integration_cycle;
    for (int m = 0; cycle > 0 && m < problem->message_count; m++)
        if (problem->messages[m].period % cycle)
            return 0;
    return ttg_max(cycle, 0);
}

ttg_status ttg_verify(const ttg_problem *problem, const ttg_schedule *schedule,
                      const ttg_schedule *original, ttg_verdict **verdict, ttg_error **error) {
    *verdict = NULL;
    ttg_instance *instance;
    ttg_status status =
        ttg_instance_create(problem, original, usable_cycle(problem, schedule), &instance, error);
    if (status != TTG_OK)
        return status;
    ttg_plan *plan = ttg_plan_from_schedule(instance, schedule);
    ttg_verdict *made = plan ? calloc(1, sizeof *made) : NULL;
    if (made) {
        ttg_inspection inspection = {instance, plan, .limit = TTG_MAX_VIOLATIONS, .verdict = made};
        check_entries(&inspection, schedule);
        inspect_plan(&inspection);
        check_figures(&inspection, schedule);
        add_notes(&inspection);
    }
    ttg_plan_free(plan);
    ttg_instance_free(instance);
    if (!made || made->arena.failed) {
        ttg_verdict_free(made);
        return ttg_out_of_memory(error);
    }
    *verdict = made;
    return made->violations.count ? TTG_NO : TTG_OK;
}

/* NULL when memory runs out. */
static ttg_verdict *judge_plan(const ttg_instance *instance, const ttg_plan *plan, bool partial,
                               int limit) {
    ttg_verdict *verdict = calloc(1, sizeof *verdict);
    if (!verdict)
        return NULL;
    ttg_inspection inspection = {instance, plan, partial, .limit = limit, .verdict = verdict};
    for (int m = 0; m < instance->problem->message_count; m++)
        check_cycle(&inspection, m);
    inspect_plan(&inspection);
    if (!verdict->arena.failed)
        return verdict;
    ttg_verdict_free(verdict);
    return NULL;
}

/* Frees the verdict. */
static ttg_status first_violation(ttg_verdict *verdict, ttg_error **error) {
    ttg_status status = TTG_OK;
    if (!verdict)
        status = ttg_out_of_memory(error);
    else if (verdict->violations.count)
        status = TTG_FAIL(error, TTG_NO, "%s: %s", ttg_verdict_rule(verdict, 0),
                          ttg_verdict_text(verdict, 0));
    ttg_verdict_free(verdict);
    return status;
}

/* Whether a search has filled in the plan's own bookkeeping correctly. */
static bool is_well_formed(const ttg_problem *problem, const ttg_plan *plan) {
    if (plan->placements.count != problem->message_count)
        return false;
    ttg_time makespan = 0;
    int next = 0;
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_placement *placement = &plan->placements.items[m];
        if (placement->first_hop != next || placement->hop_count > plan->hops.count - next)
            return false;
        for (; next < placement->first_hop + placement->hop_count; next++) {
            ttg_hop hop = plan->hops.items[next];
            if (hop.link < 0 || hop.link >= problem->link_count)
                return false;
            makespan = ttg_max(makespan, ttg_add(hop.offset, ttg_duration(problem, m, hop.link)));
        }
    }
    return next == plan->hops.count && makespan == plan->makespan;
}

ttg_status ttg_verify_plan(const ttg_instance *instance, const ttg_plan *plan, ttg_error **error) {
    if (!is_well_formed(instance->problem, plan))
        return TTG_FAIL(error, TTG_NO, "claim: the plan's messages, links or makespan are wrong");
    return first_violation(judge_plan(instance, plan, false, 1), error);
}

ttg_verdict *ttg_judge_pins(const ttg_instance *instance, int limit) {
    ttg_plan *plan = ttg_plan_create();
    bool built = plan != NULL;
    for (int m = 0; built && m < instance->problem->message_count; m++) {
        const ttg_stream *stream = &instance->streams[m];
        built = ttg_plan_add(plan, instance->problem, stream->pinned ? stream->first_cycle : 0,
                             stream->pins, stream->pin_count);
    }
    ttg_verdict *verdict = built ? judge_plan(instance, plan, true, limit) : NULL;
    ttg_plan_free(plan);
    return verdict;
}

ttg_status ttg_verify_pins(const ttg_instance *instance, ttg_error **error) {
    if (instance->broken_pin)
        return TTG_FAIL(error, TTG_NO, "%s", instance->broken_pin);
    return first_violation(ttg_judge_pins(instance, 1), error);
}
