/* The rows of nodes tables and links tables. */
#include <string.h>

#include "import/phrase.h"
#include "import/planes.h"
#include "import/tables/table.h"
#include "model/limits.h"

ttg_node_role ttg_role_named(const char *type) {
    if (ttg_is_one_of(type, "switch|sw|bridge|tte switch|tt switch|ethernet switch|afdx switch"))
        return TTG_ROLE_SWITCH;
    return ttg_is_one_of(type, TTG_END_SYSTEM_WORDS "|ep|station|device|node|terminal")
               ? TTG_ROLE_ENDPOINT
               : TTG_ROLE_UNSTATED;
}

static bool read_yes(ttg_table *table, ttg_table_field field) {
    const char *cell = ttg_table_text(table, field);
    if (!ttg_is_blank(cell) && !ttg_is_yes(cell) && !ttg_is_no(cell))
        ttg_reject(table->builder, "cannot read \"%s\"; write yes or no", cell);
    return ttg_is_yes(cell);
}

static ttg_node_role read_role(ttg_table *table, ttg_table_field field) {
    const char *cell = ttg_table_text(table, field);
    if (ttg_is_blank(cell))
        return TTG_ROLE_UNSTATED;
    if (ttg_is_one_of(ttg_cell(table->titles, table->header.column_of[field]), "is switch"))
        return read_yes(table, field) ? TTG_ROLE_SWITCH : TTG_ROLE_ENDPOINT;
    if (ttg_role_named(cell) == TTG_ROLE_UNSTATED)
        ttg_reject(table->builder, "cannot read \"%s\"; write switch or endpoint", cell);
    return ttg_role_named(cell);
}

/* From the row's cell, or else from the caption above it. */
static const char *read_plane(ttg_table *table) {
    const char *cell = ttg_table_text(table, TTG_FIELD_PLANE);
    return ttg_read_network_plane(table->builder, *cell ? cell : table->plane);
}

static void read_cut_through(ttg_table *table, ttg_builder_node *listed) {
    const char *cell = ttg_table_text(table, TTG_FIELD_CUT_THROUGH);
    if (ttg_is_yes(cell) && !ttg_is_digit(*cell))
        listed->cuts_through = true;
    else if (!ttg_is_no(cell))
        listed->node.cut_through_bytes =
            ttg_max(0, ttg_table_quantity(table, TTG_FIELD_CUT_THROUGH));
}

void ttg_read_node_row(ttg_table *table) {
    ttg_builder *builder = table->builder;
    if (builder->options[TTG_IMPORT_FILL_DOWN]) {
        ttg_table_inherit(table, TTG_FIELD_TYPE, TTG_FIELD_TYPE);
        ttg_table_inherit(table, TTG_FIELD_PLANE, TTG_FIELD_PLANE);
    }
    int n = ttg_builder_declare_node(builder, ttg_table_required(table, TTG_FIELD_NAME),
                                     TTG_ROLE_UNSTATED);
    if (n < 0)
        return;
    ttg_builder_node *listed = &builder->nodes.items[n];
    listed->role = read_role(table, TTG_FIELD_TYPE);
    ttg_builder_delay_node(builder, n, ttg_table_quantity(table, TTG_FIELD_SWITCH_DELAY));
    if (listed->role != TTG_ROLE_ENDPOINT) /* an endpoint is on the planes that it is linked to */
        listed->node.plane = read_plane(table);
    read_cut_through(table, listed);
    listed->node.send_together = read_yes(table, TTG_FIELD_SEND_TOGETHER);
    listed->node.in_order = read_yes(table, TTG_FIELD_IN_ORDER);
    int64_t entries = ttg_read_count(builder, ttg_table_text(table, TTG_FIELD_TABLE_ENTRIES), 0,
                                     TTG_MAX_CAPACITY);
    int64_t buffer = ttg_table_quantity(table, TTG_FIELD_BUFFER);
    listed->node.table_entries = (ttg_optional){entries != TTG_ABSENT, ttg_max(0, entries)};
    listed->node.buffer_bytes = (ttg_optional){buffer != TTG_ABSENT, ttg_max(0, buffer)};
}

/* A header such as "Switch" hints at the type. Trunks often stand under "End system" too. */
static int read_end(ttg_table *table, ttg_table_field field) {
    ttg_builder *builder = table->builder;
    const char *name = ttg_table_required(table, field);
    const char *title = ttg_cell(table->titles, table->header.column_of[field]);
    int node = ttg_table_find_node(builder, name);
    if (node < 0)
        node = ttg_builder_node_named(builder, name);
    if (node < 0)
        return node;
    ttg_node_role *hint = &builder->nodes.items[node].hint;
    if (ttg_has_phrase(title, "switch|sw"))
        *hint = TTG_ROLE_SWITCH;
    else if (*hint == TTG_ROLE_UNSTATED && ttg_is_one_of(title, TTG_END_SYSTEM_WORDS))
        *hint = TTG_ROLE_ENDPOINT;
    return node;
}

static void describe_end(ttg_table *table, int node, ttg_table_field type_field) {
    ttg_builder *builder = table->builder;
    ttg_node_role role = read_role(table, type_field);
    if (node >= 0 && role != TTG_ROLE_UNSTATED) {
        ttg_node_role *known = &builder->nodes.items[node].role;
        if (*known != TTG_ROLE_UNSTATED && *known != role)
            ttg_reject(builder, "\"%s\" has the other type elsewhere; correct one of them",
                       ttg_builder_name(builder, node));
        *known = role;
    }
    ttg_builder_delay_node(builder, node, ttg_table_quantity(table, TTG_FIELD_SWITCH_DELAY));
}

static ttg_way read_way(ttg_table *table) {
    const char *cell = ttg_table_text(table, TTG_FIELD_BIDIRECTIONAL);
    if (ttg_is_blank(cell))
        return TTG_WAY_UNSTATED;
    if (ttg_is_no(cell) || ttg_is_one_of(cell, "one way|unidirectional|simplex") ||
        strcmp(cell, "->") == 0)
        return TTG_WAY_ONE;
    /* A table with a row for each direction may call both of them full duplex. */
    if (ttg_is_one_of(cell, "full|duplex|full duplex"))
        return TTG_WAY_UNSTATED;
    if (!ttg_is_yes(cell) && !ttg_is_one_of(cell, "both|two way|bidirectional") &&
        strcmp(cell, "<->") != 0)
        ttg_reject(table->builder,
                   "cannot read \"%s\"; write yes for a full-duplex link, or no for "
                   "one that runs one way",
                   cell);
    return TTG_WAY_BOTH;
}

static const char *read_port(ttg_table *table, ttg_table_field field) {
    const char *cell = ttg_table_text(table, field);
    return ttg_is_blank(cell) ? NULL : cell;
}

static void add_link(ttg_table *table, int from, int to, ttg_way way) {
    ttg_link link = {.from = from, .to = to};
    link.speed_mbps = ttg_table_quantity(table, TTG_FIELD_SPEED);
    link.delay = ttg_max(0, ttg_table_quantity(table, TTG_FIELD_DELAY));
    link.from_port = read_port(table, TTG_FIELD_FROM_PORT);
    link.to_port = read_port(table, TTG_FIELD_TO_PORT);
    ttg_builder_add_link(table->builder, link, way, read_plane(table));
}

/* A switch is often named once, beside the first of its links. */
static void fill_link_blanks(ttg_table *table) {
    const char *const *options = table->builder->options;
    bool no_from = ttg_table_lacks(table, TTG_FIELD_FROM, TTG_FIELD_FROM);
    bool no_to = ttg_table_lacks(table, TTG_FIELD_TO, TTG_FIELD_TO);
    bool to_leads = table->header.column_of[TTG_FIELD_TO] < table->header.column_of[TTG_FIELD_FROM];
    const char *to_title = ttg_cell(table->titles, table->header.column_of[TTG_FIELD_TO]);
    bool fills = options[TTG_IMPORT_FILL_DOWN];
    if (no_from == no_to ? !fills
                         : no_to && !fills && !to_leads && !ttg_has_phrase(to_title, "switch"))
        return;
    if (no_from != no_to) {
        ttg_table_inherit(table, TTG_FIELD_FROM, TTG_FIELD_FROM);
        ttg_table_inherit(table, TTG_FIELD_TO, TTG_FIELD_TO);
    }
    ttg_table_inherit(table, TTG_FIELD_PLANE, TTG_FIELD_PLANE);
    if (fills || !options[TTG_IMPORT_LINK_SPEED])
        ttg_table_inherit(table, TTG_FIELD_SPEED, TTG_FIELD_SPEED);
}

void ttg_read_link_row(ttg_table *table) {
    fill_link_blanks(table);
    int from = read_end(table, TTG_FIELD_FROM), to = read_end(table, TTG_FIELD_TO);
    describe_end(table, from, TTG_FIELD_FROM_TYPE);
    describe_end(table, to, TTG_FIELD_TO_TYPE);
    add_link(table, from, to, read_way(table));
}

void ttg_read_tsnkit_link_row(ttg_table *table) {
    ttg_builder *builder = table->builder;
    const char *cell = ttg_table_required(table, TTG_FIELD_NAME);
    char *rest = ttg_arena_string(&builder->arena, cell);
    const char *separators = "()[],;";
    const char *first = ttg_next_piece(&rest, separators),
               *second = ttg_next_piece(&rest, separators);
    if (!first || !second || ttg_next_piece(&rest, separators)) {
        ttg_reject(builder, "cannot read \"%s\"; write a pair of nodes such as (0, 1)", cell);
        return;
    }
    int from = ttg_builder_node_named(builder, first), to = ttg_builder_node_named(builder, second);
    ttg_builder_delay_node(builder, to, ttg_table_quantity(table, TTG_FIELD_SWITCH_DELAY));
    if (ttg_table_quantity(table, TTG_FIELD_SPEED) >= 10000)
        ttg_note(builder,
                 "a rate of 10 is taken as 10 Gbit/s, as TSNKit computes with it, although "
                 "one of its messages calls it 100 Mbit/s; for that speed write 0.1");
    builder->idle_nodes_forward = true;
    add_link(table, from, to, TTG_WAY_ONE);
}
