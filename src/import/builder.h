/* What the readers of foreign formats fill in: a problem by name, whose items remember where they
 * came from. The first error sticks and later calls do no harm, so a reader checks once a loop. */
#ifndef TTG_IMPORT_BUILDER_H
#define TTG_IMPORT_BUILDER_H

#include <jansson.h>

#include "base/error.h"
#include "base/units.h"
#include "import/import.h"

/* A figure that the files leave out. */
#define TTG_ABSENT INT64_C(-1)

typedef struct {
    const char *file;
    const char *unit; /* "row", "line", "link"; NULL where there is no number */
    int number;
    const char *item; /* a column, attribute or key as the user should see it; may be NULL */
} ttg_place;

typedef enum { TTG_ROLE_UNSTATED, TTG_ROLE_ENDPOINT, TTG_ROLE_SWITCH } ttg_role;

typedef struct {
    ttg_place place;
    const char *name;
    ttg_role role;
    ttg_time delay;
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
} ttg_builder_link;

typedef struct {
    int from, to;
} ttg_builder_hop;

typedef TTG_VECTOR(int) ttg_node_list;

typedef struct {
    ttg_place place;
    const char *name;
    int source;
    ttg_node_list destinations;
    bool broadcast; /* to every other endpoint */
    int64_t wire_bytes;
    ttg_time period, release, deadline, max_latency;
    TTG_VECTOR(ttg_builder_hop) route; /* hops may repeat */
} ttg_builder_message;

typedef struct {
    const ttg_import_options *options;
    ttg_imported *result;
    ttg_status status;
    ttg_error **error;
    ttg_place place; /* where the reader is */
    ttg_arena arena;
    TTG_VECTOR(ttg_builder_node) nodes;
    TTG_VECTOR(ttg_builder_link) links;
    TTG_VECTOR(ttg_builder_message) messages;
    ttg_place *link_places; /* of the assembled problem's links */
    bool has_classes;       /* some file gives traffic classes */
    /* jansson's objects serve as ordered hash tables. */
    json_t *node_index, *link_index, *noted, *ignored;
} ttg_builder;

void ttg_builder_init(ttg_builder *builder, const ttg_import_options *options, ttg_imported *result,
                      ttg_error **error);
void ttg_builder_free(ttg_builder *builder);

/* ---- Errors and notes ---- */

bool ttg_builder_ok(ttg_builder *builder);
/* Passes on whether an allocation succeeded, and fails the builder if not. */
static inline bool ttg_builder_got(ttg_builder *builder, bool allocated) {
    if (!allocated && builder->status == TTG_OK)
        builder->status = ttg_out_of_memory(builder->error);
    return allocated;
}
/* Takes over the outcome of a library call, and puts the place before an error in the input. */
bool ttg_builder_adopt(ttg_builder *builder, ttg_status status, ttg_error *error);
/* Bad input at the current place. */
__attribute__((format(printf, 2, 3))) void ttg_reject(ttg_builder *builder, const char *format,
                                                      ...);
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

/* ---- Nodes and links. A node of -1 stands for an earlier error. ---- */

/* The number stored under a key of one of the tables, or -1. */
int ttg_index_get(const json_t *index, const char *key);
void ttg_index_set(ttg_builder *builder, json_t *index, const char *key, int number);
/* Its keys, between commas. */
const char *ttg_index_list(ttg_builder *builder, json_t *index);

int ttg_builder_find_node(const ttg_builder *builder, const char *name);
/* Finds the node, or adds it. */
int ttg_builder_node_named(ttg_builder *builder, const char *name);
/* Rejects a name that is taken. */
int ttg_builder_declare_node(ttg_builder *builder, const char *name, ttg_role role);
/* Rejects a name that is unknown. */
int ttg_builder_known_node(ttg_builder *builder, const char *name);
/* Where a node is given several delays, the longest holds. */
void ttg_builder_delay_node(ttg_builder *builder, int node, ttg_time delay);

/* A directed link's key in an index. */
ttg_label ttg_link_key(int from, int to);
int ttg_builder_find_link(const ttg_builder *builder, int from, int to);
void ttg_builder_add_link(ttg_builder *builder, ttg_link link, ttg_way way);

/* ---- Messages ---- */

/* Rejects messages that come without any links. */
bool ttg_builder_has_network(ttg_builder *builder);
/* With every optional time absent; valid until the next is added. NULL after an error. */
ttg_builder_message *ttg_builder_add_message(ttg_builder *builder, const char *name);
void ttg_builder_add_destination(ttg_builder *builder, ttg_builder_message *message, int node);
/* Continues the route from the node `*at`, unless it is there already. */
void ttg_builder_add_hop(ttg_builder *builder, ttg_builder_message *message, int *at, int node);
/* The bytes that a frame of this size takes on the wire. */
int64_t ttg_bytes_on_wire(ttg_size_kind kind, int64_t size);
/* For formats that allow a deadline beyond the period. */
void ttg_builder_cap_deadline(ttg_builder *builder, ttg_builder_message *message);
/* Whether routes are kept; if not, the user is told that they could be. */
bool ttg_builder_keeps_routes(ttg_builder *builder);
/* Whether the user wants the messages of this traffic class. */
bool ttg_builder_takes_class(ttg_builder *builder, const char *traffic_class);

/* ---- The end ---- */

/* Makes the result's problem, which is not yet validated. */
void ttg_builder_assemble(ttg_builder *builder);
/* Applies the user's settings to the result's problem, and validates it. */
void ttg_builder_settle(ttg_builder *builder);

#endif
