/* Problems and schedules. Nodes, links and messages are sorted by name and known by their index. */
#ifndef CHK_MODEL_H
#define CHK_MODEL_H

#include "input.h"

/* With these limits, a sum of a few times for each node or message stays far inside 64 bits. */
enum { MAX_NODES = 10000, MAX_LINKS = 100000, MAX_MESSAGES = 250000, MAX_BYTES = 500000000 };
#define MAX_CYCLE INT64_C(4000000000000) /* also a delay; and a duration, by MAX_BYTES */
#define MAX_PERIOD INT64_C(1000000000000000)
#define MAX_SPEED INT64_C(1000000000000000)
#define NO_LIMIT (-1)

typedef struct {
    text from, to;
    int64_t offset, duration;                     /* the duration is a claim, or ABSENT */
    int link;                                     /* -1 if the problem has none such */
    enum { UNSEEN, ENTERED, KEPT, DROPPED } fate; /* of a pin */
} chk_hop;

/* A message's part of a schedule. */
typedef struct {
    text name;
    int64_t cycle, period_ns; /* the period is a claim, or ABSENT */
    chk_hop *hops, *end;      /* sorted by from and to */
} chk_entry;

typedef struct {
    record top;
    int64_t cycle_ns, count;
    chk_entry *entries; /* sorted by name */
} chk_schedule;

typedef struct {
    text name;
    bool is_switch;
    int64_t delay;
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
    int64_t wire_bytes, release, deadline, max_latency;
    const chk_entry *pins; /* NULL if the original lacks it */
} chk_message;

typedef struct {
    chk_run *run;
    int64_t cycle_ns, sync_window, precision, tick;
    int node_count, link_count, message_count;
    chk_node *nodes;
    chk_link *links;
    chk_message *messages;
    int *entered_by, *walk; /* per node, for chk_require_tree */
} chk_problem;

/* network.c. A search gives -1 for what is not there; chk_node_named and chk_read_link stop. */
void chk_read_network(chk_problem *p, const record *top);
void chk_sort_names(chk_run *run, void *items, int64_t count, size_t size, const char *what);
int chk_find(text name, const void *items, int count, size_t size);
#define FIND(p, kind, name) chk_find(name, (p)->kind##s, (p)->kind##_count, sizeof(chk_##kind))
int chk_find_link(const chk_problem *p, text from, text to);
int chk_node_named(const chk_problem *p, text name);
int chk_read_link(const chk_problem *p, cursor *in);
/* The rule `route`, given routes aside. Leaves in entered_by, for each node of the tree but the
 * source, the place in `links` of the link that enters it. */
void chk_require_tree(const chk_problem *p, const chk_message *message, const int *links,
                      int count);

/* problem.c, schedule.c, digest.c */
void chk_read_problem(chk_problem *p, cursor in, const chk_schedule *original);
bool chk_is_destination(const chk_message *message, int node);
chk_schedule chk_read_schedule(cursor in);
int chk_by_ends(const void *left, const void *right);
void chk_pin(chk_problem *p, const chk_schedule *original);
void chk_digest_problem(const chk_problem *p, char hex[65]);
void chk_digest_schedule(const chk_schedule *schedule, char hex[65]);
/* verify.c: stops unless the schedule obeys every rule. Returns the makespan. */
int64_t chk_verify(const chk_problem *p, const chk_schedule *schedule);

static inline int64_t duration(const chk_problem *p, int m, int l) {
    return (p->messages[m].wire_bytes * 8000 - 1) / p->links[l].speed + 1;
}

/* From a hop's offset to its arrival. */
static inline int64_t flight(const chk_problem *p, int m, int l) {
    return duration(p, m, l) + p->links[l].delay;
}

/* From the offset of a hop into a switch to the earliest offset of one out of it. */
static inline int64_t lag(const chk_problem *p, int m, int l) {
    return flight(p, m, l) + p->nodes[p->links[l].to].delay + p->precision;
}

static inline int64_t up_to_tick(const chk_problem *p, int64_t time) {
    return time + mod(-time, p->tick);
}

#endif
