#include "import/builder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/invariant.h"
#include "format/text.h"
#include "import/phrase.h"
#include "model/limits.h"

enum {
    LONGEST_SPELLING = 200, /* a longer name is found only as it is spelt */
    SEVERAL_NODES = -2,
    UDP_IP_HEADER_BYTES = 28
};

void ttg_builder_init(ttg_builder *builder, const ttg_import_request *request,
                      ttg_imported *result) {
    *builder = (ttg_builder){.request = request,
                             .options = request->options,
                             .result = result,
                             .node_index = json_object(),
                             .spelling_index = json_object(),
                             .link_index = json_object(),
                             .noted = json_object(),
                             .ignored = json_object()};
    builder->overrides_used = TTG_NEW(&builder->arena, bool, request->overrides.count);
    for (int option = 0; option < TTG_IMPORT_OPTIONS; option++)
        builder->stated[option] = TTG_ABSENT;
    ttg_builder_got(builder, builder->node_index && builder->spelling_index &&
                                 builder->link_index && builder->noted && builder->ignored);
}

void ttg_builder_free(ttg_builder *builder) {
    while (builder->messages.count > 0)
        ttg_builder_drop_message(builder);
    free(builder->nodes.items);
    free(builder->links.items);
    free(builder->messages.items);
    free(builder->planes.items);
    free(builder->faults.items);
    json_decref(builder->node_index);
    json_decref(builder->spelling_index);
    json_decref(builder->link_index);
    json_decref(builder->noted);
    json_decref(builder->ignored);
    ttg_arena_free(&builder->arena);
}

const ttg_override *ttg_builder_override(const ttg_builder *builder, const char *subject,
                                         bool is_column) {
    for (int i = builder->request->overrides.count - 1; i >= 0; i--) {
        const ttg_override *override = &builder->request->overrides.items[i];
        if ((override->role != NULL) == is_column && ttg_same_text(override->subject, subject))
            return override;
    }
    return NULL;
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

/* What a name's spellings share: they differ in letter case, or a number is saved as a float, such
 * as 2.0 for node 2. False for a name that is too long. */
static bool fold(const char *name, char key[LONGEST_SPELLING + 1]) {
    size_t length = strnlen(name, LONGEST_SPELLING + 1), digits = strspn(name, "0123456789");
    if (length > LONGEST_SPELLING)
        return false;
    if (digits > 0 && strcmp(name + digits, ".0") == 0)
        length = digits;
    for (size_t i = 0; i < length; i++)
        key[i] = ttg_lower_case(name[i]);
    key[length] = '\0';
    return true;
}

int ttg_builder_find_spelling(const ttg_builder *builder, const char *name) {
    char key[LONGEST_SPELLING + 1];
    int node = ttg_builder_find_node(builder, name);
    if (node < 0 && fold(name, key))
        node = ttg_index_get(builder->spelling_index, key);
    return node < 0 ? -1 : node;
}

int ttg_builder_node_named(ttg_builder *builder, const char *name) {
    int found = ttg_builder_find_node(builder, name);
    return found >= 0 ? found : ttg_builder_declare_node(builder, name, TTG_ROLE_UNSTATED);
}

int ttg_builder_declare_node(ttg_builder *builder, const char *name, ttg_node_role role) {
    if (!*name)
        ttg_reject(builder, "a node has no name; give it one");
    if (ttg_builder_find_node(builder, name) >= 0)
        ttg_reject(builder, "there is already a node \"%s\"; rename or remove one", name);
    ttg_builder_node node = {
        .place = item_place(builder),
        .node = {.name = ttg_builder_text(builder, "%s", name), .delay = TTG_ABSENT},
        .role = role,
        .port_speed = TTG_ABSENT};
    int number = builder->nodes.count;
    if (!has_room(builder, number, TTG_MAX_NODES, "nodes") ||
        !ttg_builder_got(builder, TTG_PUSH(builder->nodes, node)))
        return -1;
    ttg_index_set(builder, builder->node_index, name, number);
    char key[LONGEST_SPELLING + 1];
    if (fold(name, key))
        ttg_index_set(builder, builder->spelling_index, key,
                      json_object_get(builder->spelling_index, key) ? SEVERAL_NODES : number);
    return number;
}

/* Offers the nearest name, where at most a third of what was typed differs. */
static const char *suggest_node(ttg_builder *builder, const char *typed) {
    const char *nearest = NULL;
    int least = (int)strnlen(typed, 9) / 3 + 1;
    for (int node = 0; node < builder->nodes.count; node++) {
        int distance = ttg_text_distance(typed, ttg_builder_name(builder, node));
        if (distance < least)
            least = distance, nearest = ttg_builder_name(builder, node);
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
    ttg_node *delayed = &builder->nodes.items[node].node;
    if (delayed->delay != TTG_ABSENT && delayed->delay != delay)
        ttg_note(builder, "node \"%s\" has several switch delays; the longest holds",
                 delayed->name);
    delayed->delay = ttg_max(delayed->delay, delay);
}

ttg_label ttg_pair_key(int first, int second) {
    ttg_label key;
    snprintf(key.text, sizeof key.text, "%d %d", first, second);
    return key;
}

int ttg_builder_find_link(const ttg_builder *builder, int from, int to) {
    return ttg_index_get(builder->link_index, ttg_pair_key(from, to).text);
}

void ttg_builder_add_link(ttg_builder *builder, ttg_link link, ttg_way way, const char *plane) {
    ttg_builder_link listed = {item_place(builder), link, way, plane};
    if (!has_room(builder, builder->links.count, TTG_MAX_LINKS, "links") ||
        !ttg_builder_got(builder, TTG_PUSH(builder->links, listed)))
        return;
    TTG_ASSERT(link.from >= 0 && link.to >= 0);
    ttg_index_set(builder, builder->link_index, ttg_pair_key(link.from, link.to).text,
                  builder->links.count - 1);
}

ttg_builder_message *ttg_builder_add_message(ttg_builder *builder, const char *name) {
    if (!*name)
        ttg_reject(builder, "a message has no name; give it one");
    ttg_builder_message message = {.place = item_place(builder),
                                   .name = ttg_builder_text(builder, "%s", name),
                                   .vl_id = TTG_ABSENT,
                                   .release = TTG_ABSENT,
                                   .deadline = TTG_ABSENT,
                                   .max_latency = TTG_ABSENT,
                                   .max_skew = TTG_ABSENT,
                                   .jitter = TTG_ABSENT};
    /* Validation holds each of the two lists to its own limit. */
    if (!has_room(builder, builder->messages.count, 2 * TTG_MAX_MESSAGES, "messages") ||
        !ttg_builder_got(builder, TTG_PUSH(builder->messages, message)))
        return NULL;
    return &builder->messages.items[builder->messages.count - 1];
}

void ttg_builder_drop_message(ttg_builder *builder) {
    TTG_ASSERT(builder->messages.count > 0);
    ttg_builder_message *last = &builder->messages.items[--builder->messages.count];
    free(last->destinations.items);
    free(last->route.items);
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
    if (kind == TTG_SIZE_PAYLOAD || kind == TTG_SIZE_UDP)
        return ttg_max(46, size + (kind == TTG_SIZE_UDP ? UDP_IP_HEADER_BYTES : 0)) + 38;
    return kind == TTG_SIZE_FRAME && size > 0 ? ttg_max(64, size) + 20 : size;
}

bool ttg_builder_keeps_routes(ttg_builder *builder) {
    if (builder->options[TTG_IMPORT_KEEP_ROUTES])
        return true;
    ttg_note(builder, "its routes are left for the scheduler to choose; --keep-routes keeps them");
    return false;
}

bool ttg_builder_has_network(ttg_builder *builder) {
    if (builder->links.count > 0)
        return true;
    ttg_builder_move(builder, NULL, 0);
    ttg_reject(builder, "there are no links to carry the messages; name the links table or the "
                        "topology file in the same command");
    return false;
}

void ttg_builder_cap_deadline(ttg_builder *builder, ttg_builder_message *message) {
    if (message->rc || message->deadline <= message->period)
        return;
    ttg_note(builder, "a deadline beyond the period is cut to the period, within which every "
                      "time-triggered frame arrives");
    message->deadline = message->period;
}
