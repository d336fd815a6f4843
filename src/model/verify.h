/* The rules of a valid schedule. */
#ifndef TTG_MODEL_VERIFY_H
#define TTG_MODEL_VERIFY_H

#include "model/plan.h"

typedef enum {
    TTG_RULE_COMPLETENESS,
    TTG_RULE_ROUTE,
    TTG_RULE_PRECEDENCE,
    TTG_RULE_COMPACTNESS,
    TTG_RULE_TICK,
    TTG_RULE_RELEASE,
    TTG_RULE_DEADLINE,
    TTG_RULE_LATENCY,
    TTG_RULE_CONTENTION,
    TTG_RULE_COMPATIBILITY,
    TTG_RULE_CLAIM,
    TTG_RULE_REDUNDANCY,
    TTG_RULE_SKEW,
    TTG_RULE_TOGETHER,
    TTG_RULE_ORDER,
    TTG_RULES
} ttg_rule;

const char *ttg_rule_name(ttg_rule rule);

typedef struct {
    ttg_rule rule;
    const char *messages[2]; /* NULL where fewer are involved */
    ttg_optional copy;       /* of the first message, where it has several */
    const char *from, *to;   /* the link; NULL where there is none */
    ttg_time actual, limit;  /* the times that clash; TTG_UNSTATED where there are none */
    const char *text;        /* the whole of it in a sentence */
} ttg_violation;

struct ttg_verdict {
    ttg_arena arena;
    TTG_VECTOR(ttg_violation) violations;
    TTG_VECTOR(const char *) notes; /* as in ttg_instance */
};

/* ttg_verify for a search's plan: TTG_OK, TTG_NO with the first violation as the error, or
 * TTG_FAILURE. */
ttg_status ttg_verify_plan(const ttg_instance *instance, const ttg_plan *plan, ttg_error **error);
/* The same for the pinned hops alone: TTG_NO names a pin that no schedule can keep. */
ttg_status ttg_verify_pins(const ttg_instance *instance, ttg_error **error);
/* Up to `limit` violations of each rule by the pinned hops whose links exist; NULL when memory runs
 * out. */
ttg_verdict *ttg_judge_pins(const ttg_instance *instance, int limit);

#endif
