/* The tuning numbers of the bit-vector engine. None bears on an answer's truth. */
#ifndef TTG_ENCODINGS_SMT_TUNING_H
#define TTG_ENCODINGS_SMT_TUNING_H

#include "base/budget.h"

/* ---- Sizes, beyond which a query would not end in useful time, or a script be of no use ---- */
#define SMT_MOST_MESSAGES 500
#define SMT_MOST_HOPS 200000  /* messages × directed links */
#define SMT_MOST_RIVALS 15000 /* pairs of frames that may collide */
#define SMT_SCRIPT_MOST_MESSAGES 2000
#define SMT_SCRIPT_MOST_HOPS 1000000
#define SMT_SCRIPT_MOST_RIVALS 100000

/* ---- The descent ---- */
#define SMT_GALLOP 3 /* the next stride, over the last gain */
/* A horizon below the best makespan's neighbour may be nearly as hard to refute, and prove less. */
#define SMT_STRIDE_PATIENCE (300 * TTG_WORK_MS)
/* Z3's time to repeat a refutation by narrowing, before that stands under its own name. The rest of
 * the limit allows for the warm start, and for work that takes longer than it counts. */
#define SMT_Z3_PART_OF_LIMIT 0.4
#define SMT_Z3_MOST_SECONDS 30.0

/* ---- A query's turns: shaving, diving and Z3 divide the work in these proportions ---- */
#define SMT_SHAVING_SHARE 4 /* it ends by itself, and makes the other two much quicker */
#define SMT_DIVING_SHARE 2
#define SMT_Z3_SHARE 2
#define SMT_TURN_WORK                                                                              \
    (5 * TTG_WORK_MS) /* the shortest; turns grow to a quarter of the work so far */
#define SMT_TURNS_PER_QUERY 4
/* Encoding takes about this long for each hop, so the other two get as much before Z3 starts. */
#define SMT_Z3_DELAY_PER_HOP (TTG_WORK_MS / 2)

/* ---- Relax and refine ---- */
#define SMT_WHOLE_LINKS                                                                            \
    2 /* the busiest get all disjunctions and position cuts; others only cost                      \
       */
#define SMT_STEERING_ROUNDS 40 /* each gives up the hints of one contradiction */

/* ---- Cuts: these keep them in proportion to the rest of a formula ---- */
#define SMT_MOST_CUT_CYCLES 16
#define SMT_MOST_INTERVALS 12 /* of a link, the tightest */
#define SMT_MOST_POSITIONS 40 /* frames on a link; position cuts grow with the square */
#define SMT_SYMMETRY_LIST 8   /* of the longest frames; later ones find every residue taken */

/* ---- Z3 ---- */
#define SMT_WORK_PER_RLIMIT 180                    /* measured */
#define SMT_CONTEXT_WORK (5 * TTG_WORK_MS)         /* measured */
#define SMT_FIRST_CONFLICT_WORK (TTG_WORK_MS / 10) /* a guess, until a check has measured it */
#define SMT_LEAST_CONFLICTS 100 /* in one check, so that starting it is not all that it does */

/* ---- Narrowing ---- */
#define SMT_MOST_OCCUPANTS 128 /* of a link; with more, its windows hardly narrow */
#define SMT_MOST_EDGES 24      /* the early starts and late ends of a link that bound an interval */
#define SMT_MOST_PLACEMENTS 200  /* in the search for a class's busiest cycle */
#define SMT_MOST_PROBED_CYCLES 8 /* with more to choose from, a frame nearly always finds room */
#define SMT_SHAVINGS_PER_FRAME                                                                     \
    16 /* a thinner piece than this part of a frame is not worth a probe */
#define SMT_FIXPOINT_WORK (20 * TTG_WORK_MS) /* ends a propagation that creeps */
/* The measured work of a pair of one message's hops, of an overlap, of a placement, of pushing a
 * frame, and of restoring a hop. */
#define SMT_ROUTE_WORK INT64_C(4)
#define SMT_OVERLAP_WORK INT64_C(2)
#define SMT_PLACEMENT_WORK INT64_C(12)
#define SMT_PUSH_WORK INT64_C(20)
#define SMT_COPY_WORK INT64_C(2)

/* ---- Dives ---- */
#define SMT_MOST_DIVE_STATES                                                                       \
    4000000                      /* depth × hops, which bounds the memory of the saved domains */
#define SMT_MOST_DIVE_DEPTH 4000 /* more choices than a problem within the sizes above needs */
#define SMT_RESTART_FAILURES 30  /* short dives at first, which teach the weights */
#define SMT_RESTART_GROWTH 5     /* each is longer by this part, so that one of them can finish */
#define SMT_STRAY_PERCENT 3      /* of the decisions ignore the guide, so that restarts differ */

/* ---- The worker ---- */
#define SMT_MOST_MEMORY_MIB 2048 /* several times what the largest query or script needs */
#define SMT_LEAST_MEMORY_MIB 256 /* however many workers divide half of the machine's memory */
#define SMT_STOP_POLL_MS 10      /* how soon a stop flag ends the worker */
#define SMT_EXCHANGE_WORK (TTG_WORK_MS / 10) /* a slice's way there and back */

#endif
