/* A network and its messages. Everything refers to everything else by index. */
#ifndef TTG_MODEL_PROBLEM_H
#define TTG_MODEL_PROBLEM_H

#include "base/arith.h"
#include "base/memory.h"
#include "ttgap.h"

#define TTG_DEFAULT_MAX_WIRE_BYTES 1600
#define TTG_DEFAULT_BEST_EFFORT_BYTES 1538
#define TTG_MAX_COPIES 4

/* A figure that a problem may leave out; {0} is none. */
typedef struct {
    bool given;
    int64_t value;
} ttg_optional;

typedef struct {
    const char *name;
    bool is_switch;
    ttg_time delay;            /* of a switch, with the problem's default applied */
    const char *plane;         /* of a switch; may be NULL */
    int64_t cut_through_bytes; /* of a switch; 0 for store and forward */
    bool send_together, in_order;
    ttg_optional table_entries, buffer_bytes;

    /* Set by ttg_problem_validate. */
    int *in, *out; /* its links */
    int in_count, out_count;
    int plane_id; /* the same for all switches of a plane; 0 for none */
} ttg_node;

/* One direction. */
typedef struct {
    int from, to;
    int64_t speed_mbps;
    ttg_time delay;
    const char *from_port, *to_port; /* may be NULL */
} ttg_link;

/* A time-triggered or a rate-constrained (RC) message. */
typedef struct {
    const char *name;
    int source;
    int *destinations;
    int destination_count;
    int64_t wire_bytes;
    ttg_time period;            /* of an RC message: its bandwidth allocation gap */
    ttg_time release, deadline; /* of a time-triggered message */
    ttg_time max_latency;       /* TTG_NEVER for none */
    int *route;                 /* a given route's links, of all copies together, in any order */
    int route_length;           /* 0 where the scheduler chooses */
    int copies;                 /* validation turns 0 into the number of planes, or 1 */
    const char *planes[TTG_MAX_COPIES]; /* by copy; all NULL for none */
    ttg_optional max_skew, vl_id;
    ttg_time jitter; /* of an RC message */
    int priority;    /* of an RC message */

    /* Set by ttg_problem_validate and ttg_problem_expand (model/copies.h). */
    int plane_ids[TTG_MAX_COPIES]; /* by copy; 0 for none */
    int copy;                      /* which copy this is */
    int siblings[TTG_MAX_COPIES];  /* by copy: its index among the messages */
    const int *permitted;          /* sorted: a copy may take only these links; may be NULL */
    int permitted_count;
} ttg_message;

struct ttg_problem {
    ttg_arena arena;            /* owns every array and name */
    ttg_time integration_cycle; /* 0 where the problem states none */
    ttg_time sync_window, precision, tick;
    int64_t max_wire_bytes, best_effort_wire_bytes;
    ttg_node *nodes;
    ttg_link *links;
    ttg_message *messages, *rc_messages;
    int node_count, link_count, message_count, rc_message_count;
    struct ttg_lookup *lookup; /* set by ttg_problem_validate */
    bool expanded;             /* each copy is a message of its own: see model/copies.h */
};

/* Zeroed items to fill in, under the default settings; NULL when memory runs out. RC messages
 * are allocated from its arena by whoever has some. */
ttg_problem *ttg_problem_create(int node_count, int link_count, int message_count);
/* A deep copy, ready for use; NULL when memory runs out. */
ttg_problem *ttg_problem_copy(const ttg_problem *problem);
/* The one validation, for every reader and generator. It also builds the adjacency and the
 * look-ups, so call it again after any change. */
ttg_status ttg_problem_validate(ttg_problem *problem, ttg_error **error);

/* The part of validation that builds the adjacency and the look-ups, from links whose ends
 * exist. It refuses a name or a link that appears twice. */
ttg_status ttg_problem_index(ttg_problem *problem, ttg_error **error);

/* The adjacency alone, kept in that arena. False when memory runs out. */
bool ttg_problem_connect(ttg_problem *problem, ttg_arena *arena);

/* The oldest version of the file format that can hold the problem: 1 or 2. */
int ttg_problem_version(const ttg_problem *problem);
/* Whether a rule of version 2 bears on its schedules: copies, planes or switches as built. */
bool ttg_problem_has_new_rules(const ttg_problem *problem);

/* Each gives -1 where there is none. */
int ttg_find_node(const ttg_problem *problem, const char *name);
int ttg_find_message(const ttg_problem *problem, const char *name);
int ttg_find_link(const ttg_problem *problem, int from, int to);
int ttg_find_named_link(const ttg_problem *problem, const char *from, const char *to);

/* Its id; 0 for NULL or a plane that no switch has. */
int ttg_find_plane(const ttg_problem *problem, const char *name);

/* The other direction of a link, with its speed and delay. */
static inline ttg_link ttg_reversed(ttg_link link) {
    return (ttg_link){link.to,    link.from,    link.speed_mbps,
                      link.delay, link.to_port, link.from_port};
}

/* How long so many bytes keep the link busy. */
static inline ttg_time ttg_wire_time(const ttg_link *link, int64_t bytes) {
    return ttg_ceil_div(bytes * 8000, link->speed_mbps);
}

static inline ttg_time ttg_duration(const ttg_problem *problem, int message, int link) {
    return ttg_wire_time(&problem->links[link], problem->messages[message].wire_bytes);
}

/* From a hop's offset until its frame is ready in the node that it enters. */
static inline ttg_time ttg_time_to_ready(const ttg_problem *problem, int message, int link) {
    const ttg_link *wire = &problem->links[link];
    int64_t bytes = problem->messages[message].wire_bytes;
    int64_t header = problem->nodes[wire->to].cut_through_bytes;
    return ttg_wire_time(wire, header ? ttg_min(header, bytes) : bytes) + wire->delay;
}

/* No hop that continues this one starts sooner after it. Through a store-and-forward switch this
 * is ttg_lag, whichever hop continues. */
static inline ttg_time ttg_least_lag(const ttg_problem *problem, int message, int link) {
    return ttg_time_to_ready(problem, message, link) +
           problem->nodes[problem->links[link].to].delay + problem->precision;
}

/* No hop that continues this one ends sooner after this one's end. */
static inline ttg_time ttg_end_lag(const ttg_problem *problem, int link) {
    const ttg_link *wire = &problem->links[link];
    return wire->delay + problem->nodes[wire->to].delay + problem->precision;
}

/* The rule `precedence`: the least time from the parent's offset to the child's. Always positive.
 * The second term binds where a cut-through switch leads to a faster link. */
static inline ttg_time ttg_lag(const ttg_problem *problem, int message, int parent, int child) {
    ttg_time lag = ttg_least_lag(problem, message, parent);
    if (!problem->nodes[problem->links[parent].to].cut_through_bytes)
        return lag;
    return ttg_max(lag, ttg_duration(problem, message, parent) + ttg_end_lag(problem, parent) -
                            ttg_duration(problem, message, child));
}

/* The rule `order`: by how much the frame that leaves first must have been ready earlier. */
static inline ttg_time ttg_order_margin(const ttg_problem *problem) {
    return ttg_max(1, problem->precision);
}

#endif
