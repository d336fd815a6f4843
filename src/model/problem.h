/* A network and its messages. Everything refers to everything else by index. */
#ifndef TTG_MODEL_PROBLEM_H
#define TTG_MODEL_PROBLEM_H

#include "base/arith.h"
#include "base/memory.h"
#include "ttgap.h"

#define TTG_DEFAULT_MAX_WIRE_BYTES 1600

typedef struct {
    const char *name;
    bool is_switch;
    ttg_time delay; /* of a switch, with the problem's default applied */
    int *in, *out;  /* its links; set by ttg_problem_validate */
    int in_count, out_count;
} ttg_node;

/* One direction. */
typedef struct {
    int from, to;
    int64_t speed_mbps;
    ttg_time delay;
} ttg_link;

typedef struct {
    const char *name;
    int source;
    int *destinations;
    int destination_count;
    int64_t wire_bytes;
    ttg_time period, release, deadline;
    ttg_time max_latency; /* TTG_NEVER for none */
    int *route;           /* a given route's links, in any order */
    int route_length;     /* 0 where the scheduler chooses */
} ttg_message;

struct ttg_problem {
    ttg_arena arena;            /* owns every array and name */
    ttg_time integration_cycle; /* 0 where the problem states none */
    ttg_time sync_window, precision, tick;
    int64_t max_wire_bytes;
    ttg_node *nodes;
    ttg_link *links;
    ttg_message *messages;
    int node_count, link_count, message_count;
    struct ttg_lookup *lookup; /* set by ttg_problem_validate */
};

/* Zeroed items to fill in, under the default settings; NULL when memory runs out. */
ttg_problem *ttg_problem_create(int node_count, int link_count, int message_count);
/* A deep copy, ready for use; NULL when memory runs out. */
ttg_problem *ttg_problem_copy(const ttg_problem *problem);
/* The one validation, for every reader and generator. It also builds the adjacency and the
 * look-ups, so call it again after any change. */
ttg_status ttg_problem_validate(ttg_problem *problem, ttg_error **error);

/* The part of validation that builds the adjacency and the look-ups, from links whose ends
 * exist. It refuses a name or a link that appears twice. */
ttg_status ttg_problem_index(ttg_problem *problem, ttg_error **error);

/* Each gives -1 where there is none. */
int ttg_find_node(const ttg_problem *problem, const char *name);
int ttg_find_message(const ttg_problem *problem, const char *name);
int ttg_find_link(const ttg_problem *problem, int from, int to);
int ttg_find_named_link(const ttg_problem *problem, const char *from, const char *to);

/* How long the message's frame keeps the link busy. */
static inline ttg_time ttg_duration(const ttg_problem *problem, int message, int link) {
    return ttg_ceil_div(problem->messages[message].wire_bytes * 8000,
                        problem->links[link].speed_mbps);
}

/* The least time from a hop's offset to the offset of a hop that continues it. */
static inline ttg_time ttg_hop_lag(const ttg_problem *problem, int message, int link) {
    const ttg_link *wire = &problem->links[link];
    return ttg_duration(problem, message, link) + wire->delay + problem->nodes[wire->to].delay +
           problem->precision;
}

#endif
