#include "encodings/smt/disjunctions.h"

#include "encodings/smt/terms.h"
#include "model/verify.h"

static bool is_queued(const ttg_formula *formula, const ttg_smt_hop *hop) {
    return formula->problem->nodes[hop->from].in_order;
}

/* Windows that do not overlap settle `contention`, but not `order`. Copies never share a link. */
static bool are_rivals(const ttg_formula *formula, const ttg_smt_hop *a, const ttg_smt_hop *b) {
    const ttg_message *messages = formula->problem->messages;
    if (messages[a->message].siblings[0] == messages[b->message].siblings[0])
        return false;
    return is_queued(formula, a) ||
           (a->latest + a->length > b->earliest && b->latest + b->length > a->earliest);
}

/* Whichever hops bring the two frames to the switch, the first is ready a margin earlier. */
static Z3_ast is_ready_first(ttg_formula *formula, const ttg_smt_hop *first,
                             const ttg_smt_hop *second) {
    const ttg_problem *problem = formula->problem;
    ttg_smt_hops ours = formula->of_message[first->message];
    ttg_smt_hops theirs = formula->of_message[second->message];
    Z3_ast all = formula->yes;
    for (int i = 0; i < ours.count; i++) {
        const ttg_smt_hop *a = ours.items[i];
        for (int j = 0; ttg_may_continue(formula, a, first) && j < theirs.count; j++) {
            const ttg_smt_hop *b = theirs.items[j];
            if (!ttg_may_continue(formula, b, second))
                continue;
            ttg_time tie = ttg_order_tie(problem, a->message, a->link, b->message, b->link);
            Z3_ast both = ttg_and(formula, a->used, b->used);
            all = ttg_and(formula, all, ttg_implies(formula, both, ttg_apart(formula, a, tie, b)));
        }
    }
    return all;
}

static Z3_ast goes_first(ttg_formula *formula, const ttg_smt_hop *first,
                         const ttg_smt_hop *second) {
    Z3_ast precedes = ttg_precedes(formula, first, second);
    if (precedes == formula->no || !is_queued(formula, first))
        return precedes;
    return ttg_and(formula, precedes, is_ready_first(formula, first, second));
}

void ttg_state_disjunction(ttg_formula *formula, const ttg_smt_hop *a, const ttg_smt_hop *b) {
    if (!are_rivals(formula, a, b))
        return;
    Z3_ast meet = ttg_and(formula, ttg_and(formula, a->used, b->used),
                          ttg_meet(formula, a->message, b->message));
    Z3_ast a_first = goes_first(formula, a, b), b_first = goes_first(formula, b, a);
    ttg_rule rule = is_queued(formula, a) ? TTG_RULE_ORDER : TTG_RULE_CONTENTION;
    ttg_state(formula, (ttg_source){ttg_rule_name(rule), a->message, a->link, b->message},
              ttg_implies(formula, meet, ttg_or(formula, a_first, b_first)));
}

void ttg_state_disjunctions(ttg_formula *formula, int link) {
    ttg_smt_hops hops = formula->on_link[link];
    for (int i = 0; i < hops.count; i++)
        for (int j = i + 1; j < hops.count; j++)
            ttg_state_disjunction(formula, hops.items[i], hops.items[j]);
}

/* When the frame is ready in the switch that the hop leaves. */
static ttg_time ready_time(const ttg_problem *problem, const ttg_plan *plan,
                           const ttg_smt_hop *hop) {
    const ttg_hop *parent = ttg_plan_hops(plan, hop->message);
    while (problem->links[parent->link].to != hop->from)
        parent++;
    return parent->offset + ttg_time_to_ready(problem, hop->message, parent->link);
}

static bool is_first_in_plan(const ttg_formula *formula, const ttg_plan *plan,
                             const ttg_smt_hop *first, const ttg_smt_hop *second, ttg_time lead) {
    const ttg_problem *problem = formula->problem;
    return lead >= ttg_duration(problem, first->message, first->link) &&
           (!is_queued(formula, first) ||
            ready_time(problem, plan, first) + ttg_order_margin(problem) <=
                ready_time(problem, plan, second));
}

bool ttg_breaks_disjunction(const ttg_formula *formula, const ttg_plan *plan, const ttg_smt_hop *a,
                            const ttg_smt_hop *b) {
    const ttg_hop *x = ttg_plan_find(plan, a->message, a->link);
    const ttg_hop *y = ttg_plan_find(plan, b->message, b->link);
    const ttg_placement *placements = plan->placements.items;
    return x && y &&
           ttg_cycles_meet(ttg_period_of(formula, a->message), placements[a->message].cycle,
                           ttg_period_of(formula, b->message), placements[b->message].cycle) &&
           !is_first_in_plan(formula, plan, a, b, y->offset - x->offset) &&
           !is_first_in_plan(formula, plan, b, a, x->offset - y->offset);
}
