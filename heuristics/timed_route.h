/* A message's route, cycle and offsets, for all its copies together. Whatever the rules ask of one
 * message alone is worked out here, in whole ticks, so that the searches only add and compare.
 *
 * The offsets form a simple temporal network (Dechter, Meiri and Pearl, "Temporal constraint
 * networks", 1991): each has a window, follows its parent by a lag, and may be tied to others. */
#ifndef TTG_HEURISTICS_TIMED_ROUTE_H
#define TTG_HEURISTICS_TIMED_ROUTE_H

#include "heuristics/residue_classes.h"

/* The hops that must have one offset form a *send*: all that leave a `send_together` node, or else
 * a single one. They lie side by side, and the first stands for them all: only its `due`, `latest`
 * and `pin` cover the whole send, and `up` and the ties lead only to it. */
typedef struct ttg_timed_hop {
    ttg_time offset;
    ttg_time due;               /* the last offset that delays nothing beyond a target makespan */
    ttg_time busy;              /* the duration, rounded up to ticks */
    ttg_time lag;               /* the least time from the parent's offset to this one */
    ttg_time earliest, latest;  /* the offset's window, were the message alone */
    ttg_time tail;              /* the least time from the offset to the end of all below it */
    ttg_time pin;               /* TTG_NEVER for none */
    const int *classes;         /* the route's */
    struct ttg_timed_hop *next; /* on the link, in a sequence */
    int rank;                   /* of the send, in a sequence */
    int link;
    int up;      /* how many hops back the parent's send is; 0 for a first hop */
    bool plain;  /* the send is a single hop that neither enters nor leaves an `in_order` switch */
    bool queued; /* the hop leaves an `in_order` switch */
    int width;   /* the number of hops in the send; 0 for all but the first */
    int parent;  /* how many hops back the parent itself is */
    int message; /* its copy 0 */
    int first_child, child_count; /* the hops that continue the send, counted from it */
    ttg_time transit;             /* from the offset until the frame is ready in the next node */
} ttg_timed_hop;

/* The offset of hop `to` is at least that of hop `from` plus the lag. A latency ties a first hop to
 * a last one, and a skew limit ties the last hops of two copies to each other. */
typedef struct {
    int from, to;
    ttg_time lag;
} ttg_hop_tie;

typedef struct {
    ttg_timed_hop *hops; /* copy after copy, each breadth first */
    ttg_hop_tie *ties;
    int *classes; /* see ttg_classes_locate */
    int count, capacity, tie_count, tie_capacity;
    int starts[TTG_MAX_COPIES + 1]; /* where each copy's hops start, and where the last ones end */
    int message;
    int64_t cycle;
    bool fits; /* the message could take this route in this cycle, were it alone */
} ttg_route;

/* What all routes of a search share. */
typedef struct {
    const ttg_instance *instance;
    ttg_arena *arena;
    ttg_residue_classes classes;
    int *first_out, *next_out, *hop_into, *last_hops; /* scratch space */
} ttg_route_context;

/* The tree of one copy, in any order. */
typedef struct {
    const ttg_hop *hops;
    int count;
} ttg_hop_list;

/* These three are false without memory. */
bool ttg_route_context_init(ttg_route_context *context, const ttg_instance *instance,
                            ttg_arena *arena);
/* Takes the links and offsets of one tree for each copy; ttg_route_set_cycle must follow. */
bool ttg_route_lay(ttg_route_context *context, ttg_route *route, int message,
                   const ttg_hop_list *trees);
bool ttg_route_copy(ttg_route_context *context, ttg_route *copy, const ttg_route *route);

/* Sets the hops' windows, and gives `fits`. */
bool ttg_route_set_cycle(const ttg_route_context *context, ttg_route *route, int64_t cycle);
/* The hop on that link, or NULL. */
const ttg_timed_hop *ttg_route_find(const ttg_route *route, int link);
/* When the route would end, were the message alone. */
ttg_time ttg_route_least_end(const ttg_route *route);
/* Delays each hop that a tie requires to, unless it is pinned. Gives the first such hop's index, or
 * the route's count. */
int ttg_route_tighten(ttg_route *route);

#define TTG_FOR_SENDS(send, route)                                                                 \
    for (ttg_timed_hop * (send) = (route)->hops; (send) < (route)->hops + (route)->count;          \
         (send) += (send)->width)

static inline bool ttg_send_pinned(const ttg_timed_hop *send) {
    return send->pin != TTG_NEVER;
}

/* When the frame can leave, given its parent's offset. */
static inline ttg_time ttg_send_ready(const ttg_timed_hop *send) {
    return ttg_max(send->earliest, send[-send->up].offset + send->lag);
}

static inline void ttg_send_move(ttg_timed_hop *send, ttg_time offset) {
    for (int i = 0; i < send->width; i++)
        send[i].offset = offset;
}

/* From the parent's offset until the frame joins this hop's queue. */
static inline ttg_time ttg_time_to_queue(const ttg_timed_hop *hop) {
    return hop[-hop->parent].transit;
}

#endif
