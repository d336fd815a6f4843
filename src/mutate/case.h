/* A sample is a test case in the making: a problem, a schedule and perhaps an original, open to
 * edits.
 *
 * Edits centre on one hop, the site. Until a mutation is done, entry i of the schedule is message
 * i of the problem. An edit that cannot be made gives false or -1 and accepts -1 in turn, so a run
 * of edits needs one check. Adding an item moves its array: fetch pointers afresh. */
#ifndef TTG_MUTATE_CASE_H
#define TTG_MUTATE_CASE_H

#include "base/random.h"
#include "model/problem.h"
#include "model/schedule.h"

/* Keeps what a mutation adds clear of the boundaries that it does not test. */
#define TTG_CLEARANCE 4000
/* Ethernet pads a frame to this many bytes on the wire. */
#define TTG_SMALLEST_FRAME 84

/* Ways to write the same model that ttgap's own writers do not use. */
typedef struct {
    enum { TTG_WIRE_BYTES, TTG_FRAME_BYTES, TTG_PAYLOAD_BYTES } size_key;
    ttg_time switch_delay; /* the default for switches, where it is not 0 */
    bool extra_keys;       /* comments in the problem, unknown keys in the schedule */
    bool two_way_stated;   /* "bidirectional": true, which is the default */
} ttg_spelling;

typedef struct {
    ttg_problem *problem;
    ttg_schedule *schedule;
    ttg_schedule *original; /* may be NULL */
    ttg_spelling spelling;
    bool claims;      /* the schedule states its optional figures */
    int message, hop; /* the site */
    int copy;         /* of the site's hop, and of the hops that edits add */
    int past;         /* 0 to stand on the boundary, 1 to step over it */
    const int *with;  /* the arguments of the mutation */
    ttg_random random;
    bool refused; /* an edit took the problem past a limit */
    bool out_of_memory;
} ttg_case;

/* Free the copy even where this fails. */
bool ttg_case_copy(const ttg_case *sample, ttg_case *copy);
void ttg_case_free(ttg_case *sample);
/* Whether memory ran out at any point. */
bool ttg_case_failed(const ttg_case *sample);
/* Rebuilds the look-ups; false if the problem is no longer a legal one. */
bool ttg_case_validate(ttg_case *sample);

static inline ttg_message *ttg_site_message(const ttg_case *sample) {
    return &sample->problem->messages[sample->message];
}

static inline ttg_entry *ttg_site_entry(const ttg_case *sample) {
    return &sample->schedule->entries[sample->message];
}

static inline ttg_time ttg_site_offset(const ttg_case *sample, int hop) {
    return ttg_site_entry(sample)->hops[hop].offset;
}

static inline ttg_time ttg_site_cycle_start(const ttg_case *sample) {
    return ttg_site_entry(sample)->cycle * sample->schedule->integration_cycle;
}

/* -1 where the problem has no such link. */
int ttg_entry_hop_link(const ttg_problem *problem, const ttg_entry_hop *hop);

/* Of a hop of the site's message. */
int ttg_site_link(const ttg_case *sample, int hop);
ttg_link *ttg_site_cable(const ttg_case *sample, int hop);
ttg_time ttg_site_duration(const ttg_case *sample, int hop);
ttg_time ttg_site_arrival(const ttg_case *sample, int hop);
ttg_time ttg_site_next_start(const ttg_case *sample, int hop, int next_link); /* at the earliest */
int ttg_site_parent(const ttg_case *sample, int hop); /* -1 for a hop from the source */
bool ttg_site_leaves_source(const ttg_case *sample, int hop);
bool ttg_site_reaches_endpoint(const ttg_case *sample, int hop);

/* Sets an offset, and refines the tick as far as that takes. */
void ttg_site_move(ttg_case *sample, int hop, ttg_time offset);
/* Sets the speed and the delay of a hop's link, in both directions. */
void ttg_site_set_cable(ttg_case *sample, int hop, int64_t speed_mbps, ttg_time delay);

/* Over the hops whose message and link exist. */
ttg_time ttg_case_makespan(const ttg_case *sample);
/* Makes the optional figures true, or removes them, as `claims` says. */
void ttg_case_restate(ttg_case *sample);
/* Multiplies every offset by `factor` and adds `lead`, in a cycle that grows to match and by
 * `tail` more. No two hops come closer, so with the limits lifted a valid schedule stays valid,
 * unless frames of different lengths change places in a queue. */
bool ttg_case_spread(ttg_case *sample, int64_t factor, ttg_time lead, ttg_time tail);

/* Removes item `index` of an array and keeps the order of the rest. */
void ttg_remove_item(void *items, int *count, int index, size_t size);
#define TTG_REMOVE(items, count, index) ttg_remove_item(items, &(count), index, sizeof *(items))

#endif
