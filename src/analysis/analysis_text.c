/* The text of `ttgap analyze`: a line for each RC message, link and device, and the verdict. */
#include <inttypes.h>

#include "analysis/analysis.h"
#include "analysis/printout.h"
#include "base/units.h"

static void print_link(FILE *stream, const ttg_problem *problem, int link) {
    ttg_print(stream, "%s -> %s", problem->nodes[problem->links[link].from].name,
              problem->nodes[problem->links[link].to].name);
}

static void print_bound(FILE *stream, const ttg_analysis *analysis, int m) {
    const ttg_problem *problem = analysis->traffic.problem;
    const ttg_message *message = &problem->rc_messages[m];
    const ttg_rc_flow *flow = &analysis->traffic.flows[m];
    const ttg_rc_delivery *worst = &flow->deliveries[flow->worst];
    const char *destination = problem->nodes[message->destinations[flow->worst]].name;
    if (!worst->reached) {
        ttg_print(stream, "no path%s leads to %s",
                  message->planes[0] ? " on one of its planes" : "", destination);
        return;
    }
    if (worst->latency < TTG_NEVER)
        ttg_print(stream, "at most %s to %s", ttg_time_label(worst->latency).text, destination);
    else
        ttg_print(stream, "no bound to %s", destination);
    ttg_time seen = ttg_analysis_simulated_latency(analysis, (size_t)m);
    if (seen >= 0)
        fprintf(stream, ", %s seen", ttg_time_label(seen).text);
    if (message->max_latency < TTG_NEVER)
        fprintf(stream, ", %s its limit of %s", flow->met ? "within" : "OVER",
                ttg_time_label(message->max_latency).text);
    const ttg_rc_hop *hop = &flow->route.items[worst->worst_hop];
    if (hop->delay < TTG_NEVER)
        fprintf(stream, "; %s on ", ttg_time_label(hop->delay).text);
    else
        fputs("; the load may outgrow the gaps on ", stream);
    print_link(stream, problem, hop->link);
}

static void print_flow(FILE *stream, const ttg_analysis *analysis, int m) {
    const ttg_problem *problem = analysis->traffic.problem;
    const ttg_rc_route *route = &analysis->traffic.flows[m].route;
    ttg_print(stream, "  %s: ", problem->rc_messages[m].name);
    print_bound(stream, analysis, m);
    for (int h = 0; problem->rc_messages[m].route_length == 0 && h < route->count; h++) {
        fputs(h ? ", " : "\n    chosen route: ", stream);
        print_link(stream, problem, route->items[h].link);
    }
    fputc('\n', stream);
}

static void print_port(FILE *stream, const ttg_analysis *analysis, int link) {
    int64_t backlog = analysis->traffic.backlogs[link];
    fputs("  ", stream);
    print_link(stream, analysis->traffic.problem, link);
    fprintf(stream, ": gap %s", ttg_time_label(analysis->gaps[link]).text);
    if (backlog == TTG_NEVER)
        fputs(", RC backlog without a bound", stream);
    else if (backlog > 0)
        fprintf(stream, ", RC backlog at most %" PRId64 " bytes", backlog);
    fputc('\n', stream);
}

static void print_capacity(FILE *stream, ttg_optional capacity, bool fits) {
    if (capacity.given)
        fprintf(stream, " (%s its %" PRId64 ")", fits ? "within" : "OVER", capacity.value);
}

static void print_device(FILE *stream, const ttg_node *node, const ttg_device_use *use) {
    ttg_print(stream, "  %s: ", node->name);
    if (use->table_entries == TTG_NEVER)
        fputs("too many table entries to count", stream);
    else
        fprintf(stream, "%" PRId64 " table entr%s", use->table_entries,
                use->table_entries == 1 ? "y" : "ies");
    print_capacity(stream, node->table_entries, use->table_fits);
    fprintf(stream, ", buffer %s%" PRId64 " bytes", use->buffer_is_exact ? "" : "at most ",
            use->buffer_bytes);
    print_capacity(stream, node->buffer_bytes, use->buffer_fits);
    fputc('\n', stream);
}

static ttg_status print_analysis(FILE *stream, const void *subject, ttg_error **error) {
    (void)error;
    const ttg_analysis *analysis = subject;
    const ttg_problem *problem = analysis->traffic.problem;
    fputs("links\n", stream);
    for (int l = 0; l < problem->link_count; l++)
        print_port(stream, analysis, l);
    fputs("devices\n", stream);
    for (int n = 0; n < problem->node_count; n++)
        print_device(stream, &problem->nodes[n], &analysis->devices[n]);
    if (problem->rc_message_count > 0)
        fputs("RC messages\n", stream);
    for (int m = 0; m < problem->rc_message_count; m++)
        print_flow(stream, analysis, m);
    ttg_rc_verdict verdict = ttg_analysis_verdict(analysis);
    fprintf(stream, "%s: %s\n", ttg_analysis_met(analysis) ? "met" : "not met",
            verdict.text[0] ? verdict.text : "the problem states no RC messages and no capacities");
    return TTG_OK;
}

ttg_status ttg_analysis_text(const ttg_analysis *analysis, char **text, ttg_error **error) {
    return ttg_memory_print(print_analysis, analysis, text, NULL, error);
}
