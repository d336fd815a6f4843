#include "encodings/smt/dive.h"

#include <stdlib.h>

#include "encodings/smt/branching.h"
#include "encodings/smt/narrowing/fixpoint.h"
#include "encodings/smt/renaming.h"
#include "encodings/smt/tuning.h"
#include "encodings/smt/worker.h"

/* For each small prime, a bit for each residue that nothing so far tells from the others. */
typedef struct {
    uint16_t residues[TTG_SMALL_PRIMES];
} alike_cycles;

typedef struct {
    ttg_domain_state state; /* before the choice; made when first needed */
    int order_count;
    alike_cycles alike;
    ttg_choice choice;
    int sides_tried;
} dive_level;

struct ttg_dive {
    ttg_domains *domains;
    ttg_brancher brancher;
    ttg_domain_state root; /* the caller's domains, during a run */
    alike_cycles alike;    /* at the root */
    dive_level *levels;
    int depth, most_depth; /* the depth is -1 between dives */
    int64_t restarts;
    int64_t patience, failures_left; /* the failures that this dive is allowed, and has left */
};

ttg_dive *ttg_dive_create(ttg_domains *domains, ttg_scope scope, uint64_t seed) {
    for (int m = 0; m < domains->instance->problem->message_count; m++)
        if (domains->instance->streams[m].period > TTG_MOST_CYCLE_BITS)
            return NULL;
    ttg_arena *arena = &domains->arena;
    int most_depth =
        (int)ttg_min(SMT_MOST_DIVE_STATES / (domains->hop_count + 1), SMT_MOST_DIVE_DEPTH);
    ttg_dive *dive = TTG_NEW(arena, ttg_dive, 1);
    ttg_worker_require(dive);
    *dive = (ttg_dive){.domains = domains,
                       .brancher = {domains, {seed}, TTG_NEW(arena, double, domains->hop_count)},
                       .root = ttg_domain_state_create(domains),
                       .levels = TTG_NEW(arena, dive_level, most_depth + 1),
                       .most_depth = most_depth};
    ttg_worker_require(!arena->failed);
    for (int hop = 0; hop < domains->hop_count; hop++)
        dive->brancher.weights[hop] = 1;
    for (int i = 0; i < TTG_SMALL_PRIMES; i++)
        if (ttg_may_rename(domains->instance, scope, ttg_small_primes[i]))
            dive->alike.residues[i] = (uint16_t)((1U << ttg_small_primes[i]) - 1);
    ttg_dive_restart(dive);
    return dive;
}

void ttg_dive_restart(ttg_dive *dive) {
    dive->depth = -1;
    dive->restarts = 0;
    dive->patience = SMT_RESTART_FAILURES;
}

/* Where the period is a prime, a cycle that has failed takes those that are like it with it. Any
 * other decision about a cycle tells its residues from the rest. */
static void suppose_cycle(ttg_domains *domains, ttg_choice choice, bool holds,
                          alike_cycles *alike) {
    int message = domains->facts[choice.hop].message;
    int64_t period = domains->instance->streams[message].period;
    uint64_t failed = choice.cycle;
    for (int i = 0; i < TTG_SMALL_PRIMES; i++) {
        unsigned residue = 1U << __builtin_ctzll(choice.cycle) % ttg_small_primes[i];
        if (!holds && period == ttg_small_primes[i] && alike->residues[i] & residue)
            failed = alike->residues[i];
        else if (period % ttg_small_primes[i] == 0)
            alike->residues[i] &= (uint16_t)~residue;
    }
    ttg_limit_cycles(domains, message, holds ? choice.cycle : ~failed);
}

static void suppose(ttg_domains *domains, ttg_choice choice, bool holds, alike_cycles *alike) {
    if (choice.kind == TTG_CHOOSE_USE) {
        ttg_settle_use(domains, choice.hop, holds ? TTG_HOP_TAKEN : TTG_HOP_DROPPED);
    } else if (choice.kind == TTG_CHOOSE_CYCLE) {
        suppose_cycle(domains, choice, holds, alike);
    } else {
        ttg_hop_order order = {holds ? choice.hop : choice.other,
                               holds ? choice.other : choice.hop};
        ttg_worker_require(TTG_PUSH(domains->orders, order));
        domains->stale_links[domains->facts[choice.hop].link] = true;
    }
}

/* Each hop that is taken, at its earliest offset. */
static ttg_plan *earliest_plan(const ttg_domains *domains) {
    const ttg_problem *problem = domains->instance->problem;
    ttg_plan *plan = ttg_plan_create();
    ttg_hop *hops = calloc((size_t)problem->link_count + 1, sizeof *hops);
    ttg_worker_require(plan && hops);
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_reach *reach = &domains->reach[m];
        int count = 0;
        for (int hop = reach->first; hop < reach->first + reach->count; hop++)
            if (domains->now.hops[hop].use == TTG_HOP_TAKEN)
                hops[count++] =
                    (ttg_hop){domains->facts[hop].link, domains->now.hops[hop].earliest};
        ttg_worker_require(
            ttg_plan_add(plan, problem, __builtin_ctzll(ttg_cycles_left(domains, m)), hops, count));
    }
    free(hops);
    return plan;
}

static void restore(ttg_domains *domains, ttg_domain_state state, int order_count,
                    ttg_budget *budget) {
    ttg_domain_state_copy(domains, domains->now, state);
    domains->orders.count = order_count;
    domains->empty = false;
    budget->work -= SMT_COPY_WORK * domains->hop_count;
}

/* Opens a level below the present domains, unless they are a schedule. */
static ttg_status go_deeper(ttg_dive *dive, alike_cycles alike, const ttg_plan *guide,
                            ttg_budget *budget, ttg_plan **plan) {
    ttg_domains *domains = dive->domains;
    /* Every other dive goes its own way, as a better plan need not resemble the guide. */
    ttg_choice choice = ttg_next_choice(&dive->brancher, dive->restarts % 2 ? guide : NULL, budget);
    if (choice.kind == TTG_CHOOSE_NOTHING)
        *plan = earliest_plan(domains);
    if (choice.kind == TTG_CHOOSE_NOTHING || dive->depth == dive->most_depth) {
        dive->depth = -1;
        return choice.kind == TTG_CHOOSE_NOTHING ? TTG_OK : TTG_UNKNOWN;
    }
    dive_level *level = &dive->levels[++dive->depth];
    *level = (dive_level){level->state.hops ? level->state : ttg_domain_state_create(domains),
                          domains->orders.count, alike, choice, 0};
    ttg_domain_state_copy(domains, level->state, domains->now);
    return TTG_UNKNOWN;
}

static ttg_status step(ttg_dive *dive, const ttg_plan *guide, ttg_budget *budget, ttg_plan **plan) {
    ttg_domains *domains = dive->domains;
    if (dive->depth < 0) {
        dive->restarts++;
        dive->failures_left = dive->patience += dive->patience / SMT_RESTART_GROWTH;
        restore(domains, dive->root, 0, budget);
        return go_deeper(dive, dive->alike, guide, budget, plan);
    }
    dive_level *level = &dive->levels[dive->depth];
    if (level->sides_tried == 2)
        return dive->depth-- == 0 ? TTG_NO : TTG_UNKNOWN;
    alike_cycles alike = level->alike;
    restore(domains, level->state, level->order_count, budget);
    suppose(domains, level->choice, level->choice.preferred == (level->sides_tried++ == 0), &alike);
    if (ttg_reach_fixpoint(domains, budget))
        return go_deeper(dive, alike, guide, budget, plan);
    dive->brancher.weights[level->choice.hop]++;
    dive->brancher.weights[level->choice.other]++;
    if (--dive->failures_left == 0)
        dive->depth = -1;
    return TTG_UNKNOWN;
}

ttg_status ttg_dive_run(ttg_dive *dive, const ttg_plan *guide, ttg_budget *budget,
                        ttg_plan **plan) {
    ttg_status status = TTG_UNKNOWN;
    ttg_domain_state_copy(dive->domains, dive->root, dive->domains->now);
    while (status == TTG_UNKNOWN && ttg_spend(budget, 1))
        status = step(dive, guide, budget, plan);
    restore(dive->domains, dive->root, 0, budget);
    return status;
}
