/* The catalogue of cases, and their names. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mutate/mutator.h"

static const ttg_mutations *const tables[TTG_RULES] = {
    [TTG_RULE_COMPLETENESS] = &ttg_completeness_mutations,
    [TTG_RULE_ROUTE] = &ttg_route_mutations,
    [TTG_RULE_PRECEDENCE] = &ttg_precedence_mutations,
    [TTG_RULE_COMPACTNESS] = &ttg_compactness_mutations,
    [TTG_RULE_TICK] = &ttg_tick_mutations,
    [TTG_RULE_RELEASE] = &ttg_release_mutations,
    [TTG_RULE_DEADLINE] = &ttg_deadline_mutations,
    [TTG_RULE_LATENCY] = &ttg_latency_mutations,
    [TTG_RULE_CONTENTION] = &ttg_contention_mutations,
    [TTG_RULE_COMPATIBILITY] = &ttg_compatibility_mutations,
    [TTG_RULE_CLAIM] = &ttg_claim_mutations,
};

static const ttg_mutation unchanged = {
    "schedule", .valid = "the valid schedule that the other cases are made from"};

static const char *side_text(const ttg_mutation *mutation, int past) {
    return past ? mutation->invalid : mutation->valid;
}

/* Every row comes once before any comes with a twist, so that a short series is a varied one. */
static bool list_side(ttg_mutator *mutator, ttg_rule rule, int past) {
    int rank = 0, family = 0;
    for (int t = -1; t < TTG_MAX_TWISTS; t++)
        for (int r = 0; r < tables[rule]->count; r++, family++) {
            const ttg_mutation *row = &tables[rule]->rows[r];
            unsigned twist = t < 0 ? 0 : row->twists[t];
            if (!side_text(row, past) || (t >= 0 && !twist))
                continue;
            ttg_kind kind = {row, rule, twist, past, family * TTG_RULES + (int)rule, rank++};
            if (!TTG_PUSH(mutator->kinds, kind))
                return false;
        }
    return true;
}

static int by_turn(const void *left, const void *right) {
    const ttg_kind *a = left, *b = right;
    if (a->rank != b->rank)
        return a->rank - b->rank;
    return a->rule != b->rule ? (int)a->rule - (int)b->rule : b->past - a->past;
}

bool ttg_list_kinds(ttg_mutator *mutator) {
    if (!TTG_PUSH(mutator->kinds, (ttg_kind){&unchanged, TTG_UNCHANGED, .rank = -1}))
        return false;
    for (ttg_rule rule = 0; rule < TTG_RULES && tables[rule]; rule++)
        if (!list_side(mutator, rule, 0) || !list_side(mutator, rule, 1))
            return false;
    qsort(mutator->kinds.items, (size_t)mutator->kinds.count, sizeof(ttg_kind), by_turn);
    return true;
}

const char *ttg_kind_rule_name(ttg_rule rule) {
    return rule == TTG_UNCHANGED ? "unchanged" : ttg_rule_name(rule);
}

static void append(char *text, size_t size, const char *separator, const char *piece) {
    size_t used = strlen(text);
    snprintf(text + used, size - used, "%s%s", separator, piece);
}

void ttg_describe_mutant(ttg_mutant *mutant) {
    const ttg_kind *kind = &mutant->kind;
    snprintf(mutant->name, sizeof mutant->name, "%s-%s", ttg_kind_rule_name(kind->rule),
             kind->mutation->name);
    snprintf(mutant->description, sizeof mutant->description, "%s",
             side_text(kind->mutation, kind->past));
    for (int bit = 0; bit < TTG_TRAITS; bit++)
        if (kind->twist >> bit & 1) {
            append(mutant->name, sizeof mutant->name, "-", ttg_trait_word(bit));
            append(mutant->description, sizeof mutant->description, ", ", ttg_trait_phrase(bit));
        }
    append(mutant->name, sizeof mutant->name, "-", kind->past ? "invalid" : "valid");
}
