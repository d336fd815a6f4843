/* What is still possible for each hop and message under a horizon. Narrowing only takes away what
 * no schedule within that horizon has, so its results also hold under every shorter one. A rule
 * that it applies only in part makes it weaker, never wrong. */
#ifndef TTG_ENCODINGS_SMT_NARROWING_DOMAINS_H
#define TTG_ENCODINGS_SMT_NARROWING_DOMAINS_H

#include "bounds/windows.h"

typedef enum { TTG_HOP_OPEN, TTG_HOP_TAKEN, TTG_HOP_DROPPED } ttg_hop_use;

/* The offset's range holds in the schedules that take the hop. */
typedef struct {
    ttg_time earliest, latest;
    ttg_hop_use use;
} ttg_hop_domain;

/* All that a probe changes and then restores. */
typedef struct {
    ttg_hop_domain *hops; /* in the order of the windows */
    uint64_t *cycles; /* by message, kept at its copy 0: a bit for each cycle that it may take */
} ttg_domain_state;

typedef struct {
    int message, link, from, to;
    ttg_time duration, tail;
} ttg_hop_facts;

/* Two taken hops on one link. */
typedef struct {
    int first, second;
} ttg_hop_order;

typedef struct {
    ttg_arena arena;
    const ttg_instance *instance;
    ttg_reach *reach;
    ttg_hop_facts *facts;
    int hop_count;
    int *first_on_link,
        *on_link; /* each link's hops, as first_on_link[l] to first_on_link[l + 1] */
    ttg_domain_state now;
    TTG_VECTOR(ttg_hop_order) orders;   /* those that a dive supposes; else none */
    bool *stale_messages, *stale_links; /* those whose rules have not seen the last change */
    bool empty; /* no schedule is left; `now` stops short of the step that shows it */
} ttg_domains;

/* Longer periods have no bits, and their cycles are never narrowed. */
enum { TTG_MOST_CYCLE_BITS = 64 };

/* From windows without a stranded message. Runs in a worker only. */
ttg_domains *ttg_domains_create(const ttg_instance *instance, const ttg_windows *windows);
void ttg_domains_free(ttg_domains *domains);
ttg_windows *ttg_domains_to_windows(const ttg_domains *domains);

/* The pairs of hops that may need a disjunction: the measure of a formula's size. */
int64_t ttg_count_rivals(const ttg_domains *domains);
/* The hop that is taken into the switch that this one leaves, or -1. */
int ttg_taken_parent(const ttg_domains *domains, int hop);

ttg_domain_state ttg_domain_state_create(ttg_domains *domains);
void ttg_domain_state_copy(const ttg_domains *domains, ttg_domain_state to, ttg_domain_state from);

/* Each narrows, and marks what it touches as stale. A hop without an offset left is dropped. */
void ttg_limit_offset(ttg_domains *domains, int hop, ttg_time earliest, ttg_time latest);
void ttg_settle_use(ttg_domains *domains, int hop, ttg_hop_use use);
void ttg_limit_cycles(ttg_domains *domains, int message, uint64_t allowed);
void ttg_limit_makespan(ttg_domains *domains, ttg_time horizon);

static inline uint64_t ttg_cycles_left(const ttg_domains *domains, int message) {
    return domains->now.cycles[domains->instance->problem->messages[message].siblings[0]];
}

#endif
