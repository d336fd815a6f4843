#include "encodings/smt/constraints.h"

#include <stdio.h>

#include "encodings/smt/terms.h"
#include "encodings/smt/worker.h"
#include "model/verify.h"

static bool is_first(const ttg_formula *formula, const ttg_smt_hop *hop) {
    return hop->from == formula->problem->messages[hop->message].source;
}

/* The windows offer no link to any other endpoint than a destination. */
static bool is_last(const ttg_formula *formula, const ttg_smt_hop *hop) {
    return !formula->problem->nodes[hop->to].is_switch;
}

static void state_if_used(ttg_formula *formula, ttg_rule rule, const ttg_smt_hop *hop,
                          Z3_ast term) {
    ttg_state(formula, ttg_about_hop(ttg_rule_name(rule), hop),
              ttg_implies(formula, hop->used, term));
}

static Z3_ast starts_from(const ttg_formula *formula, const ttg_smt_hop *hop, ttg_time time) {
    return ttg_at_least(formula, hop->offset, ttg_step_at_or_after(formula->grid, time));
}

static Z3_ast starts_by(const ttg_formula *formula, const ttg_smt_hop *hop, ttg_time time) {
    return ttg_at_most(formula, hop->offset, ttg_step_at_or_before(formula->grid, time));
}

/* A hop has a parent and a child, except at the ends, and is the only one into its node. Offsets
 * rise from parent to child, so there is no loop: the hops form a tree from the source. */
static void state_tree(ttg_formula *formula, const ttg_smt_hop *hop) {
    ttg_smt_hops hops = formula->of_message[hop->message];
    Z3_ast fed = is_first(formula, hop) ? formula->yes : formula->no;
    Z3_ast continued = is_last(formula, hop) ? formula->yes : formula->no;
    for (int i = 0; i < hops.count; i++) {
        const ttg_smt_hop *other = hops.items[i];
        if (ttg_may_continue(formula, other, hop))
            fed = ttg_or(formula, fed, other->used);
        if (ttg_may_continue(formula, hop, other)) {
            ttg_time lag = ttg_lag(formula->problem, hop->message, hop->link, other->link);
            continued = ttg_or(formula, continued, other->used);
            state_if_used(formula, TTG_RULE_PRECEDENCE, other,
                          ttg_implies(formula, hop->used, ttg_apart(formula, hop, lag, other)));
        }
        if (other->link > hop->link && other->to == hop->to)
            state_if_used(formula, TTG_RULE_ROUTE, hop, ttg_not(formula, other->used));
    }
    state_if_used(formula, TTG_RULE_ROUTE, hop, fed);
    state_if_used(formula, TTG_RULE_ROUTE, hop, continued);
}

static void state_together(ttg_formula *formula, const ttg_smt_hop *hop) {
    ttg_smt_hops hops = formula->of_message[hop->message];
    for (int i = 0; i < hops.count; i++) {
        const ttg_smt_hop *other = hops.items[i];
        if (other != hop && other->from == hop->from)
            state_if_used(formula, TTG_RULE_TOGETHER, hop,
                          ttg_implies(formula, other->used, ttg_apart(formula, hop, 0, other)));
    }
}

static void state_destinations(ttg_formula *formula, int index) {
    const ttg_message *message = &formula->problem->messages[index];
    ttg_smt_hops hops = formula->of_message[index];
    for (int d = 0; d < message->destination_count; d++) {
        Z3_ast reached = formula->no;
        for (int i = 0; i < hops.count; i++)
            if (hops.items[i]->to == message->destinations[d])
                reached = ttg_or(formula, reached, hops.items[i]->used);
        ttg_state(formula, ttg_about_message(ttg_rule_name(TTG_RULE_ROUTE), index), reached);
    }
}

/* A transit lies within one cycle, so a release or deadline compares cycles first, then offsets:
 * no product of a cycle and its length is needed. */
static void state_times(ttg_formula *formula, const ttg_smt_hop *hop) {
    const ttg_message *message = &formula->problem->messages[hop->message];
    ttg_time length = formula->question.instance->integration_cycle;
    ttg_time duration = ttg_duration(formula->problem, hop->message, hop->link);
    ttg_time flight = ttg_flight(formula->problem, hop->message, hop->link);
    Z3_ast cycle = formula->cycles[hop->message];
    Z3_ast in_time = starts_by(formula, hop, formula->question.horizon - duration);
    ttg_state(formula, ttg_about_hop("horizon", hop), ttg_implies(formula, hop->used, in_time));
    state_if_used(formula, TTG_RULE_COMPACTNESS, hop, starts_by(formula, hop, length - flight));
    if (is_first(formula, hop) && message->release > 0) {
        int64_t first = message->release / length;
        Z3_ast late_enough = starts_from(formula, hop, message->release - first * length);
        state_if_used(formula, TTG_RULE_RELEASE, hop,
                      ttg_or(formula, ttg_at_least(formula, cycle, first + 1),
                             ttg_and(formula, ttg_equals(formula, cycle, first), late_enough)));
    }
    if (is_last(formula, hop) && message->deadline < message->period) {
        int64_t last = ttg_ceil_div(message->deadline, length) - 1;
        Z3_ast early_enough = starts_by(formula, hop, message->deadline - last * length - flight);
        state_if_used(formula, TTG_RULE_DEADLINE, hop,
                      ttg_or(formula, ttg_at_most(formula, cycle, last - 1),
                             ttg_and(formula, ttg_equals(formula, cycle, last), early_enough)));
    }
}

/* For each of the message's hops, a term that holds if it is `first` or descends from it. Where
 * the source has several links that takes a flag, passed down the tree. */
static void trace_branch(ttg_formula *formula, const ttg_smt_hop *first, Z3_ast *below) {
    ttg_smt_hops hops = formula->of_message[first->message];
    int branches = 0;
    for (int i = 0; i < hops.count; i++)
        branches += is_first(formula, hops.items[i]);
    char role[24];
    snprintf(role, sizeof role, "below_l%d", first->link);
    for (int i = 0; i < hops.count; i++) {
        const ttg_smt_hop *hop = hops.items[i];
        if (branches == 1 || hop == first)
            below[i] = hop->used;
        else if (is_first(formula, hop))
            below[i] = formula->no;
        else
            below[i] = ttg_new_flag(formula, role, ttg_about_hop(NULL, hop));
    }
    for (int i = 0; i < hops.count && branches > 1; i++)
        for (int j = 0; j < hops.count; j++)
            if (ttg_may_continue(formula, hops.items[i], hops.items[j]))
                state_if_used(formula, TTG_RULE_LATENCY, hops.items[j],
                              ttg_implies(formula, below[i], below[j]));
}

static void state_latency(ttg_formula *formula, const ttg_smt_hop *first) {
    ttg_smt_hops hops = formula->of_message[first->message];
    Z3_ast *below = TTG_NEW(&formula->arena, Z3_ast, hops.count);
    ttg_worker_require(below);
    trace_branch(formula, first, below);
    for (int i = 0; i < hops.count; i++) {
        const ttg_smt_hop *last = hops.items[i];
        if (!is_last(formula, last))
            continue;
        ttg_time tie = ttg_latency_tie(formula->problem, last->message, last->link);
        ttg_state(formula, ttg_about_hop(ttg_rule_name(TTG_RULE_LATENCY), last),
                  ttg_implies(formula, below[i], ttg_apart(formula, last, tie, first)));
    }
}

/* A whole route that is kept leaves no room for another hop: that would enter some node twice. */
static void keep_link(ttg_formula *formula, const char *rule, int message, int link) {
    const ttg_smt_hop *hop = ttg_formula_hop(formula, message, link);
    ttg_state(formula, (ttg_source){rule, message, link, -1}, hop ? hop->used : formula->no);
}

static void keep_cycle(ttg_formula *formula, const char *rule, int message, int64_t cycle) {
    ttg_state(formula, ttg_about_message(rule, message),
              ttg_equals(formula, formula->cycles[message], cycle));
}

static void state_pins(ttg_formula *formula, int message) {
    const ttg_stream *stream = &formula->question.instance->streams[message];
    const char *rule = ttg_rule_name(TTG_RULE_COMPATIBILITY);
    if (stream->pinned)
        keep_cycle(formula, rule, message, stream->first_cycle);
    for (int i = 0; i < stream->pin_count; i++) {
        ttg_hop pin = stream->pins[i];
        const ttg_smt_hop *hop = ttg_formula_hop(formula, message, pin.link);
        keep_link(formula, rule, message, pin.link);
        if (hop)
            ttg_state(formula, ttg_about_hop(rule, hop),
                      ttg_and(formula, starts_from(formula, hop, pin.offset),
                              starts_by(formula, hop, pin.offset)));
    }
}

static void state_scope(ttg_formula *formula, int message) {
    const ttg_question *question = &formula->question;
    if (question->scope == TTG_SCOPE_GLOBAL)
        return;
    const ttg_placement *kept = &question->basis->placements.items[message];
    for (int i = 0; i < kept->hop_count; i++)
        keep_link(formula, "scope", message, ttg_plan_hops(question->basis, message)[i].link);
    if (question->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES)
        keep_cycle(formula, "scope", message, kept->cycle);
}

/* Two hops of different copies. A copy that passes a switch enters it, so the hops into a switch
 * stand for the switch. */
static void state_between_copies(ttg_formula *formula, const ttg_smt_hop *a, const ttg_smt_hop *b) {
    const ttg_problem *problem = formula->problem;
    const ttg_message *message = &problem->messages[a->message];
    if (a->link == b->link || !is_last(formula, a)) {
        if (a->message < b->message)
            state_if_used(formula, TTG_RULE_REDUNDANCY, a, ttg_not(formula, b->used));
    } else if (ttg_skew_binds(message)) {
        ttg_time tie = ttg_flight(problem, a->message, a->link) -
                       ttg_flight(problem, b->message, b->link) - message->max_skew.value;
        state_if_used(formula, TTG_RULE_SKEW, a,
                      ttg_implies(formula, b->used, ttg_apart(formula, a, tie, b)));
    }
}

static void state_copies(ttg_formula *formula, const ttg_smt_hop *hop) {
    const ttg_message *message = &formula->problem->messages[hop->message];
    for (int copy = 0; copy < message->copies; copy++) {
        ttg_smt_hops others = formula->of_message[message->siblings[copy]];
        for (int i = 0; copy != message->copy && i < others.count; i++)
            if (others.items[i]->to == hop->to)
                state_between_copies(formula, hop, others.items[i]);
    }
}

void ttg_state_message(ttg_formula *formula, int message) {
    const ttg_message *given = &formula->problem->messages[message];
    ttg_smt_hops hops = formula->of_message[message];
    for (int i = 0; i < hops.count; i++) {
        const ttg_smt_hop *hop = hops.items[i];
        state_tree(formula, hop);
        state_times(formula, hop);
        state_copies(formula, hop);
        if (formula->problem->nodes[hop->from].send_together)
            state_together(formula, hop);
        if (is_first(formula, hop) && ttg_latency_binds(formula->question.instance, message))
            state_latency(formula, hop);
    }
    state_destinations(formula, message);
    for (int i = 0; i < given->route_length; i++)
        keep_link(formula, ttg_rule_name(TTG_RULE_ROUTE), message, given->route[i]);
    state_pins(formula, message);
    state_scope(formula, message);
}
