/* A valid schedule in the forms that devices and other tools take. */
#ifndef TTG_EXPORT_EXPORT_H
#define TTG_EXPORT_EXPORT_H

#include <stdio.h>

#include "model/plan.h"

/* TSNKit lists every frame of the cluster cycle on every link; this many of them at most. */
#define TTG_MAX_GATE_WINDOWS 1000000

/* One hop of one message. */
typedef struct {
    int message, link;
    ttg_time offset;
    ttg_time start;    /* from the start of the message's period */
    int received_from; /* the node before the sender; -1 at the source */
} ttg_send;

typedef struct {
    ttg_arena arena;
    const ttg_problem *problem;
    ttg_time integration_cycle;
    TTG_VECTOR(ttg_send) sends;      /* by message, and then by offset */
    TTG_VECTOR(const char *) report; /* lines for the user: cautions, and what was written */
} ttg_export;

/* TTG_NO, with an error, for an invalid schedule. Free the job whatever the status. */
ttg_status ttg_export_init(ttg_export *job, const ttg_problem *problem,
                           const ttg_schedule *schedule, ttg_error **error);
void ttg_export_free(ttg_export *job);

typedef ttg_status ttg_exporter(ttg_export *job, const char *path, ttg_error **error);
ttg_exporter ttg_export_csv;
/* `path` is a folder, or the start of each table's path. */
ttg_exporter ttg_export_tsnkit;

/* ---- For the exporters ---- */

/* Adds a line (NULL where memory ran out) to the report; a failure shows in the arena. */
void ttg_export_say(ttg_export *job, const char *line);
/* A user's name as a CSV cell that no spreadsheet takes for a formula. */
void ttg_print_cell(FILE *stream, const char *name);

#endif
