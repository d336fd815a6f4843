#include "report/analysis_data.h"

#include "repair/diff.h"
#include "report/fields.h"

/* Its path runs backwards, from the destination. */
static void put_delivery(FILE *stream, const ttg_rc_flow *flow, const ttg_rc_delivery *delivery) {
    const ttg_rc_hop *hops = flow->route.items;
    ttg_put_bound(stream, "{\"bound\":", delivery->latency);
    ttg_put_flag(stream, ",\"reached\":", delivery->reached);
    if (delivery->worst_hop >= 0) {
        ttg_put_number(stream, ",\"port\":", hops[delivery->worst_hop].link);
        ttg_put_bound(stream, ",\"portDelay\":", hops[delivery->worst_hop].delay);
    }
    fputs(",\"path\":[", stream);
    for (int h = delivery->last_hop; h >= 0; h = hops[h].parent)
        ttg_put_number(stream, h == delivery->last_hop ? "" : ",", hops[h].link);
    fputs("]}", stream);
}

static void put_rc_message(FILE *stream, const ttg_report *report, int m) {
    const ttg_message *message = &report->problem->rc_messages[m];
    const ttg_rc_flow *flow = &report->analysis->traffic.flows[m];
    ttg_put_message_head(stream, message);
    ttg_put_number(stream, ",\"jitter\":", message->jitter);
    ttg_put_number(stream, ",\"priority\":", message->priority);
    ttg_put_flag(stream, ",\"met\":", flow->met);
    for (int d = 0; d < message->destination_count; d++) {
        fputs(d ? "," : ",\"deliveries\":[", stream);
        put_delivery(stream, flow, &flow->deliveries[d]);
    }
    fputs("]}", stream);
}

static void put_link_use(FILE *stream, const ttg_report *report, int link) {
    ttg_put_number(stream, "{\"gap\":", report->analysis->gaps[link]);
    ttg_put_bound(stream, ",\"backlog\":", report->analysis->traffic.backlogs[link]);
    putc('}', stream);
}

static void put_device_use(FILE *stream, const ttg_report *report, int node) {
    const ttg_device_use *use = &report->analysis->devices[node];
    ttg_put_bound(stream, "{\"entries\":", use->table_entries);
    ttg_put_number(stream, ",\"buffer\":", use->buffer_bytes);
    ttg_put_flag(stream, ",\"bufferIsExact\":", use->buffer_is_exact);
    ttg_put_flag(stream, ",\"fits\":", use->table_fits && use->buffer_fits);
    putc('}', stream);
}

static void put_failure(FILE *stream, const ttg_report *report, int index) {
    const ttg_problem *problem = report->problem;
    const ttg_failure *failure = &report->failures->items[index];
    ttg_put_optional(stream, "{\"node\":", failure->node >= 0, failure->node);
    ttg_put_optional(stream, ",\"link\":", failure->link >= 0, failure->link);
    fputs(",\"cutoffs\":[", stream);
    for (int c = 0; c < failure->cutoffs.count; c++) {
        const ttg_cutoff *cutoff = &failure->cutoffs.items[c];
        ttg_put_flag(stream, c ? ",{\"rc\":" : "{\"rc\":", cutoff->rc);
        ttg_put_number(stream, ",\"message\":",
                       cutoff->message - (cutoff->rc ? problem->rc_messages : problem->messages));
        ttg_put_indices(stream, ",\"nodes\":", cutoff->destinations, cutoff->destination_count);
        putc('}', stream);
    }
    fputs("]}", stream);
}

void ttg_put_analysis(FILE *stream, const ttg_report *report) {
    const ttg_problem *problem = report->problem;
    if (!report->analysis)
        return;
    ttg_put_list(stream, ",\"rcMessages\":", report, problem->rc_message_count, put_rc_message);
    ttg_put_list(stream, ",\"linkUses\":", report, problem->link_count, put_link_use);
    ttg_put_list(stream, ",\"deviceUses\":", report, problem->node_count, put_device_use);
    ttg_put_list(stream, ",\"failures\":", report, report->failures->count, put_failure);
}

static void put_message_change(FILE *stream, const ttg_report *report, int index) {
    static const char *const kinds[] = {
        [TTG_ADDED] = "added", [TTG_REMOVED] = "removed", [TTG_MOVED] = "moved"};
    const ttg_message_change *change = &report->diff->messages.items[index];
    const char *const aspects[] = {change->cycle ? "cycle" : NULL, change->period ? "period" : NULL,
                                   change->route ? "route" : NULL,
                                   change->offsets ? "offsets" : NULL,
                                   change->durations ? "durations" : NULL};
    int m = ttg_find_message(report->problem, change->name);
    ttg_put_text(stream, "{\"name\":", change->name);
    ttg_put_optional(stream, ",\"message\":", m >= 0, m);
    ttg_put_text(stream, ",\"kind\":", kinds[change->kind]);
    fputs(",\"aspects\":[", stream);
    for (int a = 0, count = 0; a < TTG_COUNT(aspects); a++)
        if (aspects[a])
            ttg_put_text(stream, count++ ? "," : "", aspects[a]);
    fputs("]}", stream);
}

static void put_device_change(FILE *stream, const ttg_report *report, int index) {
    const ttg_device_change *change = &report->diff->devices.items[index];
    int node = ttg_find_node(report->problem, change->name);
    ttg_put_text(stream, "{\"name\":", change->name);
    ttg_put_optional(stream, ",\"node\":", node >= 0, node);
    ttg_put_number(stream, ",\"sends\":", change->sends);
    ttg_put_number(stream, ",\"receives\":", change->receives);
    putc('}', stream);
}

void ttg_put_diff(FILE *stream, const ttg_report *report) {
    const ttg_diff *diff = report->diff;
    if (!diff)
        return;
    ttg_put_number(stream, ",\"diff\":{\"unchanged\":", diff->unchanged);
    ttg_put_list(stream, ",\"messages\":", report, diff->messages.count, put_message_change);
    ttg_put_list(stream, ",\"devices\":", report, diff->devices.count, put_device_change);
    putc('}', stream);
}
