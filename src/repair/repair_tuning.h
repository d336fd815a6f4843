/* The tuning numbers of `repair`. None bears on what it proves. */
#ifndef TTG_REPAIR_REPAIR_TUNING_H
#define TTG_REPAIR_REPAIR_TUNING_H

#include "base/budget.h"

/* The searches take turns. The first turn is short, for small problems, and each later one is twice
 * as long as the one before. */
#define TTG_FIRST_TURN (20 * TTG_WORK_MS)
/* The ejection search gets so many times the exact search's work: it alone helps at scale. */
#define TTG_EJECTION_TURNS 6
/* One question while a core is shrunk may take this part of a turn. */
#define TTG_SHRINK_PARTS 8
/* This share of the limit is kept for shortening the schedule, and each of its two ways takes at
 * most so much work. */
#define TTG_SHORTENING_SHARE 0.04
#define TTG_SHORTENING_WORK (4000 * TTG_WORK_MS)

/* ttg_solve is tried on the hitting set in turns up to this long, or while nothing else has worked.
 */
#define TTG_LAST_SOLVER_TURN (16 * TTG_FIRST_TURN)
/* Where the tail of the cycle is solved anew, the head that stays is at first this part of it. */
#define TTG_FIRST_HEAD_PARTS 3

/* The ejection search. Moving one message costs TTG_MOVE_COST, and leaving one in the pool costs
 * that times its bulk times the pressure. */
enum {
    TTG_MOVE_COST = 1000,
    TTG_EVICTION_COST = 500, /* in place of that when choosing: half of the displaced fit again */
    TTG_EVICTION_NOISE = 50, /* percent, so that steps differ */
    TTG_TEMPERATURE = 150,
    TTG_TEMPERATURE_PER_PRESSURE = 50, /* so that the pool does not freeze */

    TTG_CHAIN_LENGTH = 3, /* the most that displace others in a step; more found no fewer moves */
    TTG_CYCLES_TRIED = 3, /* for each route */
    TTG_ROUTES_TRIED = 3, /* where there is a choice */
    TTG_RANDOM_PIVOT_ODDS = 8, /* one pivot in so many is any hop */
    TTG_PRESSURE_STEPS = 50,   /* between two changes of the pressure and the bulks */
};
/* Links whose loads are within this share take turns as the pivot. */
#define TTG_PIVOT_BLUR 0.15

/* The pressure rises while some message has no place and falls while all have one, so the search
 * stays near the border between the two. */
#define TTG_FIRST_PRESSURE 3.0
#define TTG_PRESSURE_RISE 1.003
#define TTG_PRESSURE_FALL 0.985
#define TTG_LEAST_PRESSURE 0.3
#define TTG_MOST_PRESSURE 30.0

/* A frame of average size in every cycle has a bulk of about 1, so much of which falls with the
 * period. What it gains in the pool, it slowly loses outside. */
#define TTG_LEAST_BULK 0.2
#define TTG_BULK_BY_RATE 0.7
#define TTG_BULK_RISE 0.1
#define TTG_BULK_DECAY 0.002
#define TTG_MOST_BULK 1000.0

#endif
