/* Writes a problem with its defaults left out. Reading it back gives the same indices. */
#include <string.h>

#include "format/pack.h"
#include "model/problem.h"

/* The first switch's delay, which most networks have throughout. */
static ttg_time usual_delay(const ttg_problem *problem) {
    for (int n = 0; n < problem->node_count; n++)
        if (problem->nodes[n].is_switch)
            return problem->nodes[n].delay;
    return 0;
}

static void pack_label(msgpack_packer *packer, const char *key, const char *text) {
    if (text)
        ttg_pack_text_field(packer, key, text);
}

static void pack_optional(msgpack_packer *packer, const char *key, ttg_optional figure) {
    if (figure.given)
        ttg_pack_integer_field(packer, key, figure.value);
}

static void pack_node(msgpack_packer *packer, const ttg_node *node, ttg_time usual) {
    ttg_time delay = node->is_switch ? node->delay : usual;
    ttg_pack_map(packer, 2 + (delay != usual) + (node->plane != NULL) +
                             (node->cut_through_bytes != 0) + node->send_together + node->in_order +
                             node->table_entries.given + node->buffer_bytes.given);
    ttg_pack_text_field(packer, "name", node->name);
    ttg_pack_text_field(packer, "type", node->is_switch ? "switch" : "endpoint");
    ttg_pack_unless(packer, "delay_ns", delay, usual);
    pack_label(packer, "plane", node->plane);
    ttg_pack_unless(packer, "cut_through_bytes", node->cut_through_bytes, 0);
    if (node->send_together)
        ttg_pack_boolean_field(packer, "send_together", true);
    if (node->in_order)
        ttg_pack_boolean_field(packer, "in_order", true);
    pack_optional(packer, "table_entries", node->table_entries);
    pack_optional(packer, "buffer_bytes", node->buffer_bytes);
}

static bool same_port(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* 2 where the next link is this one's other direction, else 1. */
static int directions(const ttg_problem *problem, int l) {
    const ttg_link *link = &problem->links[l], *next = link + 1;
    bool paired = l + 1 < problem->link_count && next->from == link->to && next->to == link->from &&
                  next->speed_mbps == link->speed_mbps && next->delay == link->delay &&
                  same_port(next->from_port, link->to_port) &&
                  same_port(next->to_port, link->from_port);
    return paired ? 2 : 1;
}

static void pack_links(msgpack_packer *packer, const ttg_problem *problem) {
    int count = 0;
    for (int l = 0; l < problem->link_count; l += directions(problem, l))
        count++;
    ttg_pack_list_field(packer, "links", count);
    for (int l = 0; l < problem->link_count; l += directions(problem, l)) {
        const ttg_link *link = &problem->links[l];
        bool one_way = directions(problem, l) == 1;
        ttg_pack_map(packer, 3 + (link->delay != 0) + one_way + (link->from_port != NULL) +
                                 (link->to_port != NULL));
        ttg_pack_text_field(packer, "from", problem->nodes[link->from].name);
        pack_label(packer, "from_port", link->from_port);
        ttg_pack_text_field(packer, "to", problem->nodes[link->to].name);
        pack_label(packer, "to_port", link->to_port);
        ttg_pack_integer_field(packer, "speed_mbps", link->speed_mbps);
        ttg_pack_unless(packer, "delay_ns", link->delay, 0);
        if (one_way)
            ttg_pack_boolean_field(packer, "bidirectional", false);
    }
}

/* Opens a message's map, which gets `more` keys later, with its name and ends. */
static void pack_flow_head(msgpack_packer *packer, const ttg_problem *problem,
                           const ttg_message *message, int more) {
    ttg_pack_map(packer, 5 + more + message->vl_id.given + (message->max_latency != TTG_NEVER) +
                             (message->copies > 1 || message->planes[0]) +
                             (message->route_length > 0));
    ttg_pack_text_field(packer, "name", message->name);
    pack_optional(packer, "vl_id", message->vl_id);
    ttg_pack_text_field(packer, "source", problem->nodes[message->source].name);
    ttg_pack_list_field(packer, "destinations", message->destination_count);
    for (int d = 0; d < message->destination_count; d++)
        ttg_pack_text(packer, problem->nodes[message->destinations[d]].name);
}

static void pack_flow_tail(msgpack_packer *packer, const ttg_problem *problem,
                           const ttg_message *message) {
    ttg_pack_unless(packer, "max_latency_ns", message->max_latency, TTG_NEVER);
    if (message->planes[0])
        ttg_pack_list_field(packer, "planes", message->copies);
    else if (message->copies > 1)
        ttg_pack_integer_field(packer, "copies", message->copies);
    for (int c = 0; message->planes[0] && c < message->copies; c++)
        ttg_pack_text(packer, message->planes[c]);
    if (message->route_length > 0)
        ttg_pack_list_field(packer, "route", message->route_length);
    for (int i = 0; i < message->route_length; i++) {
        const ttg_link *link = &problem->links[message->route[i]];
        msgpack_pack_array(packer, 2);
        ttg_pack_text(packer, problem->nodes[link->from].name);
        ttg_pack_text(packer, problem->nodes[link->to].name);
    }
}

static void pack_message(msgpack_packer *packer, const ttg_problem *problem,
                         const ttg_message *message) {
    pack_flow_head(packer, problem, message,
                   (message->release != 0) + (message->deadline != message->period) +
                       message->max_skew.given);
    ttg_pack_integer_field(packer, "period_ns", message->period);
    ttg_pack_integer_field(packer, "wire_bytes", message->wire_bytes);
    ttg_pack_unless(packer, "release_ns", message->release, 0);
    ttg_pack_unless(packer, "deadline_ns", message->deadline, message->period);
    pack_optional(packer, "max_skew_ns", message->max_skew);
    pack_flow_tail(packer, problem, message);
}

static void pack_rc_message(msgpack_packer *packer, const ttg_problem *problem,
                            const ttg_message *message) {
    pack_flow_head(packer, problem, message, (message->jitter != 0) + (message->priority != 0));
    ttg_pack_integer_field(packer, "bag_ns", message->period);
    ttg_pack_integer_field(packer, "wire_bytes", message->wire_bytes);
    ttg_pack_unless(packer, "jitter_ns", message->jitter, 0);
    ttg_pack_unless(packer, "priority", message->priority, 0);
    pack_flow_tail(packer, problem, message);
}

void ttg_problem_pack(const ttg_problem *problem, msgpack_packer *packer) {
    ttg_time delay = usual_delay(problem);
    ttg_pack_map(packer, 5 + (problem->integration_cycle != 0) + (problem->sync_window != 0) +
                             (delay != 0) + (problem->precision != 0) + (problem->tick != 1) +
                             (problem->max_wire_bytes != TTG_DEFAULT_MAX_WIRE_BYTES) +
                             (problem->best_effort_wire_bytes != TTG_DEFAULT_BEST_EFFORT_BYTES) +
                             (problem->rc_message_count > 0));
    ttg_pack_text_field(packer, "format", "ttgap-problem");
    ttg_pack_integer_field(packer, "version", ttg_problem_version(problem));
    ttg_pack_unless(packer, "integration_cycle_ns", problem->integration_cycle, 0);
    ttg_pack_unless(packer, "sync_window_ns", problem->sync_window, 0);
    ttg_pack_unless(packer, "switch_delay_ns", delay, 0);
    ttg_pack_unless(packer, "precision_ns", problem->precision, 0);
    ttg_pack_unless(packer, "tick_ns", problem->tick, 1);
    ttg_pack_unless(packer, "max_wire_bytes", problem->max_wire_bytes, TTG_DEFAULT_MAX_WIRE_BYTES);
    ttg_pack_unless(packer, "best_effort_wire_bytes", problem->best_effort_wire_bytes,
                    TTG_DEFAULT_BEST_EFFORT_BYTES);
    ttg_pack_list_field(packer, "nodes", problem->node_count);
    for (int n = 0; n < problem->node_count; n++)
        pack_node(packer, &problem->nodes[n], delay);
    pack_links(packer, problem);
    ttg_pack_list_field(packer, "messages", problem->message_count);
    for (int m = 0; m < problem->message_count; m++)
        pack_message(packer, problem, &problem->messages[m]);
    if (problem->rc_message_count > 0)
        ttg_pack_list_field(packer, "rc_messages", problem->rc_message_count);
    for (int m = 0; m < problem->rc_message_count; m++)
        pack_rc_message(packer, problem, &problem->rc_messages[m]);
}

ttg_status ttg_problem_encode(const ttg_problem *problem, ttg_format format, char **bytes,
                              size_t *size, ttg_error **error) {
    ttg_buffer buffer;
    ttg_problem_pack(problem, ttg_buffer_init(&buffer));
    return ttg_buffer_encode(&buffer, format, bytes, size, error);
}

ttg_status ttg_problem_write(const ttg_problem *problem, const char *path, ttg_error **error) {
    ttg_buffer buffer;
    ttg_problem_pack(problem, ttg_buffer_init(&buffer));
    return ttg_buffer_write(&buffer, path, error);
}
