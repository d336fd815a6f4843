/* The rows of messages tables. */
#include <stdlib.h>
#include <string.h>

#include "import/sheet.h"
#include "import/words.h"

/* Appends the nodes that the text names. It is cut by each set of separators in turn, but only as
 * far as needed: a node may be called "Left, aft" or "IO/2". False if a piece remains unknown. */
static bool split_nodes(ttg_sketch *sketch, const char *text, const char *const *separators,
                        ttg_node_list *nodes) {
    int node = ttg_sheet_find_node(sketch, text);
    if (node >= 0)
        return ttg_sketch_got(sketch, TTG_PUSH(*nodes, node));
    if (!*separators)
        return ttg_is_one_of(text, "and");
    char *rest = ttg_arena_string(&sketch->arena, text);
    for (const char *piece; (piece = ttg_next_piece(&rest, *separators));)
        if (!split_nodes(sketch, piece, separators + 1, nodes))
            return false;
    return true;
}

/* Reads a list of nodes, and rejects the first item in it that names none. */
static void read_nodes(ttg_sketch *sketch, const char *text, const char *const *separators,
                       ttg_node_list *nodes) {
    bool whole = ttg_sketch_find_node(sketch, text) >= 0;
    char *rest = ttg_arena_string(&sketch->arena, text);
    for (const char *item; (item = ttg_next_piece(&rest, whole ? "" : *separators));)
        if (ttg_sketch_ok(sketch) && !split_nodes(sketch, item, separators + 1, nodes))
            ttg_sketch_known_node(sketch, item);
}

static void read_destinations(ttg_sheet *sheet, ttg_sketch_message *message) {
    static const char *const separators[] = {",;|\r\n", "[]{}'\"", "()", "+&", "/", " \t", NULL};
    ttg_sketch *sketch = sheet->sketch;
    for (int c = 0; c < sheet->header.width; c++) {
        if (sheet->header.columns[c].field != TTG_FIELD_TO)
            continue;
        const char *cell = ttg_sheet_cell(sheet, c);
        bool named = ttg_sketch_find_node(sketch, cell) >= 0;
        if (!named && (strcmp(cell, "*") == 0 || ttg_is_one_of(cell, "all|broadcast")))
            message->broadcast = true;
        else if (named || !ttg_is_blank(cell))
            read_nodes(sketch, cell, separators, &message->destinations);
    }
    if (message->broadcast)
        ttg_note(sketch, "a broadcast goes to every endpoint but its source");
}

/* Paths, which may leave out the source, and the destination if there is only one. */
static void read_route(ttg_sheet *sheet, ttg_sketch_message *message) {
    static const char *const separators[] = {">,", "[]()'\"", " \t", "-=/", NULL};
    ttg_sketch *sketch = sheet->sketch;
    const char *cell = ttg_sheet_text(sheet, TTG_FIELD_ROUTE);
    if (ttg_is_blank(cell) || !ttg_sketch_keeps_routes(sketch))
        return;
    char *rest = ttg_arena_string(&sketch->arena, cell);
    for (char *arrow = rest; arrow && (arrow = strstr(arrow, "\u2192"));)
        memcpy(arrow, " > ", 3); // NOLINT(bugprone-not-null-terminated-result): within the text
    for (char *arrow = rest; arrow && (arrow = strstr(arrow, "->"));)
        *arrow = ' ';
    ttg_node_list path = {0};
    for (const char *text; (text = ttg_next_piece(&rest, ";|\r\n")); path.count = 0) {
        read_nodes(sketch, text, separators, &path);
        int at = message->source;
        for (int i = 0; i < path.count; i++)
            ttg_sketch_add_hop(sketch, message, &at, path.items[i]);
        if (message->destinations.count == 1)
            ttg_sketch_add_hop(sketch, message, &at, message->destinations.items[0]);
    }
    free(path.items);
}

static ttg_size_kind unstated_size_kind(ttg_sketch *sketch) {
    if (sketch->options->size_kind != TTG_SIZE_UNSTATED)
        return sketch->options->size_kind;
    ttg_note(sketch, "the size is taken as the payload, which gives the longest frames; --size-is "
                     "frame or wire says otherwise");
    return TTG_SIZE_PAYLOAD;
}

/* Of several sizes in one row, the one that is longest on the wire. */
static int64_t read_size(ttg_sheet *sheet) {
    static const ttg_sheet_field fields[] = {[TTG_SIZE_UNSTATED] = TTG_FIELD_SIZE,
                                             [TTG_SIZE_PAYLOAD] = TTG_FIELD_PAYLOAD,
                                             [TTG_SIZE_FRAME] = TTG_FIELD_FRAME,
                                             [TTG_SIZE_WIRE] = TTG_FIELD_WIRE};
    int64_t longest = TTG_ABSENT;
    for (ttg_size_kind kind = TTG_SIZE_UNSTATED; kind <= TTG_SIZE_WIRE; kind++) {
        int64_t size = ttg_sheet_quantity(sheet, fields[kind]);
        if (size == TTG_ABSENT)
            continue;
        size = ttg_bytes_on_wire(
            kind == TTG_SIZE_UNSTATED ? unstated_size_kind(sheet->sketch) : kind, size);
        if (longest != TTG_ABSENT && longest != size)
            ttg_note(sheet->sketch, "where a row's sizes disagree, the longest on the wire holds");
        longest = ttg_max(longest, size);
    }
    sheet->sketch->place.item = NULL;
    if (longest == TTG_ABSENT)
        ttg_reject(sheet->sketch, "the message has no size; fill it in, or remove the row");
    return longest;
}

static const char *read_name(ttg_sheet *sheet) {
    if (ttg_sheet_has(sheet, TTG_FIELD_NAME))
        return ttg_sheet_required(sheet, TTG_FIELD_NAME);
    ttg_note(sheet->sketch, "no column gives names, so the messages are called m1, m2 and so on");
    return ttg_sketch_text(sheet->sketch, "m%d", sheet->sketch->messages.count + 1);
}

static bool differ_only_in_destinations(const ttg_sketch_message *a, const ttg_sketch_message *b) {
    for (int i = 0; i < a->destinations.count; i++)
        if (b->destinations.count > 0 && a->destinations.items[i] == b->destinations.items[0])
            return false;
    return strcmp(a->name, b->name) == 0 && a->source == b->source && a->period == b->period &&
           a->wire_bytes == b->wire_bytes && a->release == b->release &&
           a->deadline == b->deadline && a->max_latency == b->max_latency && !a->broadcast &&
           !b->broadcast && b->destinations.count > 0;
}

/* Interface documents often give each receiver of a message a row of its own. */
static void join_with_previous(ttg_sketch *sketch) {
    ttg_sketch_message *last = &sketch->messages.items[sketch->messages.count - 1];
    if (sketch->messages.count < 2 || !differ_only_in_destinations(last - 1, last))
        return;
    ttg_note(sketch, "successive rows that differ only in their destinations are one message");
    for (int i = 0; i < last->destinations.count; i++)
        ttg_sketch_add_destination(sketch, last - 1, last->destinations.items[i]);
    for (int i = 0; i < last->route.count; i++)
        ttg_sketch_got(sketch, TTG_PUSH(last[-1].route, last->route.items[i]));
    free(last->destinations.items);
    free(last->route.items);
    sketch->messages.count--;
}

void ttg_read_message_row(ttg_sheet *sheet) {
    ttg_sketch *sketch = sheet->sketch;
    if (!ttg_sketch_has_network(sketch) ||
        (ttg_sheet_has(sheet, TTG_FIELD_CLASS) &&
         !ttg_sketch_takes_class(sketch, ttg_sheet_text(sheet, TTG_FIELD_CLASS))))
        return;
    ttg_sketch_message *message = ttg_sketch_add_message(sketch, read_name(sheet));
    if (!message)
        return;
    const char *source = ttg_sheet_required(sheet, TTG_FIELD_FROM);
    if ((message->source = ttg_sheet_find_node(sketch, source)) < 0)
        ttg_sketch_known_node(sketch, source);
    read_destinations(sheet, message);
    if ((message->period = ttg_sheet_quantity(sheet, TTG_FIELD_PERIOD)) == TTG_ABSENT)
        ttg_reject(sketch, "the message has no period; fill it in, or remove the row");
    message->wire_bytes = read_size(sheet);
    message->release = ttg_sheet_quantity(sheet, TTG_FIELD_RELEASE);
    message->deadline = ttg_sheet_quantity(sheet, TTG_FIELD_DEADLINE);
    if (message->deadline > message->period)
        ttg_reject(sketch, "the deadline is beyond the period, from whose start it counts; shorten "
                           "it, or head the column \"Max latency\" if it counts from sending");
    message->max_latency = ttg_sheet_quantity(sheet, TTG_FIELD_LATENCY);
    read_route(sheet, message);
    join_with_previous(sketch);
}
