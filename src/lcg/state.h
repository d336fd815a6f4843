/* The solver's state, over the predicates and rules of docs/certificate.md.
 *
 * Every variable is an integer with two views, its lower bound and its negated upper bound, so
 * that every predicate reads "this view is at least so much" and values only rise. The bounds of a
 * hop are conditional on its being used: once it is unused, both views are TTG_NEVER. */
#ifndef TTG_LCG_STATE_H
#define TTG_LCG_STATE_H

#include "base/invariant.h"
#include "base/random.h"
#include "bounds/peak.h"
#include "lcg/solver.h"
#include "lcg/tuning.h"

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
    RULE_SEPARATE,
    RULE_SKEW,
    RULE_TOGETHER,
    RULE_QUEUE,
    RULE_VACUOUS, /* the bounds of an unused hop, which a checker takes as given */
    RULE_DECISION
} rule;

typedef struct {
    ttg_time least;
    int view;
    bool slides; /* as a reason: a weaker conclusion needs it weaker by as much */
} predicate;

/* Predicates that cannot all hold. The first two are watched; the first is the one it denies. */
typedef struct {
    int count, glue, number; /* `number` is its case in the log */
    bool recent;             /* used since the last clean-up */
    predicate predicates[];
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
    predicate pivot; /* of an offset: the bound that took part in a conflict last */
} variable;

/* One rise of one view, with its reason: a rule and the predicates that it needs, or a nogood. */
typedef struct {
    ttg_time value, before;
    ttg_time needed; /* in conflict analysis: how much of `value` matters */
    union {
        nogood *nogood; /* of the rule case, below the root */
        struct {
            int link;
            bool packs;
        } load; /* of the rule load: who earns credit in a conflict */
    };
    int view, previous, level;
    int skip; /* a still earlier one, since a bound may creep up in thousands of steps */
    int first_reason, first_argument; /* each run ends where the next entry's starts */

    bool tied;                 /* by a tie, whose source is its first reason */
    uint8_t rule, mark, rises; /* `rises` counts those of this view on this level */
} entry;

typedef struct {
    int first, count;
} range;

enum { LO, HI }; /* the sides of a hop: its views, and the neighbours that bound them */

/* A pair, as one of its hops sees it. */
typedef struct {
    int pair, other;
    int leads, follows; /* the variables for this hop preceding the other, and the reverse */
} pairing;

typedef struct {
    int message, link, from, to;
    ttg_time duration;
    ttg_time length, lag; /* the duration and the lag, rounded up to the tick */
    ttg_time end_lag;     /* no child ends sooner after its offset */
    ttg_time hint;        /* its offset in the best plan, or -1 */
    range neighbours[2];  /* in `adjacent`: the hops into `from`, and those out of `to` */
    range rivals;         /* the hops into `to` */
    range fanout;         /* the hops out of `from` */
    bool first, last;     /* it leaves the source; it enters a destination */
    TTG_VECTOR(pairing) pairs;
} hop;

/* A copy of a message; the copies share the variables of their cycle. One with more than 64 cycles
 * to choose from has no variables for them: it then meets only the messages that it must, which
 * relaxes the problem. */
typedef struct {
    range hops;
    int64_t period, first_cycle, hint;
    int cycle_variable, cycle_count; /* one variable for each cycle from the first, or none */
    uint64_t allowed;                /* a bit for each of them */
    int only_exit;                   /* its one hop from the source, or -1 */
    bool rerouted; /* a hop has become unused since the last pass over the route */
    TTG_VECTOR(int) meetings;
} message_state;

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
    range hops;                    /* in `link_hops` */
    bool priced;                   /* a dual puts a price on it */
    bool stale;                    /* its load has changed since energetic reasoning last saw it */
    struct ttg_residues *residues; /* made when first needed */
    bool bottleneck;
    double load;         /* in a mean cycle, as the hint has it */
    double blame;        /* its load's part in recent conflicts */
    ttg_time slack;      /* of its tightest interval, when last seen */
    ttg_time tight_from; /* where its tightest interval started */
    /* Earned by taking part in conflicts; spent on energetic reasoning, and on packing.
     */
    int credit, packing_credit;
} link_state;

struct ttg_lcg {
    ttg_arena arena;
    const ttg_instance *instance;
    const ttg_problem *problem;
    ttg_scope scope;
    const bool *relaxed; /* by message, in a neighbourhood; else NULL */
    ttg_time horizon;
    ttg_time tick; /* the time unit, a multiple of the problem's tick */
    ttg_budget *budget;
    bool failed;    /* memory ran out; whatever then looks like a conflict is none */
    bool refuted;   /* there is no schedule within the horizon */
    bool stuck;     /* further decisions at this horizon are of no use */
    bool classic;   /* it keeps to version 1 of the certificate */
    bool new_steps; /* an inference has been made that version 1 of the certificate lacks */
    bool pivots;    /* bounds are decided too, not only routes, cycles and orders */
    bool energetic; /* loads are propagated */

    TTG_VECTOR(hop) hops;
    TTG_VECTOR(int) adjacent;
    TTG_VECTOR(pair) pairs;
    TTG_VECTOR(meeting) meetings;
    message_state *messages;
    link_state *links;
    int *link_hops;
    int *link_order;                  /* the heaviest first; set once the search begins */
    int bottlenecks[MAX_BOTTLENECKS]; /* links whose ends are decided first, in order */
    int bottleneck_count;
    int depth;      /* so many frames at each end */
    bool ends_only; /* and nothing else */
    int cut_off;    /* a message with a destination that no link enters, or -1 */
    ttg_symmetries symmetries;
    bool in_cube; /* the symmetries are then given */

    TTG_VECTOR(variable) variables;
    TTG_VECTOR(view) views;
    int false_variable;
    TTG_VECTOR(entry) trail;
    TTG_VECTOR(int) levels; /* where each starts on the trail */
    TTG_VECTOR(predicate) reasons;
    TTG_VECTOR(int64_t) arguments; /* the rules' arguments, while there is a log */
    entry next;                    /* the next entry, while its reason is given */
    int propagated;                /* so many entries have been */
    TTG_VECTOR(int) stale_links, new_pairs;

    TTG_VECTOR(nogood *) nogoods;
    TTG_VECTOR(int) marked, scratch;
    TTG_VECTOR(predicate) learned;
    TTG_VECTOR(int) heap;
    TTG_VECTOR(range) parked; /* a variable not worth deciding, and its level */
    double bump;
    int64_t next_restart, next_reduce;
    ttg_lcg_statistics statistics;
    struct ttg_subscribers *subscribers;
    ttg_random random;

    int64_t *node_marks, node_stamp;
    ttg_time *node_times[2];
    ttg_peak_finder *peak_finder;
    ttg_load_term *terms;
    struct ttg_task *tasks; /* room for each message twice */
    int *heavy;             /* room for each message */
    struct ttg_log *log;    /* NULL unless a proof is being recorded */
};

/* ---- Predicates ---- */

static inline predicate yes(int var) {
    return (predicate){.view = 2 * var, .least = 1};
}

static inline predicate no(int var) {
    return (predicate){.view = 2 * var + 1, .least = 0};
}

/* The hops' variables come first, two each: the offset, and whether it is used. */
static inline predicate used(int h) {
    return yes(2 * h + 1);
}

static inline predicate unused(int h) {
    return no(2 * h + 1);
}

static inline predicate side_at_least(int h, int side, ttg_time least) {
    return (predicate){.view = 4 * h + side, .least = least};
}

static inline predicate not_before(int h, ttg_time time) {
    return side_at_least(h, LO, time);
}

static inline predicate not_after(int h, ttg_time time) {
    return side_at_least(h, HI, -time);
}

static inline bool is_bound(const ttg_lcg *lcg, int v) {
    return v < 4 * lcg->hops.count && !(v & 2);
}

/* For a bound, the denial also says that the hop is used. */
static inline predicate opposite(const ttg_lcg *lcg, predicate f) {
    return (predicate){.view = f.view ^ 1,
                       .least = (is_bound(lcg, f.view) ? lcg->tick : 1) - f.least};
}

static inline ttg_time value(const ttg_lcg *lcg, int v) {
    return lcg->views.items[v].value;
}

static inline bool holds(const ttg_lcg *lcg, predicate f) {
    return value(lcg, f.view) >= f.least;
}

static inline bool holds_at_root(const ttg_lcg *lcg, predicate f) {
    return lcg->views.items[f.view].root_value >= f.least;
}

static inline bool is_open(const ttg_lcg *lcg, int var) {
    return !holds(lcg, yes(var)) && !holds(lcg, no(var));
}

static inline ttg_time lo(const ttg_lcg *lcg, int h) {
    return value(lcg, 4 * h + LO);
}

static inline ttg_time hi(const ttg_lcg *lcg, int h) {
    return -value(lcg, 4 * h + HI);
}

/* Whether every duration is a whole number of time units, as the key `grid_ns` states. */
static inline bool is_on_grid(const ttg_lcg *lcg) {
    return lcg->tick > lcg->problem->tick;
}

/* From the hop's offset to its arrival. */
static inline ttg_time flight_of(const ttg_lcg *lcg, const hop *p) {
    return p->duration + lcg->problem->links[p->link].delay;
}

/* The copy that stands for all copies of the message, in whatever concerns their one cycle. */
static inline int first_copy(const ttg_lcg *lcg, int m) {
    return lcg->problem->messages[m].siblings[0];
}

static inline int64_t first_allowed(const message_state *s) {
    return s->first_cycle + __builtin_ctzll(s->allowed);
}

static inline int64_t cycle_of(const message_state *s) {
    return s->allowed ? first_allowed(s) : s->hint;
}

/* The search cannot go on: it is stopped, or a bound has crept up in too many steps. */
static inline bool ttg_is_exhausted(const ttg_lcg *lcg) {
    return ttg_stopped(lcg->budget) ||
           lcg->trail.count > MAX_TRAIL + MAX_TRAIL_PER_HOP * lcg->hops.count;
}

static inline bool can_go_on(const ttg_lcg *lcg) {
    return !lcg->refuted && !lcg->failed && !ttg_is_exhausted(lcg);
}

/* Notes a failed allocation: `succeeded(lcg, TTG_PUSH(...))`. */
static inline bool succeeded(ttg_lcg *lcg, bool allocated) {
    lcg->failed |= !allocated;
    return allocated;
}

#endif
