#include "encodings/smt/narrowing/domains.h"

#include <stdlib.h>
#include <string.h>

#include "base/invariant.h"
#include "encodings/smt/worker.h"

ttg_domain_state ttg_domain_state_create(ttg_domains *domains) {
    ttg_domain_state state = {
        TTG_NEW(&domains->arena, ttg_hop_domain, domains->hop_count),
        TTG_NEW(&domains->arena, uint64_t, domains->instance->problem->message_count)};
    ttg_worker_require(!domains->arena.failed);
    return state;
}

void ttg_domain_state_copy(const ttg_domains *domains, ttg_domain_state to, ttg_domain_state from) {
    size_t messages = (size_t)domains->instance->problem->message_count;
    memcpy(to.hops, from.hops, (size_t)domains->hop_count * sizeof *to.hops);
    memcpy(to.cycles, from.cycles, messages * sizeof *to.cycles);
}

static void touch(ttg_domains *domains, int hop) {
    domains->stale_messages[domains->facts[hop].message] = true;
    domains->stale_links[domains->facts[hop].link] = true;
}

void ttg_settle_use(ttg_domains *domains, int hop, ttg_hop_use use) {
    ttg_hop_domain *domain = &domains->now.hops[hop];
    if (domain->use == TTG_HOP_OPEN) {
        domain->use = use;
        touch(domains, hop);
    }
    domains->empty |= domain->use != use;
}

void ttg_limit_offset(ttg_domains *domains, int hop, ttg_time earliest, ttg_time latest) {
    ttg_hop_domain *domain = &domains->now.hops[hop];
    if (domain->use == TTG_HOP_DROPPED ||
        (earliest <= domain->earliest && latest >= domain->latest))
        return;
    ttg_time tick = domains->instance->problem->tick;
    earliest = ttg_round_up(ttg_max(earliest, domain->earliest), tick);
    latest = ttg_round_down(ttg_min(latest, domain->latest), tick);
    if (earliest > latest) {
        ttg_settle_use(domains, hop, TTG_HOP_DROPPED);
        return;
    }
    *domain = (ttg_hop_domain){earliest, latest, domain->use};
    touch(domains, hop);
}

void ttg_limit_cycles(ttg_domains *domains, int message, uint64_t allowed) {
    const ttg_message *sent = &domains->instance->problem->messages[message];
    uint64_t *cycles = &domains->now.cycles[sent->siblings[0]];
    if (!(*cycles & ~allowed))
        return;
    if (!(*cycles & allowed)) {
        domains->empty = true;
        return;
    }
    *cycles &= allowed;
    for (int copy = 0; copy < sent->copies; copy++) {
        const ttg_reach *reach = &domains->reach[sent->siblings[copy]];
        for (int hop = reach->first; hop < reach->first + reach->count; hop++)
            touch(domains, hop);
    }
}

void ttg_limit_makespan(ttg_domains *domains, ttg_time horizon) {
    for (int hop = 0; hop < domains->hop_count; hop++)
        ttg_limit_offset(domains, hop, 0,
                         horizon - domains->facts[hop].tail - domains->facts[hop].duration);
}

int64_t ttg_count_rivals(const ttg_domains *domains) {
    const ttg_problem *problem = domains->instance->problem;
    const ttg_hop_domain *hops = domains->now.hops;
    int64_t count = 0;
    for (int link = 0; link < problem->link_count; link++) {
        const int *end = domains->on_link + domains->first_on_link[link + 1];
        for (const int *a = domains->on_link + domains->first_on_link[link]; a < end; a++)
            for (const int *b = a + 1; b < end; b++)
                count += problem->nodes[problem->links[link].from].in_order ||
                         (hops[*a].latest + domains->facts[*a].duration > hops[*b].earliest &&
                          hops[*b].latest + domains->facts[*b].duration > hops[*a].earliest);
    }
    return count;
}

int ttg_taken_parent(const ttg_domains *domains, int hop) {
    const ttg_reach *reach = &domains->reach[domains->facts[hop].message];
    for (int other = reach->first; other < reach->first + reach->count; other++)
        if (domains->facts[other].to == domains->facts[hop].from &&
            domains->now.hops[other].use == TTG_HOP_TAKEN)
            return other;
    return -1;
}

static void list_by_link(ttg_domains *domains) {
    for (int hop = 0; hop < domains->hop_count; hop++)
        domains->first_on_link[domains->facts[hop].link]++;
    for (int link = 0; link < domains->instance->problem->link_count; link++)
        domains->first_on_link[link + 1] += domains->first_on_link[link];
    for (int hop = domains->hop_count - 1; hop >= 0; hop--)
        domains->on_link[--domains->first_on_link[domains->facts[hop].link]] = hop;
}

static void take_windows(ttg_domains *domains, const ttg_windows *windows, int message) {
    const ttg_problem *problem = domains->instance->problem;
    ttg_reach reach = domains->reach[message] = windows->reach[message];
    for (int hop = reach.first; hop < reach.first + reach.count; hop++) {
        const ttg_window *window = &windows->hops.items[hop];
        const ttg_link *link = &problem->links[window->link];
        domains->facts[hop] = (ttg_hop_facts){message,
                                              window->link,
                                              link->from,
                                              link->to,
                                              ttg_duration(problem, message, window->link),
                                              window->tail};
        domains->now.hops[hop] = (ttg_hop_domain){window->earliest, window->latest,
                                                  window->sure ? TTG_HOP_TAKEN : TTG_HOP_OPEN};
        touch(domains, hop);
    }
    domains->now.cycles[message] = UINT64_MAX;
}

static uint64_t cycles_within(const ttg_reach *reach, int64_t period) {
    uint64_t cycles = 0;
    for (int64_t cycle = ttg_max(0, reach->first_cycle);
         cycle <= ttg_min(reach->last_cycle, period - 1); cycle++)
        cycles |= UINT64_C(1) << cycle;
    return cycles;
}

ttg_domains *ttg_domains_create(const ttg_instance *instance, const ttg_windows *windows) {
    TTG_ASSERT(windows->stranded < 0);
    const ttg_problem *problem = instance->problem;
    ttg_domains *domains = calloc(1, sizeof *domains);
    ttg_worker_require(domains);
    ttg_arena *arena = &domains->arena;
    domains->instance = instance;
    domains->hop_count = windows->hops.count;
    domains->reach = TTG_NEW(arena, ttg_reach, problem->message_count);
    domains->facts = TTG_NEW(arena, ttg_hop_facts, domains->hop_count);
    domains->first_on_link = TTG_NEW(arena, int, problem->link_count + 1);
    domains->on_link = TTG_NEW(arena, int, domains->hop_count);
    domains->stale_messages = TTG_NEW(arena, bool, problem->message_count);
    domains->stale_links = TTG_NEW(arena, bool, problem->link_count);
    domains->now = ttg_domain_state_create(domains);
    for (int m = 0; m < problem->message_count; m++)
        take_windows(domains, windows, m);
    for (int m = 0; m < problem->message_count; m++)
        if (instance->streams[m].period <= TTG_MOST_CYCLE_BITS)
            ttg_limit_cycles(domains, m,
                             cycles_within(&domains->reach[m], instance->streams[m].period));
    list_by_link(domains);
    return domains;
}

void ttg_domains_free(ttg_domains *domains) {
    if (!domains)
        return;
    ttg_arena_free(&domains->arena);
    free(domains->orders.items);
    free(domains);
}

static void give_windows(const ttg_domains *domains, int message, ttg_windows *windows) {
    ttg_reach reach = domains->reach[message];
    int first = windows->hops.count;
    for (int hop = reach.first; hop < reach.first + reach.count; hop++) {
        ttg_hop_domain domain = domains->now.hops[hop];
        ttg_window window = {.link = domains->facts[hop].link,
                             .sure = domain.use == TTG_HOP_TAKEN,
                             .earliest = domain.earliest,
                             .latest = domain.latest,
                             .tail = domains->facts[hop].tail};
        if (domain.use != TTG_HOP_DROPPED)
            ttg_worker_require(TTG_PUSH(windows->hops, window));
    }
    if (domains->instance->streams[message].period <= TTG_MOST_CYCLE_BITS) {
        reach.first_cycle = __builtin_ctzll(ttg_cycles_left(domains, message));
        reach.last_cycle = 63 - __builtin_clzll(ttg_cycles_left(domains, message));
    }
    reach.first = first;
    reach.count = windows->hops.count - first;
    windows->reach[message] = reach;
}

ttg_windows *ttg_domains_to_windows(const ttg_domains *domains) {
    ttg_windows *windows = ttg_windows_empty(domains->instance->problem->message_count);
    ttg_worker_require(windows);
    for (int m = 0; m < domains->instance->problem->message_count; m++)
        give_windows(domains, m, windows);
    return windows;
}
