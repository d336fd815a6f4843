/* The messages and settings of a problem. */
#include "model.h"

#include <inttypes.h>
#include <stdlib.h>

static int compare_ints(const void *left, const void *right) {
    return *(const int *)left - *(const int *)right;
}

static int endpoint_named(const chk_problem *problem, chk_name name) {
    int node = chk_node_named(problem, name);
    CHK_REQUIRE(problem->run, !problem->nodes[node].is_switch,
                "\"%.*s\" is a switch; sources and destinations must be endpoints", CHK_SHOW(name));
    return node;
}

static void read_destinations(const chk_problem *problem, chk_cursor list, chk_message *message) {
    int count = (int)chk_list(&list, "destinations", 1, CHK_MAX_NODES);
    int *nodes = chk_allocate(problem->run, count, sizeof *nodes);
    for (int d = 0; d < count; d++)
        nodes[d] = endpoint_named(problem, chk_text(&list, "a destination"));
    qsort(nodes, (size_t)count, sizeof *nodes, compare_ints);
    for (int d = 0; d < count; d++)
        CHK_REQUIRE(problem->run,
                    nodes[d] != message->source && (d == 0 || nodes[d] != nodes[d - 1]),
                    "the destination \"%.*s\" is the source or is there twice; remove it",
                    CHK_SHOW(problem->nodes[nodes[d]].name));
    message->destinations = nodes;
    message->destination_count = count;
}

static void read_route(const chk_problem *problem, chk_cursor list, chk_message *message) {
    message->route_length = (int)chk_list(&list, "route", 1, CHK_MAX_NODES);
    message->route = chk_allocate(problem->run, message->route_length, sizeof(int));
    for (int i = 0; i < message->route_length; i++)
        message->route[i] = chk_read_link(problem, &list);
    qsort(message->route, (size_t)message->route_length, sizeof(int), compare_ints);
    chk_require_tree(problem, message, message->route, message->route_length);
}

static int64_t read_wire_bytes(const chk_record *record) {
    const int64_t most = CHK_MAX_PERIOD_NS; /* 8000 times as much is still within 64 bits */
    bool frame = chk_has(record, "frame_bytes"), payload = chk_has(record, "payload_bytes");
    CHK_REQUIRE(record->run, chk_has(record, "wire_bytes") + frame + payload == 1,
                "give exactly one of wire_bytes, frame_bytes and payload_bytes");
    return frame     ? chk_max(64, chk_number(record, "frame_bytes", 1, most)) + 20
           : payload ? chk_max(46, chk_number(record, "payload_bytes", 0, most)) + 38
                     : chk_number(record, "wire_bytes", 1, most);
}

static void read_message(const chk_problem *problem, chk_cursor *list, chk_message *message) {
    static const char *const keys[] = {"name",           "source",     "destinations",
                                       "period_ns",      "wire_bytes", "frame_bytes",
                                       "payload_bytes",  "release_ns", "deadline_ns",
                                       "max_latency_ns", "route",      NULL};
    chk_record record;
    chk_read_record(list, keys, CHK_PROBLEM, &record);
    problem->run->subject = message->name = chk_text_field(&record, "name");
    message->source = endpoint_named(problem, chk_text_field(&record, "source"));
    read_destinations(problem, chk_field(&record, "destinations"), message);
    int64_t period = message->period_ns = chk_number(&record, "period_ns", 1, CHK_MAX_PERIOD_NS);
    message->deadline = chk_number_or(&record, "deadline_ns", 0, period, period);
    message->release = chk_number_or(&record, "release_ns", 0, message->deadline, 0);
    message->max_latency = chk_number_or(&record, "max_latency_ns", 0, CHK_HUGE, CHK_NO_LIMIT);
    message->wire_bytes = read_wire_bytes(&record);
    if (chk_has(&record, "route"))
        read_route(problem, chk_field(&record, "route"), message);
}

static void read_messages(chk_problem *problem, chk_cursor list, int64_t max_wire_bytes) {
    chk_run *run = problem->run;
    int slowest = 0;
    for (int l = 0; l < problem->link_count; l++)
        slowest = problem->links[l].speed < problem->links[slowest].speed ? l : slowest;
    problem->message_count = (int)chk_list(&list, "messages", 0, CHK_MAX_MESSAGES);
    problem->messages = chk_allocate(run, problem->message_count, sizeof(chk_message));
    for (int m = 0; m < problem->message_count; m++) {
        chk_locate(run, 0, "messages", m);
        read_message(problem, &list, &problem->messages[m]);
        CHK_REQUIRE(run, problem->messages[m].wire_bytes <= max_wire_bytes,
                    "it has over %" PRId64 " wire bytes; split it or raise max_wire_bytes",
                    max_wire_bytes);
        CHK_REQUIRE(run,
                    !problem->link_count || chk_duration(problem, m, slowest) <= CHK_MAX_CYCLE_NS,
                    "it takes over %" PRId64 " ns on the slowest link; split it", CHK_MAX_CYCLE_NS);
    }
    chk_sort_names(run, problem->messages, problem->message_count, sizeof(chk_message), "message");
}

static void settle_cycle(chk_problem *problem, const chk_record *top,
                         const chk_schedule *original) {
    chk_run *run = problem->run;
    int64_t gcd = 0;
    for (int m = 0; m < problem->message_count; m++)
        gcd = chk_gcd(problem->messages[m].period_ns, gcd);
    int64_t cycle = problem->cycle_ns = chk_number_or(
        top, "integration_cycle_ns", 1, CHK_MAX_CYCLE_NS, original ? original->cycle_ns : gcd);
    CHK_REQUIRE(run, cycle >= 1 && cycle <= CHK_MAX_CYCLE_NS,
                "the periods give no usable integration cycle; state integration_cycle_ns");
    CHK_REQUIRE(run, !original || original->cycle_ns == cycle,
                "the original has another integration cycle; make the two agree");
    for (int m = 0; m < problem->message_count; m++) {
        chk_message *message = &problem->messages[m];
        message->period = message->period_ns / cycle;
        CHK_REQUIRE(run, message->period_ns % cycle == 0,
                    "the period of \"%.*s\" must be a multiple of the integration cycle, %" PRId64
                    " ns",
                    CHK_SHOW(message->name), cycle);
    }
}

void chk_read_problem(chk_cursor cursor, const chk_schedule *original, chk_problem *problem) {
    static const char *const keys[] = {"format",         "version",         "integration_cycle_ns",
                                       "sync_window_ns", "switch_delay_ns", "precision_ns",
                                       "tick_ns",        "max_wire_bytes",  "nodes",
                                       "links",          "messages",        NULL};
    chk_record top;
    chk_read_document(cursor, "ttgap-problem", keys, CHK_PROBLEM, &top);
    *problem = (chk_problem){.run = cursor.run};
    problem->sync_window = chk_number_or(&top, "sync_window_ns", 0, CHK_MAX_CYCLE_NS, 0);
    problem->precision = chk_number_or(&top, "precision_ns", 0, CHK_MAX_CYCLE_NS, 0);
    problem->tick = chk_number_or(&top, "tick_ns", 1, CHK_MAX_CYCLE_NS, 1);
    chk_read_network(problem, &top);
    read_messages(problem, chk_field(&top, "messages"),
                  chk_number_or(&top, "max_wire_bytes", 1, CHK_HUGE, 1600));
    settle_cycle(problem, &top, original);
}

int chk_find_message(const chk_problem *problem, chk_name name) {
    const chk_message *message = bsearch(&name, problem->messages, (size_t)problem->message_count,
                                         sizeof *message, chk_compare_names);
    return message ? (int)(message - problem->messages) : -1;
}
