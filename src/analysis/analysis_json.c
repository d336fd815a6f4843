/* The JSON of `ttgap analyze`. */
#include "analysis/analysis.h"
#include "analysis/printout.h"

/* A figure that is -1 or TTG_NEVER becomes null. */
static void pack_figure(msgpack_packer *packer, const char *key, int64_t value) {
    ttg_pack_text(packer, key);
    if (value < 0 || value >= TTG_NEVER)
        msgpack_pack_nil(packer);
    else
        msgpack_pack_int64(packer, value);
}

static void pack_link(msgpack_packer *packer, const ttg_problem *problem, int link) {
    msgpack_pack_array(packer, 2);
    ttg_pack_text(packer, problem->nodes[problem->links[link].from].name);
    ttg_pack_text(packer, problem->nodes[problem->links[link].to].name);
}

static void pack_delivery(msgpack_packer *packer, const ttg_analysis *analysis, int m, int d) {
    const ttg_problem *problem = analysis->traffic.problem;
    const ttg_rc_flow *flow = &analysis->traffic.flows[m];
    const ttg_rc_delivery *delivery = &flow->deliveries[d];
    ttg_pack_map(packer, 3 + analysis->simulated + delivery->reached);
    ttg_pack_text_field(packer, "name",
                        problem->nodes[problem->rc_messages[m].destinations[d]].name);
    pack_figure(packer, "latency_ns", delivery->latency);
    if (analysis->simulated)
        pack_figure(packer, "simulated_ns", delivery->seen);
    ttg_pack_boolean_field(packer, "reached", delivery->reached);
    if (delivery->reached) {
        ttg_pack_text(packer, "worst_port");
        pack_link(packer, problem, flow->route.items[delivery->worst_hop].link);
    }
}

static void pack_flow(msgpack_packer *packer, const ttg_analysis *analysis, int m) {
    const ttg_problem *problem = analysis->traffic.problem;
    const ttg_message *message = &problem->rc_messages[m];
    const ttg_rc_flow *flow = &analysis->traffic.flows[m];
    ttg_pack_map(packer, 6 + analysis->simulated + (message->max_latency < TTG_NEVER));
    ttg_pack_text_field(packer, "name", message->name);
    pack_figure(packer, "latency_ns", ttg_flow_latency(flow));
    if (analysis->simulated)
        pack_figure(packer, "simulated_ns", ttg_analysis_simulated_latency(analysis, (size_t)m));
    ttg_pack_unless(packer, "max_latency_ns", message->max_latency, TTG_NEVER);
    ttg_pack_boolean_field(packer, "met", flow->met);
    ttg_pack_list_field(packer, "route", flow->route.count);
    for (int h = 0; h < flow->route.count; h++)
        pack_link(packer, problem, flow->route.items[h].link);
    ttg_pack_list_field(packer, "port_delays_ns", flow->route.count);
    for (int h = 0; h < flow->route.count; h++)
        if (flow->route.items[h].delay < TTG_NEVER)
            msgpack_pack_int64(packer, flow->route.items[h].delay);
        else
            msgpack_pack_nil(packer);
    ttg_pack_list_field(packer, "destinations", message->destination_count);
    for (int d = 0; d < message->destination_count; d++)
        pack_delivery(packer, analysis, m, d);
}

static void pack_device(msgpack_packer *packer, const ttg_node *node, const ttg_device_use *use) {
    ttg_pack_map(packer, 6 + node->table_entries.given + node->buffer_bytes.given);
    ttg_pack_text_field(packer, "name", node->name);
    pack_figure(packer, "table_entries", use->table_entries);
    ttg_pack_integer_field(packer, "distinct_sends", use->distinct_sends);
    ttg_pack_integer_field(packer, "buffer_bytes", use->buffer_bytes);
    ttg_pack_boolean_field(packer, "buffer_exact", use->buffer_is_exact);
    if (node->table_entries.given)
        ttg_pack_integer_field(packer, "table_capacity", node->table_entries.value);
    if (node->buffer_bytes.given)
        ttg_pack_integer_field(packer, "buffer_capacity", node->buffer_bytes.value);
    ttg_pack_boolean_field(packer, "met", use->table_fits && use->buffer_fits);
}

static void pack_analysis(msgpack_packer *packer, const void *subject) {
    const ttg_analysis *analysis = subject;
    const ttg_problem *problem = analysis->traffic.problem;
    ttg_pack_map(packer, 4);
    ttg_pack_boolean_field(packer, "met", ttg_analysis_met(analysis));
    ttg_pack_list_field(packer, "rc_messages", problem->rc_message_count);
    for (int m = 0; m < problem->rc_message_count; m++)
        pack_flow(packer, analysis, m);
    ttg_pack_list_field(packer, "links", problem->link_count);
    for (int l = 0; l < problem->link_count; l++) {
        ttg_pack_map(packer, 4);
        ttg_pack_text_field(packer, "from", problem->nodes[problem->links[l].from].name);
        ttg_pack_text_field(packer, "to", problem->nodes[problem->links[l].to].name);
        ttg_pack_integer_field(packer, "gap_ns", analysis->gaps[l]);
        pack_figure(packer, "rc_backlog_bytes", analysis->traffic.backlogs[l]);
    }
    ttg_pack_list_field(packer, "nodes", problem->node_count);
    for (int n = 0; n < problem->node_count; n++)
        pack_device(packer, &problem->nodes[n], &analysis->devices[n]);
}

ttg_status ttg_analysis_json(const ttg_analysis *analysis, char **text, ttg_error **error) {
    return ttg_printout_json(pack_analysis, analysis, text, error);
}
