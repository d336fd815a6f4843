/* AFDX networks in the XML of WoPANets: stations, switches, links, and flows with their targets. */
#include <libxml/parser.h>
#include <string.h>

#include "import/formats/readers.h"
#include "import/phrase.h"
#include "import/quantity.h"

#define LEAST_WIRE_BYTES 84

typedef struct {
    ttg_builder *builder;
    int64_t overhead, speed; /* the network's */
} network;

static bool is_element(const xmlNode *node, const char *name) {
    return node->type == XML_ELEMENT_NODE && xmlStrcasecmp(node->name, (const xmlChar *)name) == 0;
}

static void enter(ttg_builder *builder, const xmlNode *element) {
    builder->place = (ttg_place){builder->place.file, "line", (int)xmlGetLineNo(element), NULL};
}

/* Its trimmed value, or "". Asking for an attribute moves the place to it, and marks it as read. */
static const char *attribute(ttg_builder *builder, xmlNode *element, const char *name) {
    builder->place.item = name;
    for (xmlAttr *found = element->properties; found; found = found->next) {
        if (xmlStrcasecmp(found->name, (const xmlChar *)name) != 0)
            continue;
        found->_private = found;
        const xmlChar *value = found->children ? found->children->content : NULL;
        char *copy = value ? ttg_arena_string(&builder->arena, (const char *)value) : NULL;
        return copy ? ttg_trim(copy) : "";
    }
    return "";
}

static const char *required(ttg_builder *builder, xmlNode *element, const char *name) {
    const char *value = attribute(builder, element, name);
    if (!*value)
        ttg_reject(builder, "<%s> needs this attribute; add it", (const char *)element->name);
    return value;
}

/* Accounts for the attributes that were not read, and for children not called `child`. */
static void leave(ttg_builder *builder, const xmlNode *element, const char *child) {
    const char *owner =
        ttg_builder_text(builder, "attributes of <%s>", (const char *)element->name);
    for (const xmlAttr *found = element->properties; found; found = found->next)
        if (!found->_private)
            ttg_ignore(builder, owner, (const char *)found->name);
    for (const xmlNode *node = element->children; node; node = node->next)
        if (node->type == XML_ELEMENT_NODE && !is_element(node, child))
            ttg_ignore(builder, "elements", (const char *)node->name);
}

static int64_t read_speed(ttg_builder *builder, xmlNode *element) {
    return ttg_read_figure(builder, attribute(builder, element, "transmission-capacity"), TTG_SPEED,
                           "bit/s");
}

static void read_network(network *net, xmlNode *element) {
    net->speed = read_speed(net->builder, element);
    net->overhead = ttg_read_figure(net->builder, attribute(net->builder, element, "overhead"),
                                    TTG_SIZE, "bytes");
}

static void read_node(network *net, xmlNode *element) {
    ttg_builder *builder = net->builder;
    ttg_role role = is_element(element, "switch") ? TTG_ROLE_SWITCH : TTG_ROLE_ENDPOINT;
    int node = ttg_builder_declare_node(builder, required(builder, element, "name"), role);
    if (node < 0)
        return;
    builder->nodes.items[node].port_speed = read_speed(builder, element);
    if (role != TTG_ROLE_SWITCH)
        return;
    const char *latency = attribute(builder, element, "tech-latency");
    if (!*latency)
        latency = attribute(builder, element, "service-latency");
    ttg_builder_delay_node(builder, node, ttg_read_figure(builder, latency, TTG_TIME, "us"));
    if (ttg_is_one_of(attribute(builder, element, "switching-technique"), "cut through"))
        ttg_note(builder, "cut-through switches are scheduled as store and forward");
}

/* A link without a capacity has that of its slower end, or else the network's. */
static void read_link(network *net, xmlNode *element) {
    ttg_builder *builder = net->builder;
    ttg_link link = {0};
    link.from = ttg_builder_known_node(builder, required(builder, element, "from"));
    link.to = ttg_builder_known_node(builder, required(builder, element, "to"));
    link.speed_mbps = read_speed(builder, element);
    if (link.speed_mbps == TTG_ABSENT && ttg_builder_ok(builder)) {
        int64_t a = builder->nodes.items[link.from].port_speed;
        int64_t b = builder->nodes.items[link.to].port_speed;
        link.speed_mbps = ttg_min(a, b) != TTG_ABSENT   ? ttg_min(a, b)
                          : ttg_max(a, b) != TTG_ABSENT ? ttg_max(a, b)
                                                        : net->speed;
        ttg_note(builder, "a link without a capacity has that of its slower end, or the network's");
    }
    ttg_builder_add_link(builder, link, TTG_WAY_UNSTATED);
}

/* A target without a name is the end of its path. */
static void read_target(ttg_builder *builder, xmlNode *target, ttg_builder_message *message) {
    const char *last = "";
    int at = message->source;
    for (xmlNode *path = target->children; path; path = path->next) {
        if (!is_element(path, "path"))
            continue;
        enter(builder, path);
        last = required(builder, path, "node");
        if (ttg_builder_keeps_routes(builder))
            ttg_builder_add_hop(builder, message, &at, ttg_builder_known_node(builder, last));
        leave(builder, path, "");
    }
    enter(builder, target);
    const char *name = attribute(builder, target, "name");
    /* Some files name the path ("p0") and not the station. */
    if (ttg_builder_find_node(builder, name) < 0 && *last) {
        ttg_note(builder, "a target that names no node is the last node of its path");
        name = last;
    }
    int destination = ttg_builder_known_node(builder, name);
    ttg_builder_add_destination(builder, message, destination);
    if (at != message->source)
        ttg_builder_add_hop(builder, message, &at, destination);
    leave(builder, target, "path");
}

static int64_t read_wire_bytes(const network *net, xmlNode *flow) {
    ttg_builder *builder = net->builder;
    int64_t payload =
        ttg_read_figure(builder, required(builder, flow, "max-payload"), TTG_SIZE, "bytes");
    if (net->overhead != TTG_ABSENT)
        return ttg_max(LEAST_WIRE_BYTES, payload + net->overhead);
    ttg_note(builder,
             "the network states no overhead, so Ethernet's 38 bytes are added to payloads");
    return ttg_bytes_on_wire(TTG_SIZE_PAYLOAD, payload);
}

static void read_flow(network *net, xmlNode *flow) {
    ttg_builder *builder = net->builder;
    ttg_builder_message *message =
        ttg_builder_add_message(builder, required(builder, flow, "name"));
    if (!message)
        return;
    message->source = ttg_builder_known_node(builder, required(builder, flow, "source"));
    message->period = ttg_read_figure(builder, required(builder, flow, "period"), TTG_PERIOD, "ms");
    message->deadline =
        ttg_read_figure(builder, attribute(builder, flow, "deadline"), TTG_TIME, "ms");
    ttg_builder_cap_deadline(builder, message);
    message->wire_bytes = read_wire_bytes(net, flow);
    for (xmlNode *target = flow->children; target && ttg_builder_ok(builder); target = target->next)
        if (is_element(target, "target"))
            read_target(builder, target, message);
}

/* In this order, whatever the file's. */
static const struct {
    const char *name, *child;
    void (*read)(network *net, xmlNode *element);
} elements[] = {{"network", "", read_network},
                {"station", "", read_node},
                {"switch", "", read_node},
                {"link", "", read_link},
                {"flow", "target", read_flow}};

static void read_elements(ttg_builder *builder, xmlNode *root) {
    network net = {.builder = builder, .overhead = TTG_ABSENT, .speed = TTG_ABSENT};
    ttg_note(builder,
             "read as AFDX XML: bare periods and deadlines are in ms, switch latencies in us "
             "and capacities in bit/s; a deadline counts from the start of the period; a "
             "frame takes max-payload plus the network's overhead on the wire, and at least "
             "%d bytes",
             LEAST_WIRE_BYTES);
    for (int e = 0; e < TTG_COUNT(elements); e++)
        for (xmlNode *node = root->children; node && ttg_builder_ok(builder); node = node->next) {
            if (!is_element(node, elements[e].name))
                continue;
            node->_private = node;
            enter(builder, node);
            elements[e].read(&net, node);
            leave(builder, node, elements[e].child);
        }
    for (const xmlNode *node = root->children; node; node = node->next)
        if (node->type == XML_ELEMENT_NODE && !node->_private)
            ttg_ignore(builder, "elements", (const char *)node->name);
}

static bool has_flows_or_links(const xmlNode *root) {
    for (const xmlNode *node = root ? root->children : NULL; node; node = node->next)
        if (is_element(node, "flow") || is_element(node, "link"))
            return true;
    return false;
}

/* Without entities, a file can neither name another nor grow as it is read. */
static void refuse_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                          const xmlChar *system_id, xmlChar *content) {
    (void)type, (void)public_id, (void)system_id, (void)content;
    xmlParserCtxt *parser = context;
    ttg_builder *builder = parser->_private;
    builder->place = (ttg_place){builder->place.file, "line", parser->input->line, NULL};
    ttg_reject(builder,
               "entities such as \"%s\" are not read, for safety; write their text in place",
               (const char *)name);
    xmlStopParser(parser);
}

/* The first error is the cause; those after it are its echoes. */
static void report_error(ttg_builder *builder, const xmlError *error) {
    if (error->level < XML_ERR_ERROR || error->domain == XML_FROM_NAMESPACE ||
        !ttg_builder_got(builder, error->code != XML_ERR_NO_MEMORY))
        return;
    const char *message = error->message ? error->message : "";
    builder->place = (ttg_place){builder->place.file, "line", error->line, NULL};
    ttg_reject(builder, "the XML is not well-formed: %.*s", (int)strcspn(message, "\n"), message);
}

#if LIBXML_VERSION >= 21200
static void on_error(void *parser, const xmlError *error) {
#else
static void on_error(void *parser, xmlError *error) {
#endif
    report_error(((xmlParserCtxt *)parser)->_private, error);
}

void ttg_read_afdx(ttg_builder *builder, const char *bytes, size_t size, const char *encoding) {
    xmlInitParser();
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!parser) {
        ttg_builder_got(builder, false);
        return;
    }
    parser->_private = builder;
    parser->sax->entityDecl = refuse_entity;
    parser->sax->serror = on_error;
    int options = XML_PARSE_NONET | XML_PARSE_BIG_LINES | (encoding ? XML_PARSE_IGNORE_ENC : 0);
    xmlDoc *document = xmlCtxtReadMemory(parser, bytes, (int)size, NULL, encoding, options);
    xmlNode *root = document ? xmlDocGetRootElement(document) : NULL;
    if (!has_flows_or_links(root))
        ttg_reject(builder,
                   "this XML is no AFDX network, which has <station>, <switch>, <link> and "
                   "<flow> elements under its root");
    else if (ttg_builder_ok(builder))
        read_elements(builder, root);
    xmlFreeDoc(document);
    xmlFreeParserCtxt(parser);
}
