/* The network descriptions of TSNConf: devices, directed links, and
 * applications whose tasks exchange streams. Times are in us and speeds in bytes per us. */
#include <stdlib.h>
#include <string.h>

#include "import/formats/readers.h"
#include "import/phrase.h"
#include "import/quantity.h"

typedef struct {
    int node; /* -1 where the task may run anywhere */
    ttg_time period;
} task;

typedef struct {
    ttg_builder *builder;
    int64_t overhead, mac_bytes;
    TTG_VECTOR(task) tasks;
    json_t *task_index, *stream_index;
} description;

static int64_t figure(ttg_builder *builder, xmlNode *element, const char *name,
                      ttg_dimension dimension, int64_t fallback) {
    const char *unit = dimension == TTG_TIME ? "us" : dimension == TTG_SIZE ? "bytes" : "byte/us";
    int64_t value =
        ttg_read_figure(builder, ttg_xml_attribute(builder, element, name), dimension, unit);
    return value == TTG_ABSENT ? fallback : value;
}

static int read_node(ttg_builder *builder, xmlNode *element, const char *name) {
    return ttg_builder_known_node(builder, ttg_xml_attribute(builder, element, name));
}

static void read_network(ttg_builder *builder, xmlNode *root) {
    TTG_XML_EACH (builder, device, root, "device") {
        const char *type = ttg_xml_attribute(builder, device, "type");
        bool is_switch = ttg_is_one_of(type, "switch");
        if (!is_switch && !ttg_skip_words(type, "end system"))
            ttg_reject(builder, "cannot read \"%s\"; write Switch or EndSystem", type);
        ttg_builder_declare_node(builder, ttg_xml_attribute(builder, device, "name"),
                                 is_switch ? TTG_ROLE_SWITCH : TTG_ROLE_ENDPOINT);
        ttg_xml_attribute(builder, device, "mac exec time"); /* it belongs to the tasks */
        ttg_xml_leave(builder, device);
    }
    TTG_XML_EACH (builder, element, root, "link") {
        ttg_link link = {.from = read_node(builder, element, "src")};
        link.to = read_node(builder, element, "dest");
        link.speed_mbps = figure(builder, element, "speed", TTG_SPEED, TTG_ABSENT);
        if (link.from == link.to)
            ttg_note(builder, "ignored the links from a device to itself");
        else
            ttg_builder_add_link(builder, link, TTG_WAY_ONE, NULL);
        ttg_xml_leave(builder, element);
    }
}

static void read_tasks(description *file, xmlNode *parent, ttg_time period) {
    ttg_builder *builder = file->builder;
    TTG_XML_EACH (builder, element, parent, "task") {
        task read = {-1, figure(builder, element, "period", TTG_TIME, period)};
        read.node = ttg_builder_find_node(builder, ttg_xml_attribute(builder, element, "node"));
        ttg_index_set(builder, file->task_index, ttg_xml_attribute(builder, element, "name"),
                      file->tasks.count);
        ttg_builder_got(builder, TTG_PUSH(file->tasks, read));
    }
}

/* A stream names its nodes, or else the tasks that run on them. */
static void read_ends(description *file, xmlNode *stream, const char *node_key,
                      const char *task_key, ttg_node_list *nodes) {
    ttg_builder *builder = file->builder;
    const char *tasks = ttg_xml_attribute(builder, stream, task_key);
    const char *named = ttg_xml_attribute(builder, stream, node_key);
    char *rest = ttg_arena_string(&builder->arena, *named ? named : tasks);
    for (const char *name; ttg_builder_ok(builder) && (name = ttg_next_piece(&rest, ","));) {
        int t = ttg_index_get(file->task_index, name);
        int node = *named                            ? ttg_builder_known_node(builder, name)
                   : t < 0 || t >= file->tasks.count ? -1
                                                     : file->tasks.items[t].node;
        if (node < 0)
            ttg_reject(builder, "the task \"%s\" runs on no device of the network; give it one",
                       name);
        bool known = false;
        for (int i = 0; i < nodes->count; i++)
            known |= nodes->items[i] == node;
        if (!known && ttg_builder_charge(builder, nodes->count))
            ttg_builder_got(builder, TTG_PUSH(*nodes, node));
    }
    if (nodes->count == 0)
        ttg_reject(builder, "<stream> needs this attribute; add it");
}

static void read_stream(description *file, xmlNode *stream, ttg_time period) {
    ttg_builder *builder = file->builder;
    ttg_builder_message *message =
        ttg_builder_add_message(builder, ttg_xml_attribute(builder, stream, "name"));
    if (!message)
        return;
    /* The source goes first in the list, so that a receiver on the same node is left out. */
    ttg_node_list *ends = &message->destinations;
    read_ends(file, stream, "src", "sender task", ends);
    if (ends->count > 1)
        ttg_reject(builder, "a message has one source; make a stream for each");
    read_ends(file, stream, "dest", "receiver tasks", ends);
    if (!ttg_builder_ok(builder) || ends->count == 0)
        return;
    message->source = ends->items[0];
    memmove(ends->items, ends->items + 1, (size_t)--ends->count * sizeof *ends->items);
    int sender = ttg_index_get(file->task_index, ttg_xml_attribute(builder, stream, "sender task"));
    message->period = figure(
        builder, stream, "period", TTG_TIME,
        sender < 0 || sender >= file->tasks.count ? period : file->tasks.items[sender].period);
    int64_t size = figure(builder, stream, "size", TTG_SIZE, TTG_ABSENT);
    if (size == TTG_ABSENT || message->period == TTG_ABSENT)
        ttg_reject(builder, "<stream> needs a size and a period; add them");
    bool secure = ttg_is_yes(ttg_xml_attribute(builder, stream, "secure"));
    message->wire_bytes = size + file->overhead + (secure ? file->mac_bytes : 0);
    message->max_latency = figure(builder, stream, "deadline", TTG_TIME, TTG_ABSENT);
    message->redundancy.copies = (int)ttg_max(
        0, ttg_read_count(builder, ttg_xml_attribute(builder, stream, "rl"), 1, TTG_MAX_COPIES));
    ttg_xml_leave(builder, stream);
    if (ends->count > 0) {
        ttg_index_set(builder, file->stream_index, message->name, builder->messages.count - 1);
        return;
    }
    ttg_ignore(builder, "the streams that stay within one end system", message->name);
    ttg_builder_drop_message(builder);
}

static void read_streams(description *file, xmlNode *parent, ttg_time period) {
    TTG_XML_EACH (file->builder, stream, parent, "stream")
        read_stream(file, stream, period);
}

static void read_application(description *file, xmlNode *application) {
    ttg_builder *builder = file->builder;
    ttg_time period = figure(builder, application, "period", TTG_TIME, TTG_ABSENT);
    TTG_XML_EACH (builder, tasks, application, "tasks")
        read_tasks(file, tasks, period);
    TTG_XML_EACH (builder, streams, application, "streams")
        read_streams(file, streams, period);
    ttg_xml_leave(builder, application);
}

/* Each copy has a route of its own, under the stream's name with "_0", "_1" and so on. */
static void read_route(const description *file, xmlNode *route) {
    ttg_builder *builder = file->builder;
    const char *name = ttg_xml_attribute(builder, route, "stream"), *copy = strrchr(name, '_');
    int m = ttg_index_get(file->stream_index,
                          ttg_builder_text(builder, "%.*s", copy ? (int)(copy - name) : 0, name));
    m = m < 0 ? ttg_index_get(file->stream_index, name) : m;
    if (m < 0) {
        ttg_ignore(builder, "the routes of unknown streams", name);
        return;
    }
    TTG_XML_EACH (builder, link, route, "link") {
        int at = read_node(builder, link, "src");
        ttg_builder_add_hop(builder, &builder->messages.items[m], &at,
                            read_node(builder, link, "dest"));
    }
}

bool ttg_is_tsnconf(const xmlNode *root) {
    return ttg_xml_is(root, "NetworkDescription");
}

void ttg_read_tsnconf(ttg_builder *builder, xmlNode *root) {
    ttg_note(builder, "read as a TSNConf network description: a frame takes its size, the "
                      "frame_overhead and, if secure, the mac_length on the wire; rl is the number "
                      "of copies. Only the streams are scheduled: not the tasks, the deadlines of "
                      "their paths, or streams for keys that the file does not list");
    ttg_xml_enter(builder, root);
    bool has_overhead = strcmp(ttg_xml_attribute(builder, root, "frame overhead"), "-1") != 0;
    description file = {.builder = builder,
                        .overhead =
                            has_overhead ? figure(builder, root, "frame overhead", TTG_SIZE, 0) : 0,
                        .mac_bytes = figure(builder, root, "mac length", TTG_SIZE, 0),
                        .task_index = json_object(),
                        .stream_index = json_object()};
    read_network(builder, root);
    TTG_XML_EACH (builder, application, root, "application")
        read_application(&file, application);
    read_streams(&file, root, TTG_ABSENT);
    TTG_XML_EACH (builder, route, root, "route")
        if (ttg_builder_keeps_routes(builder))
            read_route(&file, route);
    ttg_xml_leave(builder, root);
    free(file.tasks.items);
    json_decref(file.task_index);
    json_decref(file.stream_index);
}
