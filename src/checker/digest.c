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

/* Only a problem that has one of the rules of version 2 has this part. */
static void put_version_2(SHA2_CTX *hash, const chk_problem *p) {
    put_name(hash, (text){"version-2", strlen("version-2")});
    PUT(hash, p->node_count);
    for (const chk_node *node = p->nodes; node < p->nodes + p->node_count; node++) {
        put_name(hash, node->name);
        PUT(hash, node->plane > 0);
        if (node->plane)
            put_name(hash, node->plane_name);
        PUT(hash, node->cut_through, node->send_together, node->in_order);
    }
    PUT(hash, p->stated_count);
    for (const chk_message *m = p->messages; m < p->messages + p->message_count; m += m->copies) {
        put_name(hash, m->name);
        PUT(hash, m->copies, m->planes[0] ? m->copies : 0);
        for (int copy = 0; m->planes[0] && copy < m->copies; copy++)
            put_name(hash, p->planes[m->planes[copy] - 1]);
        PUT(hash, m->max_skew);
    }
}

void chk_digest_problem(const chk_problem *p, char hex[65]) {
    SHA2_CTX hash;
    bool is_new = false;
    SHA256Init(&hash);
    put_name(&hash, (text){"ttgap-problem", strlen("ttgap-problem")});
    PUT(&hash, p->cycle_ns, p->sync_window, p->precision, p->tick, p->node_count);
    for (const chk_node *node = p->nodes; node < p->nodes + p->node_count; node++) {
        put_name(&hash, node->name);
        PUT(&hash, node->is_switch, node->delay);
        is_new |= node->cut_through || node->send_together || node->in_order;
    }
    PUT(&hash, p->link_count);
    for (int l = 0; l < p->link_count; l++) {
        put_ends(&hash, p, l);
        PUT(&hash, p->links[l].speed, p->links[l].delay);
    }
    PUT(&hash, p->stated_count);
    for (const chk_message *m = p->messages; m < p->messages + p->message_count; m += m->copies) {
        is_new |= m->copies > 1 || m->planes[0];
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
    if (is_new)
        put_version_2(&hash, p);
    SHA256End(&hash, hex);
}

void chk_digest_schedule(const chk_schedule *schedule, char hex[65]) {
    SHA2_CTX hash;
    SHA256Init(&hash);
    bool copied = false;
    for (const chk_entry *e = schedule->entries; e < schedule->entries + schedule->count; e++)
        copied |= e->hops < e->end && (e->hops->copy || e->end[-1].copy);
    const char *format = copied ? "ttgap-schedule-2" : "ttgap-schedule";
    put_name(&hash, (text){format, strlen(format)});
    PUT(&hash, schedule->cycle_ns, schedule->count);
    for (const chk_entry *e = schedule->entries; e < schedule->entries + schedule->count; e++) {
        put_name(&hash, e->name);
        PUT(&hash, e->cycle, e->end - e->hops);
        for (const chk_hop *hop = e->hops; hop < e->end; hop++) {
            put_name(&hash, hop->from);
            put_name(&hash, hop->to);
            put_integers(&hash, (int64_t[]){hop->offset, hop->copy}, copied ? 2 : 1);
        }
    }
    SHA256End(&hash, hex);
}
