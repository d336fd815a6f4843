/* A schedule as a topological order of its disjunctive graph (Roy and Sussmann, 1964): each send
 * goes as early as the sends before it allow. A pass forward gives the offsets, and one backward
 * gives when each is due, as in the critical path method. Any order is free of contention, so what
 * is left to go wrong is lateness, against a target makespan, a deadline or a pin.
 *
 * A send holds its links. If it enters an `in_order` switch, it also holds the entrance of each
 * queue that the frame joins there, for the rule's margin. The rule `order` then holds as long as
 * frames that meet have one order at the entrance and on the link, which insertion sees to. */
#ifndef TTG_HEURISTICS_LOCAL_SEARCH_SEQUENCE_H
#define TTG_HEURISTICS_LOCAL_SEARCH_SEQUENCE_H

#include "heuristics/solution.h"

typedef struct {
    ttg_solution *solution;
    ttg_timed_hop **order; /* the sends */
    int count, capacity;
    int hop_count; /* as of the last backward pass */
    ttg_time target;
    ttg_time makespan, lateness;
    int rounds;               /* that the ties took to settle */
    int *tied, tied_count;    /* the messages that have ties */
    ttg_time *cells;          /* by link or entrance, then residue class; all 0 between passes */
    ttg_timed_hop **first;    /* for each link: its hops in order */
    struct ttg_claim *claims; /* scratch space */
    struct ttg_keyed_send *keys;
} ttg_sequence;

/* These three are false without memory. */
bool ttg_sequence_init(ttg_sequence *sequence, ttg_solution *solution);
/* Orders all the solution's sends by ttg_sequence_time. */
bool ttg_sequence_load(ttg_sequence *sequence);
bool ttg_sequence_reserve(ttg_sequence *sequence, int count);

/* A stable merge sort, which is quick where the order is nearly right. It changes no offset. */
void ttg_sequence_sort(ttg_sequence *sequence);

/* Sets each send's offset and rank, and the makespan. A tie may hold back a send that the pass has
 * left behind, which calls for another round: false where they do not all hold after `rounds`. */
bool ttg_sequence_forward(ttg_sequence *sequence, int rounds);
/* After that: sets when each send is due, and the lists by link. Gives the most by which a send is
 * late, or else 0. */
ttg_time ttg_sequence_backward(ttg_sequence *sequence, ttg_time target);

/* After that: when the link falls silent. */
ttg_time ttg_sequence_link_end(const ttg_sequence *sequence, int link);

/* The invariant after both passes: the order has each send of the solution once, at its rank, and
 * each that is not pinned obeys its window's start, its parent and its ties. */
bool ttg_sequence_is_whole(const ttg_sequence *sequence);

/* What the order is sorted by. Queues go by when a frame is ready, and links by either time. */
static inline ttg_time ttg_sequence_time(const ttg_sequence *sequence, const ttg_timed_hop *send) {
    return sequence->solution->queued ? send->offset + send->transit : send->offset;
}

#endif
