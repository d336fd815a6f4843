#include "import/builder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "format/text.h"
#include "import/phrase.h"
#include "model/limits.h"

void ttg_builder_init(ttg_builder *builder, const ttg_import_options *options, ttg_imported *result,
                      ttg_error **error) {
    *builder = (ttg_builder){.options = options,
                             .result = result,
                             .error = error,
                             .node_index = json_object(),
                             .link_index = json_object(),
                             .noted = json_object(),
                             .ignored = json_object()};
    ttg_builder_got(builder, builder->node_index && builder->link_index && builder->noted &&
                                 builder->ignored);
}

void ttg_builder_free(ttg_builder *builder) {
    for (int m = 0; m < builder->messages.count; m++) {
        free(builder->messages.items[m].destinations.items);
        free(builder->messages.items[m].route.items);
    }
    free(builder->nodes.items);
    free(builder->links.items);
    free(builder->messages.items);
    json_decref(builder->node_index);
    json_decref(builder->link_index);
    json_decref(builder->noted);
    json_decref(builder->ignored);
    ttg_arena_free(&builder->arena);
}

int ttg_index_get(const json_t *index, const char *key) {
    const json_t *number = json_object_get(index, key);
    return number ? (int)json_integer_value(number) : -1;
}

void ttg_index_set(ttg_builder *builder, json_t *index, const char *key, int number) {
    ttg_builder_got(builder, json_object_set_new_nocheck(index, key, json_integer(number)) == 0);
}

/* An item is remembered by its row or line, without the column that happened to be read last. */
static ttg_place item_place(const ttg_builder *builder) {
    ttg_place place = builder->place;
    if (place.unit)
        place.item = NULL;
    return place;
}

static bool has_room(ttg_builder *builder, int count, int limit, const char *items) {
    if (count >= limit)
        ttg_reject(builder, "there are more %s than the limit of %d", items, limit);
    return ttg_builder_ok(builder);
}

int ttg_builder_find_node(const ttg_builder *builder, const char *name) {
    return ttg_index_get(builder->node_index, name);
}

int ttg_builder_node_named(ttg_builder *builder, const char *name) {
    int found = ttg_builder_find_node(builder, name);
    return found >= 0 ? found : ttg_builder_declare_node(builder, name, TTG_ROLE_UNSTATED);
}

int ttg_builder_declare_node(ttg_builder *builder, const char *name, ttg_role role) {
    if (!*name)
        ttg_reject(builder, "a node has no name; give it one");
    if (ttg_builder_find_node(builder, name) >= 0)
        ttg_reject(builder, "there is already a node \"%s\"; rename or remove one", name);
    ttg_builder_node node = {item_place(builder), ttg_builder_text(builder, "%s", name), role,
                             TTG_ABSENT, TTG_ABSENT};
    if (!has_room(builder, builder->nodes.count, TTG_MAX_NODES, "nodes") ||
        !ttg_builder_got(builder, TTG_PUSH(builder->nodes, node)))
        return -1;
    ttg_index_set(builder, builder->node_index, name, builder->nodes.count - 1);
    return builder->nodes.count - 1;
}

/* Offers the nearest name, where at most a third of what was typed differs. */
static const char *suggest_node(ttg_builder *builder, const char *typed) {
    const char *nearest = NULL;
    int least = (int)strnlen(typed, 9) / 3 + 1;
    for (int node = 0; node < builder->nodes.count; node++) {
        int distance = ttg_text_distance(typed, builder->nodes.items[node].name);
        if (distance < least)
            least = distance, nearest = builder->nodes.items[node].name;
    }
    return nearest ? ttg_builder_text(builder, " (the nearest is \"%s\")", nearest) : "";
}

int ttg_builder_known_node(ttg_builder *builder, const char *name) {
    int node = ttg_builder_find_node(builder, name);
    if (node < 0 && ttg_builder_ok(builder))
        ttg_reject(builder,
                   "the network has no node \"%s\"%s; correct the name, or add the node and "
                   "its link",
                   name, suggest_node(builder, name));
    return node;
}

void ttg_builder_delay_node(ttg_builder *builder, int node, ttg_time delay) {
    if (node < 0 || delay == TTG_ABSENT)
        return;
    ttg_builder_node *delayed = &builder->nodes.items[node];
    if (delayed->delay != TTG_ABSENT && delayed->delay != delay)
        ttg_note(builder, "node \"%s\" has several switch delays; the longest holds",
                 delayed->name);
    delayed->delay = ttg_max(delayed->delay, delay);
}

ttg_label ttg_link_key(int from, int to) {
    ttg_label key;
    snprintf(key.text, sizeof key.text, "%d %d", from, to);
    return key;
}

int ttg_builder_find_link(const ttg_builder *builder, int from, int to) {
    return ttg_index_get(builder->link_index, ttg_link_key(from, to).text);
}

void ttg_builder_add_link(ttg_builder *builder, ttg_link link, ttg_way way) {
    if (has_room(builder, builder->links.count, TTG_MAX_LINKS, "links") &&
        ttg_builder_got(
            builder, TTG_PUSH(builder->links, (ttg_builder_link){item_place(builder), link, way})))
        ttg_index_set(builder, builder->link_index, ttg_link_key(link.from, link.to).text,
                      builder->links.count - 1);
}

ttg_builder_message *ttg_builder_add_message(ttg_builder *builder, const char *name) {
    if (!*name)
        ttg_reject(builder, "a message has no name; give it one");
    ttg_builder_message message = {.place = item_place(builder),
                                   .name = ttg_builder_text(builder, "%s", name),
                                   .release = TTG_ABSENT,
                                   .deadline = TTG_ABSENT,
                                   .max_latency = TTG_ABSENT};
    if (!has_room(builder, builder->messages.count, TTG_MAX_MESSAGES, "messages") ||
        !ttg_builder_got(builder, TTG_PUSH(builder->messages, message)))
        return NULL;
    return &builder->messages.items[builder->messages.count - 1];
}

void ttg_builder_add_destination(ttg_builder *builder, ttg_builder_message *message, int node) {
    ttg_builder_got(builder, TTG_PUSH(message->destinations, node));
}

void ttg_builder_add_hop(ttg_builder *builder, ttg_builder_message *message, int *at, int node) {
    if (node != *at)
        ttg_builder_got(builder, TTG_PUSH(message->route, (ttg_builder_hop){*at, node}));
    *at = node;
}

int64_t ttg_bytes_on_wire(ttg_size_kind kind, int64_t size) {
    if (kind == TTG_SIZE_PAYLOAD)
        return ttg_max(46, size) + 38;
    return kind == TTG_SIZE_FRAME && size > 0 ? ttg_max(64, size) + 20 : size;
}

bool ttg_builder_keeps_routes(ttg_builder *builder) {
    if (!builder->options->keep_routes)
        ttg_note(builder,
                 "its routes are left for the scheduler to choose; --keep-routes keeps them");
    return builder->options->keep_routes;
}

bool ttg_builder_takes_class(ttg_builder *builder, const char *traffic_class) {
    const char *wanted = builder->options->classes;
    builder->has_classes = true;
    if (!wanted) {
        ttg_note(builder, "messages of every traffic class are taken as time-triggered; --class "
                          "picks some");
        return true;
    }
    for (size_t length = strlen(traffic_class); length > 0 && wanted;) {
        wanted = ttg_skip_spaces(wanted + (*wanted == ','));
        if (strncasecmp(wanted, traffic_class, length) == 0 &&
            strcspn(ttg_skip_spaces(wanted + length), ",") == 0)
            return true;
        wanted = strchr(wanted, ',');
    }
    ttg_ignore(builder, "the messages of class", *traffic_class ? traffic_class : "(none)");
    return false;
}

bool ttg_builder_has_network(ttg_builder *builder) {
    if (builder->links.count > 0)
        return true;
    builder->place = (ttg_place){.file = builder->place.file};
    ttg_reject(builder, "there are no links to carry the messages; name the links table or the "
                        "topology file in the same command");
    return false;
}

void ttg_builder_cap_deadline(ttg_builder *builder, ttg_builder_message *message) {
    if (message->deadline <= message->period)
        return;
    ttg_note(builder, "a deadline beyond the period is cut to the period, within which every "
                      "time-triggered frame arrives");
    message->deadline = message->period;
}
