/* Replaying a refutation: its state and the rules. `r` is the replay, `a` a rule's arguments. */
#pragma once

#include "model.h"

/* The kinds of fact. Each with an odd number is the opposite of the next. */
enum { ABSURD, USED, UNUSED, FROM, UNTIL, IN_CYCLE, OFF_CYCLE, MEET, APART, PRECEDES, ENDS_AFTER };

/* A fact, or a rule's arguments. Messages and links are in the problem's numbering. */
typedef struct {
    int kind, m, n, j, k, l;
    int64_t numbers[3];
    cursor *lists;
} terms;

/* Of a hop: its bounds, and whether it is used or unused. Of a message: the first and the last of
 * its allowed cycles. Of anything else, only yes or no. */
typedef struct {
    int64_t lo, hi;
    bool yes, no;
} known;

/* A point in the state's history. The cells below `kept` belong to an earlier point. */
typedef struct {
    int count, kept;
    bool contradictory;
} mark;

/* Working space for the rules. An entry counts only while it bears the stamp that the rule drew. */
typedef struct {
    int64_t stamp, time;
    bool queued;
} node_note;

typedef struct {
    int64_t closed, priced, charged; /* stamps */
    int64_t price, from, to;
    wide credit;
} link_note;

typedef struct {
    chk_run *run;
    chk_problem *p;                /* a copy, with the grid as its tick */
    int *links, *messages;         /* from the certificate's numbering to the problem's */
    int64_t horizon, release_unit; /* releases count rounded down to the second */
    mark now;
    struct cell *cells;
    int *buckets, room;
    bool *routed; /* per message: the hops that it does not use at the start are unused */
    struct symmetry *symmetries;
    cursor steps;
    uint32_t *cases; /* where among the steps the facts of each case are */
    int64_t symmetry_count, case_count, first_case; /* the last is that of the open lemma */

    int64_t stamp, *listed, *spans; /* the last stamp drawn; a stamp for each message */
    node_note *visits;
    link_note *notes;
    int *queue;
    struct item *items;
    uint64_t *sums;
} replay;

/* state.c. The schedule is what chk_verify returned, or NULL in the global scope. */
void chk_start(replay *r, chk_scope scope, const chk_entry *schedule);
void chk_add(replay *r, const terms *fact);
void chk_deny(replay *r, terms fact);
/* Returns the point that chk_withdraw goes back to. */
mark chk_suppose(replay *r);
void chk_withdraw(replay *r, mark before);
/* These, and the rules, are for a state that is not contradictory. */
bool chk_holds(const replay *r, const terms *fact);
known chk_hop_state(const replay *r, int m, int l);
known chk_cycle_range(const replay *r, int m);
bool chk_allowed(const replay *r, int m, int64_t cycle);
/* Whether all, or any, of the allowed cycles are congruent to the residue. */
bool chk_all_congruent(const replay *r, int m, int64_t residue, int64_t modulus);
bool chk_any_congruent(const replay *r, int m, int64_t residue, int64_t modulus);

/* paths.c, over possible hops. `closed` is the stamp of links to avoid, or -1. */
bool chk_reaches_all(replay *r, int m, int64_t closed);
/* Whether k is surely the first hop on the path to a destination that ends with l. */
bool chk_starts_path(replay *r, int m, int k, int l);

/* Each rule tells whether no valid schedule within the horizon fits the state. */
typedef bool rule(replay *r, const terms *a);
rule chk_window, chk_parent, chk_child, chk_forward, chk_merge, chk_reach, chk_latency, chk_transit,
    chk_cycles, chk_order, chk_contention, chk_loop, chk_load, chk_dual, chk_symmetry, chk_separate,
    chk_skew, chk_together, chk_queue;
#define PAIR_HOLDS(r, kind, m, n, link) chk_holds(r, &(terms){kind, m, n, .l = (link)})
/* pairs.c: whether two messages surely share a cycle. */
bool chk_meet(const replay *r, int m, int n);
/* The least time for which a hop, if used, holds its link within [from, to). */
int64_t chk_overlap(const replay *r, int m, int l, int64_t from, int64_t to);
/* reductions.c: the two reductions that a refutation may declare. */
void chk_coarsen(replay *r, const chk_problem *p, int64_t grid);
void chk_read_symmetries(replay *r, cursor in, chk_scope scope);

/* replay.c. chk_replay stops the run unless the steps refute the horizon. */
replay chk_prepare(const chk_problem *p, cursor links, cursor messages);
void chk_replay(replay *r, cursor in);
int chk_message_at(const replay *r, cursor *in);
int chk_link_at(const replay *r, cursor *in);

static inline bool used(const replay *r, int m, int l) {
    return chk_hop_state(r, m, l).yes;
}
