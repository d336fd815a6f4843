/* What a dive decides next, and which side it tries first. */
#ifndef TTG_ENCODINGS_SMT_BRANCHING_H
#define TTG_ENCODINGS_SMT_BRANCHING_H

#include "base/random.h"
#include "encodings/smt/narrowing/domains.h"

typedef enum {
    TTG_CHOOSE_NOTHING,
    TTG_CHOOSE_USE,
    TTG_CHOOSE_CYCLE,
    TTG_CHOOSE_ORDER
} ttg_choice_kind;

/* Either the hop is taken, or its message has that cycle, or it precedes the other; or not. An
 * order is offered only for two taken hops that surely meet. */
typedef struct {
    ttg_choice_kind kind;
    int hop, other;
    uint64_t cycle; /* a bit */
    bool preferred; /* the side to try first; of a cycle, always that the message has it */
} ttg_choice;

typedef struct {
    const ttg_domains *domains; /* each period has its bits */
    ttg_random random;
    double *weights; /* by hop: 1, and 1 for each failure of a choice about it */
} ttg_brancher;

/* Nothing is left to choose once the earliest offsets are a schedule. `guide` may be NULL. */
ttg_choice ttg_next_choice(ttg_brancher *brancher, const ttg_plan *guide, ttg_budget *budget);

#endif
