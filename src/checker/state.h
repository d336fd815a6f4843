/* What a refutation knows about the schedule that it supposes. Only what differs from the start is
 * stored, in cells, and a trail of changes leads back to an earlier state. */
#ifndef CHK_STATE_H
#define CHK_STATE_H

#include "model.h"

/* The most cells, and the most changes within one case. Together they take about 550 MiB. */
#define CHK_MAX_CELLS (1 << 23)

typedef enum {
    CHK_FALSE,
    CHK_USED,
    CHK_UNUSED,
    CHK_FROM,
    CHK_UNTIL,
    CHK_IN_CYCLE,
    CHK_NOT_IN_CYCLE,
    CHK_MEET,
    CHK_APART,
    CHK_PRECEDES,
    CHK_ENDS_AFTER
} chk_kind;

typedef struct {
    chk_kind kind;
    int m, n, l;
    int64_t value; /* a time or a cycle */
} chk_fact;

/* What is known of a hop. The bounds apply if it is used. A pair fact has only yes and no, and the
 * allowed cycles of a message only lo and hi, the first and the last. */
typedef struct {
    int64_t lo, hi;
    bool yes, no; /* used, unused */
} chk_known;

typedef struct {
    int cell_count, change_count;
    bool contradictory;
} chk_mark;

typedef struct {
    const chk_problem *problem;
    chk_mark now;
    struct chk_cell *cells; /* cell m holds the allowed cycles of message m */
    struct chk_change *trail;
    int *buckets, cell_room, trail_room;
    bool *routed; /* per message: a hop that has no cell is unused */
} chk_state;

/* The state at the start of a refutation. `schedule` is valid, or NULL in the global scope. The
 * state must be zeroed before its first use. */
void chk_start(chk_state *state, const chk_problem *problem, chk_scope scope,
               const chk_schedule *schedule);
void chk_add(chk_state *state, chk_fact fact);
void chk_deny(chk_state *state, chk_fact fact);
/* Returns to an earlier value of state->now. */
void chk_undo(chk_state *state, chk_mark mark);
/* Gives up the way back to all earlier states. */
void chk_commit(chk_state *state);

/* The queries are for a state that is not contradictory. */
bool chk_holds(const chk_state *state, chk_fact fact);
chk_known chk_hop_state(const chk_state *state, int m, int l);
chk_known chk_cycle_range(const chk_state *state, int m);
bool chk_allowed(const chk_state *state, int m, int64_t cycle);
/* Whether all, or any, of the allowed cycles are congruent to the residue. */
bool chk_all_congruent(const chk_state *state, int m, int64_t residue, int64_t modulus);
bool chk_any_congruent(const chk_state *state, int m, int64_t residue, int64_t modulus);

#endif
