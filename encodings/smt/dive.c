#include "encodings/smt/dive.h"

#include <stdlib.h>

#include "base/random.h"
#include "encodings/smt/grid.h"
#include "encodings/smt/narrowing/fixpoint.h"
#include "encodings/smt/tuning.h"
#include "encodings/smt/worker.h"

typedef enum { NO_CHOICE, USE, CYCLE, ORDER } choice_kind;

/* Either the hop is taken, or its message has that cycle, or it precedes the other; or not. */
typedef struct {
    choice_kind kind;
    int hop, other;
    uint64_t cycle; /* a bit */
    bool preferred; /* which of the two to try first */
} choice;

struct ttg_dive {
    ttg_domains *domains;
    ttg_random random;
    double *weights;         /* by hop: 1, and 1 for each failure of a choice about it */
    ttg_domain_state *saved; /* by depth; each is made when first needed */
    int most_depth;
    int64_t restarts, failures_left;
    const ttg_plan *guide;
    ttg_budget *budget;
};

ttg_dive *ttg_dive_create(ttg_domains *domains, uint64_t seed) {
    for (int m = 0; m < domains->instance->problem->message_count; m++)
        if (domains->instance->streams[m].period > TTG_MOST_CYCLE_BITS)
            return NULL;
    int most_depth =
        (int)ttg_min(SMT_MOST_DIVE_STATES / (domains->hop_count + 1), SMT_MOST_DIVE_DEPTH);
    ttg_dive *dive = TTG_NEW(&domains->arena, ttg_dive, 1);
    ttg_worker_require(dive);
    *dive = (ttg_dive){.domains = domains,
                       .random = {seed},
                       .weights = TTG_NEW(&domains->arena, double, domains->hop_count),
                       .saved = TTG_NEW(&domains->arena, ttg_domain_state, most_depth),
                       .most_depth = most_depth};
    ttg_worker_require(!domains->arena.failed);
    for (int hop = 0; hop < domains->hop_count; hop++)
        dive->weights[hop] = 1;
    return dive;
}

static uint64_t cycles_of(const ttg_domains *domains, int hop) {
    return ttg_cycles_left(domains, domains->facts[hop].message);
}

static int64_t period_of(const ttg_domains *domains, int hop) {
    return domains->instance->streams[domains->facts[hop].message].period;
}

/* A bit for each residue that the cycles of the hop's message leave. */
static uint64_t residues_of(const ttg_domains *domains, int hop, int64_t modulus) {
    uint64_t residues = 0;
    for (uint64_t cycles = cycles_of(domains, hop); cycles; cycles &= cycles - 1)
        residues |= UINT64_C(1) << __builtin_ctzll(cycles) % modulus;
    return residues;
}

/* Whether the first of two taken hops may go first on their link, with all at their earliest. */
static bool is_clear_ahead(const ttg_domains *domains, int first, int second) {
    const ttg_problem *problem = domains->instance->problem;
    const ttg_hop_facts *facts = domains->facts;
    const ttg_hop_domain *hops = domains->now.hops;
    if (hops[first].earliest + facts[first].duration > hops[second].earliest)
        return false;
    if (!problem->nodes[facts[first].from].in_order)
        return true;
    int a = ttg_taken_parent(domains, first), b = ttg_taken_parent(domains, second);
    return a < 0 || b < 0 ||
           hops[a].earliest + ttg_order_tie(problem, facts[a].message, facts[a].link,
                                            facts[b].message, facts[b].link) <=
               hops[b].earliest;
}

/* Of two frames that collide at their earliest offsets: first whether they meet, then their order.
 */
static choice choice_between(const ttg_domains *domains, int a, int b) {
    int64_t modulus = ttg_gcd(period_of(domains, a), period_of(domains, b));
    uint64_t ours = residues_of(domains, a, modulus), theirs = residues_of(domains, b, modulus);
    bool a_open = ours & (ours - 1), b_open = theirs & (theirs - 1);
    if (!(ours & theirs))
        return (choice){.kind = NO_CHOICE};
    if (!a_open && !b_open)
        return (choice){.kind = ORDER, .hop = a, .other = b};
    bool first = a_open && (!b_open || domains->facts[a].duration >= domains->facts[b].duration);
    return (choice){.kind = CYCLE, .hop = first ? a : b, .other = first ? b : a};
}

/* The less room and the more failures, the sooner. */
static double urgency(const ttg_dive *dive, int a, int b) {
    const ttg_hop_domain *hops = dive->domains->now.hops;
    ttg_time room = hops[a].latest - hops[a].earliest + hops[b].latest - hops[b].earliest;
    return (dive->weights[a] + dive->weights[b]) / (double)(room + 1);
}

static void choose_on_link(const ttg_dive *dive, int link, choice *best, double *most) {
    const ttg_domains *domains = dive->domains;
    const ttg_hop_domain *hops = domains->now.hops;
    const int *end = domains->on_link + domains->first_on_link[link + 1];
    for (const int *a = domains->on_link + domains->first_on_link[link]; a < end; a++) {
        if (hops[*a].use == TTG_HOP_OPEN && urgency(dive, *a, *a) > *most) {
            *most = urgency(dive, *a, *a);
            *best = (choice){.kind = USE, .hop = *a, .other = *a};
        }
        for (const int *b = a + 1; hops[*a].use == TTG_HOP_TAKEN && b < end; b++) {
            if (hops[*b].use != TTG_HOP_TAKEN || urgency(dive, *a, *b) <= *most ||
                is_clear_ahead(domains, *a, *b) || is_clear_ahead(domains, *b, *a))
                continue;
            choice found = choice_between(domains, *a, *b);
            if (found.kind != NO_CHOICE) {
                *most = urgency(dive, *a, *b);
                *best = found;
            }
        }
        dive->budget->work -= SMT_OVERLAP_WORK * (end - a);
    }
}

static choice choose(const ttg_dive *dive) {
    const ttg_domains *domains = dive->domains;
    choice best = {.kind = NO_CHOICE};
    double most = 0;
    for (int link = 0; link < domains->instance->problem->link_count; link++)
        choose_on_link(dive, link, &best, &most);
    /* What is left of the cycles bears only on releases and deadlines. */
    for (int hop = 0; hop < domains->hop_count && best.kind == NO_CHOICE; hop++)
        if (cycles_of(domains, hop) & (cycles_of(domains, hop) - 1))
            best = (choice){.kind = CYCLE, .hop = hop, .other = hop};
    return best;
}

static uint64_t any_bit(ttg_random *random, uint64_t bits) {
    for (uint64_t skip = ttg_random_next(random) % (uint64_t)__builtin_popcountll(bits); skip;
         skip--)
        bits &= bits - 1;
    return bits & -bits;
}

/* As the guide has it, or else the order that leaves more slack. */
static void prefer(ttg_dive *dive, choice *chosen) {
    const ttg_domains *domains = dive->domains;
    const ttg_hop_facts *a = &domains->facts[chosen->hop], *b = &domains->facts[chosen->other];
    const ttg_hop_domain *x = &domains->now.hops[chosen->hop],
                         *y = &domains->now.hops[chosen->other];
    const ttg_plan *guide =
        ttg_random_next(&dive->random) % 100 < SMT_STRAY_PERCENT ? NULL : dive->guide;
    const ttg_hop *ours = guide ? ttg_plan_find(guide, a->message, a->link) : NULL;
    const ttg_hop *theirs = guide ? ttg_plan_find(guide, b->message, b->link) : NULL;
    if (chosen->kind == USE) {
        chosen->preferred = ours != NULL;
    } else if (chosen->kind == CYCLE) {
        uint64_t left = cycles_of(domains, chosen->hop);
        uint64_t guided =
            guide ? left & UINT64_C(1) << guide->placements.items[a->message].cycle : 0;
        chosen->cycle = guided ? guided : any_bit(&dive->random, left);
        chosen->preferred = true;
    } else if (ours && theirs) {
        chosen->preferred = ours->offset < theirs->offset;
    } else {
        chosen->preferred =
            y->latest - x->earliest - a->duration >= x->latest - y->earliest - b->duration;
    }
}

static void suppose(ttg_domains *domains, choice chosen, bool holds) {
    if (chosen.kind == USE) {
        ttg_settle_use(domains, chosen.hop, holds ? TTG_HOP_TAKEN : TTG_HOP_DROPPED);
    } else if (chosen.kind == CYCLE) {
        ttg_limit_cycles(domains, domains->facts[chosen.hop].message,
                         holds ? chosen.cycle : ~chosen.cycle);
    } else {
        ttg_hop_order order = {holds ? chosen.hop : chosen.other,
                               holds ? chosen.other : chosen.hop};
        ttg_worker_require(TTG_PUSH(domains->orders, order));
        domains->stale_links[domains->facts[chosen.hop].link] = true;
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

/* TTG_NO where nothing lies below, and TTG_UNKNOWN for a restart. */
static ttg_status descend(ttg_dive *dive, int depth, ttg_plan **plan) {
    ttg_domains *domains = dive->domains;
    choice chosen = choose(dive);
    if (chosen.kind == NO_CHOICE) {
        *plan = earliest_plan(domains);
        return TTG_OK;
    }
    if (depth == dive->most_depth || dive->budget->work < -SMT_DIVE_OVERDRAFT)
        return TTG_UNKNOWN;
    if (!dive->saved[depth].hops)
        dive->saved[depth] = ttg_domain_state_create(domains);
    ttg_domain_state_copy(domains, dive->saved[depth], domains->now);
    prefer(dive, &chosen);
    ttg_status status = TTG_NO;
    for (int side = 0, orders = domains->orders.count; side < 2 && status == TTG_NO; side++) {
        suppose(domains, chosen, chosen.preferred == (side == 0));
        if (ttg_reach_fixpoint(domains, dive->budget)) {
            status = descend(dive, depth + 1, plan);
        } else {
            dive->weights[chosen.hop]++;
            dive->weights[chosen.other]++;
            status = --dive->failures_left > 0 ? TTG_NO : TTG_UNKNOWN;
        }
        ttg_domain_state_copy(domains, domains->now, dive->saved[depth]);
        domains->orders.count = orders;
        domains->empty = false;
        dive->budget->work -= SMT_COPY_WORK * domains->hop_count;
    }
    return status;
}

/* 1, 1, 2, 1, 1, 2, 4, ... from the place 1 on (Luby, Sinclair and Zuckerman, 1993). */
static int64_t luby(int64_t place) {
    int64_t power = 1;
    while (2 * power - 1 < place)
        power *= 2;
    return 2 * power - 1 == place ? power : luby(place - power + 1);
}

ttg_status ttg_dive_run(ttg_dive *dive, const ttg_plan *guide, ttg_budget *budget,
                        ttg_plan **plan) {
    ttg_status status = TTG_UNKNOWN;
    dive->budget = budget;
    while (status == TTG_UNKNOWN && ttg_spend(budget, 1)) {
        dive->failures_left = SMT_RESTART_FAILURES * luby(++dive->restarts);
        /* Every other dive goes its own way, as a better plan need not resemble the guide. */
        dive->guide = dive->restarts % 2 ? guide : NULL;
        status = descend(dive, 0, plan);
    }
    return status;
}
