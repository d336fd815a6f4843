/* Problems and schedules. Nodes, links and messages are sorted by name and known by their index.
 * Each copy of a message counts as a message of its own, and stands right after the one before. */
#pragma once

#include "input.h"

/* With these limits, a sum of a few times for each node or message stays far inside 64 bits. */
enum { MAX_NODES = 10000, MAX_LINKS = 100000, MAX_MESSAGES = 250000, MAX_BYTES = 500000000 };
#define MAX_CYCLE INT64_C(4000000000000)     /* also a delay; and a duration, by MAX_BYTES */
#define MAX_FIGURE INT64_C(1000000000000000) /* a period, a speed or a capacity */
enum { MAX_COPIES = 4, NO_LIMIT = -1 };

typedef struct chk_hop {
    text from, to;
    int64_t copy, offset, duration;               /* the duration is a claim, or ABSENT */
    int link;                                     /* -1 if the problem has none such */
    int64_t ready;                                /* in the switch that it leaves, once verified */
    enum { UNSEEN, ENTERED, KEPT, DROPPED } fate; /* of a pin */
    bool serves;            /* this pin is kept, or a later one from the same node */
    struct chk_hop *caller; /* the pin whose fate waits for this one's */
} chk_hop;

/* A message's part of a schedule. */
typedef struct {
    text name;
    int64_t cycle, period_ns; /* the period is a claim, or ABSENT */
    chk_hop *hops, *end;      /* sorted by copy, from and to */
} chk_entry;

typedef struct {
    record top;
    int64_t cycle_ns, count, makespan, gap; /* the last two are claims, or ABSENT */
    chk_entry *entries;                     /* sorted by name */
} chk_schedule;

typedef struct {
    text name, plane_name;
    bool is_switch, send_together, in_order;
    int64_t delay, cut_through; /* the second in bytes; 0 for store and forward */
    int plane; /* 1 + the place at which chk_find finds its name in `planes`; 0 for none */
    int first_in, first_out; /* chains of links, which end with -1 */
} chk_node;

typedef struct {
    int from, to, next_in, next_out;
    int64_t speed, delay;
} chk_link;

typedef struct {
    text name;
    int source, destination_count, route_length; /* 0 without a given route */
    int *destinations, *route;                   /* sorted */
    int64_t period_ns, period;                   /* the second in cycles */
    int64_t wire_bytes, release, deadline, max_latency, max_skew;
    int copy, copies, planes[MAX_COPIES];
    const chk_entry *pins; /* NULL if the original lacks it */
} chk_message;

/* What chk_require_trees found at a node. Hops are places in its list of links. */
typedef struct {
    int entries, entered_by, first_hop, copies;
    bool forwards;
} chk_junction;

typedef struct {
    chk_run *run;
    int64_t cycle_ns, sync_window, precision, tick, max_wire_bytes;
    int node_count, link_count, plane_count, message_count, stated_count /* without copies */;
    chk_node *nodes;
    chk_link *links;
    text *planes;
    chk_message *messages;
    chk_junction *junctions;         /* working space, per node */
    int64_t (*arrivals)[MAX_COPIES]; /* likewise */
} chk_problem;

/* network.c. A search gives -1 for what is not there; chk_node_named and chk_read_link stop. */
void chk_read_network(chk_problem *p, const record *top);
int chk_find(text name, const void *items, int count, size_t size);
#define FIND(p, kind, name) chk_find(name, (p)->kind##s, (p)->kind##_count, sizeof(chk_##kind))
int chk_find_copy(const chk_problem *p, text name, int64_t copy);
int chk_find_link(const chk_problem *p, text from, text to);
int chk_node_named(const chk_problem *p, text name);
int chk_read_link(const chk_problem *p, cursor *in);

/* route.c: stops unless the sorted links reach each destination `trees` times from the source, lead
 * nowhere else and enter no switch twice. Then chk_first_hop gives the start of a hop's path. */
void chk_require_trees(const chk_problem *p, const chk_message *message, const int *links,
                       int count, int trees);
int chk_first_hop(const chk_problem *p, const int *links, int i);
void chk_require_given_route(const chk_problem *p, const chk_message *message);

/* problem.c, schedule.c, digest.c. chk_seek gives the first hop that sorts at or after the key. */
void chk_read_problem(chk_problem *p, cursor in, const chk_schedule *original);
chk_schedule chk_read_schedule(cursor in);
int chk_by_ends(const void *left, const void *right);
chk_hop *chk_seek(const chk_entry *entry, const chk_hop *key);
chk_entry chk_copy_of(const chk_entry *entry, int copy);
void chk_pin(chk_problem *p, const chk_schedule *original);
void chk_digest_problem(const chk_problem *p, char hex[65]);
void chk_digest_schedule(const chk_schedule *schedule, char hex[65]);

/* verify.c and contention.c stop unless the schedule obeys every rule. chk_verify puts the makespan
 * in the verdict, and returns each copy's part of the schedule. */
const chk_entry *chk_verify(const chk_problem *p, const chk_schedule *schedule);
void chk_verify_links(const chk_problem *p, const chk_entry *parts, int64_t hop_count);
#define RULE(name, holds) /* of `hop` */                                                           \
    REQUIRE(p, holds, "rule %s: broken from " NAME " to " NAME, name, SHOW(hop->from),             \
            SHOW(hop->to))

static inline int by_value(const void *left, const void *right) {
    return *(const int *)left - *(const int *)right;
}

static inline bool chk_is_destination(const chk_message *m, int node) {
    return bsearch(&node, m->destinations, (size_t)m->destination_count, sizeof node, by_value);
}

/* True without a given route. */
static inline bool in_given_route(const chk_message *m, int l) {
    return !m->route || bsearch(&l, m->route, (size_t)m->route_length, sizeof l, by_value);
}

static inline bool on_plane(const chk_node *node, int plane) {
    return !plane || !node->is_switch || node->plane == plane;
}

static inline int first_copy(const chk_problem *p, int m) {
    return m - p->messages[m].copy;
}

#define WIRE_TIME(link, bytes) ((8000 * (bytes)-1) / (link).speed + 1)

static inline int64_t duration(const chk_problem *p, int m, int l) {
    return WIRE_TIME(p->links[l], p->messages[m].wire_bytes);
}

/* From a hop's offset to its arrival. */
static inline int64_t flight(const chk_problem *p, int m, int l) {
    return duration(p, m, l) + p->links[l].delay;
}

/* From a hop's offset until the frame is ready in the node that it enters. */
static inline int64_t time_to_ready(const chk_problem *p, int m, int l) {
    int64_t head = p->nodes[p->links[l].to].cut_through, bytes = p->messages[m].wire_bytes;
    return WIRE_TIME(p->links[l], head ? MIN(head, bytes) : bytes) + p->links[l].delay;
}

/* From the offset of hop k, into a switch, to the earliest offset of hop l, out of it: the frame is
 * ready, and cannot end before it has come in. With l = -1, a lower bound for any l. */
static inline int64_t lag(const chk_problem *p, int m, int k, int l) {
    const chk_node *node = &p->nodes[p->links[k].to];
    int64_t tail = l >= 0 && node->cut_through ? flight(p, m, k) - duration(p, m, l) : 0;
    return MAX(time_to_ready(p, m, k), tail) + node->delay + p->precision;
}

#define ORDER_MARGIN(p) MAX(1, (p)->precision)

static inline int64_t up_to_tick(const chk_problem *p, int64_t time) {
    return time + mod(-time, p->tick);
}
