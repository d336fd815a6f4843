/* The messages and settings of a problem. */
#include "model.h"

static int by_value(const void *left, const void *right) {
    return *(const int *)left - *(const int *)right;
}

bool chk_is_destination(const chk_message *message, int node) {
    return bsearch(&node, message->destinations, (size_t)message->destination_count, sizeof node,
                   by_value);
}

static int endpoint_named(const chk_problem *p, text name) {
    int node = chk_node_named(p, name);
    REQUIRE(p, !p->nodes[node].is_switch, NAME " is a switch; name an endpoint", SHOW(name));
    return node;
}

static void read_destinations(const chk_problem *p, cursor in, chk_message *message) {
    int count = message->destination_count = (int)chk_list(&in, "destinations", 1, MAX_NODES);
    int *nodes = message->destinations = NEW(p, int, count);
    for (int d = 0; d < count; d++)
        nodes[d] = endpoint_named(p, chk_text(&in, "a destination"));
    qsort(nodes, (size_t)count, sizeof *nodes, by_value);
    for (int d = 0; d < count; d++)
        REQUIRE(p, nodes[d] != message->source && (d == 0 || nodes[d] != nodes[d - 1]),
                "a destination is the source or is there twice; remove it");
}

static void read_route(const chk_problem *p, cursor in, chk_message *message) {
    int count = message->route_length = (int)chk_list(&in, "route", 1, MAX_NODES);
    message->route = NEW(p, int, count);
    for (int i = 0; i < count; i++)
        message->route[i] = chk_read_link(p, &in);
    qsort(message->route, (size_t)count, sizeof(int), by_value);
    chk_require_tree(p, message, message->route, count);
}

static int64_t read_wire_bytes(const record *map, int64_t most) {
    bool frame = chk_has(map, "frame_bytes"), payload = chk_has(map, "payload_bytes");
    REQUIRE(map, chk_has(map, "wire_bytes") + frame + payload == 1,
            "give exactly one of wire_bytes, frame_bytes and payload_bytes");
    const char *key = frame ? "frame_bytes" : payload ? "payload_bytes" : "wire_bytes";
    int64_t size = chk_number(map, key, payload ? 0 : 1, BIG);
    size = frame ? MAX(64, size) + 20 : payload ? MAX(46, size) + 38 : size;
    REQUIRE(map, size <= most, "it has over %" PRId64 " wire bytes; raise max_wire_bytes", most);
    return size;
}

static void read_message(const chk_problem *p, cursor *in, int64_t most, chk_message *message) {
    static const char *const keys[] = {"name",           "source",     "destinations",
                                       "period_ns",      "wire_bytes", "frame_bytes",
                                       "payload_bytes",  "release_ns", "deadline_ns",
                                       "max_latency_ns", "route",      NULL};
    record map = chk_record(in, keys, PROBLEM);
    p->run->subject = message->name = chk_name(&map, "name");
    message->source = endpoint_named(p, chk_name(&map, "source"));
    read_destinations(p, chk_field(&map, "destinations"), message);
    message->period_ns = chk_number(&map, "period_ns", 1, MAX_PERIOD);
    message->deadline = chk_option(&map, "deadline_ns", message->period_ns, message->period_ns);
    message->release = chk_option(&map, "release_ns", message->deadline, 0);
    message->max_latency = chk_option(&map, "max_latency_ns", MAX_PERIOD, NO_LIMIT);
    message->wire_bytes = read_wire_bytes(&map, most);
    if (chk_has(&map, "route"))
        read_route(p, chk_field(&map, "route"), message);
}

static void settle_cycle(chk_problem *p, const record *top, const chk_schedule *original) {
    int64_t cycle = 0;
    for (int m = 0; m < p->message_count; m++)
        cycle = gcd(p->messages[m].period_ns, cycle);
    cycle = chk_option(top, "integration_cycle_ns", BIG, original ? original->cycle_ns : cycle);
    REQUIRE(p, cycle > 0 && cycle <= MAX_CYCLE, "state an integration_cycle_ns of up to 4000 s");
    REQUIRE(p, !original || original->cycle_ns == cycle,
            "the original has another integration cycle");
    for (chk_message *message = p->messages; message < p->messages + p->message_count; message++) {
        p->run->subject = message->name;
        REQUIRE(p, message->period_ns % cycle == 0, "the integration cycle must divide its period");
        message->period = message->period_ns / cycle;
    }
    p->cycle_ns = cycle;
}

void chk_read_problem(chk_problem *p, cursor in, const chk_schedule *original) {
    static const char *const keys[] = {"format",
                                       "version",
                                       "nodes",
                                       "links",
                                       "messages",
                                       "tick_ns",
                                       "sync_window_ns",
                                       "switch_delay_ns",
                                       "precision_ns",
                                       "max_wire_bytes",
                                       "integration_cycle_ns",
                                       NULL};
    record top = chk_document(in, "ttgap-problem", keys, PROBLEM);
    *p = (chk_problem){.run = in.run};
    p->sync_window = chk_option(&top, "sync_window_ns", MAX_CYCLE, 0);
    p->precision = chk_option(&top, "precision_ns", MAX_CYCLE, 0);
    p->tick = chk_option(&top, "tick_ns", MAX_CYCLE, 1);
    int64_t max_wire_bytes = chk_option(&top, "max_wire_bytes", MAX_BYTES, 1600);
    REQUIRE(p, p->tick > 0 && max_wire_bytes > 0, "tick_ns and max_wire_bytes must be positive");
    chk_read_network(p, &top);
    in = chk_field(&top, "messages");
    p->message_count = (int)chk_list(&in, "messages", 0, MAX_MESSAGES);
    p->messages = NEW(p, chk_message, p->message_count);
    for (int m = 0; m < p->message_count; m++) {
        chk_locate(p->run, 0, "messages", m);
        read_message(p, &in, max_wire_bytes, &p->messages[m]);
    }
    chk_sort_names(p->run, p->messages, p->message_count, sizeof(chk_message), "message");
    settle_cycle(p, &top, original);
}
