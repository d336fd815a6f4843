/* TSNBench's scenarios: a NetworkX node-link graph (.top) and a map of streams (.pat). */
#include <string.h>

#include "format/text.h"
#include "import/formats/readers.h"
#include "import/quantity.h"

/* NetworkX has used both names. */
static const msgpack_object *links_of(const msgpack_object *top) {
    return ttg_member(top, "links") ? ttg_member(top, "links") : ttg_member(top, "edges");
}

bool ttg_is_tsnbench_topology(const msgpack_object *top) {
    const msgpack_object *nodes = ttg_member(top, "nodes");
    return !ttg_member(top, "format") && links_of(top) && nodes &&
           nodes->type == MSGPACK_OBJECT_ARRAY && nodes->via.array.size > 0 &&
           ttg_member(nodes->via.array.ptr, "id");
}

bool ttg_is_tsnbench_streams(const msgpack_object *top) {
    for (uint32_t i = 0; top->type == MSGPACK_OBJECT_MAP && i < top->via.map.size; i++) {
        const msgpack_object *stream = &top->via.map.ptr[i].val;
        if (ttg_member(stream, "cycle_time_ns") || ttg_member(stream, "sources"))
            return !ttg_member(top, "format");
    }
    return false;
}

/* A string or a number, as text. */
static const char *text_of(ttg_builder *builder, const msgpack_object *value) {
    ttg_digits room;
    const char *number = value ? ttg_number_text(value, &room) : NULL;
    if (number)
        return ttg_builder_text(builder, "%s", number);
    if (value && value->type == MSGPACK_OBJECT_STR &&
        ttg_text_is_utf8(value->via.str.ptr, value->via.str.size))
        return ttg_builder_text(builder, "%.*s", (int)value->via.str.size, value->via.str.ptr);
    ttg_reject(builder, value ? "this must be a string or a number" : "this is missing; add it");
    return "";
}

/* Moves the place to the key. */
static const msgpack_object *field(ttg_builder *builder, const msgpack_object *map,
                                   const char *key) {
    builder->place.item = key;
    return ttg_member(map, key);
}

static int64_t figure(ttg_builder *builder, const msgpack_object *map, const char *key,
                      ttg_dimension dimension, bool required) {
    const msgpack_object *value = field(builder, map, key);
    const char *unit = dimension == TTG_TIME ? "ns" : dimension == TTG_SPEED ? "Mbit/s" : "bytes";
    int64_t number =
        value ? ttg_read_figure(builder, text_of(builder, value), dimension, unit) : TTG_ABSENT;
    if (required && number == TTG_ABSENT)
        ttg_reject(builder, "this is missing; add it");
    return number;
}

static msgpack_object_array list(ttg_builder *builder, const msgpack_object *value) {
    if (value && value->type == MSGPACK_OBJECT_ARRAY)
        return value->via.array;
    ttg_reject(builder, "this must be a list");
    return (msgpack_object_array){0};
}

static bool flag(ttg_builder *builder, const msgpack_object *map, const char *key) {
    const msgpack_object *value = field(builder, map, key);
    if (value && value->type != MSGPACK_OBJECT_BOOLEAN)
        ttg_reject(builder, "this must be true or false");
    return value && value->type == MSGPACK_OBJECT_BOOLEAN && value->via.boolean;
}

static int node_of(ttg_builder *builder, const msgpack_object *name) {
    return ttg_builder_known_node(builder, text_of(builder, name));
}

/* `known` has each key that is read between bars. */
static void ignore_others(ttg_builder *builder, const msgpack_object *map, const char *owner,
                          const char *known) {
    for (uint32_t i = 0; map->type == MSGPACK_OBJECT_MAP && i < map->via.map.size; i++) {
        const char *key = text_of(builder, &map->via.map.ptr[i].key);
        if (!strstr(known, ttg_builder_text(builder, "|%s|", key)))
            ttg_ignore(builder, owner, key);
    }
}

static void read_node(ttg_builder *builder, const msgpack_object *map) {
    ttg_role role = flag(builder, map, "is_switch") ? TTG_ROLE_SWITCH
                    : ttg_member(map, "is_switch")  ? TTG_ROLE_ENDPOINT
                                                    : TTG_ROLE_UNSTATED;
    int node = ttg_builder_declare_node(builder, text_of(builder, field(builder, map, "id")), role);
    ttg_builder_delay_node(builder, node,
                           figure(builder, map, "processing_delay_ns", TTG_TIME, false));
    if (ttg_member(map, "fwd_header_b"))
        ttg_note(builder, "cut-through switches (fwd_header_b) are scheduled as store and forward");
    ignore_others(builder, map, "keys of nodes", "|id|is_switch|processing_delay_ns|fwd_header_b|");
}

static void read_link(ttg_builder *builder, const msgpack_object *map, ttg_way way) {
    ttg_link link = {0};
    link.from = node_of(builder, field(builder, map, "source"));
    link.to = node_of(builder, field(builder, map, "target"));
    link.speed_mbps = figure(builder, map, "link_speed_mbps", TTG_SPEED, false);
    link.delay = ttg_max(0, figure(builder, map, "propagation_delay_ns", TTG_TIME, false));
    builder->place.item = NULL;
    if (ttg_builder_find_link(builder, link.from, link.to) >= 0)
        ttg_note_here(builder,
                      "ignored, as an earlier link joins the same nodes in this direction");
    else
        ttg_builder_add_link(builder, link, way);
    ignore_others(builder, map, "keys of links",
                  "|source|target|link_speed_mbps|propagation_delay_ns|");
}

void ttg_read_tsnbench_topology(ttg_builder *builder, const msgpack_object *top) {
    ttg_note(builder, "read as a TSNBench topology");
    bool directed = !ttg_member(top, "directed") || flag(builder, top, "directed");
    msgpack_object_array nodes = list(builder, field(builder, top, "nodes"));
    builder->place.item = "links";
    msgpack_object_array links = list(builder, links_of(top));
    ignore_others(builder, top, "keys", "|directed|nodes|links|edges|");
    for (uint32_t n = 0; n < nodes.size && ttg_builder_ok(builder); n++) {
        builder->place = (ttg_place){builder->place.file, "node", (int)n + 1, NULL};
        read_node(builder, &nodes.ptr[n]);
    }
    for (uint32_t l = 0; l < links.size && ttg_builder_ok(builder); l++) {
        builder->place = (ttg_place){builder->place.file, "link", (int)l + 1, NULL};
        read_link(builder, &links.ptr[l], directed ? TTG_WAY_ONE : TTG_WAY_BOTH);
    }
}

/* Each hop is [from, to, the link's key]. */
static void read_route(ttg_builder *builder, const msgpack_object *route,
                       ttg_builder_message *message) {
    msgpack_object_array hops = list(builder, route);
    for (uint32_t h = 0; h < hops.size && ttg_builder_ok(builder); h++) {
        msgpack_object_array hop = list(builder, &hops.ptr[h]);
        if (hop.size < 2) {
            ttg_reject(builder, "each hop must list its two nodes");
            return;
        }
        int at = node_of(builder, &hop.ptr[0]);
        ttg_builder_add_hop(builder, message, &at, node_of(builder, &hop.ptr[1]));
    }
}

static void read_stream(ttg_builder *builder, const msgpack_object *map,
                        ttg_builder_message *message) {
    msgpack_object_array sources = list(builder, field(builder, map, "sources"));
    if (sources.size == 1)
        message->source = node_of(builder, sources.ptr);
    else
        ttg_reject(builder, "a message has one source; make a stream for each");
    msgpack_object_array destinations = list(builder, field(builder, map, "destinations"));
    for (uint32_t d = 0; d < destinations.size && ttg_builder_ok(builder); d++)
        ttg_builder_add_destination(builder, message, node_of(builder, &destinations.ptr[d]));
    message->period = figure(builder, map, "cycle_time_ns", TTG_TIME, true);
    message->wire_bytes =
        ttg_bytes_on_wire(TTG_SIZE_FRAME, figure(builder, map, "frame_size_b", TTG_SIZE, true));
    message->max_latency = figure(builder, map, "max_latency_ns", TTG_TIME, false);
    message->deadline = figure(builder, map, "deadline_ns", TTG_TIME, false);
    ttg_builder_cap_deadline(builder, message);
    if (figure(builder, map, "redundancy", TTG_SIZE, false) > 1)
        ttg_note(builder, "streams with a redundancy above 1 are sent on a single route");
    if (field(builder, map, "route") && ttg_builder_keeps_routes(builder))
        read_route(builder, ttg_member(map, "route"), message);
    ignore_others(builder, map, "keys of streams",
                  "|sources|destinations|cycle_time_ns|frame_size_b|max_latency_ns|deadline_ns|"
                  "redundancy|route|");
}

void ttg_read_tsnbench_streams(ttg_builder *builder, const msgpack_object *top) {
    ttg_note(builder, "read as TSNBench streams: frame_size_b is the frame's size, max_latency_ns "
                      "counts from sending and deadline_ns from the start of the period");
    for (uint32_t s = 0; s < top->via.map.size && ttg_builder_has_network(builder); s++) {
        const msgpack_object_kv *stream = &top->via.map.ptr[s];
        builder->place = (ttg_place){builder->place.file, "stream", (int)s + 1, NULL};
        ttg_builder_message *message =
            ttg_builder_add_message(builder, text_of(builder, &stream->key));
        if (!message)
            return;
        read_stream(builder, &stream->val, message);
    }
}
