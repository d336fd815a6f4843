/* The digests that tie a certificate to one problem and one original, in any spelling. */
#include "model.h"

#include <sha2.h>
#include <string.h>

static void put_integer(SHA2_CTX *hash, int64_t value) {
    uint8_t bytes[8];
    for (int i = 0; i < 8; i++)
        bytes[i] = (uint8_t)((uint64_t)value >> (56 - 8 * i));
    SHA256Update(hash, bytes, sizeof bytes);
}

static void put_name(SHA2_CTX *hash, chk_name name) {
    put_integer(hash, (int64_t)name.size);
    SHA256Update(hash, (const uint8_t *)name.text, name.size);
}

static void put_ends(SHA2_CTX *hash, const chk_problem *problem, int l) {
    put_name(hash, problem->nodes[problem->links[l].from].name);
    put_name(hash, problem->nodes[problem->links[l].to].name);
}

static void put_message(SHA2_CTX *hash, const chk_problem *problem, const chk_message *message) {
    put_name(hash, message->name);
    put_name(hash, problem->nodes[message->source].name);
    put_integer(hash, message->destination_count);
    for (int d = 0; d < message->destination_count; d++)
        put_name(hash, problem->nodes[message->destinations[d]].name);
    put_integer(hash, message->period_ns);
    put_integer(hash, message->wire_bytes);
    put_integer(hash, message->release);
    put_integer(hash, message->deadline);
    put_integer(hash, message->max_latency);
    put_integer(hash, message->route_length);
    for (int i = 0; i < message->route_length; i++)
        put_ends(hash, problem, message->route[i]);
}

static void begin(SHA2_CTX *hash, const char *format, int64_t cycle_ns) {
    SHA256Init(hash);
    put_name(hash, (chk_name){format, strlen(format)});
    put_integer(hash, cycle_ns);
}

void chk_digest_problem(const chk_problem *problem, char hex[65]) {
    SHA2_CTX hash;
    begin(&hash, "ttgap-problem", problem->cycle_ns);
    put_integer(&hash, problem->sync_window);
    put_integer(&hash, problem->precision);
    put_integer(&hash, problem->tick);
    put_integer(&hash, problem->node_count);
    for (int n = 0; n < problem->node_count; n++) {
        put_name(&hash, problem->nodes[n].name);
        put_integer(&hash, problem->nodes[n].is_switch);
        put_integer(&hash, problem->nodes[n].delay);
    }
    put_integer(&hash, problem->link_count);
    for (int l = 0; l < problem->link_count; l++) {
        put_ends(&hash, problem, l);
        put_integer(&hash, problem->links[l].speed);
        put_integer(&hash, problem->links[l].delay);
    }
    put_integer(&hash, problem->message_count);
    for (int m = 0; m < problem->message_count; m++)
        put_message(&hash, problem, &problem->messages[m]);
    SHA256End(&hash, hex);
}

void chk_digest_original(const chk_schedule *original, char hex[65]) {
    SHA2_CTX hash;
    begin(&hash, "ttgap-schedule", original->cycle_ns);
    put_integer(&hash, original->entry_count);
    for (int i = 0; i < original->entry_count; i++) {
        const chk_entry *entry = &original->entries[i];
        put_name(&hash, entry->name);
        put_integer(&hash, entry->cycle);
        put_integer(&hash, entry->hop_count);
        for (int h = 0; h < entry->hop_count; h++) {
            put_name(&hash, entry->hops[h].from);
            put_name(&hash, entry->hops[h].to);
            put_integer(&hash, entry->hops[h].offset);
        }
    }
    SHA256End(&hash, hex);
}
