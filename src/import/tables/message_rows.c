/* The rows of messages tables. */
#include <stdlib.h>
#include <string.h>

#include "import/phrase.h"
#include "import/planes.h"
#include "import/tables/table.h"
#include "import/traffic_class.h"
#include "model/limits.h"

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
    int node = ttg_builder_find_node(builder, text);
    if (node >= 0) {
        ttg_builder_got(builder, TTG_PUSH(*nodes, node));
        return;
    }
    char *rest = ttg_arena_string(&builder->arena, text);
    for (const char *item; (item = ttg_next_piece(&rest, *separators));)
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

/* Columns headed by nodes: T or Tx marks the source, and any other tick a destination. */
static void read_node_marks(ttg_table *table, ttg_builder_message *message) {
    ttg_builder *builder = table->builder;
    for (int c = 0; c < table->header.width; c++) {
        if (table->header.columns[c].field != TTG_FIELD_NODE_MARK)
            continue;
        const char *cell = ttg_table_cell(table, c);
        int node = ttg_builder_find_spelling(builder, table->titles->cells[c]);
        bool sends = ttg_is_one_of(cell, "t|tx|s");
        if (sends && message->source >= 0 && message->source != node)
            ttg_reject(builder, "a message has one source; correct the row");
        if (sends)
            message->source = node;
        else if (!ttg_is_blank(cell) && !ttg_is_no(cell))
            ttg_builder_add_destination(builder, message, node);
    }
}

static void read_ends(ttg_table *table, ttg_builder_message *message) {
    ttg_builder *builder = table->builder;
    message->source = -1;
    if (ttg_table_has(table, TTG_FIELD_FROM)) {
        const char *source = ttg_table_required(table, TTG_FIELD_FROM);
        if ((message->source = ttg_table_find_node(builder, source)) < 0)
            ttg_builder_known_node(builder, source);
    }
    read_destinations(table, message);
    read_node_marks(table, message);
    if (message->source < 0)
        ttg_reject(builder, "the message has no source; mark one node with Tx");
}

static ttg_size_kind unstated_size_kind(ttg_builder *builder) {
    const char *chosen = builder->options[TTG_IMPORT_SIZE_IS];
    if (!chosen)
        ttg_note(builder, "the size is taken as the Ethernet payload; --size-is frame, wire or udp "
                          "says otherwise");
    return !chosen                          ? TTG_SIZE_PAYLOAD
           : ttg_is_one_of(chosen, "frame") ? TTG_SIZE_FRAME
           : ttg_is_one_of(chosen, "wire")  ? TTG_SIZE_WIRE
           : ttg_is_one_of(chosen, "udp")   ? TTG_SIZE_UDP
                                            : TTG_SIZE_PAYLOAD;
}

/* Of several sizes in one row, the one that is longest on the wire. */
static int64_t read_size(ttg_table *table) {
    static const ttg_size_kind kinds[] = {[TTG_FIELD_PAYLOAD] = TTG_SIZE_PAYLOAD,
                                          [TTG_FIELD_FRAME] = TTG_SIZE_FRAME,
                                          [TTG_FIELD_WIRE] = TTG_SIZE_WIRE,
                                          [TTG_FIELD_UDP] = TTG_SIZE_UDP};
    int64_t longest = TTG_ABSENT;
    for (ttg_table_field field = TTG_FIELD_PAYLOAD; field <= TTG_FIELD_SIZE; field++) {
        int64_t size = ttg_table_quantity(table, field);
        if (size == TTG_ABSENT)
            continue;
        size = ttg_bytes_on_wire(
            field == TTG_FIELD_SIZE ? unstated_size_kind(table->builder) : kinds[field], size);
        if (longest != TTG_ABSENT && longest != size)
            ttg_note(table->builder, "where a row's sizes disagree, the longest on the wire holds");
        longest = ttg_max(longest, size);
    }
    ttg_table_cell(table, -1);
    return longest;
}

/* The strictest of the receivers' limits, in several columns or in one cell as "900; 500". */
static ttg_time read_latency(ttg_table *table) {
    ttg_time strictest = TTG_ABSENT;
    for (int c = 0; c < table->header.width; c++) {
        if (table->header.columns[c].field != TTG_FIELD_LATENCY ||
            ttg_is_blank(ttg_table_cell(table, c)))
            continue;
        char *rest = ttg_arena_string(&table->builder->arena, table->cells[c]);
        for (char *comma = rest; comma && (comma = strstr(comma, ", "));)
            *comma = ';';
        for (const char *piece; (piece = ttg_next_piece(&rest, ";/\r\n"));)
            strictest =
                ttg_strictest_limit(table->builder, strictest, ttg_table_figure(table, c, piece));
    }
    return strictest;
}

/* An RC message's BAG counts, and a time-triggered one's period; either stands in for the other. */
static ttg_time read_period(ttg_table *table, bool rc, bool class_is_stated) {
    ttg_builder *builder = table->builder;
    ttg_time bag = ttg_table_quantity(table, TTG_FIELD_BAG);
    ttg_time period = ttg_table_quantity(table, TTG_FIELD_PERIOD);
    if (bag != TTG_ABSENT && period != TTG_ABSENT && bag != period && !class_is_stated)
        ttg_reject(builder,
                   "the period and the BAG differ, and nothing says whether the message is TT or "
                   "RC; add a column \"Class\", pass --rc all, or pass --column '%s=ignore'",
                   ttg_column_subject(table, table->header.column_of[TTG_FIELD_BAG]));
    if (!ttg_table_has(table, TTG_FIELD_PERIOD))
        ttg_table_text(table, TTG_FIELD_BAG);
    if (bag == TTG_ABSENT && period == TTG_ABSENT)
        ttg_reject(builder, "the message has no period; fill it in, remove the row, or pass "
                            "--fill-down if it is as above");
    return period == TTG_ABSENT || (rc && bag != TTG_ABSENT) ? bag : period;
}

static void read_limits(ttg_table *table, ttg_builder_message *message) {
    ttg_builder *builder = table->builder;
    message->release = ttg_table_quantity(table, TTG_FIELD_RELEASE);
    message->deadline = ttg_table_quantity(table, TTG_FIELD_DEADLINE);
    if (!message->rc && message->deadline > message->period && ttg_builder_ok(builder))
        ttg_reject(builder,
                   "the deadline is beyond the period, from whose start it counts; shorten it, or "
                   "pass --column '%s=Max latency' if it counts from sending",
                   ttg_column_subject(table, table->header.column_of[TTG_FIELD_DEADLINE]));
    message->max_latency = read_latency(table);
    message->max_skew = ttg_table_quantity(table, TTG_FIELD_SKEW);
    if (message->rc) {
        message->jitter = ttg_table_quantity(table, TTG_FIELD_JITTER);
        message->priority = ttg_read_priority(builder, ttg_table_text(table, TTG_FIELD_PRIORITY));
    } else if (!ttg_table_lacks(table, TTG_FIELD_JITTER, TTG_FIELD_PRIORITY)) {
        ttg_note(builder, "ignored the jitter and the priority of time-triggered messages, which "
                          "leave at fixed instants");
    }
    if (message->rc && message->release > 0)
        ttg_note(builder, "ignored the releases of RC messages, whose bounds hold at any phase");
}

static ttg_redundancy read_redundancy(ttg_table *table) {
    ttg_builder *builder = table->builder;
    const char *cell = ttg_table_text(table, TTG_FIELD_PLANE);
    bool listed = *cell || ttg_table_has(table, TTG_FIELD_PLANE_MARK);
    ttg_redundancy read = ttg_read_planes(builder, listed ? cell : table->plane);
    for (int c = 0; c < table->header.width; c++)
        if (table->header.columns[c].field == TTG_FIELD_PLANE_MARK &&
            !ttg_is_blank(ttg_table_cell(table, c)) && !ttg_is_no(table->cells[c])) {
            const char *title = table->titles->cells[c],
                       *named = ttg_plane_mentioned(builder, title);
            ttg_add_planes(builder, &read, ttg_read_planes(builder, *named ? named : title));
        }
    cell = ttg_table_text(table, TTG_FIELD_COPIES);
    if (ttg_is_digit(*cell) &&
        ttg_has_phrase(table->titles->cells[table->header.column_of[TTG_FIELD_COPIES]],
                       "redundant"))
        cell = ttg_is_no(cell) ? "no" : ttg_is_yes(cell) ? "yes" : cell;
    ttg_redundancy stated = ttg_read_redundancy(builder, cell);
    if (read.copies && stated.copies && read.copies != stated.copies &&
        !(ttg_is_yes(cell) && !ttg_is_digit(*cell) && read.copies > 1))
        ttg_reject(builder, "this gives %d copies, but the row names %d planes; correct one",
                   stated.copies, read.copies);
    return read.copies ? read : stated;
}

static const char *class_name(ttg_table *table) {
    const char *cell = ttg_table_text(table, TTG_FIELD_CLASS);
    if (!*cell && *table->traffic)
        ttg_note(table->builder, "by a caption or the sheet's name, messages are of class %s",
                 table->traffic);
    return *cell ? cell : table->traffic;
}

static ttg_traffic_class read_traffic(ttg_table *table, const char *name) {
    ttg_builder *builder = table->builder;
    ttg_traffic_class traffic = ttg_choose_traffic(builder, name);
    if (traffic != TTG_TRAFFIC_UNSTATED)
        return traffic;
    if (builder->options[TTG_IMPORT_CLASS] && ttg_table_has(table, TTG_FIELD_CLASS))
        return TTG_TRAFFIC_LEFT_OUT;
    if (table->names_classes)
        ttg_reject(builder, "the class \"%s\" is none of TT, RC and BE; correct it, or %s", name,
                   *name ? "name the classes with --class and --rc"
                         : "pass --fill-down if it is as above");
    if (!ttg_is_blank(ttg_table_text(table, TTG_FIELD_BAG)) &&
        ttg_is_blank(ttg_table_text(table, TTG_FIELD_PERIOD))) {
        ttg_note(builder, table->all->has_periods
                              ? "a message with a BAG and no period is an RC message"
                              : "the BAG is taken as a time-triggered period; --rc all makes these "
                                "RC messages");
        return table->all->has_periods ? TTG_TRAFFIC_RC : traffic;
    }
    if (*name)
        ttg_note(builder, "messages of every traffic class are taken as time-triggered; --class "
                          "and --rc pick some");
    return traffic;
}

/* The ends of a message that is left out are still endpoints, and a best-effort frame still blocks
 * RC traffic. Nothing else in its row matters, so nothing else in it is an error. */
static void leave_out(ttg_table *table, ttg_traffic_class traffic, const char *name) {
    ttg_builder *builder = table->builder;
    ttg_ignore(builder, "the messages of class", *name ? name : "(none)");
    for (int c = 0; c < table->header.width; c++) {
        ttg_table_field field = table->header.columns[c].field;
        int node = ttg_builder_find_spelling(builder, table->cells[c]);
        if ((field == TTG_FIELD_FROM || field == TTG_FIELD_TO) && node >= 0)
            builder->nodes.items[node].talks = true;
        if (field >= TTG_FIELD_PAYLOAD && field <= TTG_FIELD_SIZE &&
            !ttg_is_digit(*table->cells[c]))
            table->cells[c] = "";
    }
    if (traffic == TTG_TRAFFIC_BE)
        builder->best_effort_wire_bytes =
            ttg_max(builder->best_effort_wire_bytes, read_size(table));
}

static const char *read_name(ttg_table *table, bool continues) {
    ttg_builder *builder = table->builder;
    if (continues)
        return table->name_above;
    if (!ttg_table_lacks(table, TTG_FIELD_VL, TTG_FIELD_VL) &&
        ttg_table_lacks(table, TTG_FIELD_NAME, TTG_FIELD_NAME))
        return ttg_table_text(table, TTG_FIELD_VL);
    if (ttg_table_has(table, TTG_FIELD_NAME) || ttg_table_has(table, TTG_FIELD_VL))
        return ttg_table_required(table, ttg_table_has(table, TTG_FIELD_NAME) ? TTG_FIELD_NAME
                                                                              : TTG_FIELD_VL);
    ttg_note(builder, "no column gives names, so the messages are called m1, m2 and so on");
    return ttg_builder_text(builder, "m%d", builder->messages.count + 1);
}

/* Returns what tells this virtual link from others: its number, else its label, else "". */
static const char *read_vl(ttg_table *table, ttg_builder_message *message) {
    int c = table->header.column_of[TTG_FIELD_VL];
    const char *cell = ttg_table_cell(table, c);
    if (ttg_is_blank(cell) || ttg_is_one_of(cell, "tbd|tbc"))
        return "";
    int64_t id = ttg_parse_vl_id(cell, ttg_has_phrase(table->titles->cells[c], "hex|hexadecimal"));
    bool is_name = !ttg_table_has(table, TTG_FIELD_NAME);
    if (id > TTG_MAX_VL_ID || (id == TTG_ABSENT && table->numbers_vls && !is_name))
        ttg_reject(table->builder,
                   "\"%s\" is no VL ID from 0 to %d; correct it, or pass --column '%s=%s'", cell,
                   TTG_MAX_VL_ID, ttg_column_subject(table, c), is_name ? "name" : "ignore");
    message->vl_id = id;
    return id == TTG_ABSENT ? cell : ttg_builder_text(table->builder, "%lld", (long long)id);
}

void ttg_read_message_row(ttg_table *table) {
    ttg_builder *builder = table->builder;
    bool continues = ttg_fill_blanks(table);
    const char *traffic_class = class_name(table);
    ttg_traffic_class traffic = read_traffic(table, traffic_class);
    if (traffic == TTG_TRAFFIC_BE || traffic == TTG_TRAFFIC_LEFT_OUT) {
        table->name_above = "";
        leave_out(table, traffic, traffic_class);
        return;
    }
    table->name_above = read_name(table, continues);
    ttg_builder_message *message = ttg_builder_add_message(builder, table->name_above);
    if (!message)
        return;
    message->rc = traffic == TTG_TRAFFIC_RC;
    const char *vl = read_vl(table, message);
    read_ends(table, message);
    message->period = read_period(table, message->rc, traffic != TTG_TRAFFIC_UNSTATED);
    if ((message->wire_bytes = read_size(table)) == TTG_ABSENT)
        ttg_reject(builder, "the message has no size; fill it in, remove the row, or pass "
                            "--fill-down if it is as above");
    read_limits(table, message);
    message->redundancy = read_redundancy(table);
    read_route(table, message);
    if (ttg_builder_ok(builder))
        ttg_join_message(table, vl, continues);
}
