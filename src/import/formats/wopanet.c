/* AFDX networks in the XML of WOPANet: stations, switches, links, and flows with their targets.
 * What an element leaves out comes from the file's DTD, and then from <network>. */
#include <string.h>

#include "import/formats/readers.h"
#include "import/phrase.h"
#include "import/planes.h"
#include "import/quantity.h"
#include "import/traffic_class.h"
#include "model/limits.h"

#define LEAST_WIRE_BYTES 84
#define CAPACITY "transmission capacity"
#define PLANE "plane|network|channel|redundancy"

typedef struct {
    ttg_builder *builder;
    xmlNode *network; /* may be NULL */
    int *arrivals;    /* by node: how many targets of the flow at hand end there */
} wopanet;

static const char *attribute(const wopanet *net, xmlNode *element, const char *names) {
    const char *usual = ttg_xml_attribute(net->builder, net->network, names);
    const char *own = ttg_xml_attribute(net->builder, element, names);
    return *own ? own : usual;
}

static const char *require(ttg_builder *builder, const xmlNode *element, const char *value) {
    if (!*value)
        ttg_reject(builder, "<%s> needs this attribute; add it", (const char *)element->name);
    return value;
}

/* An attribute that says which element this is has no default. */
static const char *identifier(ttg_builder *builder, xmlNode *element, const char *name) {
    return require(builder, element, ttg_xml_attribute(builder, element, name));
}

static int64_t figure(const wopanet *net, xmlNode *element, const char *names,
                      ttg_dimension dimension, const char *unit) {
    const char *text = attribute(net, element, names);
    int digits = (int)strspn(text, "0123456789.");
    /* Here b is a bit and k a thousand, as the tools that read this format have it. */
    const char *rest = ttg_skip_spaces(text + digits), *prefix = strchr("kMG", *rest);
    const char *letter = rest + (*rest && prefix);
    if (dimension == TTG_SIZE && digits > 0 && (!strcmp(letter, "b") || !strcmp(letter, "B")))
        text = ttg_builder_text(net->builder, "%.*se%d %s", digits, text,
                                letter == rest ? 0
                                : *rest == 'k' ? 3
                                : *rest == 'M' ? 6
                                               : 9,
                                *letter == 'b' ? "bits" : "bytes");
    return ttg_read_figure(net->builder, text, dimension, unit);
}

static int64_t own_speed(ttg_builder *builder, xmlNode *element, const char *name) {
    return ttg_read_figure(builder, ttg_xml_attribute(builder, element, name), TTG_SPEED, "bit/s");
}

static const char *read_plane(ttg_builder *builder, xmlNode *element) {
    const char *text = ttg_xml_attribute(builder, element, PLANE);
    return ttg_is_one_of(text, "default") ? NULL : ttg_read_network_plane(builder, text);
}

static void read_node(wopanet *net, xmlNode *element) {
    ttg_builder *builder = net->builder;
    bool is_switch = ttg_xml_is(element, "switch");
    int n = ttg_builder_declare_node(builder, identifier(builder, element, "name"),
                                     is_switch ? TTG_ROLE_SWITCH : TTG_ROLE_ENDPOINT);
    if (n < 0)
        return;
    ttg_builder_node *listed = &builder->nodes.items[n];
    listed->port_speed = own_speed(builder, element, CAPACITY);
    if (listed->port_speed == TTG_ABSENT)
        listed->port_speed = own_speed(builder, element, "service rate");
    const char *names[] = {"tech latency", "service latency"}, *latency = "";
    for (int i = 0; i < 4; i++) {
        const char *text = ttg_xml_attribute(builder, i < 2 ? element : net->network, names[i % 2]);
        latency = *latency || (i >= 2 && !is_switch) ? latency : text;
    }
    builder->place.item = NULL;
    ttg_builder_delay_node(builder, n, ttg_read_figure(builder, latency, TTG_TIME, "us"));
    if (!is_switch) {
        ttg_xml_attribute(builder, element, PLANE); /* its links say the same */
        return;
    }
    listed->node.plane = read_plane(builder, element);
    listed->cuts_through =
        ttg_is_one_of(attribute(net, element, "switching technique"), "cut through");
}

static const char *read_port(ttg_builder *builder, xmlNode *element, const char *name) {
    const char *port = ttg_xml_attribute(builder, element, name);
    return *port ? port : NULL;
}

/* A link without a capacity has that of its slower end, or else the network's. */
static void read_link(wopanet *net, xmlNode *element) {
    ttg_builder *builder = net->builder;
    ttg_link link = {0};
    link.from = ttg_builder_known_node(builder, identifier(builder, element, "from"));
    link.to = ttg_builder_known_node(builder, identifier(builder, element, "to"));
    link.from_port = read_port(builder, element, "from port");
    link.to_port = read_port(builder, element, "to port");
    link.delay = ttg_max(0, figure(net, element, "propagation delay|delay", TTG_TIME, ""));
    int64_t usual = own_speed(builder, net->network, CAPACITY);
    link.speed_mbps = ttg_stricter(own_speed(builder, element, CAPACITY),
                                   own_speed(builder, element, "service rate"));
    if (link.speed_mbps == TTG_ABSENT && ttg_builder_ok(builder)) {
        int64_t ends = ttg_stricter(builder->nodes.items[link.from].port_speed,
                                    builder->nodes.items[link.to].port_speed);
        link.speed_mbps = ends != TTG_ABSENT ? ends : usual;
        ttg_note(builder, "a link without a capacity has that of its slower end, or the network's");
    }
    ttg_builder_add_link(builder, link, TTG_WAY_UNSTATED, read_plane(builder, element));
}

/* A target without a name is the end of its path. */
static int read_target(ttg_builder *builder, xmlNode *target, ttg_builder_message *message) {
    const char *last = "";
    int at = message->source;
    TTG_XML_EACH (builder, path, target, "path") {
        last = identifier(builder, path, "node");
        if (ttg_builder_keeps_routes(builder))
            ttg_builder_add_hop(builder, message, &at, ttg_builder_known_node(builder, last));
        ttg_xml_leave(builder, path);
    }
    ttg_xml_enter(builder, target);
    if (ttg_is_one_of(ttg_xml_attribute(builder, target, PLANE), "a b|both"))
        ttg_reject(builder, "a path is on one plane; move this attribute to the <flow>");
    const char *name = ttg_xml_attribute(builder, target, "name");
    /* Some files name the path ("p0") and not the station. */
    if (ttg_builder_find_node(builder, name) < 0 && *last) {
        ttg_note(builder, "a target that names no node is the last node of its path");
        name = last;
    }
    int destination = ttg_builder_known_node(builder, name);
    if (at != message->source)
        ttg_builder_add_hop(builder, message, &at, destination);
    ttg_xml_leave(builder, target);
    return destination;
}

/* A station that is the target of several paths gets a copy over each. */
static void read_targets(wopanet *net, xmlNode *flow, ttg_builder_message *message) {
    ttg_builder *builder = net->builder;
    TTG_XML_EACH (builder, target, flow, "target") {
        int node = read_target(builder, target, message);
        if (node >= 0 && net->arrivals[node]++ == 0)
            ttg_builder_add_destination(builder, message, node);
    }
    ttg_xml_enter(builder, flow);
    int paths = message->destinations.count ? net->arrivals[message->destinations.items[0]] : 1;
    for (int d = 0; d < message->destinations.count; d++) {
        if (net->arrivals[message->destinations.items[d]] != paths ||
            (paths > 1 && message->redundancy.copies && message->redundancy.copies != paths))
            ttg_reject(builder, "list each target once, or once for each copy of the flow");
        net->arrivals[message->destinations.items[d]] = 0;
    }
    if (paths > 1)
        message->redundancy.copies = paths;
}

/* TTG_ABSENT where the flow gives no size. */
static int64_t read_wire_bytes(const wopanet *net, xmlNode *flow) {
    int64_t overhead = figure(net, flow, "overhead", TTG_SIZE, "bytes");
    int64_t packet = figure(net, flow, "maximum packet size", TTG_SIZE, "bytes");
    int64_t payload = figure(net, flow, "max payload", TTG_SIZE, "bytes");
    if (payload == TTG_ABSENT)
        return packet > 0 ? packet : TTG_ABSENT;
    if (overhead != TTG_ABSENT)
        return ttg_max(LEAST_WIRE_BYTES, payload + overhead);
    ttg_note(net->builder,
             "the network states no overhead, so Ethernet's 38 bytes are added to payloads");
    return ttg_bytes_on_wire(TTG_SIZE_PAYLOAD, payload);
}

/* Frames of L bytes at the rate r are L / r apart, and a burst of b bytes lets (b - L) / L of them
 * come early. The gap is rounded down and the jitter up, so no behaviour is lost. */
static void read_leaky_bucket(const wopanet *net, xmlNode *flow, ttg_builder_message *message) {
    ttg_builder *builder = net->builder;
    int64_t burst = figure(net, flow, "lb burst", TTG_SIZE, "bytes");
    int64_t rate = figure(net, flow, "lb rate", TTG_RATE, "bit/s");
    if (message->wire_bytes == TTG_ABSENT)
        message->wire_bytes = burst;
    int64_t frame = ttg_mul(message->wire_bytes, 8000000000);
    int64_t early = ttg_mul(ttg_max(0, burst - message->wire_bytes), 8000000000);
    builder->place.item = NULL;
    if (burst <= 0 || rate <= 0 || frame == INT64_MAX || early == INT64_MAX) {
        ttg_reject(builder, "a leaky bucket needs an lb-burst up to 1 GB and an lb-rate above 0");
        return;
    }
    ttg_note(builder, "a leaky-bucket flow is an RC message of full-size frames, with the BAG that "
                      "gives its rate and the jitter that gives its burst");
    message->period = frame / rate;
    message->jitter = ttg_max(0, message->jitter) + ttg_ceil_div(early, rate);
}

static void read_traffic(const wopanet *net, xmlNode *flow, ttg_builder_message *message,
                         bool is_bucket) {
    ttg_builder *builder = net->builder;
    message->jitter = figure(net, flow, "jitter", TTG_TIME, "ms");
    message->wire_bytes = read_wire_bytes(net, flow);
    if (is_bucket) {
        read_leaky_bucket(net, flow, message);
    } else {
        builder->place.item = "max-payload";
        if (message->wire_bytes == TTG_ABSENT)
            require(builder, flow, "");
        message->period = figure(net, flow, "period|bag", TTG_PERIOD, "ms");
        builder->place.item = "period";
        if (message->period == TTG_ABSENT)
            require(builder, flow, "");
    }
    if (!message->rc && message->jitter != TTG_ABSENT)
        ttg_note(builder, "ignored the jitter of time-triggered messages, which have none");
    message->release = figure(net, flow, "offset|release", TTG_TIME, "ms");
    message->deadline = figure(net, flow, "deadline", TTG_TIME, "ms");
    ttg_builder_cap_deadline(builder, message);
    message->max_latency = figure(net, flow, "max latency|latency", TTG_TIME, "");
    message->max_skew = figure(net, flow, "max skew|skew max|skew", TTG_TIME, "");
    message->redundancy =
        ttg_read_redundancy(builder, attribute(net, flow, PLANE "|planes|networks|copies"));
    message->vl_id = ttg_parse_vl_id(ttg_xml_attribute(builder, flow, "vl id|vl|id|number"), false);
}

static void read_flow(wopanet *net, xmlNode *flow) {
    ttg_builder *builder = net->builder;
    const char *priority = attribute(net, flow, "priority");
    const char *stated = attribute(net, flow, "traffic class|class");
    const char *name = *stated ? stated : priority;
    ttg_traffic_class traffic = ttg_choose_traffic(builder, name);
    bool is_bucket = ttg_is_one_of(attribute(net, flow, "arrival curve"), "leaky bucket") ||
                     *attribute(net, flow, "lb rate");
    ttg_builder_message *message =
        ttg_builder_add_message(builder, identifier(builder, flow, "name"));
    if (!message)
        return;
    message->rc = is_bucket || traffic == TTG_TRAFFIC_RC;
    if (message->rc)
        message->priority = ttg_read_priority(builder, priority);
    else if (traffic == TTG_TRAFFIC_UNSTATED)
        ttg_note(builder, "periodic flows are taken as time-triggered; --rc all makes them RC "
                          "messages, and --rc Low those of that priority");
    message->source = ttg_builder_known_node(builder, identifier(builder, flow, "source"));
    read_traffic(net, flow, message, is_bucket);
    read_targets(net, flow, message);
    if (traffic == TTG_TRAFFIC_BE)
        builder->best_effort_wire_bytes =
            ttg_max(builder->best_effort_wire_bytes, message->wire_bytes);
    if (traffic == TTG_TRAFFIC_BE || traffic == TTG_TRAFFIC_LEFT_OUT) {
        ttg_ignore(builder, "the messages of class", name);
        ttg_builder_drop_message(builder);
    }
}

bool ttg_is_wopanet(const xmlNode *root) {
    for (const xmlNode *node = root->children; node; node = node->next)
        if (ttg_xml_is(node, "station") || (ttg_xml_is(root, "elements") &&
                                            (ttg_xml_is(node, "flow") || ttg_xml_is(node, "link"))))
            return true;
    return false;
}

void ttg_read_wopanet(ttg_builder *builder, xmlNode *root) {
    /* In this order, whatever the file's. */
    static const struct {
        const char *name;
        void (*read)(wopanet *net, xmlNode *element);
    } elements[] = {
        {"station", read_node}, {"switch", read_node}, {"link", read_link}, {"flow", read_flow}};
    ttg_note(builder,
             "read as AFDX XML: bare periods and deadlines are in ms, switch latencies in us "
             "and capacities in bit/s; a deadline counts from the start of the period; a "
             "frame takes max-payload plus the network's overhead on the wire, and at least "
             "%d bytes",
             LEAST_WIRE_BYTES);
    wopanet net = {builder, ttg_xml_next(builder, root->children, "network"),
                   TTG_NEW(&builder->arena, int, TTG_MAX_NODES)};
    if (net.network && ttg_xml_next(builder, net.network->next, "network"))
        ttg_reject(builder, "a file has one <network>; remove this one");
    for (int e = 0; e < TTG_COUNT(elements); e++)
        TTG_XML_EACH (builder, element, root, elements[e].name) {
            elements[e].read(&net, element);
            ttg_xml_leave(builder, element);
        }
    if (net.network && builder->messages.count > 0)
        ttg_xml_leave(builder, net.network);
    ttg_xml_leave(builder, root);
}
