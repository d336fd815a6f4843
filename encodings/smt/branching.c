#include "encodings/smt/branching.h"

#include "encodings/smt/grid.h"
#include "encodings/smt/tuning.h"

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
static ttg_choice choice_between(const ttg_domains *domains, int a, int b) {
    int64_t modulus = ttg_gcd(period_of(domains, a), period_of(domains, b));
    uint64_t ours = residues_of(domains, a, modulus), theirs = residues_of(domains, b, modulus);
    bool a_open = ours & (ours - 1), b_open = theirs & (theirs - 1);
    if (!(ours & theirs))
        return (ttg_choice){.kind = TTG_CHOOSE_NOTHING};
    if (!a_open && !b_open)
        return (ttg_choice){.kind = TTG_CHOOSE_ORDER, .hop = a, .other = b};
    bool first = a_open && (!b_open || domains->facts[a].duration >= domains->facts[b].duration);
    return (ttg_choice){.kind = TTG_CHOOSE_CYCLE, .hop = first ? a : b, .other = first ? b : a};
}

/* The less room and the more failures, the sooner. */
static double urgency(const ttg_brancher *brancher, int a, int b) {
    const ttg_hop_domain *hops = brancher->domains->now.hops;
    ttg_time room = hops[a].latest - hops[a].earliest + hops[b].latest - hops[b].earliest;
    return (brancher->weights[a] + brancher->weights[b]) / (double)(room + 1);
}

static void choose_on_link(const ttg_brancher *brancher, int link, ttg_choice *best, double *most) {
    const ttg_domains *domains = brancher->domains;
    const ttg_hop_domain *hops = domains->now.hops;
    const int *end = domains->on_link + domains->first_on_link[link + 1];
    for (const int *a = domains->on_link + domains->first_on_link[link]; a < end; a++) {
        if (hops[*a].use == TTG_HOP_OPEN && urgency(brancher, *a, *a) > *most) {
            *most = urgency(brancher, *a, *a);
            *best = (ttg_choice){.kind = TTG_CHOOSE_USE, .hop = *a, .other = *a};
        }
        for (const int *b = a + 1; hops[*a].use == TTG_HOP_TAKEN && b < end; b++) {
            if (hops[*b].use != TTG_HOP_TAKEN || urgency(brancher, *a, *b) <= *most ||
                is_clear_ahead(domains, *a, *b) || is_clear_ahead(domains, *b, *a))
                continue;
            ttg_choice found = choice_between(domains, *a, *b);
            if (found.kind != TTG_CHOOSE_NOTHING) {
                *most = urgency(brancher, *a, *b);
                *best = found;
            }
        }
    }
}

static ttg_choice most_urgent(const ttg_brancher *brancher) {
    const ttg_domains *domains = brancher->domains;
    ttg_choice best = {.kind = TTG_CHOOSE_NOTHING};
    double most = 0;
    for (int link = 0; link < domains->instance->problem->link_count; link++)
        choose_on_link(brancher, link, &best, &most);
    /* What is left of the cycles bears only on releases and deadlines. */
    for (int hop = 0; hop < domains->hop_count && best.kind == TTG_CHOOSE_NOTHING; hop++)
        if (cycles_of(domains, hop) & (cycles_of(domains, hop) - 1))
            best = (ttg_choice){.kind = TTG_CHOOSE_CYCLE, .hop = hop, .other = hop};
    return best;
}

static uint64_t any_bit(ttg_random *random, uint64_t bits) {
    for (uint64_t skip = ttg_random_next(random) % (uint64_t)__builtin_popcountll(bits); skip;
         skip--)
        bits &= bits - 1;
    return bits & -bits;
}

/* As the guide has it, or else the order that leaves more slack. */
static void prefer(ttg_brancher *brancher, const ttg_plan *guide, ttg_choice *chosen) {
    const ttg_domains *domains = brancher->domains;
    const ttg_hop_facts *a = &domains->facts[chosen->hop], *b = &domains->facts[chosen->other];
    const ttg_hop_domain *x = &domains->now.hops[chosen->hop],
                         *y = &domains->now.hops[chosen->other];
    if (ttg_random_next(&brancher->random) % 100 < SMT_STRAY_PERCENT)
        guide = NULL;
    const ttg_hop *ours = guide ? ttg_plan_find(guide, a->message, a->link) : NULL;
    const ttg_hop *theirs = guide ? ttg_plan_find(guide, b->message, b->link) : NULL;
    if (chosen->kind == TTG_CHOOSE_USE) {
        chosen->preferred = ours != NULL;
    } else if (chosen->kind == TTG_CHOOSE_CYCLE) {
        uint64_t left = cycles_of(domains, chosen->hop);
        uint64_t guided =
            guide ? left & UINT64_C(1) << guide->placements.items[a->message].cycle : 0;
        chosen->cycle = guided ? guided : any_bit(&brancher->random, left);
        chosen->preferred = true;
    } else if (ours && theirs) {
        chosen->preferred = ours->offset < theirs->offset;
    } else {
        chosen->preferred =
            y->latest - x->earliest - a->duration >= x->latest - y->earliest - b->duration;
    }
}

ttg_choice ttg_next_choice(ttg_brancher *brancher, const ttg_plan *guide, ttg_budget *budget) {
    const ttg_domains *domains = brancher->domains;
    for (int link = 0; link < domains->instance->problem->link_count; link++) {
        int64_t count = domains->first_on_link[link + 1] - domains->first_on_link[link];
        budget->work -= SMT_OVERLAP_WORK * count * count / 2;
    }
    ttg_choice chosen = most_urgent(brancher);
    if (chosen.kind != TTG_CHOOSE_NOTHING)
        prefer(brancher, guide, &chosen);
    return chosen;
}
