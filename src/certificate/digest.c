#include "certificate/digest.h"

#include <sha2.h>
#include <stdlib.h>
#include <string.h>

#include "base/invariant.h"
#include "model/copies.h"

typedef struct {
    SHA2_CTX sha;
    const ttg_problem *problem;
    bool copies; /* the original has hops of a copy other than 0 */
    bool failed;
} hasher;

/* An item of a list: one name or two, then whatever `put_rest` adds. */
typedef struct {
    int64_t number; /* sorts before the names */
    const char *names[2];
    const void *item;
} key;

typedef key key_of(const hasher *h, const void *item);
typedef void put_rest(hasher *h, const void *item);

static void put_integer(hasher *h, int64_t value) {
    uint8_t bytes[8];
    for (int i = 0; i < 8; i++)
        bytes[i] = (uint8_t)((uint64_t)value >> (56 - 8 * i));
    SHA256Update(&h->sha, bytes, sizeof bytes);
}

static void put_name(hasher *h, const char *name) {
    put_integer(h, (int64_t)strlen(name));
    SHA256Update(&h->sha, (const uint8_t *)name, strlen(name));
}

static int by_names(const void *left, const void *right) {
    const key *a = left, *b = right;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    int order = strcmp(a->names[0], b->names[0]);
    return order != 0 || !a->names[1] ? order : strcmp(a->names[1], b->names[1]);
}

static void put_list(hasher *h, const void *items, int count, size_t size, key_of *name,
                     put_rest *rest) {
    key *keys = calloc((size_t)count + 1, sizeof *keys);
    h->failed |= !keys;
    if (!keys)
        return;
    for (int i = 0; i < count; i++) {
        keys[i] = name(h, (const char *)items + (size_t)i * size);
        keys[i].item = (const char *)items + (size_t)i * size;
    }
    qsort(keys, (size_t)count, sizeof *keys, by_names);
    put_integer(h, count);
    for (int i = 0; i < count; i++) {
        put_name(h, keys[i].names[0]);
        if (keys[i].names[1])
            put_name(h, keys[i].names[1]);
        if (rest)
            rest(h, keys[i].item);
    }
    free(keys);
}

#define PUT_LIST(h, items, count, name, rest) put_list(h, items, count, sizeof *(items), name, rest)

/* Of a node, a message or a schedule's entry, each of which starts with its name. */
static key own_name(const hasher *h, const void *item) {
    (void)h;
    return (key){.names = {*(const char *const *)item}};
}

static key node_name(const hasher *h, const void *index) {
    return (key){.names = {h->problem->nodes[*(const int *)index].name}};
}

static key link_ends(const hasher *h, const void *item) {
    const ttg_link *link = item;
    return (key){.names = {h->problem->nodes[link->from].name, h->problem->nodes[link->to].name}};
}

static key route_ends(const hasher *h, const void *index) {
    return link_ends(h, &h->problem->links[*(const int *)index]);
}

static key hop_ends(const hasher *h, const void *item) {
    const ttg_entry_hop *hop = item;
    (void)h;
    return (key){.number = hop->copy, .names = {hop->from, hop->to}};
}

static void put_node(hasher *h, const void *item) {
    const ttg_node *node = item;
    put_integer(h, node->is_switch);
    put_integer(h, node->is_switch ? node->delay : 0);
}

static void put_link(hasher *h, const void *item) {
    const ttg_link *link = item;
    put_integer(h, link->speed_mbps);
    put_integer(h, link->delay);
}

static void put_message(hasher *h, const void *item) {
    const ttg_message *message = item;
    put_name(h, h->problem->nodes[message->source].name);
    PUT_LIST(h, message->destinations, message->destination_count, node_name, NULL);
    put_integer(h, message->period);
    put_integer(h, message->wire_bytes);
    put_integer(h, message->release);
    put_integer(h, message->deadline);
    put_integer(h, message->max_latency == TTG_NEVER ? -1 : message->max_latency);
    PUT_LIST(h, message->route, message->route_length, route_ends, NULL);
}

static void put_names(hasher *h, const char *const *names, int count) {
    put_integer(h, count);
    for (int i = 0; i < count; i++)
        put_name(h, names[i]);
}

static void put_node_as_built(hasher *h, const void *item) {
    const ttg_node *node = item;
    put_names(h, &node->plane, node->plane != NULL);
    put_integer(h, node->cut_through_bytes);
    put_integer(h, node->send_together);
    put_integer(h, node->in_order);
}

static void put_redundancy(hasher *h, const void *item) {
    const ttg_message *message = item;
    put_integer(h, message->copies);
    put_names(h, message->planes, message->planes[0] ? message->copies : 0);
    put_integer(h, ttg_skew_binds(message) ? message->max_skew.value : -1);
}

static void put_hop(hasher *h, const void *item) {
    const ttg_entry_hop *hop = item;
    put_integer(h, hop->offset);
    if (h->copies)
        put_integer(h, hop->copy);
}

static void put_entry(hasher *h, const void *item) {
    const ttg_entry *entry = item;
    put_integer(h, entry->cycle);
    PUT_LIST(h, entry->hops, entry->hop_count, hop_ends, put_hop);
}

bool ttg_digest_problem(const ttg_problem *problem, ttg_time integration_cycle,
                        ttg_digest *digest) {
    TTG_ASSERT(!problem->expanded);
    hasher h = {.problem = problem};
    SHA256Init(&h.sha);
    put_name(&h, "ttgap-problem");
    put_integer(&h, integration_cycle);
    put_integer(&h, problem->sync_window);
    put_integer(&h, problem->precision);
    put_integer(&h, problem->tick);
    PUT_LIST(&h, problem->nodes, problem->node_count, own_name, put_node);
    PUT_LIST(&h, problem->links, problem->link_count, link_ends, put_link);
    PUT_LIST(&h, problem->messages, problem->message_count, own_name, put_message);
    if (ttg_problem_has_new_rules(problem)) {
        put_name(&h, "version-2");
        PUT_LIST(&h, problem->nodes, problem->node_count, own_name, put_node_as_built);
        PUT_LIST(&h, problem->messages, problem->message_count, own_name, put_redundancy);
    }
    SHA256End(&h.sha, digest->hex);
    return !h.failed;
}

bool ttg_digest_original(const ttg_schedule *original, ttg_digest *digest) {
    hasher h = {.copies = ttg_schedule_version(original) > 1};
    SHA256Init(&h.sha);
    put_name(&h, h.copies ? "ttgap-schedule-2" : "ttgap-schedule");
    put_integer(&h, original->integration_cycle);
    PUT_LIST(&h, original->entries, original->entry_count, own_name, put_entry);
    SHA256End(&h.sha, digest->hex);
    return !h.failed;
}
