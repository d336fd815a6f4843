/* The messages and settings of a problem. What bears on no schedule is checked, and then let go. */
#include "model.h"

enum { MAX_PRIORITY = 7, MAX_VL_ID = 65535 };
#define FLOW_KEYS                                                                                  \
    "name source destinations wire_bytes frame_bytes payload_bytes max_latency_ns route "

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
    int count = message->route_length = (int)chk_list(&in, "route", 1, MAX_LINKS);
    message->route = NEW(p, int, count);
    for (int i = 0; i < count; i++)
        message->route[i] = chk_read_link(p, &in);
    qsort(message->route, (size_t)count, sizeof(int), by_value);
    chk_require_given_route(p, message);
}

/* Returns their number. */
static int read_planes(const chk_problem *p, cursor in, int *planes) {
    int count = (int)chk_list(&in, "planes", 1, MAX_COPIES);
    for (int i = 0; i < count; i++) {
        text name = chk_text(&in, "a plane");
        planes[i] = 1 + chk_find(name, p->planes, p->plane_count, sizeof name);
        REQUIRE(p, planes[i], "no switch has the plane " NAME "; correct the name", SHOW(name));
        for (int earlier = 0; earlier < i; earlier++)
            REQUIRE(p, planes[earlier] != planes[i], "a plane is there twice; remove one");
    }
    return count;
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

/* An RC message is left without a period. `taken` has a flag for each vl_id. */
static chk_message read_message(const chk_problem *p, cursor *in, bool is_rc, bool *taken) {
    const char *keys = is_rc ? FLOW_KEYS "bag_ns jitter_ns priority planes vl_id"
                             : FLOW_KEYS
                           "period_ns release_ns deadline_ns | planes vl_id copies max_skew_ns";
    record map = chk_record(in, keys, PROBLEM);
    chk_message m = {.name = p->run->subject = chk_name(&map, "name")};
    m.source = endpoint_named(p, chk_name(&map, "source"));
    read_destinations(p, chk_field(&map, "destinations"), &m);
    int64_t period = chk_number(&map, is_rc ? "bag_ns" : "period_ns", 1, MAX_FIGURE);
    m.period_ns = is_rc ? 0 : period;
    m.deadline = chk_option(&map, "deadline_ns", 0, period, period);
    m.release = chk_option(&map, "release_ns", 0, m.deadline, 0);
    m.max_latency = chk_option(&map, "max_latency_ns", 0, MAX_FIGURE, NO_LIMIT);
    m.wire_bytes = read_wire_bytes(&map, p->max_wire_bytes);
    int planes = chk_has(&map, "planes") ? read_planes(p, chk_field(&map, "planes"), m.planes) : 0;
    m.copies = (int)chk_option(&map, "copies", MAX(planes, 1), planes ? planes : MAX_COPIES,
                               MAX(planes, 1));
    int64_t skew = chk_option(&map, "max_skew_ns", 0, MAX_FIGURE, NO_LIMIT);
    m.max_skew = m.copies > 1 ? skew : NO_LIMIT;
    chk_option(&map, "jitter_ns", 0, MAX_FIGURE, 0);
    chk_option(&map, "priority", 0, MAX_PRIORITY, 0);
    int64_t vl_id = chk_option(&map, "vl_id", 0, MAX_VL_ID, -1);
    REQUIRE(p, vl_id < 0 || (taken[vl_id] ^= true), "another message has its vl_id; change one");
    if (chk_has(&map, "route"))
        read_route(p, chk_field(&map, "route"), &m);
    return m;
}

static void read_messages(chk_problem *p, const record *top) {
    bool *taken = NEW(p, bool, MAX_VL_ID + 1);
    chk_message *all = NULL;
    int64_t count = 0, copies[2] = {0, 0};
    for (int is_rc = 0; is_rc <= chk_has(top, "rc_messages"); is_rc++) {
        const char *list = is_rc ? "rc_messages" : "messages";
        cursor in = chk_field(top, list);
        int64_t length = chk_list(&in, list, 0, MAX_MESSAGES);
        all = chk_resize(p->run, all, count + length, sizeof *all);
        for (int64_t i = 0; i < length; i++) {
            chk_locate(p->run, 0, list, i);
            all[count] = read_message(p, &in, is_rc, taken);
            copies[is_rc] += all[count++].copies;
            REQUIRE(p, copies[is_rc] <= MAX_MESSAGES, "there are over %d copies", MAX_MESSAGES);
        }
    }
    chk_sort_names(p->run, all, count, sizeof *all, "message");
    p->messages = NEW(p, chk_message, copies[0]);
    for (chk_message *m = all; m < all + count; m++)
        for (p->stated_count += m->period_ns > 0; m->period_ns && m->copy < m->copies; m->copy++)
            p->messages[p->message_count++] = *m;
}

static void settle_cycle(chk_problem *p, const record *top, const chk_schedule *original) {
    int64_t cycle = 0;
    for (int m = 0; m < p->message_count; m++)
        cycle = gcd(p->messages[m].period_ns, cycle);
    cycle = chk_option(top, "integration_cycle_ns", 0, BIG, original ? original->cycle_ns : cycle);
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
    record top = chk_document(in, "ttgap-problem",
                              "format version nodes links messages tick_ns sync_window_ns "
                              "switch_delay_ns precision_ns max_wire_bytes integration_cycle_ns | "
                              "rc_messages best_effort_wire_bytes",
                              PROBLEM);
    *p = (chk_problem){.run = in.run};
    p->sync_window = chk_option(&top, "sync_window_ns", 0, MAX_CYCLE, 0);
    p->precision = chk_option(&top, "precision_ns", 0, MAX_CYCLE, 0);
    p->tick = chk_option(&top, "tick_ns", 1, MAX_CYCLE, 1);
    p->max_wire_bytes = chk_option(&top, "max_wire_bytes", 1, MAX_BYTES, 1600);
    chk_option(&top, "best_effort_wire_bytes", 0, MAX_BYTES, 0);
    chk_read_network(p, &top);
    read_messages(p, &top);
    settle_cycle(p, &top, original);
}
