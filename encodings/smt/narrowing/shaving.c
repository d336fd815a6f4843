#include "encodings/smt/narrowing/shaving.h"

#include "encodings/smt/narrowing/fixpoint.h"
#include "encodings/smt/tuning.h"
#include "encodings/smt/worker.h"

ttg_shaver *ttg_shaver_create(ttg_domains *domains) {
    ttg_shaver *shaver = TTG_NEW(&domains->arena, ttg_shaver, 1);
    ttg_worker_require(shaver);
    shaver->domains = domains;
    shaver->saved = ttg_domain_state_create(domains);
    shaver->hull = ttg_domain_state_create(domains);
    return shaver;
}

static void save(ttg_shaver *shaver) {
    ttg_domain_state_copy(shaver->domains, shaver->saved, shaver->domains->now);
}

static void restore(ttg_shaver *shaver, ttg_budget *budget) {
    ttg_domain_state_copy(shaver->domains, shaver->domains->now, shaver->saved);
    shaver->domains->empty = false;
    budget->work -= SMT_COPY_WORK * shaver->domains->hop_count;
}

static ttg_hop_domain either(ttg_hop_domain a, ttg_hop_domain b) {
    if (a.use == TTG_HOP_DROPPED || b.use == TTG_HOP_DROPPED) {
        ttg_hop_domain kept = a.use == TTG_HOP_DROPPED ? b : a;
        kept.use = a.use == b.use ? a.use : TTG_HOP_OPEN;
        return kept;
    }
    return (ttg_hop_domain){ttg_min(a.earliest, b.earliest), ttg_max(a.latest, b.latest),
                            a.use == b.use ? a.use : TTG_HOP_OPEN};
}

/* Ends a case that has been supposed: widens the hull of the `possible` cases so far by what is
 * left of this one. Returns their new number. */
static int end_case(ttg_shaver *shaver, int possible, ttg_budget *budget) {
    ttg_domains *domains = shaver->domains;
    if (ttg_reach_fixpoint(domains, budget)) {
        if (possible++ == 0)
            ttg_domain_state_copy(domains, shaver->hull, domains->now);
        for (int hop = 0; hop < domains->hop_count; hop++)
            shaver->hull.hops[hop] = either(shaver->hull.hops[hop], domains->now.hops[hop]);
        for (int m = 0; m < domains->instance->problem->message_count; m++)
            shaver->hull.cycles[m] |= domains->now.cycles[m];
    }
    restore(shaver, budget);
    return possible;
}

/* Every schedule is in one of the cases, and so in their hull. */
static void keep_hull(ttg_shaver *shaver, int possible) {
    ttg_domains *domains = shaver->domains;
    domains->empty = possible == 0;
    for (int hop = 0; hop < domains->hop_count && possible > 0; hop++) {
        ttg_hop_domain hull = shaver->hull.hops[hop];
        if (hull.use != TTG_HOP_OPEN)
            ttg_settle_use(domains, hop, hull.use);
        ttg_limit_offset(domains, hop, hull.earliest, hull.latest);
    }
    for (int m = 0; m < domains->instance->stated->message_count && possible > 0; m++)
        ttg_limit_cycles(domains, m, shaver->hull.cycles[m]);
}

/* Ends a turn's probing, and notes whether it has gained anything. */
static void settle(ttg_shaver *shaver, ttg_budget *budget) {
    ttg_domains *domains = shaver->domains;
    for (int link = 0; link < domains->instance->problem->link_count; link++)
        shaver->idle = domains->stale_links[link] ? 0 : shaver->idle;
    ttg_reach_fixpoint(domains, budget);
}

static void probe_cycles(ttg_shaver *shaver, int message, ttg_budget *budget) {
    uint64_t cycles = ttg_cycles_left(shaver->domains, message);
    int count = __builtin_popcountll(cycles), possible = 0;
    if (count < 2 || count > SMT_MOST_PROBED_CYCLES)
        return;
    save(shaver);
    for (; cycles; cycles &= cycles - 1) {
        ttg_limit_cycles(shaver->domains, message, cycles & -cycles);
        possible = end_case(shaver, possible, budget);
    }
    keep_hull(shaver, possible);
    settle(shaver, budget);
}

static void probe_use(ttg_shaver *shaver, int hop, ttg_budget *budget) {
    save(shaver);
    ttg_settle_use(shaver->domains, hop, TTG_HOP_TAKEN);
    int possible = end_case(shaver, 0, budget);
    ttg_settle_use(shaver->domains, hop, TTG_HOP_DROPPED);
    keep_hull(shaver, end_case(shaver, possible, budget));
    settle(shaver, budget);
}

/* Supposes the hop within `width` of one end of its window. Returns how much of that end can go:
 * more than the width where nothing is left, and else what propagation has moved that end by. */
static ttg_time probe_end(ttg_shaver *shaver, int hop, bool early, ttg_time width,
                          ttg_budget *budget) {
    ttg_domains *domains = shaver->domains;
    ttg_hop_domain before = domains->now.hops[hop];
    ttg_settle_use(domains, hop, TTG_HOP_TAKEN);
    ttg_limit_offset(domains, hop, early ? 0 : before.latest - width,
                     early ? before.earliest + width : TTG_NEVER);
    bool possible = ttg_reach_fixpoint(domains, budget);
    ttg_hop_domain after = domains->now.hops[hop];
    restore(shaver, budget);
    if (!possible)
        return width + 1;
    return early ? after.earliest - before.earliest : before.latest - after.latest;
}

/* Cuts off ever wider pieces while it can, and then ever narrower ones. */
static void shave_end(ttg_shaver *shaver, int hop, bool early, ttg_budget *budget) {
    ttg_domains *domains = shaver->domains;
    const ttg_hop_domain *domain = &domains->now.hops[hop];
    ttg_time least = domains->facts[hop].duration / SMT_SHAVINGS_PER_FRAME;
    bool widening = true;
    for (ttg_time width = least;
         width >= least && !domains->empty && domain->use != TTG_HOP_DROPPED;) {
        save(shaver);
        ttg_time gain = probe_end(shaver, hop, early, width, budget);
        ttg_limit_offset(domains, hop, domain->earliest + (early ? gain : 0),
                         domain->latest - (early ? 0 : gain));
        settle(shaver, budget);
        widening &= gain > width;
        width = widening ? 2 * width + 1 : ttg_floor_div(width - 1, 2);
    }
}

static void take_turn(ttg_shaver *shaver, int turn, ttg_budget *budget) {
    ttg_domains *domains = shaver->domains;
    int hop = turn - domains->instance->stated->message_count;
    if (hop < 0) {
        probe_cycles(shaver, turn, budget);
        return;
    }
    if (domains->now.hops[hop].use == TTG_HOP_OPEN)
        probe_use(shaver, hop, budget);
    shave_end(shaver, hop, true, budget);
    shave_end(shaver, hop, false, budget);
}

bool ttg_shave(ttg_shaver *shaver, ttg_budget *budget) {
    int turns = shaver->domains->instance->stated->message_count + shaver->domains->hop_count;
    while (shaver->idle < turns && !shaver->domains->empty && ttg_spend(budget, 1)) {
        shaver->idle++;
        take_turn(shaver, shaver->next, budget);
        shaver->next = (shaver->next + 1) % turns;
    }
    return shaver->idle < turns;
}
