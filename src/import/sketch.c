#include "import/sketch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "format/text.h"
#include "import/words.h"
#include "model/limits.h"

void ttg_sketch_init(ttg_sketch *sketch, const ttg_import_options *options, ttg_imported *result,
                     ttg_error **error) {
    *sketch = (ttg_sketch){.options = options,
                           .result = result,
                           .error = error,
                           .node_index = json_object(),
                           .link_index = json_object(),
                           .noted = json_object(),
                           .ignored = json_object()};
    ttg_sketch_got(sketch,
                   sketch->node_index && sketch->link_index && sketch->noted && sketch->ignored);
}

void ttg_sketch_free(ttg_sketch *sketch) {
    for (int m = 0; m < sketch->messages.count; m++) {
        free(sketch->messages.items[m].destinations.items);
        free(sketch->messages.items[m].route.items);
    }
    free(sketch->nodes.items);
    free(sketch->links.items);
    free(sketch->messages.items);
    json_decref(sketch->node_index);
    json_decref(sketch->link_index);
    json_decref(sketch->noted);
    json_decref(sketch->ignored);
    ttg_arena_free(&sketch->arena);
}

int ttg_index_get(const json_t *index, const char *key) {
    const json_t *number = json_object_get(index, key);
    return number ? (int)json_integer_value(number) : -1;
}

void ttg_index_set(ttg_sketch *sketch, json_t *index, const char *key, int number) {
    ttg_sketch_got(sketch, json_object_set_new_nocheck(index, key, json_integer(number)) == 0);
}

/* An item is remembered by its row or line, without the column that happened to be read last. */
static ttg_place item_place(const ttg_sketch *sketch) {
    ttg_place place = sketch->place;
    if (place.unit)
        place.item = NULL;
    return place;
}

static bool has_room(ttg_sketch *sketch, int count, int limit, const char *items) {
    if (count >= limit)
        ttg_reject(sketch, "there are more %s than the limit of %d", items, limit);
    return ttg_sketch_ok(sketch);
}

int ttg_sketch_find_node(const ttg_sketch *sketch, const char *name) {
    return ttg_index_get(sketch->node_index, name);
}

int ttg_sketch_node_named(ttg_sketch *sketch, const char *name) {
    int found = ttg_sketch_find_node(sketch, name);
    return found >= 0 ? found : ttg_sketch_declare_node(sketch, name, TTG_ROLE_UNSTATED);
}

int ttg_sketch_declare_node(ttg_sketch *sketch, const char *name, ttg_role role) {
    if (!*name)
        ttg_reject(sketch, "a node has no name; give it one");
    if (ttg_sketch_find_node(sketch, name) >= 0)
        ttg_reject(sketch, "there is already a node \"%s\"; rename or remove one", name);
    ttg_sketch_node node = {item_place(sketch), ttg_sketch_text(sketch, "%s", name), role,
                            TTG_ABSENT, TTG_ABSENT};
    if (!has_room(sketch, sketch->nodes.count, TTG_MAX_NODES, "nodes") ||
        !ttg_sketch_got(sketch, TTG_PUSH(sketch->nodes, node)))
        return -1;
    ttg_index_set(sketch, sketch->node_index, name, sketch->nodes.count - 1);
    return sketch->nodes.count - 1;
}

/* Offers the nearest name, where at most a third of what was typed differs. */
static const char *suggest_node(ttg_sketch *sketch, const char *typed) {
    const char *nearest = NULL;
    int least = (int)strnlen(typed, 9) / 3 + 1;
    for (int node = 0; node < sketch->nodes.count; node++) {
        int distance = ttg_text_distance(typed, sketch->nodes.items[node].name);
        if (distance < least)
            least = distance, nearest = sketch->nodes.items[node].name;
    }
    return nearest ? ttg_sketch_text(sketch, " (the nearest is \"%s\")", nearest) : "";
}

int ttg_sketch_known_node(ttg_sketch *sketch, const char *name) {
    int node = ttg_sketch_find_node(sketch, name);
    if (node < 0 && ttg_sketch_ok(sketch))
        ttg_reject(sketch,
                   "the network has no node \"%s\"%s; correct the name, or add the node and "
                   "its link",
                   name, suggest_node(sketch, name));
    return node;
}

void ttg_sketch_delay_node(ttg_sketch *sketch, int node, ttg_time delay) {
    if (node < 0 || delay == TTG_ABSENT)
        return;
    ttg_sketch_node *delayed = &sketch->nodes.items[node];
    if (delayed->delay != TTG_ABSENT && delayed->delay != delay)
        ttg_note(sketch, "node \"%s\" has several switch delays; the longest holds", delayed->name);
    delayed->delay = ttg_max(delayed->delay, delay);
}

ttg_label ttg_link_key(int from, int to) {
    ttg_label key;
    snprintf(key.text, sizeof key.text, "%d %d", from, to);
    return key;
}

int ttg_sketch_find_link(const ttg_sketch *sketch, int from, int to) {
    return ttg_index_get(sketch->link_index, ttg_link_key(from, to).text);
}

void ttg_sketch_add_link(ttg_sketch *sketch, ttg_link link, ttg_way way) {
    if (has_room(sketch, sketch->links.count, TTG_MAX_LINKS, "links") &&
        ttg_sketch_got(sketch,
                       TTG_PUSH(sketch->links, (ttg_sketch_link){item_place(sketch), link, way})))
        ttg_index_set(sketch, sketch->link_index, ttg_link_key(link.from, link.to).text,
                      sketch->links.count - 1);
}

ttg_sketch_message *ttg_sketch_add_message(ttg_sketch *sketch, const char *name) {
    if (!*name)
        ttg_reject(sketch, "a message has no name; give it one");
    ttg_sketch_message message = {.place = item_place(sketch),
                                  .name = ttg_sketch_text(sketch, "%s", name),
                                  .release = TTG_ABSENT,
                                  .deadline = TTG_ABSENT,
                                  .max_latency = TTG_ABSENT};
    if (!has_room(sketch, sketch->messages.count, TTG_MAX_MESSAGES, "messages") ||
        !ttg_sketch_got(sketch, TTG_PUSH(sketch->messages, message)))
        return NULL;
    return &sketch->messages.items[sketch->messages.count - 1];
}

void ttg_sketch_add_destination(ttg_sketch *sketch, ttg_sketch_message *message, int node) {
    ttg_sketch_got(sketch, TTG_PUSH(message->destinations, node));
}

void ttg_sketch_add_hop(ttg_sketch *sketch, ttg_sketch_message *message, int *at, int node) {
    if (node != *at)
        ttg_sketch_got(sketch, TTG_PUSH(message->route, (ttg_sketch_hop){*at, node}));
    *at = node;
}

int64_t ttg_bytes_on_wire(ttg_size_kind kind, int64_t size) {
    if (kind == TTG_SIZE_PAYLOAD)
        return ttg_max(46, size) + 38;
    return kind == TTG_SIZE_FRAME && size > 0 ? ttg_max(64, size) + 20 : size;
}

bool ttg_sketch_keeps_routes(ttg_sketch *sketch) {
    if (!sketch->options->keep_routes)
        ttg_note(sketch,
                 "its routes are left for the scheduler to choose; --keep-routes keeps them");
    return sketch->options->keep_routes;
}

bool ttg_sketch_takes_class(ttg_sketch *sketch, const char *traffic_class) {
    const char *wanted = sketch->options->classes;
    sketch->has_classes = true;
    if (!wanted) {
        ttg_note(sketch, "messages of every traffic class are taken as time-triggered; --class "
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
    ttg_ignore(sketch, "the messages of class", *traffic_class ? traffic_class : "(none)");
    return false;
}

bool ttg_sketch_has_network(ttg_sketch *sketch) {
    if (sketch->links.count > 0)
        return true;
    sketch->place = (ttg_place){.file = sketch->place.file};
    ttg_reject(sketch, "there are no links to carry the messages; name the links table or the "
                       "topology file in the same command");
    return false;
}

void ttg_sketch_cap_deadline(ttg_sketch *sketch, ttg_sketch_message *message) {
    if (message->deadline <= message->period)
        return;
    ttg_note(sketch, "a deadline beyond the period is cut to the period, within which every "
                     "time-triggered frame arrives");
    message->deadline = message->period;
}
