/* The load of one link within one interval, by the method `mean` of the rule load. */
#ifndef TTG_LCG_PROPAGATORS_INTERVAL_H
#define TTG_LCG_PROPAGATORS_INTERVAL_H

#include "lcg/propagators/residues.h"

typedef struct ttg_task {
    int hop, kind;
    bool used;
    ttg_time lo, hi, length;
    ttg_time weight;  /* its least overlap with the interval; 0 unless it is used */
    ttg_time counted; /* in an explanation: the part of the weight that is needed */
    bool free;        /* that part needs no reason */
    int64_t factor;   /* and what a nanosecond of it adds to the load */
} frame;

typedef struct {
    int link;
    const ttg_residues *set;
    /* The used frames that may stick out of some interval, then those inside all, then the
     * optional. */
    frame *frames;
    int outer_count, used_count, frame_count;
    ttg_time inner_sums[MAX_KINDS];
    uint8_t kinds[MAX_KINDS]; /* those present */
    int kind_count;
    ttg_time longest, from, to;
    int64_t loads[MAX_CLASSES], peaks[TTG_MAX_GROUPS];
    int64_t slack, unit; /* scaled, like the loads; the unit is a tick */
} interval;

/* Any one cycle's load is a whole number of ticks, so a mean rounds up to that. */
static inline int64_t claim_of(const interval *span, int64_t load) {
    return ttg_round_up(load, span->unit);
}

static inline ttg_time root_overlap(const ttg_lcg *lcg, const frame *f, const interval *span) {
    return ttg_least_overlap(lcg->views.items[4 * f->hop + LO].root_value,
                             -lcg->views.items[4 * f->hop + HI].root_value, f->length, span->from,
                             span->to);
}

/* A frame that would overload a class: with this weight, and in this cycle unless that is -1. */
typedef struct {
    const frame *frame;
    ttg_time weight;
    int class;
    int64_t cycle;
} intruder;

/* Starts the inference that the interval is overloaded, or would be by the intruder (may be NULL),
 * whose own reasons the caller gives. */
void ttg_by_overload(ttg_lcg *lcg, const interval *span, const intruder *extra);
/* Gives as reasons that the hop's frame has this weight within the interval. */
void ttg_because_overlap(ttg_lcg *lcg, int h, ttg_time weight, ttg_time from, ttg_time to);

#endif
