/* Why a schedule's gap cannot be larger: as data, and in an engineer's words. */
#ifndef TTG_EXPLAIN_EXPLAIN_H
#define TTG_EXPLAIN_EXPLAIN_H

#include "bounds/load.h"
#include "explain/phrases.h"

typedef struct {
    int message, link;
    ttg_time offset, duration;
} ttg_transmission;

/* One cycle of one link. The four times add up to the makespan. */
typedef struct {
    int link; /* -1 without messages */
    int64_t cycle;
    bool busiest; /* false where the cluster cycle is too long to compare all its cycles */
    ttg_transmission *frames; /* by offset */
    int frame_count;
    ttg_time head, load, idle, tail; /* before the frames, in them, between them, after them */
} ttg_link_cycle;

/* What keeps a frame from starting a tick earlier, with all else left where it is. */
typedef enum {
    TTG_WAIT_NOTHING, /* it could: the schedule has slack here */
    TTG_WAIT_START,   /* the start of the cycle, or the end of its sync window */
    TTG_WAIT_RELEASE,
    TTG_WAIT_PIN,
    TTG_WAIT_LATENCY,  /* it would arrive too long after it was sent */
    TTG_WAIT_PARENT,   /* its own previous hop, which is the step before */
    TTG_WAIT_LINK,     /* the frame ahead on its link, which is the step before */
    TTG_WAIT_TOGETHER, /* its hop on another port of a send_together node, the step before */
    TTG_WAIT_ORDER,    /* a frame that must reach the in_order switch first, the step before */
    TTG_WAIT_SKEW,     /* another copy's hop into the destination, the step before */
    TTG_WAIT_MUTUAL    /* a later step of the chain: they can only move together */
} ttg_wait;

/* Whether the step before is what it waits for. */
static inline bool ttg_waits_for_frame(ttg_wait wait) {
    return wait >= TTG_WAIT_PARENT && wait <= TTG_WAIT_SKEW;
}

typedef struct {
    ttg_transmission frame;
    ttg_wait wait;
} ttg_chain_step;

typedef struct {
    ttg_arena arena;
    /* The counting argument in each scope. Its link is -1 where the budget gave none. */
    ttg_bottleneck forced[TTG_SCOPES];
    ttg_scope scope;           /* the widest whose argument is the strongest */
    ttg_link_cycle bottleneck; /* on that argument's link */
    /* Frames that each wait for the one before; the last ends at the makespan. */
    TTG_VECTOR(ttg_chain_step) chain;
    ttg_lines lines; /* the whole in words; print each with ttg_print */
} ttg_explanation;

/* The plan is valid. `lower_bound` has what is proved in each scope, or TTG_UNSTATED; it may be
 * NULL. A spent budget gives a weaker argument. NULL when memory runs out. */
ttg_explanation *ttg_explain(const ttg_instance *instance, const ttg_plan *plan,
                             const ttg_time lower_bound[TTG_SCOPES], ttg_budget *budget);
void ttg_explanation_free(ttg_explanation *explanation);

#endif
