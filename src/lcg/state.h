/* The refuter: case splits with learning, over the facts and rules of docs/certificate.md.
 *
 * Every variable is an integer with two views, its lower bound and its negated upper bound, so
 * that every fact reads "this view is at least so much" and values only rise. The bounds of a hop
 * are conditional on its being used: once it is unused, both views are TTG_NEVER. */
#ifndef TTG_LCG_STATE_H
#define TTG_LCG_STATE_H

#include "base/random.h"
#include "bounds/peak.h"
#include "lcg/lcg.h"

typedef enum {
    RULE_STATE,
    RULE_CASE,
    RULE_WINDOW,
    RULE_PARENT,
    RULE_CHILD,
    RULE_FORWARD,
    RULE_MERGE,
    RULE_REACH,
    RULE_LATENCY,
    RULE_TRANSIT,
    RULE_CYCLES,
    RULE_ORDER,
    RULE_CONTENTION,
    RULE_LOOP,
    RULE_LOAD,
    RULE_DUAL,
    RULE_SYMMETRY,
    RULE_VACUOUS, /* the bounds of an unused hop, which a checker takes as given */
    RULE_SUPPOSED
} rule;

typedef struct {
    ttg_time least;
    int view;
    bool slides; /* as a cause: a weaker conclusion needs it weaker by as much */
} fact;

/* Facts that cannot all hold. The first two are watched; the first is the one it denies. */
typedef struct {
    int count, glue, number; /* `number` is its case in the log */
    bool recent;             /* used since the last clean-up */
    fact facts[];
} nogood;

typedef struct {
    nogood *nogood;
    ttg_time least;
} watch;

typedef struct {
    ttg_time value, root_value;
    int entry;      /* the last that raised it, or -1 */
    bool consulted; /* the proof relies on its root value */
    TTG_VECTOR(watch) watches;
} view;

typedef enum { VAR_OFFSET, VAR_USED, VAR_CYCLE, VAR_MEETS, VAR_PRECEDES, VAR_FALSE } variable_kind;

typedef struct {
    variable_kind kind;
    int subject;  /* a hop, a message, a meeting or a pair */
    int position; /* in the heap, or -1 */
    bool phase;   /* the value to try first */
    double activity;
} variable;

/* One rise of one view, with its reason: a rule and its causes, or a nogood. */
typedef struct {
    ttg_time value, before;
    ttg_time needed; /* in conflict analysis: how much of `value` matters */
    union {
        nogood *nogood; /* of the rule case, below the root */
        int *credit;    /* of the rule load: what it earns if it takes part in a conflict */
    };
    int view, previous, level;
    int skip; /* a still earlier one, since a bound may creep up in thousands of steps */
    int first_cause, first_word; /* each run ends where the next entry's starts */

    uint8_t rule, mark, rises; /* `rises` counts those of this view on this level */
} entry;

typedef struct {
    int first, count;
} range;

enum { LO, HI }; /* the sides of a hop: its views, and the neighbours that bound them */

typedef struct {
    int message, link, from, to;
    ttg_time duration;
    ttg_time length, lag; /* the duration and the lag, rounded up to the tick */
    ttg_time guess;       /* its offset in the best plan, or -1 */
    range neighbours[2];  /* in `adjacent`: the hops into `from`, and those out of `to` */
    range rivals;         /* the hops into `to` */
    bool first, last;     /* it leaves the source; it enters a destination */
    TTG_VECTOR(int) pairs;
} hop;

/* A message. One with more than 64 cycles to choose from has no variables for them: it then meets
 * only the messages that it must, which relaxes the problem. */
typedef struct {
    range hops;
    int64_t period, first_cycle, guess;
    int cycle_variable, cycle_count; /* one variable for each cycle from the first, or none */
    uint64_t allowed;                /* a bit for each of them */
    int only_exit;                   /* its one hop from the source, or -1 */
    bool rerouted; /* a hop has become unused since the last pass over the route */
    TTG_VECTOR(int) meetings;
} stream;

typedef struct {
    int messages[2], variable;
    int64_t gcd;
    TTG_VECTOR(int) pairs;
} meeting;

/* Two hops on one link. Pairs are made only when their frames are seen to collide. */
typedef struct {
    int hops[2];
    int variable; /* this one and the next: hops[0], hops[1] precedes the other */
    int meeting;  /* -1 where they always meet */
} pair;

typedef struct {
    range hops;                 /* in `link_hops` */
    bool priced;                /* a dual puts a price on it */
    bool stale;                 /* its load has changed since it was weighed */
    struct ttg_residues *lanes; /* made when first weighed */
    ttg_time tight_from;        /* where its tightest interval started */
    /* Earned when its load takes part in conflicts; spent on weighing it, and on packing it. */
    int credit, packing_credit;
} wire;

#define MAX_SYMMETRIES 4
#define MAX_SYMMETRY_LENGTH 8

typedef struct {
    int prime, count, messages[MAX_SYMMETRY_LENGTH];
} symmetry;

typedef struct ttg_lcg {
    ttg_arena arena;
    const ttg_instance *instance;
    const ttg_problem *problem;
    ttg_scope scope;
    const bool *loose; /* by message, in a neighbourhood; else NULL */
    ttg_time horizon, tick;
    ttg_budget *budget;
    bool failed;   /* memory ran out; whatever then looks like a conflict is none */
    bool refuted;  /* there is no schedule within the horizon */
    bool stuck;    /* further splits at this horizon are of no use */
    bool weighing; /* loads are propagated */

    TTG_VECTOR(hop) hops;
    TTG_VECTOR(int) adjacent;
    TTG_VECTOR(pair) pairs;
    TTG_VECTOR(meeting) meetings;
    stream *streams;
    wire *wires;
    int *link_hops;
    int *link_order; /* the heaviest first; set once splitting begins */
    int cut_off;     /* a message with a destination that no link enters, or -1 */
    symmetry symmetries[MAX_SYMMETRIES];
    int symmetry_count;

    TTG_VECTOR(variable) variables;
    TTG_VECTOR(view) views;
    int false_variable;
    TTG_VECTOR(entry) trail;
    TTG_VECTOR(int) levels; /* where each starts on the trail */
    TTG_VECTOR(fact) causes;
    TTG_VECTOR(int64_t) words; /* the rules' arguments, while there is a log */
    entry reason;              /* of the next entry */
    int propagated;            /* so many entries have been */
    TTG_VECTOR(int) stale_links, new_pairs;

    TTG_VECTOR(nogood *) nogoods;
    TTG_VECTOR(int) marked, scratch;
    TTG_VECTOR(fact) learned;
    TTG_VECTOR(int) heap;
    TTG_VECTOR(range) parked; /* a variable not worth splitting on, and its level */
    double bump;
    int64_t conflicts, next_restart, next_cleanup, restarts;
    ttg_random random;

    int64_t *node_marks, node_stamp;
    ttg_time *node_times[2];
    ttg_packer *packer;
    ttg_load_term *shares;
    struct ttg_log *log; /* NULL unless a proof is being recorded */
} ttg_lcg;

/* ---- Facts ---- */

static inline fact yes(int var) {
    return (fact){.view = 2 * var, .least = 1};
}

static inline fact no(int var) {
    return (fact){.view = 2 * var + 1, .least = 0};
}

/* The hops' variables come first, two each: the offset, and whether it is used. */
static inline fact used(int h) {
    return yes(2 * h + 1);
}

static inline fact unused(int h) {
    return no(2 * h + 1);
}

static inline fact side_at_least(int h, int side, ttg_time least) {
    return (fact){.view = 4 * h + side, .least = least};
}

static inline fact not_before(int h, ttg_time time) {
    return side_at_least(h, LO, time);
}

static inline fact not_after(int h, ttg_time time) {
    return side_at_least(h, HI, -time);
}

static inline bool is_bound(const ttg_lcg *r, int v) {
    return v < 4 * r->hops.count && !(v & 2);
}

/* For a bound, the denial also says that the hop is used. */
static inline fact opposite(const ttg_lcg *r, fact f) {
    return (fact){.view = f.view ^ 1, .least = (is_bound(r, f.view) ? r->tick : 1) - f.least};
}

static inline ttg_time value(const ttg_lcg *r, int v) {
    return r->views.items[v].value;
}

static inline bool holds(const ttg_lcg *r, fact f) {
    return value(r, f.view) >= f.least;
}

static inline bool holds_at_root(const ttg_lcg *r, fact f) {
    return r->views.items[f.view].root_value >= f.least;
}

static inline bool is_open(const ttg_lcg *r, int var) {
    return !holds(r, yes(var)) && !holds(r, no(var));
}

static inline ttg_time lo(const ttg_lcg *r, int h) {
    return value(r, 4 * h + LO);
}

static inline ttg_time hi(const ttg_lcg *r, int h) {
    return -value(r, 4 * h + HI);
}

/* The search cannot go on: it is stopped, or a bound has crept up in too many steps. */
static inline bool ttg_is_exhausted(const ttg_lcg *r) {
    return ttg_stopped(r->budget) || r->trail.count > 1000000 + 16 * r->hops.count;
}

/* Notes a failed allocation: `succeeded(r, TTG_PUSH(...))`. */
static inline bool succeeded(ttg_lcg *r, bool allocated) {
    r->failed |= !allocated;
    return allocated;
}

#endif
