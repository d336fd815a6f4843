/* What the user asks of a conversion: the inputs and the options. */
#ifndef TTG_IMPORT_REQUEST_H
#define TTG_IMPORT_REQUEST_H

#include "base/memory.h"
#include "ttgap.h"

typedef struct {
    const char *name; /* for messages only: nothing is read from disk */
    const void *bytes;
    size_t size;
} ttg_input_file;

typedef enum {
    /* These change a finished problem, so they apply to ttgap's own files too. */
    TTG_IMPORT_SWITCH_DELAY,
    TTG_IMPORT_INTEGRATION_CYCLE,
    TTG_IMPORT_SYNC_WINDOW,
    TTG_IMPORT_PRECISION,
    TTG_IMPORT_TICK,
    TTG_IMPORT_MAX_WIRE_BYTES,
    TTG_IMPORT_ROUND_PERIODS,
    TTG_IMPORT_PLANES,
    TTG_IMPORT_COPIES,
    TTG_IMPORT_MAX_SKEW,
    TTG_IMPORT_CUT_THROUGH,
    TTG_IMPORT_STORE_AND_FORWARD,
    TTG_IMPORT_SEND_TOGETHER,
    TTG_IMPORT_IN_ORDER,
    TTG_IMPORT_TABLE_ENTRIES,
    TTG_IMPORT_BUFFER_BYTES,
    /* These supply or choose what other formats leave open. */
    TTG_IMPORT_LINK_SPEED,
    TTG_IMPORT_CLASS,
    TTG_IMPORT_RC,
    TTG_IMPORT_SWITCHES,
    TTG_IMPORT_ENDPOINTS,
    /* These say how to read. */
    TTG_IMPORT_KEEP_ROUTES,
    TTG_IMPORT_SIZE_IS,
    TTG_IMPORT_DECIMAL_MARK,
    TTG_IMPORT_FILL_DOWN,
    TTG_IMPORT_COLUMN,
    TTG_IMPORT_IGNORE_SHEET,
    TTG_IMPORT_OPTIONS
} ttg_import_option;

/* One --column, or one --ignore-sheet. */
typedef struct {
    const char *subject; /* a header, or a sheet's name */
    const char *role;    /* NULL for a sheet */
} ttg_override;

/* Starts as {0}. */
typedef struct {
    ttg_arena arena;
    TTG_VECTOR(ttg_input_file) sources;
    const char *options[TTG_IMPORT_OPTIONS]; /* as typed, such as "2.4us"; NULL where not given */
    TTG_VECTOR(ttg_override) overrides;
} ttg_import_request;

/* With its dashes. */
const char *ttg_import_flag(ttg_import_option option);
ttg_status ttg_request_set(ttg_import_request *request, const char *name, const char *value,
                           ttg_error **error);
ttg_status ttg_request_add(ttg_import_request *request, ttg_input_file source, ttg_error **error);
void ttg_request_free(ttg_import_request *request);

#endif
