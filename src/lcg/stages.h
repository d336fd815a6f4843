/* The stages of a refuter's life. */
#ifndef TTG_LCG_STAGES_H
#define TTG_LCG_STAGES_H

#include "lcg/propagators/rules.h"
#include "lcg/solver.h"

/* build.c: the variables, in the state that a checker starts from. */
void ttg_build(ttg_lcg *r, const ttg_plan *basis);
/* The message's hop on that link, or -1. */
int ttg_hop_on(const ttg_lcg *r, int m, int link);

/* freeze.c: the messages outside a neighbourhood keep their order. */
bool ttg_freeze_orders(ttg_lcg *r);
/* Makes the guess for those inside it a random one. */
void ttg_shake_guess(ttg_lcg *r);

/* root.c: what follows without case splits, including the first bound and a dual. */
void ttg_settle_root(ttg_lcg *r, const ttg_question *question);
/* Learns from conflicts until there is none, and returns whether the search can go on. */
bool ttg_recover(ttg_lcg *r, bool consistent);

/* branch.c: a fact to suppose, or `new_pairs` to propagate, or else the earliest offsets are a
 * plan. */
typedef enum { SPLIT, REFINED, COMPLETE } choice;
choice ttg_choose_split(ttg_lcg *r, fact *split);
void ttg_take_guess(ttg_lcg *r, const ttg_plan *guess);
void ttg_reset_phases(ttg_lcg *r);

static inline int64_t cycle_of(const stream *s) {
    return s->allowed ? first_allowed(s) : s->guess;
}

#endif
