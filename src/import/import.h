/* From the files that engineers have to a validated problem. Formats are told apart by content. */
#ifndef TTG_IMPORT_IMPORT_H
#define TTG_IMPORT_IMPORT_H

#include "format/document.h"
#include "model/problem.h"

typedef struct {
    const char *name; /* for messages only: nothing is read from disk */
    const void *bytes;
    size_t size;
} ttg_source;

/* What a size counts. */
typedef enum { TTG_SIZE_UNSTATED, TTG_SIZE_PAYLOAD, TTG_SIZE_FRAME, TTG_SIZE_WIRE } ttg_size_kind;

/* As users type them: quantities are text such as "2.4us". Starts as {0}, which asks for none. */
typedef struct {
    /* These replace what the files state. */
    const char *switch_delay, *integration_cycle, *sync_window, *precision, *tick, *max_wire_bytes;
    const char *round_periods; /* the cycle to whose multiples periods are shortened */
    const char *link_speed;    /* for links that state none */
    const char *classes;       /* the traffic classes to take, between commas */
    ttg_size_kind size_kind;   /* of a column that is called just "Size" */
    char decimal_mark;         /* '.' or ',' */
    bool keep_routes;
} ttg_import_options;

typedef struct {
    ttg_arena arena;
    ttg_problem *problem;           /* NULL where the input is one of ttgap's schedules */
    ttg_document *document;         /* one of ttgap's own files, comments and all; else NULL */
    TTG_VECTOR(const char *) notes; /* every assumption, change and ignored field */
} ttg_imported;

/* The sources come in any order. Free the result whatever the status: its notes so far often
 * explain an error. */
ttg_status ttg_import(const ttg_source *sources, int source_count,
                      const ttg_import_options *options, ttg_imported *result, ttg_error **error);
/* As MessagePack where the path ends in .msgpack, else as JSON. */
ttg_status ttg_imported_write(const ttg_imported *result, const char *path, ttg_error **error);
void ttg_imported_free(ttg_imported *result);

#endif
