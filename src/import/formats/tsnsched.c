/* The input.json of TSNsched: devices, switches with their ports, and flows with their hops. A
 * figure is in us, bytes or bytes per us, unless a key beside it names another unit. */
#include <string.h>

#include "format/text.h"
#include "import/formats/members.h"
#include "import/formats/readers.h"
#include "import/phrase.h"
#include "import/quantity.h"
#include "model/limits.h"

typedef struct {
    ttg_builder *builder;
    const msgpack_object **maps; /* by node: its entry, which holds its defaults */
} scenario;

/* A key of an item, or else of the node that it belongs to. */
typedef struct {
    const msgpack_object *map;
    const char *key;
} setting;

static setting find_setting(ttg_builder *builder, const msgpack_object *own,
                            const msgpack_object *node, const char *key) {
    if (ttg_member(own, key))
        return (setting){own, key};
    return (setting){node, ttg_builder_text(builder, "default%c%s", *key - 'a' + 'A', key + 1)};
}

static const char *text_beside(ttg_builder *builder, setting found, const char *suffix,
                               const char *fallback) {
    const msgpack_object *value =
        ttg_visit_member(builder, found.map, ttg_builder_text(builder, "%s%s", found.key, suffix));
    return value ? ttg_value_text(builder, value) : fallback;
}

static int64_t read_figure(ttg_builder *builder, setting found, ttg_dimension dimension) {
    const char *unit = text_beside(builder, found, "Unit", dimension == TTG_TIME ? "us" : "bytes");
    const char *text = text_beside(builder, found, "", NULL);
    return text ? ttg_read_figure(builder, ttg_builder_text(builder, "%s %s", text, unit),
                                  dimension, "")
                : TTG_ABSENT;
}

static int64_t read_speed(ttg_builder *builder, setting found) {
    const char *size = text_beside(builder, found, "SizeUnit", "byte");
    const char *time = text_beside(builder, found, "TimeUnit", "us");
    const char *text = text_beside(builder, found, "", NULL);
    if (!text)
        return TTG_ABSENT;
    const char *prefixes = "kmg", *prefix = *size ? strchr(prefixes, ttg_lower_case(*size)) : NULL;
    int scale = prefix ? 3 * (int)(prefix - prefixes + 1) : 0;
    const char *base = prefix ? size + 1 : size;
    base = ttg_skip_words(base, "ilo|ega|iga") ? base + 3 : base;
    int64_t bits = ttg_is_one_of(base, "byte|bytes") ? 8 : ttg_is_one_of(base, "bit|bits");
    int64_t span = ttg_read_figure(builder, ttg_builder_text(builder, "1 %s", time), TTG_TIME, "");
    int64_t amount; /* Mbit/s are thousandths of a bit per ns */
    if (bits && span > 0 && ttg_parse_decimal(text, scale + 3, &amount) && amount >= 0 &&
        amount < TTG_NEVER / bits && amount * bits % span == 0)
        return amount * bits / span;
    ttg_reject(builder, "%s %s per %s is no whole number of Mbit/s; check it and its units", text,
               size, time);
    return TTG_ABSENT;
}

/* A port, or for NULL the switch's defaults, gives the link from the switch to its neighbour. */
static void add_link(const scenario *file, int from, int to, const msgpack_object *port) {
    ttg_builder *builder = file->builder;
    const msgpack_object *usual = file->maps[from], *name = ttg_member(port, "name");
    ttg_link link = {.from = from, .to = to};
    link.speed_mbps = read_speed(builder, find_setting(builder, port, usual, "portSpeed"));
    link.delay = ttg_max(
        0, read_figure(builder, find_setting(builder, port, usual, "timeToTravel"), TTG_TIME));
    link.from_port = name ? ttg_value_text(builder, name) : NULL;
    int back = ttg_builder_find_link(builder, to, from);
    if (back >= 0) {
        link.to_port = builder->links.items[back].link.from_port;
        builder->links.items[back].link.to_port = link.from_port;
    }
    ttg_builder_add_link(builder, link, TTG_WAY_UNSTATED, NULL);
}

static void read_ports(const scenario *file, int node) {
    ttg_builder *builder = file->builder;
    const msgpack_object *list = ttg_visit_member(builder, file->maps[node], "ports");
    msgpack_object_array ports = list ? ttg_value_list(builder, list) : (msgpack_object_array){0};
    for (uint32_t p = 0; p < ports.size && ttg_builder_ok(builder); p++) {
        int to = ttg_value_node(builder, ttg_visit_member(builder, &ports.ptr[p], "connectsTo"));
        if (to == node || ttg_builder_find_link(builder, node, to) >= 0)
            ttg_note(builder, "ignored ports that lead to their own switch, or to a neighbour "
                              "that an earlier port leads to");
        else if (to >= 0)
            add_link(file, node, to, &ports.ptr[p]);
        ttg_leave_members(builder, &ports.ptr[p], "keys of ports",
                          "name|connects to|port speed|time to travel");
    }
}

/* TSNsched needs no port for a hop into a switch, so the hop itself may be all that shows a link.
 */
static void read_hop(const scenario *file, const msgpack_object *hop,
                     ttg_builder_message *message) {
    ttg_builder *builder = file->builder;
    int from = ttg_value_node(builder, ttg_visit_member(builder, hop, "currentNodeName"));
    int to = ttg_value_node(builder, ttg_visit_member(builder, hop, "nextNodeName"));
    if (!ttg_builder_ok(builder))
        return;
    bool leaves_switch = builder->nodes.items[from].role == TTG_ROLE_SWITCH;
    if (ttg_builder_find_link(builder, from, to) < 0 &&
        ttg_builder_find_link(builder, to, from) < 0) {
        ttg_note(builder, "a hop that no port covers is a link with its switch's defaults");
        add_link(file, leaves_switch ? from : to, leaves_switch ? to : from, NULL);
    }
    if (ttg_builder_keeps_routes(builder))
        ttg_builder_add_hop(builder, message, &from, to);
}

static void read_flow(const scenario *file, const msgpack_object *flow) {
    ttg_builder *builder = file->builder;
    ttg_builder_message *message = ttg_builder_add_message(
        builder, ttg_value_text(builder, ttg_visit_member(builder, flow, "name")));
    int source = ttg_value_node(builder, ttg_visit_member(builder, flow, "sourceDevice"));
    if (!ttg_builder_ok(builder))
        return;
    message->source = source;
    msgpack_object_array ends =
        ttg_value_list(builder, ttg_visit_member(builder, flow, "endDevices"));
    for (uint32_t d = 0; d < ends.size && ttg_builder_ok(builder); d++)
        ttg_builder_add_destination(builder, message, ttg_value_node(builder, &ends.ptr[d]));
    const msgpack_object *device = file->maps[source];
    message->period =
        read_figure(builder, find_setting(builder, flow, device, "packetPeriodicity"), TTG_TIME);
    message->wire_bytes =
        read_figure(builder, find_setting(builder, flow, device, "packetSize"), TTG_SIZE);
    if (message->period == TTG_ABSENT || message->wire_bytes == TTG_ABSENT)
        ttg_reject(builder, "a flow needs a packetPeriodicity and a packetSize, or its device the "
                            "defaults for them; add them");
    message->max_latency =
        read_figure(builder, find_setting(builder, flow, device, "hardConstraintTime"), TTG_TIME);
    message->release =
        read_figure(builder, find_setting(builder, flow, device, "firstSendingTime"), TTG_TIME);
    if (message->release > 0 && message->period > 0)
        message->release %= message->period;
    const msgpack_object *list = ttg_visit_member(builder, flow, "hops");
    msgpack_object_array hops = list ? ttg_value_list(builder, list) : (msgpack_object_array){0};
    for (uint32_t h = 0; h < hops.size && ttg_builder_ok(builder); h++)
        read_hop(file, &hops.ptr[h], message);
    ttg_leave_members(builder, flow, "keys of flows",
                      "name|type|source device|end devices|hops|packet periodicity|packet size|"
                      "hard constraint time|first sending time");
}

static void read_nodes(const scenario *file, const msgpack_object *top, const char *key,
                       const char *unit, ttg_node_role role) {
    ttg_builder *builder = file->builder;
    ttg_builder_move(builder, NULL, 0);
    msgpack_object_array nodes = ttg_value_list(builder, ttg_visit_member(builder, top, key));
    for (uint32_t i = 0; i < nodes.size && ttg_builder_ok(builder); i++) {
        ttg_builder_move(builder, unit, (int)i + 1);
        const char *name =
            ttg_value_text(builder, ttg_visit_member(builder, &nodes.ptr[i], "name"));
        int node = ttg_builder_declare_node(builder, name, role);
        if (node >= 0)
            file->maps[node] = &nodes.ptr[i];
        ttg_leave_members(builder, &nodes.ptr[i], ttg_builder_text(builder, "keys of %s", key),
                          "name|ports|default port speed|default time to travel|default packet "
                          "periodicity|default packet size|default hard constraint time|default "
                          "first sending time");
    }
}

const char *ttg_quote_tsnsched_keys(ttg_builder *builder, const char *text) {
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    if (!strstr(text, "sourceDevice:"))
        return text;
    char *json = TTG_NEW(&builder->arena, char, 2 * (int64_t)strlen(text) + 1), *end = json;
    for (bool in_string = false; json && *text;) {
        size_t word = in_string ? 0 : strspn(text, letters);
        bool is_key = word > 0 && *ttg_skip_spaces(text + word) == ':';
        size_t length = word ? word : 1 + (size_t)(in_string && *text == '\\' && text[1]);
        in_string ^= *text == '"';
        end = stpcpy(mempcpy(stpcpy(end, is_key ? "\"" : ""), text, length), is_key ? "\"" : "");
        text += length;
    }
    return json ? json : "";
}

bool ttg_is_tsnsched(const msgpack_object *top) {
    return ttg_member(top, "devices") && ttg_member(top, "switches") && ttg_member(top, "flows");
}

void ttg_read_tsnsched(ttg_builder *builder, const msgpack_object *top) {
    ttg_note(builder, "read as TSNsched's input: packetSize is the bytes on the wire, timeToTravel "
                      "a link's delay, hardConstraintTime a latency limit, and firstSendingTime "
                      "the release in the period");
    scenario file = {builder, TTG_NEW(&builder->arena, const msgpack_object *, TTG_MAX_NODES)};
    int first = builder->nodes.count;
    read_nodes(&file, top, "devices", "device", TTG_ROLE_ENDPOINT);
    read_nodes(&file, top, "switches", "switch", TTG_ROLE_SWITCH);
    for (int node = first; node < builder->nodes.count && ttg_builder_ok(builder); node++) {
        builder->place = builder->nodes.items[node].place;
        read_ports(&file, node);
    }
    ttg_builder_move(builder, NULL, 0);
    msgpack_object_array flows = ttg_value_list(builder, ttg_visit_member(builder, top, "flows"));
    for (uint32_t f = 0; f < flows.size && ttg_builder_ok(builder); f++) {
        ttg_builder_move(builder, "flow", (int)f + 1);
        read_flow(&file, &flows.ptr[f]);
    }
    ttg_leave_members(builder, top, "keys", "devices|switches|flows");
}
