/* The rows of messages tables. */
#include <stdlib.h>
#include <string.h>

#include "import/phrase.h"
#include "import/tables/table.h"

/* Appends the nodes that the text names. It is cut by each set of separators in turn, but only as
 * far as needed: a node may be called "Left, aft" or "IO/2". False if a piece remains unknown. */
static bool split_nodes(ttg_builder *builder, const char *text, const char *const *separators,
                        ttg_node_list *nodes) {
    int node = ttg_table_find_node(builder, text);
    if (node >= 0)
        return ttg_builder_got(builder, TTG_PUSH(*nodes, node));
    if (!*separators)
        return ttg_is_one_of(text, "and");
    char *rest = ttg_arena_string(&builder->arena, text);
    for (const char *piece; (piece = ttg_next_piece(&rest, *separators));)
        if (!split_nodes(builder, piece, separators + 1, nodes))
            return false;
    return true;
}

/* Reads a list of nodes, and rejects the first item in it that names none. */
static void read_nodes(ttg_builder *builder, const char *text, const char *const *separators,
                       ttg_node_list *nodes) {
    bool whole = ttg_builder_find_node(builder, text) >= 0;
    char *rest = ttg_arena_string(&builder->arena, text);
    for (const char *item; (item = ttg_next_piece(&rest, whole ? "" : *separators));)
        if (ttg_builder_ok(builder) && !split_nodes(builder, item, separators + 1, nodes))
            ttg_builder_known_node(builder, item);
}

static void read_destinations(ttg_table *table, ttg_builder_message *message) {
    static const char *const separators[] = {",;|\r\n", "[]{}'\"", "()", "+&", "/", " \t", NULL};
    ttg_builder *builder = table->builder;
    for (int c = 0; c < table->header.width; c++) {
        if (table->header.columns[c].field != TTG_FIELD_TO)
            continue;
        const char *cell = ttg_table_cell(table, c);
        bool named = ttg_builder_find_node(builder, cell) >= 0;
        if (!named && (strcmp(cell, "*") == 0 || ttg_is_one_of(cell, "all|broadcast")))
            message->broadcast = true;
        else if (named || !ttg_is_blank(cell))
            read_nodes(builder, cell, separators, &message->destinations);
    }
    if (message->broadcast)
        ttg_note(builder, "a broadcast goes to every endpoint but its source");
}

/* Paths, which may leave out the source, and the destination if there is only one. */
static void read_route(ttg_table *table, ttg_builder_message *message) {
    static const char *const separators[] = {">,", "[]()'\"", " \t", "-=/", NULL};
    ttg_builder *builder = table->builder;
    const char *cell = ttg_table_text(table, TTG_FIELD_ROUTE);
    if (ttg_is_blank(cell) || !ttg_builder_keeps_routes(builder))
        return;
    char *rest = ttg_arena_string(&builder->arena, cell);
    for (char *arrow = rest; arrow && (arrow = strstr(arrow, "\u2192"));)
        memcpy(arrow, " > ", 3); // NOLINT(bugprone-not-null-terminated-result): within the text
    for (char *arrow = rest; arrow && (arrow = strstr(arrow, "->"));)
        *arrow = ' ';
    ttg_node_list path = {0};
    for (const char *text; (text = ttg_next_piece(&rest, ";|\r\n")); path.count = 0) {
        read_nodes(builder, text, separators, &path);
        int at = message->source;
        for (int i = 0; i < path.count; i++)
            ttg_builder_add_hop(builder, message, &at, path.items[i]);
        if (message->destinations.count == 1)
            ttg_builder_add_hop(builder, message, &at, message->destinations.items[0]);
    }
    free(path.items);
}

static ttg_size_kind unstated_size_kind(ttg_builder *builder) {
    if (builder->options->size_kind != TTG_SIZE_UNSTATED)
        return builder->options->size_kind;
    ttg_note(builder, "the size is taken as the payload, which gives the longest frames; --size-is "
                      "frame or wire says otherwise");
    return TTG_SIZE_PAYLOAD;
}

/* Of several sizes in one row, the one that is longest on the wire. */
static int64_t read_size(ttg_table *table) {
    static const ttg_table_field fields[] = {[TTG_SIZE_UNSTATED] = TTG_FIELD_SIZE,
                                             [TTG_SIZE_PAYLOAD] = TTG_FIELD_PAYLOAD,
                                             [TTG_SIZE_FRAME] = TTG_FIELD_FRAME,
                                             [TTG_SIZE_WIRE] = TTG_FIELD_WIRE};
    int64_t longest = TTG_ABSENT;
    for (ttg_size_kind kind = TTG_SIZE_UNSTATED; kind <= TTG_SIZE_WIRE; kind++) {
        int64_t size = ttg_table_quantity(table, fields[kind]);
        if (size == TTG_ABSENT)
            continue;
        size = ttg_bytes_on_wire(
            kind == TTG_SIZE_UNSTATED ? unstated_size_kind(table->builder) : kind, size);
        if (longest != TTG_ABSENT && longest != size)
            ttg_note(table->builder, "where a row's sizes disagree, the longest on the wire holds");
        longest = ttg_max(longest, size);
    }
    table->builder->place.item = NULL;
    if (longest == TTG_ABSENT)
        ttg_reject(table->builder, "the message has no size; fill it in, or remove the row");
    return longest;
}

static const char *read_name(ttg_table *table) {
    if (ttg_table_has(table, TTG_FIELD_NAME))
        return ttg_table_required(table, TTG_FIELD_NAME);
    ttg_note(table->builder, "no column gives names, so the messages are called m1, m2 and so on");
    return ttg_builder_text(table->builder, "m%d", table->builder->messages.count + 1);
}

static bool differ_only_in_destinations(const ttg_builder_message *a,
                                        const ttg_builder_message *b) {
    for (int i = 0; i < a->destinations.count; i++)
        if (b->destinations.count > 0 && a->destinations.items[i] == b->destinations.items[0])
            return false;
    return strcmp(a->name, b->name) == 0 && a->source == b->source && a->period == b->period &&
           a->wire_bytes == b->wire_bytes && a->release == b->release &&
           a->deadline == b->deadline && a->max_latency == b->max_latency && !a->broadcast &&
           !b->broadcast && b->destinations.count > 0;
}

/* Interface documents often give each receiver of a message a row of its own. */
static void join_with_previous(ttg_builder *builder) {
    ttg_builder_message *last = &builder->messages.items[builder->messages.count - 1];
    if (builder->messages.count < 2 || !differ_only_in_destinations(last - 1, last))
        return;
    ttg_note(builder, "successive rows that differ only in their destinations are one message");
    for (int i = 0; i < last->destinations.count; i++)
        ttg_builder_add_destination(builder, last - 1, last->destinations.items[i]);
    for (int i = 0; i < last->route.count; i++)
        ttg_builder_got(builder, TTG_PUSH(last[-1].route, last->route.items[i]));
    free(last->destinations.items);
    free(last->route.items);
    builder->messages.count--;
}

void ttg_read_message_row(ttg_table *table) {
    ttg_builder *builder = table->builder;
    if (!ttg_builder_has_network(builder) ||
        (ttg_table_has(table, TTG_FIELD_CLASS) &&
         !ttg_builder_takes_class(builder, ttg_table_text(table, TTG_FIELD_CLASS))))
        return;
    ttg_builder_message *message = ttg_builder_add_message(builder, read_name(table));
    if (!message)
        return;
    const char *source = ttg_table_required(table, TTG_FIELD_FROM);
    if ((message->source = ttg_table_find_node(builder, source)) < 0)
        ttg_builder_known_node(builder, source);
    read_destinations(table, message);
    if ((message->period = ttg_table_quantity(table, TTG_FIELD_PERIOD)) == TTG_ABSENT)
        ttg_reject(builder, "the message has no period; fill it in, or remove the row");
    message->wire_bytes = read_size(table);
    message->release = ttg_table_quantity(table, TTG_FIELD_RELEASE);
    message->deadline = ttg_table_quantity(table, TTG_FIELD_DEADLINE);
    if (message->deadline > message->period)
        ttg_reject(builder,
                   "the deadline is beyond the period, from whose start it counts; shorten "
                   "it, or head the column \"Max latency\" if it counts from sending");
    message->max_latency = ttg_table_quantity(table, TTG_FIELD_LATENCY);
    read_route(table, message);
    join_with_previous(builder);
}
