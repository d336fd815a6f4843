#include "encodings/smt/narrowing/fixpoint.h"

#include <string.h>

#include "encodings/smt/grid.h"
#include "encodings/smt/narrowing/energy.h"
#include "encodings/smt/tuning.h"

static bool continues(const ttg_domains *domains, int parent, int child) {
    const ttg_hop_facts *a = &domains->facts[parent], *b = &domains->facts[child];
    return a->to == b->from && a->from != b->to &&
           domains->instance->problem->nodes[a->to].is_switch;
}

static ttg_time lag_between(const ttg_domains *domains, int parent, int child) {
    const ttg_hop_facts *facts = domains->facts;
    return ttg_lag(domains->instance->problem, facts[parent].message, facts[parent].link,
                   facts[child].link);
}

/* A hop that leaves a switch has a parent, and starts no sooner than the earliest one allows. */
static void follow_parents(ttg_domains *domains, const ttg_reach *reach, int hop) {
    const ttg_hop_domain *hops = domains->now.hops;
    ttg_time earliest = TTG_NEVER;
    int parents = 0, parent = -1;
    for (int other = reach->first; other < reach->first + reach->count; other++) {
        if (hops[other].use == TTG_HOP_DROPPED || !continues(domains, other, hop))
            continue;
        ttg_time ready = hops[other].earliest + lag_between(domains, other, hop);
        if (ready <= hops[hop].latest) {
            earliest = ttg_min(earliest, ready);
            parents++;
            parent = other;
        }
    }
    ttg_limit_offset(domains, hop, earliest, TTG_NEVER);
    if (parents == 1 && hops[hop].use == TTG_HOP_TAKEN)
        ttg_settle_use(domains, parent, TTG_HOP_TAKEN);
}

/* A hop that enters a switch has a child, and is the parent of every hop that is taken from there.
 */
static void lead_children(ttg_domains *domains, const ttg_reach *reach, int hop) {
    const ttg_hop_domain *hops = domains->now.hops;
    ttg_time for_some = -1, for_all = TTG_NEVER;
    int children = 0, child = -1;
    for (int other = reach->first; other < reach->first + reach->count; other++) {
        if (hops[other].use == TTG_HOP_DROPPED ||
            domains->facts[other].from != domains->facts[hop].to)
            continue;
        ttg_time latest = continues(domains, hop, other)
                              ? hops[other].latest - lag_between(domains, hop, other)
                              : -1;
        if (hops[other].use == TTG_HOP_TAKEN)
            for_all = ttg_min(for_all, latest);
        if (latest >= hops[hop].earliest) {
            for_some = ttg_max(for_some, latest);
            children++;
            child = other;
        }
    }
    ttg_limit_offset(domains, hop, 0, ttg_min(for_some, for_all));
    if (children == 1 && hops[hop].use == TTG_HOP_TAKEN)
        ttg_settle_use(domains, child, TTG_HOP_TAKEN);
}

/* A copy enters a node once, and no other copy enters that switch or takes that link. */
static void exclude_others(ttg_domains *domains, int hop) {
    const ttg_problem *problem = domains->instance->problem;
    const ttg_hop_facts *taken = &domains->facts[hop];
    const ttg_message *message = &problem->messages[taken->message];
    for (int copy = 0; copy < message->copies; copy++) {
        const ttg_reach *reach = &domains->reach[message->siblings[copy]];
        bool whole_node = copy == message->copy || problem->nodes[taken->to].is_switch;
        for (int other = reach->first; other < reach->first + reach->count; other++)
            if (other != hop && (whole_node ? domains->facts[other].to == taken->to
                                            : domains->facts[other].link == taken->link))
                ttg_settle_use(domains, other, TTG_HOP_DROPPED);
    }
}

static void reach_destination(ttg_domains *domains, const ttg_reach *reach, int node) {
    int entries = 0, entry = -1;
    for (int hop = reach->first; hop < reach->first + reach->count; hop++)
        if (domains->facts[hop].to == node && domains->now.hops[hop].use != TTG_HOP_DROPPED) {
            entries++;
            entry = hop;
        }
    domains->empty |= entries == 0;
    if (entries == 1)
        ttg_settle_use(domains, entry, TTG_HOP_TAKEN);
}

/* If both hops are taken, the second starts at least `distance` after the first. */
static void tie(ttg_domains *domains, int first, ttg_time distance, int second) {
    const ttg_hop_domain *hops = domains->now.hops;
    if (hops[first].use == TTG_HOP_TAKEN)
        ttg_limit_offset(domains, second, hops[first].earliest + distance, TTG_NEVER);
    if (hops[second].use == TTG_HOP_TAKEN)
        ttg_limit_offset(domains, first, 0, hops[second].latest - distance);
}

static void send_together(ttg_domains *domains, const ttg_reach *reach, int hop) {
    for (int other = reach->first; other < reach->first + reach->count; other++)
        if (domains->facts[other].from == domains->facts[hop].from)
            tie(domains, hop, 0, other);
}

static void limit_skew(ttg_domains *domains, int hop) {
    const ttg_problem *problem = domains->instance->problem;
    const ttg_hop_facts *a = &domains->facts[hop];
    const ttg_message *message = &problem->messages[a->message];
    for (int copy = 0; copy < message->copies; copy++) {
        const ttg_reach *reach = &domains->reach[message->siblings[copy]];
        for (int other = reach->first; copy != message->copy && other < reach->first + reach->count;
             other++) {
            const ttg_hop_facts *b = &domains->facts[other];
            if (b->to != a->to)
                continue;
            ttg_time lead =
                ttg_flight(problem, a->message, a->link) - ttg_flight(problem, b->message, b->link);
            tie(domains, hop, lead - message->max_skew.value, other);
            tie(domains, other, -lead - message->max_skew.value, hop);
        }
    }
}

/* Where only one hop can leave the source, every path starts with it. */
static void limit_latency(ttg_domains *domains, const ttg_reach *reach, int hop) {
    const ttg_problem *problem = domains->instance->problem;
    const ttg_hop_facts *last = &domains->facts[hop];
    int firsts = 0, first = -1;
    for (int other = reach->first; other < reach->first + reach->count; other++)
        if (domains->facts[other].from == problem->messages[last->message].source &&
            domains->now.hops[other].use != TTG_HOP_DROPPED) {
            firsts++;
            first = other;
        }
    if (firsts == 1)
        tie(domains, hop, ttg_latency_tie(problem, last->message, last->link), first);
}

/* The release is loosest in the last cycle that is left, and the deadline in the first. Every hop
 * lies between the two. */
static void limit_by_cycles(ttg_domains *domains, int hop) {
    const ttg_instance *instance = domains->instance;
    const ttg_hop_facts *facts = &domains->facts[hop];
    const ttg_message *message = &instance->problem->messages[facts->message];
    uint64_t cycles = ttg_cycles_left(domains, facts->message);
    if (instance->streams[facts->message].period > TTG_MOST_CYCLE_BITS)
        return;
    ttg_time first = __builtin_ctzll(cycles) * instance->integration_cycle;
    ttg_time last = (63 - __builtin_clzll(cycles)) * instance->integration_cycle;
    ttg_time end = ttg_min(instance->integration_cycle, message->deadline - first);
    ttg_limit_offset(domains, hop, message->release - last,
                     end - ttg_flight(instance->problem, facts->message, facts->link));
}

static void narrow_hop(ttg_domains *domains, const ttg_reach *reach, int hop) {
    const ttg_problem *problem = domains->instance->problem;
    const ttg_hop_facts *facts = &domains->facts[hop];
    bool delivers = !problem->nodes[facts->to].is_switch;
    limit_by_cycles(domains, hop);
    if (problem->nodes[facts->from].is_switch)
        follow_parents(domains, reach, hop);
    if (!delivers)
        lead_children(domains, reach, hop);
    if (domains->now.hops[hop].use == TTG_HOP_TAKEN)
        exclude_others(domains, hop);
    if (problem->nodes[facts->from].send_together)
        send_together(domains, reach, hop);
    if (delivers && ttg_skew_binds(&problem->messages[facts->message]))
        limit_skew(domains, hop);
    if (delivers && ttg_latency_binds(domains->instance, facts->message))
        limit_latency(domains, reach, hop);
}

static void narrow_route(ttg_domains *domains, int message, ttg_budget *budget) {
    const ttg_problem *problem = domains->instance->problem;
    const ttg_reach *reach = &domains->reach[message];
    for (int hop = reach->first; hop < reach->first + reach->count; hop++)
        if (domains->now.hops[hop].use != TTG_HOP_DROPPED)
            narrow_hop(domains, reach, hop);
    for (int d = 0; d < problem->messages[message].destination_count; d++)
        reach_destination(domains, reach, problem->messages[message].destinations[d]);
    budget->work -= SMT_ROUTE_WORK * reach->count * reach->count;
}

static void keep_order(ttg_domains *domains, ttg_hop_order order) {
    const ttg_problem *problem = domains->instance->problem;
    const ttg_hop_facts *facts = domains->facts, *first = &facts[order.first];
    if (domains->stale_links[first->link])
        tie(domains, order.first, first->duration, order.second);
    if (!problem->nodes[first->from].in_order)
        return;
    int a = ttg_taken_parent(domains, order.first), b = ttg_taken_parent(domains, order.second);
    if (a >= 0 && b >= 0)
        tie(domains, a,
            ttg_order_tie(problem, facts[a].message, facts[a].link, facts[b].message,
                          facts[b].link),
            b);
}

/* The rules of routes and orders are cheap, so they go first. False at the fixpoint. */
static bool narrow_once(ttg_domains *domains, ttg_budget *budget) {
    const ttg_problem *problem = domains->instance->problem;
    for (int m = 0; m < problem->message_count && !domains->empty; m++)
        if (domains->stale_messages[m]) {
            domains->stale_messages[m] = false;
            narrow_route(domains, m, budget);
        }
    for (int i = 0; i < domains->orders.count; i++)
        keep_order(domains, domains->orders.items[i]);
    budget->work -= SMT_OVERLAP_WORK * (domains->orders.count + problem->message_count);
    if (memchr(domains->stale_messages, true, (size_t)problem->message_count))
        return true;
    bool ran = false;
    for (int link = 0; link < problem->link_count && !domains->empty; link++)
        if (domains->stale_links[link]) {
            domains->stale_links[link] = false;
            ttg_narrow_by_energy(domains, link, budget);
            ran = true;
        }
    return ran;
}

bool ttg_reach_fixpoint(ttg_domains *domains, ttg_budget *budget) {
    const ttg_problem *problem = domains->instance->problem;
    int64_t end = budget->work - SMT_FIXPOINT_WORK;
    while (!domains->empty && budget->work > end && narrow_once(domains, budget))
        continue;
    memset(domains->stale_messages, 0, (size_t)problem->message_count * sizeof(bool));
    memset(domains->stale_links, 0, (size_t)problem->link_count * sizeof(bool));
    return !domains->empty;
}
