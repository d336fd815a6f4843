/* What the parts of the verifier share: one plan under inspection, and the verdict so far. */
#ifndef TTG_MODEL_RULES_H
#define TTG_MODEL_RULES_H

#include "model/verify.h"

typedef struct {
    const ttg_instance *instance;
    const ttg_plan *plan;
    bool partial; /* the plan holds only pins, so a route may have gaps */
    int limit;    /* of the violations listed for each rule */
    int counts[TTG_RULES];
    /* By hop of the plan: when its frame is ready in the `in_order` switch that it leaves, or
     * TTG_UNSTATED. The rules on each message find that out for those on each link. */
    ttg_time *ready;
    ttg_verdict *verdict; /* a lack of memory shows in its arena */
} ttg_inspection;

/* A violation by one message, on one link or, for -1, on none. */
ttg_violation ttg_violation_at(const ttg_inspection *inspection, ttg_rule rule, int message,
                               int link, ttg_time actual, ttg_time limit);

/* Lists it. Its text is the message and the link, then what the format gives. */
__attribute__((format(printf, 3, 4))) void
ttg_violate(ttg_inspection *inspection, ttg_violation violation, const char *format, ...);

/* Whether more violations of the rule would go unlisted. */
static inline bool ttg_rule_is_full(const ttg_inspection *inspection, ttg_rule rule) {
    return inspection->counts[rule] >= inspection->limit || inspection->verdict->arena.failed;
}

static inline bool ttg_cycle_in_range(const ttg_inspection *inspection, int message) {
    int64_t cycle = inspection->plan->placements.items[message].cycle;
    return cycle >= 0 && cycle < inspection->instance->streams[message].period;
}

/* rules.c: the rules on one copy of a message. */
void ttg_inspect_messages(ttg_inspection *inspection);
/* copy_rules.c: `redundancy` and `skew`. */
void ttg_inspect_copies(ttg_inspection *inspection);
/* link_rules.c: `contention` and `order`. */
void ttg_inspect_links(ttg_inspection *inspection);

#endif
