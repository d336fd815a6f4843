/* The catalogue of cases, and their names. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mutate/mutator.h"

enum { VERSIONS = 2, RULES_OF_VERSION_1 = TTG_RULE_REDUNDANCY };

/* The rows that each version adds to each rule. */
static const ttg_mutations *const tables[TTG_RULES][VERSIONS] = {
    [TTG_RULE_COMPLETENESS] = {&ttg_completeness_mutations},
    [TTG_RULE_ROUTE] = {&ttg_route_mutations, &ttg_copy_route_mutations},
    [TTG_RULE_PRECEDENCE] = {&ttg_precedence_mutations, &ttg_cut_through_mutations},
    [TTG_RULE_COMPACTNESS] = {&ttg_compactness_mutations},
    [TTG_RULE_TICK] = {&ttg_tick_mutations},
    [TTG_RULE_RELEASE] = {&ttg_release_mutations},
    [TTG_RULE_DEADLINE] = {&ttg_deadline_mutations},
    [TTG_RULE_LATENCY] = {&ttg_latency_mutations},
    [TTG_RULE_CONTENTION] = {&ttg_contention_mutations},
    [TTG_RULE_COMPATIBILITY] = {&ttg_compatibility_mutations, &ttg_copy_pin_mutations},
    [TTG_RULE_CLAIM] = {&ttg_claim_mutations},
    [TTG_RULE_REDUNDANCY] = {NULL, &ttg_redundancy_mutations},
    [TTG_RULE_SKEW] = {NULL, &ttg_skew_mutations},
    [TTG_RULE_TOGETHER] = {NULL, &ttg_together_mutations},
    [TTG_RULE_ORDER] = {NULL, &ttg_order_mutations},
};

static const ttg_mutation unchanged = {
    "schedule", .valid = "the valid schedule that the other cases are made from"};

static const char *side_text(const ttg_mutation *mutation, int past) {
    return past ? mutation->invalid : mutation->valid;
}

/* Appends one side of the table's kinds of exactly this version. `next` has the rule, the side and
 * the rank. Every row comes once before any comes with a twist, so that a short series is a varied
 * one. */
static bool list_table(ttg_mutator *listed, int table, int version, ttg_kind *next) {
    const ttg_mutations *rows = tables[next->rule][table];
    for (int t = -1, family = 0; rows && t < TTG_MAX_TWISTS; t++)
        for (int r = 0; r < rows->count; r++, family++) {
            next->mutation = &rows->rows[r];
            next->twist = t < 0 ? 0 : next->mutation->twists[t];
            next->family = family * RULES_OF_VERSION_1 + (int)next->rule;
            bool is_new = table > 0 || (next->twist & TTG_TRAITS_OF_VERSION_2);
            if (!side_text(next->mutation, next->past) || (t >= 0 && !next->twist) ||
                version != 1 + is_new)
                continue;
            if (!TTG_PUSH(listed->kinds, *next))
                return false;
            next->rank++;
        }
    return true;
}

/* The newest kinds come first, so that a short series has them too. */
static bool list_side(ttg_mutator *listed, ttg_rule rule, int past) {
    ttg_kind next = {.rule = rule, .past = past};
    for (int version = listed->version; version >= 1; version--)
        for (int table = version - 1; table >= 0; table--)
            if (!list_table(listed, table, version, &next))
                return false;
    return true;
}

static int by_turn(const void *left, const void *right) {
    const ttg_kind *a = left, *b = right;
    if (a->rank != b->rank)
        return a->rank - b->rank;
    return a->rule != b->rule ? (int)a->rule - (int)b->rule : b->past - a->past;
}

bool ttg_list_kinds(ttg_mutator *mutator, int version) {
    ttg_mutator listed = {.version = version};
    bool whole = TTG_PUSH(listed.kinds, (ttg_kind){&unchanged, TTG_UNCHANGED, .rank = -1});
    for (ttg_rule rule = 0; whole && rule < TTG_RULES; rule++)
        whole = list_side(&listed, rule, 0) && list_side(&listed, rule, 1);
    if (!whole) {
        free(listed.kinds.items);
        return false;
    }
    qsort(listed.kinds.items, (size_t)listed.kinds.count, sizeof(ttg_kind), by_turn);
    free(mutator->kinds.items);
    mutator->kinds = listed.kinds;
    mutator->version = version;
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
