/* A valid schedule as a list of sends, from which each target writes its files. */
#ifndef TTG_EXPORT_EXPORTER_H
#define TTG_EXPORT_EXPORTER_H

#include "format/file.h"
#include "model/plan.h"

/* Gate lists unroll a cycle: this many frames at most, on all links together. */
#define TTG_MAX_GATE_WINDOWS 1000000

/* One hop of one copy of a message. */
typedef struct ttg_send {
    int message, link;
    ttg_time offset, duration;
    ttg_time start;                /* from the start of the message's period */
    const struct ttg_send *parent; /* the hop that it continues; NULL at the source */
} ttg_send;

struct ttg_exporter {
    ttg_arena arena;
    ttg_instance *instance;
    ttg_plan *plan;
    const ttg_problem *problem; /* the instance's, with a message for each copy */
    ttg_time integration_cycle;
    ttg_send *sends; /* by message, and then by offset */
    int send_count;
    int64_t max_entries;            /* of a port's gate list; 0 for the target's own limit */
    TTG_VECTOR(const char *) lines; /* for the user: cautions, and what was written */
};

typedef ttg_status ttg_target(ttg_exporter *exporter, const char *path, ttg_error **error);
ttg_target ttg_export_csv, ttg_export_tsnkit, ttg_export_core4inet, ttg_export_yang,
    ttg_export_taprio;

/* Adds a line for the user; a failure shows in the arena. */
__attribute__((format(printf, 2, 3))) void ttg_export_say(ttg_exporter *exporter,
                                                          const char *format, ...);

/* Makes the folder if it is missing, and writes one file into it. */
ttg_status ttg_export_file(ttg_exporter *exporter, const char *folder, const char *name,
                           ttg_printer *print, const void *context, ttg_error **error);

/* Puts the port that sends on the link before the message of a stored error; returns `status`. */
ttg_status ttg_blame_port(const ttg_problem *problem, int link, ttg_status status,
                          ttg_error **error);

/* TTG_BAD_INPUT where a frame leaves a switch before it has arrived, which the simulator of that
 * name cannot do. */
ttg_status ttg_require_store_and_forward(const ttg_exporter *exporter, const char *simulator,
                                         ttg_error **error);

/* The least common multiple of the periods; INT64_MAX where it does not fit. */
ttg_time ttg_cluster_cycle(const ttg_exporter *exporter);

/* The plane that a copy is on: its own, or else that of the link's switch; "" for none. */
const char *ttg_send_plane(const ttg_problem *problem, const ttg_send *send);

#endif
