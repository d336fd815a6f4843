#include "lcg/solver.h"

#include <stdlib.h>

#include "lcg/heap.h"
#include "lcg/nogoods.h"
#include "lcg/proof_log.h"
#include "lcg/stages.h"
#include "model/verify.h"

static ttg_lcg *create(const ttg_question *question, bool record, const bool *loose,
                       ttg_budget *budget) {
    ttg_lcg *r = calloc(1, sizeof *r);
    if (!r)
        return NULL;
    *r = (ttg_lcg){.instance = question->instance,
                   .problem = question->instance->problem,
                   .scope = question->scope,
                   .horizon = ttg_min(question->horizon, TTG_NEVER / 2),
                   .tick = question->instance->problem->tick,
                   .loose = loose,
                   .budget = budget,
                   .bump = 1,
                   .next_cleanup = 2000,
                   .log = record ? ttg_log_create() : NULL};
    if (succeeded(r, r->log || !record))
        ttg_build(r, question->basis);
    if (!r->failed && !r->refuted && question->basis)
        ttg_take_guess(r, question->basis);
    ttg_settle_root(r, question);
    if (!r->failed)
        return r;
    ttg_lcg_free(r);
    return NULL;
}

ttg_lcg *ttg_lcg_create(const ttg_question *question, bool record, ttg_budget *budget) {
    return create(question, record, NULL, budget);
}

ttg_lcg *ttg_lcg_within(const ttg_question *question, const bool *loose, uint64_t shake,
                        ttg_budget *budget) {
    ttg_lcg *r = create(question, false, loose, budget);
    if (r && shake && !r->refuted) {
        r->random.state = shake;
        ttg_shake_guess(r);
    }
    return r;
}

void ttg_lcg_free(ttg_lcg *r) {
    if (!r)
        return;
    for (int i = 0; i < r->nogoods.count; i++)
        free(r->nogoods.items[i]);
    for (int i = 0; i < r->views.count; i++)
        free(r->views.items[i].watches.items);
    for (int i = 0; i < r->hops.count; i++)
        free(r->hops.items[i].pairs.items);
    for (int i = 0; i < r->meetings.count; i++)
        free(r->meetings.items[i].pairs.items);
    for (int m = 0; r->streams && m < r->problem->message_count; m++)
        free(r->streams[m].meetings.items);
    void *arrays[] = {r->hops.items,      r->adjacent.items, r->pairs.items,   r->meetings.items,
                      r->variables.items, r->views.items,    r->trail.items,   r->levels.items,
                      r->causes.items,    r->words.items,    r->nogoods.items, r->stale_links.items,
                      r->marked.items,    r->scratch.items,  r->learned.items, r->heap.items,
                      r->parked.items,    r->new_pairs.items};
    for (int i = 0; i < TTG_COUNT(arrays); i++)
        free(arrays[i]);
    ttg_packer_free(r->packer);
    ttg_log_free(r->log);
    ttg_arena_free(&r->arena);
    free(r);
}

static bool fit_all_windows(ttg_lcg *r) {
    for (int h = 0; h < r->hops.count; h++)
        if (!ttg_fit_window(r, h))
            return false;
    return true;
}

void ttg_lcg_aim(ttg_lcg *r, ttg_time horizon, const ttg_plan *guess, ttg_budget *budget) {
    if (r->refuted || r->failed)
        return;
    r->budget = budget;
    r->stuck = false;
    r->horizon = ttg_min(r->horizon, horizon);
    ttg_backtrack(r, 0);
    if (guess)
        ttg_take_guess(r, guess);
    ttg_recover(r, fit_all_windows(r));
}

/* Sorts the links by their sure load, the heaviest first. */
static void order_links(ttg_lcg *r) {
    double *loads = TTG_NEW(&r->arena, double, r->problem->link_count);
    r->link_order = TTG_NEW(&r->arena, int, r->problem->link_count);
    if (!succeeded(r, !r->arena.failed))
        return;
    for (int h = 0; h < r->hops.count; h++) {
        const hop *p = &r->hops.items[h];
        if (holds(r, used(h)) || (p->guess >= 0 && !holds(r, unused(h))))
            loads[p->link] += (double)p->length / (double)r->streams[p->message].period;
    }
    for (int l = 0; l < r->problem->link_count; l++) {
        int at = l;
        for (; at > 0 && loads[r->link_order[at - 1]] < loads[l]; at--)
            r->link_order[at] = r->link_order[at - 1];
        r->link_order[at] = l;
        r->wires[l].credit = 50;
    }
    ttg_find_symmetries(r, loads);
}

static bool begin_splitting(ttg_lcg *r) {
    order_links(r);
    if (r->failed)
        return false;
    ttg_rename_guesses(r);
    ttg_reset_phases(r);
    for (int var = 0; var < r->variables.count; var++)
        if (r->variables.items[var].kind != VAR_OFFSET && is_open(r, var))
            ttg_heap_insert(r, var);
    for (int i = 0; i < r->symmetry_count; i++)
        if (!ttg_break_symmetries(r, r->symmetries[i].messages[0]))
            return false;
    return true;
}

static int64_t luby(int64_t index) {
    int64_t size = 1;
    while (size < index)
        size = 2 * size + 1;
    return size == index ? (size + 1) / 2 : luby(index - size / 2);
}

/* Going back to the root now and then lets the recent conflicts choose the first splits. */
static void restart(ttg_lcg *r) {
    ttg_backtrack(r, 0);
    r->next_restart = r->conflicts + 50 * luby(++r->restarts);
    if (r->restarts % 8 == 0)
        ttg_reset_phases(r);
    if (r->conflicts >= r->next_cleanup) {
        ttg_forget_nogoods(r);
        r->next_cleanup = r->conflicts + 2000 + r->conflicts / 50;
    }
}

static bool update_new_pairs(ttg_lcg *r) {
    bool consistent = !r->failed;
    for (int i = 0; i < r->new_pairs.count && consistent; i++) {
        const pair *p = &r->pairs.items[r->new_pairs.items[i]];
        consistent = (p->meeting < 0 || ttg_update_meeting(r, &r->meetings.items[p->meeting])) &&
                     ttg_update_pair(r, r->new_pairs.items[i]);
        for (int k = 0; k < 2; k++)
            ttg_heap_insert(r, p->variable + k);
    }
    r->new_pairs.count = 0;
    return consistent;
}

static ttg_plan *earliest_plan(ttg_lcg *r) {
    ttg_plan *plan = ttg_plan_create();
    ttg_hop *hops = calloc((size_t)r->problem->link_count + 1, sizeof *hops);
    bool whole = plan && hops;
    for (int m = 0; m < r->problem->message_count && whole; m++) {
        const stream *s = &r->streams[m];
        int count = 0;
        for (int h = s->hops.first; h < s->hops.first + s->hops.count; h++)
            if (holds(r, used(h)))
                hops[count++] = (ttg_hop){r->hops.items[h].link, lo(r, h)};
        whole = ttg_plan_add(plan, r->problem, cycle_of(s), hops, count);
    }
    free(hops);
    if (whole)
        return plan;
    ttg_plan_free(plan);
    return NULL;
}

/* The plan can be invalid only where messages with very many cycles were left out. */
static ttg_status hand_over_plan(ttg_lcg *r, ttg_plan **result) {
    ttg_plan *plan = earliest_plan(r);
    ttg_status status = plan ? ttg_verify_plan(r->instance, plan, NULL) : TTG_FAILURE;
    r->stuck = true;
    if (status == TTG_OK && result)
        *result = plan;
    else
        ttg_plan_free(plan);
    return status == TTG_NO ? TTG_UNKNOWN : status;
}

ttg_status ttg_lcg_run(ttg_lcg *r, ttg_budget *budget, ttg_proof **proof, ttg_plan **plan) {
    r->budget = budget;
    bool going = ttg_recover(r, true) && (r->link_order || ttg_recover(r, begin_splitting(r)));
    while (going && !r->stuck && ttg_spend(budget, 50)) {
        if (r->conflicts >= r->next_restart)
            restart(r);
        fact split;
        choice next = ttg_choose_split(r, &split);
        if (next == COMPLETE)
            return hand_over_plan(r, plan);
        going = ttg_recover(r, next == SPLIT ? ttg_suppose(r, split) : update_new_pairs(r));
    }
    if (r->refuted && proof)
        *proof = ttg_log_proof(r);
    r->stuck |= !going && !ttg_stopped(budget);
    return r->failed ? TTG_FAILURE : r->refuted ? TTG_NO : TTG_UNKNOWN;
}

bool ttg_lcg_is_stuck(const ttg_lcg *r) {
    return r->stuck;
}
