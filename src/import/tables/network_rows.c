/* The rows of nodes tables and links tables. */
#include <string.h>

#include "import/phrase.h"
#include "import/tables/table.h"

#define YES "yes|y|true|1|x|ja|oui|wahr|vrai"
#define NO "no|n|false|0|nein|non|falsch|faux"

static ttg_role read_role(ttg_table *table, ttg_table_field field) {
    const char *cell = ttg_table_text(table, field);
    const char *title = ttg_cell(table->titles, table->header.column_of[field]);
    bool asks = ttg_is_one_of(title, "is switch");
    if (ttg_is_blank(cell))
        return TTG_ROLE_UNSTATED;
    if (ttg_is_one_of(cell, asks ? YES : "switch|sw|bridge|tte switch|tt switch|ethernet switch"))
        return TTG_ROLE_SWITCH;
    if (!ttg_is_one_of(cell, asks ? NO
                                  : "endpoint|end system|end station|end node|end device|es|"
                                    "ep|station|host|device|node|terminal|ecu|lru"))
        ttg_reject(table->builder, "cannot read \"%s\"; write %s", cell,
                   asks ? "yes or no" : "switch or endpoint");
    return TTG_ROLE_ENDPOINT;
}

void ttg_read_node_row(ttg_table *table) {
    ttg_role role = read_role(table, TTG_FIELD_TYPE);
    int node =
        ttg_builder_declare_node(table->builder, ttg_table_required(table, TTG_FIELD_NAME), role);
    ttg_builder_delay_node(table->builder, node, ttg_table_quantity(table, TTG_FIELD_SWITCH_DELAY));
}

static int read_end(ttg_table *table, ttg_table_field name_field, ttg_table_field type_field) {
    ttg_builder *builder = table->builder;
    const char *name = ttg_table_required(table, name_field);
    int node = ttg_table_find_node(builder, name);
    if (node < 0)
        node = ttg_builder_node_named(builder, name);
    ttg_role role = read_role(table, type_field);
    if (node >= 0 && role != TTG_ROLE_UNSTATED) {
        ttg_role *known = &builder->nodes.items[node].role;
        if (*known != TTG_ROLE_UNSTATED && *known != role)
            ttg_reject(builder, "\"%s\" has the other type elsewhere; correct one of them", name);
        *known = role;
    }
    ttg_builder_delay_node(builder, node, ttg_table_quantity(table, TTG_FIELD_SWITCH_DELAY));
    return node;
}

static ttg_way read_way(ttg_table *table) {
    const char *cell = ttg_table_text(table, TTG_FIELD_BIDIRECTIONAL);
    if (ttg_is_blank(cell))
        return TTG_WAY_UNSTATED;
    if (ttg_is_one_of(cell, NO "|one way|unidirectional|simplex") || strcmp(cell, "->") == 0)
        return TTG_WAY_ONE;
    /* A table with a row for each direction may call both of them full duplex. */
    if (ttg_is_one_of(cell, "full|duplex|full duplex"))
        return TTG_WAY_UNSTATED;
    if (!ttg_is_one_of(cell, YES "|both|two way|bidirectional") && strcmp(cell, "<->") != 0)
        ttg_reject(table->builder,
                   "cannot read \"%s\"; write yes for a full-duplex link, or no for "
                   "one that runs one way",
                   cell);
    return TTG_WAY_BOTH;
}

static void add_link(ttg_table *table, int from, int to, ttg_way way) {
    ttg_link link = {from, to, ttg_table_quantity(table, TTG_FIELD_SPEED), 0, NULL, NULL};
    link.delay = ttg_max(0, ttg_table_quantity(table, TTG_FIELD_DELAY));
    ttg_builder_add_link(table->builder, link, way);
}

void ttg_read_link_row(ttg_table *table) {
    int from = read_end(table, TTG_FIELD_FROM, TTG_FIELD_FROM_TYPE);
    int to = read_end(table, TTG_FIELD_TO, TTG_FIELD_TO_TYPE);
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
    add_link(table, from, to, TTG_WAY_ONE);
}
