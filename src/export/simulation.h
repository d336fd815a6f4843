/* A schedule in the terms of CoRE4INET, the AS6802 model for OMNeT++. */
#ifndef TTG_EXPORT_SIMULATION_H
#define TTG_EXPORT_SIMULATION_H

#include "export/virtual_links.h"

/* INET adds these to a payload on the wire; the last 12 are the gap after the frame. */
#define TTG_INET_OVERHEAD_BYTES 38
#define TTG_INET_GAP_BYTES 12

typedef struct {
    const ttg_problem *problem;
    ttg_time tick;     /* divides every period and send instant */
    ttg_time *periods; /* distinct and rising, from the integration cycle */
    int period_count;
    ttg_passages passages;
    /* A cable joins two nodes both ways, also where the problem has only one of its links. */
    int *sending_port, *receiving_port; /* by link */
    int *port_count;                    /* by node */
} ttg_simulation;

/* network.ned: a module type for each device with its buffers and windows, and the cables. */
ttg_printer ttg_print_ned;

#endif
