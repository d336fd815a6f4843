/* The main loop: decide, propagate, learn and restart, until there is a plan or a refutation. */
#include <stdlib.h>

#include "lcg/analyze.h"
#include "lcg/decide.h"
#include "lcg/ends.h"
#include "lcg/heap.h"
#include "lcg/hint.h"
#include "lcg/proof_log.h"
#include "lcg/propagate.h"
#include "lcg/propagators/symmetry.h"
#include "lcg/restart.h"
#include "lcg/solver.h"
#include "model/verify.h"

/* Sorts the links by their sure load, the heaviest first. */
static void order_links(ttg_lcg *lcg) {

    lcg->link_order = TTG_NEW(&lcg->arena, int, lcg->problem->link_count);
    if (!succeeded(lcg, !lcg->arena.failed))
        return;
    for (int h = 0; h < lcg->hops.count; h++) {
        const hop *p = &lcg->hops.items[h];
        if (holds(lcg, used(h)) || (p->hint >= 0 && !holds(lcg, unused(h))))
            lcg->links[p->link].load +=
                (double)p->length / (double)lcg->messages[p->message].period;
    }
    for (int l = 0; l < lcg->problem->link_count; l++) {
        int at = l;
        for (; at > 0 && lcg->links[lcg->link_order[at - 1]].load < lcg->links[l].load; at--)
            lcg->link_order[at] = lcg->link_order[at - 1];
        lcg->link_order[at] = l;
        lcg->links[l].credit = FIRST_CREDIT;
    }

    ttg_find_bottlenecks(lcg);
    ttg_find_symmetries(lcg);
}

static bool begin_search(ttg_lcg *lcg) {
    order_links(lcg);
    if (lcg->failed)
        return false;
    ttg_rename_hints(lcg);
    ttg_reset_phases(lcg);
    for (int var = 0; var < lcg->variables.count; var++)
        if (lcg->variables.items[var].kind != VAR_OFFSET && is_open(lcg, var))
            ttg_heap_insert(lcg, var);
    for (int i = 0; i < lcg->symmetries.count; i++)
        for (int k = 0; k < lcg->symmetries.lists[i].count; k++)
            if (!ttg_break_symmetries(lcg, lcg->symmetries.lists[i].messages[k]))
                return false;
    return true;
}

static bool update_new_pairs(ttg_lcg *lcg) {
    bool consistent = !lcg->failed;
    for (int i = 0; i < lcg->new_pairs.count && consistent; i++) {
        const pair *p = &lcg->pairs.items[lcg->new_pairs.items[i]];
        consistent = (p->meeting < 0 || !is_open(lcg, lcg->meetings.items[p->meeting].variable) ||
                      ttg_notify(lcg, ON_MEETING, p->meeting)) &&
                     ttg_notify(lcg, ON_ORDER, lcg->new_pairs.items[i]);
        for (int k = 0; k < 2; k++)
            ttg_heap_insert(lcg, p->variable + k);
    }
    lcg->new_pairs.count = 0;
    return consistent;
}

static ttg_plan *earliest_plan(ttg_lcg *lcg) {
    ttg_plan *plan = ttg_plan_create();
    ttg_hop *hops = calloc((size_t)lcg->problem->link_count + 1, sizeof *hops);
    bool whole = plan && hops;
    for (int m = 0; m < lcg->problem->message_count && whole; m++) {
        const message_state *s = &lcg->messages[m];
        int count = 0;
        for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++)
            if (holds(lcg, used(h)))
                hops[count++] = (ttg_hop){lcg->hops.items[h].link, lo(lcg, h)};
        whole = ttg_plan_add(plan, lcg->problem, cycle_of(s), hops, count);
    }
    free(hops);
    if (whole)
        return plan;
    ttg_plan_free(plan);
    return NULL;
}

/* The plan can be invalid only where messages with very many cycles were left out. */
static ttg_status hand_over_plan(ttg_lcg *lcg, ttg_plan **result) {
    ttg_plan *plan = earliest_plan(lcg);
    ttg_status status = plan ? ttg_verify_plan(lcg->instance, plan, NULL) : TTG_FAILURE;
    lcg->stuck = true;
    if (status == TTG_OK && result)
        *result = plan;
    else
        ttg_plan_free(plan);
    return status == TTG_NO ? TTG_UNKNOWN : status;
}

/* TTG_OK where nothing is left to decide. */
static ttg_status search(ttg_lcg *lcg, ttg_budget *budget, ttg_proof **proof) {
    lcg->budget = budget;
    bool going = ttg_recover(lcg, true) && (lcg->link_order || ttg_recover(lcg, begin_search(lcg)));
    lcg->stuck |= going && lcg->ends_only && lcg->bottleneck_count == 0;
    while (going && !lcg->stuck && ttg_spend(budget, 50)) {
        ttg_restart_if_due(lcg);
        predicate decision;
        choice next = ttg_next_decision(lcg, &decision);
        if (next == COMPLETE)
            return TTG_OK;
        going = ttg_recover(lcg, next == DECIDED ? ttg_push_decision(lcg, decision)
                                                 : update_new_pairs(lcg));
    }
    if (lcg->refuted && proof)
        *proof = ttg_log_proof(lcg);
    lcg->stuck |= !going && !ttg_stopped(budget);
    return lcg->failed ? TTG_FAILURE : lcg->refuted ? TTG_NO : TTG_UNKNOWN;
}

ttg_status ttg_lcg_run(ttg_lcg *lcg, ttg_budget *budget, ttg_proof **proof, ttg_plan **plan) {
    lcg->depth = END_DEPTH;
    TTG_ASSERT(!lcg->ends_only);
    ttg_status status = search(lcg, budget, proof);
    return status == TTG_OK ? hand_over_plan(lcg, plan) : status;
}

ttg_status ttg_lcg_run_ends(ttg_lcg *lcg, int depth, ttg_budget *budget, ttg_proof **proof,
                            ttg_lcg_ends *ends) {
    lcg->depth = depth;
    TTG_ASSERT(lcg->ends_only);
    ttg_status status = search(lcg, budget, proof);
    return status == TTG_OK && !ttg_describe_ends(lcg, ends) ? TTG_FAILURE : status;
}

bool ttg_lcg_is_stuck(const ttg_lcg *lcg) {
    return lcg->stuck;
}
