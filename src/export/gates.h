/* Gate control lists for scheduled traffic (IEEE 802.1Q, 8.6.8.4 and 8.6.9).
 *
 * A port has one first-in, first-out queue for TT frames. Its gate is open in the frames' windows,
 * and the other queues' gates are open at all other times. A frame leaves as soon as it heads the
 * queue and the gate is open. So it leaves at its offset if the frames join the queue in the order
 * of their windows, and if the gate is shut whenever a frame waits on an idle link. */
#ifndef TTG_EXPORT_GATES_H
#define TTG_EXPORT_GATES_H

#include "export/exporter.h"

typedef struct {
    bool scheduled; /* the TT queue's gate is open, or else all others are */
    ttg_time interval;
} ttg_gate_entry;

/* One port's list, which starts at time 0. */
typedef struct {
    const char *interface; /* its from_port, or eth0, eth1 and so on */
    ttg_time cycle;        /* the sum of the intervals */
    ttg_gate_entry *entries;
    int entry_count;
} ttg_gate_list;

/* What a target takes, and how it writes a device's file. */
typedef struct {
    const char *extension;
    int64_t max_entries;       /* unless the user gives another limit */
    int64_t least_bytes;       /* no interval is shorter than these take on the link */
    ttg_time longest_interval; /* a longer one is split */
    /* TTG_BAD_INPUT for a list that the target cannot express. */
    ttg_status (*check)(const ttg_gate_list *list, ttg_error **error);
    /* `lists` has one for each link of the problem. */
    void (*print)(FILE *stream, const ttg_problem *problem, int node, const ttg_gate_list *lists);
} ttg_gate_format;

/* Writes a file for each device that has a port to send on. */
ttg_status ttg_export_gates(ttg_exporter *exporter, const ttg_gate_format *format,
                            const char *folder, ttg_error **error);

#endif
