/* What the readers of foreign formats fill in: a problem by name, whose items remember where they
 * came from. An error sticks and later calls do no harm, so a reader checks once a loop. A reader
 * that can go on with the next row calls ttg_builder_recover, and the errors add up. */
#ifndef TTG_IMPORT_BUILDER_H
#define TTG_IMPORT_BUILDER_H

#include <jansson.h>

#include "base/error.h"
#include "base/units.h"
#include "import/import.h"

/* A figure that the files leave out. */
#define TTG_ABSENT INT64_C(-1)

typedef struct {
    const char *file; /* with the sheet, in a workbook */
    const char *unit; /* "row", "line", "link"; NULL where there is no number */
    int number;
    const char *item;    /* a column, attribute or key as the user should see it; may be NULL */
    const char *letters; /* in a workbook, those of the item's column; else NULL */
} ttg_place;

typedef enum { TTG_ROLE_UNSTATED, TTG_ROLE_ENDPOINT, TTG_ROLE_SWITCH } ttg_node_role;

typedef struct {
    ttg_place place;
    ttg_node node; /* its delay may be TTG_ABSENT, and `role` stands for is_switch */
    ttg_node_role role;
    ttg_node_role hint; /* from the header of a column that it stands in */
    bool talks;         /* it sends or receives, if only a message that is left out */
    bool cuts_through;  /* after a number of bytes that its file does not give */
    int64_t port_speed; /* for those of its links that state none */
} ttg_builder_node;

typedef enum {
    TTG_WAY_UNSTATED, /* both ways, unless the way back is listed too */
    TTG_WAY_ONE,
    TTG_WAY_BOTH
} ttg_way;

typedef struct {
    ttg_place place;
    ttg_link link;
    ttg_way way;
    const char *plane; /* of the switches at its ends; may be NULL */
} ttg_builder_link;

typedef struct {
    int from, to;
} ttg_builder_hop;

typedef TTG_VECTOR(int) ttg_node_list;

/* How often a message is sent: once on each named plane, or `copies` times on any routes. */
typedef struct {
    int copies; /* 0 where the files do not say */
    const char *planes[TTG_MAX_COPIES];
} ttg_redundancy;

typedef struct {
    ttg_place place;
    const char *name;
    bool rc;
    int source;
    ttg_node_list destinations;
    bool broadcast; /* to every other endpoint */
    int64_t wire_bytes, vl_id;
    ttg_time period, release, deadline, max_latency, max_skew, jitter;
    int priority;
    ttg_redundancy redundancy;
    TTG_VECTOR(ttg_builder_hop) route; /* hops may repeat */
} ttg_builder_message;

typedef struct {
    const ttg_import_request *request;
    const char *const *options; /* the request's */
    ttg_imported *result;
    ttg_status status;
    TTG_VECTOR(const char *) faults;
    ttg_place place; /* where the reader is */
    ttg_arena arena;
    int64_t charged_bytes;
    bool *overrides_used; /* by the request's override */

    TTG_VECTOR(ttg_builder_node) nodes;
    TTG_VECTOR(ttg_builder_link) links;
    TTG_VECTOR(ttg_builder_message) messages;
    TTG_VECTOR(const char *) planes;    /* the network's first, then those only messages name */
    int network_planes;                 /* how many of them are the network's */
    ttg_place planes_place;             /* where a message first names a plane */
    int64_t stated[TTG_IMPORT_OPTIONS]; /* settings that a file gives for the whole network */
    int64_t best_effort_wire_bytes;     /* the largest such frame listed */
    bool has_classes;                   /* some file gives traffic classes */
    bool idle_nodes_forward;            /* the format says that several links make a switch */
    /* Of the assembled problem's links, messages and RC messages. */
    ttg_place *link_places, *message_places, *rc_places;
    /* jansson's objects serve as ordered hash tables. */
    json_t *node_index, *spelling_index, *link_index, *noted, *ignored;
} ttg_builder;

void ttg_builder_init(ttg_builder *builder, const ttg_import_request *request,
                      ttg_imported *result);
void ttg_builder_free(ttg_builder *builder);

/* ---- Errors and notes ---- */

bool ttg_builder_ok(ttg_builder *builder);
/* Passes on whether an allocation succeeded, and fails the builder if not. */
static inline bool ttg_builder_got(ttg_builder *builder, bool allocated) {
    if (!allocated)
        builder->status = TTG_FAILURE;
    return allocated;
}
/* Moves the place within the current file. */
static inline void ttg_builder_move(ttg_builder *builder, const char *unit, int number) {
    builder->place = (ttg_place){.file = builder->place.file, .unit = unit, .number = number};
}
/* Bad input at the current place. */
__attribute__((format(printf, 2, 3))) void ttg_reject(ttg_builder *builder, const char *format,
                                                      ...);
/* Sets the last error aside, unless there are too many. Returns whether reading can go on. */
bool ttg_builder_recover(ttg_builder *builder);
/* Takes over the outcome of a library call, and puts the place before an error in the input. */
bool ttg_builder_adopt(ttg_builder *builder, ttg_status status, ttg_error *error);
/* The status of the whole conversion, and an error with a line for each fault. */
ttg_status ttg_builder_outcome(ttg_builder *builder, ttg_error **error);
/* Counts text that a file only refers to (merged cells, shared strings, defaults), and rejects the
 * input once that is more than a file could spell out. Returns whether all is well. */
bool ttg_builder_charge(ttg_builder *builder, int64_t bytes);

/* Tells the user something, once. The first names the current file, the second the whole place. */
__attribute__((format(printf, 2, 3))) void ttg_note(ttg_builder *builder, const char *format, ...);
__attribute__((format(printf, 2, 3))) void ttg_note_here(ttg_builder *builder, const char *format,
                                                         ...);
/* Collects the fields that a reader passes over, for one note a file. */
void ttg_ignore(ttg_builder *builder, const char *owner, const char *field);
void ttg_note_ignored(ttg_builder *builder);
/* Text that lives as long as the builder; "" when memory runs out. */
__attribute__((format(printf, 2, 3))) const char *ttg_builder_text(ttg_builder *builder,
                                                                   const char *format, ...);
/* "links.csv, row 4" */
const char *ttg_place_text(ttg_builder *builder, ttg_place place);
/* The user's --column (or else --ignore-sheet) for this header or name; NULL for none. */
const ttg_override *ttg_builder_override(const ttg_builder *builder, const char *subject,
                                         bool is_column);

/* ---- Nodes and links. A node of -1 stands for an earlier error. ---- */

/* The number stored under a key of one of the hash tables, or -1. */
int ttg_index_get(const json_t *index, const char *key);
void ttg_index_set(ttg_builder *builder, json_t *index, const char *key, int number);
/* Its keys, between commas. */
const char *ttg_index_list(ttg_builder *builder, json_t *index);

static inline const char *ttg_builder_name(const ttg_builder *builder, int node) {
    return builder->nodes.items[node].node.name;
}
int ttg_builder_find_node(const ttg_builder *builder, const char *name);
/* The node of that name, or else the only one with another spelling of it; or -1. */
int ttg_builder_find_spelling(const ttg_builder *builder, const char *name);
/* Finds the node, or adds it. */
int ttg_builder_node_named(ttg_builder *builder, const char *name);
/* Rejects a name that is taken. */
int ttg_builder_declare_node(ttg_builder *builder, const char *name, ttg_node_role role);
/* Rejects a name that is unknown. */
int ttg_builder_known_node(ttg_builder *builder, const char *name);
/* Where a node is given several delays, the longest holds. */
void ttg_builder_delay_node(ttg_builder *builder, int node, ttg_time delay);

/* Two numbers as a key in a hash table, such as a directed link's ends. */
ttg_label ttg_pair_key(int first, int second);
int ttg_builder_find_link(const ttg_builder *builder, int from, int to);
/* The link's ports must live as long as the builder. */
void ttg_builder_add_link(ttg_builder *builder, ttg_link link, ttg_way way, const char *plane);

/* ---- Messages ---- */

/* What a size counts. */
typedef enum { TTG_SIZE_PAYLOAD, TTG_SIZE_FRAME, TTG_SIZE_WIRE, TTG_SIZE_UDP } ttg_size_kind;

/* Rejects messages that come without any links. */
bool ttg_builder_has_network(ttg_builder *builder);
/* With every optional figure absent; valid until the next is added. NULL after an error. */
ttg_builder_message *ttg_builder_add_message(ttg_builder *builder, const char *name);
/* Takes back the last message. */
void ttg_builder_drop_message(ttg_builder *builder);
void ttg_builder_add_destination(ttg_builder *builder, ttg_builder_message *message, int node);
/* Continues the route from the node `*at`, unless it is there already. */
void ttg_builder_add_hop(ttg_builder *builder, ttg_builder_message *message, int *at, int node);
/* The bytes that a frame of this size takes on the wire. */
int64_t ttg_bytes_on_wire(ttg_size_kind kind, int64_t size);
/* For formats that allow a deadline beyond the period. */
void ttg_builder_cap_deadline(ttg_builder *builder, ttg_builder_message *message);
/* Whether routes are kept; if not, the user is told that they could be. */
bool ttg_builder_keeps_routes(ttg_builder *builder);

/* The stricter of two limits, either of which may be absent. */
static inline ttg_time ttg_stricter(ttg_time a, ttg_time b) {
    return a == TTG_ABSENT || b == TTG_ABSENT ? ttg_max(a, b) : ttg_min(a, b);
}

/* ---- The end, in this order ---- */

/* Gives every node a role. */
void ttg_builder_infer_roles(ttg_builder *builder);
/* Makes the result's problem, which is not yet validated. */
void ttg_builder_assemble(ttg_builder *builder);
/* Applies the user's settings to the result's problem. */
void ttg_builder_settle(ttg_builder *builder);
/* Validates the result's problem, and traces each fault to its place. */
void ttg_builder_validate(ttg_builder *builder);

#endif
