/* The network in NED, the language of OMNeT++. Users' names appear only in comments.
 *
 * In each device a virtual link has an incoming module, which checks a frame's arrival, and a
 * buffer behind it, which sends. A TT buffer has one send instant for all its ports, so a frame
 * that leaves at several instants gets a pair for each. An RC buffer holds a frame back until the
 * one before has started on all its ports, so each port gets a pair of its own. */
#include <inttypes.h>

#include "export/escape.h"
#include "export/simulation.h"
#include "format/text.h"
#include "model/limits.h"

/* The passages that share one buffer. */
typedef struct {
    const ttg_passage *first, *end;
    int repeat; /* how many buffers of its virtual link come before it in the node */
    char name[32];
} buffer;

/* One node's passages. */
typedef struct {
    const ttg_simulation *simulation;
    int node;
    const ttg_passage *first, *end;
} device;

static bool send_at_once(const ttg_passage *a, const ttg_passage *b) {
    return a->sent && b->sent && a->message == b->message && a->sent->start == b->sent->start;
}

/* Steps to the device's next buffer, from {0}; false after the last. */
static bool next_buffer(const device *host, buffer *at) {
    const ttg_passage *first = at->first ? at->end : host->first;
    if (first == host->end)
        return false;
    at->repeat = at->first && at->first->vl_id == first->vl_id ? at->repeat + 1 : 0;
    at->first = first;
    for (at->end = first + 1; at->end < host->end && send_at_once(first, at->end);)
        at->end++;
    snprintf(at->name, sizeof at->name, "vl_%d_%d", first->vl_id, at->repeat);
    return true;
}

static void print_ticks(FILE *stream, const char *parameter, int64_t ticks) {
    fprintf(stream, " %s = %" PRId64 "tick;", parameter, ticks);
}

/* The applications divide a time by the tick and truncate, so half a tick more is exact. */
static void print_application_time(FILE *stream, const char *parameter, int64_t ticks,
                                   ttg_time tick) {
    fprintf(stream, " %s = %" PRId64 "%sns;", parameter, ticks * tick + tick / 2,
            tick % 2 ? ".5" : "");
}

static void print_period(FILE *stream, const ttg_simulation *simulation, ttg_time period) {
    int index = 0;
    while (simulation->periods[index] != period)
        index++;
    fprintf(stream, " period = \"^.scheduler.period[%d]\";", index);
}

/* A TT application hands its frame over one tick before the send window. */
static void print_source(FILE *stream, const ttg_simulation *simulation, const buffer *at) {
    const ttg_passage *passage = at->first;
    int64_t period = ttg_ceil_div(passage->message->period, simulation->tick);
    fprintf(stream,
            "        %s_source: %sTrafficSourceApp { ct_id = %d; buffers = \"%s\"; payload = "
            "%" PRId64 "Byte;",
            at->name, passage->is_rc ? "RC" : "TT", passage->vl_id, at->name,
            passage->message->wire_bytes - TTG_INET_OVERHEAD_BYTES);
    if (passage->is_rc) {
        print_application_time(stream, "interval", period, simulation->tick);
    } else {
        int64_t start = passage->sent->start / simulation->tick;
        print_application_time(stream, "action_time", (start + period - 1) % period,
                               simulation->tick);
        print_period(stream, simulation, passage->message->period);
    }
    fputs(" }\n", stream);
}

typedef struct {
    int64_t start, end;
} tick_window;

/* From the frame's last bit to the end of the gap after it, widened by the clocks' precision. */
static tick_window receive_window(const ttg_simulation *simulation, const ttg_passage *passage) {
    const ttg_link *link = &simulation->problem->links[passage->in];
    ttg_time precision = simulation->problem->precision;
    ttg_time arrival = passage->received->start + passage->received->duration + link->delay;
    ttg_time first = arrival - ttg_wire_time(link, TTG_INET_GAP_BYTES) - 1 - precision;
    ttg_time last = ttg_min(arrival + precision, passage->message->period);
    return (tick_window){ttg_max(first, 0) / simulation->tick,
                         ttg_ceil_div(last, simulation->tick)};
}

/* A frame becomes permanent at once: an event that is set between two ticks, as a permanence
 * point would be, shifts the device's timer off its ticks. */
static void print_incoming(FILE *stream, const device *host, const buffer *at) {
    const ttg_passage *passage = at->first;
    fprintf(stream, "        %s_in: %sIncoming {", at->name, passage->is_rc ? "RC" : "TT");
    if (passage->is_rc) {
        fprintf(stream, " hardware_delay = %" PRId64 "ns;",
                host->simulation->problem->nodes[host->node].delay);
    } else {
        tick_window unchecked = {-1, -1};
        tick_window window =
            passage->received ? receive_window(host->simulation, passage) : unchecked;
        print_ticks(stream, "receive_window_start", window.start);
        print_ticks(stream, "receive_window_end", window.end);
        print_ticks(stream, "permanence_pit", -1);
        print_period(stream, host->simulation, passage->message->period);
    }
    fputs(" }\n", stream);
}

static void print_send_window(FILE *stream, const ttg_simulation *simulation, const buffer *at) {
    const ttg_passage *passage = at->first;
    ttg_time tick = simulation->tick, period = passage->message->period, end = TTG_NEVER;
    if (passage->sent) {
        /* Windows on a port may not overlap, so that of several ports ends with the fastest. */
        for (const ttg_passage *way = at->first; way < at->end; way++)
            end = ttg_min(end, way->sent->start + way->sent->duration);
        print_ticks(stream, "sendWindowStart", passage->sent->start / tick);
        print_ticks(stream, "sendWindowEnd", ttg_ceil_div(end, tick));
    } else {
        print_ticks(stream, "sendWindowStart",
                    receive_window(simulation, passage).end % (period / tick));
    }
    print_period(stream, simulation, period);
}

static void print_buffer(FILE *stream, const ttg_simulation *simulation, const buffer *at) {
    bool is_rc = at->first->is_rc;
    fprintf(stream, "        %s: %s { ct_id = %d; destination_gates = \"", at->name,
            is_rc ? "RCQueueBuffer" : "TTDoubleBuffer", at->first->vl_id);
    for (const ttg_passage *way = at->first; way < at->end; way++) {
        if (way->out < 0)
            fputs("sink", stream);
        else
            fprintf(stream, "%sphy[%d]", way > at->first ? ", " : "",
                    simulation->sending_port[way->out]);
        fputs(is_rc ? ".RCin" : ".TTin", stream);
    }
    fputs("\";", stream);
    if (is_rc) /* there 0 is the highest */
        fprintf(stream, " priority = %d;", TTG_MAX_PRIORITY - at->first->message->priority);
    else
        print_send_window(stream, simulation, at);
    fputs(" }\n", stream);
}

static bool sends_on(const ttg_simulation *simulation, const buffer *at, int port) {
    for (const ttg_passage *way = at->first; way < at->end; way++)
        if (way->sent && simulation->sending_port[way->out] == port)
            return true;
    return false;
}

static void print_port(FILE *stream, const device *host, int port) {
    const ttg_simulation *simulation = host->simulation;
    int count = 0;
    fprintf(stream, "        phy[%d].inControl.ct_incomings = \"", port);
    for (buffer at = {0}; next_buffer(host, &at);)
        if (at.first->in >= 0 && simulation->receiving_port[at.first->in] == port)
            fprintf(stream, "%s%s_in", count++ ? ", " : "", at.name);
    count = 0;
    fprintf(stream, "\";\n        phy[%d].shaper.tt_buffers = \"", port);
    for (buffer at = {0}; next_buffer(host, &at);)
        if (sends_on(simulation, &at, port))
            fprintf(stream, "%s%s", count++ ? ", " : "", at.name);
    fputs("\";\n", stream);
}

static void print_submodules(FILE *stream, const device *host) {
    fputs("    submodules:\n", stream);
    if (!host->simulation->problem->nodes[host->node].is_switch)
        fputs("        sink: CTTrafficSinkApp;\n", stream);
    for (buffer at = {0}; next_buffer(host, &at);) {
        ttg_print(stream, "        // \"%s\", copy %d\n", at.first->message->name, at.first->copy);
        if (at.first->in < 0)
            print_source(stream, host->simulation, &at);
        print_incoming(stream, host, &at);
        print_buffer(stream, host->simulation, &at);
    }
}

/* The library's host has a gate for its first port only, so the others get one here. */
static void print_device(FILE *stream, const device *host) {
    const ttg_problem *problem = host->simulation->problem;
    const ttg_node *node = &problem->nodes[host->node];
    int ports = host->simulation->port_count[host->node];
    ttg_print(stream, "\n// \"%s\"", node->name);
    if (node->plane)
        ttg_print(stream, ", on the plane \"%s\"", node->plane);
    fprintf(stream, "\nmodule Node_%s extends TTEEther%s\n{\n    parameters:\n",
            ttg_node_identifier(problem, host->node).text, node->is_switch ? "Switch" : "Host");
    if (node->is_switch)
        fprintf(stream, "        hardware_delay = %" PRId64 "ns;\n", node->delay);
    else
        fprintf(stream, "        numPorts = %d;\n", ports);
    for (int port = 0; port < ports; port++)
        print_port(stream, host, port);
    fputs("    gates:\n", stream);
    if (node->is_switch)
        fprintf(stream, "        ethg[%d];\n", ports);
    for (int port = 1; !node->is_switch && port < ports; port++)
        fprintf(stream, "        inout ethg%d;\n", port);
    print_submodules(stream, host);
    fputs("    connections allowunconnected:\n", stream);
    for (int port = 1; !node->is_switch && port < ports; port++)
        fprintf(stream, "        phy[%d].phys <--> ethg%d;\n", port, port);
    for (buffer at = {0}; next_buffer(host, &at);)
        fprintf(stream, "        %s_in.out --> %s.in;\n", at.name, at.name);
    fputs("}\n", stream);
}

static void print_gate(FILE *stream, const ttg_problem *problem, int node, int port,
                       char direction) {
    fprintf(stream, "node_%s.ethg", ttg_node_identifier(problem, node).text);
    if (problem->nodes[node].is_switch)
        fprintf(stream, "$%c[%d]", direction, port);
    else
        fprintf(stream, "%.0d$%c", port, direction); /* %.0d prints nothing for 0 */
}

static void print_wire(FILE *stream, const ttg_problem *problem, ttg_link link, int from_port,
                       int to_port) {
    fputs("        ", stream);
    print_gate(stream, problem, link.from, from_port, 'o');
    fprintf(stream,
            " --> DatarateChannel { datarate = %" PRId64 "Mbps; delay = %" PRId64 "ns; } --> ",
            link.speed_mbps, link.delay);
    print_gate(stream, problem, link.to, to_port, 'i');
    fputc(';', stream);
    if (link.from_port)
        ttg_print(stream, " // port \"%s\"", link.from_port);
    fputc('\n', stream);
}

static void print_network(FILE *stream, const ttg_simulation *simulation) {
    const ttg_problem *problem = simulation->problem;
    fputs("\nnetwork ScheduledNetwork\n{\n    submodules:\n", stream);
    for (int n = 0; n < problem->node_count; n++) {
        ttg_identifier name = ttg_node_identifier(problem, n);
        if (simulation->port_count[n] > 0)
            fprintf(stream, "        node_%s: Node_%s;\n", name.text, name.text);
    }
    fputs("    connections:\n", stream);
    for (int l = 0; l < problem->link_count; l++) {
        ttg_link link = problem->links[l];
        int sending = simulation->sending_port[l], receiving = simulation->receiving_port[l];
        print_wire(stream, problem, link, sending, receiving);
        if (ttg_find_link(problem, link.to, link.from) < 0)
            print_wire(stream, problem, ttg_reversed(link), receiving, sending);
    }
    fputs("}\n", stream);
}

ttg_status ttg_print_ned(FILE *stream, const void *context, ttg_error **error) {
    (void)error;
    const ttg_simulation *simulation = context;
    fputs("import core4inet.applications.trafficsink.AS6802.CTTrafficSinkApp;\n"
          "import core4inet.applications.trafficsource.AS6802.RCTrafficSourceApp;\n"
          "import core4inet.applications.trafficsource.AS6802.TTTrafficSourceApp;\n"
          "import core4inet.buffer.AS6802.RCQueueBuffer;\n"
          "import core4inet.buffer.AS6802.TTDoubleBuffer;\n"
          "import core4inet.incoming.AS6802.RCIncoming;\n"
          "import core4inet.incoming.AS6802.TTIncoming;\n"
          "import core4inet.nodes.ethernet.AS6802.TTEEtherHost;\n"
          "import core4inet.nodes.ethernet.AS6802.TTEEtherSwitch;\n"
          "import ned.DatarateChannel;\n",
          stream);
    const ttg_passage *passages = simulation->passages.items;
    for (int n = 0, p = 0; n < simulation->problem->node_count; n++) {
        device host = {simulation, n, NULL, NULL};
        for (; p < simulation->passages.count && passages[p].node == n; p++) {
            host.first = host.first ? host.first : &passages[p];
            host.end = &passages[p + 1];
        }
        if (simulation->port_count[n] > 0)
            print_device(stream, &host);
    }
    print_network(stream, simulation);
    return TTG_OK;
}
