/* The problem file's schema. What the values must satisfy is in model/validate.c. */
#include <string.h>

#include "format/schema.h"
#include "model/limits.h"
#include "model/problem.h"

typedef struct {
    ttg_reader *reader;
    ttg_problem *problem;
    ttg_time switch_delay;
} context;

static int read_node_name(context *context, const ttg_field *field) {
    const char *name = ttg_read_text(context->reader, field);
    int node = ttg_find_node(context->problem, name);
    if (node < 0)
        ttg_refuse(context->reader, "there is no node \"%s\"; correct the name, or add the node",
                   name);
    return node;
}

static int read_listed_node(context *context, const ttg_field *list, const msgpack_object *item) {
    ttg_field field = ttg_field_item(list, item);
    return read_node_name(context, &field);
}

/* NULL where the key is absent. */
static const char *read_label(context *context, const ttg_field *field) {
    return field->value
               ? ttg_arena_string(&context->problem->arena, ttg_read_text(context->reader, field))
               : NULL;
}

static ttg_optional read_optional(context *context, const ttg_field *field) {
    return (ttg_optional){field->value != NULL, ttg_read_integer(context->reader, field, 0)};
}

/* 0 where the key is absent. */
static int64_t read_within(context *context, const ttg_field *field, int64_t least, int64_t most) {
    int64_t value = ttg_read_integer(context->reader, field, 0);
    if (!field->value || (value >= least && value <= most))
        return value;
    ttg_refuse(context->reader, "%s must be from %lld to %lld", field->key, (long long)least,
               (long long)most);
    return 0;
}

/* Whatever its capitals. Setting bit 5 turns only an ASCII capital into a small letter. */
static bool is_word(const msgpack_object *value, const char *word) {
    bool same = value && value->type == MSGPACK_OBJECT_STR && value->via.str.size == strlen(word);
    for (size_t i = 0; same && word[i]; i++)
        same = (value->via.str.ptr[i] | 0x20) == word[i];
    return same;
}

static void read_node(context *context, const msgpack_object *map) {
    enum { NAME, TYPE, DELAY, PLANE, CUT_THROUGH, TOGETHER, IN_ORDER, ENTRIES, BUFFER, KEYS };
    static const ttg_key keys[KEYS] = {{"name", TTG_REQUIRED},
                                       {"type", TTG_REQUIRED},
                                       {"delay_ns", TTG_OPTIONAL},
                                       {"plane", TTG_SINCE_2},
                                       {"cut_through_bytes", TTG_SINCE_2},
                                       {"send_together", TTG_SINCE_2},
                                       {"in_order", TTG_SINCE_2},
                                       {"table_entries", TTG_SINCE_2},
                                       {"buffer_bytes", TTG_SINCE_2}};
    ttg_reader *reader = context->reader;
    ttg_field fields[KEYS];
    ttg_read_fields(reader, map, keys, KEYS, fields);
    ttg_node *node = &context->problem->nodes[context->problem->node_count++];
    node->name = ttg_arena_string(&context->problem->arena, ttg_read_text(reader, &fields[NAME]));
    node->is_switch = is_word(fields[TYPE].value, "switch");
    if (!node->is_switch && !is_word(fields[TYPE].value, "endpoint"))
        ttg_refuse(reader, "type must be \"switch\" or \"endpoint\"");
    node->delay = ttg_read_integer(reader, &fields[DELAY], context->switch_delay);
    node->plane = read_label(context, &fields[PLANE]);
    node->cut_through_bytes = read_within(context, &fields[CUT_THROUGH], 1, TTG_MAX_WIRE_BYTES);
    node->send_together = ttg_read_boolean(reader, &fields[TOGETHER], false);
    node->in_order = ttg_read_boolean(reader, &fields[IN_ORDER], false);
    node->table_entries = read_optional(context, &fields[ENTRIES]);
    node->buffer_bytes = read_optional(context, &fields[BUFFER]);
}

static void read_link(context *context, const msgpack_object *map) {
    enum { FROM, TO, SPEED, DELAY, BIDIRECTIONAL, FROM_PORT, TO_PORT, KEYS };
    static const ttg_key keys[KEYS] = {{"from", TTG_REQUIRED},          {"to", TTG_REQUIRED},
                                       {"speed_mbps", TTG_REQUIRED},    {"delay_ns", TTG_OPTIONAL},
                                       {"bidirectional", TTG_OPTIONAL}, {"from_port", TTG_SINCE_2},
                                       {"to_port", TTG_SINCE_2}};
    ttg_problem *problem = context->problem;
    ttg_field fields[KEYS];
    ttg_read_fields(context->reader, map, keys, KEYS, fields);
    ttg_link *link = &problem->links[problem->link_count++];
    link->from = read_node_name(context, &fields[FROM]);
    link->to = read_node_name(context, &fields[TO]);
    link->speed_mbps = ttg_read_integer(context->reader, &fields[SPEED], 0);
    link->delay = ttg_read_integer(context->reader, &fields[DELAY], 0);
    link->from_port = read_label(context, &fields[FROM_PORT]);
    link->to_port = read_label(context, &fields[TO_PORT]);
    if (ttg_read_boolean(context->reader, &fields[BIDIRECTIONAL], true))
        problem->links[problem->link_count++] = ttg_reversed(*link);
}

static void read_destinations(context *context, const ttg_field *field, ttg_message *message) {
    msgpack_object_array list = ttg_read_list(context->reader, field, TTG_MAX_NODES);
    message->destinations = TTG_NEW(&context->problem->arena, int, list.size);
    for (uint32_t d = 0; message->destinations && d < list.size; d++)
        message->destinations[message->destination_count++] =
            read_listed_node(context, field, &list.ptr[d]);
}

static int read_route_link(context *context, const ttg_field *field, const msgpack_object *pair) {
    if (pair->type != MSGPACK_OBJECT_ARRAY || pair->via.array.size != 2) {
        ttg_refuse(context->reader, "route must be a list of links, each as [\"from\", \"to\"]");
        return -1;
    }
    int from = read_listed_node(context, field, &pair->via.array.ptr[0]);
    int to = read_listed_node(context, field, &pair->via.array.ptr[1]);
    int link = ttg_find_link(context->problem, from, to);
    if (link < 0 && from >= 0 && to >= 0)
        ttg_refuse(context->reader, "route: there is no link %s -> %s; correct the route",
                   context->problem->nodes[from].name, context->problem->nodes[to].name);
    return link;
}

static void read_route(context *context, const ttg_field *field, ttg_message *message) {
    msgpack_object_array list = ttg_read_list(context->reader, field, TTG_MAX_LINKS);
    if (list.size == 0)
        ttg_refuse(context->reader, "route is empty; leave it out to let the scheduler choose");
    message->route = TTG_NEW(&context->problem->arena, int, list.size);
    for (uint32_t i = 0; message->route && i < list.size; i++)
        message->route[message->route_length++] = read_route_link(context, field, &list.ptr[i]);
}

/* From the fields wire_bytes, frame_bytes and payload_bytes. Ethernet pads a frame to 64 bytes,
 * of which 18 are header and checksum, and adds 20 of preamble and gap. */
static int64_t read_wire_bytes(ttg_reader *reader, const ttg_field sizes[3]) {
    static const struct {
        int64_t least, padded, overhead;
    } kinds[3] = {{1, 0, 0}, {1, 64, 20}, {0, 46, 38}};
    int64_t wire_bytes = 0;
    int given = 0;
    for (int k = 0; k < 3; k++) {
        if (!sizes[k].value)
            continue;
        given++;
        int64_t size = ttg_read_integer(reader, &sizes[k], 1);
        if (size < kinds[k].least)
            ttg_refuse(reader, "%s must be at least %d", sizes[k].key, (int)kinds[k].least);
        wire_bytes = ttg_add(ttg_max(size, kinds[k].padded), kinds[k].overhead);
    }
    if (given != 1)
        ttg_refuse(reader, "give exactly one of wire_bytes, frame_bytes and payload_bytes");
    return wire_bytes;
}

static void read_planes(context *context, const ttg_field *field, ttg_message *message) {
    msgpack_object_array list = ttg_read_list(context->reader, field, TTG_MAX_COPIES);
    if (field->value && list.size == 0)
        ttg_refuse(context->reader, "planes is empty; name a plane, or leave it out");
    for (uint32_t i = 0; i < list.size; i++) {
        ttg_field item = ttg_field_item(field, &list.ptr[i]);
        message->planes[i] = read_label(context, &item);
    }
}

/* The keys that time-triggered and RC messages share, in the order of read_flow. */
#define FLOW_KEYS(period)                                                                          \
    {"name", TTG_REQUIRED}, {"source", TTG_REQUIRED}, {"destinations", TTG_REQUIRED},              \
        {period, TTG_REQUIRED}, {"max_latency_ns", TTG_OPTIONAL}, {"route", TTG_OPTIONAL},         \
        {"planes", TTG_SINCE_2}, {"vl_id", TTG_SINCE_2}, {"wire_bytes", TTG_OPTIONAL},             \
        {"frame_bytes", TTG_OPTIONAL}, {                                                           \
        "payload_bytes", TTG_OPTIONAL                                                              \
    }
enum { FLOW_KEY_COUNT = 11 };

static void read_flow(context *context, const ttg_field *fields, ttg_message *message) {
    enum { NAME, SOURCE, TO, PERIOD, LATENCY, ROUTE, PLANES, VL_ID, SIZES };
    ttg_reader *reader = context->reader;
    message->name = read_label(context, &fields[NAME]);
    message->source = read_node_name(context, &fields[SOURCE]);
    read_destinations(context, &fields[TO], message);
    message->wire_bytes = read_wire_bytes(reader, &fields[SIZES]);
    message->period = ttg_read_integer(reader, &fields[PERIOD], 0);
    message->max_latency = ttg_read_integer(reader, &fields[LATENCY], TTG_NEVER);
    if (fields[LATENCY].value && message->max_latency == TTG_NEVER) /* would pass for none */
        ttg_refuse(reader, "%s is above the limit of %lld ns", fields[LATENCY].key,
                   (long long)TTG_MAX_PERIOD_NS);
    if (fields[ROUTE].value)
        read_route(context, &fields[ROUTE], message);
    read_planes(context, &fields[PLANES], message);
    message->vl_id = read_optional(context, &fields[VL_ID]);
}

static void read_message(context *context, const msgpack_object *map) {
    enum { RELEASE = FLOW_KEY_COUNT, DEADLINE, COPIES, SKEW, KEYS };
    static const ttg_key keys[KEYS] = {FLOW_KEYS("period_ns"),
                                       {"release_ns", TTG_OPTIONAL},
                                       {"deadline_ns", TTG_OPTIONAL},
                                       {"copies", TTG_SINCE_2},
                                       {"max_skew_ns", TTG_SINCE_2}};
    ttg_field fields[KEYS];
    ttg_read_fields(context->reader, map, keys, KEYS, fields);
    ttg_message *message = &context->problem->messages[context->problem->message_count++];
    read_flow(context, fields, message);
    message->release = ttg_read_integer(context->reader, &fields[RELEASE], 0);
    message->deadline = ttg_read_integer(context->reader, &fields[DEADLINE], message->period);
    message->copies = (int)read_within(context, &fields[COPIES], 1, TTG_MAX_COPIES);
    message->max_skew = read_optional(context, &fields[SKEW]);
}

static void read_rc_message(context *context, const msgpack_object *map) {
    enum { JITTER = FLOW_KEY_COUNT, PRIORITY, KEYS };
    static const ttg_key keys[KEYS] = {
        FLOW_KEYS("bag_ns"), {"jitter_ns", TTG_OPTIONAL}, {"priority", TTG_OPTIONAL}};
    ttg_field fields[KEYS];
    ttg_read_fields(context->reader, map, keys, KEYS, fields);
    ttg_message *message = &context->problem->rc_messages[context->problem->rc_message_count++];
    read_flow(context, fields, message);
    message->jitter = ttg_read_integer(context->reader, &fields[JITTER], 0);
    message->priority = (int)read_within(context, &fields[PRIORITY], 0, TTG_MAX_PRIORITY);
}

typedef void item_reader(context *context, const msgpack_object *map);

/* Validates after each list, since the next one looks its items up by name. */
static void read_items(context *context, const char *kind, msgpack_object_array list,
                       item_reader *read) {
    ttg_reader *reader = context->reader;
    for (uint32_t i = 0; reader->status == TTG_OK && i < list.size; i++) {
        read(context, &list.ptr[i]);
        if (!ttg_reader_check(reader, !context->problem->arena.failed))
            ttg_reader_locate(reader, kind, &list.ptr[i], (int)i);
    }
    if (reader->status == TTG_OK)
        reader->status = ttg_problem_validate(context->problem, reader->error);
}

static void walk_problem(ttg_reader *reader, const msgpack_object *top, void *result) {
    enum {
        FORMAT,
        VERSION,
        NODES,
        LINKS,
        MESSAGES,
        CYCLE,
        SYNC,
        DELAY,
        PRECISION,
        TICK,
        SIZE,
        RC_MESSAGES,
        BEST_EFFORT,
        KEYS
    };
    static const ttg_key keys[KEYS] = {{"format", TTG_REQUIRED},
                                       {"version", TTG_REQUIRED},
                                       {"nodes", TTG_REQUIRED},
                                       {"links", TTG_REQUIRED},
                                       {"messages", TTG_REQUIRED},
                                       {"integration_cycle_ns", TTG_OPTIONAL},
                                       {"sync_window_ns", TTG_OPTIONAL},
                                       {"switch_delay_ns", TTG_OPTIONAL},
                                       {"precision_ns", TTG_OPTIONAL},
                                       {"tick_ns", TTG_OPTIONAL},
                                       {"max_wire_bytes", TTG_OPTIONAL},
                                       {"rc_messages", TTG_SINCE_2},
                                       {"best_effort_wire_bytes", TTG_SINCE_2}};
    ttg_field fields[KEYS];
    reader->strict = true;
    ttg_read_header(reader, top, "ttgap-problem");
    ttg_read_fields(reader, top, keys, KEYS, fields);
    msgpack_object_array nodes = ttg_read_list(reader, &fields[NODES], TTG_MAX_NODES);
    msgpack_object_array links = ttg_read_list(reader, &fields[LINKS], TTG_MAX_LINKS);
    msgpack_object_array messages = ttg_read_list(reader, &fields[MESSAGES], TTG_MAX_MESSAGES);
    ttg_problem *problem =
        ttg_problem_create((int)nodes.size, 2 * (int)links.size, (int)messages.size);
    if (!problem) {
        ttg_reader_check(reader, false);
        return;
    }
    problem->node_count = problem->link_count = problem->message_count = 0;
    problem->integration_cycle = ttg_read_integer(reader, &fields[CYCLE], 0);
    if (fields[CYCLE].value && problem->integration_cycle < 1)
        ttg_refuse(reader, "%s must be positive; leave it out for the gcd of the periods",
                   fields[CYCLE].key);
    problem->sync_window = ttg_read_integer(reader, &fields[SYNC], 0);
    problem->precision = ttg_read_integer(reader, &fields[PRECISION], 0);
    problem->tick = ttg_read_integer(reader, &fields[TICK], problem->tick);
    problem->max_wire_bytes = ttg_read_integer(reader, &fields[SIZE], problem->max_wire_bytes);
    problem->best_effort_wire_bytes =
        ttg_read_integer(reader, &fields[BEST_EFFORT], problem->best_effort_wire_bytes);
    context context = {reader, problem, ttg_read_integer(reader, &fields[DELAY], 0)};
    if (context.switch_delay < 0 || context.switch_delay > TTG_MAX_CYCLE_NS)
        ttg_refuse(reader, "%s must be from 0 to the limit of %lld ns", fields[DELAY].key,
                   (long long)TTG_MAX_CYCLE_NS);
    read_items(&context, "node", nodes, read_node);
    read_items(&context, "link", links, read_link);
    read_items(&context, "message", messages, read_message);
    msgpack_object_array rc = ttg_read_list(reader, &fields[RC_MESSAGES], TTG_MAX_MESSAGES);
    problem->rc_messages = TTG_NEW(&problem->arena, ttg_message, rc.size);
    if (ttg_reader_check(reader, problem->rc_messages) && rc.size > 0)
        read_items(&context, "RC message", rc, read_rc_message);
    if (reader->status == TTG_OK)
        *(ttg_problem **)result = problem;
    else
        ttg_problem_free(problem);
}

ttg_status ttg_problem_parse(const void *bytes, size_t size, ttg_problem **problem,
                             ttg_error **error) {
    *problem = NULL;
    return ttg_walk_bytes(bytes, size, walk_problem, problem, error);
}

ttg_status ttg_problem_read(const char *path, ttg_problem **problem, ttg_error **error) {
    *problem = NULL;
    return ttg_walk_file(path, walk_problem, problem, error);
}
