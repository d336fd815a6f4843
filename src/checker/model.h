/* Problems and schedules. Nodes, links and messages are sorted by name and known by their index. */
#ifndef CHK_MODEL_H
#define CHK_MODEL_H

#include "input.h"

/* With these limits, a sum of a few times for each node or message stays far inside 64 bits. */
#define CHK_MAX_NODES 10000
#define CHK_MAX_LINKS 100000
#define CHK_MAX_MESSAGES 250000
#define CHK_MAX_CYCLE_NS INT64_C(4000000000000)
#define CHK_MAX_PERIOD_NS INT64_C(1000000000000000)
#define CHK_NO_LIMIT (-1)

typedef struct {
    chk_name from, to;
    int64_t offset, duration; /* the duration is a claim, or CHK_ABSENT */
    int link;                 /* -1 if the problem has none such */
    enum { CHK_UNSEEN, CHK_ENTERED, CHK_KEPT, CHK_DROPPED } fate; /* of a pin */
} chk_hop;

/* A message's part of a schedule. */
typedef struct {
    chk_name name;
    int64_t cycle, period_ns; /* the period is a claim, or CHK_ABSENT */
    chk_hop *hops;            /* sorted by from and to */
    int hop_count;
} chk_entry;

typedef struct {
    chk_record record;
    int64_t cycle_ns;
    chk_entry *entries; /* sorted by name */
    int entry_count;
} chk_schedule;

typedef struct {
    chk_name name;
    bool is_switch;
    int64_t delay;
    int first_out, first_in; /* its links end where the next node's begin */
} chk_node;

typedef struct {
    int from, to;
    int64_t speed, delay;
} chk_link;

typedef struct {
    chk_name name;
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
    int *incoming; /* the links, by the node that they enter */
    chk_message *messages;
    int *entered_by, *walk; /* per node, for chk_require_tree */
} chk_problem;

/* network.c. Finding gives -1 for what is not there. */
void chk_read_network(chk_problem *problem, const chk_record *top);
int chk_node_named(const chk_problem *problem, chk_name name);
int chk_find_link(const chk_problem *problem, chk_name from, chk_name to);
/* Reads [from, to], which must be a link. */
int chk_read_link(const chk_problem *problem, chk_cursor *cursor);
/* Sorts things that begin with their name, and refuses a name that is there twice. */
void chk_sort_names(chk_run *run, void *items, int count, size_t size, const char *what);
/* The rule `route`, given routes aside. Leaves in entered_by, for each node of the tree but the
 * source, the place in `links` of the link that enters it. */
void chk_require_tree(const chk_problem *problem, const chk_message *message, const int *links,
                      int count);

/* problem.c. `original` may be NULL. */
void chk_read_problem(chk_cursor cursor, const chk_schedule *original, chk_problem *problem);
int chk_find_message(const chk_problem *problem, chk_name name);

/* schedule.c */
void chk_read_schedule(chk_cursor cursor, bool with_claims, chk_schedule *schedule);
const chk_hop *chk_find_hop(const chk_entry *entry, const chk_hop *like);
/* Gives the messages their pins, and returns the number dropped. */
int64_t chk_pin(chk_problem *problem, chk_schedule *original);

/* verify.c: stops unless the schedule obeys every rule. Returns the makespan. */
int64_t chk_verify(const chk_problem *problem, chk_schedule *schedule);

/* digest.c */
void chk_digest_problem(const chk_problem *problem, char hex[65]);
void chk_digest_original(const chk_schedule *original, char hex[65]);

static inline bool chk_is_destination(const chk_message *message, int node) {
    int low = 0, high = message->destination_count - 1;
    while (low < high) {
        int middle = (low + high) / 2;
        if (message->destinations[middle] < node)
            low = middle + 1;
        else
            high = middle;
    }
    return message->destinations[low] == node;
}

static inline int64_t chk_duration(const chk_problem *problem, int m, int l) {
    return (problem->messages[m].wire_bytes * 8000 - 1) / problem->links[l].speed + 1;
}

/* From a hop's offset to its arrival. */
static inline int64_t chk_flight(const chk_problem *problem, int m, int l) {
    return chk_duration(problem, m, l) + problem->links[l].delay;
}

/* From the offset of a hop into a switch to the earliest offset of one out of it. */
static inline int64_t chk_lag(const chk_problem *problem, int m, int l) {
    return chk_flight(problem, m, l) + problem->nodes[problem->links[l].to].delay +
           problem->precision;
}

#endif
