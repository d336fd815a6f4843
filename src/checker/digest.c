/* The digests that tie a certificate to one problem and one original, in any spelling. */
#include <sha2.h>

#include "model.h"

static void put_integers(SHA2_CTX *hash, const int64_t *values, size_t count) {
    for (size_t i = 0; i < 8 * count; i++)
        SHA256Update(hash, &(uint8_t){(uint8_t)((uint64_t)values[i / 8] >> (56 - i % 8 * 8))}, 1);
}
#define PUT(hash, ...)                                                                             \
    put_integers(hash, (int64_t[]){__VA_ARGS__}, sizeof((int64_t[]){__VA_ARGS__}) / 8)

static void put_name(SHA2_CTX *hash, text name) {
    PUT(hash, (int64_t)name.size);
    SHA256Update(hash, (const uint8_t *)name.start, name.size);
}

static void put_ends(SHA2_CTX *hash, const chk_problem *p, int l) {
    put_name(hash, p->nodes[p->links[l].from].name);
    put_name(hash, p->nodes[p->links[l].to].name);
}

void chk_digest_problem(const chk_problem *p, char hex[65]) {
    SHA2_CTX hash;
    SHA256Init(&hash);
    put_name(&hash, (text){"ttgap-problem", strlen("ttgap-problem")});
    PUT(&hash, p->cycle_ns, p->sync_window, p->precision, p->tick, p->node_count);
    for (const chk_node *node = p->nodes; node < p->nodes + p->node_count; node++) {
        put_name(&hash, node->name);
        PUT(&hash, node->is_switch, node->delay);
    }
    PUT(&hash, p->link_count);
    for (int l = 0; l < p->link_count; l++) {
        put_ends(&hash, p, l);
        PUT(&hash, p->links[l].speed, p->links[l].delay);
    }
    PUT(&hash, p->message_count);
    for (const chk_message *m = p->messages; m < p->messages + p->message_count; m++) {
        put_name(&hash, m->name);
        put_name(&hash, p->nodes[m->source].name);
        PUT(&hash, m->destination_count);
        for (int d = 0; d < m->destination_count; d++)
            put_name(&hash, p->nodes[m->destinations[d]].name);
        PUT(&hash, m->period_ns, m->wire_bytes, m->release, m->deadline, m->max_latency,
            m->route_length);
        for (int i = 0; i < m->route_length; i++)
            put_ends(&hash, p, m->route[i]);
    }
    SHA256End(&hash, hex);
}

void chk_digest_schedule(const chk_schedule *schedule, char hex[65]) {
    SHA2_CTX hash;
    SHA256Init(&hash);
    put_name(&hash, (text){"ttgap-schedule", strlen("ttgap-schedule")});
    PUT(&hash, schedule->cycle_ns, schedule->count);
    for (const chk_entry *e = schedule->entries; e < schedule->entries + schedule->count; e++) {
        put_name(&hash, e->name);
        PUT(&hash, e->cycle, e->end - e->hops);
        for (const chk_hop *hop = e->hops; hop < e->end; hop++) {
            put_name(&hash, hop->from);
            put_name(&hash, hop->to);
            PUT(&hash, hop->offset);
        }
    }
    SHA256End(&hash, hex);
}
