/* Shaving (Martin and Shmoys, "A new approach to computing optimal schedules for the job-shop
 * scheduling problem", IPCO 1996): suppose that a hop is at one end of its window, propagate, and
 * cut that end off if nothing is left. A hop's use and a message's cycle are probed case by case,
 * and what no case leaves is removed. */
#ifndef TTG_ENCODINGS_SMT_NARROWING_SHAVING_H
#define TTG_ENCODINGS_SMT_NARROWING_SHAVING_H

#include "encodings/smt/narrowing/domains.h"

typedef struct {
    ttg_domains *domains;
    ttg_domain_state saved, hull;
    int next; /* the message, or after those the hop, whose turn it is */
    int idle; /* the turns since the last gain */
} ttg_shaver;

/* It lives in the domains' arena. */
ttg_shaver *ttg_shaver_create(ttg_domains *domains);
/* Goes on from where it stopped, until the budget is spent or the domains are empty. False where a
 * whole round has gained nothing; set `idle` to 0 after narrowing by other means. */
bool ttg_shave(ttg_shaver *shaver, ttg_budget *budget);

#endif
