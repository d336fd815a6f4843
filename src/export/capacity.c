#include "export/capacity.h"

#include <inttypes.h>

#include "analysis/devices.h"
#include "base/error.h"

ttg_status ttg_refuse_table(const ttg_problem *problem, int link, int64_t total, int64_t share,
                            ttg_error **error) {
    const ttg_node *node = &problem->nodes[problem->links[link].from];
    ttg_error_set(error, TTG_NO,
                  "%s needs %s%" PRId64 " table entries, but its table_entries is %" PRId64
                  "; this port has the most, %" PRId64 ". Use periods with a smaller common "
                  "multiple, or send fewer messages this way",
                  node->name, total >= TTG_NEVER ? "more than " : "", total,
                  node->table_entries.value, share);
    return ttg_blame_port(problem, link, TTG_NO, error);
}

/* Finds the node's port with the most sends in a cluster cycle. */
static ttg_status refuse_sends(ttg_exporter *exporter, const ttg_node *node, int64_t total,
                               ttg_error **error) {
    const ttg_problem *problem = exporter->problem;
    int64_t *counts = TTG_NEW(&exporter->arena, int64_t, problem->link_count);
    if (!counts)
        return ttg_out_of_memory(error);
    ttg_time cluster_cycle = ttg_cluster_cycle(exporter);
    for (const ttg_send *send = exporter->sends; send < exporter->sends + exporter->send_count;
         send++)
        counts[send->link] =
            ttg_add(counts[send->link], cluster_cycle / problem->messages[send->message].period);
    int busiest = node->out[0];
    for (int i = 1; i < node->out_count; i++)
        if (counts[node->out[i]] > counts[busiest])
            busiest = node->out[i];
    return ttg_refuse_table(problem, busiest, total, counts[busiest], error);
}

ttg_status ttg_check_capacities(ttg_exporter *exporter, bool sends, ttg_error **error) {
    const ttg_problem *problem = exporter->problem;
    bool limited = false;
    for (int n = 0; n < problem->node_count; n++)
        limited |= problem->nodes[n].table_entries.given || problem->nodes[n].buffer_bytes.given;
    if (!limited)
        return TTG_OK;
    ttg_device_use *uses = TTG_NEW(&exporter->arena, ttg_device_use, problem->node_count);
    if (!uses || !ttg_measure_devices(exporter->instance, exporter->plan, uses))
        return ttg_out_of_memory(error);
    for (int n = 0; n < problem->node_count; n++) {
        const ttg_node *node = &problem->nodes[n];
        if (sends && !uses[n].table_fits)
            return refuse_sends(exporter, node, uses[n].table_entries, error);
        if (!uses[n].buffer_fits)
            return TTG_FAIL(error, TTG_NO,
                            "%s %s %" PRId64 " bytes of frames at once, but its buffer_bytes is "
                            "%" PRId64 "; send fewer messages that way, or limit their latency",
                            node->name, uses[n].buffer_is_exact ? "holds" : "may hold",
                            uses[n].buffer_bytes, node->buffer_bytes.value);
    }
    return TTG_OK;
}
