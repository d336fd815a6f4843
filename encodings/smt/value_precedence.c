/* Where the residues modulo a prime may be renamed, they may be supposed to appear first in the
 * order 0, 1, 2, ... along any list of the messages whose period it divides. */
#include "encodings/smt/value_precedence.h"

#include "encodings/smt/renaming.h"
#include "encodings/smt/terms.h"
#include "encodings/smt/tuning.h"

static bool is_renamed(const ttg_formula *formula, int message, int prime) {
    return ttg_period_of(formula, message) % prime == 0;
}

/* Long frames first, since their cycles decide the most. */
static bool is_listed_before(const ttg_problem *problem, int a, int b) {
    int64_t lead = problem->messages[a].wire_bytes - problem->messages[b].wire_bytes;
    return lead > 0 || (lead == 0 && a < b);
}

static int next_in_list(const ttg_formula *formula, int prime, int previous) {
    int next = -1;
    for (int message = 0; message < formula->problem->message_count; message++)
        if (is_renamed(formula, message, prime) && formula->problem->messages[message].copy == 0 &&
            (previous < 0 || is_listed_before(formula->problem, previous, message)) &&
            (next < 0 || is_listed_before(formula->problem, message, next)))
            next = message;
    return next;
}

static void order_residues(ttg_formula *formula, int prime) {
    Z3_ast seen[SMT_SYMMETRY_LIST]; /* whether an earlier message has each residue */
    int message = -1;
    for (int place = 0; place < SMT_SYMMETRY_LIST; place++) {
        if ((message = next_in_list(formula, prime, message)) < 0)
            return;
        ttg_source source = ttg_about_message("symmetry", message);
        Z3_ast residue = ttg_residue(formula, message, prime);
        ttg_state(formula, source, ttg_at_most(formula, residue, place));
        seen[place] = formula->no;
        for (int value = place; value >= 0; value--) {
            Z3_ast taken = ttg_equals(formula, residue, value);
            if (value > 0)
                ttg_state(formula, source, ttg_implies(formula, taken, seen[value - 1]));
            seen[value] = ttg_or(formula, seen[value], taken);
        }
    }
}

/* Copies that no plane, pin or scope tells apart may swap their trees. They enter a destination on
 * different links, so those links may be supposed to rise with the copy. */
static void order_copies(ttg_formula *formula, int index) {
    const ttg_message *message = &formula->problem->messages[index];
    for (int copy = 0; copy < message->copies; copy++)
        if (message->plane_ids[copy] ||
            formula->question.instance->streams[message->siblings[copy]].pin_count > 0)
            return;
    ttg_smt_hops ours = formula->of_message[index];
    ttg_smt_hops theirs = formula->of_message[message->siblings[message->copy - 1]];
    for (int i = 0; i < ours.count; i++)
        for (int j = 0; ours.items[i]->to == message->destinations[0] && j < theirs.count; j++) {
            const ttg_smt_hop *a = ours.items[i], *b = theirs.items[j];
            if (b->to == a->to && b->link > a->link)
                ttg_state(formula, ttg_about_hop("symmetry", a),
                          ttg_not(formula, ttg_and(formula, a->used, b->used)));
        }
}

void ttg_state_symmetry(ttg_formula *formula) {
    for (int message = 0; message < formula->problem->message_count; message++)
        if (formula->question.scope == TTG_SCOPE_GLOBAL &&
            formula->problem->messages[message].copy > 0)
            order_copies(formula, message);
    for (int i = 0; i < TTG_SMALL_PRIMES; i++)
        if (ttg_may_rename(formula->question.instance, formula->question.scope,
                           ttg_small_primes[i]))
            order_residues(formula, ttg_small_primes[i]);
}
