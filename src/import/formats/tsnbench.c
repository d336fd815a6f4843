/* TSNBench's scenarios: a NetworkX node-link graph (.top) and a map of streams (.pat). */
#include "import/formats/members.h"
#include "import/formats/readers.h"
#include "import/quantity.h"

/* NetworkX has used both names. */
static const msgpack_object *links_of(const msgpack_object *top) {
    return ttg_member(top, "links") ? ttg_member(top, "links") : ttg_member(top, "edges");
}

static const msgpack_object *first_of(const msgpack_object *list) {
    bool filled = list && list->type == MSGPACK_OBJECT_ARRAY && list->via.array.size > 0;
    return filled ? list->via.array.ptr : NULL;
}

/* Any drawing tool's graph has nodes and links, so one of TSNBench's own keys must show too. */
bool ttg_is_tsnbench_topology(const msgpack_object *top) {
    const msgpack_object *node = first_of(ttg_member(top, "nodes")),
                         *link = first_of(links_of(top));
    return ttg_member(node, "id") && ttg_member(link, "source") &&
           (ttg_member(node, "is_switch") || ttg_member(link, "link_speed_mbps"));
}

bool ttg_is_tsnbench_streams(const msgpack_object *top) {
    for (uint32_t i = 0; top->type == MSGPACK_OBJECT_MAP && i < top->via.map.size; i++) {
        const msgpack_object *stream = &top->via.map.ptr[i].val;
        if (ttg_member(stream, "cycle_time_ns") || ttg_member(stream, "frame_size_b"))
            return true;
    }
    return false;
}

static int64_t figure(ttg_builder *builder, const msgpack_object *map, const char *key,
                      ttg_dimension dimension, bool required) {
    const msgpack_object *value = ttg_visit_member(builder, map, key);
    const char *unit = dimension == TTG_TIME ? "ns" : dimension == TTG_SPEED ? "Mbit/s" : "bytes";
    int64_t number = value
                         ? ttg_read_figure(builder, ttg_value_text(builder, value), dimension, unit)
                         : TTG_ABSENT;
    if (required && number == TTG_ABSENT)
        ttg_reject(builder, "this is missing; add it");
    return number;
}

static bool flag(ttg_builder *builder, const msgpack_object *map, const char *key) {
    const msgpack_object *value = ttg_visit_member(builder, map, key);
    if (value && value->type != MSGPACK_OBJECT_BOOLEAN)
        ttg_reject(builder, "this must be true or false");
    return value && value->type == MSGPACK_OBJECT_BOOLEAN && value->via.boolean;
}

static void read_node(ttg_builder *builder, const msgpack_object *map) {
    ttg_node_role role = flag(builder, map, "is_switch") ? TTG_ROLE_SWITCH
                         : ttg_member(map, "is_switch")  ? TTG_ROLE_ENDPOINT
                                                         : TTG_ROLE_UNSTATED;
    int node = ttg_builder_declare_node(
        builder, ttg_value_text(builder, ttg_visit_member(builder, map, "id")), role);
    ttg_builder_delay_node(builder, node,
                           figure(builder, map, "processing_delay_ns", TTG_TIME, false));
    int64_t header = figure(builder, map, "fwd_header_b", TTG_SIZE, false);
    if (node >= 0 && header != TTG_ABSENT) {
        builder->nodes.items[node].node.cut_through_bytes = ttg_max(1, header);
        ttg_note(builder, "switches with fwd_header_b cut through; --store-and-forward has them "
                          "store and forward");
    }
    ttg_leave_members(builder, map, "keys of nodes",
                      "id|is switch|processing delay ns|fwd header b");
}

static void read_link(ttg_builder *builder, const msgpack_object *map, ttg_way way) {
    ttg_link link = {0};
    link.from = ttg_value_node(builder, ttg_visit_member(builder, map, "source"));
    link.to = ttg_value_node(builder, ttg_visit_member(builder, map, "target"));
    link.speed_mbps = figure(builder, map, "link_speed_mbps", TTG_SPEED, false);
    link.delay = ttg_max(0, figure(builder, map, "propagation_delay_ns", TTG_TIME, false));
    builder->place.item = NULL;
    if (ttg_builder_find_link(builder, link.from, link.to) >= 0)
        ttg_note_here(builder,
                      "ignored, as an earlier link joins the same nodes in this direction");
    else
        ttg_builder_add_link(builder, link, way, NULL);
    ttg_leave_members(builder, map, "keys of links",
                      "source|target|link speed mbps|propagation delay ns");
}

void ttg_read_tsnbench_topology(ttg_builder *builder, const msgpack_object *top) {
    ttg_note(builder, "read as a TSNBench topology");
    bool directed = !ttg_member(top, "directed") || flag(builder, top, "directed");
    msgpack_object_array nodes = ttg_value_list(builder, ttg_visit_member(builder, top, "nodes"));
    builder->place.item = "links";
    msgpack_object_array links = ttg_value_list(builder, links_of(top));
    ttg_leave_members(builder, top, "keys", "directed|nodes|links|edges");
    for (uint32_t n = 0; n < nodes.size && ttg_builder_ok(builder); n++) {
        ttg_builder_move(builder, "node", (int)n + 1);
        read_node(builder, &nodes.ptr[n]);
    }
    for (uint32_t l = 0; l < links.size && ttg_builder_ok(builder); l++) {
        ttg_builder_move(builder, "link", (int)l + 1);
        read_link(builder, &links.ptr[l], directed ? TTG_WAY_ONE : TTG_WAY_BOTH);
    }
}

/* Each hop is [from, to, the link's key]. */
static void read_route(ttg_builder *builder, const msgpack_object *route,
                       ttg_builder_message *message) {
    msgpack_object_array hops = ttg_value_list(builder, route);
    for (uint32_t h = 0; h < hops.size && ttg_builder_ok(builder); h++) {
        msgpack_object_array hop = ttg_value_list(builder, &hops.ptr[h]);
        if (hop.size < 2) {
            ttg_reject(builder, "each hop must list its two nodes");
            return;
        }
        int at = ttg_value_node(builder, &hop.ptr[0]);
        ttg_builder_add_hop(builder, message, &at, ttg_value_node(builder, &hop.ptr[1]));
    }
}

static void read_stream(ttg_builder *builder, const msgpack_object *map,
                        ttg_builder_message *message) {
    msgpack_object_array sources =
        ttg_value_list(builder, ttg_visit_member(builder, map, "sources"));
    if (sources.size == 1)
        message->source = ttg_value_node(builder, sources.ptr);
    else
        ttg_reject(builder, "a message has one source; make a stream for each");
    msgpack_object_array destinations =
        ttg_value_list(builder, ttg_visit_member(builder, map, "destinations"));
    for (uint32_t d = 0; d < destinations.size && ttg_builder_ok(builder); d++)
        ttg_builder_add_destination(builder, message,
                                    ttg_value_node(builder, &destinations.ptr[d]));
    message->period = figure(builder, map, "cycle_time_ns", TTG_TIME, true);
    message->wire_bytes =
        ttg_bytes_on_wire(TTG_SIZE_FRAME, figure(builder, map, "frame_size_b", TTG_SIZE, true));
    message->max_latency = figure(builder, map, "max_latency_ns", TTG_TIME, false);
    message->deadline = figure(builder, map, "deadline_ns", TTG_TIME, false);
    ttg_builder_cap_deadline(builder, message);
    if (ttg_visit_member(builder, map, "redundancy"))
        message->redundancy.copies = (int)ttg_max(
            0, ttg_read_count(builder, ttg_value_text(builder, ttg_member(map, "redundancy")), 0,
                              TTG_MAX_COPIES));
    if (ttg_visit_member(builder, map, "route") && ttg_builder_keeps_routes(builder))
        read_route(builder, ttg_member(map, "route"), message);
    ttg_leave_members(builder, map, "keys of streams",
                      "sources|destinations|cycle time ns|frame size b|max latency ns|deadline ns|"
                      "redundancy|route");
}

void ttg_read_tsnbench_streams(ttg_builder *builder, const msgpack_object *top) {
    ttg_note(builder, "read as TSNBench streams: frame_size_b is the frame's size, max_latency_ns "
                      "counts from sending, deadline_ns from the start of the period, and "
                      "redundancy is the number of copies");
    for (uint32_t s = 0; s < top->via.map.size && ttg_builder_has_network(builder); s++) {
        const msgpack_object_kv *stream = &top->via.map.ptr[s];
        ttg_builder_move(builder, "stream", (int)s + 1);
        ttg_builder_message *message =
            ttg_builder_add_message(builder, ttg_value_text(builder, &stream->key));
        if (!message)
            return;
        read_stream(builder, &stream->val, message);
    }
}
