/* Replaying a refutation. Each rule tells whether no valid schedule within the horizon fits the
 * state, which is not contradictory. docs/certificate.md has the argument for each. */
#ifndef CHK_RULES_H
#define CHK_RULES_H

#include "state.h"

/* Working space for one rule. An entry counts only while its stamp is the current one. */
typedef struct {
    int64_t stamp, time;
    bool queued;
} chk_visit;

typedef struct {
    int64_t closed, tolled, charged; /* stamps */
    int64_t price, from, to;
    chk_wide credit;
} chk_link_note;

typedef struct {
    int64_t prime;
    int *messages, count;
} chk_symmetry;

typedef struct {
    chk_run *run;
    const chk_problem *problem;
    int *links, *messages; /* from the certificate's numbering to the problem's */
    chk_state state;
    int64_t horizon;
    chk_symmetry *symmetries;
    int64_t symmetry_count;
    chk_cursor steps; /* where the steps begin */
    uint32_t *cases;  /* how far from there each case's facts are */
    int64_t case_count, case_room;

    int64_t stamp; /* the last one given out */
    chk_visit *visits;
    int *queue;
    chk_link_note *notes;
    int64_t *listed, *spans; /* the first has a stamp per message */
    struct chk_item *items;
    uint64_t *sums;
} chk_replay;

/* A rule's arguments, with messages and links in the problem's numbering. */
typedef struct {
    int m, n, k, l;
    int64_t numbers[3];
    chk_cursor lists[2];
} chk_arguments;

typedef bool chk_rule(chk_replay *replay, const chk_arguments *arguments);

/* hops.c, pairs.c, load.c, dual.c, symmetry.c */
chk_rule chk_window, chk_parent, chk_child, chk_forward, chk_merge, chk_reach, chk_latency,
    chk_transit;
chk_rule chk_cycles, chk_precedence, chk_contention, chk_loop, chk_load, chk_dual, chk_symmetric;
void chk_read_symmetries(chk_replay *replay, chk_cursor list, chk_scope scope);
/* The least time that a hop, if used, spends in [from, to). */
int64_t chk_overlap(const chk_replay *replay, int m, int l, int64_t from, int64_t to);

/* paths.c: over the possible hops of a message. `closed` is the stamp of links to avoid, or -1. */
bool chk_reaches_all(chk_replay *replay, int m, int64_t closed);
bool chk_reaches(chk_replay *replay, int m, int node, int64_t closed);
/* Whether k is surely the first hop on the path to a destination that ends with l. */
bool chk_starts_path(chk_replay *replay, int m, int k, int l);
/* The least latency of a walk through l to a destination, or CHK_HUGE without one. */
int64_t chk_least_latency(chk_replay *replay, int m, int l);

/* replay.c */
void chk_prepare(chk_replay *replay, const chk_problem *problem, chk_cursor links,
                 chk_cursor messages);
/* Stops the run unless the steps refute the horizon, starting from the replay's state. */
void chk_replay_steps(chk_replay *replay, chk_cursor steps);

static inline int chk_message_at(const chk_replay *replay, chk_cursor *cursor) {
    return replay
        ->messages[chk_integer(cursor, "a message", 0, replay->problem->message_count - 1)];
}

static inline int chk_link_at(const chk_replay *replay, chk_cursor *cursor) {
    return replay->links[chk_integer(cursor, "a link", 0, replay->problem->link_count - 1)];
}

static inline bool chk_used(const chk_replay *replay, int m, int l) {
    return chk_hop_state(&replay->state, m, l).yes;
}

#endif
