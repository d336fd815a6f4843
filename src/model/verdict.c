/* Listing violations, and reading the list. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/rules.h"

const char *ttg_rule_name(ttg_rule rule) {
    static const char *const names[TTG_RULES] = {
        "completeness", "route",      "precedence", "compactness", "tick",
        "release",      "deadline",   "latency",    "contention",  "compatibility",
        "claim",        "redundancy", "skew",       "together",    "order"};
    return names[rule];
}

ttg_violation ttg_violation_at(const ttg_inspection *inspection, ttg_rule rule, int message,
                               int link, ttg_time actual, ttg_time limit) {
    const ttg_problem *problem = inspection->instance->problem;
    ttg_violation violation = {.rule = rule, .actual = actual, .limit = limit};
    if (message >= 0) {
        const ttg_message *subject = &problem->messages[message];
        violation.messages[0] = subject->name;
        violation.copy = (ttg_optional){subject->copies > 1, subject->copy};
    }
    if (link >= 0) {
        violation.from = problem->nodes[problem->links[link].from].name;
        violation.to = problem->nodes[problem->links[link].to].name;
    }
    return violation;
}

static const char *describe(ttg_arena *arena, const ttg_violation *violation, const char *detail) {
    char copy[40] = "";
    if (violation->copy.given)
        snprintf(copy, sizeof copy, ", copy %" PRId64, violation->copy.value);
    if (violation->from)
        return ttg_arena_format(arena, "message \"%s\"%s on %s -> %s: %s", violation->messages[0],
                                copy, violation->from, violation->to, detail);
    if (violation->messages[0])
        return ttg_arena_format(arena, "message \"%s\"%s: %s", violation->messages[0], copy,
                                detail);
    return ttg_arena_string(arena, detail);
}

void ttg_violate(ttg_inspection *inspection, ttg_violation violation, const char *format, ...) {
    if (ttg_rule_is_full(inspection, violation.rule))
        return;
    inspection->counts[violation.rule]++;
    ttg_arena scratch = {0}, *arena = &inspection->verdict->arena;
    va_list arguments;
    va_start(arguments, format);
    const char *detail = ttg_arena_vformat(&scratch, format, arguments);
    va_end(arguments);
    violation.text = detail ? describe(arena, &violation, detail) : NULL;
    ttg_arena_free(&scratch);
    /* A verdict outlives the problem and the schedule. */
    const char **names[] = {&violation.messages[0], &violation.messages[1], &violation.from,
                            &violation.to};
    for (int i = 0; i < TTG_COUNT(names); i++)
        if (*names[i])
            *names[i] = ttg_arena_string(arena, *names[i]);
    if (!violation.text || !TTG_PUSH(inspection->verdict->violations, violation))
        arena->failed = true;
}

size_t ttg_verdict_violation_count(const ttg_verdict *verdict) {
    return (size_t)verdict->violations.count;
}

const char *ttg_verdict_rule(const ttg_verdict *verdict, size_t violation) {
    return violation < ttg_verdict_violation_count(verdict)
               ? ttg_rule_name(verdict->violations.items[violation].rule)
               : NULL;
}

const char *ttg_verdict_text(const ttg_verdict *verdict, size_t violation) {
    return violation < ttg_verdict_violation_count(verdict)
               ? verdict->violations.items[violation].text
               : NULL;
}

void ttg_verdict_free(ttg_verdict *verdict) {
    if (!verdict)
        return;
    ttg_arena_free(&verdict->arena);
    free(verdict->violations.items);
    free(verdict->notes.items);
    free(verdict);
}
