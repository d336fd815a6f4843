/* The windows of each port over its own cycle, and which of them share one opening of the gate. */
#ifndef TTG_EXPORT_GATE_WINDOWS_H
#define TTG_EXPORT_GATE_WINDOWS_H

#include "export/exporter.h"

typedef struct {
    ttg_time start, end;
    const ttg_send *send; /* NULL for a synchronisation window */
    bool joined;          /* the gate stays open since the window before, or since time 0 */
} ttg_gate_window;

typedef struct {
    ttg_time cycle;           /* after which the port's traffic repeats */
    ttg_gate_window *windows; /* by start */
    int count;
} ttg_port_windows;

/* One for each link, in the exporter's arena. No gate shuts for less than `least_bytes` take on its
 * link; where frames leave early for that reason, the exporter gets a note. TTG_NO where a queue
 * would not keep the schedule's order. */
ttg_status ttg_find_gate_windows(ttg_exporter *exporter, int64_t least_bytes,
                                 ttg_port_windows **ports, ttg_error **error);

#endif
