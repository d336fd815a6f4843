#include "explain/subset.h"

#include <stdlib.h>
#include <string.h>

#include "explain/subset_parts.h"
#include "explain/tuning.h"
#include "heuristics/local_search/search.h"
#include "lcg/lcg.h"
#include "model/verify.h"

typedef struct {
    const ttg_instance *instance;
    ttg_subset *subset;
    ttg_subset_member *trial; /* room for a smaller set */
    bool *needed;             /* per message: the others have a schedule without it */
    int *relaxed_nodes;       /* room for them all */
    ttg_budget *budget;
    int64_t effort;
} deletion_filter;

static unsigned demands_of(const ttg_instance *instance, int m) {
    const ttg_message *message = &instance->stated->messages[m];
    return (instance->streams[m].pinned ? TTG_DEMAND_PIN : 0U) |
           (message->route_length > 0 ? TTG_DEMAND_ROUTE : 0U) |
           (message->release > 0 ? TTG_DEMAND_RELEASE : 0U) |
           (message->deadline < message->period ? TTG_DEMAND_DEADLINE : 0U) |
           (message->max_latency != TTG_NEVER ? TTG_DEMAND_LATENCY : 0U) |
           (ttg_skew_binds(message) ? TTG_DEMAND_SKEW : 0U) |
           (message->copies > 1 || message->planes[0] ? TTG_DEMAND_COPIES : 0U);
}

static ttg_subset_member whole_message(const ttg_instance *instance, int m, ttg_arena *arena) {
    const ttg_stream *stream = &instance->streams[m];
    bool *hops = stream->pinned ? TTG_NEW(arena, bool, stream->entry->hop_count) : NULL;
    if (hops)
        memcpy(hops, stream->kept, (size_t)stream->entry->hop_count * sizeof *hops);
    return (ttg_subset_member){m, demands_of(instance, m), hops};
}

static ttg_status refute(const ttg_instance *instance, ttg_budget *budget) {
    ttg_question question = {instance, TTG_SCOPE_GLOBAL, .horizon = instance->integration_cycle};
    return ttg_decide(&question, budget, NULL, NULL);
}

/* Among many messages, the heuristic search finds a schedule long before the LCG solver does. */
static ttg_status find_schedule(const ttg_instance *instance, ttg_budget *budget) {
    void *state = ttg_search_engine.create(&(ttg_engine_setup){instance, .count = 1});
    ttg_status status = state ? TTG_UNKNOWN : TTG_FAILURE;
    for (bool retired = false; status == TTG_UNKNOWN && !retired && ttg_spend(budget, 1);) {
        ttg_finding found = {0};
        if (ttg_search_engine.run(state, &(ttg_snapshot){0}, budget, &found, NULL) == TTG_FAILURE)
            status = TTG_FAILURE;
        else if (found.plan && ttg_verify_plan(instance, found.plan, NULL) == TTG_OK)
            status = TTG_OK;
        retired = found.retired;
        ttg_plan_free(found.plan);
    }
    if (state)
        ttg_search_engine.destroy(state);
    return status;
}

static ttg_status attempt(deletion_filter *s,
                          ttg_status (*method)(const ttg_instance *, ttg_budget *),
                          const ttg_instance *instance) {
    int64_t granted = ttg_min(s->effort, s->budget->work);
    ttg_budget share = {granted, s->budget->stop};
    ttg_status status = granted > 0 ? method(instance, &share) : TTG_UNKNOWN;
    s->budget->work -= granted - share.work;
    return status;
}

static void note_pin_fault(ttg_subset *subset, const ttg_subproblem *part, ttg_status status) {
    if (status == TTG_NO && part->pin_fault)
        subset->pin_fault = ttg_arena_string(&subset->arena, ttg_error_message(part->pin_fault));
}

/* Decides the trial set, which becomes the subset if it has no schedule. */
static ttg_status try_set(deletion_filter *s, int count) {
    if (count == 0)
        return TTG_OK;
    ttg_subproblem part;
    ttg_status status = ttg_subproblem_create(s->instance, s->trial, count, s->subset->node_demands,
                                              s->budget, &part);
    note_pin_fault(s->subset, &part, status);
    if (status == TTG_OK)
        status = attempt(s, refute, part.instance);
    if (status == TTG_UNKNOWN)
        status = attempt(s, find_schedule, part.instance);
    ttg_subproblem_free(&part);
    if (status == TTG_NO) {
        ttg_subset_member *larger = s->subset->members;
        s->subset->members = s->trial;
        s->subset->member_count = count;
        s->trial = larger;
    }
    return status;
}

/* Tries the subset without `length` messages from `first` on. */
static ttg_status try_without(deletion_filter *s, int first, int length) {
    int count = 0, message = s->subset->members[first].message;
    for (int i = 0; i < s->subset->member_count; i++)
        if (i < first || i >= first + length)
            s->trial[count++] = s->subset->members[i];
        else if (s->needed[s->subset->members[i].message])
            return TTG_OK;
    ttg_status status = try_set(s, count);
    s->needed[message] = length == 1 && status == TTG_OK;
    return status;
}

static ttg_status try_relaxed(deletion_filter *s, int member, unsigned demand) {
    for (int i = 0; i < s->subset->member_count; i++)
        s->trial[i] = s->subset->members[i];
    s->trial[member].demands = ttg_without_demand(s->trial[member].demands, demand);
    return try_set(s, s->subset->member_count);
}

static bool may_go_on(const deletion_filter *s) {
    return !s->subset->arena.failed && ttg_spend(s->budget, 0);
}

/* A set that has a schedule keeps it when more is left out. So whatever one pass shows to be needed
 * stays needed, and a pass without an undecided trial leaves a minimal subset. */
static void record(deletion_filter *s, ttg_status status, bool decisive) {
    s->subset->arena.failed |= status == TTG_FAILURE;
    s->subset->minimal &= !decisive || status == TTG_OK || status == TTG_NO;
}

/* Leaves out halves, then quarters and so on: a few members among many take few trials. */
static void delete_messages(deletion_filter *s) {
    for (int length = s->subset->member_count; length > 1;) {
        length = (int)ttg_min(length + 1, s->subset->member_count + 1) / 2;
        for (int first = 0; first < s->subset->member_count && may_go_on(s);) {
            ttg_status status = try_without(s, first, length);
            record(s, status, length == 1);
            first += status == TTG_NO ? 0 : length;
        }
    }
}

static void delete_demands(deletion_filter *s) {
    for (int i = 0; i < s->subset->member_count && may_go_on(s); i++)
        for (unsigned demand = TTG_DEMAND_COPIES; demand > 0; demand /= 2)
            if (s->subset->members[i].demands & demand && may_go_on(s))
                record(s, try_relaxed(s, i, demand), true);
}

/* Leaves out the demand at the nodes from `first` up to `end`, or else at each half of them. */
static void delete_node_demand(deletion_filter *s, unsigned demand, int first, int end) {
    unsigned *demands = s->subset->node_demands;
    int count = 0;
    for (int n = first; n < end && may_go_on(s); n++)
        if (demands[n] & demand)
            s->relaxed_nodes[count++] = n;
    if (count == 0)
        return;
    for (int i = 0; i < count; i++)
        demands[s->relaxed_nodes[i]] &= ~demand;
    ttg_status status = try_relaxed(s, 0, 0);
    record(s, status, count == 1);
    for (int i = 0; i < count && status != TTG_NO; i++)
        demands[s->relaxed_nodes[i]] |= demand;
    if (status != TTG_NO && count > 1) {
        int middle = s->relaxed_nodes[count / 2];
        delete_node_demand(s, demand, first, middle);
        delete_node_demand(s, demand, middle, end);
    }
}

/* Returns whether any hop went. */
static bool delete_hops(deletion_filter *s, int member) {
    ttg_subset_member c = s->subset->members[member];
    int count = c.demands & TTG_DEMAND_PIN ? s->instance->streams[c.message].entry->hop_count : 0;
    bool shrunk = false;
    for (int h = 0; h < count && may_go_on(s); h++) {
        if (!c.hops[h])
            continue;
        c.hops[h] = false;
        ttg_status status = try_relaxed(s, member, 0);
        record(s, status, true);
        c.hops[h] = status != TTG_NO;
        shrunk |= status == TTG_NO;
    }
    return shrunk;
}

/* Whether a simple argument that refutes the subproblem needs this message. */
static bool is_suspect(const ttg_subproblem *part, int m) {
    if (part->pin_fault)
        return part->instance->streams[m].pinned;
    const ttg_message *message = &part->instance->problem->messages[m];
    bool suspect = false;
    for (int c = 0; c < message->copies; c++)
        suspect |= part->windows->stranded >= 0
                       ? part->windows->stranded == message->siblings[c]
                       : ttg_sure_window(part->windows, message->siblings[c],
                                         part->bottleneck.link) != NULL;
    return suspect;
}

/* Tries first just the messages that such an argument points to, on any budget. */
static void follow_suspicion(deletion_filter *s) {
    ttg_subproblem part;
    ttg_budget *budget = s->budget, own = {EXPLAIN_OWN_WORK, budget->stop};
    int count = 0;
    ttg_status status =
        ttg_subproblem_create(s->instance, s->subset->members, s->subset->member_count,
                              s->subset->node_demands, &own, &part);
    note_pin_fault(s->subset, &part, status);
    for (int m = 0; status == TTG_NO && m < s->subset->member_count; m++)
        if (is_suspect(&part, m))
            s->trial[count++] = s->subset->members[m];
    ttg_subproblem_free(&part);
    record(s, status, false);
    s->budget = &own;
    record(s, try_set(s, count), false);
    s->budget = budget;
}

static void describe(ttg_subset *subset, const ttg_instance *instance, const atomic_bool *stop) {
    ttg_subproblem part;
    ttg_budget own = {EXPLAIN_OWN_WORK, stop};
    if (ttg_subproblem_create(instance, subset->members, subset->member_count, subset->node_demands,
                              &own, &part) == TTG_FAILURE)
        subset->arena.failed = true;
    else
        ttg_subset_in_words(subset, instance, &part);
    ttg_subproblem_free(&part);
}

static void shrink(deletion_filter *s) {
    ttg_subset *subset = s->subset;
    for (s->effort = EXPLAIN_FIRST_EFFORT; !subset->minimal && may_go_on(s);
         s->effort = ttg_mul(s->effort, EXPLAIN_EFFORT_GROWTH)) {
        subset->minimal = true;
        delete_messages(s);
        delete_demands(s);
        delete_node_demand(s, TTG_DEMAND_TOGETHER, 0, s->instance->problem->node_count);
        delete_node_demand(s, TTG_DEMAND_ORDER, 0, s->instance->problem->node_count);
        /* Whether a pinned hop is dropped depends on those after it, hence the repeats. */
        for (int i = 0; i < subset->member_count; i += !delete_hops(s, i))
            continue;
        subset->minimal &= may_go_on(s);
    }
}

ttg_subset *ttg_find_infeasible_subset(const ttg_instance *instance, ttg_budget *budget) {
    ttg_subset *subset = calloc(1, sizeof *subset);
    if (!subset)
        return NULL;
    int count = subset->member_count = instance->stated->message_count;
    deletion_filter s = {instance, subset, .budget = budget};
    subset->members = TTG_NEW(&subset->arena, ttg_subset_member, count);
    s.trial = TTG_NEW(&subset->arena, ttg_subset_member, count);
    s.needed = TTG_NEW(&subset->arena, bool, count);
    const ttg_problem *problem = instance->problem;
    s.relaxed_nodes = TTG_NEW(&subset->arena, int, problem->node_count);
    subset->node_demands = TTG_NEW(&subset->arena, unsigned, problem->node_count);
    for (int n = 0; !subset->arena.failed && n < problem->node_count; n++)
        subset->node_demands[n] = (problem->nodes[n].send_together ? TTG_DEMAND_TOGETHER : 0U) |
                                  (problem->nodes[n].in_order ? TTG_DEMAND_ORDER : 0U);
    for (int m = 0; !subset->arena.failed && m < count; m++)
        subset->members[m] = whole_message(instance, m, &subset->arena);
    if (!subset->arena.failed)
        follow_suspicion(&s);
    shrink(&s);
    if (!subset->arena.failed)
        describe(subset, instance, budget->stop);
    if (!subset->arena.failed)
        return subset;
    ttg_subset_free(subset);
    return NULL;
}

void ttg_subset_free(ttg_subset *subset) {
    if (!subset)
        return;
    ttg_arena_free(&subset->arena);
    free(subset->lines.items);
    free(subset);
}
