/* The propagators. Each infers what one family of rules gives, and returns false on a conflict. */
#ifndef TTG_LCG_PROPAGATORS_RULES_H
#define TTG_LCG_PROPAGATORS_RULES_H

#include "lcg/trail.h"

/* timing.c: the offsets of one message. */
bool ttg_fit_window(ttg_lcg *r, int h);
bool ttg_tie_to_neighbours(ttg_lcg *r, int h, int side);
bool ttg_limit_latency(ttg_lcg *r, int m);
bool ttg_break_loop(ttg_lcg *r, int index);

/* routing.c: the shape of one route. */
bool ttg_exclude_rivals(ttg_lcg *r, int h);
bool ttg_serve_destination(ttg_lcg *r, int h);
bool ttg_trim_route(ttg_lcg *r, int m);

/* cycles.c: the choice of cycles. */
bool ttg_choose_one_cycle(ttg_lcg *r, int m);
bool ttg_update_meeting(ttg_lcg *r, const meeting *meet);
/* Gives as causes that the message takes none of the cycles whose bits are set. */
void ttg_because_excluded(ttg_lcg *r, int m, uint64_t cycles);
/* The bits of the message's cycles that are congruent to `residue`. */
uint64_t ttg_congruent_cycles(const stream *s, int64_t modulus, int64_t residue);

/* symmetry.c */
void ttg_find_symmetries(ttg_lcg *r, const double *loads);
bool ttg_break_symmetries(ttg_lcg *r, int m);
/* Renames the residues of the guessed cycles, so that they obey the rule. */
void ttg_rename_guesses(ttg_lcg *r);

/* pairs.c: the order of two frames on a link. */
bool ttg_update_pair(ttg_lcg *r, int index);
/* Finds or makes the pair, without updating it; -1 when memory runs out. */
int ttg_pair_of(ttg_lcg *r, int a, int b);

/* energy.c and packing.c: the load of a link within an interval. */
bool ttg_weigh_link(ttg_lcg *r, int link);
bool ttg_pack_interval(ttg_lcg *r, int link, ttg_time from, ttg_time to);
/* Contradicts by `peak`, whose shares name hops; returns true if their causes do not hold. */
bool ttg_overload(ttg_lcg *r, int link, ttg_time from, ttg_time to, const ttg_peak *peak);
/* Gives as causes that the hop's frame has this weight within the interval. */
void ttg_because_overlap(ttg_lcg *r, int h, ttg_time weight, ttg_time from, ttg_time to);

/* propagate.c: all of them, until nothing changes. A stopped budget ends it early. */
bool ttg_propagate(ttg_lcg *r);
void ttg_mark_stale(ttg_lcg *r, int link);

static inline int64_t first_allowed(const stream *s) {
    return s->first_cycle + __builtin_ctzll(s->allowed);
}

#endif
